"""The ways in which papers spell the catalogue's instances."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from kplib.problems import catalogue
from kplib.reviewing.reading.contents import split_mark

_SIZES = [(m, n) for m in (5, 10, 30) for n in (100, 250, 500)]  # of OR-Library's files mknapcb1 to 9
_TENS = {"25": 0, "5": 1, "50": 1, "75": 2}  # of the numbers of the instances with each tightness
CLASS = "class"  # the family of names for several instances, which stand for a pattern
_GAP = r"[\s._-]*"
_SIZE = rf"(?:(?:or|cb|mknapcb|mkp|mk){_GAP})?(\d+)(?:\s*[x×*]\s*|[\s._-]+)(\d+)"
_SETS = {
    "sento": "sento{}",
    "sent": "sento{}",
    "weing": "weing{}",
    "weish": "weish{:02}",
    "pb": "pb{}",
    "hp": "hp{}",
    "petersen": "petersen{}",
    "pet": "petersen{}",
    "gk": "gk{:02}",
    "mkgk": "gk{:02}",
    "f": "f{}",
    "kp": "kp{}",
    **{f"{kind}dkp": kind + "dkp{}" for kind in "uwsi"},
}
# Many papers give these names to instances of their own, and SAC-94's pet2 has ten times the profits.
_COMMON = ("f", "kp", "pet")


class Spelling(NamedTuple):
    """`counted` has the catalogue's name if the paper counts from 0 and from 1, the usual way first."""

    family: str  # names of one family are numbered alike
    counted: dict[int, str]
    is_firm: bool = True  # the usual way needs no evidence
    is_common: bool = False


@lru_cache(maxsize=2**12)
def spelling(name: str) -> Spelling | None:
    """Folders, a file's ending, footnote marks and a remark in brackets are no part of a name."""
    text = unicodedata.normalize("NFKC", split_mark(name[:200])[0]).lower()
    text = re.sub(r"^.*[/\\]|\.(?:dat|txt|kp)\b| ?[(\[].*[)\]]$", "", re.sub("[‐-―−]", "-", text))
    text = re.sub(rf"^mknapcb\d{_GAP}(?=\d+[.x]\d{{3}})", "", text)  # the file, and then the size
    found = _class(text) or _numbered(text) or _named(text)
    return found if found and found.counted else None


def is_name(cell: object) -> bool:
    """A bare size such as 5.100 or 100 × 5 does not count, as other columns hold such things too."""
    found = spelling(cell) if isinstance(cell, str) and cell else None
    return found is not None and not re.fullmatch(r"\d+\W*[.x×*]\W*\d+", str(cell))


def _class(text: str) -> Spelling | None:
    """The thirty instances of one size, or the ten of them that have one tightness."""
    if found := re.fullmatch(rf"(?:mknap)?cb{_GAP}0?([1-9])", text):
        (m, n), tens = _SIZES[int(found[1]) - 1], ""
    elif found := re.fullmatch(rf"{_SIZE}(?:[\s_,-]+0?\.(25|50?|75))?", text):
        (m, n), tens = sorted((int(found[1]), int(found[2]))), str(_TENS.get(found[3], ""))
    return Spelling(CLASS, {1: f"cb-{m}.{n}-{tens}*"}) if found and (m, n) in _SIZES else None


def _numbered(text: str) -> Spelling | None:
    if catalogue.is_name(text) and text.startswith("cb-"):
        return None
    if found := re.fullmatch(rf"{_SIZE}[\s_-]+0?\.?(25|50?|75)[\s._-]+(\d{{1,3}})", text):
        first = 10 * _TENS[found[3]]
        ways = _chu_beasley(found[1], found[2], int(found[4]), (1, 0), range(first, first + 10))
        return Spelling("size, tightness and number", ways)
    if found := re.fullmatch(rf"{_SIZE}[\s._-]+(\d{{1,3}})", text):
        return Spelling("size and number", _chu_beasley(found[1], found[2], int(found[3]), (0, 1)), False)
    if found := re.fullmatch(rf"(?:mknap)?cb{_GAP}0?([1-9])(?:\.txt)?[\s._#-]+(\d{{1,3}})", text):
        return Spelling(
            "file and number", _chu_beasley(*_SIZES[int(found[1]) - 1], int(found[2]), (1, 0)), False
        )
    if found := re.fullmatch(r"mknap1[\s._#-]+(\d{1,3})", text):
        ways = {first: f"petersen{int(found[1]) + 1 - first}" for first in (1, 0)}
        return Spelling("mknap1", {k: name for k, name in ways.items() if catalogue.is_name(name)}, False)
    return None


def _chu_beasley(
    a: int | str, b: int | str, number: int, firsts: tuple[int, int], indices: range = range(30)
) -> dict[int, str]:
    m, n = sorted((int(a), int(b)))
    fitting = [first for first in firsts if (m, n) in _SIZES and 0 <= number - first < len(indices)]
    return {first: f"cb-{m}.{n}-{indices[number - first]:02}" for first in fitting}


def _named(text: str) -> Spelling | None:
    joined, stem = re.sub(r"[\s._-]+", "_", text), ""
    if found := re.fullmatch(r"([a-z_]+?)_?(\d{1,3})", joined):
        stem = found[1].replace("_", "")
    if found and stem in _SETS:
        name = _SETS[stem].format(int(found[2]))
    elif found := re.fullmatch(r"(f\d+)_l_d_kp_\d+_\d+", joined):
        name = found[1]
    else:
        name = text if text.startswith("cb-") else re.sub(r"^ks_?", "ks_", joined)
    if not catalogue.is_name(name) or name.endswith(catalogue.STAND_IN_SUFFIX):
        return None
    return Spelling(stem if stem in _COMMON else "", {1: catalogue.entry(name).name}, True, stem in _COMMON)
