"""Random instances by the recipes of the literature.

A seed gives the same instance on every platform and NumPy version: only PCG64's raw stream, which
NumPy promises to keep, and integer arithmetic are used. kp1 to kp15 and the stand-ins depend on that.
"""

import math
import zlib
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from kplib.errors import InputError, unknown, whole_number
from kplib.problems.instance import Instance

Integers = NDArray[np.int64]

GMBO_CLASSES = ("uncorrelated", "weakly-correlated", "strongly-correlated")
DISCOUNTED_CLASSES = (*GMBO_CLASSES, "inverse-strongly-correlated")
PISINGER_CLASSES = (
    *DISCOUNTED_CLASSES,
    "almost-strongly-correlated",
    "subset-sum",
    *(f"spanner-{kind}" for kind in GMBO_CLASSES),
    "profit-ceiling",
    "circle",
)


class _Stream:
    def __init__(self, recipe: str, seed: int) -> None:
        self._bits = np.random.PCG64([whole_number("seed", seed, 0), zlib.crc32(recipe.encode())])

    def between(self, low: int | Integers, high: int | Integers, count: int) -> Integers:
        """Uniform integers, both ends included. The modulo's bias is the range over 2**64."""
        span = np.asarray(high - low + 1).astype(np.uint64)
        return low + (np.asarray(self._bits.random_raw(count)) % span).astype(np.int64)

    def ordered_pair(self, low: int | Integers, high: int | Integers, count: int) -> NDArray[np.int64]:
        """Two rows of different integers, the smaller first."""
        first, second = self.between(low, high, count), self.between(low, high - 1, count)
        return np.sort([first, second + (second >= first)], axis=0)


def gmbo(kind: str, n: int, seed: int = 0, *, as_printed: bool = False) -> Instance:
    """Equations 5 to 7 of the GMBO paper: weights in 10..100, and room for 75% of them.

    Equation 6 prints weakly correlated profits of up to w + 100, but the paper's optima fit w + 10.

    Parameters
    ----------
    kind : str
        One of `GMBO_CLASSES`.
    n : int
        The number of items.
    as_printed : bool
        Whether to take w + 100.
    seed : int
        The same seed gives the same numbers on every platform.

    Returns
    -------
    Instance

    Examples
    --------
    >>> made = gmbo("uncorrelated", n=80)
    >>> made.kind, made.n, made.m
    ('kp', 80, 1)
    """
    _check_class(kind, GMBO_CLASSES)
    n, stream = whole_number("n", n), _Stream(f"gmbo/{kind}", seed)
    weights = stream.between(10, 100, n)
    if kind == "uncorrelated":
        profits = stream.between(10, 100, n)
    elif kind == "weakly-correlated":
        profits = stream.between(weights - 10, weights + (100 if as_printed else 10), n)
    else:
        profits = weights + 10
    return Instance(profits, weights, _capacity(weights, 0.75), name=f"gmbo-{kind}-{n}-{seed}")


def chu_beasley(n: int, m: int, tightness: float = 0.25, seed: int = 0) -> Instance:
    """Chu and Beasley (1998): weights in 1..1000; a profit is the item's mean weight plus up to 500.

    Parameters
    ----------
    n, m : int
        The numbers of items and of constraints.
    tightness : float
        Each capacity as a share of its constraint's total weight.
    seed : int
        The same seed gives the same numbers on every platform.

    Returns
    -------
    Instance

    Examples
    --------
    >>> made = chu_beasley(n=100, m=5)
    >>> made.kind, made.n, made.m
    ('mkp', 100, 5)
    """
    n, m, stream = whole_number("n", n), whole_number("m", m), _Stream("chu-beasley", seed)
    weights = stream.between(1, 1000, m * n).reshape(m, n)
    profits = weights.sum(axis=0) // m + stream.between(0, 500, n)
    capacities = [_capacity(row, tightness) for row in weights]
    return Instance(profits, weights, capacities, name=f"chu-beasley-{m}.{n}-{tightness}-{seed}")


