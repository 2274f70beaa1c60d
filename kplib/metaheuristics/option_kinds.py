"""What an option is: its default, what it means and which values are allowed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

import numpy as np

from kplib.errors import InputError, unknown, whole_number

Value = bool | int | float | str


@dataclass(frozen=True)
class Option:
    """One option of an algorithm.

    Parameters
    ----------
    default : bool, int, float or str
        Its type is the option's type.
    meaning : str
        A sentence of help.
    values : tuple of str
        The values of a named choice.
    low, high : float
        The range of a number.
    label, phrases
        What it decides and what each value means, for tables and pictures. `labelled` sets them.

    Examples
    --------
    >>> Option(0, "How many of the best survive.").labelled("elitism", "{} elites kept").describe(2)
    '2 elites kept'
    """

    default: Value
    meaning: str
    values: tuple[str, ...] = ()
    low: float = 0
    high: float = math.inf
    label: str = ""
    phrases: Mapping[Value | None, str] = field(default_factory=dict, hash=False, repr=False)

    def labelled(self, label: str, phrases: str | Mapping[Value | None, str] = "") -> "Option":
        """This option with words for a reader. A phrase alone, or under None, serves any value at its {}."""
        return replace(self, label=label, phrases={None: phrases} if isinstance(phrases, str) else phrases)

    def describe(self, value: Any) -> str:
        """One of its values in plain words, such as "2 elites kept"."""
        phrase = (
            self.phrases.get(value) or self.phrases.get(None) or f"{self.label.removeprefix('the ')}: {{}}"
        )
        return phrase.format(f"{value:,.10g}" if isinstance(value, float) else value)

    def checked(self, name: str, value: Any) -> Value:
        if self.values:
            if value not in self.values:
                raise unknown(f"value of {name}", value, self.values)
            return str(value)
        if isinstance(self.default, bool):
            if not isinstance(value, bool | np.bool_):
                raise InputError(f"{name} must be True or False, not {value!r}.")
            return bool(value)
        if isinstance(self.default, int):
            value = whole_number(name, value, int(self.low))
        if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            raise InputError(f"{name} must be a number, not {value!r}.")
        if not self.low <= float(value) <= min(self.high, 1e12):
            raise InputError(
                f"{name} must be between {self.low:g} and {min(self.high, 1e12):g}, not {value!r}."
            )
        return type(self.default)(value)  # type: ignore[call-overload]


def choice(meaning: str, *values: str) -> Option:
    return Option(values[0], meaning, values)


def chance(default: float, meaning: str) -> Option:
    return Option(float(default), meaning, high=1)


def count(default: int, meaning: str) -> Option:
    return Option(default, meaning, low=1)
