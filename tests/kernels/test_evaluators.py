"""The tuned evaluators against the papers' pseudo-code.

Each shape of table is compiled apart, so the cases are chosen to meet every lane count, integer width and
digit size without meeting every combination.
"""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pseudocode
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kplib import Instance
from kplib.kernels.evaluation.context import RunContext, Termination
from kplib.kernels.jit import kernel
from kplib.kernels.search import evaluate_rows
from kplib.metaheuristics import configure

REPAIRS = ("two-stage", "drop-add")
BETA = 1e12  # above any item's worth here, so that the floor under the penalty never binds
WIDE = 2**45


@kernel
def evaluate_from_python(search, bits, fitness):
    evaluate_rows(search, bits, len(bits), fitness, True)


def random_instance(n, m, top=1000, group_size=None):
    rng = np.random.default_rng([n, m, top])
    profits, weights = rng.integers(0, top, n), rng.integers(0, top, (m, n))
    weights[rng.random((m, n)) < 0.05] = 0
    capacities = (weights.sum(axis=1) * rng.uniform(0.2, 0.5, m) / (group_size or 1)).astype(np.int64)
    groups = None if group_size is None else rng.permutation(n) // group_size
    return Instance(profits, weights, capacities, groups=groups)


def random_solutions(count, n):
    """From empty to full."""
    return np.random.default_rng([count, n]).random((count, n)) < np.linspace(1, 0, count)[:, None]


def evaluated(instance, solutions, limit=None, **handling):
    options = configure("random", instance.n, **handling).options
    context = RunContext(instance, options, Termination(limit, None, np.zeros(1, np.int64)))
    bits, fitness = context.pack(solutions), np.empty(len(solutions))
    bits |= ~context.pack(np.ones((1, instance.n), bool))  # what lies past the last item must not count
    evaluate_from_python(context.search, bits, fitness)
    return context, context.unpack(bits).astype(int).tolist(), fitness.tolist()


def plain_data(instance, context):
    p, w, c = (array.tolist() for array in instance.integers[:3])
    group = None if instance.groups is None else instance.groups.tolist()
    return p, w, c, context.tables.order.tolist(), group


def check_repair(instance, solutions, constraints):
    context, repaired, fitness = evaluated(instance, solutions, constraints=constraints)
    p, w, c, h, group = plain_data(instance, context)
    expected = [pseudocode.repaired(constraints, x, w, c, h, group) for x in solutions.astype(int).tolist()]
    values = [pseudocode.loads(x, [p])[0] for x in expected]
    assert repaired == expected
    assert fitness == [float(value) for value in values]
    assert context.best().tolist() == expected[values.index(max(values))]
    assert context.improvements()[-1].tolist() == [values.index(max(values)) + 1, max(values)]


def check_penalty(instance, solutions, squared=0):
    handling = {"constraints": "penalty", "penalty": BETA, "penalty_squared": squared}
    context, kept, fitness = evaluated(instance, solutions, **handling)
    p, w, c, h, group = plain_data(instance, context)
    expected = solutions.astype(int).tolist()
    if group is not None:
        expected = [pseudocode.best_of_each_group(x, h, group) for x in expected]
    assert kept == expected
    assert fitness == pytest.approx(
        [pseudocode.penalised(x, p, w, c, BETA, squared) for x in expected], 1e-14
    )
    feasible = [pseudocode.loads(x, [p])[0] for x in expected if pseudocode.within(pseudocode.loads(x, w), c)]
    assert instance.value(context.best()) == max(feasible, default=0)


SIZES = [(n, m, 1000, None) for n in (1, 63, 64, 65, 255, 256, 257) for m in (1, 7)]
GROUPED = [(n, 1, 1000, 3) for n in (1, 63, 64, 65, 255, 256, 257)] + [(130, 1, WIDE, 5), (70, 3, 1000, 4)]
LANES = [(70, 8, 1000, None), (300, 30, 1000, None), (130, 63, WIDE, None), (70, 64, 1000, None)]
WIDE_KP = [(257, 1, WIDE, None)]


@pytest.mark.parametrize("constraints", REPAIRS)
@pytest.mark.parametrize("shape", SIZES + GROUPED + LANES + WIDE_KP, ids=str)
def test_repair_equals_the_pseudo_code(shape, constraints):
    check_repair(random_instance(*shape), random_solutions(12, shape[0]), constraints)


