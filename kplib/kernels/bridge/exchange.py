"""Evaluation for a user's algorithm, whose solutions are rows of booleans in the input's item order.

The evaluators want packed bits in the greedy order. So the latest solution is kept in both orders, and only
the bits in which the next one differs are carried across. A local search changes few.
"""

import ctypes
from functools import cache
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from kplib.kernels.evaluation.context import RunContext
from kplib.kernels.evaluation.state import BATCH, STATE
from kplib.kernels.jit import callback, inline, leaf
from kplib.kernels.search import evaluate_rows, progress
from kplib.kernels.simd import load, lowest_bit, select, splat, store, to_bits, to_mask
from kplib.kernels.simd.memory import pointer, record_at

Buffers = Any  # a record of BUFFERS

_FIELDS = [
    "ended",  # the budget is spent, the target is reached or the run was stopped
    "seen",  # which kinds of real number `evaluate` was given
    "search",
    "function",  # `_exchange`
    "profit_scale",
    "places",  # [item]: where it stands in the greedy order
    "unsorted",  # [word]: the latest solution in the input's order
    "sorted",  # [word]: the same in the greedy order
    "rows",  # [BATCH, word]
    "tail",  # [64]: the booleans of a last, partial word
    "score",  # [1]: the fitness of a single solution
]
BUFFERS = np.dtype([(name, np.int64) for name in _FIELDS])
# The bits of "seen": a number strictly between 0 and 1, and a number below 0 or above 1.
FRACTION, NO_PROBABILITY = 1, 2


class Exchange:
    """Passes one run's solutions to the evaluator. It owns the arrays whose addresses `record` holds."""

    def __init__(self, context: RunContext) -> None:
        words, function = context.tables.words, _function().address
        self._context = context
        self.score, self.solution = np.zeros(1), np.zeros(context.instance.n, bool)
        self._arrays = {
            "search": context.state,
            "places": np.argsort(context.tables.order).astype(np.int32),
            "unsorted": np.zeros(words, np.int64),
            "sorted": np.zeros(words, np.int64),
            "rows": np.zeros((BATCH, words), np.int64),
            "tail": np.zeros(64, np.uint8),
            "score": self.score,
        }
        fields = {name: array.ctypes.data for name, array in self._arrays.items()}
        fields |= {"function": function, "profit_scale": context.instance.integers.profit_scale}
        self.record = np.array([fields.get(name, 0) for name in _FIELDS], np.int64)
        self.address = self.record.ctypes.data
        self.ended, self.seen = self.record.data[:1], self.record.data[1:2]

        # One solution takes less time than handing over the GIL, so only a batch releases it.
        self._for_batch = ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * 4)(function)
        arguments = self.address, self.solution.ctypes.data, 1, fields["score"]
        self.for_one, self.arguments = ctypes.PYFUNCTYPE(None)(function), (*map(ctypes.c_int64, arguments),)

    @property
    def was_given_probabilities(self) -> bool:
        """Whether some real number lay between 0 and 1, and none outside. Positions would have both signs."""
        return self.seen[0] == FRACTION

    def note_reals(self, reals: NDArray[np.floating], lowest: float) -> None:
        if self.seen[0] < NO_PROBABILITY:
            if lowest < 0 or reals.max(initial=0) > 1:
                self.seen[0] = NO_PROBABILITY
            elif not self.seen[0] and np.count_nonzero(reals != (reals > 0)):
                self.seen[0] = FRACTION

    def evaluate(self, solutions: NDArray[np.bool_]) -> NDArray[np.float64]:
        """Repair the rows of a contiguous array in place, and return their fitness."""
        fitness = np.empty(len(solutions))
        self._for_batch(self.address, solutions.ctypes.data, len(solutions), fitness.ctypes.data)
        return fitness


@cache
def _function() -> Any:
    return callback(_exchange, (numba.from_dtype(BUFFERS), numba.int64, numba.int64, numba.int64))


def _exchange(buffers: Buffers, solutions: int, count: int, scores: int) -> None:
    search = record_at(buffers.search, STATE)
    n, words = search.n, search.words
    search.generation += count > 0 and search.evaluations > 0
    for first in range(0, count, BATCH):
        size, fitness = min(BATCH, count - first), pointer(scores + 8 * first, np.float64)
        for k in range(size):
            _pack(buffers, solutions + (first + k) * n, n, buffers.rows + 8 * k * words, words)
        evaluate_rows(search, pointer(buffers.rows, np.int64), size, fitness, True)
        for k in range(size):
            _unpack(buffers, solutions + (first + k) * n, n, buffers.rows + 8 * k * words, search)
            fitness[k] /= buffers.profit_scale
    buffers.ended = progress(search) >= 1 or pointer(search.stop, np.int64)[0] != 0


@inline
def _carry(bits: int, word: int, known: int, other: int, places: int) -> None:
    """Write one word of the latest solution in one order, and make the same changes in the other order."""
    before, after, place_of = pointer(known, np.int64), pointer(other, np.int64), pointer(places, np.int32)
    changed, before[word] = bits ^ before[word], bits
    while changed:
        place = place_of[64 * word + lowest_bit(changed)]
        after[place >> 6] ^= 1 << (place & 63)
        changed &= changed - 1


@leaf
def _pack(buffers: Buffers, solution: int, n: int, row: int, words: int) -> None:
    given, tail = pointer(solution, np.uint8), pointer(buffers.tail, np.uint8)
    for j in range(n if n < 64 else 0):
        tail[j] = given[j]
    for word in range((n + 63) >> 6):
        start = min(64 * word, max(n - 64, 0))  # the last word overlaps the one before
        bits = np.uint64(to_bits(load(tail if n < 64 else given, start, 64) > 0))
        bits >>= np.uint64(64 * word - start)
        _carry(np.int64(bits), word, buffers.unsorted, buffers.sorted, buffers.places)
    for word in range(words):
        pointer(row, np.int64)[word] = pointer(buffers.sorted, np.int64)[word]


@leaf
def _unpack(buffers: Buffers, solution: int, n: int, row: int, search: Any) -> None:
    for word in range((n + 63) >> 6):
        _carry(pointer(row, np.int64)[word], word, buffers.sorted, buffers.unsorted, search.input_position)
    repaired, bits = pointer(solution, np.uint8), pointer(buffers.unsorted, np.int64)
    for word in range(n >> 6):
        store(repaired, 64 * word, _booleans(bits[word]))
    if n < 64:
        for j in range(n):
            repaired[j] = bits[0] >> j & 1
    elif n & 63:
        earlier = np.int64(np.uint64(bits[(n >> 6) - 1]) >> np.uint64(n & 63))
        store(repaired, n - 64, _booleans(bits[n >> 6] << (-n & 63) | earlier))


@inline
def _booleans(bits: int) -> Any:
    return select(to_mask(bits, 64), splat(np.uint8(1), 64), splat(np.uint8(0), 64))
