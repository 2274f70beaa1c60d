"""What every search calls: evaluation under the budget, the count of generations, and selection."""

from typing import Any

import numpy as np

from kplib.kernels.bits import Bits
from kplib.kernels.evaluation.state import BATCH, TRACE_ROOM, Search
from kplib.kernels.jit import inline, leaf
from kplib.kernels.simd import lane, load, select, splat, store
from kplib.kernels.simd.memory import address_of, call, pointer

Fitness = Any  # float64[member]; higher is better
Order = Any  # int64[rank]: the members, best first
Options = Any  # a record with a field for each option, and a flag `name_value` for each named value

UNEVALUATED = -np.inf


@leaf
def evaluate(search: Search, bits: Bits, count: int, fitness: Fitness) -> None:
    """Score the first `count` rows. With write-back, each becomes its repaired solution."""
    evaluate_rows(search, bits, count, fitness, search.write_back != 0 or search.rewrites == 0)


@leaf
def evaluate_rows(search: Search, bits: Bits, count: int, fitness: Fitness, in_place: bool) -> None:
    """The one place where evaluations are counted. Rows beyond the budget get the worst fitness.

    The starting solutions overwrite the first rows of a run, and reaching the target spends the budget.
    """
    allowed = min(count, search.evaluation_limit - search.evaluations)
    words, values = search.words, pointer(search.values, np.int64)
    if search.evaluations < search.start_count:
        starts = search.starts + 8 * search.evaluations * words
        _copy_words(address_of(bits, 0), starts, starts_among(search, count) * words)
    first = 0
    while first < allowed:
        size = min(BATCH, allowed - first)
        rows = address_of(bits, first * words)
        if not in_place:
            _copy_words(search.spare_rows, rows, size * words)
            rows = search.spare_rows
        call(search.evaluator, search, rows, size, address_of(fitness, first))
        for k in range(size):
            if values[k] > search.best_value:
                _copy_words(search.best_bits, rows + 8 * k * words, words)
                _record(search, search.evaluations + k + 1, values[k])
                if values[k] > search.below_target:
                    size, allowed = k + 1, first + k + 1
                    search.evaluation_limit = search.evaluations + size
                    break
        search.evaluations += size
        first += size
    for k in range(allowed, count):
        fitness[k] = UNEVALUATED


@inline
def starts_among(search: Search, count: int) -> int:
    """How many of the next `count` evaluations are of starting solutions; 0 or less if none."""
    return min(count, search.start_count - search.evaluations)


@inline
def _copy_words(target: int, source: int, count: int) -> None:
    for k in range(0, count, 4):
        store(pointer(target, np.int64), k, load(pointer(source, np.int64), k, 4))


@leaf
def _record(search: Search, evaluations: int, value: int) -> None:
    trace = pointer(search.trace, np.int64)
    if search.trace_length == TRACE_ROOM:
        search.trace_length = TRACE_ROOM // 2
        for k in range(TRACE_ROOM // 2):
            store(trace, 2 * k, load(trace, 4 * k, 2))
    trace[2 * search.trace_length] = evaluations
    trace[2 * search.trace_length + 1] = search.best_value = value
    search.trace_length += 1


@leaf
def next_generation(search: Search) -> bool:
    """Begin generation 1, 2, ..., unless the budget is spent or the run was stopped."""
    if progress(search) >= 1 or pointer(search.stop, np.int64)[0]:
        return False
    search.generation += 1
    return True


@inline
def progress(search: Search) -> float:
    """The fraction of the budget that is spent."""
    by_count = max(search.evaluations / search.evaluation_limit, search.generation / search.generation_limit)
    return min(max(by_count, search.time_spent), 1.0)


@leaf
def fittest(fitness: Fitness, first: int, stop: int) -> int:
    best, highest = first, fitness[first]
    for member in range(first + 1, stop):
        if fitness[member] > highest:
            best, highest = member, fitness[member]
    return best


@leaf
def least_fit(fitness: Fitness, count: int) -> int:
    worst, lowest = 0, fitness[0]
    for member in range(1, count):
        if fitness[member] < lowest:
            worst, lowest = member, fitness[member]
    return worst


@leaf
def rank(fitness: Fitness, count: int, order: Order) -> None:
    """Sort the first `count` members best first, ties in their old order.

    Counting who is fitter has no unpredictable branch, which beats a sort at these sizes.
    """
    for place in range(count):
        order[place] = -1
    for first in range(0, count, 16):
        own, fitter = load(fitness, first, 16), splat(0, 16)
        for other in range(count):
            fitter = select(own < fitness[other], fitter + 1, fitter)
        _place(fitter, first, min(16, count - first), order)


@inline
def _place(fitter: Any, first: int, count: int, order: Order) -> None:
    for k in range(count):
        place = lane(fitter, k)
        while order[place] >= 0:
            place += 1
        order[place] = first + k


@leaf
def roulette(fitness: Fitness, count: int, draws: Fitness, chosen: Order) -> None:
    """Roulette-wheel selection: each uniform draw picks a member in proportion to max(fitness, 0)."""
    whole = 0.0
    for member in range(count):
        whole += max(fitness[member], 0.0)
    for first in range(0, len(chosen), 8):
        target, passed, running = load(draws, first, 8) * whole, splat(0, 8), 0.0
        for member in range(count - 1):
            running += max(fitness[member], 0.0)
            passed = select(target >= running, passed + 1, passed)
        for k in range(min(8, len(chosen) - first)):
            chosen[first + k] = lane(passed, k) if whole > 0 else int(draws[first + k] * count)
