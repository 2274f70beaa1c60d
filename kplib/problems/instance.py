"""One knapsack problem: 0-1 (kp), multidimensional (mkp) or with multiple-choice groups (dkp)."""

import copy
import hashlib
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kplib.errors import InputError, unknown
from kplib.problems import labels
from kplib.problems.scaling import (
    INT64_MAX,
    Decimals,
    as_array,
    decimals,
    signed_whole_numbers,
    whole_numbers,
)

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

    An instance cannot be changed, nor can its arrays, since stored runs rely on its fingerprint.
    pandas objects are matched by their labels.

    Parameters
    ----------
    profits : array of n numbers
    weights : array of shape (n,) or (m, n)
    capacities : number, or array of m numbers
    groups : sequence of n labels, optional
        At most one item of a group may be packed (a multiple-choice constraint). None or "" is no group.
    kind : {"kp", "mkp", "dkp"}, optional
        Follows from the data. "dkp" without `groups` means consecutive triples, as in the benchmarks.
    name : str
    best_known : float, optional
        The optimum or best known value, from which gaps are measured.
    item_names, constraint_names : sequence of str, optional
    copies, required : array of n whole numbers, optional
        The most and the least that may be packed of each item. Only `kplib.solve` handles these.

    Attributes
    ----------
    n, m : int
        The numbers of items and of constraints. `weights` has the shape (m, n).
    read_as : dict or None
        How a file or table was understood.

    Examples
    --------
    >>> instance = kplib.Instance(profits=[60, 100, 120], weights=[10, 20, 30], capacities=50)
    >>> instance.value([0, 1, 1]), instance.is_feasible([1, 1, 1])
    (220, False)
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
        copies: ArrayLike | None = None,
        required: ArrayLike | None = None,
    ) -> None:
        weights, capacities = labels.constraints(profits, weights, capacities)
        groups, item_names, copies, required = (
            labels.aligned(each, profits) for each in (groups, item_names, copies, required)
        )
        self.stated, self.room = _integer_form(profits, weights, capacities)
        self.m, self.n = self.stated.weights.shape
        scales = np.array(self.stated.weight_scales)
        self.profits = _unscaled(self.stated.profits, np.array(self.stated.profit_scale))
        self.weights = _unscaled(self.stated.weights, scales[:, None])
        self.capacities = _unscaled(self.stated.capacities, scales)
        self.groups = _group_numbers(groups, kind, self.n)
        self.copies, self.required = _counts("copies", copies, self.n), _counts("required", required, self.n)
        self.is_plain = copies is None and required is None and bool(self.stated.profits.min() >= 0)
        self.kind = "dkp" if self.groups is not None else "kp" if self.m == 1 else "mkp"
        if kind is not None and kind not in KINDS:
            raise unknown("kind", kind, KINDS)
        if kind not in (None, self.kind):
            raise InputError(f"kind={kind!r} does not fit this data, which describes a {self.kind}.")
        self.name = name
        self.best_known = best_known
        self.item_names = _names("item_names", item_names, self.n)
        self.constraint_names = _names("constraint_names", constraint_names, self.m)
        self.read_as: dict[str, Any] | None = None
        self._freeze()

    @property
    def integers(self) -> IntegerForm:
        """What the searches work on. They know no rules, so they must not be given a problem that has any."""
        if not self.is_plain:
            raise InputError(
                f"{self.name} has copies, required items or negative profits. "
                "Only kplib.solve and `kplib solve`, with or without --algorithm, can handle those."
            )
        return self.stated

    @property
    def fitting(self) -> NDArray[np.bool_]:
        """Which items fit on their own."""
        return np.asarray((self.stated.weights <= self.room[:, None]).all(axis=0))

    def _freeze(self) -> None:
        for array in (*self.stated, *vars(self).values()):
            if isinstance(array, np.ndarray):
                array.flags.writeable = False
        self.__dict__["_frozen"] = True

    def __setattr__(self, attribute: str, value: object) -> None:
        if "_frozen" in self.__dict__:
            raise AttributeError(f"An Instance cannot be changed; build a new one with other {attribute}.")
        super().__setattr__(attribute, value)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        if "integers" in state:  # pickled by version 0.1.0
            form, unset = state["integers"], dict.fromkeys(("copies", "required", "read_as"))
            self.__dict__.update(unset, stated=form, room=form.capacities, is_plain=True)
        self._freeze()  # NumPy unpickles arrays as writeable

    def _with(self, **attributes: Any) -> "Instance":
        twin = copy.copy(self)
        twin.__dict__.update(attributes)
        return twin

    def renamed(self, name: str, best_known: float | None = None) -> "Instance":
        """The same problem under another name, with this best known value."""
        return self._with(name=name, best_known=best_known)

    def noted(self, **facts: Any) -> "Instance":
        """The same problem, with these facts in `read_as`."""
        blank: dict[str, Any] = dict.fromkeys(
            ("layout", "order", "profit", "weights", "group", "copies", "required")
        )
        blank |= {
            "capacities": ["the file"] * self.m,
            "skipped_rows": [],
            "ignored_columns": [],
            "warnings": [],
        }
        return self._with(read_as=(self.read_as or blank) | facts)

    def doubted(self, *doubts: str) -> "Instance":
        return self.noted(warnings=[*(self.read_as or {}).get("warnings", ()), *doubts])

    def with_capacities(self, capacities: ArrayLike) -> "Instance":
        """The same items under other capacities, for which no best value is known."""
        kept = ("groups", "name", "item_names", "constraint_names", "copies", "required")
        other = Instance(self.profits, self.weights, capacities, **{key: getattr(self, key) for key in kept})
        return other._with(read_as=self.read_as)

    @cached_property
    def fingerprint(self) -> str:
        """Changes with the numbers, the groups or the rules, not with any name."""
        form = self.stated
        digest = hashlib.sha256(repr((self.n, self.m, form.profit_scale, form.weight_scales)).encode())
        arrays = (form.profits, form.weights, form.capacities, self.groups, self.copies, self.required)
        for tag, array in zip((b"", b"", b"", b"", b"copies", b"required"), arrays, strict=True):
            if array is not None:
                digest.update(tag + array.astype("<i8").tobytes())
        return digest.hexdigest()[:16]

    def unscale(self, integer_profit: int) -> float:
        """A profit of the integer form in the user's units; an int unless the profits have decimals."""
        scale = self.stated.profit_scale
        return int(integer_profit) if scale == 1 else int(integer_profit) / scale

    def totals(self, x: ArrayLike) -> tuple[int, list[int]]:
        """The profit of `x` and its use of each capacity, in the integer form."""
        counts = self._selection(x)
        return int(self.stated.profits @ counts), (self.stated.weights @ counts).tolist()

    def value(self, x: ArrayLike) -> float:
        """The total profit of a selection, feasible or not."""
        return self.unscale(int(self.stated.profits @ self._selection(x)))

    def is_feasible(self, x: ArrayLike) -> bool:
        """Whether a selection keeps every capacity, group and count."""
        counts = self._selection(x)
        if self.groups is not None and np.bincount(self.groups[counts > 0], minlength=1).max() > 1:
            return False
        if self.copies is not None and ((counts < 0) | (counts > self.copies)).any():
            return False
        if self.required is not None and (counts < self.required).any():
            return False
        return bool((self.stated.weights @ counts <= self.room).all())

    def _selection(self, x: ArrayLike) -> NDArray[Any]:
        """Counts of copies are Python's own integers, since their products may pass 64 bits."""
        counts = (
            np.asarray(x, dtype=bool) if self.copies is None else np.asarray(x, dtype=np.int64).astype(object)
        )
        if counts.shape != (self.n,):
            raise InputError(f"A solution of {self.name} has {self.n} entries, not shape {counts.shape}.")
        return counts

    def __repr__(self) -> str:
        return f"Instance({self.name!r}, kind={self.kind!r}, n={self.n}, m={self.m})"


