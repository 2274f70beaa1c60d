"""`kplib reproduce` beside the first release: from an empty cache, and again when all runs are stored."""

import tempfile
import time
from pathlib import Path

import pandas as pd

from benchmarks import released
from benchmarks.searches.measuring import table


def twice(source: Path, preset: str) -> tuple[int, float, float]:
    """The number of distinct runs, and the wall seconds of the first time and of the second."""
    seconds = []
    with tempfile.TemporaryDirectory() as folder:
        store = f"{folder}/runs"
        for _ in range(2):
            started = time.perf_counter()
            command = "-m", "kplib", "reproduce", "--preset", preset, "--out", f"{folder}/figures"
            released.python_in(source, *command, KPLIB_CACHE=f"{folder}/cache", KPLIB_STORE=store)
            seconds.append(time.perf_counter() - started)
        runs = pd.read_parquet(store, columns=["fingerprint", "setting", "seed"]).drop_duplicates()
    return len(runs), seconds[0], seconds[1]


def report(tiny: bool) -> str:
    sources = released.checkout(), Path(__file__).resolve().parent.parent
    before, now = (twice(source, "smoke" if tiny else "quick") for source in sources)
    titles = "Runs", "From an empty cache, s", "Drawing again, s"
    rows = [
        [title, then, ours, f"{ours / then:.2f}"]
        for title, then, ours in zip(titles, before, now, strict=True)
    ]
    return table("`kplib reproduce`", ["", "Version 0.1.0", "This version", "Ratio"], rows)
