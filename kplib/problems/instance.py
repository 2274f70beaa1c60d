"""One knapsack problem: 0-1 (kp), multidimensional (mkp) or with groups of rival items (dkp)."""

import hashlib
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kplib.errors import InputError, unknown

KINDS = ("kp", "mkp", "dkp")
INT64_MAX = 2**63 - 1


class IntegerForm(NamedTuple):
    """The same problem in whole numbers: decimals are multiplied by a power of ten, exactly.

    The sum of the profits, and of each row of weights, fits in 64 bits.
    """

    profits: NDArray[np.int64]
    weights: NDArray[np.int64]
    capacities: NDArray[np.int64]
    profit_scale: int
    weight_scales: tuple[int, ...]


class Instance:
    """Maximise `profits @ x` subject to `weights @ x <= capacities`, with x binary.

    With `groups` (a label for each item), at most one item of a group may be packed.
    `kind="dkp"` without `groups` means consecutive triples, as in the discounted benchmarks.
    """

    def __init__(
        self,
        profits: ArrayLike,
        weights: ArrayLike,
        capacities: ArrayLike,
        *,
        groups: ArrayLike | None = None,
        kind: str | None = None,
        name: str = "instance",
        best_known: float | None = None,
        item_names: Sequence[str] | None = None,
        constraint_names: Sequence[str] | None = None,
    ) -> None:
        self.integers = _integer_form(profits, weights, capacities)
        self.m, self.n = self.integers.weights.shape
        scales = np.array(self.integers.weight_scales)
        self.profits = _unscaled(self.integers.profits, np.array(self.integers.profit_scale))
        self.weights = _unscaled(self.integers.weights, scales[:, None])
        self.capacities = _unscaled(self.integers.capacities, scales)
        self.groups = _group_numbers(groups, kind, self.n)
        self.kind = "dkp" if self.groups is not None else "kp" if self.m == 1 else "mkp"
        if kind is not None and kind not in KINDS:
            raise unknown("kind", kind, KINDS)
        if kind not in (None, self.kind):
            raise InputError(f"kind={kind!r} does not fit this data, which describes a {self.kind}.")
        self.name = name
        self.best_known = best_known
        self.item_names = _names("item_names", item_names, self.n)
        self.constraint_names = _names("constraint_names", constraint_names, self.m)

    @cached_property
    def fingerprint(self) -> str:
        """Changes with the numbers or the groups, not with any name."""
        form = self.integers
        digest = hashlib.sha256(repr((self.n, self.m, form.profit_scale, form.weight_scales)).encode())
        for array in (form.profits, form.weights, form.capacities, self.groups):
            if array is not None:
                digest.update(array.astype("<i8").tobytes())
        return digest.hexdigest()[:16]

    def unscale(self, integer_profit: int) -> float:
        """A profit of the integer form in the user's units; an int unless the profits have decimals."""
        scale = self.integers.profit_scale
        return int(integer_profit) if scale == 1 else int(integer_profit) / scale

    def value(self, x: ArrayLike) -> float:
        return self.unscale(int(self.integers.profits[self._selection(x)].sum()))

    def is_feasible(self, x: ArrayLike) -> bool:
        chosen = self._selection(x)
        if self.groups is not None and np.bincount(self.groups[chosen], minlength=1).max() > 1:
            return False
        return bool((self.integers.weights[:, chosen].sum(axis=1) <= self.integers.capacities).all())

    def _selection(self, x: ArrayLike) -> NDArray[np.bool_]:
        chosen = np.asarray(x, dtype=bool)
        if chosen.shape != (self.n,):
            raise InputError(f"A solution of {self.name} has {self.n} entries, not shape {chosen.shape}.")
        return chosen

    def __repr__(self) -> str:
        return f"Instance({self.name!r}, kind={self.kind!r}, n={self.n}, m={self.m})"


def _integer_form(profits: Any, weights: Any, capacities: Any) -> IntegerForm:
    profits = np.asarray(profits, dtype=object)
    weights = np.atleast_2d(np.asarray(weights, dtype=object))
    capacities = np.atleast_1d(np.asarray(capacities, dtype=object))
    if profits.ndim != 1 or not profits.size:
        raise InputError(f"profits must be a flat list of one or more numbers, not shape {profits.shape}.")
    if capacities.ndim != 1 or not capacities.size or weights.shape != (len(capacities), len(profits)):
        raise InputError(
            f"weights must have one row for each of the {capacities.size} capacities and one column "
            f"for each of the {len(profits)} profits, but has shape {weights.shape}."
        )
    whole_profits, profit_scale = _scaled("profits", profits.tolist())
    rows = [
        _scaled(f"weights and capacity of constraint {i}", [*row.tolist(), capacity])
        for i, (row, capacity) in enumerate(zip(weights, capacities, strict=True))
    ]
    if max(sum(whole_profits), *(max(sum(row[:-1]), row[-1]) for row, _ in rows)) > INT64_MAX:
        raise InputError(
            "The profits, and each constraint's weights, must sum to less than 2**63 once decimals are "
            "scaled to whole numbers. Use larger units or round to fewer decimals."
        )
    table = np.array([row for row, _ in rows], dtype=np.int64)
    arrays = np.array(whole_profits, dtype=np.int64), table[:, :-1].copy(), table[:, -1].copy()
    return IntegerForm(*arrays, profit_scale, tuple(scale for _, scale in rows))


def _scaled(what: str, numbers: list[Any]) -> tuple[list[int], int]:
    if all(type(number) is int and number >= 0 for number in numbers):
        return numbers, 1
    exact = [_decimal(what, position, number) for position, number in enumerate(numbers)]
    scale = 10 ** max(0, *(-int(number.normalize().as_tuple().exponent) for number in exact))
    return [int(number * scale) for number in exact], scale


def _decimal(what: str, position: int, number: Any) -> Decimal:
    try:
        exact = Decimal(str(number))  # a float's shortest spelling is the decimal that the user meant
    except InvalidOperation:
        exact = Decimal("NaN")
    if not exact.is_finite() or exact < 0:
        raise InputError(f"Entry {position} of the {what} is {number!r}; it must be a number, 0 or more.")
    return exact


def _unscaled(integers: NDArray[np.int64], scale: NDArray[Any]) -> NDArray[Any]:
    numbers = integers.view() if (scale == 1).all() else integers / scale
    numbers.flags.writeable = False
    return numbers


def _group_numbers(groups: ArrayLike | None, kind: str | None, n: int) -> NDArray[np.int64] | None:
    if groups is None:
        if kind == "dkp" and n % 3:
            raise InputError(f"A discounted instance has groups of three items, but there are {n} items.")
        return np.arange(n, dtype=np.int64) // 3 if kind == "dkp" else None
    labels = np.asarray(groups, dtype=object)
    if labels.shape != (n,):
        raise InputError(f"groups needs one label for each of the {n} items, not shape {labels.shape}.")
    numbers: dict[Any, int] = {}
    return np.array([numbers.setdefault(label, len(numbers)) for label in labels], dtype=np.int64)


def _names(what: str, names: Sequence[str] | None, count: int) -> tuple[str, ...] | None:
    if names is not None and len(names) != count:
        raise InputError(f"{what} has {len(names)} entries; {count} are needed.")
    return None if names is None else tuple(map(str, names))
