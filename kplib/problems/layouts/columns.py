"""What the columns of a table mean, going by their headings."""

import re
import unicodedata
from collections.abc import Sequence
from enum import Enum, auto
from typing import Any


class Role(Enum):
    NAME = auto()
    PROFIT = auto()
    WEIGHT = auto()
    GROUP = auto()
    CAPACITY = auto()
    INDEX = auto()
    OTHER = auto()


NO_HEADER = "no header row names a profit (or value) column and a weight (or cost) column."
_WORDS = {
    Role.PROFIT: {"profit", "value", "benefit", "revenue", "utility", "gain"},
    Role.WEIGHT: {"weight", "cost", "volume", "mass"},
}
# These count only as a whole heading, and only if no column has a plainer word for the same role.
_FALLBACKS = {
    Role.PROFIT: ("p", "v", "val", "worth", "score", "npv", "price"),
    Role.WEIGHT: ("w", "wt", "size", "price"),
}
_NAMES = ("name", "item", "label", "title", "project", "product", "description", "id")
_INDICES = {"id", "index", "item", "no", "nr", "number", "unnamed"}


def words(cell: Any) -> list[str]:
    """The lower-case words of a cell. "ItemWeight_2 (kg)" has item, weight and kg."""
    if not isinstance(cell, str):
        return []
    cell = unicodedata.normalize("NFKC", cell)
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", cell).lower())


def roles(headings: Sequence[Any]) -> list[Role]:
    phrases = [
        [word.removesuffix("s") if word != "mass" else word for word in words(each)] for each in headings
    ]
    found = [_role(phrase) for phrase in phrases]
    for role, fallbacks in _FALLBACKS.items():
        for word in fallbacks:
            if role not in found:
                pairs = zip(phrases, found, strict=True)
                found = [role if phrase == [word] and old is Role.OTHER else old for phrase, old in pairs]
    unused = [column for column, role in enumerate(found) if role is Role.OTHER]
    named = [column for word in _NAMES for column in unused if phrases[column][-1:] == [word]]
    if named:
        found[named[0]] = Role.NAME
    for column in unused:
        if found[column] is Role.OTHER and set(phrases[column]) <= _INDICES:
            found[column] = Role.INDEX
    return found


def is_header(row: Sequence[Any]) -> bool:
    """Whether the row heads a table of items: it names a profit, and a weight if not all its columns."""
    found = roles(row)
    return Role.PROFIT in found and (Role.WEIGHT in found or (Role.NAME in found and len(found) > 2))


def _role(phrase: list[str]) -> Role:
    said = set(phrase)
    if "group" in said:
        return Role.GROUP
    if said & {"capacity", "capacitie", "limit"} or (
        said & {"max", "maximum"} and said & _WORDS[Role.WEIGHT]
    ):
        return Role.CAPACITY
    meant = [role for role, known in _WORDS.items() if said & known]
    is_other_thing = said & {"ratio", "density", "name", "id", "center", "centre", "code", "date"}
    return meant[0] if len(meant) == 1 and not is_other_thing and phrase[-1] != "unit" else Role.OTHER
