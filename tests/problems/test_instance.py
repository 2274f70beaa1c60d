import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kplib import InputError, Instance


def test_kind_value_and_feasibility():
    plain = Instance([5, 6, 7], [1, 2, 3], 4)
    assert (plain.kind, plain.value([1, 0, 1])) == ("kp", 12)
    assert plain.is_feasible([1, 0, 1]) and not plain.is_feasible([0, 1, 1])
    assert Instance([5, 6], [[1, 2], [3, 4]], [4, 4]).kind == "mkp"
    grouped = Instance([5, 6, 7, 8], [1, 1, 1, 1], 9, groups=["a", "a", None, None])
    assert grouped.kind == "dkp"
    assert grouped.is_feasible([1, 0, 1, 1]) and not grouped.is_feasible([1, 1, 0, 0])


@given(st.lists(st.integers(0, 10**15 - 1), min_size=1, max_size=6), st.integers(0, 12))
def test_decimals_of_up_to_fifteen_digits_are_scaled_exactly(digits, places):
    exact = [Decimal(each).scaleb(-places) for each in digits]
    for numbers in (exact, list(map(float, exact)), list(map(str, exact))):
        form = Instance(numbers, [1] * len(digits), 1).integers
        assert [Fraction(int(each), form.profit_scale) for each in form.profits] == list(map(Fraction, exact))


def test_float_noise_does_not_decide_feasibility():
    instance = Instance([1], [0.1 + 0.2], 0.3)
    assert instance.integers.weights.tolist() == [[3]] and instance.is_feasible([1])


def test_the_fingerprint_follows_the_numbers_not_their_type_or_names():
    reference = Instance([0.1, 2], [3, 4], 5).fingerprint
    assert Instance(np.float32([0.1, 2]), np.uint8([3, 4]), 5.0, name="other").fingerprint == reference
    assert Instance([0.1, 2], [3, 4], 6).fingerprint != reference
    assert Instance([0.1, 2], [3, 4], 5, groups=[0, 0]).fingerprint != reference


def test_computed_floats_are_rounded_far_below_any_that_matters():
    numbers = np.random.default_rng(0).random(10_000)
    instance = Instance(numbers, numbers, 1000 / 3)
    assert np.abs(instance.profits - numbers).max() < 1e-15
    assert instance.value(np.ones(10_000)) == pytest.approx(numbers.sum(), rel=1e-14)


def test_large_integers_stay_exact_up_to_the_64_bit_limit():
    assert Instance([2**62, 2**62 - 1], [1, 1], 2).value([1, 1]) == 2**63 - 1
    assert Instance([2**60 + 1, 1.0], [1, 1], 2).value([1, 0]) == 2**60 + 1


def test_a_million_items_are_copied_not_shared():
    numbers = np.arange(10**6)
    instance = Instance(numbers, numbers, 10)
    numbers[-1] = 0
    assert instance.profits[-1] == instance.weights[0, -1] == 10**6 - 1


@pytest.mark.parametrize("copy", [lambda each: each, lambda each: pickle.loads(pickle.dumps(each, 4))])
def test_nothing_can_be_changed(copy):
    instance = copy(Instance([1.5, 2, 3], [1, 2, 3], 4, kind="dkp"))
    for array in (instance.profits, instance.weights, instance.groups, *instance.integers[:3]):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
    with pytest.raises(AttributeError, match="cannot be changed"):
        instance.capacities = [9]
    assert (instance.renamed("new").name, instance.name) == ("new", "instance")


@pytest.mark.parametrize(
    ("profits", "weights", "capacities", "cause"),
    [
        ([1, 2], [1, -2], 1, "Entry 1 of the weights is -2"),
        ([1, 2], [1, float("nan")], 1, "Entry 1 of the weights is nan"),
        ([1, 2], [1, 1], float("inf"), "Entry 0 of the capacities is inf"),
        ([1, None], [1, 1], 1, "Entry 1 of the profits is None"),
        ([1, "two"], [1, 1], 1, "'two'"),
        ([1, 2j], [1, 1], 1, "must be a number"),
        (np.ma.array([1, 2], mask=[0, 1]), [1, 1], 1, "masked"),
        ([], [], 1, "one or more"),
        ([1, 2], [[1, 2], [3]], [1, 1], "ragged"),
        ([1, 2], [1, 2, 3], 1, "one column"),
        ([2**62, 2**62], [1, 1], 1, r"2\*\*63"),
        ([2**62, 0.5], [1, 1], 1, r"2\*\*63"),
        (np.array([2**63], dtype=np.uint64), [1], 1, r"2\*\*63"),
        ([1e300], [1], 1, r"2\*\*63"),
        ([1e-300], [1], 1, r"2\*\*63"),
        (["1e999999999"], [1], 1, r"2\*\*63"),
        (["1e-999999999"], [1], 1, r"2\*\*63"),
    ],
)
def test_bad_numbers_name_the_cause(profits, weights, capacities, cause):
    with pytest.raises(InputError, match=cause):
        Instance(profits, weights, capacities)
