"""Tell the all-number layouts apart: by how many numbers there are, then by where the lines break.

Counting is not enough. A gk file has as many numbers as a mknap2 file, a kp file as many as a kreher
file, and a gk file that has lost its last number as many as an itemwise file.
"""

import re
from bisect import bisect_right
from enum import IntEnum
from itertools import groupby

import numpy as np

from kplib.errors import InputError
from kplib.problems.instance import Instance
from kplib.problems.layouts.doubts import about_decimals, guess
from kplib.problems.layouts.numbers import is_number
from kplib.problems.layouts.plans import ORDERS, PLANS, SWAPPED, NumberLayout
from kplib.problems.layouts.text import at_line, check_size, line_of
from kplib.problems.layouts.tokens import Tokens, without_comments

_PROBLEM = re.compile(r"(?im)^[ \t]*problem[ \t]+(\S+?)(?:\.dat)?[ \t]*$")
_RULE = re.compile(r"(?m)^[ \t]*\+{3,}[ \t]*$")
_UNCOMMON = ("rowwise", "lists", "pairs")  # no benchmark has them, so every line break must agree
_AS_TABLE = "Keep only the lines that are items, and give --columns (such as profit,weight) and --capacity."


class Match(IntEnum):
    """How far a file's line breaks bear a plan out."""

    NOTHING = 0
    HEADER = 1
    EVERY_PART = 2


def read(text: str, layout: str | None, mark: str | None, has_capacity: bool = False) -> list[Instance]:
    """`has_capacity` says that the caller has one, as the owner of a table without a header would."""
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
        raise at_line(1, f"this is neither a table with a header row nor a list of numbers. {_AS_TABLE}")
    first, *others = _read_tokens(tokens, "gk" if layout == "prb" else layout)
    if start and text[:start].strip():
        first = first.noted(skipped_rows=[f"the text above line {tokens.line(0)}"])
    if has_capacity and not layout and (tokens.widths == 2).all():
        taken = f"line {tokens.line(0)} as n and a capacity"
        first = first.doubted(guess(taken, "an item", "--columns profit,weight"))
    if "." in text and not (layout or mark):
        first = first.doubted(*about_decimals(re.findall(r"[\d.,]*[.,]\d+", text)))
    return [first, *others]


def _after_titles(text: str, at_least_one: bool) -> int:
    """Where the numbers begin: after blank lines, and lines in which words are at least half."""
    for line in re.finditer(r".*\S.*", text):
        words = re.findall(r'[^\s,;"]+', line[0][:1000])
        if not at_least_one and words and is_number(words[0]) and 2 * sum(map(is_number, words)) > len(words):
            return line.start()
        at_least_one = False
    return len(text)


def _read_tokens(tokens: Tokens, layout: str | None) -> list[Instance]:
    names = [layout] if layout else [name for name in PLANS if name not in SWAPPED.values()]
    plans = {name: plan for name in names if (plan := PLANS[name](tokens))}
    match = {name: _match(plan, tokens) for name, plan in plans.items()}
    for name in () if layout else plans.keys() & _UNCOMMON:
        is_plausible = plans[name].length == len(tokens) or plans[name].n in tokens.widths[1:3]
        if match[name] < Match.EVERY_PART or not is_plausible:
            del plans[name]
    if not plans:
        cause = f"this is not the header of {f'the {layout}' if layout else 'a known'} layout"
        raise at_line(tokens.line(0), f"{cause}, whose counts are whole numbers of 1 or more. {_AS_TABLE}")
    fitting = [name for name, plan in plans.items() if plan.length == len(tokens)]
    likeliest = max(plans, key=lambda name: (match[name], *_closeness(plans[name], tokens)))
    best = max((match[name] for name in fitting), default=None)
    # Only orlib's count is proof in itself: each of its headers has to be where the one before says.
    if best is None or (match[likeliest] > best and fitting != ["orlib"]):
        raise _misfit(likeliest, plans[likeliest], tokens, fitting)
    if layout:
        return _built(layout, tokens, plans[layout])
    return _chosen({name: plans[name] for name in fitting if match[name] == best}, tokens)


