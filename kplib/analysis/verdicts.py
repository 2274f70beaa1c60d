"""The one rule that says whether a result of ours agrees with a printed one (docs/replication.md)."""

from math import hypot, sqrt
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import fisher_exact

MATCHES, BETTER, WORSE = "matches", "better", "worse"
QUOTED, STAND_IN, ERRATUM = "quoted", "stand-in", "erratum"
JUDGED = (MATCHES, BETTER, WORSE)

SMALLEST_TOLERANCE = 0.1  # percentage points
SHARE_OF_PRINTED_GAP = 0.25
STANDARD_ERRORS = 2
LEVEL = 0.05

_Values = TypeVar("_Values")


class GapComparison(NamedTuple):
    """Two gaps and the distance allowed between them, all in percent of the reference."""

    gap: float
    printed_gap: float
    tolerance: float

    @property
    def verdict(self) -> str:
        if abs(self.gap - self.printed_gap) <= self.tolerance + 1e-12:
            return MATCHES
        return BETTER if self.gap < self.printed_gap else WORSE


Comparison = GapComparison  # its released name


def gap(value: _Values, reference: Any) -> _Values:
    """100 (reference - value) / reference: the shortfall from the optimum or best known value, in percent.

    Both may be arrays. A reference of 0 counts as 1.
    """
    return 100 * (reference - value) / (reference + (reference == 0))


def spread(values: ArrayLike, reference: float) -> float:
    """The standard deviation of some runs, in percent of the reference."""
    runs = np.asarray(values, dtype=float)
    return 100 * float(runs.std(ddof=1)) / reference if len(runs) > 1 else 0.0


def standard_error(
    values: ArrayLike, reference: float, printed_spread: float | None, printed_runs: int
) -> float:
    """Of the difference between our gap and a printed one. Our spread stands in for one not printed."""
    ours = spread(values, reference)
    theirs = ours if printed_spread is None else printed_spread
    return hypot(ours / sqrt(np.size(values)), theirs / sqrt(printed_runs))


def compare_mean(
    values: ArrayLike,
    reference: float,
    printed_mean: float,
    printed_runs: int,
    *,
    printed_std: float | None = None,
    printed_reference: float | None = None,
) -> GapComparison:
    """Compare the mean of our runs' `values` with a printed mean.

    `printed_reference` is the optimum of the paper's instance, if ours is a regenerated one. Where no
    deviation is printed ours is taken for both, as the hypothesis is that the two algorithms are the same.
    """
    runs = np.asarray(values, dtype=float)
    printed_reference = printed_reference or reference
    printed_spread = None if printed_std is None else 100 * printed_std / printed_reference
    error = standard_error(runs, reference, printed_spread, printed_runs)
    printed_gap = gap(printed_mean, printed_reference)
    tolerance = max(SMALLEST_TOLERANCE, SHARE_OF_PRINTED_GAP * printed_gap, STANDARD_ERRORS * error)
    return GapComparison(gap(float(runs.mean()), reference), printed_gap, tolerance)


def compare_success(successes: int, runs: int, printed_rate: float, printed_runs: int) -> str:
    """The verdict on a success rate: it matches unless Fisher's exact test rejects."""
    theirs = round(printed_rate * printed_runs)
    if fisher_exact([[successes, runs - successes], [theirs, printed_runs - theirs]]).pvalue >= LEVEL:
        return MATCHES
    return BETTER if successes / runs > printed_rate else WORSE
