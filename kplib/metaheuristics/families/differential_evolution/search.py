"""Differential evolution: DE/rand/1/bin (Storn and Price, Journal of Global Optimization, 1997), and NBDE.

A trial vector takes a_j + F (b_j - c_j) with probability CR and at one forced coordinate, and x_j elsewhere.
Here a, b and c are three other members. The trial replaces x if it is at least as good.
"""

import numpy as np

from kplib.kernels.bits import Bits, copy_bits, distance
from kplib.kernels.draws import Rng, below, three_others, uniform, uniform_pairs, uniforms
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import inline, kernel, leaf
from kplib.kernels.reals import (
    Positions,
    at,
    evaluate_positions,
    limit_of,
    new_population,
    put,
    put_within,
    random_positions,
    replace,
)
from kplib.kernels.search import Options, evaluate, fittest, next_generation, progress, rank
from kplib.kernels.simd import LANES, lane_numbers, load_mask, select, store_mask
from kplib.kernels.simd.maths import clip
from kplib.kernels.simd.memory import zeros
from kplib.kernels.simd.vector import Vector

_MATCHED_TRIALS, _MATCHED_COORDINATES = 0.9, 0.8


@inline
def _trial(
    x: Positions, member: int, others: tuple, f: float, crosses: Vector, forced: int, j: int
) -> Vector:
    """a + F (b - c) where it crosses and at one forced coordinate; elsewhere the member's own."""
    a, b, c = others
    crosses |= lane_numbers(np.int32, LANES) == forced - j
    return select(crosses, at(x, a, j) + f * (at(x, b, j) - at(x, c, j)), at(x, member, j))


@kernel
def differential_evolution(search: Search, rng: Rng, o: Options) -> None:
    size, limit = o.population, limit_of(o)
    x, fitness = new_population(search, size)
    trials, scores = new_population(search, size)
    bits = zeros((size, search.words), np.int64)
    random_positions(rng, x, np.int64(0), size, o.bound)
    evaluate_positions(search, x, size, bits, fitness)

    while next_generation(search):
        for member in range(size):
            others, forced = three_others(rng, size, member), below(rng, search.n)
            for j in range(0, search.width, LANES):
                trial = _trial(x, member, others, o.f, uniforms(rng) <= o.cr, forced, j)
                put_within(trials, member, j, trial, limit)
        evaluate_positions(search, trials, size, bits, scores)
        for member in range(size):
            if scores[member] >= fitness[member]:
                replace(x, fitness, member, trials, scores, member)


@leaf
def _matched_trials(
    rng: Rng, o: Options, z: Positions, best: int, n: int, trials: Positions, bits: Bits
) -> None:
    """DE trials, most of which then take most coordinates from the best. A bit is 1 above one half."""
    f, cr = np.float32(o.f), np.float32(o.cr)
    for member in range(len(z)):
        others, forced, row = three_others(rng, len(z), member), below(rng, n), bits[member]
        matched = np.float32(_MATCHED_COORDINATES * (uniform(rng) < _MATCHED_TRIALS))
        crossing = matched + (1 - matched) * cr
        for j in range(0, z.shape[1], LANES):
            draws = uniforms(rng)  # above `matched` it is still uniform, so it decides the crossover too
            trial = clip(_trial(z, member, others, f, draws <= np.float32(crossing), forced, j), 0.0, 1.0)
            trial = select(draws < matched, at(z, best, j), trial)
            put(trials, member, j, trial)
            store_mask(row, j, trial > 0.5)


@leaf
def _diversify(rng: Rng, o: Options, z: Positions, bits: Bits, member: int, above: int) -> None:
    """Flip some bits on which the two agree, and redraw their coordinates on the new side."""
    row, other, flip = bits[member], bits[above], np.float32(o.flip)
    for j in range(0, z.shape[1], LANES):
        flipping, r = uniform_pairs(rng)
        own = load_mask(row, j)
        flips = (flipping < flip) & ~(own ^ load_mask(other, j))
        # Adding zero keeps LLVM from making this a masked store, which is slow on AMD processors.
        put(z, member, j, select(flips, 0.4 * r + select(own, 0.0, 0.6), at(z, member, j)) + 0.0)
        store_mask(row, j, own ^ flips)


@kernel
def binary_differential_evolution(search: Search, rng: Rng, o: Options) -> None:
    """NBDE (Ali, Essam and Kasmarik, Information Sciences, 2021), reconstructed from a third party's program.

    After selection, a member that is too near the one ranked above it has some of their common bits flipped.
    Chosen here: the mapping to bits is applied to the coordinates, and not to their ranks. A threshold on
    ranks always packs half of the items, and under a penalty that is never feasible on the tight instances.
    """
    size, n, start = o.population, search.n, np.int64(0)
    z, fitness = new_population(search, size)
    trials, scores = new_population(search, size)
    bits, trial_bits = zeros((size, search.words), np.int64), zeros((size, search.words), np.int64)
    order, moved = zeros((size,), np.int64), zeros((size,), np.int64)
    for member in range(size):
        for j in range(0, search.width, LANES):
            put(z, member, j, uniforms(rng))
            store_mask(bits[member], j, at(z, member, j) > 0.5)
    evaluate(search, bits, size, fitness)
    for member in range(
        min(search.start_count, size)
    ):  # mirror the coordinates that disagree with a starting solution
        for j in range(0, search.width, LANES):
            own = at(z, member, j)
            put(z, member, j, select((own > 0.5) ^ load_mask(bits[member], j), 1 - own, own))

    while next_generation(search):
        best = fittest(fitness, start, size)
        _matched_trials(rng, o, z, best, n, trials, trial_bits)
        evaluate(search, trial_bits, size, scores)
        for member in range(size):
            if scores[member] >= fitness[member]:
                replace(z, fitness, member, trials, scores, member)
                copy_bits(bits, member, trial_bits, member)

        rank(fitness, size, order)
        too_near, count = n * min(o.u_max, o.u_min + (o.u_min + o.u_max) * progress(search)), start
        for place in range(1, size):
            member, above = order[place], order[place - 1]
            if distance(bits, member, bits, above, n) < too_near:
                _diversify(rng, o, z, bits, member, above)
                copy_bits(trial_bits, count, bits, member)
                moved[count] = member
                count += 1
        evaluate(search, trial_bits, count, scores)
        for k in range(count):
            fitness[moved[k]] = scores[k]
