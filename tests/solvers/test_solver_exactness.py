"""Every solver against brute force, or against a slower solver that was checked against brute force."""

from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest
from scipy import optimize

import kplib
from kplib import Instance
from kplib.problems import catalogue, generators
from kplib.solvers.bounds import lagrangian_bound, lp_bound
from kplib.solvers.knapsack import Answer, as_given, presolved
from kplib.solvers.kp.bellman import solve_by_table
from kplib.solvers.kp.binary_splitting import binary_split
from kplib.solvers.kp.dantzig import dantzig
from kplib.solvers.kp.expanding_core import search as core
from kplib.solvers.kp.expanding_core.cardinality_bound import cardinality_bound
from kplib.solvers.kp.parallel_lines import common_slope, lines_bound
from kplib.solvers.kp.reduced_cost import cardinality, lagrangian
from kplib.solvers.limits import Limits
from kplib.solvers.mkp import root_lp
from kplib.solvers.mkp.branch_and_bound.tree import Tree
from kplib.solvers.solution import checked_solution

LONG = 600  # a limit that a busy machine does not reach either
MAX_ITEMS = 11
HUGE = (2**63 - 1) // MAX_ITEMS


def instances(count, constraints=(1, 1), small=False, grouped=True):
    """Small, but with zeros, ties, and numbers whose sums and products strain 64 bits."""
    random = Random(count)
    ranges = [(0, 3), (0, 40), (20, 60)] + ([] if small else [(0, 10**10), (0, HUGE), (HUGE - 40, HUGE)])

    def row(n):
        ends = random.choice(ranges)
        return [random.choice(ends) if random.random() < 0.15 else random.randint(*ends) for _ in range(n)]

    for _ in range(count):
        n, m = random.randint(1, MAX_ITEMS), random.randint(*constraints)
        weights = [row(n) for _ in range(m)]
        profits = weights[0] if random.randrange(6) == 0 else row(n)
        capacities = [
            max(0, sum(each) * random.randint(0, 8) // 8 - random.randint(0, 2)) for each in weights
        ]
        groups = random.choices(range(5), k=n) if grouped and random.random() < 0.5 else None
        yield Instance(profits, weights, capacities, groups=groups)


def for_each(count, **shape):
    """Runs a check on so many instances, and names the one that fails."""

    def decorate(check):
        def test():
            for instance in instances(count, **shape):
                try:
                    check(instance)
                except Exception as error:
                    error.add_note(f"{instance.integers}, groups {instance.groups}")
                    raise

        return test

    return decorate


def brute_force(instance):
    """Sums of subsets cannot overflow: an Instance keeps every total below 2**63."""
    profits, weights, capacities = instance.integers[:3]
    subsets = np.arange(2**instance.n)[:, None] >> np.arange(instance.n) & 1
    fits = (subsets @ weights.T <= capacities).all(axis=1)
    if instance.groups is not None:
        fits &= (subsets @ (instance.groups[:, None] == np.unique(instance.groups)) <= 1).all(axis=1)
    return int((subsets[fits] @ profits).max())


def assert_proves(solution, instance, optimum):
    chosen = np.flatnonzero(solution.x).tolist()
    for row, capacity in zip(instance.weights.tolist(), instance.capacities.tolist(), strict=True):
        assert sum(row[item] for item in chosen) <= capacity
    assert instance.groups is None or len(set(instance.groups[chosen])) == len(chosen)
    assert sum(instance.profits[chosen].tolist()) == solution.value == solution.bound == optimum
    assert solution.optimal


@for_each(500)
def test_one_constraint_equals_brute_force(instance):
    assert_proves(kplib.solve(instance, LONG), instance, brute_force(instance))


def expanded(instance, megabytes=100, of_bundles=False):
    """By the expanding core alone, which the first attempt leaves only hard instances to."""
    problem = presolved(instance)
    nothing = Answer(np.zeros(problem.n, dtype=bool), 2**63 - 1 if problem.n else 0)
    limits = Limits(LONG, megabytes)
    x, bound = core.solve_by_core(problem, limits, nothing, of_bundles) if problem.n else nothing
    return checked_solution(instance, problem.selection(x, instance.n), bound * problem.profit_unit, "core")


@for_each(200, grouped=False)
def test_the_expanding_core_alone_equals_brute_force(instance):
    for of_bundles in False, True:
        assert_proves(expanded(instance, of_bundles=of_bundles), instance, brute_force(instance))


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


@for_each(250, constraints=(2, 4))
def test_several_constraints_equal_brute_force(instance):
    assert_proves(kplib.solve(instance, LONG), instance, brute_force(instance))


@for_each(250, constraints=(1, 4))
def test_the_tree_alone_equals_brute_force(instance):
    problem, limits, best = as_given(instance), Limits(LONG, 100), -1
    tree = Tree(problem)
    while not tree.exhausted:
        if (x := tree.search(best, 1, limits)) is not None:
            assert instance.is_feasible(problem.selection(x, instance.n))
            best = problem.value(x)
    assert best == brute_force(instance)


@for_each(100, small=True)
def test_the_table_equals_brute_force(instance):
    assert_proves(solve_by_table(instance), instance, brute_force(instance))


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


@pytest.mark.parametrize(
    ("profits", "weights", "capacities", "optimum"),
    [
        ([3, 4], [0, 0], 0, 7),
        ([3, 4, 5], [0, 1, 2], 0, 3),
        ([0, 0], [1, 2], 3, 0),
        ([9], [4], 4, 9),
        ([9], [5], 4, 0),
        ([1, 2, 3], [[1, 1, 1], [2, 2, 2]], [3, 6], 6),
        ([1, 2, 3], [[5, 1, 5], [1, 9, 1]], [4, 8], 0),
        ([2**62, 2**62 - 1], [2**62, 2**62 - 1], 2**63 - 1, 2**63 - 1),
        ([2**62, 2**62 - 1], [2**62, 2**62 - 1], 2**63 - 2, 2**62),
        ([2**62 - 1, 2**62], [[2**62, 2**62 - 1], [3, 4]], [2**63 - 2, 6], 2**62),
    ],
)
def test_degenerate_cases(profits, weights, capacities, optimum):
    instance = Instance(profits, weights, capacities)
    assert_proves(kplib.solve(instance, LONG), instance, optimum)


def test_groups_whose_first_constraint_cannot_bind():
    instance = Instance([2, 1, 2, 1], [[1, 2, 1, 2], [5, 1, 5, 1]], [99, 6], groups=[0, 0, 1, 1])
    assert_proves(kplib.solve(instance, LONG), instance, 3)


def test_decimals_are_exact():
    solution = kplib.solve(Instance([0.1, 0.2, 0.25], [0.1, 0.2, 0.3], 0.3))
    assert (solution.value, solution.bound, solution.x.tolist()) == (0.3, 0.3, [True, True, False])


def test_lp_bounds_worked_by_hand():
    assert lp_bound(Instance([6, 5, 4], [2, 4, 8], 8)) == pytest.approx(12)
    assert lp_bound(Instance([0.6, 0.5, 0.4], [2, 4, 8], 8)) == pytest.approx(1.2)
    assert lp_bound(Instance([4, 5, 9], [2, 3, 6], 4, kind="dkp")) == pytest.approx(6.5)
    assert lp_bound(Instance([1, 1], [[2, 1], [1, 2]], [2, 2])) == pytest.approx(4 / 3)


@pytest.mark.parametrize("kind", generators.PISINGER_CLASSES)
def test_hard_classes_equal_the_table(kind):
    for seed, n in enumerate((40, 150, 400)):
        instance = generators.pisinger(kind, n, 1000, seed, tightness=0.2 + 0.15 * seed)
        optimum = solve_by_table(instance).value
        assert_proves(kplib.solve(instance, LONG), instance, optimum)
        assert_proves(expanded(instance), instance, optimum)


@pytest.mark.parametrize("kind", generators.PISINGER_CLASSES)
def test_a_first_attempt_that_is_cut_short_hands_on_a_valid_answer(kind, monkeypatch):
    for seed, work in enumerate((0, 100, 400, 1600)):
        monkeypatch.setattr(cardinality, "FIRST_WORK", work - 4 * 200)
        monkeypatch.setattr(cardinality, "MOST_WORK", 2 * work - 1 + seed % 2)
        instance = generators.pisinger(kind, 200, (30, 2000)[seed // 2], seed, tightness=0.3)
        assert_proves(kplib.solve(instance, LONG), instance, solve_by_table(instance).value)


@pytest.mark.parametrize("seed", range(4))
def test_branching_on_cardinality_proves_what_the_core_does(seed):
    instance = generators.pisinger("almost-strongly-correlated", 500, 10**6, seed)
    answer, is_proved = cardinality.solve_by_reduced_costs(as_given(instance), Limits(LONG, 100), 2**63 - 1)
    assert is_proved and instance.is_feasible(answer.x)
    assert instance.value(answer.x) == answer.bound == expanded(instance).value


@pytest.mark.parametrize("top", [10**6, 10**7, 10**10])
def test_large_almost_strongly_correlated_instances_need_no_core(top):
    problem = as_given(generators.pisinger("almost-strongly-correlated", 10_000, top, seed=2))
    assert cardinality.solve_by_reduced_costs(problem, Limits(LONG, 100), 2**63 - 1)[1]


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


def on_lines(random, n, top):
    """Two to four lines of any slope, some below the origin, and now and then an item that is on none."""
    rise, run = random.choice([(1, 1), (1, 1), (3, 1), (2, 3)])
    offsets = [random.randint(-top // 8, top // 2) for _ in range(random.randint(2, 4))]
    units = [random.randint(1 + top // 8, top) for _ in range(n)]
    profits = [rise * unit + random.choice(offsets) for unit in units]
    profits[-1] += random.choice([0, 0, 7])
    return Instance(profits, [run * unit for unit in units], run * sum(units) * random.randint(1, 7) // 8)


def test_profits_on_parallel_lines_equal_brute_force(monkeypatch):
    monkeypatch.setattr(cardinality, "FIRST_WORK", -4 * MAX_ITEMS)  # or the first attempt would prove all
    monkeypatch.setattr(cardinality, "MOST_WORK", -1)
    random, bounded = Random(0), 0
    for top in [8, 40, 10**6, HUGE // 4] * 75:
        instance = on_lines(random, MAX_ITEMS, top)
        solution = kplib.solve(instance, LONG)
        assert_proves(solution, instance, brute_force(instance))
        bounded += "parallel lines" in solution.method
    assert bounded > 150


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


@pytest.mark.parametrize("seed", [0, 1, 2, 7])  # on some others the capacity cannot be filled
def test_two_lines_with_a_large_range_are_proved_in_little_memory(seed):
    weights = np.random.default_rng(seed).integers(1, 10**6 + 1, 1000)
    offsets, capacity = np.where(weights % 6 == 0, 3, 2), int(weights.sum()) // 2
    upper, lower = (np.append(0, np.sort(weights[offsets == each]).cumsum()) for each in (3, 2))
    counts = lower.searchsorted(capacity - upper[upper <= capacity], side="right") - 1
    ceiling = capacity + 10**5 * int((3 * np.arange(len(counts)) + 2 * counts).max())
    instance = Instance(weights + 10**5 * offsets, weights, capacity)
    assert_proves(kplib.solve(instance, LONG, memory_limit=20), instance, ceiling)


def meet_in_the_middle(instance):
    halves = []
    for items in np.array_split(np.arange(instance.n), 2):
        sums = np.zeros((2, 1), dtype=np.int64)
        for item in items:
            sums = np.hstack([sums, sums + [[instance.weights[0, item]], [instance.profits[item]]]])
        halves.append(sums[:, sums[0].argsort()])
    (weights, profits), (other_weights, other_profits) = halves
    partner = other_weights.searchsorted(instance.capacities[0] - weights, side="right") - 1
    return int((profits + np.maximum.accumulate(other_profits)[partner])[partner >= 0].max())


@pytest.mark.parametrize("kind", generators.PISINGER_CLASSES)
def test_hard_classes_with_large_coefficients(kind):
    for seed, top in product(range(2), (10**10, 10**17)):
        instance = generators.pisinger(kind, 30, top, seed)
        optimum = meet_in_the_middle(instance)
        assert_proves(kplib.solve(instance, LONG), instance, optimum)
        assert_proves(expanded(instance), instance, optimum)


@pytest.mark.parametrize("group_count", [None, 100])
def test_any_amount_of_memory_gives_a_valid_answer(group_count):
    rng, proofs = np.random.default_rng(1), []
    weights = rng.integers(1, 300, 300) * 3  # but for one poor item, nothing fills the capacity
    profits = weights.copy()
    profits[0], weights[0] = 1, 10_000
    groups = group_count and rng.integers(0, group_count, 300)
    instance = Instance(profits, weights, 30_001, groups=groups)
    optimum = solve_by_table(instance).value
    for megabytes in np.geomspace(0.25, 4, 12):
        solution = expanded(instance, megabytes)
        assert solution.value <= optimum <= solution.bound
        proofs.append(solution.optimal)
    assert proofs[-1] and not proofs[0]


def test_subset_sum_with_a_planted_solution():
    weights = generators.pisinger("subset-sum", 500, 10**10).weights[0]
    instance = Instance(weights, weights, int(weights[::2].sum()))
    assert_proves(kplib.solve(instance, LONG), instance, int(weights[::2].sum()))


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


def test_bundles_can_make_every_count():
    bundles = binary_split(as_given(Instance([3] * 12 + [4], [1] * 13, 5)))
    assert sorted(bundles.problem.weights[0]) == [1, 1, 2, 4, 5]
    assert np.bincount(bundles.of_item).tolist() == bundles.problem.weights[0].tolist()


@pytest.mark.parametrize("kind", generators.DISCOUNTED_CLASSES)
def test_discounted_classes_equal_the_table(kind):
    instance = generators.discounted(kind, 100, seed=3)
    assert_proves(kplib.solve(instance, LONG), instance, solve_by_table(instance).value)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("group_count", [3, 30, 150])
def test_groups_of_any_size_equal_the_table_however_often_it_pauses(seed, group_count, monkeypatch):
    monkeypatch.setattr(core, "WORK_BETWEEN_CLOCKS", 7)
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, 1500, 300)
    profits = 5 * weights + rng.integers(0, 4, 300)
    instance = Instance(profits, weights, 401 * group_count, groups=rng.integers(0, group_count, 300))
    assert_proves(kplib.solve(instance, LONG), instance, solve_by_table(instance).value)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("grouped", [False, True])
def test_several_constraints_equal_highs(seed, grouped):
    plain = generators.chu_beasley(22, 3, 0.2, seed)
    groups = np.arange(22) % 8 if grouped else np.arange(22)
    rows = [(plain.weights, 0, plain.capacities), (groups == np.unique(groups)[:, None], 0, 1)]
    highs = optimize.milp(-plain.profits, constraints=rows, integrality=1, options={"mip_rel_gap": 0})
    instance = Instance(plain.profits, plain.weights, plain.capacities, groups=groups if grouped else None)
    assert_proves(kplib.solve(instance, LONG), instance, round(-highs.fun))


def test_a_sampled_relaxation_is_refined_to_the_true_one():
    instance = generators.chu_beasley(6000, 3)
    problem, limits = presolved(instance), Limits(LONG, 1)
    assert not root_lp.is_small(problem, limits)
    assert root_lp.root_relaxation(problem, limits).value == pytest.approx(lp_bound(instance), abs=1)


@pytest.mark.parametrize(
    "name", ["kp15", "f5", "knapPI_3_10000_1000_1", "sdkp10", "udkp7", "sento1", "weing7", "pb6"]
)
def test_known_optima(name, real_instances):
    solution = kplib.solve(name, LONG)
    assert solution.optimal
    assert solution.value == catalogue.entry(name).best_known
