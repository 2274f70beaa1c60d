"""The arena's tables."""

from collections.abc import Mapping, Sequence
from math import isnan

from kplib.arena.contest import MAIN
from kplib.arena.standings import FEWEST_BLOCKS, Standings
from kplib.arena.wording import digits, marked, p_value
from kplib.metaheuristics import CONTROLS
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.report.prose import listing
from kplib.report.tables import Cell, Row, Table

_PREVIEW = 8


def _preview(names: Sequence[str]) -> list[int]:
    """The leaders, the controls and the user's own."""
    return [k for k, name in enumerate(names) if k < _PREVIEW or name in CONTROLS or name not in BUILT_IN]


def _interval(gap: float, margin: float) -> str:
    return "" if isnan(margin) else f"{digits(max(gap - margin, 0))} – {digits(min(gap + margin, 100))}"


def leaders(problems: Sequence[Standings]) -> Table:
    rows: list[Row] = []
    for each in problems:
        gaps, first = each.board["gap"], each.board.index[each.board["place"] == 1]
        shown = [
            gaps.iloc[0],
            gaps["greedy"],
            gaps["random"],
            *([] if each.solver.empty else [each.solver["gap"].iloc[-1]]),
        ]
        rows.append([each.title, listing(map(marked, first), 3), *map(digits, shown)])
    solver = ["kplib.solve"] * any(each.contest.solve_seconds for each in problems)
    return Table(
        "Mean distance below the best known value, in percent",
        ["Problem", "Best algorithm", "That algorithm", "Greedy", "Random search", *solver],
        rows,
        notes=["‡ marks our reconstruction of an algorithm."] * any("‡" in str(row[1]) for row in rows),
        text_columns=2,
    )


def leaderboard(standings: Standings) -> Table:
    def measures(row: Mapping[str, float]) -> list[str]:
        interval = _interval(row["gap"], row["margin"])
        return [digits(row["gap"]), interval, f"{100 * row['hits']:.0f}", digits(1000 * row["seconds"], 2)]

    rows: list[Row] = [
        [
            str(row["place"]),
            Cell(marked(name), strong=not row["behind"]),
            *measures(row),
            *(("", "") if name == standings.leader else (f"{row['chance']:.2f}", p_value(row["p"]))),
        ]
        for name, row in standings.board.to_dict("index").items()
    ]
    solver = standings.solver.to_dict("index").items()
    return Table(
        f"{standings.title} knapsack: leaderboard",
        ["Place", "Algorithm", "Mean gap, %", "95% interval", "Hits, %", "ms a run", "A12", "Holm p"],
        rows,
        footer=[["", f"kplib.solve, limit {limit:g} s", *measures(row), "", ""] for limit, row in solver],
        notes=[
            "A hit is a run that reaches the best value. A12 is the chance of beating a run of the leader.",
            "Bold: not significantly behind the leader on these instances (Welch's test, Holm-corrected).",
            "‡ Reconstruction.",
        ],
        text_columns=2,
        preview=_preview(list(standings.board.index)),
    )


def friedman(divisions: Sequence[Standings]) -> Table:
    """The rows are in the order of the last division, which is all problems together if there are several."""
    names = list(divisions[-1].ranking.index)
    rows: list[list[Cell | str]] = [[marked(name)] for name in names]
    header, blocks, statistic = ["Algorithm"], ["Blocks"], ["Friedman's chi-squared and p"]
    for each in divisions:
        header += [f"{each.title}: mean rank", "Holm p"]
        blocks += [f"{len(each.friedman.gaps)} {'runs' if each.ranks_runs else 'instances'}", ""]
        statistic += [f"{each.friedman.statistic:.1f}", p_value(each.friedman.p)]
        ranking = each.ranking.to_dict("index")
        for row, name in zip(rows, names, strict=True):
            p = "" if name == each.ranking.index[0] else p_value(ranking[name]["p"])
            row += [Cell(f"{ranking[name]['rank']:.1f}", strong=not ranking[name]["behind"]), p]
    notes = ["Holm p is against the best mean rank of the column. Bold: not significantly behind it."]
    if any(each.ranks_runs for each in divisions):
        notes.append(
            f"With fewer than {FEWEST_BLOCKS} instances single runs are ranked, so the test speaks for those "
            "instances only."
        )
    title = "Friedman's test with Holm's correction"
    return Table(title, header, rows, [blocks, statistic], notes, preview=_preview(names))


def instances(divisions: Sequence[Standings]) -> Table:
    rows = []
    for each in divisions:
        means = {name: each.gaps(name).mean(axis=1) for name in ("greedy", "random", each.leader)}
        for k, (name, sample) in enumerate(zip(each.instances, each.samples("greedy", MAIN), strict=True)):
            known = sample.reference == each.contest.instances[name].best_known
            gaps = [digits(means[algorithm][k]) for algorithm in ("greedy", "random", each.leader)]
            rows.append(
                [each.title, name, "known" if known else "found here", f"{sample.reference:.15g}", *gaps]
            )
    header = ["Problem", "Instance", "Best value is", "Best value", "Greedy", "Random", "Leader"]
    notes = ["The last three columns are mean gaps, in percent."]
    return Table("The instances", header, rows, notes=notes, text_columns=3, group_columns=1)


def repair(divisions: Sequence[Standings]) -> Table | None:
    """The side experiment; None if there was none."""
    sides = [each for each in divisions if len(each.without_repair)]
    if not sides:
        return None
    header = ["Algorithm", *(text for each in sides for text in (f"{each.title}: penalty", "Repair"))]
    rows = [[marked(name)] for name in sides[0].without_repair.index]
    greedy = ["Greedy"]
    for each in sides:
        greedy += ["", digits(each.gaps("greedy", instances=each.penalty_instances).mean())]
        for row, side in zip(rows, each.without_repair.to_dict("records"), strict=True):
            empty = f" ({side['empty']:.0%} empty)" * bool(side["empty"])
            row += [digits(side["penalty"]) + empty, digits(side["repair"])]
    names = ", ".join(name for each in sides for name in each.penalty_instances)
    notes = [
        "An empty run met no feasible solution, and counts as a gap of 100%.",
        "Even under the penalty only one item of a group is packed.",
        f"Instances: {names}.",
    ]
    return Table("Mean gap in percent, without and with the repair", header, [*rows, greedy], notes=notes)