def _integer_form(profits: Any, weights: Any, capacities: Any) -> tuple[IntegerForm, NDArray[np.int64]]:
    """The form, and the most that may be used of each capacity."""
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
    whole_profits, profit_scale = signed_whole_numbers("profits", profits)
    limits = decimals("capacities", capacities)
    rows, scales, room = [], [], []
    for i, row in enumerate(weights):
        what = "weights" if len(weights) == 1 else f"weights of constraint {i}"
        limit = Decimals(limits.digits[i : i + 1], limits.places[i : i + 1])
        whole_row, scale = whole_numbers(what, digits := decimals(what, row), limit)
        rows.append(whole_row)
        scales.append(scale)
        # Floats of over 15 digits were computed, and a capacity such as their sum may be rounded down.
        is_computed = row.dtype.kind == "f" and ((digits.places > 0) & (digits.digits >= 10**15)).any()
        room.append(min(int(whole_row[-1]) + int(is_computed) * int(whole_row[-1]) // 10**14, INT64_MAX))
    table = np.array(rows)
    form = IntegerForm(whole_profits, table[:, :-1].copy(), table[:, -1].copy(), profit_scale, tuple(scales))
    return form, np.array(room, dtype=np.int64)


def _unscaled(integers: NDArray[np.int64], scale: NDArray[Any]) -> NDArray[Any]:
    return integers if (scale == 1).all() else integers / scale


def _group_numbers(
    groups: ArrayLike | Sequence[Any] | None, kind: str | None, n: int
) -> NDArray[np.int64] | None:
    if groups is None:
        if kind == "dkp" and n % 3:
            raise InputError(f"A discounted instance has groups of three items, but there are {n} items.")
        return np.arange(n, dtype=np.int64) // 3 if kind == "dkp" else None
    given = np.asarray(groups, dtype=object)
    if given.shape != (n,):
        raise InputError(f"groups needs one label for each of the {n} items, not shape {given.shape}.")
    numbers: dict[Any, int] = {}
    try:
        keys = [object() if label in (None, "") or label != label else label for label in given]  # NaN != NaN
        return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.int64)
    except (TypeError, ValueError):
        raise InputError("A group label must be a number, a string, or None for no group.") from None


def _counts(what: str, counts: Any, n: int) -> NDArray[np.int64] | None:
    if counts is None:
        return None
    array = as_array(what, counts)
    if array.shape != (n,) or (found := decimals(what, array)).places.any():
        raise InputError(f"{what} needs a whole number for each of the {n} items.")
    return found.digits


def _names(what: str, names: Sequence[str] | None, count: int) -> tuple[str, ...] | None:
    if names is not None and len(names) != count:
        raise InputError(f"{what} has {len(names)} entries; {count} are needed.")
    return None if names is None else tuple(map(str, names))
