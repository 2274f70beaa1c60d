"""Computed sentences, and pages made of sentences and tables."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol

from kplib.report.escaping import to_html

_ABREAST = "display:inline-block;vertical-align:top;max-width:100%;margin-right:8px"
_WARNING = "border-left:4px solid #e69f00;background-color:rgba(230,159,0,0.15);padding:6px 10px"


class Part(Protocol):
    def html(self) -> str: ...


@dataclass(frozen=True, repr=False)
class Paragraph:
    """Plain text after a bold `lead`."""

    text: str
    lead: str = ""
    warning: bool = False

    def html(self) -> str:
        style = f' style="{_WARNING}"' if self.warning else ""
        lead = f"<b>{to_html(self.lead)}</b> " if self.lead else ""
        return f"<p{style}>{lead}{to_html(self.text)}</p>" if lead or self.text else ""

    _repr_html_ = html

    def __repr__(self) -> str:
        return f"{self.lead} {self.text}".strip()


@dataclass(frozen=True, repr=False)
class Markup:
    """A part that is HTML already."""

    text: str

    def html(self) -> str:
        return self.text

    _repr_html_ = html

    def __repr__(self) -> str:
        return ""


@dataclass(frozen=True, repr=False)
class Fold:
    """A part that stays closed until the reader opens it."""

    summary: str
    part: Part
    anchor: str = ""

    def html(self) -> str:
        anchor = f' id="{self.anchor}"' * bool(self.anchor)
        return f"<details{anchor}><summary>{to_html(self.summary)}</summary>{self.part.html()}</details>"

    _repr_html_ = html

    def __repr__(self) -> str:
        return self.summary


@dataclass(frozen=True, repr=False)
class Exhibit:
    """A numbered table or figure, such as "Table 4", with a heading to link to and a sentence below.

    With a `width` in pixels, several may stand abreast.
    """

    name: str
    title: str
    part: Part
    sentence: str = ""
    width: int = 0

    def html(self) -> str:
        style = f' style="{_ABREAST};width:{self.width}px"'
        heading = f'<h4 id="{anchor(self.name)}">{to_html(f"{self.name}. {self.title}")}</h4>'
        body = heading + self.part.html() + Paragraph(self.sentence).html()
        return f"<div{style * bool(self.width)}>{body}</div>"

    def __repr__(self) -> str:
        return f"{self.name}. {self.title}. {self.sentence}".strip()


class Page:
    """Several parts as one output. None stands for a part that does not apply."""

    def __init__(self, *parts: Part | None) -> None:
        self.parts = [part for part in parts if part is not None]

    def html(self) -> str:
        return "\n".join(part.html() for part in self.parts)

    _repr_html_ = html

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.parts))


def anchor(name: str) -> str:
    """What follows the # in a link to a heading, as JupyterLab spells it."""
    return name.replace(" ", "-")


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(words: Iterable[str], limit: int = 12) -> str:
    """As in a sentence: a, b and c."""
    items = list(words)
    if len(items) > limit:
        items[limit - 1 :] = [f"{len(items) - limit + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def share(part: int, whole: int) -> str:
    """The percentage is rounded down, so that a near miss of a threshold does not read as meeting it."""
    return f"{part} of {whole} ({100 * part // whole}%)" if whole else "none run"
