"""Tell the all-number layouts apart: by how many numbers there are, then by where the lines break.

Counting is not enough. A gk file has as many numbers as a mknap2 file, a kp file as many as a kreher
file, and a gk file that has lost its last number as many as an itemwise file.
"""

import re
from bisect import bisect_right
from enum import IntEnum

import numpy as np

from kplib.errors import InputError
from kplib.problems.instance import Instance
from kplib.problems.layouts.columns import NO_HEADER
from kplib.problems.layouts.numbers import is_number
from kplib.problems.layouts.plans import ORDERS, PLANS, Plan
from kplib.problems.layouts.text import PlacedError, at_line, check_size, line_of
from kplib.problems.layouts.tokens import Tokens, without_comments

_PROBLEM = re.compile(r"(?im)^[ \t]*problem[ \t]+(\S+?)(?:\.dat)?[ \t]*$")
_RULE = re.compile(r"(?m)^[ \t]*\+{3,}[ \t]*$")


class Match(IntEnum):
    """How far a file's line breaks bear a plan out."""

    NOTHING = 0
    HEADER = 1
    EVERY_PART = 2


def read(text: str, layout: str | None, mark: str | None) -> list[Instance]:
    if "+++" in text and _RULE.search(text) and (headings := list(_PROBLEM.finditer(text))):
        instances = []
        for heading, end in zip(headings, [each.start() for each in headings[1:]] + [len(text)], strict=True):
            body = _RULE.sub("", without_comments(text[heading.end() : end]))
            found = _read_tokens(Tokens(body, line_of(text, heading.end()), mark), layout or "mknap2")
            instances += [each.renamed(heading[1].lower(), each.best_known) for each in found]
        return instances
    text = without_comments(text)
    start = _after_titles(text, at_least_one=layout == "prb")
    tokens = Tokens(text[start:], line_of(text, start), mark)
    if not len(tokens):
        raise at_line(1, f"no line starts a list of numbers, and {NO_HEADER}")
    try:
        return _read_tokens(tokens, "gk" if layout == "prb" else layout)
    except PlacedError as error:
        if title := text[:start].strip():
            line, words = line_of(text, text.index(title)), title.splitlines()[0][:40]
            note = f"Line {line}, {words!r}, was taken for a title, since {NO_HEADER}"
            raise PlacedError(f"{error} {note}") from None
        raise


def _after_titles(text: str, at_least_one: bool) -> int:
    """Where the numbers begin: after blank lines, and lines in which words are at least half."""
    for line in re.finditer(r".*\S.*", text):
        words = re.findall(r'[^\s,;"]+', line[0][:1000])
        if not at_least_one and words and is_number(words[0]) and 2 * sum(map(is_number, words)) > len(words):
            return line.start()
        at_least_one = False
    return len(text)


def _read_tokens(tokens: Tokens, layout: str | None) -> list[Instance]:
    plans = {name: plan for name in ([layout] if layout else PLANS) if (plan := PLANS[name](tokens))}
    if not plans:
        raise at_line(
            tokens.line(0),
            f"this is not the header of {f'the {layout}' if layout else 'a known'} layout, "
            "whose counts are whole numbers of 1 or more.",
        )
    match = {name: _match(plan, tokens) for name, plan in plans.items()}
    if not layout and (rows := plans.get("rowwise")):
        # No benchmark uses it, so it counts only with clear signs: it fits, or its profits fill one line.
        is_plausible = rows.length == len(tokens) or tokens.widths[1:2].tolist() == [rows.n]
        if match["rowwise"] < Match.EVERY_PART or not is_plausible:
            del plans["rowwise"]
    fitting = [name for name, plan in plans.items() if plan.length == len(tokens)]
    likeliest = max(plans, key=lambda name: (match[name], *_closeness(plans[name], tokens)))
    best = max((match[name] for name in fitting), default=None)
    # Only orlib's count is proof in itself: each of its headers has to be where the one before says.
    if best is None or (match[likeliest] > best and fitting != ["orlib"]):
        raise _miscount(likeliest, plans[likeliest], tokens, fitting)
    chosen = [name for name in fitting if match[name] == best]
    if len(chosen) > 1 and "rowwise" in chosen:
        chosen.remove("rowwise")
    readings = []
    for name in chosen:
        check_size(plans[name].n, plans[name].m, f"line {tokens.line(0)}")
        readings.append(plans[name].build())
    if len({tuple(each.fingerprint for each in reading) for reading in readings}) > 1:
        choices = "; or ".join(f"--format {name} ({ORDERS[name]})" for name in chosen)
        raise InputError(
            f"the numbers fit {len(chosen)} layouts, which give different problems. Choose {choices}."
        )
    if not layout:
        _check_records(chosen[0], plans[chosen[0]], tokens)
    return readings[0]


