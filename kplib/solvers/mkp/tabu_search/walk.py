"""Tabu search on a core of a few dozen items, after Vasquez and Hao (2001).

The walk visits only selections that are worth more than the incumbent, and none twice. Each step is the swap,
addition or removal with the least overload, Σ_i s_i max(0, load_i - c_i) for the scales s. A step without
overload gives a new incumbent. Floats only rank the steps: values and loads are whole numbers.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplib.kernels.jit import inline, kernel
from kplib.kernels.simd import load, lowest_bit, select, splat, store, to_bits
from kplib.kernels.simd.memory import aligned_zeros
from kplib.solvers.knapsack import Flags, Floats, Integers, Knapsack
from kplib.solvers.limits import Limits

Singles = NDArray[np.float32]
NOTHING = 0  # item 0 is both packed and spare, so that adding and removing are swaps too
VISITED_BITS = 2**21
WIDTH = 32  # swaps that are rated at once


class Walk(NamedTuple):
    profits: Integers
    weights: Integers  # a row for each item
    burdens: Singles  # weights times `scales`, each row padded to whole vectors
    total_burdens: Singles
    scales: Floats
    groups: Integers
    has_groups: bool
    keys: Integers  # a selection's hash is the exclusive or of its items' keys
    visited: Integers  # a bit for each hash
    room: Integers
    packed: Integers
    spare: Integers
    holders: Integers  # each group's packed item
    table: Singles  # [block, row, lane] of spare items: burdens, then profit, then the group's holder
    slack: Singles  # room times `scales`
    free: Singles  # the same once an item has left
    scratch: Singles
    best_x: Flags


def improve(
    core: Knapsack,
    x: Flags,
    incumbent: int,
    scales: Floats,
    steps: int,
    rng: np.random.Generator,
    limits: Limits,
) -> Flags | None:
    """A feasible selection worth more than `incumbent`, if a walk from `x` meets one.

    An overload of a capacity counts `scales` times its size.
    """
    size = core.n + 1
    weights = np.vstack([np.zeros(core.m, dtype=np.int64), core.weights.T])
    blocks, stride = -(-size // WIDTH), -(-core.m // WIDTH) * WIDTH
    burdens = aligned_zeros((size, stride), np.float32)
    burdens[:, : core.m] = weights * scales
    walk = Walk(
        profits=np.append(0, core.profits),
        weights=np.ascontiguousarray(weights),
        burdens=burdens,
        total_burdens=burdens.sum(axis=1),
        scales=scales,
        groups=np.append(0, core.groups + 1),
        has_groups=core.has_groups,
        keys=np.append(0, rng.integers(VISITED_BITS, size=core.n)),
        visited=np.zeros(VISITED_BITS // 64, dtype=np.int64),
        room=core.capacities - core.weights @ x,
        packed=np.zeros(size, dtype=np.int64),
        spare=np.zeros(size, dtype=np.int64),
        holders=np.zeros(size, dtype=np.int64),
        table=aligned_zeros((blocks, core.m + 2, WIDTH), np.float32),
        slack=aligned_zeros((stride,), np.float32),
        free=aligned_zeros((stride,), np.float32),
        scratch=aligned_zeros((WIDTH,), np.float32),
        best_x=np.append(False, x),
    )
    return walk.best_x[1:] if limits.call(_walk, walk, incumbent, steps) > incumbent else None


@kernel
def _walk(walk: Walk, incumbent: int, steps: int) -> int:
    packeds, spares, value, key = 1, 1, 0, 0
    for item in range(1, len(walk.profits)):
        if walk.best_x[item]:
            walk.packed[packeds] = walk.holders[walk.groups[item]] = item
            packeds += 1
            value += walk.profits[item]
        else:
            _seat(walk, spares, item)
            spares += 1

    for _ in range(steps):
        walk.visited[key >> 6] |= 1 << (key & 63)
        fits = value > incumbent
        for row in range(len(walk.room)):
            fits &= walk.room[row] >= 0
        if fits:
            incumbent = value
            for item in range(len(walk.best_x)):
                walk.best_x[item] = walk.holders[walk.groups[item]] == item

        place, seat = _best_step(walk, packeds, spares, incumbent - value, key)
        if place < 0:
            break
        leaving, entering = walk.packed[place], walk.spare[seat]
        value += walk.profits[entering] - walk.profits[leaving]
        key ^= walk.keys[leaving] ^ walk.keys[entering]
        for row in range(len(walk.room)):
            walk.room[row] += walk.weights[leaving, row] - walk.weights[entering, row]
        walk.holders[walk.groups[leaving]] = NOTHING
        walk.holders[walk.groups[entering]] = entering
        if leaving == NOTHING:
            walk.packed[packeds] = entering
            packeds, spares = packeds + 1, spares - 1
            _seat(walk, seat, walk.spare[spares])
        elif entering == NOTHING:
            _seat(walk, spares, leaving)
            packeds, spares = packeds - 1, spares + 1
            walk.packed[place] = walk.packed[packeds]
        else:
            walk.packed[place] = entering
            _seat(walk, seat, leaving)
    return incumbent


@inline
def _seat(walk: Walk, seat: int, item: int) -> None:
    block, lane, m = seat // WIDTH, seat % WIDTH, len(walk.room)
    walk.spare[seat] = item
    for row in range(m):
        walk.table[block, row, lane] = walk.burdens[item, row]
    walk.table[block, m, lane] = walk.profits[item]


@inline
def _best_step(walk: Walk, packeds: int, spares: int, deficit: int, key: int) -> tuple[int, int]:
    """The place in `packed` and seat in `spare` of the best new swap that gains more than `deficit`."""
    m, table, zero = len(walk.room), walk.table, np.float32(0)
    total_slack, stride = zero, len(walk.slack)
    for row in range(m):
        walk.slack[row] = walk.room[row] * walk.scales[row]
        total_slack += walk.slack[row]
    if walk.has_groups:
        for seat in range(spares):
            table[seat // WIDTH, m + 1, seat % WIDTH] = walk.holders[walk.groups[walk.spare[seat]]]

    least, best_place, best_seat = np.float32(np.inf), -1, -1
    for place in range(packeds):
        leaving = walk.packed[place]
        needed = deficit + walk.profits[leaving]
        # The overload, sum(max(burden - free, 0)), is sum(max(burden, free)) - sum(free).
        offset = -(total_slack + walk.total_burdens[leaving])
        for row in range(0, m, WIDTH):
            free = load(walk.slack, row, WIDTH) + load(walk.burdens, leaving * stride + row, WIDTH)
            store(walk.free, row, free)
        for first in range(0, spares, WIDTH):
            block = first * (m + 2)
            allowed = to_bits(load(table, block + m * WIDTH, WIDTH) >= needed)
            allowed &= (1 << min(spares - first, WIDTH)) - 1
            if walk.has_groups:
                holders = load(table, block + (m + 1) * WIDTH, WIDTH)
                allowed &= to_bits((holders == NOTHING) | (holders == leaving))
            if not allowed:
                continue
            overloads = splat(offset, WIDTH)
            for row in range(m):
                burdens = load(table, block + row * WIDTH, WIDTH)
                overloads += select(burdens > walk.free[row], burdens, walk.free[row])
            allowed &= to_bits(overloads < least)
            if allowed:
                store(walk.scratch, 0, overloads)
            while allowed:
                lane = lowest_bit(allowed)
                allowed &= allowed - 1
                entering = walk.spare[first + lane]
                there = key ^ walk.keys[leaving] ^ walk.keys[entering]
                if walk.profits[entering] > needed and not walk.visited[there >> 6] >> (there & 63) & 1:
                    least, best_place, best_seat = walk.scratch[lane], place, first + lane
                    allowed &= to_bits(overloads < least)
    return best_place, best_seat


KERNELS = (_walk,)
