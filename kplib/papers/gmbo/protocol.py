"""GMBO's experiments (sections 4.2 to 4.4) and tables."""

from functools import partial
from typing import Any

import numpy as np

from kplib.analysis import summaries as rules
from kplib.analysis.significance import rank_sum
from kplib.analysis.summaries import Cells, Grid
from kplib.papers.gmbo.settings import parameter_levels, small_instances
from kplib.replication.protocol.paper import Study, TableSpec

RUNS = 50
LARGE = tuple(f"kp{number}" for number in range(1, 16))
LARGEST = ("kp4", "kp5", "kp9", "kp10", "kp14", "kp15")
SMALL = (
    *(f"f{number}" for number in range(1, 11)),
    *(f"ks_{size}{letter}" for size in (8, 12, 16, 20, 24) for letter in "abcde"),
)
SETS = {"test set 1": SMALL[:10], "test set 2": SMALL[10:], "test set 3": LARGE}
UNFIT = ("kp8", "kp10")  # printed as weakly correlated, with gaps far from those of that class
SIX = ("abc", "cs", "de", "ga", "mbo", "gmbo")

TUNING_INSTANCE = "kp2"
LEVELS = {  # table 1
    "p": (1 / 12, 3 / 12, 5 / 12, 10 / 12),
    "peri": (0.8, 1.0, 1.2, 1.4),
    "bar": (1 / 12, 3 / 12, 5 / 12, 10 / 12),
    "smax": (0.6, 0.8, 1.0, 1.2),
}
_ARRAY = "1111 1222 1333 1444 2123 2214 2341 2432 3134 3243 3312 3421 4142 4231 4324 4413"  # table 2
DESIGN = {
    f"gmbo-r{number}": dict(zip(LEVELS, map(int, row), strict=True))
    for number, row in enumerate(_ARRAY.split(), start=1)
}

STUDIES = (
    Study(
        "large instances",
        (*SIX, "mfo", "ms"),
        LARGE,
        quick=tuple(name for name in LARGE if name not in ("kp7", "kp13", *UNFIT)),
        smoke=LARGEST,
        figures_only=("kp10",),
    ),
    Study("small instances", ("gmbo",), SMALL, quick=SMALL, smoke=("f1", "f5", "ks_8a")),
    Study(
        "orthogonal design",
        tuple(DESIGN),
        (TUNING_INSTANCE,),
        quick=(TUNING_INSTANCE,),
        smoke=(TUNING_INSTANCE,),
        variants={
            label: ("gmbo", {factor: LEVELS[factor][level - 1] for factor, level in row.items()})
            for label, row in DESIGN.items()
        },
        closed=True,
    ),
)


def design_levels(grid: Grid) -> Cells:
    for label in grid.frame("mean"):
        for factor, level in DESIGN[label].items():
            yield (TUNING_INSTANCE, label, f"level_{factor}"), level


def factor_analysis(grid: Grid) -> Cells:
    """Each factor's mean result at each level, and the factors ranked by the spread of those means."""
    results = {label: grid.cells.get((TUNING_INSTANCE, label, "mean"), np.nan) for label in DESIGN}
    if np.isnan(list(results.values())).any():
        return
    means = {
        factor: [np.mean([results[r] for r in DESIGN if DESIGN[r][factor] == level]) for level in range(1, 5)]
        for factor in LEVELS
    }
    for factor, by_level in means.items():
        cells: dict[str, Any] = {f"mean_level{level}": mean for level, mean in enumerate(by_level, start=1)}
        cells["std"] = np.std(by_level)
        cells["rank"] = 1 + sum(np.std(other) > cells["std"] for other in means.values())
        cells["best_level"] = 1 + np.argmax(by_level)
        yield from (((TUNING_INSTANCE, factor, name), float(value)) for name, value in cells.items())


_VALUES = ("best", "worst", "mean", "std")
_RATIOS = (rules.ratio("arb", "best"), rules.ratio("arw", "worst"))
_EFFORT = ("time", "min_iter", "max_iter", "mean_iter")
_CLASSES = {8: "uncorrelated", 9: "weakly correlated", 10: "strongly correlated"}

TABLES = (
    TableSpec(1, "The levels of the four parameters", build=partial(parameter_levels, levels=LEVELS)),
    TableSpec(2, "The orthogonal design and its results", ("mean",), (design_levels,)),
    TableSpec(3, "Factor analysis of the orthogonal design", ("mean",), (factor_analysis,), sources=(2,)),
    TableSpec(4, "The ten standard small instances", sources=(5,), build=partial(small_instances, table=4)),
    TableSpec(
        5,
        "GMBO on the ten standard small instances",
        ("sr", *_EFFORT, *_VALUES),
        note="Time and iterations are those until the optimum, estimated from the evaluations spent by then.",
    ),
    TableSpec(6, "The 25 small ks instances", sources=(7,), build=partial(small_instances, table=6)),
    TableSpec(
        7, "GMBO on the 25 small ks instances", ("sr", *_VALUES), (*_RATIOS, rules.ratio("arm", "mean"))
    ),
    *(
        TableSpec(number, f"Six algorithms on large {kind} instances", _VALUES, _RATIOS)
        for number, kind in _CLASSES.items()
    ),
    TableSpec(
        11,
        "Rank-sum tests of GMBO against each rival",
        rules=(rules.test_of_runs("rank_sum", rank_sum, "gmbo"), rules.tally("rank_sum")),
        sources=tuple(_CLASSES),
        note="1: GMBO is better at the 5% level; -1: worse; 0: no significant difference.",
    ),
    *(
        TableSpec(
            number,
            f"Ranks by the {value} value",
            (value,),
            (rules.ranks(value), rules.average("mean_rank", "rank")),
            sources=tuple(_CLASSES),
        )
        for number, value in ((12, "best"), (13, "mean"), (14, "worst"))
    ),
    TableSpec(
        15,
        "GMBO against MFO and MS",
        ("best", "mean", "std"),
        tuple(map(rules.wins, ("best", "mean", "std"))),
    ),
)
