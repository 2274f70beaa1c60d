"""The nine harmony-search mutations of the BMS paper, which replace the Levy flight in MS1 to MS9."""

import numpy as np

from kplib.kernels.draws import Rng, below, indices, uniform_pairs
from kplib.kernels.jit import helper, inline
from kplib.kernels.memory import zeros
from kplib.kernels.reals import Positions, at, donors, in_box, limit_of, put_within, take_column
from kplib.kernels.search import Options, Order
from kplib.kernels.simd import LANES, select, to_bits


@inline
def _ranks(size: int, better_half: bool, worse_half: bool) -> tuple[int, int]:
    """The first rank, and the number of ranks, of a subpopulation or of the whole."""
    half = size // 2
    return (0, half) if better_half else (half, size - half) if worse_half else (0, size)


@inline
def case_chances(o: Options, distinct: float) -> tuple[float, float, float]:
    """The chances that a coordinate ends as memory, as x_best or as a difference move; else it is random.

    Conditions 12-16 overlap, and `nesting` says how they are read. `distinct` is P(n1 != n2).
    """
    h, p = o.hmcr, o.par
    if o.nesting_first_match:  # one draw, and the first condition that holds
        return h, 0.0, (1 - max(h, p)) * distinct
    # Harmony search's own nesting: 13 within 12, else 16. 14 and 15 share 13's draw or make their own.
    differs = h * (1 - p) * distinct * (1.0 if o.nesting_nested else 1 - p)
    return h * (1 - p) - differs, h * p, differs


@helper
def harmony_mutation(rng: Rng, o: Options, x: Positions, order: Order, new: Positions, count: int) -> None:
    """Equations 17-25 for the first `count` rows. They differ only in where their moths come from."""
    size, leader, limit = len(order), len(x) - 1, limit_of(o)
    memory_first, memory_count = _ranks(size, o.memory_from_better, o.memory_from_worse)
    pair_first, pair_count = _ranks(size, o.difference_from_better, o.difference_from_worse)
    memory, best, differs = case_chances(o, 1 - 1 / pair_count)
    column, own_donors = zeros((size, LANES), np.float32), zeros((count, 3), np.int64)
    for k in range(count):
        n1 = below(rng, pair_count)
        own_donors[k, 0] = memory_first + below(rng, memory_count)
        own_donors[k, 1] = pair_first + n1
        own_donors[k, 2] = pair_first + (n1 + 1 + below(rng, pair_count - 1)) % pair_count
    for j in range(0, x.shape[1], LANES):
        take_column(x, order, j, column)
        guide = at(x, leader, j)
        for k in range(count):
            case, r = uniform_pairs(rng)
            remembers = case < memory
            differing = (case >= memory + best) & (case < memory + best + differs)
            moved = select(case < memory + best, guide, in_box(r, o.bound))
            if o.donors_individual:
                remembered = at(column, own_donors[k, 0], 0)
                difference = at(column, own_donors[k, 1], 0) - at(column, own_donors[k, 2], 0)
            else:
                first, second = uniform_pairs(rng)
                n1s = indices(first, pair_count)
                ranks = select(remembers, indices(first, memory_count) + memory_first, n1s + pair_first)
                remembered = difference = donors(column, ranks)
                if to_bits(differing):
                    n2s = indices(second, pair_count - 1)
                    difference -= donors(column, select(n2s >= n1s, n2s + 1, n2s) + pair_first)
            # Conditions 14 and 15 add or subtract r (n1 - n2): one factor on (-1, 1).
            moved = select(differing, guide + (2 * r - 1) * difference, moved)
            put_within(new, k, j, select(remembers, remembered, moved), limit)
