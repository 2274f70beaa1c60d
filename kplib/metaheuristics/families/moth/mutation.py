"""The nine harmony-search mutations of the BMS paper, which replace the Levy flight in MS1 to MS9.

In equations 17-25 a coordinate becomes that of a random moth under condition 12, that of x_best under 13,
x_best +- r (x_n1 - x_n2) under 14 and 15, and a random one under 16. The nine differ in the subpopulations
from which the random moth and the pair n1, n2 come.
"""

from typing import Any, NamedTuple

import numpy as np

from kplib.kernels.draws import Rng, indices, uniform_pairs, word
from kplib.kernels.jit import helper, inline, leaf
from kplib.kernels.reals import Positions, at, fetch, limit_of, put, scaled_to_box
from kplib.kernels.search import Options, Order
from kplib.kernels.simd import LANES, lowest_bit, select, splat, store, to_bits
from kplib.kernels.simd.memory import address_of, pointer, zeros

_TILE = 64  # coordinates of the whole population that are worked on together, within the first cache


class _Tile(NamedTuple):
    """Coordinates `first` to `first + span` of the moths by rank, and then of the leader."""

    rows: Positions
    first: int
    span: int


@inline
def _ranks(size: int, better_half: bool, worse_half: bool) -> tuple[int, int]:
    """The first rank, and the number of ranks, of a subpopulation or of the whole."""
    half = size // 2
    return (0, half) if better_half else (half, size - half) if worse_half else (0, size)


@inline
def case_chances(o: Options, distinct: float) -> tuple[float, float, float]:
    """The chances that a coordinate ends as memory, as a difference move or as x_best; else it is random.

    Conditions 12-16 overlap, and `nesting` says how they are read. `distinct` is P(n1 != n2).
    """
    h, p = o.hmcr, o.par
    if o.nesting_first_match:  # one draw, and the first condition that holds
        return h, (1 - max(h, p)) * distinct, 0.0
    # Harmony search's own nesting: 13 within 12, else 16. 14 and 15 share 13's draw or make their own.
    differs = h * (1 - p) * distinct * (1.0 if o.nesting_nested else 1 - p)
    return h * (1 - p) - differs, differs, h * p


@inline
def _pair(draw: Any, count: int) -> tuple[int, int]:
    """Two distinct numbers below `count`, from the lower half of a random word."""
    n1, n2 = (draw & 0xFFFF) * count >> 16, (draw >> 16 & 0xFFFF) * (count - 1) >> 16
    return n1, n2 + (n2 >= n1)


@helper
def harmony_mutation(rng: Rng, o: Options, x: Positions, order: Order, new: Positions, count: int) -> None:
    """Equations 17-25 for the first `count` rows. They differ only in where their moths come from."""
    size = len(order)
    tile = zeros((size + 1, _TILE), np.float32)
    picks, own_draws = zeros((_TILE,), np.int32), zeros((count,), np.int64)
    for k in range(count):
        own_draws[k] = np.int64(word(rng))
    for first in range(0, x.shape[1], _TILE):
        span = min(_TILE, x.shape[1] - first)
        for place in range(size + 1):
            moth = order[place] if place < size else size
            for j in range(0, span, LANES):
                put(tile, place, j, at(x, moth, first + j))
                fetch(x, moth, first + j + _TILE)
                if place < count:
                    fetch(new, place, first + j + _TILE)
        _mutate_tile(rng, o, _Tile(tile, first, span), picks, own_draws, new)


@leaf
def _mutate_tile(rng: Rng, o: Options, part: _Tile, picks: Any, own_draws: Any, new: Positions) -> None:
    tile, first, span = part
    leader, limit, bound, own_donors = len(tile) - 1, limit_of(o), np.float32(o.bound), o.donors_individual
    memory_first, memory_count = _ranks(leader, o.memory_from_better, o.memory_from_worse)
    pair_first, pair_count = _ranks(leader, o.difference_from_better, o.difference_from_worse)
    memory, differs, best = case_chances(o, 1 - 1 / pair_count)
    remembers, borrows = np.float32(memory), np.float32(memory + differs)
    stays = np.float32(memory + differs + best)
    flat, chosen = pointer(address_of(tile, 0), np.float32), pointer(address_of(picks, 0), np.uint32)
    for k in range(len(own_draws)):
        mutant = pointer(address_of(new, k * new.shape[1] + first), np.float32)
        own_moth = splat(np.int32((own_draws[k] >> 32 & 0xFFFF) * memory_count >> 16), LANES)
        remembering = differing = 0
        for j in range(0, span, LANES):
            case, r = uniform_pairs(rng)
            store(mutant, j, select(case < stays, at(tile, leader, j), scaled_to_box(r, bound)))
            store(picks, j, (own_moth if own_donors else indices(r, memory_count)) + memory_first)
            remembering |= to_bits(case < remembers) << j
            differing |= to_bits((case >= remembers) & (case < borrows)) << j
        while remembering:
            j = lowest_bit(remembering)
            remembering &= remembering - 1
            mutant[j] = flat[chosen[j] * _TILE + j]
        while differing:
            j, draw = lowest_bit(differing), np.int64(word(rng))
            differing &= differing - 1
            n1, n2 = _pair(own_draws[k] if own_donors else draw, pair_count)
            difference = flat[(pair_first + n1) * _TILE + j] - flat[(pair_first + n2) * _TILE + j]
            r = np.float32(draw >> 40) * np.float32(2.0**-23)  # 14 adds and 15 subtracts: r is on (-1, 1)
            mutant[j] = min(max(flat[leader * _TILE + j] + r * difference, -limit), limit)