@pytest.mark.parametrize("squared", [0, 100])
@pytest.mark.parametrize("shape", SIZES + GROUPED + LANES, ids=str)
def test_penalty_equals_the_equation(shape, squared):
    check_penalty(random_instance(*shape), random_solutions(12, shape[0]), squared)


@pytest.mark.parametrize("count", [1, 63, 64, 65, 129])
@pytest.mark.parametrize("shape", [(66, 1, 1000, None), (66, 1, 1000, 3), (66, 2, 1000, 3)], ids=str)
def test_a_batch_may_have_any_size(shape, count):
    instance, solutions = random_instance(*shape), random_solutions(count, shape[0])
    check_penalty(instance, solutions)
    for constraints in REPAIRS:
        check_repair(instance, solutions, constraints)


@st.composite
def tiny_instances(draw):
    """Full of ties and zeros, with capacities from nothing to more than everything."""
    n, m = draw(st.integers(1, 9)), draw(st.integers(1, 3))
    row = st.lists(st.integers(0, 4), min_size=n, max_size=n)
    capacities = [draw(st.integers(0, 12) | st.just(2**40)) for _ in range(m)]
    return Instance(draw(row), [draw(row) for _ in range(m)], capacities, groups=draw(st.none() | row))


@settings(max_examples=120)
@given(tiny_instances())
def test_degenerate_instances(instance):
    solutions = random_solutions(8, instance.n)
    check_penalty(instance, solutions)
    for constraints in REPAIRS:
        check_repair(instance, solutions, constraints)


@pytest.mark.parametrize("groups", [None, [0, 0, 1, 2]])
@pytest.mark.parametrize("total", [2**31 - 1, 2**31, 2**63 - 1])
def test_sums_at_the_limit_of_each_integer_width(total, groups):
    row = [total // 4 + total % 4, *[total // 4] * 3]
    everything = (np.arange(16)[:, None] >> np.arange(4)) % 2 == 1
    for capacity in total // 2, total - 1, total:
        check_repair(Instance(row[::-1], row, capacity, groups=groups), everything, "two-stage")


@pytest.mark.parametrize("constraints", REPAIRS)
def test_weights_of_very_different_sizes(constraints):
    rng = np.random.default_rng(0)
    weights = 2 ** rng.integers(0, 20, (3, 300)) + rng.integers(-1, 2, (3, 300))
    check_repair(Instance(weights.sum(axis=0), weights, [2**21] * 3), random_solutions(12, 300), constraints)


def test_decimals_are_exact():
    instance = Instance([1.25, 1.5, 0.1], [0.1, 0.2, 0.3], 0.3)  # in floats, 0.1 + 0.2 > 0.3
    context, repaired, _ = evaluated(instance, np.ones((1, 3), bool), constraints="two-stage")
    assert repaired == [[1, 1, 0]]
    assert instance.value(context.best()) == 2.75


def test_the_penalty_is_in_the_users_units():
    instance = Instance([1.25, 1.5, 0.1], [0.1, 0.2, 0.3], 0.3)
    _, _, fitness = evaluated(instance, np.ones((1, 3), bool), constraints="penalty", penalty=50)
    assert fitness[0] / instance.integers.profit_scale == pytest.approx(2.85 - 50 * 0.3)


def test_rows_beyond_the_budget_are_not_evaluated():
    instance = Instance([1, 5], [1, 1], 1)
    solutions = np.array([[True, False]] * 65 + [[False, True]] * 5)
    context, _, fitness = evaluated(instance, solutions, limit=65, constraints="two-stage")
    assert fitness == [1] * 65 + [-np.inf] * 5
    assert (context.search["evaluations"], instance.value(context.best())) == (65, 1)


@pytest.mark.parametrize("m", [1, 7])
def test_items_are_ordered_by_pseudo_utility(m):
    """HLMS's equation 13, which is profit / weight for one constraint."""
    rng = np.random.default_rng(m)
    instance = Instance(rng.integers(1, 9, 200), rng.integers(1, 9, (m, 200)), rng.integers(50, 500, m))
    p, w, c, h, _ = plain_data(instance, evaluated(instance, np.ones((1, 200), bool))[0])
    utility = [p[j] / sum(Fraction(w[i][j], c[i]) for i in range(m)) for j in range(200)]
    assert sorted(h) == list(range(200))
    assert all((-utility[j], j) < (-utility[k], k) for j, k in pairwise(h))
