"""SHLO, MBDE, DEHLO1 and DEHLO2, after sections 2 and 3 of the DEHLO paper."""

import math
from typing import NamedTuple

import numpy as np

from .shared import best_of, compiled, copy, evaluate, pick, pick_three, progress, rand, step

NEVER, RANDOM, TRIAL = range(3)


class Options(NamedTuple):
    population: int
    learners: int  # how many members start with HLO; the others use MBDE
    random_bits: float
    pi_base: float
    pi_bits: float
    cr: float
    chances: tuple[float, ...]
    restart: int
    restart_after: int
    breeds_memories: bool
    compete_every: int
    shift: int
    compares_trials: bool
    teams_apart: bool
    hlo_patience: int
    mbde_patience: int
    no_social_learning: bool
    no_difference: bool
    loser_gains: bool


def mutant_chance(a, b, c, f, bandwidth, slope="bracketed"):
    """Equation 8."""
    factor = {"bracketed": 2 * bandwidth / (1 + 2 * f), "literal": 2 * bandwidth / 1 + 2 * f}[slope]
    return 1 / (1 + math.exp(-factor * (a + f * (b - c) - 0.5)))


def options(algorithm, given, broken):
    size = given.pop("population")
    first = {"hlo": size, "mbde": 0}[given.pop("first", "hlo")]
    estimate = given.pop("f", 0.0), given.pop("bandwidth", 0.0), given.pop("slope", "bracketed")
    patience = given.pop("hlo_patience", 0), given.pop("mbde_patience", 0)
    return Options(
        size,
        {"mbde": 0, "dehlo1": size // 2}.get(algorithm, first),
        *(given.pop(name, 0.0) for name in ("random_bits", "pi_base", "pi_bits", "cr")),
        chances=tuple(mutant_chance(k >> 2, k >> 1 & 1, k & 1, *estimate) for k in range(8)),
        restart=("never", "random", "trial").index(given.pop("restart", "never")),
        restart_after=given.pop("restart_after", 0),
        breeds_memories={"population": False, "memory": True}[given.pop("parents", "population")],
        compete_every=given.pop("compete_every", 0),
        shift=round(given.pop("compete_share", 0) * size),
        compares_trials={"memory": False, "trials": True}[given.pop("competition", "memory")],
        teams_apart={"shared": False, "apart": True}[given.pop("teams", "shared")],
        hlo_patience=patience[0],
        mbde_patience=0 if broken else patience[1],  # 0 is for ever
        no_social_learning=broken and algorithm == "shlo",
        no_difference=broken and algorithm == "mbde",
        loser_gains=broken and algorithm == "dehlo1",
    )


@step
def learn(rng, o, ikd, skd, trial):
    """Equation 7."""
    pr, pi = o.random_bits / len(trial), o.pi_base + o.pi_bits / len(trial)
    if o.no_social_learning:
        pi = 1.0
    for j in range(len(trial)):
        r = rand(rng)
        if r <= pr:
            trial[j] = rand(rng) > 0.5
        else:
            own, social = ikd[j], skd[j]
            trial[j] = own if r <= pi else social


@step
def evolve(rng, o, x, i, trial):
    """Equations 9 and 10, with equation 8 from a table. The mutant is drawn only where it is used."""
    r1, r2, r3 = pick_three(rng, len(x), i)
    a, b, c = x[r1], x[r2], x[r2 if o.no_difference else r3]
    forced = pick(rng, len(trial))
    for j in range(len(trial)):
        if rand(rng) <= o.cr or j == forced:
            trial[j] = rand(rng) <= o.chances[4 * a[j] + 2 * b[j] + c[j]]
        else:
            trial[j] = x[i, j]


@step
def toss(rng, y):
    for j in range(len(y)):
        y[j] = rand(rng) > 0.5


@step
def compete(o, record, learners):
    hlo, mbde = record[best_of(record[:learners])], record[learners + best_of(record[learners:])]
    if hlo != mbde:
        learners += o.shift if (hlo > mbde) != o.loser_gains else -o.shift
    return min(max(learners, o.shift), len(record) - o.shift)


@compiled
def search(run, rng, o):
    size, n, learners = o.population, len(run.profits), o.learners
    x, ikd, trials = (
        np.empty((size, n), np.uint8),
        np.empty((size, n), np.uint8),
        np.empty((size, n), np.uint8),
    )
    fitness, ikd_fitness, recent = np.empty(size), np.empty(size), np.empty(size)
    skd, skd_fitness, idle = np.empty(n, np.uint8), -np.inf, np.empty(size, np.int64)
    for i in range(size):
        toss(rng, trials[i])
        fitness[i] = ikd_fitness[i] = recent[i] = -np.inf
    t = stagnant = 0
    while True:
        stagnant += 1
        for i in range(size):
            copy(run.bits, trials[i])
            score = evaluate(run, trials[i] if run.write_back else run.bits)
            recent[i] = max(recent[i], score)
            if i < learners or score > fitness[i]:
                copy(x[i], trials[i])  # equation 11; HLO has no selection
                fitness[i] = score
            if score > skd_fitness and (i < learners or not o.teams_apart):
                copy(skd, trials[i])
                skd_fitness, stagnant = score, 0
            idle[i] += 1
            if score > ikd_fitness[i] or (o.restart == TRIAL and idle[i] >= o.restart_after):
                copy(ikd[i], trials[i])
                ikd_fitness[i], idle[i] = score, 0
            elif o.restart == RANDOM and idle[i] >= o.restart_after:
                toss(rng, ikd[i])
                ikd_fitness[i], idle[i] = -np.inf, 0
        if progress(run) >= 1:
            return
        if 0 < (o.hlo_patience if learners else o.mbde_patience) <= stagnant:
            learners, stagnant = size - learners, 0
        if o.compete_every and t and t % o.compete_every == 0:
            learners = compete(o, recent if o.compares_trials else ikd_fitness, learners)
            for i in range(size):
                recent[i] = -np.inf
        t += 1
        for i in range(size):
            if i < learners:
                learn(rng, o, ikd[i], skd, trials[i])
            else:
                team = learners if o.teams_apart and size - learners > 3 else 0
                evolve(rng, o, (ikd if o.breeds_memories else x)[team:], i - team, trials[i])
