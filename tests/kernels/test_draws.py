"""The random draws have the distributions that they claim, and the functions the accuracy."""

from collections import Counter
from itertools import permutations

import numba
import numpy as np
import pytest
import samples
from scipy import special, stats

from kplib.kernels import draws
from kplib.kernels.search import rank, roulette
from kplib.kernels.simd import lane
from kplib.kernels.simd.memory import aligned_zeros

COUNT = 2**18
SIGNIFICANCE = 1e-4


@pytest.fixture(scope="module")
def drawn():
    return samples.vector_draws(COUNT)


@numba.njit
def _scalar_draws(rng, reals, trios, orders):
    for k in range(len(trios)):
        reals[0, k], reals[1, k] = draws.uniform(rng), draws.exponential(rng)
        trios[k, 0], trios[k, 1], trios[k, 2] = draws.three_others(rng, 5, 2)
        draws.shuffle(rng, orders[k])


@numba.njit
def _words(rng, out):
    out[0], out[1] = draws.word(rng), draws.word(rng)
    vector = draws.words(rng)
    for k in range(draws.WORDS):
        out[2 + k] = lane(vector, k)
    out[-1] = draws.word(rng)


@numba.njit
def _rank_and_spin(fitness, order, spins, chosen):
    rank(fitness, len(order), order)
    roulette(fitness, len(order), spins, chosen)


