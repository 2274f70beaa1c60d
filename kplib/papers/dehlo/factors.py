"""The printed values of DEHLO's table 5 that are a round factor times another value, and the chance of that.

It uses no run of ours. The pattern was found by looking at the table, and the test was designed afterwards.
"""

from collections.abc import Iterable
from functools import reduce

import numpy as np
import pandas as pd

from kplib.folders import bundled
from kplib.papers.dehlo.protocol import ALGORITHMS, SECOND_SET
from kplib.problems import catalogue
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Paper
from kplib.replication.running.results import Results
from kplib.report.style import label
from kplib.report.tables import Cell, Row, Table

FACTORS = tuple(thousandths / 1000 for thousandths in range(999, 989, -1))
_HALF_STEP = 0.0005  # between two factors
_EXTREMES = ("best", "worst")
_BY_ITEMS = {n: tuple(name for name in SECOND_SET if f".{n}-" in name) for n in (100, 250, 500)}
_SHOWN = (  # an algorithm, its factor, and the instances
    ("shlo", 0.999, _BY_ITEMS[100]),
    ("mbde", 0.998, _BY_ITEMS[100]),
    ("mbde", 0.995, ("cb-5.250-00", "cb-5.250-01")),
)


def recorded_values() -> dict[str, list[int]]:
    """What `attained_values` lists down to 0.997 of the optimum, kept so that no instance file is needed."""
    rows = pd.read_csv(bundled("data") / "findings" / "dehlo-attained.csv")
    return {str(instance): part.tolist() for instance, part in rows.groupby("instance")["value"]}


def _extremes(paper: Paper, instance: str, algorithm: str) -> dict[str, int]:
    cells = printed.cells(paper, 5).items()
    return {k.statistic: int(v) for k, v in cells if k[1:3] == (instance, algorithm) and k[3] in _EXTREMES}


def _known_values(paper: Paper, instance: str, algorithm: str) -> dict[int, str]:
    """The optimum, and the best and worst values that are printed for the other algorithms."""
    known = {int(catalogue.entry(instance).published or 0): "the optimum"}
    for other in (name for name in ALGORITHMS if name != algorithm):
        for statistic, value in _extremes(paper, instance, other).items():
            known.setdefault(value, f"{label(other)}'s {statistic}")
    return known


def chance_of_at_least(hits: int, chances: Iterable[float]) -> float:
    """The upper tail of the Poisson binomial distribution: so many of these independent events, or more."""
    return float(reduce(np.convolve, ([1 - each, each] for each in chances), np.ones(1))[hits:].sum())


def best_fit(values: Iterable[tuple[int, Iterable[int]]]) -> tuple[float, int, float]:
    """The factor that fits most values, the number that it fits, and a bound on the chance of so many.

    Each value comes with its known values, and fits if it is the factor times one of those, rounded.
    By chance it would be any whole number within 0.05% of itself. The bound is a sum over the factors.
    """
    pairs = [(value, list(known)) for value, known in values]
    hits, chances = {}, {}
    for factor in FACTORS:
        offsets = [({round(factor * each) - value for each in known}, value) for value, known in pairs]
        hits[factor] = sum(0 in each for each, _ in offsets)
        reaches = [(each, round(_HALF_STEP * value)) for each, value in offsets]
        chances[factor] = [sum(abs(x) <= reach for x in each) / (2 * reach + 1) for each, reach in reaches]
    best = max(FACTORS, key=hits.__getitem__)
    return best, hits[best], min(1.0, sum(chance_of_at_least(hits[best], each) for each in chances.values()))


def arithmetic(results: Results) -> Table:
    recorded = recorded_values()
    rows: list[Row] = []
    for algorithm, factor, instances in _SHOWN:
        for instance in instances:
            listed, known = recorded.get(instance, []), _known_values(results.paper, instance, algorithm)
            for statistic, value in _extremes(results.paper, instance, algorithm).items():
                is_listed = bool(listed) and value >= min(listed)
                attainable = "not listed" if not is_listed else "yes" if value in listed else "no"
                whole = round(value / factor)
                rows.append(
                    [
                        f"{label(algorithm)}, {factor}",
                        instance,
                        statistic,
                        str(value),
                        Cell(attainable, strong=attainable == "no"),
                        f"{value / factor:.1f}",
                        known.get(whole, "attainable" * (whole in listed)),
                    ]
                )
    return Table(
        "Best and worst values of table 5, divided by a factor",
        [
            "Algorithm, factor",
            "Instance",
            "Statistic",
            "Printed",
            "Attainable",
            "Divided",
            "Rounded, that is",
        ],
        rows,
        notes=["The attainable values were listed on two instances only, down to 0.997 of the optimum."],
        text_columns=3,
        group_columns=2,
    )


def chances(results: Results) -> Table:
    def cell(algorithm: str, instances: Iterable[str]) -> str:
        values = [
            (value, _known_values(results.paper, instance, algorithm))
            for instance in instances
            for value in _extremes(results.paper, instance, algorithm).values()
        ]
        factor, hits, chance = best_fit(values)
        return f"{hits} of {len(values)}" + f" at {factor}, p = {chance:.1g}" * bool(hits)

    return Table(
        f"How many best and worst values of table 5 fit one factor, from {FACTORS[-1]:.3f} to {FACTORS[0]}",
        ["Algorithm", *(f"{items} items" for items in _BY_ITEMS)],
        [[label(name), *(cell(name, each) for each in _BY_ITEMS.values())] for name in ALGORITHMS],
        notes=[
            "A value fits if it rounds the factor times the optimum, or another algorithm's best or worst.",
            "p bounds the chance of so many fits for any of the factors, if each value had fallen "
            "independently anywhere within 0.05% of where it is.",
        ],
    )
