"""The greedy repairs and the penalty function for problems without groups, from look-up tables.

    two-stage    keep each chosen item that fits, best first, then add what fits (GMBO algorithms 4 and 5)
    drop-add     drop the worst items until all fit, then add what fits (HLMS algorithm 3)
    penalty      the profit less a multiple of each constraint's excess (DEHLO equation 13)

A vector holds the profit in lane 0 and one constraint in each further lane. The items are sorted best
first, so a greedy repair is a scan of the bits from the lowest up. Two tables make that quick:

- `sums` has the total of every pattern of 8 (or 4) items, so the loads of a word take 8 look-ups.
- `light` lists the items under each weight level, so an item that does not fit rules out all that are
  heavier in the same constraint.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from kplib.kernels.bits import BLOCK, item_bits
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import inline
from kplib.kernels.simd import convert, lane, load, lowest_bit, select, store, to_bits, total
from kplib.kernels.simd.memory import pointer
from kplib.kernels.simd.vector import Vector

LEVELS = 64


def table_evaluator(integer: Any, lanes: int, digit_bits: int, penalised: bool) -> Callable[..., None]:
    """The evaluator for one integer type and table shape, as a function to compile."""
    digits, patterns = 64 // digit_bits, 1 << digit_bits

    @inline
    def word_total(sums: Any, word: int, bits: int) -> Vector:
        start = word * digits * patterns * lanes
        result = load(sums, start + (bits & (patterns - 1)) * lanes, lanes)
        for digit in range(1, digits):
            pattern = (bits >> (digit * digit_bits)) & (patterns - 1)
            result += load(sums, start + (digit * patterns + pattern) * lanes, lanes)
        return result

    def penalise(search: Search, rows: int, count: int, scores: int) -> None:
        """Fitness is the profit less the priced excess; the solution stays as it is."""
        bits, sums = pointer(rows, np.int64), pointer(search.sums, integer)
        fitness, values = pointer(scores, np.float64), pointer(search.values, np.int64)
        limits = load(pointer(search.limits, integer), 0, lanes)
        coefficients = load(pointer(search.coefficients, np.float64), 0, lanes)
        words, used, squared = search.words, (search.n + 63) >> 6, search.squared_coefficient
        for member in range(count):
            loads = word_total(sums, 0, bits[member * words])
            for word in range(1, used):
                loads += word_total(sums, word, bits[member * words + word])
            over = loads > limits
            excess = convert(select(over, loads - limits, 0), np.float64)
            fitness[member] = lane(loads, 0) - total(excess * (coefficients + excess * squared))
            values[member] = lane(loads, 0) | -np.int64(to_bits(over) != 0)

    @inline
    def pack(search: Search, wanted: Any, packed: Any, residual: Vector, stops: bool) -> Vector:
        """Pack each wanted item that still fits, best first; with `stops`, only up to the first misfit."""
        items, sums = pointer(search.items, integer), pointer(search.sums, integer)
        light, shifts = pointer(search.light, np.int64), pointer(search.level_shifts, np.int64)
        words, applied = search.words, -1
        for word in range((search.n + 63) >> 6):
            if wanted[word] == 0:
                continue
            whole = word_total(sums, word, wanted[word])
            if to_bits(whole > residual) == 0:
                residual -= whole
                packed[word] |= wanted[word]
                continue
            left, taken = wanted[word], packed[word]
            while left:
                item = load(items, (64 * word + lowest_bit(left)) * lanes, lanes)
                exceeded = to_bits(item > residual)
                if exceeded == 0:
                    residual -= item
                    taken |= left & -left
                    left &= left - 1
                elif stops:
                    packed[word] = taken
                    return residual
                else:
                    tight = lowest_bit(exceeded)
                    fitting = (tight * LEVELS + (lane(residual, tight) >> shifts[tight])) * words
                    left &= (left - 1) & light[fitting + word]
                    first, applied = words if fitting == applied else word & -BLOCK, fitting
                    for start in range(first, words, BLOCK):
                        store(wanted, start, load(wanted, start, BLOCK) & load(light, fitting + start, BLOCK))
            packed[word] = taken
        return residual

    def repair(search: Search, rows: int, count: int, scores: int) -> None:
        """Keep what fits of the chosen items, then add what fits of the others."""
        fitness, values = pointer(scores, np.float64), pointer(search.values, np.int64)
        limits = load(pointer(search.limits, integer), 0, lanes)
        wanted = pointer(search.workspace, np.int64)
        words, n, drops = search.words, search.n, search.drops != 0
        last, last_items = (n - 1) >> 6, item_bits(n, (n - 1) >> 6)
        for member in range(count):
            packed = pointer(rows + 8 * member * words, np.int64)
            for start in range(0, words, BLOCK):
                chosen = load(packed, start, BLOCK)
                store(wanted, start, chosen)
                store(packed, start, chosen & 0)
            residual = pack(search, wanted, packed, limits, drops)
            for word in range(last):
                wanted[word] = ~packed[word]
            wanted[last] = ~packed[last] & last_items
            residual = pack(search, wanted, packed, residual, False)
            values[member] = lane(limits - residual, 0)
            fitness[member] = values[member]

    return penalise if penalised else repair
