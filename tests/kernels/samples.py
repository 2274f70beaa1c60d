"""Arrays of the kernels' random draws and function values, for tests to look at."""

import numba
import numpy as np

from kplib.kernels import draws
from kplib.kernels.bits import random_bits, random_mask
from kplib.kernels.simd import LANES, load, maths, store

VECTOR_DRAWS = ("uniform", "first", "second", "normal", "other normal", "cauchy", "levy")
FUNCTIONS = ("log", "exp", "sin_pi", "cos_pi", "sigmoid", "rough_exp")


@numba.njit
def _vector_draws(rng, out):
    count = out.shape[1]
    for j in range(0, count, LANES):
        store(out, j, draws.uniforms(rng))
        first, second = draws.uniform_pairs(rng)
        store(out, count + j, first)
        store(out, 2 * count + j, second)
        first, second = draws.normal_pairs(rng)
        store(out, 3 * count + j, first)
        store(out, 4 * count + j, second)
        store(out, 5 * count + j, draws.cauchys(rng))
        store(out, 6 * count + j, draws.levys(rng))


def vector_draws(count, seed=0):
    out = np.empty((len(VECTOR_DRAWS), count), np.float32)
    _vector_draws(draws.new_rng(seed), out)
    return dict(zip(VECTOR_DRAWS, out.astype(float), strict=True))


@numba.njit
def _functions(x, out):
    for j in range(0, len(x), LANES):
        argument = load(x, j, LANES)
        store(out, j, maths.log(argument))
        store(out, len(x) + j, maths.exp(maths.clip(argument, -86.0, 86.0)))
        store(out, 2 * len(x) + j, maths.sin_pi(argument))
        store(out, 3 * len(x) + j, maths.cos_pi(argument))
        store(out, 4 * len(x) + j, maths.sigmoid(argument))
        store(out, 5 * len(x) + j, maths.rough_exp(maths.clip(argument, -80.0, 80.0)))


def function_values(x):
    out = np.empty((len(FUNCTIONS), len(x)), np.float32)
    _functions(x, out)
    return dict(zip(FUNCTIONS, out.astype(float), strict=True))


@numba.njit
def _mask(rng, words, first, stop, chance):
    if chance < 0:
        random_bits(rng, words, first, stop)
    else:
        random_mask(rng, words, first, stop, chance)


def masks(rows, chance, seed=0):
    """Rows of 256 bits, by `random_bits` if no chance is given. Checks that no other row is written."""
    words = np.full((rows + 2, 4), 0x5555, np.int64)
    _mask(draws.new_rng(seed), words, 1, rows + 1, -1.0 if chance is None else float(chance))
    assert (words[[0, -1]] == 0x5555).all()
    return np.unpackbits(words[1:-1].view(np.uint8), axis=1, bitorder="little")
