"""One constraint: today's solver and an earlier one in turns, on seeds that were not used for tuning."""

import json
import sys
from collections.abc import Callable, Iterable
from itertools import product
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks import released
from kplib.folders import PACKAGE
from kplib.problems import generators

COMMIT = "4e11ae6"  # the last without the bound from parallel lines
CLASSES = (*generators.PISINGER_CLASSES, "similar-weights", "multiple-strongly-correlated")
LINES = [f"{count} lines, {offsets} offsets" for offsets in ("round", "random") for count in (2, 3, 4)]

Case = tuple[str, int, int, int]  # class, items, largest coefficient and seed


class Timing(NamedTuple):
    value: float
    proved: bool
    seconds: float


Pairs = dict[Case, tuple[Timing, Timing]]  # the earlier solver's and today's


def parallel_lines(seeds: range = range(2000, 2008)) -> None:
    pairs = _compared(list(product(LINES, [1000], [10**6], seeds)), turns=1)
    _table("total", sum, pairs, LINES)


def other_classes() -> None:
    cases = list(product(CLASSES, (1000, 10_000), (10**3, 10**4), range(1000, 1003)))
    _table("geometric mean", geometric_mean, _compared(cases, turns=3), CLASSES)


def _compared(cases: list[Case], turns: int) -> Pairs:
    """The lowest time of the turns counts, since other work on the machine only ever adds time."""
    arguments = str(Path(__file__).with_name("timing.py")), json.dumps(cases)
    folders = released.checkout(COMMIT), PACKAGE.parent
    runs = [json.loads(released.python_in(folder, *arguments)) for _ in range(turns) for folder in folders]
    pairs = {}
    for case, results in zip(cases, zip(*runs, strict=True), strict=True):
        timings = [Timing(*each) for each in results]
        if any(each.proved and each.value < max(timings).value for each in timings):
            sys.exit(f"The two versions disagree on {case}: {timings}.")
        before, today = (min(timings[side::2], key=lambda each: each.seconds) for side in (0, 1))
        pairs[case] = before, today
    return pairs


def _table(
    title: str, average: Callable[[Iterable[float]], float], pairs: Pairs, kinds: Iterable[str]
) -> None:
    print(f"\n| Instances | {COMMIT}, {title} ms | Cut off | Today | Cut off | Ratio |\n|---|" + "--:|" * 5)
    for kind in *kinds, "All":
        sides = list(zip(*(pair for case, pair in pairs.items() if kind in ("All", case[0])), strict=True))
        before, today = (1000 * average(each.seconds for each in side) for side in sides)
        cut = [sum(not each.proved for each in side) for side in sides]
        print(
            f"| {kind} | {before:.5g} | {cut[0]} | {today:.4g} | {cut[1]} | {before / today:.2f} |",
            flush=True,
        )
