"""One constraint: the time to a proved optimum."""

from functools import partial

import kplib
from benchmarks.solvers.measure import Measurement, Peers, measured, ours
from kplib.problems import catalogue, generators
from kplib.solvers.kp.bellman import solve_by_table

OR_TOOLS = {
    "branch and bound": "KNAPSACK_MULTIDIMENSION_BRANCH_AND_BOUND_SOLVER",
    "dynamic programming": "KNAPSACK_DYNAMIC_PROGRAMMING_SOLVER",
    "divide and conquer": "KNAPSACK_DIVIDE_AND_CONQUER_SOLVER",
    "CP-SAT": "KNAPSACK_MULTIDIMENSION_CP_SAT_SOLVER",
    "SCIP": "KNAPSACK_MULTIDIMENSION_SCIP_MIP_SOLVER",
}
KP_CAP, DKP_CAP, HARD_CAP = 0.5, 1.0, 1.0  # seconds; a run that is cut off counts with the time it had
HARD_SIZES, HARD_RANGES = (50, 1000, 10_000), (10**3, 10**6, 10**10)


def pisinger_files(peers: Peers) -> None:
    instances = [kplib.load(name) for name in catalogue.names() if name.startswith("knapPI")]
    solve_by_table(instances[0])
    results = {
        "kplib": [ours(each, 10, repeats=5) for each in instances],
        "Bellman's recursion": [measured(partial(solve_by_table, each)) for each in instances],
    }
    by_solver = {
        f"OR-Tools {label}": [peers.run(solver, each, KP_CAP) for each in instances]
        for label, solver in OR_TOOLS.items()
    }
    fastest = [min(runs, key=lambda run: run.seconds) for runs in zip(*by_solver.values(), strict=True)]
    results |= by_solver | {"OR-Tools, fastest on each": fastest}
    _report(f"{len(instances)} knapPI files, OR-Tools cut off at {KP_CAP} s each", instances, results)


def discounted(peers: Peers) -> None:
    instances = [kplib.load(name) for name in catalogue.names() if catalogue.entry(name).kind == "dkp"]
    results = {
        "kplib": [ours(each, 10, repeats=5) for each in instances],
        "HiGHS": [peers.run("highs", each, DKP_CAP) for each in instances],
    }
    _report(f"{len(instances)} discounted instances, HiGHS cut off at {DKP_CAP} s each", instances, results)


def _report(title: str, instances: list[kplib.Instance], results: dict[str, list[Measurement]]) -> None:
    print(f"\n{title}\n{'':30} {'solved':>6} {'total ms':>10} {'x kplib':>8} {'beats kplib on':>15}")
    for solver, runs in results.items():
        solved = sum(
            run.optimal and run.value == each.best_known for run, each in zip(runs, instances, strict=True)
        )
        total, our_total = (sum(run.seconds for run in each) for each in (runs, results["kplib"]))
        wins = sum(run.seconds < our.seconds for run, our in zip(runs, results["kplib"], strict=True))
        print(f"{solver:30} {solved:6} {1000 * total:10.1f} {total / our_total:8.0f} {wins:15}")


def hard_classes() -> None:
    kplib.solve(generators.pisinger("subset-sum", 30, 10**12))  # loads every kernel
    cases = [(top, n) for top in HARD_RANGES for n in HARD_SIZES]
    print(f"\nPisinger's classes: ms to a proof, or - if there is none in {HARD_CAP} s")
    print(f"{'coefficients up to':28}", *(f"{top:7.0e}" for top, _ in cases))
    print(f"{'items':28}", *(f"{n:7}" for _, n in cases))
    for kind in generators.PISINGER_CLASSES:
        runs = [ours(generators.pisinger(kind, n, top), HARD_CAP) for top, n in cases]
        print(f"{kind:28}", *(f"{1000 * run.seconds:7.1f}" if run.optimal else f"{'-':>7}" for run in runs))
