"""Exported runs, such as those in data/results: the store's format, in one compact file for each paper."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path

import pyarrow as pa

from kplib import atomic
from kplib.errors import InputError
from kplib.experiments import records
from kplib.experiments.plan import Batch, Run, resolve
from kplib.experiments.store import Store
from kplib.folders import bundled


def committed() -> Path:
    """The runs of the full protocol. A checkout has them; a wheel does not."""
    return bundled("data") / "results"


def files(folder: str | os.PathLike[str]) -> list[Path]:
    found = sorted(Path(folder).glob("*.parquet"))
    if not found:
        raise InputError(
            f"There are no recorded runs in {folder}. They come with the repository, not with the wheel."
        )
    return found


def read(folder: str | os.PathLike[str], settings: Collection[str] | None = None) -> pa.Table:
    return records.join([records.read(path, settings) for path in files(folder)])


def look_up(folder: str | os.PathLike[str], runs: Sequence[Run]) -> pa.Table:
    """One row for each of `runs`, whichever version of the code made it."""
    table = read(folder, {run.key.setting for run in runs})
    rows = {key: row for row, key in enumerate(records.keys(table))}
    if missing := [run for run in runs if run.key not in rows]:
        raise InputError(
            f"{len(missing):,} of {len(runs):,} runs are not recorded in {folder}, such as {missing[0]}. "
            "Other seeds, settings and instances than the recorded ones have to be computed."
        )
    return records.take(table, [rows[run.key] for run in runs])


def stored(batches: Sequence[Batch], store: Store, seed: int = 0) -> tuple[pa.Table, list[Run]]:
    """The distinct runs of `batches` that the store holds for today's code, and those that it lacks."""
    series = resolve(batches, seed, load=False)
    wanted = {run.identity: run for each in series for run in each.runs()}
    table = store.find(series)
    rows = records.latest(table)
    missing = [run for identity, run in wanted.items() if identity not in rows]
    return records.take(table, [rows[identity] for identity in wanted if identity in rows]), missing


def agreement(table: pa.Table, folder: str | os.PathLike[str]) -> tuple[int, int]:
    """How many runs of `table` equal their record bit for bit, and how many have one and no time limit."""
    recorded = read(folder, table["setting"].unique().to_pylist())
    theirs = {key: row for row, key in enumerate(records.keys(recorded))}
    untimed = table.filter(table["max_seconds"].is_null())
    ours = {key: row for row, key in enumerate(records.keys(untimed)) if key in theirs}
    new = records.take(untimed.select(records.REPEATABLE), ours.values())
    old = records.take(recorded.select(records.REPEATABLE), [theirs[key] for key in ours])
    equal = 0
    for start in range(0, len(ours), 1000):  # in slices, because Python's lists of all traces would be large
        pairs = zip(new.slice(start, 1000).to_pylist(), old.slice(start, 1000).to_pylist(), strict=True)
        equal += sum(one == other for one, other in pairs)
    return equal, len(ours)


def write(path: Path, table: pa.Table) -> None:
    # Runs of one instance side by side have similar solutions and traces, which compress well.
    table = table.sort_by([(name, "ascending") for name in ("instance", "algorithm", "setting", "run")])
    atomic.write(path, records.encode(table, compression_level=19))
