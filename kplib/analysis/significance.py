"""Two-sided significance tests and effect sizes. A positive effect favours the first sample."""

from collections.abc import Iterable, Sequence
from math import sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from kplib.analysis.verdicts import LEVEL


class Test(NamedTuple):
    p: float
    effect: float

    @property
    def outcome(self) -> int:
        """1 if the first sample is significantly higher, -1 if lower, else 0."""
        return int(np.sign(self.effect)) if self.p < LEVEL else 0


NO_DIFFERENCE = Test(1.0, 0.0)


class Superiority(NamedTuple):
    """The chance that a run of the first algorithm beats one of the second (ties count half)."""

    p: float
    chance: float
    standard_error: float


def signed_rank(first: ArrayLike, second: ArrayLike) -> Test:
    """Wilcoxon's paired test by the corrected normal approximation; the effect is the rank-biserial r."""
    differences = np.asarray(first, dtype=float) - np.asarray(second, dtype=float)
    differences = differences[differences != 0]
    if not len(differences):
        return NO_DIFFERENCE
    ranks = stats.rankdata(np.abs(differences))
    p = stats.wilcoxon(differences, method="asymptotic", correction=True).pvalue
    return Test(float(p), float(ranks @ np.sign(differences) / ranks.sum()))


def mcnemar(first: ArrayLike, second: ArrayLike) -> Test:
    """McNemar's exact test of paired successes; the effect is the first's surplus of successes."""
    first, second = np.asarray(first, dtype=bool), np.asarray(second, dtype=bool)
    won, lost = int((first & ~second).sum()), int((second & ~first).sum())
    return Test(float(stats.binomtest(won, won + lost).pvalue), won - lost) if won + lost else NO_DIFFERENCE


def rank_sum(first: ArrayLike, second: ArrayLike) -> Test:
    """Wilcoxon's rank-sum test by the normal approximation; the effect is Cliff's delta."""
    result = stratified_rank_sum([(first, second)])
    return Test(result.p, 2 * result.chance - 1)


def t_test(first: ArrayLike, second: ArrayLike) -> Test:
    """Student's two-sample test; the effect is the difference of the means."""
    x, y = np.asarray(first, dtype=float), np.asarray(second, dtype=float)
    if min(len(x), len(y)) < 2:
        return NO_DIFFERENCE
    return t_test_of_moments(x.mean(), x.std(ddof=1), len(x), y.mean(), y.std(ddof=1), len(y))


def t_test_of_moments(mean: float, std: float, runs: int, mean2: float, std2: float, runs2: int) -> Test:
    if std == std2 == 0:
        return Test(float(mean == mean2), mean - mean2)
    return Test(float(stats.ttest_ind_from_stats(mean, std, runs, mean2, std2, runs2).pvalue), mean - mean2)


def stratified_rank_sum(strata: Iterable[tuple[ArrayLike, ArrayLike]]) -> Superiority:
    """One rank-sum test over several instances, which ranks runs only within their instance.

    This is van Elteren's test with equal weights. Its statistic is the mean over the instances of Vargha
    and Delaney's A12, and the standard error is the one under the null hypothesis, corrected for ties.
    """
    chances, variances = [], []
    for first, second in strata:
        x, y = np.asarray(first, dtype=float), np.asarray(second, dtype=float)
        total = len(x) + len(y)
        ties = np.unique(np.concatenate([x, y]), return_counts=True)[1]
        chances.append((1 + np.sign(x[:, None] - y).mean()) / 2)
        untied = total + 1 - (ties**3 - ties).sum() / (total * (total - 1))
        variances.append(untied / (12 * len(x) * len(y)))
    chance, error = float(np.mean(chances)), sqrt(max(sum(variances), 0)) / len(chances)
    return Superiority(float(2 * stats.norm.sf(abs(chance - 0.5) / error)) if error else 1.0, chance, error)


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down adjustment for a family of tests, in the order given."""
    p = np.asarray(p_values, dtype=float)
    order = np.argsort(p, kind="stable")
    adjusted = np.empty(len(p))
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1)).clip(max=1)
    return adjusted.tolist()