def _misplaced(plan: Plan, tokens: Tokens) -> list[int]:
    """The plan's breaks that fall inside a line."""
    breaks = np.array(plan.breaks[: bisect_right(plan.breaks, len(tokens))], dtype=np.int64)
    return breaks[~np.isin(breaks, tokens.line_ends, kind="table")].tolist()


def _match(plan: Plan, tokens: Tokens) -> Match:
    misplaced, header = _misplaced(plan, tokens), plan.breaks[0]
    if header in misplaced or header > len(tokens):
        return Match.NOTHING
    has_second = len(plan.breaks) > 1 and plan.breaks[1] <= len(tokens)
    if not misplaced and has_second and plan.length > 0.75 * len(tokens):
        return Match.EVERY_PART
    # Text wrapped at a fixed width may break after a header by chance.
    last = int(np.searchsorted(tokens.line_ends, header))
    body = tokens.widths[last + 1 : max(last + 2, len(tokens.widths) - 1)]
    stands_apart = (body > tokens.widths[last]).all()
    evenly_wrapped = (tokens.widths[:-1] == tokens.widths[0]).all()
    second_agrees = has_second and plan.breaks[1] not in misplaced and not evenly_wrapped
    return Match.HEADER if stands_apart or second_agrees else Match.NOTHING


def _closeness(plan: Plan, tokens: Tokens) -> tuple[bool, int]:
    return plan.breaks[0] in tokens.line_ends[:4].tolist(), -abs(plan.length - len(tokens))


def _miscount(name: str, plan: Plan, tokens: Tokens, fitting: list[str]) -> InputError:
    check_size(plan.n, plan.m, f"line {tokens.line(0)}")
    misplaced = _misplaced(plan, tokens)
    if misplaced and misplaced[0] != plan.breaks[0] and plan.record:
        position, cause = _first_odd_line(plan, misplaced), "a number is missing or extra here"
    elif plan.length > len(tokens):
        position, cause = len(tokens), "the numbers end too soon (truncated, or a wrong count)"
    else:
        position, cause = plan.length, "there are too many numbers (or a wrong count)"
    other = f" The count alone also fits --format {' or '.join(fitting)}." if fitting else ""
    return at_line(
        tokens.line(position),
        f"{cause}. In the {name} layout ({ORDERS[name]}), the header on line {tokens.line(0)} "
        f"calls for {plan.length:,} numbers, but there are {len(tokens):,}.{other}",
    )


def _check_records(name: str, plan: Plan, tokens: Tokens) -> None:
    """In a file with an item to a line, a lost number and a stray one would shift all between them."""
    misplaced = _misplaced(plan, tokens)
    if misplaced and plan.record and 2 * (tokens.widths == plan.record).sum() >= len(tokens.widths):
        raise at_line(
            tokens.line(_first_odd_line(plan, misplaced)),
            f"expected an item's {plan.record} numbers, as on other lines. "
            f"To ignore the line breaks, use --format {name}.",
        )


def _first_odd_line(plan: Plan, misplaced: list[int]) -> int:
    return max(misplaced[0] - plan.record, 0)
