"""How far a reading's runs lie from the printed means: in their levels, and in the effects between them."""

from collections.abc import Sequence
from math import hypot, sqrt

import numpy as np
from numpy.typing import NDArray

from kplib.analysis import verdicts
from kplib.problems import catalogue
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Paper

SMALLEST_EFFECT = 0.02  # percentage points
SHARE_OF_PRINTED_EFFECT = 0.5

Gaps = NDArray[np.float64]  # [cell, run], in percent of the reference


class Target:
    """The printed means of some algorithms on some instances. Each pair that has one is a cell."""

    def __init__(self, paper: Paper, instances: Sequence[str], algorithms: Sequence[str]) -> None:
        self.cells = [(i, a) for i in instances for a in algorithms if (i, a) in printed.means(paper)]
        self.references = np.array(
            [catalogue.entry(instance).best_known for instance, _ in self.cells], float
        )
        levels = [
            printed.level(paper, *cell, of) for cell, of in zip(self.cells, self.references, strict=True)
        ]
        self._gaps = np.array([level.gap for level in levels])
        self._widths = np.maximum(verdicts.SMALLEST_TOLERANCE, verdicts.SHARE_OF_PRINTED_GAP * self._gaps)

        rivals, place = printed.rivals(paper), {cell: index for index, cell in enumerate(self.cells)}
        pairs = [
            (place[instance, paper.main], index)
            for index, (instance, name) in enumerate(self.cells)
            if name in rivals and (instance, paper.main) in place
        ]
        self._main, self._rival = np.array(pairs, int).reshape(-1, 2).T
        self._effects = self._gaps[self._rival] - self._gaps[self._main]
        errors = [hypot(*(levels[cell].spread or 0 for cell in pair)) / sqrt(paper.runs) for pair in pairs]
        noise = np.maximum(SMALLEST_EFFECT, verdicts.STANDARD_ERRORS * np.array(errors))
        self._effect_widths = np.maximum(noise, SHARE_OF_PRINTED_EFFECT * np.abs(self._effects))

    def distance(self, gaps: Gaps) -> float:
        """The mean of ln(1 + d), d being a miss in units of its tolerance. Levels and effects weigh alike."""
        means = gaps.mean(axis=1)
        levels = np.abs(means - self._gaps) / self._widths
        effects = np.abs(means[self._rival] - means[self._main] - self._effects) / self._effect_widths
        return float(np.mean([np.log1p(misses).mean() for misses in (levels, effects) if len(misses)]))

    def noise(self, first: Gaps, second: Gaps) -> float:
        """The standard error of the difference of two distances, by the jackknife over the shared seeds."""
        runs = first.shape[1]
        if runs < 2:
            return np.inf
        without = [
            [self.distance(np.delete(gaps, run, axis=1)) for gaps in (first, second)] for run in range(runs)
        ]
        return float(np.diff(without).std() * sqrt(runs - 1))
