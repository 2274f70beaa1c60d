"""The repairs and the penalty under multiple-choice constraints, which allow one item of each group.

The two-stage repair is that of the BMS paper's figures 1 and 2. Under a penalty, a group's best chosen item
stands for it and only the capacities are penalised.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from kplib.kernels.evaluation.state import BATCH, Search
from kplib.kernels.jit import inline
from kplib.kernels.simd import (
    has_mask_registers,
    lane_numbers,
    load,
    lowest_bit,
    scratch,
    select,
    splat,
    store,
    swap_lanes,
    to_bits,
    to_mask,
)
from kplib.kernels.simd.memory import pointer
from kplib.kernels.simd.vector import Vector

# The members that are served in one step. Without AVX-512, a whole batch overflows the registers.
_PIECE = BATCH if has_mask_registers() else 8


@inline
def _exchange(square: Vector, partner: Vector, distance: int, low_bits: int) -> Vector:
    upper = (lane_numbers(np.int64, 64) & distance) > 0
    arriving = select(upper, partner >> distance, partner << distance)
    staying = select(upper, splat(~low_bits, 64), low_bits)
    return (square & staying) | (arriving & ~staying)


@inline
def _transpose(words: Any, start: int) -> None:
    """Turn 64 words, as a square of bits, about its diagonal."""
    square = load(words, start, 64)
    square = _exchange(square, swap_lanes(square, 32), np.int64(32), np.int64(0x00000000FFFFFFFF))
    square = _exchange(square, swap_lanes(square, 16), np.int64(16), np.int64(0x0000FFFF0000FFFF))
    square = _exchange(square, swap_lanes(square, 8), np.int64(8), np.int64(0x00FF00FF00FF00FF))
    square = _exchange(square, swap_lanes(square, 4), np.int64(4), np.int64(0x0F0F0F0F0F0F0F0F))
    square = _exchange(square, swap_lanes(square, 2), np.int64(2), np.int64(0x3333333333333333))
    square = _exchange(square, swap_lanes(square, 1), np.int64(1), np.int64(0x5555555555555555))
    store(words, start, square)


def lockstep_evaluator(integer: Any, constraints: str) -> Callable[..., None]:
    """The repair or penalty for one capacity, on a whole batch at once.

    The bits are transposed so that a word says which members want an item. The greedy scan then runs
    once, with a member in each lane.
    """
    drops, penalised = constraints == "drop-add", constraints == "penalty"

    @inline
    def try_item(items: Any, j: int, asking: int, profits: Any, residuals: Any, count: int) -> int:
        """Give item j to the members that ask for it and have room; returns who they are."""
        profit, weight, taken = items[2 * j], items[2 * j + 1], 0
        for first in range(0, BATCH, _PIECE):
            residual, takes = load(residuals, first, _PIECE), to_mask(asking >> first, _PIECE)
            if not penalised:
                takes &= residual >= weight
            store(residuals, first, residual - select(takes, splat(weight, _PIECE), 0))
            store(profits, first, load(profits, first, _PIECE) + select(takes, splat(profit, _PIECE), 0))
            taken |= to_bits(takes) << first
            if first + _PIECE >= count:
                break
        return taken

    def evaluate(search: Search, rows: int, count: int, scores: int) -> None:
        n, words, used = search.n, search.words, (search.n + 63) >> 6
        bits, items = pointer(rows, np.int64), pointer(search.items, integer)
        groups, members = pointer(search.groups, np.int64), pointer(search.workspace, np.int64)
        group_taken = pointer(search.workspace + 8 * 64 * words, np.int64)
        for word in range(used):
            for member in range(count):
                members[64 * word + member] = bits[member * words + word]
            _transpose(members, 64 * word)
        for group in range(search.group_count):
            group_taken[group] = -1 << count if count < BATCH else 0

        profits, residuals = scratch(integer, BATCH), scratch(integer, BATCH)
        store(profits, 0, splat(integer(0), BATCH))
        store(residuals, 0, splat(pointer(search.limits, integer)[1], BATCH))
        packing = -1
        for j in range(n):
            asking = members[j] & ~group_taken[groups[j]] & packing
            taken = try_item(items, j, asking, profits, residuals, count)
            group_taken[groups[j]] |= taken
            members[j] = taken
            if drops:
                packing &= ~asking | taken
        for word in range(0 if penalised else used):
            wanted = 0  # found without branches, since whether anyone lacks a group is unpredictable
            for bit in range(min(64, n - 64 * word)):
                wanted |= (group_taken[groups[64 * word + bit]] != -1) << bit
            while wanted:
                j = 64 * word + lowest_bit(wanted)
                wanted &= wanted - 1
                taken = try_item(items, j, ~group_taken[groups[j]], profits, residuals, count)
                group_taken[groups[j]] |= taken
                members[j] |= taken

        for word in range(used):
            _transpose(members, 64 * word)
            for member in range(count):
                bits[member * words + word] = members[64 * word + member]
        coefficient = pointer(search.coefficients, np.float64)[1]
        for member in range(count):
            excess = max(-residuals[member], 0)
            cost = excess * (coefficient + excess * search.squared_coefficient)
            pointer(search.values, np.int64)[member] = -1 if excess else profits[member]
            pointer(scores, np.float64)[member] = profits[member] - cost

    return evaluate


def general_evaluator() -> Callable[..., None]:
    """Any handling of any problem, item by item: for what the tuned evaluators do not cover."""

    def evaluate(search: Search, rows: int, count: int, scores: int) -> None:
        lanes = search.m + 1
        items, limits = pointer(search.items, np.int64), pointer(search.limits, np.int64)
        groups, residual = pointer(search.groups, np.int64), pointer(search.workspace, np.int64)
        group_taken = pointer(search.workspace + 8 * lanes, np.int64)
        coefficients = pointer(search.coefficients, np.float64)
        for member in range(count):
            bits = pointer(rows + 8 * member * search.words, np.int64)
            for i in range(lanes):
                residual[i] = limits[i]
            for group in range(search.group_count):
                group_taken[group] = 0
            for stage in range(1 if search.penalised else 2):
                packing = True
                for j in range(search.n):
                    chosen = (bits[j >> 6] >> (j & 63)) & 1
                    if chosen == stage:  # stage 0 looks at the chosen items, stage 1 at the others
                        continue
                    fits = packing and group_taken[groups[j]] == 0
                    if fits and not search.penalised:
                        for i in range(lanes):
                            fits &= items[j * lanes + i] <= residual[i]
                        packing = fits or stage == 1 or not search.drops
                    if fits:
                        group_taken[groups[j]] = 1
                        for i in range(lanes):
                            residual[i] -= items[j * lanes + i]
                    bits[j >> 6] ^= (chosen ^ fits) << (j & 63)
            value, cost = limits[0] - residual[0], 0.0
            pointer(search.values, np.int64)[member] = value
            for i in range(lanes):
                if residual[i] < 0:
                    cost -= residual[i] * (coefficients[i] - residual[i] * search.squared_coefficient)
                    pointer(search.values, np.int64)[member] = -1
            pointer(scores, np.float64)[member] = value - cost

    return evaluate