def discounted(kind: str, groups: int, seed: int = 0, *, tightness: float = 0.625) -> Instance:
    """He et al. (2016): a group's third item has the profit of the other two, and less than their weight.

    Parameters
    ----------
    kind : str
        One of `DISCOUNTED_CLASSES`.
    groups : int
        Each has three items.
    tightness : float
        The capacity as a share of the third items' weight.
    seed : int
        The same seed gives the same numbers on every platform.

    Returns
    -------
    Instance

    Examples
    --------
    >>> made = discounted("uncorrelated", groups=10)
    >>> made.kind, made.n, made.m
    ('dkp', 30, 1)
    """
    _check_class(kind, DISCOUNTED_CLASSES)
    count, stream = whole_number("groups", groups), _Stream(f"discounted/{kind}", seed)
    weights = stream.ordered_pair(101 if kind == "weakly-correlated" else 2, 1000, count)
    if kind == "uncorrelated":
        profits = stream.ordered_pair(1, 1000, count)
    elif kind == "weakly-correlated":
        first = stream.between(weights[0] - 100, weights[0] + 100, count)
        second = stream.between(np.maximum(first + 1, weights[1] - 100), weights[1] + 100, count)
        profits = np.array([first, second])
    elif kind == "strongly-correlated":
        profits = weights + 100
    else:
        profits, weights = weights, weights + 100
    both = stream.between(weights[1] + 1, weights.sum(axis=0) - 1, count)
    return Instance(
        np.column_stack([*profits, profits.sum(axis=0)]).ravel(),
        np.column_stack([*weights, both]).ravel(),
        _capacity(both, tightness),
        kind="dkp",
        name=f"discounted-{kind}-{count}-{seed}",
    )


def pisinger(
    kind: str, n: int, coefficient_range: int = 1000, seed: int = 0, *, tightness: float = 0.5
) -> Instance:
    """The classes of Pisinger's "Where are the hard knapsack problems?" (2005).

    With his parameters: spanner(2, 10), pceil(3) and circle(2/3).

    Parameters
    ----------
    kind : str
        One of `PISINGER_CLASSES`.
    n : int
        The number of items.
    coefficient_range : int
        His R, the scale of the weights.
    tightness : float
        The capacity as a share of the total weight.
    seed : int
        The same seed gives the same numbers on every platform.

    Returns
    -------
    Instance

    Examples
    --------
    >>> made = pisinger("profit-ceiling", n=200)
    >>> made.kind, made.n, made.m
    ('kp', 200, 1)
    """
    _check_class(kind, PISINGER_CLASSES)
    n, top = whole_number("n", n), whole_number("coefficient_range", coefficient_range)
    if top > 2**61:
        raise InputError(f"coefficient_range must be at most 2**61, not {top}.")
    profits, weights = _pisinger_items(kind, n, top, _Stream(f"pisinger/{kind}", seed))
    return Instance(profits, weights, _capacity(weights, tightness), name=f"{kind}-{n}-{top}-{seed}")


def _pisinger_items(kind: str, n: int, top: int, stream: _Stream) -> tuple[Integers, Integers]:
    if kind.startswith("spanner-"):
        spanner = _pisinger_items(kind.removeprefix("spanner-"), 2, top, stream)
        profits, weights = (-(-numbers // 5) for numbers in spanner)  # ceil(2 x / 10)
        chosen, multiple = stream.between(0, 1, n), stream.between(1, 10, n)
        return profits[chosen] * multiple, weights[chosen] * multiple
    weights, tenth = stream.between(1, top, n), top // 10
    match kind:
        case "uncorrelated":
            return stream.between(1, top, n), weights
        case "weakly-correlated":
            return stream.between(np.maximum(1, weights - tenth), weights + tenth, n), weights
        case "strongly-correlated":
            return weights + tenth, weights
        case "inverse-strongly-correlated":
            return weights, weights + tenth
        case "almost-strongly-correlated":
            return weights + tenth + stream.between(-(top // 500), top // 500, n), weights
        case "subset-sum":
            return weights, weights
        case "profit-ceiling":
            return -(-weights // 3) * 3, weights
        case _:
            heights = [math.isqrt(4 * (4 * top**2 - (w - 2 * top) ** 2)) // 3 for w in weights.tolist()]
            return np.array(heights, dtype=np.int64), weights


def _check_class(kind: str, classes: tuple[str, ...]) -> None:
    if kind not in classes:
        raise unknown("class of instance", kind, classes)


def _capacity(weights: Integers, tightness: float) -> int:
    if not 0 <= tightness <= 1:
        raise InputError(f"tightness is the share of the weight that fits, 0 to 1, not {tightness!r}.")
    return int(sum(weights.tolist()) * Fraction(str(tightness)))
