import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from kplib.analysis import significance

runs = st.lists(st.integers(0, 6), min_size=3, max_size=12).filter(lambda values: len(set(values)) > 1)


@given(runs, runs)
def test_one_stratum_is_the_mann_whitney_test(x, y):
    expected = stats.mannwhitneyu(x, y, method="asymptotic", use_continuity=False)
    result = significance.stratified_rank_sum([(x, y)])
    assert result.p == pytest.approx(expected.pvalue)
    assert result.chance == pytest.approx(expected.statistic / len(x) / len(y))


def test_the_stratified_test_keeps_its_level_when_instances_differ_in_scale():
    rng = np.random.default_rng(0)
    p = [
        significance.stratified_rank_sum([scale * rng.integers(0, 5, (2, 6)) for scale in (1, 10, 1000)]).p
        for _ in range(1000)
    ]
    assert 0.03 < np.mean(np.array(p) < 0.05) < 0.07


def test_holm_by_hand():
    assert significance.holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])


@pytest.mark.parametrize("test", [significance.signed_rank, significance.rank_sum, significance.t_test])
def test_constant_runs_tie_or_differ_without_a_warning(test, recwarn):
    assert [test([5] * 8, [other] * 8).outcome for other in (4, 5, 6)] == [1, 0, -1]
    assert not recwarn


def test_the_rank_biserial_effect_by_hand():
    assert significance.signed_rank([4, 0, 3, 7], [1, 1, 1, 7]).effect == pytest.approx((3 - 1 + 2) / 6)
