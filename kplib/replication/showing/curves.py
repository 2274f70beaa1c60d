"""The findings as a table, and each claim's specification curve."""

import json
import textwrap
from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from kplib.analysis.claims import FAILS, HOLDS, INCONCLUSIVE, Claim
from kplib.replication.judging.multiverse import PUBLISHED, Conclusion, Multiverse
from kplib.replication.protocol import candidates, notation
from kplib.report.option_names import describe, describe_all, subject
from kplib.report.prose import Fold, count, listing
from kplib.report.style import label
from kplib.report.tables import Cell, Row, Table

_PENS = {HOLDS: ("#009E73", "o"), INCONCLUSIVE: ("#888888", "s"), FAILS: ("#D55E00", "X")}
_CONFIRMED = (
    "A claim that compares algorithms of ours was judged once more on new instances, under two readings."
)
_PUBLISHED = "These findings are those of the published full protocol, not of this run."


def source_notice(source: str) -> str:
    return _PUBLISHED if source == PUBLISHED else ""


def findings_table(
    title: str, conclusions: Sequence[Conclusion], this_run: Sequence[str] = (), page: str = ""
) -> Table:
    """`this_run` has a verdict for each claim, to stand beside findings that come from another run.

    Each finding links to its evidence, on the paper's `page`.
    """
    rows: list[Row] = []
    again = ["New instances, closest", "New instances, as printed"] * any(c.confirmation for c in conclusions)
    for index, each in enumerate(conclusions):
        decoys = listing(map(label, filter(None, each.also_earned_by.split(", "))))
        # In another notebook, JupyterLab finds nothing but headings.
        anchor = "Claims" if page.endswith(".ipynb") else f"claim-{index + 1}"
        confirmed = each.confirmation, each.confirmation_as_printed
        rows.append(
            [
                f"{index + 1}. {each.statement}" + f" (so would {decoys})" * bool(decoys),
                Cell(each.own_tables or "cannot be judged", verdict=each.own_tables),
                Cell(each.finding + _cause(each.depends_on), verdict=each.finding, link=f"{page}#{anchor}"),
                *(Cell(verdict, verdict=verdict) for verdict in this_run[index : index + 1]),
                *(Cell(verdict or "not tested", verdict=verdict) for verdict in confirmed[: len(again)]),
                "\N{NO-BREAK SPACE}/\N{NO-BREAK SPACE}".join(
                    map(str, (each.holds, each.fails, each.readings))
                ),
            ]
        )
    own = ["This run, one reading"] * bool(this_run)
    return Table(
        title,
        ["Claim", "On the paper's own tables", "Finding", *own, *again, "Readings: for / against / all"],
        rows,
        notes=[
            "A finding covers the plausible readings, on held-out instances. The last column counts those "
            "under which the claim holds, those under which it fails, and all.",
            *[_CONFIRMED] * bool(again),
        ],
        notice=source_notice(conclusions[0].source) if conclusions else "",
        text_columns=3 + len(own) + len(again),
    )


def _cause(depends_on: str) -> str:
    options = depends_on.removeprefix("mostly ")
    lead = " on " if options == depends_on else " mostly on "
    return lead + " or ".join(map(subject, options.split(" or "))) if options else ""


def readings_table(multiverse: Multiverse) -> Table:
    paper = multiverse.results.paper
    rows: list[Row] = [
        [
            each.name,
            describe_all(each.options) or "none",
            ", ".join(f"{option}={notation.option(value)}" for option, value in each.options.items()),
            "yes" if each.plausible else "no",
            f"{each.distance:.3f}" * bool(each.runs),
        ]
        for each in candidates.kept(paper)
    ]
    return Table(
        f"{paper.label}: the readings under which every claim is judged",
        ["Reading", "Departures from the printed reading", "As options", "Plausible", "Distance"],
        rows,
        notes=[f"Calibration explored {count(len(candidates.explored(paper)), 'reading')}."],
        text_columns=4,
    )


