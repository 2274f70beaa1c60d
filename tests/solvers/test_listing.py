import numpy as np
import pytest

import kplib
from kplib import Instance
from kplib.solvers.mkp.branch_and_bound.enumeration import attained_values


def brute_force(instance):
    profits, weights, capacities = instance.integers[:3]
    subsets = np.arange(2**instance.n)[:, None] >> np.arange(instance.n) & 1
    fits = (subsets @ weights.T <= capacities).all(axis=1)
    if instance.groups is not None:
        fits &= (subsets @ (instance.groups[:, None] == np.unique(instance.groups)) <= 1).all(axis=1)
    return [instance.unscale(value) for value in np.unique(subsets[fits] @ profits)[::-1]]


def drawn(rng):
    n, m, top = rng.integers(1, 13), rng.integers(1, 5), rng.choice([3, 40, 1000, 10**10])
    weights = rng.integers(0, top, (m, n))
    profits = [rng.integers(0, top, n), weights[0], weights[0] * 6, rng.integers(0, 999, n) / 100]
    groups = rng.integers(0, 5, n) if rng.random() < 0.3 else None
    capacities = (weights.sum(axis=1) * rng.uniform(0.1, 1.1, m)).astype(int)
    return Instance(profits[rng.integers(4)], weights, capacities, groups=groups)


def test_a_listing_is_what_brute_force_finds():
    rng = np.random.default_rng(0)
    for _ in range(50):
        instance = drawn(rng)
        truth = brute_force(instance)
        low, high = sorted(rng.choice(truth, 2).tolist())
        for lowest, highest in ((low, None), (low, high), (low + 0.004, high + 1), (truth[0] + 1, None)):
            listing = attained_values(instance, lowest, highest)
            assert listing.complete
            assert list(listing.values) == [
                value for value in truth if value >= lowest and (highest is None or value <= highest)
            ]


def test_a_listing_that_runs_out_of_work_says_so_and_repeats():
    rng = np.random.default_rng(1)
    instance = Instance(rng.integers(1, 1000, 14), rng.integers(1, 1000, (3, 14)), [4000] * 3)
    listing = attained_values(instance, 0, work=20_000)
    assert not listing.complete and 20_000 <= listing.work < 21_000
    assert set() < set(listing.values) < set(brute_force(instance))
    assert listing == attained_values(instance, 0, work=20_000)


def test_an_instance_too_large_for_the_tree_gives_an_incomplete_listing():
    assert attained_values(kplib.load("udkp3-stand-in"), 0) == ((), False, 0)


@pytest.mark.parametrize(
    ("name", "lowest", "values"),
    [
        ("cb-5.100-00", 24331, (24381, 24380, 24373, 24343, 24337, 24331)),
        ("cb-5.100-01", 24244, (24274, 24258, 24244)),
    ],
)
def test_the_highest_values_of_two_benchmarks(real_instances, name, lowest, values):
    assert attained_values(kplib.load(name), lowest)[:2] == (values, True)
