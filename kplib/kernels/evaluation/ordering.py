"""The efficiencies by which a greedy repair ranks the items, and what a unit of capacity is worth.

An item's efficiency, or pseudo-utility, is p_j / sum_i u_i w_ij for surrogate multipliers u. They are one
over each capacity (HLMS equation 13), or the dual values of the LP relaxation (Chu and Beasley, 1998).
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplib.problems.instance import Instance


def item_order(instance: Instance, ranking: str) -> NDArray[np.int64]:
    """Item numbers by falling efficiency, with ties in the input's order."""
    if ranking == "profit":
        return np.argsort(-instance.integers.profits, kind="stable")
    prices = _lp_prices(instance) if ranking == "dual" and instance.m > 1 else _capacity_shares(instance)
    utility = _utility(instance, prices)
    if ranking == "dual" and instance.m > 1:
        utility = utility.round(7)  # the LP's fractional items tie at 1; its rounding must not order them
    return np.argsort(-utility, kind="stable")


def marginal_prices(instance: Instance) -> NDArray[np.float64]:
    """Roughly the profit that one more unit of each capacity brings.

    It is the multiplier times the efficiency of the break item, which is the first that greedy cannot pack.
    """
    form, prices = instance.integers, _capacity_shares(instance)
    utility = _utility(instance, prices)
    order = np.argsort(-utility, kind="stable")
    overfull = (form.weights[:, order].cumsum(axis=1) > form.capacities[:, None]).any(axis=0)
    return utility[order[overfull.argmax()]] * prices if overfull.any() else np.zeros(instance.m)


def _capacity_shares(instance: Instance) -> NDArray[np.float64]:
    """HLMS's equation 13. With one constraint it orders as profit / weight, which keeps ties exact."""
    return np.ones(1) if instance.m == 1 else 1 / np.maximum(instance.integers.capacities, 1)


def _utility(instance: Instance, prices: NDArray[np.float64]) -> NDArray[Any]:
    cost = np.zeros(instance.n)
    for row, price in zip(instance.integers.weights, prices, strict=True):
        cost += row * price  # not a matrix product, whose rounding depends on the processor
    return np.divide(instance.integers.profits, cost, out=np.full(instance.n, 1e200), where=cost > 0)


def _lp_prices(instance: Instance) -> NDArray[np.float64]:
    from scipy.optimize import linprog

    form, shares = instance.integers, _capacity_shares(instance)
    unit = max(int(form.profits.max()), 1)
    relaxed = linprog(
        -form.profits / unit, form.weights * shares[:, None], form.capacities * shares, bounds=(0, 1)
    )
    prices = np.abs(relaxed.ineqlin.marginals) * shares * unit if relaxed.success else np.zeros(instance.m)
    return prices if prices.any() else shares
