"""The moves of Harris hawks (Heidari et al., 2019). The extra last row of `x` is the prey g.

All hawks move from the same generation, so that their trials can be evaluated together.
"""

from typing import NamedTuple

import numpy as np

from kplib.kernels.draws import Rng, below, levys, normal_pairs, uniform
from kplib.kernels.jit import inline, leaf
from kplib.kernels.reals import Positions, at, put
from kplib.kernels.simd import LANES, magnitude
from kplib.kernels.simd.vector import Vector
from kplib.kernels.transfer import clamped
from kplib.metaheuristics.families.leader_following.moves import encircle

PERCH, ROAM, SIEGE, DIVE = range(4)


class Attack(NamedTuple):
    """What one hawk draws in a generation. The prey's jump J is 2 u1."""

    kind: int
    escape_energy: float  # E
    u1: float
    u2: float


@inline
def hawk_move(attack: Attack, x: Vector, g: Vector, mean: Vector, other: Vector, bound: float) -> Vector:
    """The new position of the hawk at x, given the prey g, the mean position and a random other hawk."""
    kind, e, u1, u2 = attack
    if kind == PERCH:
        return other - u1 * magnitude(other - 2 * u2 * x)
    if kind == ROAM:
        return g - mean - u1 * (2 * u2 - 1) * bound
    soft = abs(e) >= 0.5
    if kind == DIVE:
        return encircle(x if soft else mean, g, e, 2 * u1)
    return encircle(x, g, e, 2 * u1) - x if soft else encircle(x, g, e, 1.0)


@leaf
def hunt(rng: Rng, x: Positions, trials: Positions, kinds: np.ndarray, tau: float, bound: float) -> None:
    """Write each hawk's trial and its kind of move. The last row of `trials` gets the mean position."""
    size = len(x) - 1
    for j in range(0, x.shape[1], LANES):
        summed = at(x, 0, j)
        for i in range(1, size):
            summed += at(x, i, j)
        put(trials, size, j, summed * (1 / size))
    for i in range(size):
        e = 2 * (1 - tau) * (2 * uniform(rng) - 1)
        kinds[i] = kind = (PERCH if abs(e) >= 1 else SIEGE) + below(rng, 2)
        other, attack = below(rng, size), Attack(kind, e, uniform(rng), uniform(rng))
        for j in range(0, x.shape[1], LANES):
            own, prey, mean = at(x, i, j), at(x, size, j), at(trials, size, j)
            moved = hawk_move(attack, own, prey, mean, at(x, other, j), bound)
            put(trials, i, j, clamped(moved, bound))


@leaf
def dive_again(rng: Rng, trials: Positions, row: int, failed: int, bound: float) -> None:
    """Row `row` becomes the failed dive y plus 0.01 L Z, with a Levy draw L and a normal one Z."""
    for j in range(0, trials.shape[1], LANES):
        step = 0.01 * levys(rng) * normal_pairs(rng)[0]
        put(trials, row, j, clamped(at(trials, failed, j) + step, bound))
