"""Numbers as people spell them: 1234.5, 1,234.5, 1.234,5, 1 234,5, $1,234.50 or 1.2345E+03."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplib.problems.layouts.text import PlacedError
from kplib.problems.scaling import INT64_MAX

UNSAVED_FORMULA = "(formula)"
NEVER_CALCULATED = "this formula was never calculated. Open the workbook, recalculate all, and save it."
CURRENCY = "$€£¥₹"
_WITH_UNIT = re.compile(
    rf"(?P<sign>[-−+]?)(?P<before>[A-Z]{{0,2}}[{CURRENCY}]|[A-Z]{{3}} )? ?"
    r"(?P<number>[-−]?[\d.,][\d.,'’ ]*?) ?"
    rf"(?P<after>(?!(?i:k|mn|bn|[mb]illions?|thousands?)$|M$)[^\W\d_]+[²³]?|m[23]|[%{CURRENCY}])?"
)
_LOSS = re.compile(rf"([{CURRENCY}]?) ?\(([{CURRENCY}]?[\d.,' ]+[{CURRENCY}]?)\)")  # as accountants write one
_SAME_UNITS = {"usd": "$", "eur": "€", "gbp": "£", "kgs": "kg", "lbs": "lb"}
_SAME_UNITS |= dict.fromkeys(("hour", "hours", "hrs"), "h")
EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_SPELLINGS = {
    mark: re.compile(
        rf"(?:\d+|[1-9]\d{{0,2}}(?:[{other} '’]\d{{2,3}})*[{other} '’]\d{{3}}|(?=[{mark}]\d))"
        rf"(?:[{mark}]\d*)?(?:[eE][+-]?\d{{1,9}})?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}


def is_number(cell: Any) -> bool:
    """Whether `cell` is a number, of either sign, under either decimal mark."""
    if isinstance(cell, str):
        return bool(_marks(_bare(cell).removeprefix("-")))
    return isinstance(cell, Real | Decimal) and not isinstance(cell, bool)


def split_unit(cell: Any) -> tuple[Any, str]:
    """The number and the unit of "5 kg" or "$5". A multiplier, as in "$5k", is no unit: it is left in."""
    if isinstance(cell, str) and cell[-1:] == ")" and (loss := _LOSS.fullmatch(cell)):
        cell = f"-{loss[1]}{loss[2]}"
    found = _WITH_UNIT.fullmatch(cell) if isinstance(cell, str) else None
    if not found or bool(found["before"]) == bool(found["after"]):
        return cell, ""
    return found["sign"] + found["number"], unit_name(found["before"] or found["after"])


def unit_name(unit: str) -> str:
    return _SAME_UNITS.get(unit.strip().lower(), unit.strip().lower())


def is_amount(cell: Any) -> bool:
    """Whether `cell` is a number, with or without a unit."""
    return is_number(split_unit(cell)[0])


def decimal_mark(cells: Iterable[Any], usual: str) -> str | None:
    """The decimal mark that `cells` use, or None if they do not tell.

    Cells such as 1,234 fit both. If there are no others, their mark is taken for a decimal one when
    it is `usual` for this kind of file. `usual` may add the thousands mark that is usual too.
    """
    shown, doubtful = set(), set()
    for cell in {cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)}:
        if cell[-3:-2] == "." and cell[:-3].isdigit():  # the commonest case, without the regular expressions
            shown.add(".")
        elif EITHER_WAY.fullmatch(bare := _bare(cell).removeprefix("-")):
            doubtful.add(bare)
        elif len(marks := _marks(bare)) == 1:
            shown.add(marks[0])
    if shown:
        return shown.pop() if len(shown) == 1 else None
    if usual == "," and any(cell.endswith("00") for cell in doubtful):
        return None  # 1,200 is hardly a spreadsheet's spelling of 1.2
    return usual[0] if usual and all(cell[-4] in usual for cell in doubtful) else None


def parse(
    cells: Sequence[Any], mark: str | None, place: Callable[[int], str], signed: bool = False
) -> NDArray[Any]:
    """The cells as floats, or as objects if a float would round an integer. `place` names cell i."""
    if (quick := _plain_floats(cells, mark)) is not None:
        return quick
    numbers = []
    for position, cell in enumerate(cells):
        try:
            numbers.append(_number(cell, mark, signed))
        except ValueError as cause:
            raise PlacedError(f"{place(position)}: {cause}") from None
    return np.array(numbers, dtype=object if max(map(abs, numbers), default=0) >= 2**53 else float)


def plain(number: Any) -> float:
    return int(number) if number == int(number) else float(number)


def _plain_floats(cells: Sequence[Any], mark: str | None) -> NDArray[np.float64] | None:
    kinds = set(map(type, cells))
    if kinds == {str}:
        if re.search("[^0-9.]" if mark == "." else "[^0-9]", "".join(cells)):
            return None
    elif not kinds <= {int, float}:
        return None
    try:
        numbers = np.array(cells, dtype=float)
    except (ValueError, OverflowError):
        return None
    return numbers if ((numbers >= 0) & (numbers < 2.0**53)).all() else None


def _number(cell: Any, mark: str | None, signed: bool) -> float:
    if isinstance(cell, str) and not cell:
        raise ValueError("the value is missing.")
    if cell is UNSAVED_FORMULA:
        raise ValueError(NEVER_CALCULATED)
    if re.fullmatch(r"[\[({].*\d[ ,;]+\d.*[\])}]", str(cell)):
        raise ValueError(f"{cell!r:.40} is a list. Give each item a row, with one number in each cell.")
    if not is_number(cell) or not (number := _exact(cell, mark)).is_finite():
        raise ValueError(f"{str(cell)[:40]!r} is not a number. Write it out in digits, as in 0, 0.5 or 5000.")
    if number < 0 and not signed:
        raise ValueError(f"{cell} is negative; only the profits in a table may be.")
    if number.copy_abs() > INT64_MAX or (number and number.adjusted() < -36):
        raise ValueError(f"{cell!s:.40} is beyond the range of 64-bit integers. Use other units.")
    return plain(number)


def _exact(cell: Any, mark: str | None) -> Decimal:
    if not isinstance(cell, str):
        return Decimal(str(cell if isinstance(cell, int | Decimal | np.generic) else float(cell)))
    bare = _bare(cell)
    if EITHER_WAY.fullmatch(bare.removeprefix("-")) and mark is None:
        raise ValueError(
            f"{cell!r} may mean {bare[:-4]}{bare[-3:]} or a little over {bare[:-4]}. "
            "Say which mark starts the decimals: --format decimal-point or --format decimal-comma."
        )
    marks = _marks(bare.removeprefix("-"))
    own = mark if mark is not None and mark in marks else marks[0]
    return Decimal(re.sub(rf"[^\deE+\-{own}]", "", bare).replace(",", "."))


def _bare(cell: str) -> str:
    """Without a currency sign, a plus, or the apostrophe by which spreadsheets keep a number as text."""
    if not cell.isascii() and not re.search("[¹²³⁰-₉]", cell):  # a footnote's mark is no digit
        cell = unicodedata.normalize("NFKC", cell).replace("\u2212", "-")
    return cell.lstrip("'").strip(CURRENCY + " ").removeprefix("+")


def _marks(bare: str) -> list[str]:
    return [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(bare)]
