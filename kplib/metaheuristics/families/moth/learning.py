"""Global-best harmony search and Baldwinian learning, the two learning operators of the HLMS paper.

Each writes trial vectors into the first `count` rows of `trials`.
"""

import numpy as np

from kplib.kernels.draws import Rng, below, cauchys, indices, normal_pairs, three_others, uniform_pairs
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import helper, inline, leaf
from kplib.kernels.reals import (
    Positions,
    at,
    copy_column,
    donor_offsets,
    fetch,
    limit_of,
    put,
    put_within,
    scaled_to_box,
)
from kplib.kernels.search import Options, Order, progress
from kplib.kernels.simd import LANES, gather, lane, lane_numbers, select, splat
from kplib.kernels.simd.memory import zeros
from kplib.kernels.simd.vector import Vector


@helper
def harmony_trials(
    search: Search, rng: Rng, o: Options, x: Positions, order: Order, trials: Positions, count: int
) -> None:
    """Global-best harmony search (algorithm 2).

    With probability HMCR a coordinate comes from a random moth, and otherwise it is random. One from a moth
    is replaced by a coordinate of the best (equation 10) at the rate PAR, which rises (equation 9).
    """
    size, width, n = len(order), x.shape[1], search.n
    pitch_rate = o.hmcr * (o.par_min + (o.par_max - o.par_min) * progress(search))
    # One column of the memory, then the whole leader: a single gather serves both rules.
    pool, own_donor = zeros((size + width // LANES, LANES), np.float32), zeros((count,), np.int64)
    for j in range(0, width, LANES):
        put(pool, size, j, at(x, size, j))
    for k in range(count):
        own_donor[k] = below(rng, size)
    for j in range(0, width, LANES):
        copy_column(x, order, j, pool)
        for k in range(count):
            case, r = uniform_pairs(rng)
            ranks = splat(np.int32(own_donor[k]), LANES) if o.donors_individual else indices(r, size)
            dimensions = indices(r, n) if o.pitch_random else lane_numbers(np.int32, LANES) + j
            copied = gather(pool, select(case < pitch_rate, dimensions + size * LANES, donor_offsets(ranks)))
            put(trials, k, j, select(case < o.hmcr, copied, scaled_to_box(r, o.bound)))
            fetch(trials, k, j + LANES)


@inline
def _strengths(rng: Rng, o: Options) -> Vector:
    draws = cauchys(rng) if o.strength_cauchy else normal_pairs(rng)[0]
    return o.strength_location + o.strength_scale * draws


@leaf
def baldwin_trials(
    rng: Rng, o: Options, x: Positions, learners: Order, trials: Positions, count: int
) -> None:
    """Baldwinian learning: x_r1 + c (x_r2 - x_r3) for three other moths (equation 8)."""
    limit = limit_of(o)
    for k in range(count):
        r1, r2, r3 = three_others(rng, len(x) - 1, learners[k])
        c = splat(lane(_strengths(rng, o), 0), LANES)
        for j in range(0, x.shape[1], LANES):
            if o.strength_draws_coordinate:
                c = _strengths(rng, o)
            put_within(trials, k, j, at(x, r1, j) + c * (at(x, r2, j) - at(x, r3, j)), limit)
