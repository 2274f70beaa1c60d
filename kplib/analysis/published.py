"""The papers' printed tables and their errata, as shipped in data/published."""

from functools import cache
from typing import NamedTuple

import pandas as pd

from kplib.errors import unknown
from kplib.folders import bundled


class Key(NamedTuple):
    """Names a cell. `algorithm` is empty for a fact about the instance; `instance` is "all" in a summary."""

    table: str
    instance: str
    algorithm: str
    statistic: str


def _read(name: str) -> pd.DataFrame:
    return pd.read_csv(bundled("data") / "published" / f"{name}.csv", dtype=str, keep_default_na=False)


@cache
def printed(paper: str) -> dict[Key, str]:
    """Every cell of a paper's result tables. Text, because the number of printed decimals matters."""
    known = sorted(path.stem for path in (bundled("data") / "published").glob("*.csv"))
    known.remove("errata")
    if paper not in known:
        raise unknown("paper", paper, known)
    return {Key(*row[:4]): row[4] for row in _read(paper).itertuples(index=False)}


def errata(paper: str) -> pd.DataFrame:
    """The places where a paper disagrees with itself or with the benchmark data."""
    rows = _read("errata")
    return rows[rows["paper"] == paper].drop(columns="paper").reset_index(drop=True)


@cache
def flagged(paper: str) -> frozenset[Key]:
    """The printed cells that have an erratum."""
    keys = errata(paper)[list(Key._fields)].itertuples(index=False)
    return frozenset(Key(*key) for key in keys).intersection(printed(paper))


def agrees(text: str, value: float) -> bool:
    """Whether `text` is `value`, rounded or cut off after the printed decimals."""
    unit = 10.0 ** -len(text.partition(".")[2])
    return -0.5 - 1e-6 <= (value - float(text)) / unit < 1 - 1e-6
