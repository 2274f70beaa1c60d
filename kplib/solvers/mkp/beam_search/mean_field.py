"""A mean-field approximation of how likely each item is to be packed in a very good selection.

Give every feasible selection the weight exp(value / T), for a temperature T. The closest distribution of
independent items packs item j with the probability 1 / (1 + exp(-(p_j - u·w_j) / T)). With v = u / T, the
prices u minimise v·c + Σ_j log(1 + exp(p_j / T - v·w_j)) - Σ_i log v_i. The linear relaxation is the limit
at T = 0. Nothing is proved from these probabilities.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from kplib.solvers.knapsack import Floats, Knapsack
from kplib.solvers.limits import Limits

MAX_CONSTRAINTS = 160
_NEWTON_STEPS, _HALVINGS, _COOLING_STEPS = 30, 20, 60
_COLDEST = 0.02  # values are whole numbers, so less would change nothing


class MeanField(NamedTuple):
    temperature: float
    prices: Floats  # of a unit of each capacity
    logits: Floats  # the logarithm of each item's odds of being packed
    slacks: Floats  # the room that is expected to stay unused
    entropy: float  # the logarithm of how many selections share most of the weight
    item_entropy: float  # the same if they did not have to fit


def suits(problem: Knapsack) -> bool:
    return not problem.has_groups and problem.m <= MAX_CONSTRAINTS


def coldest(problem: Knapsack, limits: Limits) -> MeanField:
    """Cool until about one selection is left, which is where the optimum is expected."""
    prices = problem.profits.sum() / problem.m / np.maximum(problem.weights.sum(axis=1), 1)
    field = at(problem, problem.profits.mean() / 2, prices)
    for _ in range(_COOLING_STEPS):
        if not (field.entropy > 1 and field.temperature > _COLDEST and limits.remaining > 0):
            break
        cooling = max(0.4, 1 - field.entropy / (field.item_entropy + problem.m))
        field = at(problem, field.temperature * cooling, field.prices)
    return field


def at(problem: Knapsack, temperature: float, prices: Floats, looseness: float = 1) -> MeanField:
    """Newton's method on the smoothed dual problem, from `prices`.

    The slacks are `looseness` times as large as the temperature implies.
    """
    units = np.maximum(problem.weights.max(axis=1), 1)
    weights, room = problem.weights / units[:, None], (problem.capacities + 0.5) / units
    profits, point = problem.profits / temperature, prices * units / temperature

    def dual(point: Floats) -> float:
        gains = np.logaddexp(0, profits - point @ weights)
        return float(point @ room + gains.sum() - looseness * np.log(point).sum())

    height = dual(point)
    for _ in range(_NEWTON_STEPS):
        logits = profits - point @ weights
        shares, slacks = expit(logits), looseness / point
        covariance = _gram(weights, shares * (1 - shares))
        covariance += np.diag(slacks**2 / looseness + 1e-9 * covariance.diagonal() + 1e-30)
        excess = weights @ shares + slacks - room
        step = np.linalg.solve(covariance, excess)
        if excess @ step < 0.01:
            break
        step /= max(1.0, (-step / point).max() / 0.9)  # prices stay positive
        for _ in range(_HALVINGS):
            if (lower := dual(point + step)) < height:
                break
            step /= 2
        else:
            break
        point, height = point + step, lower

    item_entropy = (np.logaddexp(0, logits) - shares * logits).sum()
    entropy = item_entropy + (1 + np.log(slacks)).sum() - np.linalg.slogdet(2 * np.pi * covariance)[1] / 2
    return MeanField(temperature, point * temperature / units, logits, slacks * units, entropy, item_entropy)


def _gram(weights: Floats, variances: Floats) -> Floats:
    """The covariance of the loads, in products so small that BLAS starts no threads beside the workers."""
    doubtful = np.flatnonzero(variances > 1e-9)
    columns = weights.T[doubtful] * np.sqrt(variances[doubtful, None])
    total, step = np.zeros((len(weights),) * 2), 1 + 200_000 // len(weights) ** 2
    for first in range(0, len(columns), step):
        total += columns[first : first + step].T @ columns[first : first + step].copy()
    return total
