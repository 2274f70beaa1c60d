"""One constraint: today's solver and the first release in turns, on seeds that were not used for tuning."""

import json
import sys
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from statistics import geometric_mean

from benchmarks import released
from kplib.folders import PACKAGE
from kplib.problems import generators

CLASSES = (*generators.PISINGER_CLASSES, "similar-weights", "multiple-strongly-correlated")
SIZES, RANGES, SEEDS = (1000, 10_000), (10**3, 10**4), range(1000, 1003)
ALMOST = "almost-strongly-correlated"
TURNS = 2  # the lower figure of these counts, since other work on the machine only ever adds time

Case = tuple[str, int, int, int]  # class, items, largest coefficient and seed
Figures = dict[Case, tuple[float, float]]  # the release's and today's


def report() -> None:
    print(f"\n| Instances | {released.COMMIT} | Today | Ratio |\n|---|--:|--:|--:|")
    classes = _compared("time", list(product(CLASSES, SIZES, RANGES, SEEDS)), TURNS)
    for kind in CLASSES:
        _row(f"{kind}, ms", [each for case, each in classes.items() if case[0] == kind], 1e3)
    for n in SIZES:
        _row(f"All with {n:,} items, ms", [each for case, each in classes.items() if case[1] == n], 1e3)
    _row("All, ms", list(classes.values()), 1e3)

    cases = list(product((ALMOST, "uncorrelated"), [10_000], [10**6], range(1000, 1006)))
    large = _compared("time", cases, TURNS)
    for kind in ALMOST, "uncorrelated":
        _row(f"{kind} to 10^6, ms", [each for case, each in large.items() if case[0] == kind], 1e3)
    tiny = _compared("time", [("uncorrelated", 10, 1000, seed) for seed in range(1000, 1030)], 2 * TURNS)
    _row("10 items, microseconds", list(tiny.values()), 1e6)
    memory = _compared("memory", [("circle", 1000, 10**6, seed) for seed in SEEDS], 1)
    _row("Least memory limit for a proof, MB", list(memory.values()), 1)


def _compared(measure: str, cases: list[Case], turns: int) -> Figures:
    arguments = str(Path(__file__).with_name("timing.py")), measure, json.dumps(cases)
    folders = released.checkout(), PACKAGE.parent
    runs = [json.loads(released.python_in(folder, *arguments)) for _ in range(turns) for folder in folders]
    figures = {}
    for case, results in zip(cases, zip(*runs, strict=True), strict=True):
        values, proofs, amounts = zip(*results, strict=True)
        if any(proved and value != max(values) for value, proved in zip(values, proofs, strict=True)):
            raise RuntimeError(f"The two versions disagree on {case}: {values}.")
        for version, own in (released.COMMIT, proofs[::2]), ("Today's solver", proofs[1::2]):
            if not any(own):
                print(f"{version} was cut off on {case}.", file=sys.stderr)
        figures[case] = min(amounts[::2]), min(amounts[1::2])
    return figures


def _row(label: str, figures: Sequence[tuple[float, float]], unit: float) -> None:
    before, today = (unit * geometric_mean(each) for each in zip(*figures, strict=True))
    print(f"| {label} | {before:.4g} | {today:.3g} | {before / today:.1f} |", flush=True)
