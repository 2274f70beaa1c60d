"""The released calls that look one of kplib's own papers up by name, where the machinery takes a `Paper`."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Self

from kplib import papers
from kplib.analysis.published import Key
from kplib.parameters import Parameters
from kplib.replication.judging import sensitivity
from kplib.replication.protocol import printed
from kplib.replication.showing import notebook, overview

Effect, effects = sensitivity.Shift, sensitivity.shifts


def replicate(paper: str, parameters: Parameters | None = None) -> notebook.Replication:
    return notebook.replicate(papers.paper(paper), parameters)


def means(paper: str) -> dict[tuple[str, str], Key]:
    return printed.means(papers.paper(paper))


def optima(paper: str) -> dict[str, float]:
    return printed.optima(papers.paper(paper))


class Overview(overview.Overview):
    def __init__(self, root: Path, base: Path, names: Sequence[str] = papers.NAMES) -> None:
        super().__init__(root, base, names)

    @classmethod
    def for_notebook(cls, parameters: Parameters, names: Sequence[str] = papers.NAMES) -> Self:
        return super().for_notebook(parameters, names)


def write_index(out: str | PathLike[str], preset: str) -> Path:
    return overview.write_index(out, preset, papers.NAMES)
