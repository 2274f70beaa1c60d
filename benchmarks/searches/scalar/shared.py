"""What the plain versions share: a generator, and evaluation one solution and one item at a time."""

import math
from typing import NamedTuple

import numba
import numpy as np

compiled = numba.njit(error_model="numpy", no_cfunc_wrapper=True)
# Reference counting and calls would slow these down, and a slow baseline would flatter the benchmarks.
step = numba.njit(error_model="numpy", no_cfunc_wrapper=True, no_cpython_wrapper=True, _nrt=False)
inlined = numba.njit(
    error_model="numpy", no_cfunc_wrapper=True, no_cpython_wrapper=True, _nrt=False, forceinline=True
)

TWO_STAGE, DROP_ADD, PENALTY = range(3)
SIGN, DOUBLE, SINGLE = range(3)
MANTEGNA = (math.gamma(2.5) * math.sin(0.75 * math.pi) / (math.gamma(1.25) * 1.5 * 2**0.25)) ** (1 / 1.5)


class Run(NamedTuple):
    """A problem with its items in greedy order, and the state of one run on it."""

    profits: np.ndarray
    weights: np.ndarray  # [constraint, item]
    capacities: np.ndarray
    groups: np.ndarray  # empty if there are none
    constraints: int
    penalties: np.ndarray
    write_back: bool
    decoding: int
    history: np.ndarray  # [k]: the best feasible value after k evaluations
    spent: np.ndarray
    load: np.ndarray
    served: np.ndarray
    bits: np.ndarray


@inlined
def rand(rng):
    """A 64-bit linear congruential generator with PCG's output permutation (RXS M XS)."""
    state = rng[0] = rng[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    word = ((state >> ((state >> np.uint64(59)) + np.uint64(5))) ^ state) * np.uint64(12605985483714917081)
    return (np.int64((word ^ (word >> np.uint64(43))) >> np.uint64(12)) + 0.5) * 2.0**-52


@inlined
def pick(rng, count):
    return int(rand(rng) * count)


@inlined
def pick_three(rng, count, excluded):
    while True:
        r1, r2, r3 = pick(rng, count), pick(rng, count), pick(rng, count)
        if r1 != r2 and r1 != r3 and r2 != r3 and r1 != excluded and r2 != excluded and r3 != excluded:
            return r1, r2, r3


@inlined
def two_normals(rng):
    """Marsaglia's polar method."""
    while True:
        u, v = 2 * rand(rng) - 1, 2 * rand(rng) - 1
        s = u * u + v * v
        if s < 1:
            factor = math.sqrt(-2 * math.log(s) / s)
            return u * factor, v * factor


@inlined
def cauchy(rng):
    return math.tan(math.pi * rand(rng))


@inlined
def mantegna(rng):
    u, v = two_normals(rng)
    return MANTEGNA * u / abs(v) ** (1 / 1.5)


@inlined
def progress(run):
    return run.spent[0] / (len(run.history) - 1)


@inlined
def _dot(row, y):
    total = 0
    for j in range(len(y)):
        total += row[j] * y[j]
    return total


@inlined
def _fits(run, j):
    for i in range(len(run.load)):  # noqa: SIM110 (Numba has no all())
        if run.load[i] + run.weights[i, j] > run.capacities[i]:
            return False
    return True


@inlined
def _add(run, j, times):
    for i in range(len(run.load)):
        run.load[i] += times * run.weights[i, j]


@inlined
def _excess(run):
    """Priced, so it is nil only if every constraint holds."""
    cost = 0.0
    for i in range(len(run.load)):
        cost += run.penalties[i] * max(0, run.load[i] - run.capacities[i])
    return cost


@step
def _two_stage(run, y):
    """GMBO's algorithms 4 and 5, or with groups BMS's figures 1 and 2. Both have one constraint."""
    w, capacity, weight = run.weights[0], run.capacities[0], 0
    if len(run.groups) == 0:
        for j in range(len(y)):
            weight += y[j] * w[j]
            if weight > capacity:
                weight -= w[j]
                y[j] = 0
        for j in range(len(y)):
            if weight + w[j] <= capacity and y[j] == 0:
                y[j] = 1
                weight += w[j]
        return
    for group in range(len(run.served)):
        run.served[group] = 0
    for j in range(len(y)):
        if y[j] == 1 and weight + w[j] <= capacity and run.served[run.groups[j]] == 0:
            weight += w[j]
            run.served[run.groups[j]] = 1
        else:
            y[j] = 0
    for j in range(len(y)):
        if weight + w[j] <= capacity and run.served[run.groups[j]] == 0:
            weight += w[j]
            y[j] = run.served[run.groups[j]] = 1


@step
def _drop_add(run, y):
    """HLMS's algorithm 3, from step 3."""
    for j in range(len(y) - 1, -1, -1):
        if y[j] == 1:
            if _excess(run) == 0:
                break
            y[j] = 0
            _add(run, j, -1)
    for j in range(len(y)):
        if y[j] == 0 and _fits(run, j):
            y[j] = 1
            _add(run, j, 1)


@step
def evaluate(run, y):
    """The fitness of `y`, which a repair changes in place."""
    if progress(run) >= 1:
        return -np.inf
    cost = 0.0
    if run.constraints == TWO_STAGE:
        _two_stage(run, y)
    else:
        for i in range(len(run.load)):
            run.load[i] = _dot(run.weights[i], y)
        if run.constraints == DROP_ADD:
            _drop_add(run, y)
        cost = _excess(run)
    profit, k = _dot(run.profits, y), run.spent[0]
    run.history[k + 1] = max(run.history[k], profit if cost == 0 else 0)
    run.spent[0] += 1
    return profit - cost


@inlined
def _sigmoid(x, precision):
    one = np.float32(1)
    return 1 / (1 + math.exp(-x)) if precision == DOUBLE else one / (one + np.float32(math.exp(-x)))


@step
def evaluate_real(run, x):
    y = run.bits
    for j in range(len(x)):
        y[j] = x[j] >= 0
    if run.decoding != SIGN:
        for j in range(len(x)):
            if -1e-6 < x[j] < 0:  # only here can rounding matter
                y[j] = _sigmoid(x[j], run.decoding) >= 0.5
    fitness = evaluate(run, y)
    if run.write_back:
        for j in range(len(x)):
            x[j] = abs(x[j]) if y[j] else -abs(x[j])
    return fitness


@step
def copy(target, source):
    for j in range(len(target)):
        target[j] = source[j]


@step
def sort_best_first(fitness, order):
    for k in range(len(order)):
        place = k
        while place > 0 and fitness[order[place - 1]] < fitness[k]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = k


@step
def best_of(fitness):
    best = 0
    for i in range(len(fitness)):
        if fitness[i] > fitness[best]:
            best = i
    return best


@step
def worst_of(fitness):
    worst = 0
    for i in range(len(fitness)):
        if fitness[i] < fitness[worst]:
            worst = i
    return worst


@step
def start_swarm(run, rng, x, fitness, bound):
    for i in range(len(x)):
        for j in range(x.shape[1]):
            x[i, j] = bound * (2 * rand(rng) - 1)
        fitness[i] = evaluate_real(run, x[i])


@step
def keep_elites(new, new_fitness, old, old_fitness, old_order, places):
    """The best of the old generation overwrite the worst of the new, one for each entry of `places`."""
    for k in range(len(places)):
        places[k] = worst_of(new_fitness)
        new_fitness[places[k]] = np.inf
    for k in range(len(places)):
        copy(new[places[k]], old[old_order[k]])
        new_fitness[places[k]] = old_fitness[old_order[k]]
