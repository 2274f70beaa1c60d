"""MS and HLMS, after algorithms 1, 2 and 4 of the HLMS paper, and MS1 to MS9 of the BMS paper."""

import math
from typing import NamedTuple

import numpy as np

from .shared import (
    best_of,
    cauchy,
    compiled,
    copy,
    evaluate_real,
    inlined,
    keep_elites,
    mantegna,
    pick,
    pick_three,
    progress,
    rand,
    sort_best_first,
    start_swarm,
    step,
    two_normals,
)

MANTEGNA, AUTHOR, DENSITY = range(3)
NESTED, REDRAWN, FIRST_MATCH = range(3)
ALL, BETTER, WORSE = range(3)
MEMORY, BEST, DIFFERENCE, RANDOM = range(4)

# Equations 17-25: where the memory individual and the two differential individuals come from.
TYPES = {
    **{"ms1": (ALL, WORSE), "ms2": (ALL, BETTER), "ms3": (ALL, ALL)},
    **{"ms4": (BETTER, ALL), "ms5": (BETTER, BETTER), "ms6": (BETTER, WORSE)},
    **{"ms7": (WORSE, WORSE), "ms8": (WORSE, BETTER), "ms9": (WORSE, ALL)},
}
AUTHOR_SIGMA = (math.gamma(2.5) * math.sin(math.pi / 4) / (math.gamma(0.75) * 0.5 * 2**-0.25)) ** 2
DENSITY_FACTOR = 0.5 * math.gamma(0.5) * math.sin(math.pi / 4) / math.pi  # equation 6 at beta = 1.5


class Options(NamedTuple):
    population: int
    bound: float
    limit: float
    elites: int
    phi: float
    smax: float
    hmcr: float
    par: float
    par_min: float
    par_max: float
    harmony_rate: float
    baldwin_rate: float
    strength_location: float
    strength_scale: float
    levy: int
    nesting: int
    sources: tuple[int, int]
    mutates: bool
    greedy: bool
    remembers_leader: bool
    follows_moved: bool
    evaluates_last: bool
    coin_varies: bool
    scale_varies: bool
    donors_vary: bool
    strength_varies: bool
    gaussian: bool
    own_trigger: bool
    same_dimension: bool
    no_scale: bool
    no_pitch: bool


def options(algorithm, given, broken):
    def says(name, no, yes):
        return {no: False, yes: True}[given.pop(name, no)]

    bound, leader = given.pop("bound"), ("current", "ever", "moved").index(given.pop("leader", "current"))
    numbers = Options._fields[Options._fields.index("phi") : Options._fields.index("levy")]
    return Options(
        given.pop("population"),
        bound,
        math.inf if says("bounds", "clip", "free") else bound,
        given.pop("elites"),
        *(given.pop(name, 0.0) for name in numbers),
        levy=("mantegna", "author", "density").index(given.pop("levy", "mantegna")),
        nesting=("nested", "redrawn", "first-match").index(given.pop("nesting", "nested")),
        sources=TYPES.get(algorithm, (ALL, ALL)),
        mutates=algorithm in TYPES,
        greedy=says("acceptance", "always", "better"),
        remembers_leader=leader == 1,
        follows_moved=leader == 2,
        evaluates_last=says("evaluation", "after-flights", "last"),
        coin_varies=says("flight_coin", "individual", "coordinate"),
        scale_varies=says("flight_scale", "individual", "coordinate"),
        donors_vary=says("donors", "individual", "coordinate"),
        strength_varies=says("strength_draws", "individual", "coordinate"),
        gaussian=says("strength", "cauchy", "gaussian"),
        own_trigger=says("trigger", "generation", "individual"),
        same_dimension=says("pitch", "random", "same"),
        no_scale=broken and algorithm == "ms",
        no_pitch=broken and algorithm != "ms",
    )


@inlined
def clipped(o, value):
    return min(max(value, -o.limit), o.limit)


@step
def levy_flight(rng, o, moth, child, t):
    alpha = o.smax / t**2
    for j in range(len(moth)):
        if o.levy == MANTEGNA:
            length = mantegna(rng)
        elif o.levy == AUTHOR:
            u, v = two_normals(rng)
            length = 0.01 * AUTHOR_SIGMA * u / (v * v)
        else:
            s = rand(rng)
            length = DENSITY_FACTOR / (s * math.sqrt(s))
        child[j] = clipped(o, moth[j] + alpha * length)


@step
def straight_flight(rng, o, moth, best, child):
    coin, scale, inverse = rand(rng), rand(rng), 1 / o.phi
    for j in range(len(moth)):
        if o.coin_varies:
            coin = rand(rng)
        if o.scale_varies:
            scale = rand(rng)
        value = moth[j] + (o.phi if coin > 0.5 else inverse) * (best[j] - moth[j])
        child[j] = clipped(o, value if o.no_scale else scale * value)


