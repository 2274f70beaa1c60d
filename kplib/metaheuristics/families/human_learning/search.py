"""Human learning optimisation (SHLO, IAHLO), modified binary differential evolution (MBDE), and DEHLO.

The numbers are those of the DEHLO paper (Zhang et al., Computational Intelligence and Neuroscience, 2022).

    learning (equation 7)    a bit is a fair coin if r <= pr, the member's own best if r <= pi, and else the
                             population's best, for a uniform r
    MBDE (equations 8-10)    for three other members, the mutant's bit is 1 with probability
                             sig(2b (p1 + F (p2 - p3) - 0.5) / (1 + 2F)); the trial takes it at the rate CR

In a generation, the first `learners` members move by learning and the others by MBDE. DEHLO1 runs both as
competing teams, and DEHLO2 changes from one to the other when the best stagnates.

SHLO is by Wang, Ni, Yang, Fei and Ye (2014), and MBDE by Wang, Fu, Mao, Menhas and Fei (Neurocomputing,
2012). IAHLO (Wang et al., Applied Soft Computing, 2018) lets pr rise and then fall; that schedule is our
reconstruction.
"""

from typing import NamedTuple

import numpy as np

from kplib.kernels.bits import (
    BLOCK,
    Bits,
    blend,
    block,
    copy_bits,
    put_block,
    random_bits,
    random_mask,
    set_bit,
)
from kplib.kernels.draws import Rng, below, three_others
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import inline, kernel, leaf
from kplib.kernels.search import UNEVALUATED, Fitness, Options, evaluate, fittest, next_generation, progress
from kplib.kernels.simd import LANES, lane, splat
from kplib.kernels.simd.maths import sigmoid
from kplib.kernels.simd.memory import zeros

_ONLY = np.int64(0)  # the row of an array that holds one solution


class _Knowledge(NamedTuple):
    ikd: Bits  # each member's individual knowledge database, which holds its best solution (equation 3)
    skd: Bits  # the social knowledge database, which holds the population's (equation 5)


@inline
def _random_learning_rate(search: Search, o: Options) -> float:
    """pr, which is constant but in IAHLO."""
    if not o.scheme_iahlo:
        return min(o.random_bits / search.n, 1.0)
    tau = progress(search)
    if tau <= o.peak_at:
        return o.pr_first + (o.pr_peak - o.pr_first) * tau / o.peak_at
    return o.pr_peak - (o.pr_peak - o.pr_last) * (tau - o.peak_at) / (1 - o.peak_at)


@leaf
def _learn(
    search: Search, rng: Rng, o: Options, knowledge: _Knowledge, masks: Bits, trials: Bits, stop: int
) -> None:
    """Equation 7: a coin with chance pr, the member's IKD up to pi, else the SKD."""
    pr = _random_learning_rate(search, o)
    pi = max(min(o.pi_base + o.pi_bits / search.n, 1.0), pr)
    (ikd, skd), from_social, flips = knowledge, masks[0], masks[1]
    random_mask(rng, from_social, _ONLY, stop, (1 - pi) / (1 - pr) if pr < 1 else 0.0)
    random_mask(rng, flips, _ONLY, stop, pr / 2)  # a fair coin changes a bit half of the time
    for w in range(0, search.words, BLOCK):
        best = block(skd, _ONLY, w)
        for i in range(stop):
            put_block(
                trials, i, w, blend(block(from_social, i, w), best, block(ikd, i, w)) ^ block(flips, i, w)
            )


@leaf
def _flip_chance(o: Options, margin: float) -> float:
    """Equation 8: the chance that the mutant's bit is 0 where a + F (b - c) is 0.5 + margin."""
    slope = 2 * o.bandwidth / (1 + 2 * o.f) if o.slope_bracketed else 2 * o.bandwidth + 2 * o.f
    return np.float64(lane(sigmoid(splat(np.float32(-slope * margin), LANES)), 0))


