"""What a printed value says about the number behind it, in exact fractions."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

_HAIR = Fraction(1, 10**6)  # of a unit: it makes an end of a range exclusive
_SINGLE_PRECISION = Fraction(1, 2**22)


@dataclass(frozen=True)
class PrintedValue:
    """`text` was printed for a number from `low` to `high`."""

    text: str
    value: Fraction
    unit: Fraction  # of the last digit that counts
    below: Fraction = Fraction(1, 2)  # how many units lower the number may be
    above: Fraction = 1 - _HAIR

    @classmethod
    def of(cls, text: str, value: float | None = None) -> "PrintedValue":
        """Rounded or cut off after its last digit. `value` is needed if `text` has separators."""
        number = Decimal(text if value is None else str(value))
        mantissa = re.split("[eE]", text)[0]
        digits = re.sub(r"\D", "", mantissa)
        place = number.adjusted() + 1 - len(digits.lstrip("0")) if number else min(0, 1 - len(digits))
        unit = Fraction(10) ** place
        if place < -2:  # long decimals show the arithmetic's own errors
            unit = max(unit, abs(Fraction(number)) * _SINGLE_PRECISION)
        return cls(text, Fraction(number), unit)

    @cached_property
    def low(self) -> Fraction:
        return self.value - self.unit * self.below

    @cached_property
    def high(self) -> Fraction:
        return self.value + self.unit * self.above

    @cached_property
    def _whole_span(self) -> tuple[Fraction, Fraction]:
        return Fraction(math.ceil(self.low)), Fraction(math.ceil(self.high) - 1)

    def span(self, whole: bool) -> tuple[Fraction, Fraction]:
        """The range of one run's value, which has no error of arithmetic if it is a whole number."""
        return self._whole_span if whole else (self.low, self.high)

    def allows(self, number: float) -> bool:
        low, high = self.span(float(number).is_integer())
        return low <= Fraction(str(number)) <= high

    def in_single_precision(self, level: Fraction, count: int, whole: bool) -> "PrintedValue":
        """With the error of a mean of `count` values up to `level` that is computed in 32-bit floats.

        Whole numbers add up exactly until 2^24, and beyond that each addition rounds. So do the division and
        the shortest decimal that stands for its result, but neither passes a whole number.
        """
        additions = 0 if whole and level * count <= 2**24 else count
        error = level * (additions + 2) / 2**24 / self.unit if additions or self.unit < 1 else 0
        return replace(self, below=self.below + error, above=self.above + error)

    def from_single_precision_squares(self, level: Fraction, count: int, whole: bool) -> "PrintedValue":
        """With the error of a standard deviation that is computed from a sum of squares in 32-bit floats.

        Each square and each addition is off by at most 2^-24 of its result, and so is the square of the mean.
        """
        roundings = count / 2 + 6 + (0 if whole and level * count <= 2**24 else count)
        error = float(level) ** 2 * roundings / 2**24 * count / max(count - 1, 1)
        low, high = math.sqrt(max(max(float(self.low), 0) ** 2 - error, 0)), math.sqrt(self.high**2 + error)
        return replace(
            self,
            below=(self.value - Fraction(low)) / self.unit,
            above=(Fraction(high) - self.value) / self.unit,
        )

    def negated(self) -> "PrintedValue":
        return replace(self, value=-self.value, below=self.above, above=self.below)

    def divided(self, divisor: int | Fraction) -> "PrintedValue":
        return replace(self, value=self.value / divisor, unit=self.unit / divisor)


class PrintedColumn:
    """The values that were printed alike. They show whether the zeros that end one of them count.

    24400 may stand for 24381 among values of three digits, but not beside 24274. Smaller values show
    nothing, as programs often print only the large ones with an exponent, which a spreadsheet then hides.
    """

    def __init__(self, statistic: str, values: Iterable[PrintedValue]) -> None:
        self._statistic = statistic
        self._places = {_places(each) for each in values if each.value}

    def digits(self, printed: PrintedValue) -> int:
        """The most digits, final zeros apart, that the column shows for a number as large as this one."""
        first = _places(printed)[0]
        return max((top - end + 1 for top, end in self._places if top >= first), default=0)

    def loosened(self, printed: PrintedValue, fewest_digits: int | None = None) -> PrintedValue:
        """With every benefit of the doubt: rounded up as well, and to as few digits as the column allows."""
        fewest_digits = fewest_digits or (1 if self._statistic in ("std", "pdev", "sr") else 3)
        if printed.value:
            first, last = _places(printed)
            finest = min((end for top, end in self._places if top >= first), default=last)
            place = min(last, max(finest, first + 1 - self.digits(printed)), first + 1 - fewest_digits)
        else:
            place = min([0, *(end for _, end in self._places)])
        has_decimals = printed.unit < Fraction(1, 10)  # one zero after the point may be a float's
        if has_decimals or self._statistic == "sr":
            place = min(place, 0)
        is_as_printed = has_decimals and self._statistic == "sr"
        unit = printed.unit if is_as_printed else max(printed.unit, Fraction(10) ** place)
        # A whole unit above is included, because 0.29 held as 0.28999... is cut to 0.28.
        return replace(printed, unit=unit, below=1 - _HAIR, above=Fraction(1) if printed.value else 1 - _HAIR)


def _places(printed: PrintedValue) -> tuple[int, int]:
    """The powers of ten of the first and the last digit that are not zero."""
    number = (Decimal(printed.value.numerator) / printed.value.denominator).normalize()
    return number.adjusted(), int(number.as_tuple().exponent)


def plain(number: Fraction | float, decimals: int = 2) -> str:
    """For a sentence: no exponent, and no zeros after the last decimal."""
    text = f"{float(number):.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text
