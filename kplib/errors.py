"""The error that bad input raises, and the checks that many modules share."""

import warnings
from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Integral


class InputError(ValueError):
    """Something the user gave is wrong. The command line prints the message and exits with status 2.

    Examples
    --------
    >>> kplib.Instance([1, 2], [-1, 2], 3)  # doctest: +IGNORE_EXCEPTION_DETAIL
    Traceback (most recent call last):
    kplib.errors.InputError: weights must not be negative.
    """


class InputWarning(UserWarning):
    """The input was read, but perhaps not as it was meant. The command line prints the message.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     solution = kplib.solve({"value": [5], "weight": [9]}, capacity=1)
    >>> caught[0].category is kplib.InputWarning
    True
    """


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


def unknown(what: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one as a suggestion."""
    names = list(known)
    by_lower = {each.lower(): each for each in names}
    nearest = get_close_matches(str(name).lower(), by_lower, n=1, cutoff=0.4)
    message = f"Unknown {what} {name!r}."
    if nearest:
        message += f" Did you mean {by_lower[nearest[0]]!r}?"
    if 0 < len(names) <= 24:
        message += f" Choose from: {', '.join(names)}."
    return InputError(message)


def whole_number(name: str, value: object, minimum: int = 1) -> int:
    """`value` as an int. A float such as 1e5 passes if it is whole."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{name} must be a whole number of at least {minimum}, not {value!r}.")
    return int(value)
