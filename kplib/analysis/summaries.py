"""What papers derive from their tables: ratios, ranks, counts, averages and tests.

A rule reads a `Grid` and yields new cells. The same rules work on our runs and on the printed values,
which is how the printed summaries are audited.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from math import isnan

import numpy as np
import pandas as pd

from kplib.analysis import significance
from kplib.analysis.samples import LOWER_IS_BETTER, Sample
from kplib.analysis.verdicts import gap

ALL = "all"
Place = tuple[str, str, str]  # instance, algorithm, statistic
Cells = Iterator[tuple[Place, float]]


@dataclass
class Grid:
    """Statistics by instance and algorithm. An instance's optimum is at (instance, "", "opt")."""

    cells: dict[Place, float]
    samples: Mapping[tuple[str, str], Sample] = field(default_factory=dict)

    def frame(self, statistic: str) -> pd.DataFrame:
        """Instances down, algorithms across, both in their order of appearance."""
        rows: dict[str, dict[str, float]] = {}
        for (instance, algorithm, name), value in self.cells.items():
            if name == statistic and algorithm and instance != ALL:
                rows.setdefault(instance, {})[algorithm] = value
        return pd.DataFrame(list(rows.values()), index=list(rows), dtype=float)

    def summary(self, statistic: str) -> pd.Series:
        """A summary row, by algorithm."""
        cells = self.cells.items()
        return pd.Series({a: v for (i, a, name), v in cells if (i, name) == (ALL, statistic)}, dtype=float)

    def relative(self, statistic: str) -> pd.DataFrame:
        """`frame`, as a share of each instance's optimum."""
        frame = self.frame(statistic)
        return frame.div([self.cells[instance, "", "opt"] for instance in frame.index], axis="index")

    def gaps(self, statistic: str) -> pd.DataFrame:
        """`frame`, as gaps to each instance's optimum."""
        frame = self.frame(statistic)
        return gap(frame, np.array([self.cells[instance, "", "opt"] for instance in frame.index])[:, None])

    def derive(self, rules: Iterable["Rule"]) -> dict[Place, float]:
        """Apply the rules in turn and return what they give. Cells that exist already keep their value."""
        derived = {}
        for rule in rules:
            for place, value in list(rule(self)):
                if not isnan(value):
                    derived[place] = float(value)
                    self.cells.setdefault(place, float(value))
        return derived


Rule = Callable[[Grid], Cells]


def _row(name: str, values: pd.Series) -> Cells:
    return (((ALL, str(algorithm), name), value) for algorithm, value in values.items())


def _block(name: str, frame: pd.DataFrame) -> Cells:
    for instance, row in frame.to_dict("index").items():
        yield from (((str(instance), str(algorithm), name), value) for algorithm, value in row.items())


def _ranks(grid: Grid, statistic: str) -> pd.DataFrame:
    return grid.frame(statistic).rank(axis="columns", method="min", ascending=statistic in LOWER_IS_BETTER)


def ratio(name: str, of: str) -> Rule:
    """The optimum divided by a statistic."""
    return lambda grid: _block(name, 1 / grid.relative(of).replace(0, float("nan")))


def ranks(of: str) -> Rule:
    """The rank on each instance. Ties share the lowest: 1, 2, 2, 4."""
    return lambda grid: _block("rank", _ranks(grid, of))


def average(name: str, of: str) -> Rule:
    return lambda grid: _row(name, grid.frame(of).mean())


def wins(of: str) -> Rule:
    """The instances on which an algorithm is first, alone or tied."""
    return lambda grid: _row(f"n_{of}", (_ranks(grid, of) == 1).sum())


def optima_reached(grid: Grid) -> Cells:
    """The instances solved at least once, going by the success rate if the table has one."""
    rates = grid.frame("sr")
    return _row("n_opt", (grid.relative("best") >= 1).sum() if rates.empty else (rates > 0).sum())


def average_error(of: str) -> Rule:
    """The mean over the instances of the gap to the optimum, in percent."""
    return lambda grid: _row(f"ae_{of}", grid.gaps(of).mean())


def summary_rank(of: str, *, lowest_first: bool) -> Rule:
    return lambda grid: _row(f"rank_{of}", grid.summary(of).rank(method="min", ascending=lowest_first))


def signed_rank_p(name: str, of: str, against: str) -> Rule:
    """Wilcoxon's signed-rank test over the instances, between `against` and each other algorithm."""

    def rule(grid: Grid) -> Cells:
        frame = grid.frame(of)
        for rival in frame.columns.drop(against) if against in frame else ():
            pairs = frame[[against, rival]].dropna()
            if len(pairs):
                yield (ALL, rival, name), significance.signed_rank(pairs[against], pairs[rival]).p

    return rule


def test_of_runs(name: str, test: Callable[..., significance.Test], against: str) -> Rule:
    """On each rival's cell: 1 if the runs of `against` are significantly better, -1 if worse, else 0."""

    def rule(grid: Grid) -> Cells:
        for (instance, rival), sample in grid.samples.items():
            if rival != against and (ours := grid.samples.get((instance, against))):
                yield (instance, rival, name), test(ours.values, sample.values).outcome

    return rule


def tally(of: str) -> Rule:
    """How often a `test_of_runs` came out each way."""

    def rule(grid: Grid) -> Cells:
        for word, outcome in (("better", 1), ("equal", 0), ("worse", -1)):
            yield from _row(f"{of}_n_{word}", (grid.frame(of) == outcome).sum())

    return rule
