"""Upper bounds from the linear relaxation, by Lagrangian duality (Geoffrion, 1974).

Any dual prices u >= 0 on the capacities c give the bound u·c + Σ_groups max(0, max_j (p_j - u·w_j)), and
the relaxation's prices give the lowest. HiGHS only proposes the prices. The bound is worked out from them
in whole numbers, so no tolerance or rounding can make it invalid.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse

from kplib.problems.instance import Instance
from kplib.solvers.knapsack import Floats, Knapsack, as_given


class Relaxation(NamedTuple):
    x: Floats
    prices: Floats  # of a unit of each capacity
    cardinality_price: float  # of packing one more item, where their number is prescribed


def lp_bound(instance: Instance) -> float:
    """The optimum when items may be packed in part, in the instance's own units."""
    problem = as_given(instance)
    relaxation = relax(problem)
    prices = np.zeros(problem.m) if relaxation is None else relaxation.prices
    exact = lagrangian_bound(problem, prices) / instance.integers.profit_scale
    return float(exact) if float(exact) >= exact else math.nextafter(float(exact), math.inf)


def relax(problem: Knapsack, seconds: float = math.inf, count: int | None = None) -> Relaxation | None:
    """The linear relaxation, with exactly `count` items if given. None if HiGHS finds no optimum in time."""
    profit_scale = max(1.0, float(problem.profits.max()))
    row_scales = np.maximum(1.0, problem.weights.max(axis=1))
    rows = sparse.csr_array(problem.weights / row_scales[:, None])
    limits = problem.capacities / row_scales
    if problem.has_groups:
        members = sparse.csr_array((np.ones(problem.n), np.arange(problem.n), problem.starts))
        rows = sparse.vstack([rows, members])
        limits = np.concatenate([limits, np.ones(members.shape[0])])
    counted = {} if count is None else {"A_eq": np.ones((1, problem.n)), "b_eq": [count]}
    options = {"time_limit": max(seconds, 0.0), "presolve": False}
    method = "highs-ds" if problem.n < 3000 else "highs-ipm"  # the simplex takes time quadratic in n
    costs = -(problem.profits / profit_scale)
    result = optimize.linprog(costs, rows, limits, bounds=(0, 1), method=method, options=options, **counted)
    if not result.success:
        return None
    prices = np.maximum(0.0, -result.ineqlin.marginals[: problem.m]) * profit_scale / row_scales
    cardinality_price = 0.0 if count is None else -result.eqlin.marginals[0] * profit_scale
    return Relaxation(result.x, prices, cardinality_price)


def lagrangian_bound(problem: Knapsack, prices: Floats) -> Fraction:
    """The bound that `prices` prove, exactly."""
    charges = prices @ problem.weights
    reduced_costs = problem.profits - charges
    doubt = (problem.m + 4) * 2.0**-52 * (problem.profits + charges)
    # Floats settle nearly every item; the rest are compared in Python's unbounded integers.
    surely = np.maximum.reduceat(np.maximum(reduced_costs - doubt, 0.0), problem.starts[:-1])
    contends = reduced_costs + doubt >= surely[problem.groups]
    contenders = np.add.reduceat(contends, problem.starts[:-1], dtype=np.int64)
    wins = contends & ((contenders == 1) & (surely > 0))[problem.groups]

    exact = [Fraction(price) for price in prices.tolist()]
    denominator = max(price.denominator for price in exact)
    numerators = np.array([int(price * denominator) for price in exact], dtype=object)
    room = problem.capacities - problem.weights @ wins
    total = problem.value(wins) * denominator + numerators @ room.astype(object)
    close = problem.restricted(np.flatnonzero(contends & ~wins), room)
    if close.n:
        exact_costs = close.profits.astype(object) * denominator - numerators @ close.weights.astype(object)
        total += np.maximum.reduceat(np.maximum(exact_costs, 0), close.starts[:-1]).sum()
    return Fraction(total, denominator)


priced_bound = lagrangian_bound  # its name in version 0.1.0
