"""The options of all families together, and the record in which compiled code takes them."""

from typing import Any

import numpy as np

from kplib.metaheuristics.builtin import FAMILIES
from kplib.metaheuristics.families import shared
from kplib.metaheuristics.option_kinds import Option, Value, chance, choice, count

__all__ = ["HANDLING_OPTIONS", "OPTIONS", "Option", "Value", "as_record", "chance", "choice", "count"]

OPTIONS: dict[str, Option] = {
    name: option for family in (shared, *FAMILIES) for name, option in family.OPTIONS.items()
}
HANDLING_OPTIONS = tuple(shared.HANDLING)


def _fields(values: dict[str, Any]) -> dict[str, Value]:
    """Compiled code sees a named choice as one flag for each value: `o.levy_author`."""
    fields: dict[str, Value] = {}
    for name, option in OPTIONS.items():
        value = values.get(name, option.default)
        flags = {f"{name}_{each}".replace("-", "_"): each == value for each in option.values}
        fields |= flags or {name: value}
    return fields


_KINDS = {bool: np.bool_, int: np.int64, float: np.float64}
_RECORD = np.dtype([(name, _KINDS[type(value)]) for name, value in _fields({}).items()], align=True)


def as_record(values: dict[str, Any]) -> Any:
    """The options as compiled code takes them; those not given have their defaults."""
    return np.array([tuple(_fields(values).values())], _RECORD)[0]
