"""Run known methods on a manuscript's instances, to show where its results stand."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from kplib import papers
from kplib.analysis.published import Key
from kplib.analysis.verdicts import gap
from kplib.arena.contest import REPAIR
from kplib.metaheuristics import run
from kplib.problems.instance import Instance
from kplib.report.style import label
from kplib.reviewing.checks.case import Case
from kplib.solvers import solve

POPULATION = 50
RUNS = 3
SOLVE_SECONDS = 1
MOST_INSTANCES = 5
WORK = 3 * 10**8  # evaluations times items, over the instances
SOLVER = "kplib.solve"


class Standing(NamedTuple):
    """An algorithm's mean on each instance, and its mean gap to the best known values, in percent."""

    algorithm: str
    is_reported: bool
    means: dict[str, float]
    gap: float | None  # None unless it has a mean on every instance


def baselines(instance: Instance) -> tuple[float, float]:
    """The value of the greedy packing, and the average best of a random initial population."""
    return _mean("greedy", instance, 1, 1), _mean("random", instance, POPULATION, 10)


def _mean(algorithm: str, instance: Instance, evaluations: int, runs: int) -> float:
    handling: dict[str, Any] = {} if algorithm == "cbga" else REPAIR  # its repair is part of its design
    results = [
        run(algorithm, instance, seed=seed, evaluations=evaluations, **handling) for seed in range(runs)
    ]
    return float(np.mean([result.value for result in results]))


def standings(case: Case, evaluations: int) -> list[Standing]:
    """Best first, on a few instances. Empty if the runs would take too long on any."""
    reported: dict[str, dict[str, float]] = defaultdict(dict)
    for statistic in ("mean", "value", "best"):
        for key in _usable(case, statistic):
            name = (key.algorithm or "The manuscript") + " (best run)" * (statistic == "best")
            reported[name].setdefault(key.instance, float(case.literal[key].value))
        if reported:
            break
    names = list(dict.fromkeys(name for means in reported.values() for name in means))
    chosen = _affordable({name: case.instances[name] for name in names}, evaluations)
    if not chosen:
        return []
    rows = [(name, True, {k: means[k] for k in chosen if k in means}) for name, means in reported.items()]
    for algorithm in ("greedy", "random", "cbga", *(papers.paper(name).main for name in papers.NAMES)):
        means = {name: _mean(algorithm, each, evaluations, RUNS) for name, each in chosen.items()}
        rows.append((label(algorithm), False, means))
    rows.append((SOLVER, False, {name: solve(each, SOLVE_SECONDS).value for name, each in chosen.items()}))
    found = [Standing(*row, _mean_gap(row[2], chosen)) for row in rows if row[2]]
    return sorted(found, key=lambda each: np.inf if each.gap is None else each.gap)


def _usable(case: Case, statistic: str) -> Iterable[Key]:
    keys = (key for key in case.literal if key.statistic == statistic and key not in case.faulty)
    return (key for key in keys if key.instance in case.instances)


def _affordable(instances: dict[str, Instance], evaluations: int) -> dict[str, Instance]:
    """As many as the work allows, evenly spread over the table; failing that, the smallest alone."""
    names = list(instances)
    for number in range(min(MOST_INSTANCES, len(names)), 0, -1):
        spread = [names[(2 * k + 1) * len(names) // (2 * number)] for k in range(number)]
        if evaluations * sum(_cost(instances[name]) for name in spread) <= WORK:
            return {name: instances[name] for name in spread}
    smallest = sorted(names, key=lambda name: _cost(instances[name]))[:1]
    return {name: instances[name] for name in smallest if evaluations * _cost(instances[name]) <= 4 * WORK}


def _cost(instance: Instance) -> float:
    return (instance.n + 50) * (1 + instance.m / 20)


def _mean_gap(means: dict[str, float], chosen: dict[str, Instance]) -> float | None:
    if means.keys() != chosen.keys():
        return None
    return float(np.mean([gap(mean, chosen[name].best_known or 0) for name, mean in means.items()]))
