"""`kplib reproduce` from an empty cache on two cores, in turns with an earlier commit.

The earlier one prints no verdict, so today's first verdict is set against its total.
"""

import compileall
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import psutil

from benchmarks import released
from benchmarks.searches.measuring import table
from kplib.problems.downloads import cache_folder

BASELINE = "4e11ae6"
_VERDICT = re.compile(r"\s+closest:")
_SAMPLING_SECONDS = 1.0


class Timing(NamedTuple):
    seconds: float
    processor_seconds: float
    runs: int
    megabytes: float  # the peak of all its processes' resident memory together
    first_verdict: float | None


def measure(source: Path, preset: str, folder: Path) -> Timing:
    """Run the command of the checkout `source`, with its cache, store and output in the new `folder`."""
    compileall.compile_dir(source / "kplib", quiet=2)  # as an install does
    command = [
        sys.executable,
        "-m",
        "kplib",
        "reproduce",
        "--preset",
        preset,
        "--out",
        str(folder / "figures"),
    ]
    environment = {"KPLIB_DATA": str(cache_folder())} | dict(os.environ)
    environment |= {
        "PYTHONPATH": str(source),
        "KPLIB_CACHE": str(folder),
        "KPLIB_STORE": str(folder / "runs"),
    }
    started, before, first_verdict, sizes = time.perf_counter(), os.times(), None, [0]
    with subprocess.Popen(command, cwd=source, env=environment, stdout=subprocess.PIPE, text=True) as process:
        threading.Thread(target=_sample_memory, args=(process.pid, sizes), daemon=True).start()
        for line in process.stdout or ():
            print(f"{time.perf_counter() - started:4.0f} s  {line}", end="", file=sys.stderr)
            if first_verdict is None and _VERDICT.match(line):
                first_verdict = time.perf_counter() - started
    if process.returncode:
        raise SystemExit(f"kplib reproduce failed in {source}.")
    seconds, after = time.perf_counter() - started, os.times()
    used = after.children_user + after.children_system - before.children_user - before.children_system
    runs = pd.read_parquet(folder / "runs", columns=["fingerprint", "setting", "seed"]).drop_duplicates()
    return Timing(seconds, used, len(runs), max(sizes) / 2**20, first_verdict)


def _sample_memory(pid: int, sizes: list[int]) -> None:
    while psutil.pid_exists(pid):
        with suppress(psutil.Error):
            root = psutil.Process(pid)
            sizes.append(sum(each.memory_info().rss for each in (root, *root.children(recursive=True))))
        time.sleep(_SAMPLING_SECONDS)


def report(tiny: bool) -> str:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    sources = {"before": released.checkout(BASELINE), "today": Path(__file__).resolve().parent.parent}
    with tempfile.TemporaryDirectory() as scratch:
        before, today = (
            measure(source, "smoke" if tiny else "quick", Path(scratch, name))
            for name, source in sources.items()
        )
    assert today.first_verdict is not None, "today's command printed no verdict"
    pairs = {
        "The whole command, s": (before.seconds, today.seconds),
        "The first verdict, s, against the earlier whole": (before.seconds, today.first_verdict),
        "Processor time, s": (before.processor_seconds, today.processor_seconds),
        "Runs": (before.runs, today.runs),
        "Peak memory, MB": (before.megabytes, today.megabytes),
    }
    rows = [[title, old, new, f"{new / old:.2f}"] for title, (old, new) in pairs.items()]
    return table("`kplib reproduce` from an empty cache", ["", BASELINE, "Today", "Ratio"], rows)
