"""The runs behind each notebook."""

from importlib import import_module
from typing import Any

from kplib import papers
from kplib.errors import unknown
from kplib.experiments import Batch

WITH_RUNS = (*papers.NAMES, "arena")


def batches(notebook: str, preset: str, **parameters: Any) -> list[Batch]:
    if notebook not in WITH_RUNS:
        raise unknown("notebook with runs", notebook, WITH_RUNS)
    protocol = papers.paper(notebook) if notebook in papers.NAMES else import_module("kplib.arena")
    return protocol.batches(preset, **parameters)