def evidence(multiverse: Multiverse) -> list[Fold]:
    """For each claim: its rule, and what the rule saw under each reading."""
    folds = []
    for number, claim in enumerate(multiverse.results.paper.claims, start=1):
        rows: list[Row] = [
            [
                row["reading"],
                "yes" if row["plausible"] == "True" else "no",
                Cell(row["verdict"], verdict=row["verdict"]),
                row["evidence"],
            ]
            for row in multiverse.of(claim).to_dict("records")
        ]
        notes = [f"The paper's section {claim.section}.", claim.rule]
        table = Table("", ["Reading", "Plausible", "Verdict", "Evidence"], rows, notes=notes, text_columns=4)
        folds.append(Fold(f"Evidence for claim {number}: {claim.text}", table, anchor=f"claim-{number}"))
    return folds


def own_table(multiverse: Multiverse) -> Table:
    paper = multiverse.results.paper
    rows: list[Row] = [
        [claim.text, "held out" if held_out else "all", Cell(own.verdict, verdict=own.verdict), own.evidence]
        for claim in paper.claims
        for held_out in (False, True)
        for own in [multiverse.on_own_tables(claim, held_out)]
    ]
    return Table(
        f"{paper.label}: each claim's rule, applied to the printed values",
        ["Claim", "Instances", "Verdict", "Evidence"],
        rows,
        notes=["The rules see runs made up to have the printed mean, spread, best and worst."],
        text_columns=4,
        group_columns=1,
    )


def figure(multiverse: Multiverse, claim: Claim) -> Figure | None:
    """Above, the claim's strength under each reading, in order. Below, the choices that made each."""
    rows = multiverse.of(claim).query("strength != ''")
    if rows.empty:
        return None
    rows = rows.assign(strength=rows["strength"].astype(float)).sort_values("strength", kind="stable")
    rules = multiverse.rules
    settled = [rules.settled(json.loads(options)) for options in rows["options"]]
    lines = [
        (option, value)
        for option, values in rules.choices.items()
        for value in values[1:]
        if any(each.get(option) == value for each in settled)
    ]
    grid_height = 0.125 * len(lines) + 0.1
    drawing = Figure((4.6, 2.95 + grid_height), layout="constrained")
    curve, grid = drawing.subplots(2, sharex=True, height_ratios=[1.3, grid_height])
    for place, (row, values) in enumerate(zip(rows.to_dict("records"), settled, strict=True)):
        colour, marker = _PENS[row["verdict"]]
        pen = {"color": colour, "mfc": colour if row["plausible"] == "True" else "white", "linestyle": "none"}
        curve.plot(place, row["strength"], marker=marker, markersize=6, **pen)
        taken = [line for line, (option, value) in enumerate(lines) if values.get(option) == value]
        grid.plot([place] * len(taken), taken, marker="s", markersize=4, **pen)
    curve.axhline(claim.scale[1], color="#555555", linewidth=0.7)
    # Level with the names of the choices below, which leave room for it.
    curve.set_ylabel(textwrap.fill(claim.scale[0], 22), fontsize=7.5, rotation=0, ha="right", va="center")
    curve.margins(y=0.12)
    _label(grid, rows, [describe(option, value) for option, value in lines])
    handles = [
        Line2D([], [], color=c, marker=m, linestyle="none", label=word) for word, (c, m) in _PENS.items()
    ]
    handles.append(
        Line2D([], [], color="#555555", marker="o", mfc="white", linestyle="none", label="not plausible")
    )
    drawing.legend(handles=handles, loc="outside lower center", ncols=4, columnspacing=0.8, handletextpad=0.1)
    return drawing


def _label(grid: Axes, rows: pd.DataFrame, choices: Sequence[str]) -> None:
    names = [name.removeprefix("reading-") for name in rows["reading"]]
    grid.set_xticks(range(len(names)), names, rotation=90, fontsize=7)
    grid.set_yticks(range(len(choices)), choices, fontsize=7)
    grid.set_xlabel("Reading, with its departures from the print", fontsize=7.5)
    grid.set_ylim(len(choices) - 0.4, -0.6)
    grid.tick_params(length=0)
