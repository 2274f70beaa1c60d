"""The nine harmony-search mutations of the BMS paper, which replace the Levy flight in MS1 to MS9."""

from typing import Any

import numpy as np

from kplib.kernels.bits import item_bits
from kplib.kernels.draws import Rng, uniform_pairs, word
from kplib.kernels.jit import inline, leaf
from kplib.kernels.reals import Positions, at, in_box, limit_of, put
from kplib.kernels.search import Options, Order
from kplib.kernels.simd import LANES, lowest_bit, select, store_mask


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
def _quarters(rng: Rng) -> tuple[Any, Any, Any, Any]:
    """Four draws below 2^16."""
    bits = np.int64(word(rng))
    return bits & 0xFFFF, bits >> 16 & 0xFFFF, bits >> 32 & 0xFFFF, bits >> 48 & 0xFFFF


@leaf
def harmony_mutation(
    rng: Rng, o: Options, x: Positions, order: Order, new: Positions, count: int, borrowing: Any
) -> None:
    """Equations 17-25 for the first `count` rows. They differ only in where their moths come from.

    Most coordinates become x_best or random. Those that borrow from other moths are marked in `borrowing`,
    a row of bits, and filled in one by one.
    """
    size, guide, limit = len(order), x[-1], limit_of(o)
    memory_first, memory_count = _ranks(size, o.memory_from_better, o.memory_from_worse)
    pair_first, pair_count = _ranks(size, o.difference_from_better, o.difference_from_worse)
    memory, differs, best = case_chances(o, 1 - 1 / pair_count)
    borrows, bound, own_donors = np.float32(memory + differs), np.float32(o.bound), o.donors_individual
    stays, remembers = np.float32(memory + differs + best), int(2**16 * memory / max(memory + differs, 1e-9))
    for k in range(count):
        for j in range(0, x.shape[1], LANES):
            case, r = uniform_pairs(rng)
            put(new, k, j, select(case < stays, at(x, size, j), in_box(r, bound)))
            store_mask(borrowing, j, case < borrows)
        mutant, own_draw = new[k], _quarters(rng)
        for first in range(0, x.shape[1], 64):
            marked = borrowing[first >> 6] & item_bits(x.shape[1], first >> 6)
            while marked:
                j, draw = np.uint64(first + lowest_bit(marked)), _quarters(rng)
                marked &= marked - 1
                who = own_draw if own_donors else draw
                if draw[0] < remembers:
                    mutant[j] = x[_moth(order, memory_first + (who[1] * memory_count >> 16)), j]
                    continue
                n1, n2 = who[2] * pair_count >> 16, who[3] * (pair_count - 1) >> 16
                n1, n2 = _moth(order, pair_first + n1), _moth(order, pair_first + n2 + (n2 >= n1))
                # Conditions 14 and 15 add or subtract r (n1 - n2): one factor on (-1, 1).
                r = np.float32(draw[1] - 2**15) * np.float32(2.0**-15)
                mutant[j] = min(max(guide[j] + r * (x[n1, j] - x[n2, j]), -limit), limit)


@inline
def _moth(order: Order, place: int) -> Any:
    """Unsigned, which spares Numba's test for a negative index."""
    return np.uint64(order[np.uint64(place)])
