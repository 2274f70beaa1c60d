import hashlib
import math

import numpy as np
import pytest

from kplib import InputError
from kplib.problems import generators


def columns(instance):
    return instance.profits, instance.weights[0]


def extent(numbers):
    return numbers.min(), numbers.max()


def test_gmbo_follows_equations_5_to_7():
    instance = generators.gmbo("uncorrelated", 3000)
    p, w = columns(instance)
    assert extent(p) == extent(w) == (10, 100) and abs(np.corrcoef(p, w)[0, 1]) < 0.06
    assert instance.capacities[0] == 3 * w.sum() // 4
    assert extent(np.subtract(*columns(generators.gmbo("weakly-correlated", 3000)))) == (-10, 10)
    as_printed = generators.gmbo("weakly-correlated", 3000, as_printed=True)
    assert extent(np.subtract(*columns(as_printed))) == (-10, 100)
    assert extent(np.subtract(*columns(generators.gmbo("strongly-correlated", 50)))) == (10, 10)


def test_chu_beasley_ties_profits_to_the_mean_weight():
    instance = generators.chu_beasley(5000, 5, 0.25)
    assert extent(instance.weights) == (1, 1000)
    assert extent(instance.profits - instance.weights.sum(axis=0) // 5) == (0, 500)
    assert (instance.capacities == instance.weights.sum(axis=1) // 4).all()


@pytest.mark.parametrize(
    ("kind", "low", "high"),
    list(zip(generators.DISCOUNTED_CLASSES, (-999, -100, 100, -100), (998, 100, 100, -100), strict=True)),
)
def test_the_third_item_is_a_discounted_pair(kind, low, high):
    p, w = (numbers.reshape(-1, 3).T for numbers in columns(generators.discounted(kind, 5000)))
    assert ((p[0] > 0) & (p[0] < p[1]) & (p[2] == p[0] + p[1])).all()
    assert ((w[0] < w[1]) & (w[1] < w[2]) & (w[2] < w[0] + w[1])).all()
    assert low <= (p - w)[:2].min() <= (p - w)[:2].max() <= high


@pytest.mark.parametrize("top", [1000, 10**10])
def test_pisinger_classes_follow_their_definitions(top):
    def spanned(p, w):
        return len({(a // math.gcd(a, b), b // math.gcd(a, b)) for a, b in zip(p, w, strict=True)}) <= 2

    definitions = {
        "uncorrelated": lambda p, w: (p <= top) & (w <= top) & (abs(p - w).max() > top / 2),
        "weakly-correlated": lambda p, w: abs(p - w) <= top // 10,
        "strongly-correlated": lambda p, w: p == w + top // 10,
        "inverse-strongly-correlated": lambda p, w: w == p + top // 10,
        "almost-strongly-correlated": lambda p, w: abs(p - w - top // 10) <= top // 500,
        "subset-sum": lambda p, w: p == w,
        "profit-ceiling": lambda p, w: p == 3 * np.ceil(w / 3),
        "circle": lambda p, w: abs(p + 0.5 - 2 / 3 * np.sqrt(w * (4.0 * top - w))) < 0.501,
    }
    for kind in generators.PISINGER_CLASSES:
        p, w = columns(generators.pisinger(kind, 200, top, seed=1))
        assert np.all(spanned(p, w) if "spanner" in kind else definitions[kind](p, w)), kind
        assert min(p.min(), w.min()) >= 1


def test_a_seed_gives_the_same_numbers_for_ever():
    instances = [
        generators.chu_beasley(20, 3, seed=7),
        *(generators.discounted(kind, 20, 7) for kind in generators.DISCOUNTED_CLASSES),
        *(generators.pisinger(kind, 20, 10**10, 7) for kind in generators.PISINGER_CLASSES),
    ]
    digest = hashlib.sha256("".join(each.fingerprint for each in instances).encode()).hexdigest()
    assert digest[:16] == "77769c0da0d50efd"
    assert generators.chu_beasley(20, 3, seed=8).fingerprint != instances[0].fingerprint


def test_bad_recipes_are_refused():
    with pytest.raises(InputError, match="Did you mean 'subset-sum'"):
        generators.pisinger("subset_sum", 10)
    with pytest.raises(InputError, match="tightness"):
        generators.chu_beasley(10, 2, 25)
