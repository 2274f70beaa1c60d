"""Every upper bound against brute force, HiGHS, or a value worked by hand."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest
from scipy import optimize
from solver_support import LONG, brute_force, for_each

import kplib
from kplib import Instance
from kplib.problems import generators
from kplib.solvers.bounds import lagrangian_bound, lp_bound
from kplib.solvers.knapsack import as_given, presolved
from kplib.solvers.kp.bellman import solve_by_table
from kplib.solvers.kp.dantzig import dantzig
from kplib.solvers.kp.expanding_core.cardinality_bound import cardinality_bound
from kplib.solvers.kp.parallel_lines import common_slope, lines_bound
from kplib.solvers.kp.reduced_cost import cardinality, lagrangian
from kplib.solvers.limits import Limits
from kplib.solvers.mkp import root_lp


@for_each(400, grouped=False)
def test_any_branching_with_any_multipliers_gives_valid_bounds_and_in_the_end_the_optimum(instance):
    random = Random(instance.fingerprint)
    work = random.choice([0, 20, 60, 10**6])
    problem, optimum = as_given(instance), brute_force(instance)
    search, count = (
        cardinality.Branching(problem, Limits(LONG, 100), 2**63 - 1),
        random.randrange(instance.n + 1),
    )
    search.open = []
    for items, sign in (count, lagrangian.AT_MOST), (count + 1, lagrangian.AT_LEAST):
        item = random.randrange(problem.n)  # which the multipliers leave undecided, but for rounding
        profit, weight = int(problem.profits[item]), int(problem.weights[0, item])
        mu = sign * profit * random.choice([0, 1 / 3, 1, 7])
        search.open.append(cardinality.Branch(2**63 - 1, abs(profit - mu) / max(weight, 1), float(mu), items))
    search.search(work, work)
    assert instance.is_feasible(search.x)
    assert instance.value(search.x) == search.incumbent <= optimum <= search.incumbent + search.gap
    assert search.gap == 0 or work < 10**6


@for_each(50, small=True, grouped=False)
def test_the_multiplier_found_without_sorting_is_the_relaxations(instance):
    problem = as_given(instance)
    lam = cardinality.Branching(problem, Limits(LONG, 100), 0).open[0].lam
    assert float(lagrangian_bound(problem, np.array([lam]))) == pytest.approx(lp_bound(instance))


@for_each(60, constraints=(1, 3))
def test_bounds_hold_when_there_is_no_time(instance):
    solution, optimum = kplib.solve(instance, time_limit=1e-9), brute_force(instance)
    assert instance.is_feasible(solution.x)
    assert solution.value <= optimum <= solution.bound
    assert optimum <= lp_bound(instance)


@for_each(100, constraints=(2, 2))
def test_the_lagrangian_bound_is_exact(instance):
    prices = Random(instance.fingerprint).choices([0, 1 / 3, 1, 0.1, 1e-17], k=2)
    problem, exact = as_given(instance), [Fraction(lam) for lam in prices]
    gains = {}
    for group, profit, *weights in np.vstack([problem.groups, problem.profits, problem.weights]).T.tolist():
        gains[group] = max(gains.get(group, 0), profit - np.dot(exact, np.array(weights, dtype=object)))
    expected = sum(gains.values()) + np.dot(exact, problem.capacities.astype(object))
    assert lagrangian_bound(problem, np.array(prices, dtype=float)) == expected


def test_lp_bounds_worked_by_hand():
    assert lp_bound(Instance([6, 5, 4], [2, 4, 8], 8)) == pytest.approx(12)
    assert lp_bound(Instance([0.6, 0.5, 0.4], [2, 4, 8], 8)) == pytest.approx(1.2)
    assert lp_bound(Instance([4, 5, 9], [2, 3, 6], 4, kind="dkp")) == pytest.approx(6.5)
    assert lp_bound(Instance([1, 1], [[2, 1], [1, 2]], [2, 2])) == pytest.approx(4 / 3)


@pytest.mark.parametrize("seed", range(3))
def test_the_bound_of_each_branch_is_that_of_highs(seed):
    problem = as_given(generators.pisinger("almost-strongly-correlated", 1000, 10**4, seed, tightness=0.1))
    search = cardinality.Branching(problem, Limits(LONG, 100), 0)
    _, lam, _, count = search.open[0]
    for items, sign in (count, lagrangian.AT_MOST), (count + 1, lagrangian.AT_LEAST):
        rows, limits = [problem.weights[0], np.full(1000, sign)], [problem.capacities[0], sign * items]
        highs = optimize.linprog(-problem.profits, rows, limits, bounds=(0, 1))
        scratch = search.keys, np.empty((3, 1000), dtype=np.int64)
        bound = lagrangian.lowest_bound(search.items, items, sign, lam, 0, *scratch)[0]
        assert bound == pytest.approx(-highs.fun, abs=0.1) if highs.success else bound < 1


@for_each(300, grouped=False)
def test_the_bound_from_parallel_lines_holds_for_any_slope(instance):
    optimum = brute_force(instance)
    for slope in Fraction(1), Fraction(2, 3), Fraction(7), Fraction(1, 10**9):
        assert lines_bound(as_given(instance), slope, Limits(LONG, 100)) >= optimum


def test_the_bound_from_parallel_lines_worked_by_hand():
    # The offsets are 30, 20, 20 and 30. The most that fits is 50, with the first two items.
    problem = as_given(Instance([36, 24, 27, 39], [6, 4, 7, 9], 12))
    assert common_slope(problem) == 1 and lines_bound(problem, Fraction(1), Limits(LONG, 100)) == 12 + 50
    assert common_slope(as_given(generators.pisinger("uncorrelated", 100))) is None


@pytest.mark.parametrize("kind", ["strongly-correlated", "inverse-strongly-correlated"])
def test_the_cardinality_bound_is_valid_and_tighter(kind):
    tighter = 0
    for seed in range(30):
        instance = generators.pisinger(kind, 30, 200, seed)
        optimum, lp = solve_by_table(instance).value, dantzig(as_given(instance), Limits(LONG, 100))
        if (bound := cardinality_bound(lp, optimum - 1)) is not None:
            assert bound >= optimum
            tighter += bound < int(lp.bound)
    assert tighter >= 15


def test_a_sampled_relaxation_is_refined_to_the_true_one():
    instance = generators.chu_beasley(6000, 3)
    problem, limits = presolved(instance), Limits(LONG, 1)
    assert not root_lp.is_small(problem, limits)
    assert root_lp.root_relaxation(problem, limits).value == pytest.approx(lp_bound(instance), abs=1)