def _chosen(tied: dict[str, NumberLayout], tokens: Tokens) -> list[Instance]:
    """The one customary reading among layouts that fit equally well. Each other is named in a warning."""
    # A common layout wins a tie, but lines of two numbers are hardly Kreher's two lists, wrapped.
    is_paired = (tokens.widths == 2).sum() > 2
    usual = [name for name in tied if name not in _UNCOMMON or (name == "pairs" and is_paired)] or list(tied)
    if line := _odd_line(tied[usual[0]], tokens):  # a lost number and a stray one shift all between them
        cause = f"expected an item's {tied[usual[0]].record} numbers, as on other lines."
        raise at_line(line, f"{cause} To ignore the line breaks, use --format {usual[0]}.")
    # An uncommon layout is worth a warning only if the file has its line of n numbers.
    tied = {name: plan for name, plan in tied.items() if name in usual or plan.n in tokens.widths[1:3]}
    tied |= {name: plan for name in map(SWAPPED.get, usual) if name and (plan := PLANS[name](tokens))}
    readings = {name: _built(name, tokens, plan) for name, plan in tied.items()}
    possible = [name for name in readings if readings[name][0].fitting.any()]
    # Lists and pairs have no customary order of profit and weight, but one in which nothing fits is out.
    if unordered := [SWAPPED[name] for name in usual if name in ("lists", "pairs")]:
        usual = [name for name in usual + unordered if name in possible] or usual + unordered
    problems = {name: tuple(each.fingerprint for each in readings[name]) for name in readings}
    if len({problems[name] for name in usual}) > 1:
        choices = "; or ".join(f"--format {name} ({ORDERS[name]})" for name in usual)
        raise InputError(f"the numbers fit {len(usual)} layouts, with different problems. Choose {choices}.")
    (first, *others), taken = readings[usual[0]], f"the numbers as {usual[0]} ({ORDERS[usual[0]]})"
    # A solution at the end of the file, which gives the best known value, bears the reading out.
    for name in (name for name in possible if problems[name] != problems[usual[0]] and not first.best_known):
        other = "profit and weight exchanged" if name in SWAPPED.values() else f"{name} ({ORDERS[name]})"
        first = first.doubted(guess(taken, other, f"--format {name}"))
    return [first, *others]


def _built(name: str, tokens: Tokens, plan: NumberLayout) -> list[Instance]:
    check_size(plan.n, plan.m, f"line {tokens.line(0)}")
    return [each.noted(layout=name, order=ORDERS[name]) for each in plan.build()]


def _misplaced(plan: NumberLayout, tokens: Tokens) -> list[int]:
    """The plan's breaks that fall inside a line."""
    breaks = np.array(plan.breaks[: bisect_right(plan.breaks, len(tokens))], dtype=np.int64)
    return breaks[~np.isin(breaks, tokens.line_ends, kind="table")].tolist()


def _match(plan: NumberLayout, tokens: Tokens) -> Match:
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


def _closeness(plan: NumberLayout, tokens: Tokens) -> tuple[bool, int]:
    return plan.breaks[0] in tokens.line_ends[:4].tolist(), -abs(plan.length - len(tokens))


def _misfit(name: str, plan: NumberLayout, tokens: Tokens, fitting: list[str]) -> InputError:
    """Only a near miss is taken for a damaged file. Any other may be whole, in a layout that we lack."""
    check_size(plan.n, plan.m, f"line {tokens.line(0)}")
    runs = [f"{len(list(run)):,} line(s) of {width}" for width, run in groupby(tokens.widths.tolist())]
    facts = (
        f"There are {len(tokens):,} numbers: {', then '.join(runs[:4])}{' and more' * (len(runs) > 4)}. "
        f"The {name} layout ({ORDERS[name]}) comes nearest, and calls for {plan.length:,}. "
        f"{f'The count alone fits --format {fitting[0]}.' if fitting else _AS_TABLE}"
    )
    if abs(plan.length - len(tokens)) < len(tokens) / 2:
        if line := _odd_line(plan, tokens):
            return at_line(line, f"a number is missing or extra here. {facts}")
        if not _misplaced(plan, tokens):
            cause = "the numbers end too soon" if plan.length > len(tokens) else "there are too many numbers"
            return at_line(tokens.line(plan.length), f"{cause}, or the layout is an unknown one. {facts}")
    return at_line(tokens.line(0), f"the numbers are in no known layout, or the count is wrong. {facts}")


def _odd_line(plan: NumberLayout, tokens: Tokens) -> int | None:
    """In a file that mostly has an item to a line, the first line that has not."""
    is_by_item = plan.record and (tokens.widths == plan.record).mean() >= 0.5
    misplaced = _misplaced(plan, tokens) if is_by_item else []
    return tokens.line(max(misplaced[0] - plan.record, 0)) if misplaced else None
