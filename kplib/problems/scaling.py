"""Turn a user's numbers into 64-bit integers and a power of ten, without changing what they mean."""

from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplib.errors import InputError

INT64_MAX = 2**63 - 1
MAX_DECIMALS = 18
# Relative. Below the last digit of any 15-digit decimal, above the noise in 0.1 + 0.2.
_FLOAT_NOISE = 5e-16


class Decimals(NamedTuple):
    """The numbers `digits / 10**places`."""

    digits: NDArray[np.int64]
    places: NDArray[np.int64]


def as_array(what: str, numbers: Any) -> NDArray[Any]:
    """`numbers` as an array in which no integer has been rounded to a float."""
    if np.ma.is_masked(numbers):
        raise InputError(f"The {what} have masked entries; every entry must be a number, 0 or more.")
    try:
        array = np.asarray(numbers)
    except ValueError:
        raise InputError(f"The {what} are ragged: every row must have the same length.") from None
    if array.dtype.kind == "f" and not isinstance(numbers, np.ndarray) and (array >= 2.0**53).any():
        return np.asarray(numbers, dtype=object)
    return array


def decimals(what: str, numbers: NDArray[Any]) -> Decimals:
    """A flat array as decimals. A float stands for the shortest decimal within its rounding noise."""
    if numbers.dtype.kind == "f" and numbers.dtype.itemsize < 8:
        numbers = numbers.astype(str).astype(np.float64)  # widening would turn 0.1 into 0.10000000149
    if numbers.dtype.kind not in "biuf":
        pairs = [_decimal(what, position, number) for position, number in enumerate(numbers.tolist())]
        return Decimals(*np.array(pairs, dtype=np.int64).T)
    bad = np.flatnonzero(~np.isfinite(numbers) | (numbers < 0))
    if bad.size:
        raise _not_a_number(what, int(bad[0]), numbers[bad[0]].item())
    if int(numbers.max()) > INT64_MAX:
        raise _out_of_range(what)
    if numbers.dtype.kind == "f":
        return _float_decimals(numbers.astype(np.float64))
    return Decimals(numbers.astype(np.int64), np.zeros(len(numbers), dtype=np.int64))


def whole_numbers(what: str, items: Decimals, limit: Decimals | None = None) -> tuple[NDArray[np.int64], int]:
    """The items, followed by the limit if any, times one power of ten; and that power.

    The items' sum fits in 64 bits. Only computed floats such as 1/3, which have no exact decimal
    anyway, are rounded to make it fit, and then by less than adding them as floats would.
    """
    count = len(items.digits)
    digits, places = items if limit is None else map(np.concatenate, zip(items, limit, strict=True))
    values = digits / 10.0**places
    size = max(values[:count].sum(), values.max())
    needed = int(places.max())
    computed = ((places > 0) & (digits >= 10**14)).any()
    for kept in range(min(needed, MAX_DECIMALS), -1, -1):
        if kept < needed and not (computed and values[places > 0].max() * 10.0**kept >= 1e9):
            break
        if size * 10.0**kept > 1.001 * INT64_MAX:
            continue
        scaled = _shifted(digits, kept - places, exactly=size * 10.0**kept > 0.999 * INT64_MAX)
        if max(scaled[:count].sum(), scaled.max()) <= INT64_MAX:
            return scaled.astype(np.int64), 10**kept
    raise _out_of_range(what)


def signed_whole_numbers(what: str, numbers: NDArray[Any]) -> tuple[NDArray[np.int64], int]:
    """As `whole_numbers`, for numbers of either sign. The sum of their sizes fits in 64 bits."""
    if numbers.dtype.kind in "biuf":
        is_negative, sizes = numbers < 0, np.abs(numbers)
    else:
        is_negative = np.array([str(each).startswith("-") for each in numbers])
        sizes = numbers.astype(object)
        sizes[is_negative] = [each[1:] if isinstance(each, str) else -each for each in sizes[is_negative]]
    whole, scale = whole_numbers(what, decimals(what, sizes))
    return np.where(is_negative, -whole, whole), scale


def _shifted(digits: NDArray[Any], shift: NDArray[Any], exactly: bool) -> NDArray[Any]:
    """`digits * 10**shift`, rounded; in Python's own integers where 64 bits might wrap around."""
    if exactly:
        digits, shift = digits.astype(object), shift.astype(object)
    if not shift.any():
        return digits
    divisor = 10 ** np.clip(-shift, 0, MAX_DECIMALS)
    return digits // divisor * 10 ** np.maximum(shift, 0) + (2 * (digits % divisor) >= divisor)


def _float_decimals(numbers: NDArray[np.float64]) -> Decimals:
    digits, places = np.zeros((2, len(numbers)), dtype=np.int64)
    unsettled = np.arange(len(numbers))
    for place in range(2 * MAX_DECIMALS + 1):
        scaled = numbers[unsettled] * float(10**place)
        nearest = np.rint(scaled)
        digits[unsettled], places[unsettled] = nearest, place
        unsettled = unsettled[np.abs(scaled - nearest) > _FLOAT_NOISE * scaled]
        if not unsettled.size:
            break
    return Decimals(digits, places)


def _decimal(what: str, position: int, number: Any) -> tuple[int, int]:
    try:
        exact = Decimal(str(number.numerator / number.denominator if type(number) is Fraction else number))
    except (InvalidOperation, OverflowError, ValueError):
        raise _not_a_number(what, position, number) from None
    if not exact.is_finite() or exact < 0:
        raise _not_a_number(what, position, number)
    if exact > INT64_MAX or (exact and exact.adjusted() < -2 * MAX_DECIMALS):
        raise _out_of_range(what)
    if exact == int(exact):
        return int(exact), 0
    places = -int(exact.normalize().as_tuple().exponent)
    if isinstance(number, str | Decimal) and exact.scaleb(places) <= INT64_MAX:
        return int(exact.scaleb(places)), places
    rounded = _float_decimals(np.array([float(exact)]))
    return int(rounded.digits[0]), int(rounded.places[0])


def _not_a_number(what: str, position: int, number: Any) -> InputError:
    return InputError(f"Entry {position} of the {what} is {number!r:.40}; it must be a number, 0 or more.")


def _out_of_range(what: str) -> InputError:
    return InputError(
        f"The {what} must sum to less than 2**63 once their decimals (at most {MAX_DECIMALS}) are scaled "
        "to whole numbers. Use other units, or round to fewer decimals."
    )
