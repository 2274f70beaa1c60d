"""Text pasted from a PDF: only spaces part its cells, and it has lost the blank ones."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations
from typing import Any

from kplib.reviewing.reading import headings
from kplib.reviewing.reading.contents import NOTHING, content
from kplib.reviewing.reading.instance_names import is_name

_WORD = re.compile(r"(?:\([^()]{0,40}\)|\S)+")
_FOLLOWS = re.compile(r"[(\[±×*†‡]|(?:%|x|\+/-|-[^\W\d]+)$")
_PHRASES = (  # each joins more words than the one before
    r"best known|known best|(?:known|true) opt\S*|(?:std\.?|standard) dev\S*|success rate"
    r"|(?:best|mean|avg\.?|average|worst) (?:value|profit|fitness)"
    r"|(?:our|proposed) (?:method|algorithm|approach)|(?:cpu|run|running) time",
    r"\S+(?: known)? (?:values?|profits?|fitness|solutions?|name|found|no\.)"
    r"|(?:problem|test) (?:instance|problem)s?",
    r"(?:best|mean|avg\.?|average|worst|min|max) (?:gap|time|error|iter|eval)\S*(?: \(.*\))?",
)


def split_line(line: str) -> list[str]:
    """At spaces, except within the likes of "5553 ± 9", "Time (s)", "80 × 5" and "Weish 24"."""

    def is_one(first: str, second: str) -> bool:
        is_open = first.endswith(("±", "×", "+/-", " x"))
        return is_open or bool(_FOLLOWS.match(second)) or (first.isalpha() and is_name(f"{first} {second}"))

    def is_one_label(first: str, second: str) -> bool:
        if content(first) or content(second) or NOTHING.fullmatch(second) or re.search(r"\d", first):
            return False
        is_name_of_two = _is_unknown(first) and not headings.label(second).is_known
        return is_name_of_two or headings.label(f"{first} {second}").is_known

    cells = _joined(_WORD.findall(line), is_one)
    return _joined(cells, is_one_label) if any(map(content, cells[-2:])) else cells


def _joined(words: list[str], is_one: Callable[[str, str], Any]) -> list[str]:
    cells: list[str] = []
    for word in words:
        if cells and is_one(cells[-1], word):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def reflowed(text: str) -> str:
    """Some viewers paste each cell on a line of its own. A row then starts at each instance's name."""
    lines = [line.strip() for line in text.split("\n")]
    if sum(content(line) is not None for line in lines) < max(2, sum(map(bool, lines)) / 4):
        return text
    return "".join(f"\n{line}" if is_name(line) else f"  {line}" for line in lines if line)


def fitted(header: Sequence[list[str]], row: Sequence[Any]) -> list[list[str]] | None:
    """The last one or two rows of `header`, with a cell for each cell of `row`. None if they do not fit."""
    uppers, lowers = (list(_splittings(cells)) for cells in [[], *header][-2:])
    two = (found for pair in zip(uppers, lowers, strict=True) for found in _two_rows(*pair, len(row)))
    for found in chain(two, *(_one_row(lower, row) for lower in lowers)):
        if all(map(_suits, map(" ".join, zip(*found, strict=True)), row)):
            return found
    return None


def _suits(heading: str, cell: Any) -> bool:
    """Words that were split or joined wrongly may still give the right number of headings."""
    role, is_numeric = headings.role(heading.strip()), bool(content(cell))
    if role in ("algorithm", "statistic"):
        return not is_numeric and not is_name(cell) and (role == "algorithm" or not _is_unknown(str(cell)))
    if is_name(cell):
        return role == "instance" or not any(headings.label(heading)[::2])
    is_for_numbers = role == "opt" or headings.label(heading).statistic not in ("", "value")
    is_fragment = re.search(r"(?i)\b(?:known|rate)$", heading.strip()) and not is_for_numbers
    return (is_numeric or bool(NOTHING.fullmatch(str(cell))) or not is_for_numbers) and not is_fragment


def _splittings(cells: list[str]) -> Iterator[list[str]]:
    def phrased(words: list[str], phrase: str) -> list[str]:
        pattern = re.compile(rf"(?i)(?:{phrase})(?: [(±].*)?")
        return _joined(words, lambda first, second: pattern.fullmatch(f"{first} {second}"))

    yield phrased(cells, _PHRASES[0])
    words = split_line(" ".join(cells))
    for phrase in _PHRASES:
        yield (words := phrased(words, phrase))
    # An algorithm's name, and then its statistic.
    yield _joined(
        words,
        lambda first, second: (
            _is_unknown(first) and headings.label(second).is_known and not headings.role(second)
        ),
    )


def _is_unknown(word: str) -> bool:
    return headings.label(word)[::2] == ("", "") and not headings.role(word)


def _one_row(cells: list[str], row: Sequence[Any]) -> Iterator[list[list[str]]]:
    """Only columns of words may lack a heading, and the later ones more often do."""
    labels = [i for i, cell in enumerate(row) if not (content(cell) or NOTHING.fullmatch(str(cell)))][:6]
    for unheaded in combinations(labels[::-1], len(row) - len(cells)) if len(cells) <= len(row) else ():
        given = iter(cells)
        yield [["" if i in unheaded else next(given) for i in range(len(row))]]


def _two_rows(upper: list[str], lower: list[str], width: int) -> Iterator[list[list[str]]]:
    """The lower row repeats its headings under each name of the upper. The others head a column alone."""
    repeated = [i for i, cell in enumerate(lower) if lower.count(cell) > 1] or [0, len(lower) - 1]
    start, end, times = repeated[0], repeated[-1] + 1, lower.count(lower[repeated[0]])
    period = (end - start) // times
    if lower[start:end] != lower[start : start + period] * times:
        return
    for first in range(len(upper) - times + 1):
        before, names, after = upper[:first], upper[first : first + times], upper[first + times :]
        alone = before[len(lower) < width :] + after  # the first may be an unknown word for the instances
        if headings.describes(names[0]) or not all(map(headings.describes, alone)):
            continue
        if len(lower) == width and len(before) <= start and len(after) <= len(lower) - end:
            before, after = [], []
        if len(before) + len(lower) + len(after) == width - 1 and "instance" not in map(
            headings.role, upper + lower
        ):
            before = ["", *before]
        if len(before) + len(lower) + len(after) == width:
            spanned = (
                [""] * start + [name for name in names for _ in range(period)] + [""] * (len(lower) - end)
            )
            yield [before + spanned + after, [""] * len(before) + lower + [""] * len(after)]
