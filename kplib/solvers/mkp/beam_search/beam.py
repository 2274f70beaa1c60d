"""Beam search (Ow and Morton, 1988): decide one item a level, and keep the likeliest partial selections.

`levels` says how they are scored; a lower score is likelier.

A partial selection is a row of bytes, a bit for each level. Its dot products for the next eight levels
are sums of table entries, one for each byte, so the cost does not grow with the number of constraints.
Floats only rank the selections. The search proves nothing, and its result is checked in whole numbers.
"""

from collections.abc import Generator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplib.kernels.jit import inline, kernel
from kplib.kernels.simd import lane, load, splat, store, to_bits
from kplib.solvers.knapsack import Flags, Floats, Integers, Knapsack
from kplib.solvers.limits import Limits
from kplib.solvers.mkp.beam_search.levels import BeamLevels

Singles = NDArray[np.float32]
Codes = NDArray[np.uint32]
Bytes = NDArray[np.uint8]
BLOCK, ROW_LANES = 8, 16
MAX_WIDTH = 10**7  # a code is the number of a row, times 256, plus the flips within the block
CHUNK = 100_000
SAMPLE, BINS, BINS_PER_NAT = 1024, 256, 12
FLIPS = (np.arange(256)[:, None] >> np.arange(BLOCK) & 1).astype(np.float32)  # the bits of each byte
# The beam is widest with some REACH times m levels left, and narrows by these powers before and after.
REACH, RAMP, TAIL = 2.0, 2.2, 0.3
# A thinned beam needs some blocks before, to have selections to choose from, and more after, to fill up.
BLOCKS_BEFORE_THINNING, BLOCKS_AFTER_THINNING = 3, 11
# Rough costs, which only divide the work into jobs.
SECONDS_PER_BRANCH, SECONDS_PER_BYTE, SECONDS_PER_CALL = 2.5e-9, 7e-10, 2e-5


class BeamResult(NamedTuple):
    x: Flags | None  # the best selection that fits
    fitting: int  # how many seemed to


class _Beam(NamedTuple):
    codes: Codes
    scores: Singles
    size: int


class _Rows(NamedTuple):
    old: Bytes
    new: Bytes
    products: Singles  # [probe, selection]
    parts: Singles  # scratch


def widths(levels: BeamLevels, m: int, work: float, memory: int) -> Integers:
    """How many selections each level keeps: `work` in all, and most where the capacities begin to tell."""
    left = np.arange(len(levels.items), 0, -1) + 1
    shape = left**TAIL / np.hypot(1, left / (REACH * m + 10)) ** (RAMP + TAIL)
    widest = min(MAX_WIDTH, memory / 1.2 / (2 * _row_length(levels) + 4 * BLOCK + 16))
    return (shape * min(work / shape.sum(), widest / shape.max())).astype(np.int64) + 16


