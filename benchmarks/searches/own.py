"""A user's own algorithm, plain and compiled, beside the built-in CBGA."""

import numpy as np

import kplib
from benchmarks.searches.measuring import table
from benchmarks.searches.own_run import CASES, nanoseconds


def one_round(evaluations: int) -> list[list[float]]:
    return [
        [
            nanoseconds(algorithm, evaluations, **options),
            nanoseconds(kplib.compiled(algorithm), 10 * evaluations, **options),
            nanoseconds("cbga", 10 * evaluations),
        ]
        for algorithm, options in CASES.values()
    ]


def report(tiny: bool) -> str:
    times = np.min([one_round(30 if tiny else 5000) for _ in range(1 if tiny else 3)], axis=0)
    cbga = times[:, -1].min()
    rows = [
        [name, plain, fast, f"{plain / fast:.1f}", f"{fast / cbga:.1f}"]
        for name, (plain, fast, _) in zip(CASES, times.tolist(), strict=True)
    ]
    header = ["Algorithm", "Plain, ns", "Compiled, ns", "Plain / compiled", "Compiled / CBGA"]
    return table(f"One evaluation of your own algorithm, where CBGA's takes {cbga:,.0f} ns", header, rows)
