"""Binary gaining-sharing knowledge, NBGSK (Agrawal, Ganesh and Mohamed, Complex & Intelligent Systems, 2021).

A bit is updated with probability kr, from a better member a, a worse member b and a third member r. It
becomes 1 if a - b + r > 0 where r is fitter than x, and else if 2x + a - b - r > 0. A share (1 - tau)^K of
the bits is junior, and takes a and b from the neighbouring ranks. The others are senior, and take them from
the top and the bottom. Here tau is the share of the budget that is spent. The population shrinks linearly.
"""

import numpy as np

from kplib.kernels.bits import BLOCK, Bits, blend, block, copy_bits, put_block, random_bits, random_mask
from kplib.kernels.draws import Rng, below
from kplib.kernels.evaluation.state import Search
from kplib.kernels.jit import inline, kernel, leaf
from kplib.kernels.search import Fitness, Options, Order, evaluate, next_generation, progress, rank
from kplib.kernels.simd.memory import zeros
from kplib.kernels.simd.vector import Vector


@inline
def _gain(x: Bits, fitness: Fitness, i: int, better: int, worse: int, other: int, w: int) -> Vector:
    """The sign of a - b + r if r is fitter than x, else of 2x + a - b - r."""
    a, b, r = block(x, better, w), block(x, worse, w), block(x, other, w)
    r_is_fitter = -np.int64(fitness[other] > fitness[i])
    return blend((a ^ b) & (~(b ^ r) | r_is_fitter), a, blend(r_is_fitter, r, block(x, i, w)))


@leaf
def _share(rng: Rng, o: Options, x: Bits, fitness: Fitness, order: Order, masks: Bits, trials: Bits) -> None:
    """A trial for each rank: juniors learn from their neighbours, seniors from the top, bottom and middle."""
    size, updated, junior = len(order), masks[0], masks[1]
    edge = min(max(int(o.top_share * size + 0.5), 1), (size - 1) // 2)
    for place in range(size):
        above = 1 if place == 0 else size - 3 if place == size - 1 else place - 1
        beneath = 2 if place == 0 else size - 2 if place == size - 1 else place + 1
        peer = below(rng, size - 3)
        peer += 3 * (peer >= min(place, above))  # the three are adjacent
        top, bottom = below(rng, edge), size - 1 - below(rng, edge)
        middle, i = edge + below(rng, size - 2 * edge), order[place]
        for w in range(0, x.shape[1], BLOCK):
            as_junior = _gain(x, fitness, i, order[above], order[beneath], order[peer], w)
            as_senior = _gain(x, fitness, i, order[top], order[bottom], order[middle], w)
            gained = blend(block(junior, place, w), as_junior, as_senior)
            put_block(trials, place, w, blend(block(updated, place, w), gained, block(x, i, w)))


@kernel
def gaining_sharing(search: Search, rng: Rng, o: Options) -> None:
    size, start, words = o.population, np.int64(0), search.words
    x, fitness = zeros((size, words), np.int64), zeros((size,), np.float64)
    trials, scores = zeros((size, words), np.int64), zeros((size,), np.float64)
    masks, order = zeros((2, size, words), np.int64), zeros((size,), np.int64)
    random_bits(rng, x, start, size)
    evaluate(search, x, size, fitness)

    while next_generation(search):
        rank(fitness, size, order)
        spent, juniors = progress(search), np.float64(search.n)
        size = min(size, int(o.population - (o.population - o.last_population) * spent + 0.5))
        for _ in range(o.knowledge_rate):
            juniors *= 1 - spent
        random_mask(rng, masks[0], start, size, o.kr)
        random_mask(rng, masks[1], start, size, np.ceil(juniors) / search.n)
        _share(rng, o, x, fitness, order[:size], masks, trials)
        evaluate(search, trials, size, scores)
        for place in range(size):
            if scores[place] <= fitness[order[place]]:
                copy_bits(trials, place, x, order[place])
                scores[place] = fitness[order[place]]
        x, fitness, trials, scores = trials, scores, x, fitness
