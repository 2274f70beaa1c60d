"""What the columns of a table mean: what the user says, and otherwise what their headings say."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from kplib.errors import InputError, unknown
from kplib.problems.layouts.numbers import unit_name


class Role(Enum):
    PROFIT = auto()
    WEIGHT = auto()
    GROUP = auto()
    COPIES = auto()
    REQUIRED = auto()
    NAME = auto()
    CAPACITY = auto()
    INDEX = auto()
    OTHER = auto()


class Choices(NamedTuple):
    """The user's word: a heading for each role, or "none"; and in `columns`, the headings themselves."""

    profit: Any = None
    weight: Any = None
    group: Any = None
    copies: Any = None
    required: Any = None
    columns: Any = None

    def by_role(self, headings: Sequence[str]) -> dict[Role, list[int]]:
        said: dict[Role, list[int]] = {}
        for flag, names in self._asdict().items():
            if names is None and flag in ("copies", "required") and flag in listed(self.columns):
                names = flag  # to head a column so is to choose it
            if names is not None and flag != "columns":
                is_off = names == "none" and flag not in ("profit", "weight")
                chosen = [] if is_off else listed(names, headings)
                said[Role[flag.upper()]] = [position(name, headings) for name in chosen]
        return said


NO_CHOICES = Choices()
NO_HEADER = "no header row names the columns. Give --columns, such as name,profit,weight."
PROFIT_WORDS = {"profit", "value", "benefit", "revenue", "utility", "gain"}
_WEIGHT_WORDS = {"weight", "cost", "volume", "mass"}
# These count only as a whole heading, and only if no column has a plainer word for the same role.
FALLBACKS = {
    Role.PROFIT: ("p", "v", "val", "worth", "score", "npv", "price"),
    Role.WEIGHT: ("w", "wt", "size", "price"),
}
_NAMES = ("name", "item", "label", "title", "project", "product", "description", "id")
_INDICES = {"id", "index", "item", "no", "nr", "number", "unnamed"}
_RATIO = re.compile(r"\b(per (?!unit|item|piece)|(ratio|density|margin|rate)\b)")
_UNIT = re.compile(r"[(\[](?:in )?([^\s()]{1,6}|thousands|millions)[)\]]|[ _](kg|g|lbs?|usd|eur|[$€£])$")
YEAR = re.compile(r"20\d\d")
BRACKETS = re.compile(r"[(\[](.*?)[)\]]")


def words(cell: Any) -> list[str]:
    """The lower-case words of a cell. "ItemWeight_2 (kg)" has item, weight and kg."""
    if not isinstance(cell, str):
        return []
    cell = unicodedata.normalize("NFKC", cell)
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", cell).lower())


def phrase(heading: Any, digits: bool = False) -> list[str]:
    """The words of a heading in the singular, without a unit in brackets."""
    said = words(BRACKETS.sub("", str(heading))) or words(heading)
    said += re.findall(r"\d+", str(heading)) if digits else []
    return [word if word == "mass" else word.removesuffix("s") for word in said]


def unit_in(heading: str) -> str:
    """The unit in "Weight (kg)" or "weight_kg"."""
    found = _UNIT.search(heading.lower())
    return unit_name(found[1] or found[2]) if found else ""


def listed(names: Any, headings: Sequence[str] = ()) -> list[str]:
    """One name or several, which a command line parts with commas."""
    if isinstance(names, str):
        return [names] if names in headings else [name.strip() for name in names.split(",")]
    return list(map(str, names)) if hasattr(names, "__iter__") else [str(names)]


def position(name: str, headings: Sequence[str]) -> int:
    """The column of this name, in any letter case. A unit in brackets may be left out."""
    for spellings in (headings, [BRACKETS.sub("", heading).strip() for heading in headings]):
        found = [column for column, each in enumerate(spellings) if each and each.lower() == name.lower()]
        if len(found) > 1:
            raise InputError(f"{len(found)} columns are headed {name!r}. Rename them with --columns.")
        if found:
            return found[0]
    raise unknown("column", name, filter(None, headings))


def is_ratio(heading: str) -> bool:
    return bool(_RATIO.search(" ".join(words(heading))))


def roles(
    headings: Sequence[Any], said: dict[Role, list[int]] | None = None, bounded: Sequence[int] = ()
) -> list[Role]:
    """A role that is `said` goes to those columns and to no others. The `bounded` have a capacity by name."""
    said, phrases = said or {}, list(map(phrase, headings))
    found = [_role(words(heading), each) for heading, each in zip(headings, phrases, strict=True)]
    ratios = [at for at, role in enumerate(found) if role is Role.PROFIT and is_ratio(headings[at])]
    found = [Role.OTHER if role in said or at in ratios else role for at, role in enumerate(found)]

    def give(role: Role, columns: Iterable[int]) -> None:
        for column in list(columns):
            found[column] = role

    def unused() -> list[int]:
        return [column for column, role in enumerate(found) if role is Role.OTHER]

    for role, columns in said.items():
        give(role, columns)
    for role, fallbacks in FALLBACKS.items():
        for word in fallbacks:
            if role not in [*found, *said]:
                give(role, (at for at in unused() if phrases[at] == [word] and at not in bounded))
    if Role.PROFIT not in [*found, *said]:
        give(Role.PROFIT, set(ratios) & set(unused()))
    give(Role.NAME, [at for word in _NAMES for at in unused() if phrases[at][-1:] == [word]][:1])
    undated = [at for at in unused() if not YEAR.fullmatch(str(headings[at]))]
    give(Role.INDEX, (at for at in undated if set(phrases[at]) <= _INDICES))
    return found


def is_header(row: Sequence[Any]) -> bool:
    """Whether the row heads a table of items: it names a profit, and a weight if not all its columns."""
    found = roles(row)
    return Role.PROFIT in found and (Role.WEIGHT in found or (Role.NAME in found and len(found) > 2))


def _role(all_words: list[str], phrase: list[str]) -> Role:
    said = {*phrase, *(() if set(phrase) & (PROFIT_WORDS | _WEIGHT_WORDS) else all_words)}
    if "group" in said and not said & {"size", "count"}:
        return Role.GROUP
    if said & {"capacity", "capacitie", "limit"} or (said & {"max", "maximum"} and said & _WEIGHT_WORDS):
        return Role.CAPACITY
    is_profit, is_weight = bool(said & PROFIT_WORDS), bool(said & _WEIGHT_WORDS)
    is_other_thing = said & {"ratio", "density", "name", "id", "center", "centre", "code", "date"}
    if is_profit == is_weight or is_other_thing or (phrase[-1] == "unit" and "per" not in said):
        return Role.OTHER
    return Role.PROFIT if is_profit else Role.WEIGHT
