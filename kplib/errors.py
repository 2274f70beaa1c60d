"""The error and the warnings that bad input raises, and the checks that many modules share."""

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


class FairnessWarning(InputWarning):
    """The algorithms of an experiment differ in constraint handling or budget, which may decide their order.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore", category=kplib.FairnessWarning):  # it is meant
    ...     runs = kplib.experiment(["gmbo", "dehlo2"], "kp1", runs=1, evaluations=100, progress=False)
    """


class SeedWarning(InputWarning):
    """A run of your algorithm will not repeat under its seed, since it drew from a global generator.

    Examples
    --------
    >>> import random, warnings
    >>> def guess(problem, rng):
    ...     problem.evaluate([random.random() < 0.5 for _ in range(problem.n)])
    >>> with warnings.catch_warnings(action="ignore", category=kplib.SeedWarning):
    ...     result = kplib.run(guess, "kp1")
    """


class ProbabilityWarning(InputWarning):
    """`problem.evaluate` was given what look like probabilities. It takes every entry above 0 as a 1.

    Examples
    --------
    >>> import warnings
    >>> def guess(problem, rng):
    ...     problem.evaluate(rng.random(problem.n))
    >>> with warnings.catch_warnings(action="ignore", category=kplib.ProbabilityWarning):
    ...     result = kplib.run(guess, "kp1")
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
