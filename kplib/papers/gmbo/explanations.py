"""What GMBO's printed GA and DE resemble, and how long the exact method takes beside a run of GMBO."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np

from kplib.analysis import verdicts
from kplib.metaheuristics import Problem
from kplib.metaheuristics.custom import CustomAlgorithm
from kplib.papers.gmbo.protocol import LARGE
from kplib.problems.instance import Instance
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Probe
from kplib.replication.running.results import Results
from kplib.report.prose import count
from kplib.report.tables import Row, Table


def _full_table(problem: Problem, rng: np.random.Generator) -> None:
    from kplib.solvers.kp.bellman import solve_by_table

    _warm_up()
    problem.evaluate(solve_by_table(problem.instance).x)


@cache
def _warm_up() -> None:
    """A run's seconds are those of its own thread, so another one does the compiling."""
    from kplib.solvers.kp.bellman import solve_by_table

    with ThreadPoolExecutor(1) as pool:
        pool.submit(solve_by_table, Instance([1, 2], [1, 2], 2)).result()


# Run as an algorithm, so that its times are stored and exported like those of any run.
_DP = CustomAlgorithm(
    "dp", "DP", "gmbo", "", implementation=_full_table, modules=("kplib.solvers.kp.bellman",)
)

PROBES = (
    Probe("one random", "random", LARGE, evaluations=1),
    Probe("best of 50", "random", LARGE, evaluations=50),
    Probe("dp", _DP, LARGE, runs=5),
)


def _instances(results: Results) -> list[str]:
    return [instance for instance in LARGE if (instance, "dp") in results.probes]


def random_starts(results: Results) -> Table:
    rows: list[Row] = []
    for instance in _instances(results):
        row = [instance + " (fits no recipe)" * (instance in results.paper.unfit)]
        for rival, probe in ("ga", "one random"), ("de", "best of 50"):
            sample = results.probes[instance, probe]
            theirs = printed.level(results.paper, instance, rival, sample.reference)
            ours = sample.statistic("pdev"), verdicts.spread(sample.values, sample.reference)
            row += [f"{gap:.2f} ± {spread:.2f}" for gap, spread in (theirs[:2], ours)]
        rows.append(row)
    return Table(
        "The printed GA and DE beside repaired random selections: gap in percent, with its deviation",
        ["Instance", "Printed GA", "One random selection", "Printed DE", "Best of 50 random selections"],
        rows,
        notes=[f"Ours have {count(results.plan.runs, 'run')}. Each gap is from its own instance's optimum."],
        notice=results.notice(()),
    )


def exact_times(results: Results) -> Table:
    rows: list[Row] = []
    for instance in _instances(results):
        if (instance, "gmbo") in results.main:
            exact, search = results.probes[instance, "dp"], results.main[instance, "gmbo"]
            times = [f"{1000 * each.runs['seconds'].median():.0f}" for each in (exact, search)]
            theirs = printed.values(results.paper)[instance, "dp", "time"]
            gaps = [f"{each.statistic('pdev'):.2f}" for each in (exact, search)]
            rows.append([instance, f"{1000 * theirs:.0f}", *times, *gaps])
    return Table(
        "Dynamic programming (DP) beside one run of GMBO",
        ["Instance", "Printed DP, ms", "Our DP, ms", "Our GMBO, ms", "Gap of DP, %", "Gap of GMBO, %"],
        rows,
        notes=["Our times are medians of processor time, on the machine that made the runs."],
        notice=results.notice(()),
    )


EXPLANATIONS = {"random-starts": random_starts, "exact-times": exact_times}