@inlined
def ranks_of(which, size):
    return slice(size // 2 if which == WORSE else 0, size // 2 if which == BETTER else size)


@inlined
def mutation_case(rng, o, pair_count):
    """Conditions 12-16. That n1 and n2 differ is a chance of 1 - 1 / pair_count."""
    draw = rand(rng)
    if o.nesting == FIRST_MATCH:
        if draw <= o.hmcr:
            return MEMORY
        return DIFFERENCE if draw >= o.par and pick(rng, pair_count) != 0 else RANDOM
    if draw > o.hmcr:
        return RANDOM
    if rand(rng) <= o.par:
        return MEMORY if o.no_pitch else BEST
    if o.nesting == REDRAWN and rand(rng) < o.par:
        return MEMORY
    return DIFFERENCE if pick(rng, pair_count) != 0 else MEMORY


@inlined
def pick_pair(rng, members):
    first = pick(rng, len(members))
    return members[first], members[(first + 1 + pick(rng, len(members) - 1)) % len(members)]


@step
def mutate(rng, o, x, order, best, child):
    memory, pairs = order[ranks_of(o.sources[0], len(x))], order[ranks_of(o.sources[1], len(x))]
    donor, (n1, n2) = memory[pick(rng, len(memory))], pick_pair(rng, pairs)
    for k in range(len(child)):
        case = mutation_case(rng, o, len(pairs))
        if case == BEST:
            child[k] = best[k]
        elif case == MEMORY:
            child[k] = x[memory[pick(rng, len(memory))] if o.donors_vary else donor, k]
        elif case == DIFFERENCE:
            if o.donors_vary:
                n1, n2 = pick_pair(rng, pairs)
            stride = rand(rng) * (x[n1, k] - x[n2, k])
            child[k] = clipped(o, best[k] + stride if rand(rng) >= 0.5 else best[k] - stride)
        else:
            child[k] = -o.bound + rand(rng) * 2 * o.bound


@step
def harmony(rng, o, x, best, trial, tau):
    par, donor = o.par_min + (o.par_max - o.par_min) * tau, pick(rng, len(x))
    for j in range(len(trial)):
        if rand(rng) > o.hmcr:
            trial[j] = -o.bound + rand(rng) * 2 * o.bound
        elif rand(rng) <= par and not o.no_pitch:
            trial[j] = best[j if o.same_dimension else pick(rng, len(trial))]
        else:
            trial[j] = x[pick(rng, len(x)) if o.donors_vary else donor, j]


@step
def baldwin(rng, o, x, i, trial):
    r1, r2, r3 = pick_three(rng, len(x), i)
    c = 0.0
    for j in range(len(trial)):
        if j == 0 or o.strength_varies:
            c = o.strength_location + o.strength_scale * (two_normals(rng)[0] if o.gaussian else cauchy(rng))
        trial[j] = clipped(o, x[r1, j] + c * (x[r2, j] - x[r3, j]))


@step
def learn(run, rng, o, x, fitness, best, trials, scores, baldwinian):
    """Step 3.4 or 3.5. All trials are made from the population as it was before the step."""
    rate, tau = o.baldwin_rate if baldwinian else o.harmony_rate, progress(run)
    triggered = rand(rng) <= rate
    for i in range(len(x)):
        scores[i] = -np.inf
        if rand(rng) <= rate if o.own_trigger else triggered:
            if baldwinian:
                baldwin(rng, o, x, i, trials[i])
            else:
                harmony(rng, o, x, best, trials[i], tau)
            scores[i] = evaluate_real(run, trials[i])
    for i in range(len(x)):
        if scores[i] > fitness[i]:
            copy(x[i], trials[i])
            fitness[i] = scores[i]


@step
def update_leader(o, x, fitness, best, record):
    i = best_of(fitness)
    if o.remembers_leader and fitness[i] < record:
        return record
    copy(best, x[i])
    return fitness[i]


@compiled
def search(run, rng, o):
    size, n = o.population, len(run.profits)
    x, new, fitness, new_fitness = np.empty((size, n)), np.empty((size, n)), np.empty(size), np.empty(size)
    best, order, places = np.empty(n), np.empty(size, np.int64), np.empty(o.elites, np.int64)
    start_swarm(run, rng, x, fitness, o.bound)
    trials, scores = np.empty((size, n)), np.empty(size)
    stages = 2 if o.harmony_rate or o.baldwin_rate else 0
    record, t = update_leader(o, x, fitness, best, -np.inf), 0
    while progress(run) < 1:
        t += 1
        sort_best_first(fitness, order)
        for k in range(size):
            if k >= size // 2:
                straight_flight(rng, o, x[order[k]], best, new[k])
            elif o.mutates:
                mutate(rng, o, x, order, best, new[k])
            else:
                levy_flight(rng, o, x[order[k]], new[k], t)
            if k == size // 2 - 1 and o.follows_moved:
                copy(best, new[0])
            new_fitness[k] = fitness[order[k]]
        for stage in range(stages if o.evaluates_last else 0):
            learn(run, rng, o, new, new_fitness, best, trials, scores, stage == 1)
        for k in range(size):
            new_fitness[k] = evaluate_real(run, new[k])
            if o.greedy and new_fitness[k] <= fitness[order[k]]:
                copy(new[k], x[order[k]])
                new_fitness[k] = fitness[order[k]]
        if not o.greedy:
            keep_elites(new, new_fitness, x, fitness, order, places)
        x, new, fitness, new_fitness = new, x, new_fitness, fitness
        record = update_leader(o, x, fitness, best, record)
        for stage in range(0 if o.evaluates_last else stages):
            learn(run, rng, o, x, fitness, best, trials, scores, stage == 1)
            record = update_leader(o, x, fitness, best, record)
