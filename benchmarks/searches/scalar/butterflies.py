"""MBO and GMBO, after algorithms 1, 2, 3 and 6 of the GMBO paper."""

import math
from typing import NamedTuple

import numpy as np

from .shared import (
    best_of,
    cauchy,
    compiled,
    copy,
    evaluate_real,
    keep_elites,
    mantegna,
    pick,
    progress,
    rand,
    sort_best_first,
    start_swarm,
    step,
    worst_of,
)


class Options(NamedTuple):
    population: int
    bound: float
    limit: float
    p: float
    peri: float
    bar: float
    smax: float
    regroup_every: int
    elites: int
    max_gen: int
    donor_coordinate: int  # -1 for the same one
    best_above: bool
    cauchy_walk: bool
    overwrites: bool
    tries: bool
    pm: float
    mutates_individuals: bool
    wrong_land: bool
    wrong_centre: bool


def options(algorithm, given, broken):
    update = given.pop("global_update", "none")
    bound = given.pop("bound")
    return Options(
        given.pop("population"),
        bound,
        {"clip": bound, "free": math.inf}[given.pop("bounds")],
        *(given.pop(name) for name in ("p", "peri", "bar", "smax")),
        given.pop("regroup_every", 1),
        given.pop("elites"),
        given.pop("max_gen"),
        -1 if (coordinate := given.pop("donor_coordinate")) == "same" else coordinate,
        best_above={"below": False, "above": True}[given.pop("best_copied")],
        cauchy_walk={"cauchy": True, "mantegna": False}[given.pop("walk")],
        overwrites=update == "overwrite",
        tries=update == "if-better",
        pm=given.pop("pm", 0.0),
        mutates_individuals={"gene": False, "individual": True}[given.pop("mutation", "gene")],
        wrong_land=broken and algorithm == "mbo",
        wrong_centre=broken and algorithm == "gmbo",
    )


@step
def migrate(rng, o, x, land1, land2, child):
    for j in range(len(child)):
        if rand(rng) * o.peri <= o.p and not o.wrong_land:
            child[j] = x[land1[pick(rng, len(land1))], j]
        else:
            child[j] = x[land2[pick(rng, len(land2))], j]


@step
def adjust(rng, o, x, best, land2, child, t, max_generation):
    step_size = math.ceil(-2 * max_generation * math.log(rand(rng)))  # equation 2
    omega = o.smax / t**2
    for j in range(len(child)):
        if (rand(rng) <= o.p) != o.best_above:
            child[j] = best[j]
        else:
            value = x[land2[pick(rng, len(land2))], j if o.donor_coordinate < 0 else o.donor_coordinate]
            if rand(rng) > o.bar:
                # The sum of step_size Cauchy draws has the distribution of one draw times step_size.
                dx = step_size * cauchy(rng) if o.cauchy_walk else mantegna(rng)
                value += omega * (dx - 0.5)
            child[j] = min(max(value, -o.limit), o.limit)


@step
def update_globally(rng, o, x, fitness, new):
    best, worst = x[best_of(fitness)], x[worst_of(fitness)]
    centre = worst if o.wrong_centre else best
    for i in range(len(x)):
        mutant = rand(rng) <= o.pm
        for j in range(x.shape[1]):
            stride = rand(rng) * abs(best[j] - worst[j])
            value = centre[j] + stride if rand(rng) >= 0.5 else centre[j] - stride
            if mutant if o.mutates_individuals else rand(rng) <= o.pm:
                value = -o.bound + rand(rng) * 2 * o.bound
            new[i, j] = min(max(value, -o.limit), o.limit)


@compiled
def search(run, rng, o):
    size, n = o.population, len(run.profits)
    x, new, fitness, new_fitness = np.empty((size, n)), np.empty((size, n)), np.empty(size), np.empty(size)
    order, members, places = np.empty(size, np.int64), np.empty(size, np.int64), np.empty(o.elites, np.int64)
    np1 = math.ceil(o.p * size - 1e-9)
    max_generation = o.max_gen or len(run.history) / (2 * size if o.tries else size)
    start_swarm(run, rng, x, fitness, o.bound)
    t = 0
    while progress(run) < 1:
        sort_best_first(fitness, order)
        for i in range(size):
            members[i] = order[i] if t % o.regroup_every == 0 else i
        t += 1
        if o.overwrites:  # it reads nothing that the other two write, so a sensible program skips them
            update_globally(rng, o, x, fitness, new)
        else:
            for i in range(np1):
                migrate(rng, o, x, members[:np1], members[np1:], new[i])
            for i in range(np1, size):
                adjust(rng, o, x, x[order[0]], members[np1:], new[i], t, max_generation)
        for i in range(size):
            new_fitness[i] = evaluate_real(run, new[i])
        keep_elites(new, new_fitness, x, fitness, order, places)
        x, new, fitness, new_fitness = new, x, new_fitness, fitness
        if o.tries:
            update_globally(rng, o, x, fitness, new)
            for i in range(size):
                score = evaluate_real(run, new[i])
                if score > fitness[i]:
                    copy(x[i], new[i])
                    fitness[i] = score
