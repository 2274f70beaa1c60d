"""The arena's statistics against SciPy, tabulated values and sums done on paper."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import kplib
from kplib.arena import Comparison
from kplib.arena.contest import MAIN, PENALTY, Contest, ContestInstance, named_algorithms
from kplib.arena.standings import divisions
from kplib.arena.statistics import Friedman, margin, welch_p


def test_one_instance_gives_students_interval_and_welchs_test():
    first, second = np.array([[1.0, 2, 4, 7]]), np.array([[5.0, 6, 9, 20]])
    assert margin(first) == pytest.approx(stats.ttest_1samp(first[0], 0).confidence_interval().high - 3.5)
    assert welch_p(first, second) == pytest.approx(
        stats.ttest_ind(first[0], second[0], equal_var=False).pvalue
    )


def test_intervals_cover_the_true_mean():
    draws = np.random.default_rng(0).normal([[0], [10], [50]], [[1], [3], [0.1]], (1000, 3, 6))
    assert np.mean([abs(each.mean() - 20) < margin(each) for each in draws]) == pytest.approx(0.95, abs=0.02)


def test_runs_without_spread():
    same = np.full((2, 3), 0.1)
    assert (margin(same), welch_p(same, same), welch_p(same, 2 * same)) == (0, 1, 0)
    assert np.isnan(margin(same[:, :1]))
    assert welch_p(same[:, :1], 2 * same[:, :1]) == 1


def test_friedman_with_ties():
    gaps = np.random.default_rng(1).integers(4, size=(12, 5)) + np.arange(5) / 2
    test = Friedman(gaps)
    assert (test.statistic, test.p) == pytest.approx(tuple(stats.friedmanchisquare(*gaps.T)))
    assert Friedman(np.zeros((4, 3))).p == 1


def test_holm_and_the_critical_difference():
    test = Friedman(np.tile([0.2, 0.1, 0.3, 0.4], (14, 1)))
    error = (4 * 5 / (6 * 14)) ** 0.5
    p = 2 * stats.norm.sf(np.array([1, 2, 3]) / error)
    assert test.holm_p == pytest.approx([p[0], 1, 2 * p[1], 3 * p[2]])
    assert test.critical_difference == pytest.approx(2.569 * error, abs=1e-3)  # Nemenyi's q for four
    assert test.cliques() == [(1, 2), (2, 3), (3, 4)]


def staged(values, best_known=1000):
    """A contest whose runs take 2 s and reach 900 after 10 of 100 evaluations, and `values` after 50."""
    instance = ContestInstance(kplib.Instance([1], [1], 1), "kp", best_known)
    side = {"penalty_algorithms": ("hlms", "random"), "penalty_instances": ("x",)}
    contest = Contest(named_algorithms(["hlms", "ms"]), {"x": instance}, 6, 100, solve_seconds=(1.0,), **side)
    rows = [
        {"batch": batch, "value": value, "trace_evaluations": np.array([10, 50])}
        | {"trace_values": np.array([min(value, 900), value]), "evaluations": 100, "seconds": 2.0}
        for batch, job in enumerate(contest.jobs)
        for value in np.resize(values[job.role, job.algorithm], job.batch.runs)
    ]
    return contest, pd.DataFrame(rows).assign(label="", solution=b"")


VALUES = {
    (MAIN, "hlms"): [1000, 996],
    (MAIN, "ms"): [981, 979],
    (MAIN, "greedy"): 990,
    (MAIN, "random"): 950,
    (PENALTY, "hlms"): 970,
    (PENALTY, "random"): 900,
    ("solve", "1"): 1000,
}


def test_the_board_and_the_targets():
    standings = divisions(*staged(VALUES))["kp"]
    assert standings.board["gap"].to_dict() == {"hlms": 0.2, "greedy": 1, "ms": 2, "random": 5}
    assert list(standings.board.index) == ["hlms", "greedy", "ms", "random"]
    assert standings.board["hits"].tolist() == [0.5, 0, 0, 0]
    assert standings.board["chance"].tolist() == [0.5, 0, 0, 0]
    assert standings.board["behind"].tolist() == [False, True, True, True]
    # A gap of 10% comes after 10 evaluations, those of 3% and 1% after 50, and the other seven never.
    assert standings.reached("greedy", "evaluations")[::6].tolist() == [10, 50, 50] + [np.inf] * 7
    assert standings.reached("greedy", "seconds")[:18:6].tolist() == [0.2, 1, 1]


@pytest.mark.parametrize("best_known", [None, 990])
def test_the_reference_is_never_below_what_was_found(best_known):
    assert divisions(*staged(VALUES, best_known))["kp"].board.loc["greedy", "gap"] == 1


def answers(changes):
    return repr(Comparison(*staged(VALUES | changes), None).answers())


def test_the_answers_follow_the_runs():
    text = answers({})
    assert "Use kplib.solve" in text
    assert "HLMS leads, with a mean gap of 0.2%" in text
    assert "1 of 2 algorithms, and the best closes 80%" in text
    assert "at 3%: no better than the repair alone (1%)" in text
    assert "Mostly the repair. On 1 instance the repair alone goes 92%" in text  # (10 - 1) / (10 - 0.2)
    assert "Mostly the algorithm" in answers({(MAIN, "greedy"): 910, (MAIN, "random"): 910})
    assert "Use HLMS" in answers({("solve", "1"): 990})
    assert "Greedy leads" in answers({(MAIN, "greedy"): 1000})
    assert "Not significantly behind on these instances: MS" in answers({(MAIN, "ms"): [1000, 994]})
