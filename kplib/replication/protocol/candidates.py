"""The readings of a paper that calibration explored, and the file in which they are kept."""

import json
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from kplib.analysis import published
from kplib.errors import InputError
from kplib.metaheuristics import conventions, info
from kplib.replication.protocol.paper import Paper
from kplib.report.tables import csv_text

Options = Mapping[str, Any]


class Candidate(NamedTuple):
    """A reading, as its departures from the printed one, with its distance from the printed means.

    Those that have a `name` are kept: every claim is judged under them.
    """

    name: str
    options: Options
    distance: float
    runs: int  # for each mean behind the distance
    plausible: bool


def file_of(paper: Paper) -> Path:
    return paper.data_folder / "calibration" / f"{paper.name}.csv"


def findings_file(paper: Paper) -> Path:
    """The verdicts of the full protocol under every kept reading, which the shorter presets show."""
    return paper.data_folder / "findings" / f"{paper.name}.csv"


def as_csv(candidates: Iterable[Candidate]) -> str:
    rows = [
        (each.name, json.dumps(dict(each.options)), f"{each.distance:.3f}", each.runs, each.plausible)
        for each in candidates
    ]
    return csv_text([Candidate._fields, *rows])


def explored(paper: Paper) -> list[Candidate]:
    """The closest comes first. A paper that was never calibrated has none."""
    file = file_of(paper)
    return _read(file, file.stat().st_mtime_ns) if file.is_file() else []


@cache
def _read(file: Path, version: int) -> list[Candidate]:
    rows = published.read_columns(file, Candidate._fields)[list(Candidate._fields)].itertuples(index=False)
    try:
        return [Candidate(n, dict(json.loads(o)), float(d), int(r), p == "True") for n, o, d, r, p in rows]
    except (ValueError, TypeError) as error:
        raise InputError(f"{file} is damaged ({error}). `kplib calibrate --write` makes it again.") from None


def kept(paper: Paper) -> list[Candidate]:
    """With no calibration to tell them apart, a paper's named readings are all plausible."""
    rules = conventions(paper.name)
    named = sorted(rules.readings, key=lambda name: name != "closest")
    uncalibrated = [Candidate(n, rules.departures(rules.readings[n]), float("nan"), 0, True) for n in named]
    return [each for each in explored(paper) if each.name] or uncalibrated


def taken(paper: Paper, algorithm: Any, options: Options) -> dict[str, Any]:
    """Those of a reading's options that the algorithm reads and does not set itself."""
    described = info(algorithm)
    names = {*described.options, *conventions(paper.name).budget_options} - described.own.keys()
    return {name: value for name, value in options.items() if name in names}
