"""Each algorithm's label, colour and marker, the same in every figure."""

import zlib
from collections.abc import Iterable
from typing import Any, NamedTuple

from kplib.metaheuristics import algorithms, info

# Paul Tol's "muted" scheme, whose nine colours stay apart under the common kinds of colour blindness.
COLOURS = ("#332288", "#CC6677", "#117733", "#88CCEE", "#882255", "#DDCC77", "#44AA99", "#AA4499", "#999933")
MARKERS = ("s", "^", "D", "v", "P", "<", "X", ">", "p", "*", "h")
GUEST_COLOURS = ("#EE7733", "#0077BB", "#CC3311", "#33BBEE", "#009988", "#EE3377")
GUEST_MARKERS = ("d", "H", "8", "1", "2", "3", "4")
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2)))
# COLOURS from dark to light, then the rest. Neighbours look alike in grey, so their dashes differ.
_BY_LIGHTNESS = (
    *(COLOURS[place] for place in (0, 4, 2, 7, 1, 8, 6, 3, 5)),
    *("#000000", "#666666", "#555555", "#A0A0A0", *GUEST_COLOURS),
)

# Algorithms that are compared with one another differ in colour and in marker; any two differ in one.
# The papers' main algorithms stand at different places, since they meet in the arena.
_FAMILIES = (
    "mbo abc gmbo cs de ga mfo",
    "hlms hlms-b hlms-h hlms-g hlms-c1 hlms-c3 hlms-c4 mbpso cbpsotvac",
    "- biwoa mmvo bsca bhha bssa bgsa bhtpso bhtpso-qi",  # the first place is HLMS's, which they meet
    "dehlo1 dehlo2 shlo mbde - nbde ibpso nbgsk iahlo",
    "ms2 ms3 ms4 ms1 ms5 ms6 ms7 ms8 ms9",
    "- ms-i ms-ii",
)
_SECOND_NAMES = {"hlms-c2": "hlms-b", "bmmvo": "mmvo"}


class Style(NamedTuple):
    colour: str
    marker: str


_STYLES = {
    **{
        name: Style(COLOURS[place], MARKERS[(place + family) % len(MARKERS)])
        for family, names in enumerate(_FAMILIES)
        for place, name in enumerate(names.split())
        if name != "-"
    },
    "ms": Style("#000000", "o"),  # it appears in three papers
    "cbga": Style("#555555", "*"),
    "greedy": Style("#666666", "x"),
    "random": Style("#A0A0A0", "+"),
}


def styles(names: Iterable[str]) -> dict[str, Style]:
    """The styles for one figure. Any other name gets one by its spelling, or the next that is free there."""
    chosen = {name: _STYLES.get(_SECOND_NAMES.get(name, name)) for name in names}
    spare = [(k % len(GUEST_COLOURS), k % len(GUEST_MARKERS)) for k in range(42)]
    guests: dict[str, Style] = {}
    for name in sorted(name for name, style in chosen.items() if style is None):
        start = zlib.crc32(name.encode()) % len(spare)
        offers = [Style(GUEST_COLOURS[c], GUEST_MARKERS[m]) for c, m in spare[start:] + spare[:start]]
        guests[name] = min(offers, key=lambda offer: _likeness(offer, guests.values()))
    return {name: style or guests[name] for name, style in chosen.items()}


def dashes(style: Style, further: int = 0) -> Any:
    """The line style of a curve, or the one so many places `further` on."""
    return _DASHES[(_BY_LIGHTNESS.index(style.colour) + further) % len(_DASHES)]


def _likeness(style: Style, others: Iterable[Style]) -> int:
    return sum(100 * (style == o) + (style.colour == o.colour) + (style.marker == o.marker) for o in others)


def label(name: str) -> str:
    """How an algorithm is written in tables and legends."""
    if name in ("greedy", "random"):
        return name.capitalize()
    if name in _STYLES or name in _SECOND_NAMES:
        return name.upper()
    return info(name).label if name in algorithms() else name
