"""What one cell holds: its numbers, without bold type, and any footnote mark."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from kplib.problems.layouts.numbers import is_number

NOTHING = re.compile(r"(?i)[-–—−/*?\s]*|n/?\.?a\.?|nan|none|null")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_MARK = re.compile(rf"(?:[*∗⋆★†‡§¶{_RAISED}ʰ-˿ᴬ-ᵛᶜ-ᶿ⁽⁾]|\^(?:\{{[^{{}}]*\}}|\w+)|\[\^\w+\])+")
_POWER = re.compile(rf" ?[×x·] ?10(?:([{_RAISED}]+)|\^\{{?([-+]?\d+)\}}?)")
_TEST_OUTCOME = re.compile(r" ?(?:\([-+−–=≈~]\)|\^\{[-+−=≈~]\}|[-+−–=≈~↑↓▲▼⁺])$")
_REMARK = re.compile(r"(?<=[\d)]) ?(?:[a-d]|\[\d+\]|\([^()]*[^\W\deE][^()]*\))$")
_JOINT = re.compile(r" ?(\(? ?(?:±|\+/?-)|/|\() ?")
_TAG = re.compile(r"(?i)</?(?:b|i|u|em|strong|ins|mark|sub|span)\b[^<>]*>|\*\*(?=\S)(.+?)\*\*")


class Content(NamedTuple):
    numbers: tuple[Any, ...]  # as they are spelt
    percent: tuple[bool, ...]  # whether each has a percent sign
    joint: str = ""  # what parts the first two: ±, / or (
    mark: str = ""


def content(cell: Any) -> Content | None:
    """None unless the cell is one number or several, as in "5553.03 (9.02)" and "5557*"."""
    if isinstance(cell, str):
        return _parsed(cell) if len(cell) < 100 else None
    return Content((cell,), (False,)) if is_number(cell) else None


@lru_cache(maxsize=2**14)
def _parsed(text: str) -> Content | None:
    digits = str.maketrans(_RAISED, "0123456789-")
    text = _POWER.sub(lambda power: "e" + (power[1] or power[2]).translate(digits), text)
    text, mark = split_mark(_TEST_OUTCOME.sub("", text))
    if remark := _REMARK.search(text):
        text, mark = text[: remark.start()], mark + remark[0].strip()
    if re.fullmatch(r"\([^()]*\)", text):
        text, mark = text[1:-1], mark + "( )"
    pieces = _JOINT.split(text)
    spelt = [re.sub("^–", "-", piece.rstrip(") ")) for piece in pieces[::2]]
    numbers = tuple(piece.removesuffix("%").strip() for piece in spelt)
    if not all(is_number(number) and number[-1] != "," for number in numbers):
        return None
    joint = "" if len(pieces) == 1 else pieces[1] if pieces[1] in "/(" else "±"
    return Content(numbers, tuple(piece.endswith("%") for piece in spelt), joint, mark)


def split_mark(text: str) -> tuple[str, str]:
    """The text without its footnote marks, and those marks."""
    marks = "".join(_MARK.findall(text))
    return _MARK.sub("", text).strip(), re.sub(r"[{}^]", "", marks)


def mark_guesses(mark: str, marked: Any) -> list[str]:
    """A footnote may say anything, such as that the selection is infeasible."""
    return [f"the mark {mark} on {marked} does not change its meaning"] if mark else []


def unstyled(text: str) -> str:
    """Without the bold and italic type of HTML and Markdown. A superscript becomes ^{...}."""
    if not re.search(r"[<*_`\\]", text) or len(text) > 500:
        return text
    text = re.sub(r"(?i)<sup>(.*?)</sup>", r"^{\1}", re.sub(r"(?i) ?<br ?/?> ?", " ", text))
    text = _TAG.sub(r"\1", _TAG.sub(r"\1", text)).strip()
    text = re.sub(r"^(\*|__?|`)([^*]+)\1$", r"\2", text)
    return re.sub(r"\\([*_|])", r"\1", text)
