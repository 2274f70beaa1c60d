"""Every solver against brute force, or against a slower solver that was checked against brute force."""

from itertools import product
from random import Random

import numpy as np
import pytest
from scipy import optimize
from solver_support import HUGE, LONG, MAX_ITEMS, assert_proves, brute_force, for_each

import kplib
from kplib import Instance
from kplib.problems import catalogue, generators
from kplib.solvers.knapsack import Answer, as_given, presolved
from kplib.solvers.kp.bellman import solve_by_table
from kplib.solvers.kp.binary_splitting import binary_split
from kplib.solvers.kp.expanding_core import search as core
from kplib.solvers.kp.reduced_cost import cardinality
from kplib.solvers.limits import Limits
from kplib.solvers.mkp.branch_and_bound.tree import Tree
from kplib.solvers.solution import checked_solution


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


@pytest.mark.parametrize(
    "name", ["kp15", "f5", "knapPI_3_10000_1000_1", "sdkp10", "udkp7", "sento1", "weing7", "pb6"]
)
def test_known_optima(name, real_instances):
    solution = kplib.solve(name, LONG)
    assert solution.optimal
    assert solution.value == catalogue.entry(name).best_known
