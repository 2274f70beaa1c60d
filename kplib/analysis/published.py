"""A paper's printed tables and their errata, from data/published or from a `folder` laid out like it."""

import io
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from kplib.errors import InputError, unknown
from kplib.folders import bundled
from kplib.problems.layouts.text import decode


class Key(NamedTuple):
    """Names a cell. `algorithm` is empty for a fact about the instance; `instance` is "all" in a summary."""

    table: str
    instance: str
    algorithm: str
    statistic: str


_ERRATA_COLUMNS = ("paper", *Key._fields, "printed", "recomputed", "why")


def _file(name: str, folder: Path | None) -> Path:
    return Path(folder or bundled("data") / "published") / f"{name}.csv"


def read_columns(file: Path, columns: tuple[str, ...]) -> pd.DataFrame:
    try:
        rows = pd.read_csv(io.StringIO(decode(file.read_bytes())), dtype=str, keep_default_na=False)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {file}: {getattr(error, 'strerror', error)}") from None
    if missing := [name for name in columns if name not in rows]:
        raise InputError(f"{file} has no column {missing[0]!r}. It needs {', '.join(columns)}.")
    return rows


@cache
def printed(paper: str, folder: Path | None = None) -> dict[Key, str]:
    """Every cell of a paper's result tables. Text, because the number of printed decimals matters."""
    file, columns = _file(paper, folder), (*Key._fields, "value")
    known = sorted({path.stem for path in file.parent.glob("*.csv")} - {"errata"})
    if folder is None and paper not in known:
        raise unknown("paper", paper, known)
    rows = read_columns(file, columns)[list(columns)]
    for text in rows["value"][pd.to_numeric(rows["value"], errors="coerce").isna()]:
        raise InputError(f"{file} has the value {text!r}, which is not a number.")
    return {Key(*row[:4]): row[4] for row in rows.itertuples(index=False)}


def errata(paper: str, folder: Path | None = None) -> pd.DataFrame:
    """The places where a paper disagrees with itself or with the benchmark data."""
    file = _file("errata", folder)
    rows = read_columns(file, _ERRATA_COLUMNS) if file.exists() else pd.DataFrame(columns=_ERRATA_COLUMNS)
    return rows[rows["paper"] == paper].drop(columns="paper").reset_index(drop=True)


@cache
def flagged(paper: str, folder: Path | None = None) -> frozenset[Key]:
    """The printed cells that have an erratum."""
    keys = errata(paper, folder)[list(Key._fields)].itertuples(index=False)
    return frozenset(Key(*key) for key in keys).intersection(printed(paper, folder))


def agrees(text: str, value: float) -> bool:
    """Whether `text` is `value`, rounded or cut off after the printed decimals."""
    unit = 10.0 ** -len(text.partition(".")[2])
    return -0.5 - 1e-6 <= (value - float(text)) / unit < 1 - 1e-6
