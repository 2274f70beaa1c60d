"""The runs behind each notebook."""

from typing import Any

from kplib import arena, papers
from kplib.errors import unknown
from kplib.experiments import Batch
from kplib.replication.running import schedule

WITH_RUNS = (*papers.NAMES, "arena")


def batches(notebook: str, preset: str, **parameters: Any) -> list[Batch]:
    if notebook not in WITH_RUNS:
        raise unknown("notebook with runs", notebook, WITH_RUNS)
    if notebook == "arena":
        return arena.batches(preset, **parameters)
    return schedule.batches(papers.paper(notebook), preset, **parameters)
