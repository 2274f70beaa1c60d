import pytest

from kplib.analysis.published import agrees
from kplib.analysis.verdicts import compare_mean, compare_success


@pytest.mark.parametrize(
    ("ours", "printed", "verdict"),
    [
        (9990, 10000, "matches"),  # the floor of 0.1 points
        (9989, 10000, "worse"),
        (9500, 9600, "matches"),  # a quarter of a printed gap of 4
        (9499, 9600, "worse"),
        (9700, 9600, "matches"),
        (9701, 9600, "better"),
    ],
)
def test_the_tolerance_ends_where_the_rule_says(ours, printed, verdict):
    assert compare_mean([ours] * 5, 10_000, printed, 30).verdict == verdict


def test_two_standard_errors_of_the_difference_by_hand():
    runs = [970, 990, 970, 990]  # variance 400 / 3, so the mean's is 100 / 3
    assert compare_mean(runs, 1000, 999, 25, printed_std=20).tolerance == pytest.approx(
        0.2 * (100 / 3 + 16) ** 0.5
    )
    assert compare_mean(runs, 1000, 999, 4).tolerance == pytest.approx(0.2 * (200 / 3) ** 0.5)


def test_a_regenerated_instance_is_compared_by_its_own_gap():
    result = compare_mean([1980], 2000, 990, 50, printed_reference=1000)
    assert (result.gap, result.printed_gap, result.verdict) == (1, 1, "matches")


@pytest.mark.parametrize(
    ("successes", "runs", "rate", "verdict"),
    [(25, 30, 1.0, "matches"), (24, 30, 1.0, "worse"), (6, 6, 0.17, "better"), (0, 6, 0.0, "matches")],
)
def test_success_rates_go_by_fishers_test(successes, runs, rate, verdict):
    assert compare_success(successes, runs, rate, 30) == verdict  # p is 0.052 and 0.024 in the first two


def test_a_printed_figure_may_be_rounded_or_cut_off():
    assert [agrees(text, 0.1279) for text in ("0.127", "0.128", "0.13", "0.126", "0.129")] == [1, 1, 1, 0, 0]
