"""One knapsack problem: 0-1 (kp), multidimensional (mkp) or with groups of rival items (dkp)."""

import copy
import hashlib
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kplib.errors import InputError, unknown
from kplib.problems.scaling import Decimals, as_array, decimals, whole_numbers

KINDS = ("kp", "mkp", "dkp")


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

    With `groups` (a label for each item), at most one item of a group may be packed; None is no group.
    `kind="dkp"` without `groups` means consecutive triples, as in the discounted benchmarks.
    An instance cannot be changed, nor can its arrays: stored runs rely on its fingerprint.
    """

    def __init__(
        self,
        profits: ArrayLike,
        weights: ArrayLike,
        capacities: ArrayLike,
        *,
        groups: ArrayLike | Sequence[Any] | None = None,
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
        self._freeze()

    def _freeze(self) -> None:
        for array in (*self.integers[:3], self.profits, self.weights, self.capacities, self.groups):
            if array is not None:
                array.flags.writeable = False
        self.__dict__["_frozen"] = True

    def __setattr__(self, attribute: str, value: object) -> None:
        if "_frozen" in self.__dict__:
            raise AttributeError(f"An Instance cannot be changed; build a new one with other {attribute}.")
        super().__setattr__(attribute, value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._freeze()  # NumPy unpickles arrays as writeable

    def renamed(self, name: str, best_known: float | None = None) -> "Instance":
        """The same problem under another name, with this best known value."""
        twin = copy.copy(self)
        twin.__dict__.update(name=name, best_known=best_known)
        return twin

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
    profits = as_array("profits", profits)
    weights = np.atleast_2d(as_array("weights", weights))
    capacities = np.atleast_1d(as_array("capacities", capacities))
    if profits.ndim != 1 or not profits.size:
        raise InputError(f"profits must be a flat list of one or more numbers, not shape {profits.shape}.")
    if capacities.ndim != 1 or not capacities.size or weights.shape != (len(capacities), len(profits)):
        raise InputError(
            f"weights must have one row for each of the {capacities.size} capacities and one column "
            f"for each of the {len(profits)} profits, but has shape {weights.shape}."
        )
    whole_profits, profit_scale = whole_numbers("profits", decimals("profits", profits))
    limits = decimals("capacities", capacities)
    rows, scales = [], []
    for i, row in enumerate(weights):
        what = "weights" if len(weights) == 1 else f"weights of constraint {i}"
        limit = Decimals(limits.digits[i : i + 1], limits.places[i : i + 1])
        whole_row, scale = whole_numbers(what, decimals(what, row), limit)
        rows.append(whole_row)
        scales.append(scale)
    table = np.array(rows)
    return IntegerForm(whole_profits, table[:, :-1].copy(), table[:, -1].copy(), profit_scale, tuple(scales))


def _unscaled(integers: NDArray[np.int64], scale: NDArray[Any]) -> NDArray[Any]:
    return integers if (scale == 1).all() else integers / scale


def _group_numbers(
    groups: ArrayLike | Sequence[Any] | None, kind: str | None, n: int
) -> NDArray[np.int64] | None:
    if groups is None:
        if kind == "dkp" and n % 3:
            raise InputError(f"A discounted instance has groups of three items, but there are {n} items.")
        return np.arange(n, dtype=np.int64) // 3 if kind == "dkp" else None
    labels = np.asarray(groups, dtype=object)
    if labels.shape != (n,):
        raise InputError(f"groups needs one label for each of the {n} items, not shape {labels.shape}.")
    numbers: dict[Any, int] = {}
    try:
        keys = [object() if label is None or label != label else label for label in labels]  # NaN != NaN
        return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.int64)
    except (TypeError, ValueError):
        raise InputError("A group label must be a number, a string, or None for no group.") from None


def _names(what: str, names: Sequence[str] | None, count: int) -> tuple[str, ...] | None:
    if names is not None and len(names) != count:
        raise InputError(f"{what} has {len(names)} entries; {count} are needed.")
    return None if names is None else tuple(map(str, names))
