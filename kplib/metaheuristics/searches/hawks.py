"""The moves of Harris hawks (Heidari et al., 2019). The extra last row of `x` is the prey g.

All hawks move from the same generation, so that their trials can be evaluated together.
"""

import numpy as np

from kplib.kernels.draws import Rng, below, levys, normal_pairs, uniform
from kplib.kernels.jit import inline, leaf
from kplib.kernels.reals import Positions, at, put
from kplib.kernels.simd import LANES, magnitude
from kplib.kernels.vector import Vector
from kplib.metaheuristics.searches.follower_moves import encircle
from kplib.metaheuristics.searches.transfer import settled

PERCH, ROAM, SIEGE, DIVE = range(4)


@inline
def hawk_move(
    kind: int, x: Vector, g: Vector, mean: Vector, other: Vector, e: float, u1: float, u2: float, bound: float
) -> Vector:
    """The new position for an escape energy E. The prey's jump J is 2 u1."""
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
        other, u1, u2 = below(rng, size), uniform(rng), uniform(rng)
        for j in range(0, x.shape[1], LANES):
            own, prey, mean = at(x, i, j), at(x, size, j), at(trials, size, j)
            moved = hawk_move(kind, own, prey, mean, at(x, other, j), e, u1, u2, bound)
            put(trials, i, j, settled(moved, bound))


@leaf
def dive_again(rng: Rng, trials: Positions, row: int, failed: int, bound: float) -> None:
    """Row `row` becomes the failed dive y plus 0.01 L Z, with a Levy draw L and a normal one Z."""
    for j in range(0, trials.shape[1], LANES):
        step = 0.01 * levys(rng) * normal_pairs(rng)[0]
        put(trials, row, j, settled(at(trials, failed, j) + step, bound))