def _row_length(levels: BeamLevels) -> int:
    return -(-len(levels.items) // (BLOCK * ROW_LANES)) * ROW_LANES


def search(
    problem: Knapsack, levels: BeamLevels, kept: Integers, limits: Limits, part: slice = slice(None)
) -> Generator[float, None, BeamResult]:
    """Yields the estimated seconds of each step, so that it can be paused.

    At one level it drops all but this `part` of its partial selections, whose descendants then have the
    whole width to themselves.
    """
    n, seats = len(levels.items), int(1.15 * kept.max()) + 64
    steps = np.pad(levels.steps, ((0, -n % BLOCK), (0, 0))).reshape(-1, BLOCK, levels.steps.shape[1])
    rows, new_rows = np.zeros((2, seats, _row_length(levels)), np.uint8)
    codes, new_codes = np.zeros((2, seats), np.uint32)
    scores, new_scores = np.zeros((2, seats), np.float32)
    products, parts = np.zeros((BLOCK, seats), np.float32), np.zeros(rows.shape[1], np.float32)
    scratch = np.zeros(2 * SAMPLE, np.float32), np.zeros(BINS, np.int64)

    def tables(blocks: Any, probes: Floats) -> Singles:
        """[block, byte, probe]: the dot product with the steps that the byte flips."""
        overlaps = steps[blocks] @ np.pad(probes, ((0, BLOCK - len(probes)), (0, 0))).T
        return FLIPS @ overlaps.astype(np.float32)

    def settle(lookup: Singles, size: int) -> Generator[float, None, None]:
        for first in range(0, size, CHUNK):
            end = min(size, first + CHUNK)
            limits.call(_settle, _Rows(rows, new_rows, products, parts), codes, lookup, first, end)
            yield (end - first + 1000) * (len(lookup) + 10) * SECONDS_PER_BYTE

    size, thinned_block = 1, max(BLOCKS_BEFORE_THINNING, len(steps) - BLOCKS_AFTER_THINNING)
    for block in range(len(steps)):
        if block == thinned_block and (followed := len(codes[:size][part])):
            codes[:followed], scores[:followed], size = codes[:size][part], scores[:size][part], followed
        probes = levels.probes[block * BLOCK :][:BLOCK]
        lookup = tables(slice(block + 1), probes)
        if block:
            yield from settle(lookup[:-1], size)
            rows, new_rows = new_rows, rows
            codes[:size] = np.arange(0, size << 8, 256, dtype=np.uint32)
        for bit in range(len(probes)):
            level = block * BLOCK + bit
            offset, *parabola = levels.parabolas[level].astype(np.float32)
            rating = products[bit], lookup[block, :, bit] + offset, *parabola
            parents, children = _Beam(codes, scores, size), _Beam(new_codes, new_scores, kept[level])
            size = limits.call(_branch, parents, children, rating, bit, *scratch)
            codes, new_codes, scores, new_scores = new_codes, codes, new_scores, scores
            yield SECONDS_PER_CALL + size * SECONDS_PER_BRANCH

    # Unit probes read off the loads, eight at a time, and last the loss of value.
    room, units = problem.capacities - problem.weights @ levels.likeliest, np.eye(steps.shape[2])
    for first in range(0, problem.m, BLOCK):
        yield from settle(tables(..., units[1 + first :][:BLOCK]), size)
        ceilings = room[first : first + BLOCK, None].astype(np.float32)
        fitting = codes[:size][(products[: len(ceilings), :size] <= ceilings).all(axis=0)]
        codes[: (size := len(fitting))] = fitting
    yield from settle(tables(..., units[:1]), size)
    for place in np.argsort(products[0, :size])[:16]:
        x = levels.likeliest.copy()
        x[levels.items] ^= np.unpackbits(new_rows[place], count=n, bitorder="little").view(bool)
        if (problem.weights @ x <= problem.capacities).all():
            return BeamResult(x, size)
    return BeamResult(None, size)


@kernel
def _settle(table: _Rows, codes: Codes, lookup: Singles, first: int, end: int) -> None:
    """End a block: give each selection a row of its own, and its products with the probes of `lookup`."""
    rows, new_rows, products, parts = table
    last, length, before = len(lookup) - 1, rows.shape[1], 0
    for place in range(first, end):
        parent, byte = np.int64(codes[place] >> 8), np.int64(codes[place] & 255)
        sums = load(lookup, (256 * last + byte) * BLOCK, BLOCK)
        for start in range(0, last, ROW_LANES):
            piece = load(rows, parent * length + start, ROW_LANES)
            store(new_rows, place * length + start, piece)
            # Neighbours are relatives, so most pieces of a row are those of the row before.
            if place == first or to_bits(~(piece == load(rows, before * length + start, ROW_LANES))):
                part = splat(np.float32(0), BLOCK)
                for block in range(start, min(start + ROW_LANES, last)):
                    flips = np.int64(rows[parent, np.uint64(block)])
                    part += load(lookup, (256 * block + flips) * BLOCK, BLOCK)
                store(parts, start, part)
            sums += load(parts, start, BLOCK)
        new_rows[place, last], before = byte, int(parent)
        for probe in range(BLOCK):
            products[probe, place] = lane(sums, probe)


@kernel
def _branch(parents: _Beam, children: _Beam, rating: Any, bit: int, sample: Singles, counts: Integers) -> int:
    """Keep about `children.size` children, by a threshold that is read from a sample. Returns how many."""
    (codes, scores, size), (new_codes, new_scores, wanted) = parents, children
    stride, drawn, least = 1 + size // SAMPLE, 0, np.float32(np.inf)
    for place in range(0, size, stride):
        sample[drawn], sample[drawn + 1] = _children(codes[place], scores[place], rating)
        least = min(least, sample[drawn], sample[drawn + 1])
        drawn += 2
    for empty in range(BINS):
        counts[empty] = 0
    for child in range(drawn):
        height = (sample[child] - least) * BINS_PER_NAT
        if 0 <= height < BINS:
            counts[int(height)] += stride
    slot = 0
    while slot < BINS - 1 and counts[slot] < wanted:
        wanted -= counts[slot]
        slot += 1
    threshold = np.float32(least + (slot + min(1.0, wanted / (counts[slot] + 1))) / BINS_PER_NAT)

    # Both children are written, and the next overwrites one that is not kept: a branch would be slower.
    kept, seats = np.uint64(0), np.uint64(len(new_codes) - 2)
    for place in range(size):
        code = codes[place]
        staying, flipping = _children(code, scores[place], rating)
        new_codes[kept], new_scores[kept] = code, staying - least
        kept += np.uint64(staying <= threshold)
        new_codes[kept], new_scores[kept] = code | 1 << bit, flipping - least
        kept += np.uint64(flipping <= threshold)
        if kept > seats:
            break
    return int(np.int64(kept))


@inline
def _children(code: int, score: float, rating: Any) -> tuple[float, float]:
    """The score without a flip and with one, up to a constant of the level."""
    of_row, of_byte, square, slope, flip = rating
    product = of_row[code >> 8] + of_byte[code & 255]
    staying = score + product * (square * product + slope)
    return staying, staying + (product + flip)


KERNELS = _settle, _branch