def test_scalar_and_vector_words_are_one_splitmix64_stream():
    def splitmix64(k):
        z = (1234567 + k * 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return z ^ z >> 31

    rng, out = draws.new_rng(0), np.empty(draws.WORDS + 3, np.uint64)
    rng["counter"] = 1234567
    _words(rng, out)
    assert out.tolist() == [splitmix64(k) for k in range(1, len(out) + 1)]


@pytest.mark.parametrize(
    ("name", "distribution"),
    [
        *((name, stats.uniform) for name in ("uniform", "first", "second")),
        *((name, stats.norm) for name in ("normal", "other normal")),
        ("cauchy", stats.cauchy),
    ],
)
def test_distributions(drawn, name, distribution):
    levels = distribution.cdf(drawn[name])
    assert 0 < levels.min() < levels.max() < 1
    assert stats.kstest(levels, stats.uniform.cdf).pvalue > SIGNIFICANCE
    in_the_tails = int((abs(levels - 0.5) > 0.499).sum())
    assert stats.binomtest(in_the_tails, COUNT, 0.002).pvalue > SIGNIFICANCE


def test_levy_steps_are_mantegnas(drawn):
    sigma = (special.gamma(2.5) * np.sin(0.75 * np.pi) / (special.gamma(1.25) * 1.5 * 2**0.25)) ** (1 / 1.5)
    u, v = np.random.default_rng(0).standard_normal((2, COUNT))
    expected = sigma * u / abs(v) ** (1 / 1.5)
    assert stats.ks_2samp(drawn["levy"], expected).pvalue > SIGNIFICANCE
    far = [int((abs(steps) > 30).sum()) for steps in (drawn["levy"], expected)]
    assert stats.binomtest(far[0], sum(far)).pvalue > SIGNIFICANCE


def test_draws_are_independent(drawn):
    uniform = drawn["uniform"]
    pairs = [(drawn["first"], drawn["second"]), stats.norm.cdf([drawn["normal"], drawn["other normal"]])]
    pairs += [(uniform[:-lag], uniform[lag:]) for lag in (1, 2, 16)]
    pairs += [(uniform, samples.vector_draws(COUNT, seed=1)["uniform"])]
    for first, second in pairs:
        cells = np.histogram2d(first, second, bins=16, range=[(0, 1), (0, 1)])[0]
        assert stats.chisquare(cells.ravel()).pvalue > SIGNIFICANCE


def test_scalar_draws():
    reals, trios, orders = np.empty((2, 24_000)), np.empty((24_000, 3), int), np.zeros((24_000, 4), int)
    _scalar_draws(draws.new_rng(0), reals, trios, orders)
    assert stats.kstest(reals[0], stats.uniform.cdf).pvalue > SIGNIFICANCE
    assert stats.kstest(reals[1], stats.expon.cdf).pvalue > SIGNIFICANCE
    for rows, possible in (trios, permutations([0, 1, 3, 4], 3)), (orders, permutations(range(4))):
        counts = Counter(map(tuple, rows.tolist()))
        assert counts.keys() == set(possible)
        assert stats.chisquare(list(counts.values())).pvalue > SIGNIFICANCE


@pytest.mark.parametrize("chance", [None, 1e-5, 0.000456, 0.01, 0.0199, 0.02, 0.142, 0.2, 0.5, 0.9, 0.999])
def test_mask_bits_are_independent_coins(chance):
    bits, p = samples.masks(20_000, chance), 0.5 if chance is None else chance
    assert stats.binomtest(int(bits.sum()), bits.size, p).pvalue > SIGNIFICANCE
    neighbours = bits[:, ::2] & bits[:, 1::2]
    assert stats.binomtest(int(neighbours.sum()), neighbours.size, p * p).pvalue > SIGNIFICANCE
    if chance != 1e-5:  # too few to spread over the columns
        spread = ((bits.sum(axis=0) - len(bits) * p) ** 2).sum() / (len(bits) * p * (1 - p))
        assert stats.chi2.sf(spread, 256) > SIGNIFICANCE


def test_a_sparse_mask_favours_neither_end():
    bits = np.vstack([samples.masks(1, 0.015, seed) for seed in range(4000)])
    for column in bits[:, 0], bits[:, -1]:
        assert stats.binomtest(int(column.sum()), len(column), 0.015).pvalue > SIGNIFICANCE


@pytest.mark.parametrize(("chance", "bit"), [(0, 0), (1e-20, 0), (1, 1)])
def test_certain_masks(chance, bit):
    assert (samples.masks(100, chance) == bit).all()


@pytest.mark.parametrize(
    ("name", "exact", "x", "absolute"),
    [
        ("log", np.log, np.geomspace(1e-30, 1e30, 2**14), 0),
        ("log", np.log, 1 - np.geomspace(2**-24, 0.5, 2**14), 0),
        ("exp", np.exp, np.linspace(-86, 86, 2**14), 0),
        ("sin_pi", lambda x: np.sin(np.pi * x), np.linspace(-0.5, 0.5, 2**14), 0),
        ("cos_pi", lambda x: np.cos(np.pi * x), np.linspace(-1, 1, 2**14), 1e-7),
        ("sigmoid", special.expit, np.linspace(-200, 200, 2**14), 1e-30),
    ],
)
def test_functions_are_good_to_five_digits(name, exact, x, absolute):
    x = x.astype(np.float32)
    found = samples.function_values(x)[name]
    np.testing.assert_allclose(found, exact(x.astype(float)), rtol=1e-5, atol=absolute)


def test_the_rough_exponential_is_good_to_three_parts_in_ten_thousand():
    x = np.linspace(-80, 80, 2**14, dtype=np.float32)
    np.testing.assert_allclose(samples.function_values(x)["rough_exp"], np.exp(x.astype(float)), rtol=3e-4)


@pytest.mark.parametrize("count", [1, 15, 16, 17, 100])
def test_ranking_and_roulette(count):
    rng = np.random.default_rng(count)
    fitness, spins = aligned_zeros((count + 16,), float), rng.random(64)
    fitness[:] = rng.choice([-np.inf, -1, 0, 1, 2, 5], count + 16)
    fitness[0] = 1
    order, chosen = np.empty(count, int), np.empty(50, int)
    _rank_and_spin(fitness, order, spins, chosen)
    assert order.tolist() == np.argsort(-fitness[:count], kind="stable").tolist()
    wheel = fitness[:count].clip(0).cumsum()
    assert chosen.tolist() == np.searchsorted(wheel, spins[:50] * wheel[-1], "right").tolist()
