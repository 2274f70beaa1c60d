"""Intervals and tests over runs, and Friedman's test over instances (Demsar, 2006)."""

from dataclasses import dataclass
from functools import cached_property
from math import isnan, nan, sqrt

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from kplib.analysis.significance import holm
from kplib.analysis.verdicts import LEVEL

Floats = NDArray[np.float64]


def margin(samples: Floats) -> float:
    """Half of the 95% interval of the mean of `samples[instance, run]`; NaN with one run."""
    error, freedom = _uncertainty(samples)
    return float(stats.t.isf(LEVEL / 2, freedom) * error / len(samples))


def welch_p(first: Floats, second: Floats) -> float:
    """Two-sided, for the difference of the means of two arrays [instance, run]; 1 with one run."""
    error, freedom = _uncertainty(np.vstack([first, second]))
    difference = round(abs(first.mean(axis=1).sum() - second.mean(axis=1).sum()), 10)
    if isnan(error) or not difference:
        return 1.0
    return float(2 * stats.t.sf(difference / error, freedom)) if error else 0.0


def _uncertainty(samples: Floats) -> tuple[float, float]:
    """The standard error of the sum of the rows' means, and Satterthwaite's degrees of freedom.

    The instances are fixed, so only the spread between runs counts.
    """
    runs = samples.shape[1]
    if runs < 2:
        return nan, 1
    variances = (samples - samples[:, :1]).var(axis=1, ddof=1) / runs  # shifted: equal runs give exactly 0
    if not variances.any():
        return 0.0, 1
    return sqrt(variances.sum()), (runs - 1) * variances.sum() ** 2 / (variances**2).sum()


@dataclass(frozen=True)
class Friedman:
    """Ranks the algorithms within each row of `gaps[block, algorithm]`. The lowest gap has rank 1."""

    gaps: Floats

    @cached_property
    def _ranks(self) -> Floats:
        return stats.rankdata(self.gaps.round(10), axis=1)  # the order of a sum must not break a tie

    @property
    def mean_ranks(self) -> Floats:
        return self._ranks.mean(axis=0)

    @property
    def statistic(self) -> float:
        """Chi-squared, corrected for ties."""
        centred = self._ranks - (self.gaps.shape[1] + 1) / 2
        spread = (centred**2).sum()
        return float((self.gaps.shape[1] - 1) * (centred.sum(axis=0) ** 2).sum() / spread) if spread else 0.0

    @property
    def p(self) -> float:
        return float(stats.chi2.sf(self.statistic, self.gaps.shape[1] - 1))

    @property
    def _standard_error(self) -> float:
        """Of the difference of two mean ranks."""
        blocks, algorithms = self.gaps.shape
        return sqrt(algorithms * (algorithms + 1) / (6 * blocks))

    @cached_property
    def holm_p(self) -> Floats:
        """Of each algorithm against the first in rank, which itself gets 1."""
        first = int(self.mean_ranks.argmin())
        lag = np.delete(self.mean_ranks, first) - self.mean_ranks[first]
        return np.insert(holm(2 * stats.norm.sf(lag / self._standard_error)), first, 1.0)

    @cached_property
    def critical_difference(self) -> float:
        """Nemenyi's: any two mean ranks that are further apart than this differ significantly."""
        quantile = stats.studentized_range.isf(LEVEL, self.gaps.shape[1], np.inf)
        return float(quantile / sqrt(2) * self._standard_error)

    def cliques(self) -> list[tuple[float, float]]:
        """The first and last mean rank of each largest group that lies within the critical difference."""
        ranks = np.sort(self.mean_ranks)
        reach = np.searchsorted(ranks, ranks + self.critical_difference, side="right") - 1
        return [
            (float(ranks[first]), float(ranks[last]))
            for first, last in enumerate(reach)
            if last > first and (first == 0 or last > reach[first - 1])
        ]
