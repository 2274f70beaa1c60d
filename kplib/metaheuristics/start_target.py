"""Where a run starts and at what value it stops: the keywords `start` and `target`.

Once checked, they stand among a run's options, so the store files a run under them.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from kplib.errors import InputError
from kplib.problems.instance import Instance

START, TARGET = KEYWORDS = "start", "target"
GREEDY, BEST_KNOWN = "greedy", "best-known"
_PACKED = "hex:"


def checked(given: Mapping[str, Any], n_items: int) -> dict[str, Any]:
    """`start` and `target`, where they are given, checked and as plain values."""
    found: dict[str, Any] = {}
    if (start := given.get(START)) is not None:
        rows = np.packbits(solutions(start, n_items), axis=1)
        found[START] = _PACKED + ",".join(row.tobytes().hex() for row in rows)
    if (target := given.get(TARGET)) is not None:
        if (
            isinstance(target, bool)
            or not isinstance(target, Real)
            or not -1e300 < cast(float, target) < 1e300
        ):
            raise InputError(f"target must be a number or {BEST_KNOWN!r}, not {target!r:.60}.")
        found[TARGET] = int(target) if isinstance(target, Integral) else float(target)
    return found


def solutions(start: Any, n: int) -> NDArray[np.bool_]:
    """A row for each starting solution. It reads what `checked` wrote, too."""
    expected = f"start takes one or more solutions of {n} zeros and ones, or {GREEDY!r}"
    if isinstance(start, str):
        with suppress(ValueError):
            octets = np.array(
                [list(bytes.fromhex(row)) for row in start[len(_PACKED) :].split(",")], np.uint8
            )
            if start.startswith(_PACKED) and octets.shape[1] == (n + 7) // 8:
                return np.unpackbits(octets, axis=1, count=n).view(bool)
        raise InputError(f"{expected}, not {start!r:.60}.")
    start = _selection(start)
    if isinstance(start, list | tuple) or getattr(start, "dtype", None) == np.dtype(object):
        start = [_selection(each) for each in start]  # such as the column `x` of an experiment
    try:
        given = np.asarray(start)
    except ValueError:
        raise InputError(f"{expected}, not rows of different lengths.") from None
    if given.ndim not in (1, 2) or given.shape[-1] != n or not given.size or given.dtype.kind not in "biuf":
        raise InputError(f"{expected}, not {given.dtype} of shape {given.shape}.")
    if (others := given[(given != 0) & (given != 1)]).size:
        raise InputError(f"{expected}, but it holds {others[0]}.")
    return np.atleast_2d(given != 0)


def _selection(thing: Any) -> Any:
    """A `Result` or a `Solution` stands for its `x`."""
    return thing if hasattr(thing, "shape") else getattr(thing, "x", thing)


def on_instance(keyword: str, value: Any, instance: Instance) -> Any:
    """What a mapping by instance name, a function of the instance, or "best-known" means here."""
    if isinstance(value, Mapping):
        if instance.name not in value:
            raise InputError(f"{keyword} has no entry for the instance {instance.name!r}.")
        value = value[instance.name]
    elif callable(value):
        value = value(instance)
    if keyword == TARGET and isinstance(value, str) and value == BEST_KNOWN:
        if instance.best_known is None:
            raise InputError(f"No best value is known for {instance.name}. Give a number as the target.")
        return instance.best_known
    return value


def below_target(target: float | None, instance: Instance) -> int:
    """The highest profit, in the instance's whole numbers, that is reported as less than the target."""
    if target is None:
        return 2**63 - 1
    profit = min(max(math.ceil(Fraction(target) * instance.integers.profit_scale), 0), 2**63) - 1
    while profit >= 0 and instance.unscale(profit) >= target:  # the float 0.1 is a little over a tenth
        profit -= 1
    return profit
