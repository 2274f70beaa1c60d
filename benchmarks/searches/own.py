"""A user's own algorithm: plain in the first release, plain today and compiled, beside the built-in CBGA."""

import json

import numpy as np

import kplib
from benchmarks import released
from benchmarks.searches import own_run
from benchmarks.searches.measuring import table
from benchmarks.searches.own_run import CASES, nanoseconds


def one_round(evaluations: int) -> list[list[float]]:
    earlier = json.loads(released.python(own_run.__file__, str(evaluations)))
    return [
        [
            then,
            nanoseconds(algorithm, evaluations, **options),
            nanoseconds(kplib.compiled(algorithm), 10 * evaluations, **options),
            nanoseconds("cbga", 10 * evaluations),
        ]
        for then, (algorithm, options) in zip(earlier, CASES.values(), strict=True)
    ]


def report(tiny: bool) -> str:
    times = np.min([one_round(30 if tiny else 5000) for _ in range(1 if tiny else 3)], axis=0)
    cbga = times[:, -1].min()
    rows = [
        [name, then, plain, fast, *(f"{ratio:.1f}" for ratio in (then / fast, plain / fast, fast / cbga))]
        for name, (then, plain, fast, _) in zip(CASES, times.tolist(), strict=True)
    ]
    header = ["Algorithm", "Plain in 0.1.0, ns", "Plain, ns", "Compiled, ns"]
    header += ["0.1.0 / compiled", "Plain / compiled", "Compiled / CBGA"]
    return table(f"One evaluation of your own algorithm, where CBGA's takes {cbga:,.0f} ns", header, rows)
