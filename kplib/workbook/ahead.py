"""A notebook draws on one core. Meanwhile another process puts later notebooks' runs into the store."""

import os
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from kplib import papers
from kplib.experiments import default_store, run_batches
from kplib.experiments.threads import available_cores
from kplib.workbook import protocols


@contextmanager
def computing(current: str, later: Sequence[str], given: Mapping[str, Any]) -> Iterator[None]:
    """Only for a plain run of a preset, and never beside the arena, whose solver runs against the clock."""
    names = [name for name in later if name in papers.NAMES]
    is_plain = given.keys() <= {"preset", "out"} and given["preset"] != "smoke"
    if not (names and is_plain and current in papers.NAMES and available_cores() > 1):
        yield
        return
    command = [sys.executable, "-m", __name__, given["preset"], *names]
    silent = subprocess.DEVNULL  # the notebook itself will meet any fault again, and report it
    with subprocess.Popen(
        command, stdout=silent, stderr=silent, env=os.environ | {"KPLIB_OFFLINE": "1"}
    ) as process:
        try:
            yield
        finally:
            process.kill()  # the store keeps what was finished, and the notebook computes the rest


if __name__ == "__main__":
    for name in sys.argv[2:]:
        batches = protocols.batches(name, sys.argv[1])
        run_batches(batches, workers=max(available_cores() - 1, 1), store=default_store(), progress=False)