@leaf
def _evolve(
    search: Search, rng: Rng, o: Options, parents: Bits, masks: Bits, trials: Bits, first: int
) -> None:
    """Equations 8-10. The mutant follows b where b and c differ and a elsewhere, but for a small chance.

    That chance has three values: where b = c, where b differs from both a and c, and where a = b != c.
    """
    size = len(trials)
    crosses, agreed, opposed, backed = masks[0], masks[1], masks[2], masks[3]
    random_mask(rng, crosses, first, size, o.cr)
    random_mask(rng, agreed, first, size, _flip_chance(o, np.float64(0.5)))
    random_mask(rng, opposed, first, size, _flip_chance(o, o.f - 0.5))
    random_mask(rng, backed, first, size, _flip_chance(o, o.f + 0.5))
    for i in range(first, size):
        set_bit(crosses, i, below(rng, search.n))
    others = first if o.teams_apart and size - first > 3 else 0  # a team of three has too few donors
    for i in range(first, size):
        r1, r2, r3 = three_others(rng, size - others, i - others)
        r1, r2, r3 = r1 + others, r2 + others, r3 + others
        for w in range(0, search.words, BLOCK):
            a, b, c = block(parents, r1, w), block(parents, r2, w), block(parents, r3, w)
            flips = blend(a ^ b, block(opposed, i, w), block(backed, i, w))
            mutant = blend(b ^ c, b ^ flips, a ^ block(agreed, i, w))
            put_block(trials, i, w, blend(block(crosses, i, w), mutant, block(parents, i, w)))


@leaf
def _update_memories(
    rng: Rng, o: Options, ikd: Bits, ikd_fitness: Fitness, stale: Fitness, trials: Bits, scores: Fitness
) -> None:
    """Update each IKD by greedy selection (equation 11), and restart one that has stagnated."""
    patience = np.inf if o.restart_never else o.restart_after
    for i in range(len(ikd)):
        stale[i] += 1
        if scores[i] > ikd_fitness[i] or stale[i] >= patience:
            if scores[i] <= ikd_fitness[i] and o.restart_random:
                random_bits(rng, ikd, i, i + 1)
                ikd_fitness[i] = UNEVALUATED
            else:
                copy_bits(ikd, i, trials, i)
                ikd_fitness[i] = scores[i]
            stale[i] = 0


@inline
def _compete(o: Options, record: Fitness, learners: int) -> int:
    """DEHLO1: the team with the better record takes over some members of the other."""
    size = len(record)
    shift = max(int(o.compete_share * size + 0.5), 1)
    lead = record[fittest(record, _ONLY, learners)] - record[fittest(record, learners, size)]
    learners += shift if lead > 0 else -shift if lead < 0 else 0
    smallest = min(shift, size // 2)
    return min(max(learners, smallest), size - smallest)


@kernel
def human_learning(search: Search, rng: Rng, o: Options) -> None:
    size, words = o.population, search.words
    trials, scores = zeros((size, words), np.int64), zeros((size,), np.float64)
    ikd, ikd_fitness = zeros((size, words), np.int64), zeros((size,), np.float64)
    current, current_fitness = zeros((size, words), np.int64), zeros((size,), np.float64)
    skd, masks = zeros((1, words), np.int64), zeros((4, size, words), np.int64)
    stale, recent_best = zeros((size,), np.float64), zeros((size,), np.float64)
    for i in range(size):
        ikd_fitness[i] = current_fitness[i] = recent_best[i] = UNEVALUATED
    skd_fitness, stagnation = UNEVALUATED, 0
    starts_by_evolving = o.scheme_mbde or (o.scheme_dehlo2 and o.first_mbde)
    learners = size // 2 if o.scheme_dehlo1 else 0 if starts_by_evolving else size
    random_bits(rng, trials, _ONLY, size)

    while True:
        evaluate(search, trials, size, scores)
        _update_memories(rng, o, ikd, ikd_fitness, stale, trials, scores)
        if o.parents_population:
            for i in range(size):
                if i < learners or scores[i] > current_fitness[i]:
                    copy_bits(current, i, trials, i)
                    current_fitness[i] = scores[i]
        best = fittest(scores, _ONLY, learners if o.teams_apart else size)
        stagnation += 1
        if scores[best] > skd_fitness:
            copy_bits(skd, _ONLY, trials, best)
            skd_fitness, stagnation = scores[best], 0

        if o.scheme_dehlo2 and stagnation >= (o.hlo_patience if learners else o.mbde_patience):
            learners, stagnation = size - learners, 0
        if o.scheme_dehlo1:
            for i in range(size):
                recent_best[i] = max(recent_best[i], scores[i])
            if search.generation and search.generation % o.compete_every == 0:
                learners = _compete(o, ikd_fitness if o.competition_memory else recent_best, learners)
                for i in range(size):
                    recent_best[i] = UNEVALUATED

        if not next_generation(search):
            break
        if learners > 0:
            _learn(search, rng, o, _Knowledge(ikd, skd), masks, trials, learners)
        if learners < size:
            _evolve(search, rng, o, current if o.parents_population else ikd, masks, trials, learners)
