"""Plain scalar Numba versions of the papers' algorithms: the tests' reference and the benchmarks' baseline.

They follow the printed pseudo-code in float64, a coordinate at a time, with the system's functions and a
generator of their own. Where a paper is silent they take kplib's options, and refuse any they do not know.
"""

import numpy as np

from kplib.kernels.evaluation.ordering import marginal_prices

from . import butterflies, learners, moths
from .shared import Run

FAMILIES = {
    **dict.fromkeys(["gmbo", "mbo"], butterflies),
    **dict.fromkeys(["ms", "hlms", "hlms-b", "hlms-h", "hlms-g", *moths.TYPES], moths),
    **dict.fromkeys(["shlo", "mbde", "dehlo1", "dehlo2"], learners),
}
_BUDGET_OPTIONS = {"item_rate", "counted"}


def prepare(setup, instance, broken=False):
    """A function from a seed to the best value after 0, 1, 2, ... evaluations.

    `broken` puts one fault into an operator, to show that a comparison can fail.
    """
    family = FAMILIES[setup.algorithm]
    given = {name: value for name, value in setup.options.items() if name not in _BUDGET_OPTIONS}
    problem = _problem(instance, given)
    options = family.options(setup.algorithm, given, broken)
    assert not given, f"The plain {setup.algorithm} does not know {given}."

    def history(seed):
        run = Run(
            *problem,
            history=np.zeros(setup.budget.evaluations + 1, np.int64),
            spent=np.zeros(1, np.int64),
            load=np.zeros(instance.m, np.int64),
            served=np.zeros(0 if instance.groups is None else instance.groups.max() + 1, np.uint8),
            bits=np.zeros(instance.n, np.uint8),
        )
        family.search(run, np.random.default_rng(seed).integers(2**63, size=1, dtype=np.uint64), options)
        return run.history

    return history


def _problem(instance, given):
    profits, weights, capacities = instance.integers[:3]
    constraints = given.pop("constraints")
    assert given.pop("penalty_squared") == 0
    assert instance.m == 1 if constraints == "two-stage" else instance.groups is None
    cost = weights[0] if instance.m == 1 else (weights / capacities[:, None]).sum(axis=0)
    order = np.argsort(-profits / {"utility": cost, "profit": 1}[given.pop("ranking")], kind="stable")
    floor = marginal_prices(instance) * (1 + given.pop("penalty_margin") * instance.m)
    penalty, floored = given.pop("penalty"), given.pop("penalty_floor")
    if given.get("donor_coordinate") == "first":
        given["donor_coordinate"] = int(order.argmin())
    return (
        profits[order],
        np.ascontiguousarray(weights[:, order]),
        capacities.copy(),
        np.zeros(0, np.int64) if instance.groups is None else instance.groups[order],
        ("two-stage", "drop-add", "penalty").index(constraints),
        np.maximum(penalty, floor * (floored or penalty == 0)),
        given.pop("write_back"),
        ("sign", "double", "single").index(given.pop("decoding", "sign")),
    )
