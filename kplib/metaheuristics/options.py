"""The options of all families together, and the record in which compiled code takes a family's options."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from kplib.metaheuristics.builtin import OPTIONS
from kplib.metaheuristics.families import shared
from kplib.metaheuristics.option_kinds import Option, Value, chance, choice, count

__all__ = ["HANDLING_OPTIONS", "OPTIONS", "Option", "Value", "as_record", "chance", "choice", "count"]

HANDLING_OPTIONS = tuple(shared.HANDLING)
_KINDS = {bool: np.bool_, int: np.int64, float: np.float64}


def as_record(values: Mapping[str, Any], options: Mapping[str, Option] = OPTIONS) -> Any:
    """The `options` as compiled code takes them, with these values or else their defaults.

    A named choice becomes one flag for each of its values, such as `o.levy_author`.
    """
    fields: list[tuple[str, Any, Value]] = []
    for name, option in options.items():
        value = values.get(name, option.default)
        fields += [(f"{name}_{each}".replace("-", "_"), np.bool_, each == value) for each in option.values]
        if not option.values:
            fields.append((name, _KINDS[type(option.default)], value))
    layout = np.dtype([field[:2] for field in fields], align=True)
    return np.array([tuple(field[2] for field in fields)], layout)[0]
