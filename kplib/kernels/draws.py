"""Random numbers: one SplitMix64 stream for each run (Steele, Lea and Flood, 2014).

Draw k is a hash of `seed + k * GAMMA`, so a vector of draws costs little more than one.
"""

from typing import Any

import numpy as np

from kplib.kernels.jit import inline, leaf
from kplib.kernels.simd import (
    LANES,
    convert,
    lane,
    lane_numbers,
    magnitude,
    reinterpret,
    select,
    square_root,
)
from kplib.kernels.simd.maths import cos_pi, exp, log, sin_pi
from kplib.kernels.simd.vector import Vector

Rng = Any  # a record with the stream's counter

_GAMMA = np.uint64(0x9E3779B97F4A7C15)
_MIX1, _MIX2 = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
_ONE = 0x3F800000  # the bits of 1.0; a random mantissa makes it uniform on [1, 2)
WORDS = LANES // 2
MANTEGNA_SIGMA = 0.6965745025576967  # for a tail index of 1.5


def new_rng(seed: int) -> Rng:
    counter = np.random.SeedSequence(seed).generate_state(1, np.uint64)
    return counter.view(np.dtype([("counter", np.uint64)], align=True))[0]


@inline
def _mix(z: Any) -> Any:
    z = (z ^ (z >> np.uint64(30))) * _MIX1
    z = (z ^ (z >> np.uint64(27))) * _MIX2
    return z ^ (z >> np.uint64(31))


@inline
def word(rng: Rng) -> Any:
    """64 random bits."""
    rng.counter += _GAMMA
    return _mix(rng.counter)


@inline
def uniform(rng: Rng) -> float:
    """One draw on [0, 1)."""
    return np.int64(word(rng) >> np.uint64(11)) * 2.0**-53


@inline
def below(rng: Rng, count: int) -> Any:
    """One of 0, ..., count - 1."""
    return np.int64(word(rng) >> np.uint64(33)) * count >> 31


@inline
def other_than(rng: Rng, count: int, excluded: int) -> int:
    drawn = below(rng, count - 1)
    return drawn + (drawn >= excluded)


@inline
def three_others(rng: Rng, count: int, excluded: int) -> tuple[int, int, int]:
    """Three distinct members, none of them `excluded`."""
    while True:
        a, b = other_than(rng, count, excluded), other_than(rng, count, excluded)
        c = other_than(rng, count, excluded)
        if (a != b) & (a != c) & (b != c):
            return a, b, c


@leaf
def shuffle(rng: Rng, order: Any) -> None:
    """Fill `order` with a random permutation."""
    for k in range(len(order)):
        slot = below(rng, k + 1)
        order[k] = order[slot]
        order[slot] = k


@inline
def words(rng: Rng) -> Vector:
    """The next words of the stream: 32 bits for each of LANES lanes."""
    counters = (lane_numbers(np.uint64, WORDS) + 1) * _GAMMA + rng.counter
    rng.counter += np.uint64(WORDS) * _GAMMA
    return _mix(counters)


@inline
def fraction(bits: Vector, digits: int) -> Vector:
    """The first `digits` bits of each mantissa as a number in (0, 1), in the middle of its step."""
    step = 1 << (23 - digits)
    return reinterpret(bits & (0x800000 - step) | (_ONE + step // 2), np.float32) - 1


@inline
def uniforms(rng: Rng) -> Vector:
    """LANES draws on (0, 1), in steps of 2^-23."""
    return reinterpret(reinterpret(words(rng), np.int32) >> 9 | _ONE, np.float32) - (1 - 2.0**-24)


@inline
def uniform_pairs(rng: Rng) -> tuple[Vector, Vector]:
    """Twice LANES draws on (0, 1) for the price of one, in steps of 2^-16."""
    halves = reinterpret(words(rng), np.int32)
    return fraction(halves >> 9, 16), fraction(halves << 7, 16)


@inline
def indices(draws: Vector, count: Any) -> Vector:
    """Uniform draws as whole numbers below `count`."""
    return convert(draws * count, np.int32)


@inline
def normal_pairs(rng: Rng) -> tuple[Vector, Vector]:
    """Two independent vectors of standard normal draws (Box and Muller)."""
    radius = square_root(-2 * log(uniforms(rng)))
    turn, coin = uniform_pairs(rng)
    return select(coin < 0.5, radius, -radius) * cos_pi(turn - 0.5), radius * sin_pi(turn - 0.5)


@inline
def cauchys(rng: Rng) -> Vector:
    """Standard Cauchy draws, by the inverse of their distribution function."""
    turn = uniforms(rng) - 0.5
    return sin_pi(turn) / cos_pi(turn)


@inline
def levys(rng: Rng) -> Vector:
    """Levy steps of index 1.5 by Mantegna's algorithm (1994): sigma Z1 / |Z2|^(2/3), for two normal draws."""
    first, second = normal_pairs(rng)
    return MANTEGNA_SIGMA * first * exp(log(magnitude(second)) * (-2 / 3))


@leaf
def exponential(rng: Rng) -> float:
    return -lane(log(uniforms(rng)), LANES - 1)
