"""The arena's conclusions in plain words, each computed from the runs at hand."""

from collections.abc import Iterator

from kplib.analysis.claims import FEWEST_RUNS
from kplib.arena.contest import Contest
from kplib.arena.standings import Standings
from kplib.arena.wording import digits, duration, marked, percent
from kplib.metaheuristics import CONTROLS
from kplib.report.prose import count, listing

_HANDLINGS = {
    "two-stage": "the two-stage greedy repair",
    "drop-add": "the drop-and-add repair",
    "penalty": "a penalty (the controls keep the repair)",
}
_EARLY = 0.9  # of the budget


def terms(contest: Contest) -> str:
    """The runs, the budget and the constraint handling."""
    handling, limits = contest.handling, []
    if contest.evaluations:
        limits.append(count(int(contest.evaluations), "evaluation"))
    if contest.time_limit:
        limits.append(duration(contest.time_limit))
    rules = _HANDLINGS[handling["constraints"]]
    if handling["constraints"] != "penalty":
        rules += f" ({handling['ranking']} ranking), {'' if handling['write_back'] else 'not '}written back"
    exception = ", unless a name says otherwise" * bool(contest.grid.keys() & handling.keys())
    return f"{count(int(contest.runs), 'run')} of {' or '.join(limits)} each, all with {rules}{exception}"


def basis(contest: Contest) -> str:
    """What was run."""
    field = count(len(contest.algorithms) - len(CONTROLS), "algorithm")
    return (
        f"{field} and the two controls on {count(len(contest.instances), 'instance')}: {terms(contest)}. "
        "A gap is the shortfall from the best value known or found."
        + " ‡ marks a reconstruction, which may not do its original justice."
        * any("‡" in marked(name) for name in contest.algorithms)
    )


def which_to_use(standings: Standings) -> str:
    return " ".join([*_advice(standings), *_leaders(standings), *_early_leavers(standings)])


def _advice(standings: Standings) -> Iterator[str]:
    solver, best = standings.solver, standings.board.iloc[0]
    if solver.empty:
        return
    matching = solver[solver["gap"].round(10) <= best["gap"]]
    if matching.empty:
        last = solver.iloc[-1]
        yield (
            f"Use {marked(standings.leader)}: kplib.solve, given {duration(solver.index[-1])}, is behind it "
            f"with a mean gap of {percent(last['gap'])}."
        )
        return
    first, finest = matching.iloc[0], solver.loc[solver["gap"].idxmin()]
    if first["hits"] == 1:
        yield f"Use kplib.solve: every run reaches the best value, in about {duration(first['seconds'])}."
        return
    points = [first, finest] if finest["gap"] < first["gap"] else [first]
    reached = (f"{percent(each['gap'])} in {duration(each['seconds'])}" for each in points)
    yield f"Use kplib.solve: its mean gap is {listing(reached)}."


def _leaders(standings: Standings) -> Iterator[str]:
    board = standings.board
    best, level = board.iloc[0], board[~board["behind"]]
    leaders = board.index[board["place"] == 1]
    gap = f"with a mean gap of {percent(best['gap'])}"
    if len(leaders) == 1:
        yield f"At equal budget {marked(leaders[0])} leads, {gap} in {duration(best['seconds'])} a run."
    else:
        times = board.loc[leaders, "seconds"]
        yield f"At equal budget {listing(map(marked, leaders), 5)} share the lead, {gap}."
        yield f"The fastest of them is {marked(times.idxmin())}, at {duration(times.min())} a run."
    if standings.contest.runs < FEWEST_RUNS:
        yield f"Fewer than {FEWEST_RUNS} runs are too few to trust that order."
    elif len(level) == len(leaders) < len(board):
        yield "On these instances every other algorithm is significantly behind."
    elif len(level) > len(leaders):
        others = listing(map(marked, level.index.drop(leaders)), 6)
        yield f"Not significantly behind on these instances: {others}."


def _early_leavers(standings: Standings) -> Iterator[str]:
    contest, used = standings.contest, standings.board["evaluations"].drop("greedy")
    if contest.evaluations and not contest.time_limit:
        for name, evaluations in used[used < _EARLY * contest.evaluations].items():
            share = percent(100 * evaluations / contest.evaluations)
            yield f"{marked(str(name))} stopped early, after {share} of its budget."


def repair_or_algorithm(standings: Standings) -> str:
    return " ".join([*_without_the_repair(standings), *_beyond_the_repair(standings)])


def _beyond_the_repair(standings: Standings) -> Iterator[str]:
    gaps = standings.board["gap"]
    searches, alone = gaps.drop(list(CONTROLS)), gaps[list(CONTROLS)].min()
    yield (
        f"Over all instances the repair alone leaves a gap of {percent(gaps['greedy'])} from the empty "
        f"knapsack (greedy, one evaluation) and {percent(gaps['random'])} from random bits."
    )
    if len(searches) and alone > 0:
        ahead = int((searches < alone).sum())
        closed = f", and the best closes {_share(1 - searches.min() / alone)} of the smaller gap" * bool(
            ahead
        )
        yield f"Better than both on average: {ahead} of {count(len(searches), 'algorithm')}{closed}."


def _without_the_repair(standings: Standings) -> Iterator[str]:
    side, instances = standings.without_repair, standings.penalty_instances
    if len(side) < 2 or "random" not in side.index:
        return
    searches = side.drop("random")
    neither, both = side.loc["random", "penalty"], searches["repair"].min()
    repair = min(side.loc["random", "repair"], standings.gaps("greedy", instances=instances).mean())
    if neither > repair > both:
        owed, empty = (neither - repair) / (neither - both), side.loc["random", "empty"]
        lost = f", as {empty:.0%} of its runs find nothing feasible" * bool(empty)
        yield "Mostly the repair." if owed > 2 / 3 else "Mostly the algorithm." if owed < 1 / 3 else "Both."
        yield (
            f"On {count(len(instances), 'instance')} the repair alone goes {_share(owed)} of the way from "
            f"random search without it (a gap of {percent(neither)}{lost}) to the best of "
            f"{count(len(searches), 'algorithm')} with it ({percent(both)})."
        )
    unaided = searches["penalty"]
    yield (
        f"Under a penalty the best is {marked(str(unaided.idxmin()))}, at {percent(unaided.min())}: "
        f"{'better' if unaided.min() < repair else 'no better'} than the repair alone ({percent(repair)})."
    )


def _share(part: float) -> str:
    """With enough digits that almost all is not rounded to all."""
    rest = float(digits(100 * (1 - part), 1))
    return f"{part:.0%}" if rest >= 1 or rest == 0 else f"{100 - rest:.10g}%"


def all_round(standings: Standings) -> str:
    ranking = standings.ranking
    level = ranking.index[1:][~ranking["behind"].iloc[1:]]
    rivals = "separates it from all others"
    if len(level):
        rivals = f"does not separate it from {listing(map(marked, level), 6)}"
    return (
        f"{marked(ranking.index[0])} has the best mean rank, {ranking['rank'].iloc[0]:.1f} of "
        f"{len(ranking)}. Friedman's test with Holm's correction {rivals}."
    )
