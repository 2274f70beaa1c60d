"""The NumPy versions behind the exploratory tables are the kernels' algorithms until an option is moved."""

import itertools

import numpy as np
import pytest
from scipy.stats import ks_2samp

from kplib import Instance, run
from kplib.papers.gmbo.variants import keep_best, late_start
from kplib.papers.hlms import variants
from kplib.problems import generators

KP = generators.gmbo("uncorrelated", 200, seed=1)


def values(algorithm, instance, **settings):
    return [run(algorithm, instance, evaluations=1500, seed=k, **settings).value for k in range(40)]


def alike(first, second):
    return ks_2samp(first, second, method="asymp").pvalue > 1e-3


def test_a_global_update_that_starts_at_once_is_gmbo_and_one_that_never_starts_is_mbo():
    gmbo, mbo = (values(name, KP, reading="gmbo/closest") for name in ("gmbo", "mbo"))
    assert not alike(gmbo, mbo)
    assert alike(values(late_start, KP, reading="gmbo/closest"), gmbo)
    assert alike(values(late_start, KP, reading="gmbo/closest", delay=2.0), mbo)


class Recorder:
    """A problem whose fitness is the first coordinate. It ends the search at the third population."""

    n = 4

    def __init__(self):
        self.asked = []

    def evaluate(self, x):
        self.asked.append(x)
        if len(self.asked) == 3:
            raise StopIteration
        return None, x[:, 0]


@pytest.mark.parametrize("pooled", [False, True])
def test_the_survivors_are_the_better_of_each_pair_or_the_better_half_of_all(pooled, monkeypatch):
    parents = []

    def update(rng, x, fitness):
        parents.append(x[:, 0])
        return rng.random(x.shape)

    monkeypatch.setattr("kplib.papers.gmbo.variants._global_update", update)
    with pytest.raises(StopIteration):
        keep_best(problem := Recorder(), np.random.default_rng(0), pooled)
    old, new = (x[:, 0] for x in problem.asked[:2])
    assert list(parents[1]) == (sorted([*old, *new])[:49:-1] if pooled else list(np.maximum(old, new)))


def test_the_repair_in_the_papers_order_is_the_kernels_and_gives_its_hlms(monkeypatch):
    monkeypatch.setattr(variants, "_compiled_repair", lambda: variants.repair)
    small = generators.chu_beasley(n=8, m=3, tightness=0.4, seed=1)
    every = np.array(list(itertools.product([False, True], repeat=8)))
    theirs = []
    run(lambda problem, rng: theirs.append(problem.evaluate(every)[0]), small, reading="hlms/as-printed")
    order = variants.item_order(small, "ratio")
    assert (variants.repair(every.copy(), order, small.weights.T, small.capacities, True) == theirs[0]).all()

    # Run under kplib's repair, so that this test compiles nothing.
    monkeypatch.setattr(variants, "_compiled_repair", lambda: lambda selections, *rule: selections)
    large, reading = generators.chu_beasley(n=100, m=5, tightness=0.25, seed=1), "hlms/as-printed"
    assert alike(
        values(variants.other_repair, large, reading=reading), values("hlms", large, reading=reading)
    )


def test_the_other_orders_of_a_worked_example():
    """The ratios are 2/0.6, 5/1.05 and 4/1; with the plain sums of the weights they are 2/3, 5/3 and 4/11."""
    instance = Instance([2, 5, 4], [[1, 2, 1], [2, 1, 10]], [2, 20])
    expected = {"ratio": [1, 2, 0], "ascending": [0, 2, 1], "twice": [2, 0, 1], "unscaled": [1, 0, 2]}
    assert {name: list(variants.item_order(instance, name)) for name in expected} == expected
