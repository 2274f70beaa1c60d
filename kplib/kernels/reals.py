"""Populations of real vectors, and their decoding into bits.

An item is chosen where its coordinate is at least 0, which is sig(x) >= 0.5 (GMBO equation 4, BMS equation
26). HLMS equation 12 differs only at 0 itself.
"""

from typing import Any

import numpy as np

from kplib.kernels.bits import Bits
from kplib.kernels.draws import Rng, uniforms
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import helper, inline, leaf
from kplib.kernels.search import Fitness, Options, Order, evaluate_rows, least_fit, starts_among
from kplib.kernels.simd import (
    LANES,
    gather,
    lane_numbers,
    load,
    load_mask,
    magnitude,
    select,
    store,
    store_mask,
)
from kplib.kernels.simd.maths import clip
from kplib.kernels.simd.memory import CACHE_LINE, prefetch, zeros
from kplib.kernels.simd.vector import Vector

Positions = Any  # float32[member, coordinate], rows padded to whole vectors

_FAR = 1e15  # unbounded coordinates still stop here, short of overflow


@inline
def at(x: Positions, member: int, j: int) -> Vector:
    """Coordinates j, j + 1, ... of one member."""
    return load(x, member * x.shape[1] + j, LANES)


@inline
def put(x: Positions, member: int, j: int, value: Vector) -> None:
    store(x, member * x.shape[1] + j, value)


@inline
def put_within(x: Positions, member: int, j: int, value: Vector, limit: float) -> None:
    put(x, member, j, clip(value, -limit, limit))


@inline
def limit_of(o: Options) -> Any:
    return np.float32(o.bound if o.bounds_clip else _FAR)


@inline
def fetch(x: Positions, member: int, j: int) -> None:
    """Announce `at` or `put`. The processor does not foresee a walk down the columns by itself."""
    for start in range(0, LANES, CACHE_LINE // 4):
        prefetch(x, member * x.shape[1] + j + start)


@inline
def copy_column(x: Positions, order: Order, j: int, column: Positions) -> None:
    """Copy coordinates j, j + 1, ... of all members, by rank, to where `donors` reaches them quickly."""
    for place in range(len(order)):
        put(column, place, 0, at(x, order[place], j))
        fetch(x, order[place], j + LANES)


@inline
def donor_offsets(ranks: Vector) -> Vector:
    return ranks * LANES + lane_numbers(np.int32, LANES)


@inline
def donors(column: Positions, ranks: Vector) -> Vector:
    """Each coordinate of a column from its own member."""
    return gather(column, donor_offsets(ranks))


@inline
def scaled_to_box(draws: Vector, bound: float) -> Vector:
    """Uniform draws on (0, 1) as coordinates."""
    return (draws - 0.5) * (2 * bound)


@inline
def copy_position(target: Positions, i: int, source: Positions, k: int) -> None:
    for j in range(0, target.shape[1], LANES):
        put(target, i, j, at(source, k, j))


@leaf
def random_positions(rng: Rng, x: Positions, first: int, stop: int, bound: float) -> None:
    """Place members `first` to `stop` uniformly in [-bound, bound]."""
    for member in range(first, stop):
        for j in range(0, x.shape[1], LANES):
            put(x, member, j, scaled_to_box(uniforms(rng), bound))


@helper
def new_population(search: Search, rows: int) -> tuple[Positions, Fitness]:
    return zeros((rows, search.width), np.float32), zeros((rows,), np.float64)


@leaf
def evaluate_positions(search: Search, x: Positions, count: int, bits: Bits, fitness: Fitness) -> None:
    """Decode and evaluate the first `count` members.

    Write-back gives them their solution's signs. A starting solution gives its member its signs in any case.
    """
    threshold = np.float32(search.threshold)
    rewritten = count if search.write_back and search.rewrites else starts_among(search, count)
    for member in range(count):
        row = bits[member]
        for j in range(0, x.shape[1], LANES):
            store_mask(row, j, at(x, member, j) >= threshold)
    evaluate_rows(search, bits, count, fitness, True)
    for member in range(rewritten):
        row = bits[member]
        for j in range(0, x.shape[1], LANES):
            size = magnitude(at(x, member, j))
            put(x, member, j, select(load_mask(row, j), size, -size))


@inline
def replace(x: Positions, fitness: Fitness, i: int, source: Positions, scores: Fitness, k: int) -> None:
    """Member i becomes a copy of row k of `source`."""
    copy_position(x, i, source, k)
    fitness[i] = scores[k]


@leaf
def keep_better(x: Positions, fitness: Fitness, trials: Positions, scores: Fitness, count: int) -> None:
    """Greedy selection: a member is replaced by its trial if that is strictly better."""
    for member in range(count):
        if scores[member] > fitness[member]:
            replace(x, fitness, member, trials, scores, member)


@leaf
def keep_elites(
    x: Positions, fitness: Fitness, old: Positions, old_fitness: Fitness, old_order: Order, elites: int
) -> None:
    """The best of the old generation overwrite the worst of the new one."""
    for place in range(elites):
        old_order[-1 - place] = worst = least_fit(fitness, len(old_order))
        fitness[worst] = np.inf  # so that the next elite takes another place
    for place in range(elites):
        replace(x, fitness, old_order[-1 - place], old, old_fitness, old_order[place])
