"""`kplib reproduce` beside the first release: from an empty cache, and again when all runs are stored."""

import os
import tempfile
import time
from pathlib import Path

import pandas as pd

from benchmarks import released
from benchmarks.searches.measuring import table


def seconds(source: Path, folder: Path, preset: str) -> tuple[float, float]:
    """On the wall clock, and of processor time."""
    command = "-m", "kplib", "reproduce", "--preset", preset, "--out", str(folder / "figures")
    started, before = time.perf_counter(), os.times()
    released.python_in(source, *command, KPLIB_CACHE=str(folder), KPLIB_STORE=str(folder / "runs"))
    after = os.times()
    used = after.children_user + after.children_system - before.children_user - before.children_system
    return time.perf_counter() - started, used


def distinct_runs(folder: Path) -> int:
    return len(pd.read_parquet(folder / "runs", columns=["fingerprint", "setting", "seed"]).drop_duplicates())


def report(tiny: bool) -> str:
    sources, figures = (released.checkout(), Path(__file__).resolve().parent.parent), {}
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(scratch, name) for name in ("released", "today")]
        for case in "From an empty cache", "Drawing again":
            times = [
                seconds(*pair, "smoke" if tiny else "quick") for pair in zip(sources, folders, strict=True)
            ]
            figures[f"{case}, seconds"], figures[f"{case}, processor seconds"] = zip(*times, strict=True)
        figures["Runs"] = tuple(map(distinct_runs, folders))
    rows = [[title, before, now, f"{now / before:.2f}"] for title, (before, now) in figures.items()]
    return table("`kplib reproduce`", ["", "Version 0.1.0", "Today", "Ratio"], rows)
