"""The order in which a beam search decides the items, and how it rates a partial selection.

The undecided items and the slacks add up to a nearly normal load. So the likelihood that a partial
selection ends just within the capacities is a quadratic form in its loads, and from one level to the next
that changes by a parabola in a single dot product. A selection's score is its negative log-likelihood.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from kplib.kernels.jit import kernel
from kplib.kernels.simd import load, splat, store, total
from kplib.solvers.knapsack import Flags, Floats, Integers, Knapsack
from kplib.solvers.limits import Limits
from kplib.solvers.mkp.beam_search.mean_field import MeanField

LANES = 8
MAX_LEVELS, MAX_LOGIT = 768, 7  # any other item keeps its likelier value
SLACK_VARIANCE, ITEM_VARIANCE = 0.6, 1.2  # times what the mean field implies
ORDER_NOISE, INFORMATION_WEIGHT = 0.05, 0.5


class BeamLevels(NamedTuple):
    """A flip gives a level's item its less likely value. The arrays from `items` on have a row a level."""

    likeliest: Flags
    items: Integers
    steps: Floats  # what a flip adds to the sums: the loss of value, then each load
    probes: Floats  # their dot product with the sums is all that a level needs to know
    parabolas: Floats  # the score that a flip or none adds: see `beam._children`


def arranged(problem: Knapsack, field: MeanField, rng: np.random.Generator, limits: Limits) -> BeamLevels:
    """For a problem without groups."""
    likeliest, doubts = field.logits > 0, np.abs(field.logits)
    items = np.argsort(doubts)[: np.clip((doubts < MAX_LOGIT).sum(), 2 * problem.m + 20, MAX_LEVELS)]
    n, used, doubts = len(items), problem.m + 1, doubts[items]
    width = -(-used // LANES) * LANES
    steps, precisions, excess = np.zeros((n, width)), np.zeros(width), np.zeros(width)
    steps[:, :used] = np.vstack([-problem.profits[items], problem.weights[:, items]]).T
    steps[likeliest[items]] *= -1
    precisions[1:used] = 1 / (SLACK_VARIANCE * field.slacks**2)
    room = problem.capacities - problem.weights @ likeliest
    excess[1:used] = field.slacks - room

    shares = expit(-doubts)
    variances = ITEM_VARIANCE * shares * (1 - shares)
    entropies = (np.logaddexp(0, -doubts) + shares * doubts) * rng.lognormal(0, ORDER_NOISE, n)
    order, probes = np.arange(n), steps * precisions
    norms = (probes * steps).sum(axis=1)
    limits.call(_arrange, order, entropies, variances, steps, probes, norms)
    steps, probes, norms, doubts, shares, variances = (
        each[order] for each in (steps, probes, np.maximum(norms, 0), doubts, shares, variances)
    )
    expected = excess + (shares[:, None] * steps)[::-1].cumsum(axis=0)[::-1]
    parabolas = [
        (expected * probes).sum(axis=1),
        variances / (1 + variances * norms) / 2,
        -shares,
        (0.5 - shares) * norms + doubts,
    ]
    return BeamLevels(likeliest, items[order], steps, probes, np.transpose(parabolas))


@kernel
def _arrange(
    order: Integers, entropies: Floats, variances: Floats, steps: Floats, probes: Floats, norms: Floats
) -> None:
    """Fill the levels from the last, each with the item that adds most choice and least spread of load.

    A probe is its item's step times the inverse covariance of the levels below; a norm is step times probe.
    """
    width = steps.shape[1]
    for level in range(len(order) - 1, -1, -1):
        chosen, most = level, -np.inf
        for place in range(level + 1):
            item = order[place]
            merit = entropies[item] - INFORMATION_WEIGHT * np.log1p(variances[item] * norms[item]) / 2
            if merit > most:
                chosen, most = place, merit
        last = order[chosen]
        order[chosen], order[level] = order[level], last
        gain = variances[last] / (1 + variances[last] * norms[last])
        for place in range(level):
            item, products = order[place], splat(0.0, LANES)
            for row in range(0, width, LANES):
                products += load(steps, item * width + row, LANES) * load(probes, last * width + row, LANES)
            overlap = total(products)
            norms[item] -= gain * overlap * overlap
            for row in range(0, width, LANES):
                change = load(probes, last * width + row, LANES) * (gain * overlap)
                store(probes, item * width + row, load(probes, item * width + row, LANES) - change)


KERNELS = (_arrange,)
