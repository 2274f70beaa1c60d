"""A finished run as a row of a Parquet file: the format that docs/experiments.md describes."""

import json
import os
import platform
import re
import uuid
import zlib
from collections.abc import Collection, Sequence
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from llvmlite.binding import get_host_cpu_name
from numpy.typing import NDArray

from kplib import atomic
from kplib.errors import InputError
from kplib.experiments.plan import Run, RunKey
from kplib.metaheuristics import Result
from kplib.version import __version__

FORMAT_VERSION = 1
_VERSION_FIELD = b"kplib.runs.format"
BUDGETS = ("max_evaluations", "max_generations", "max_seconds")
SCHEMA = pa.schema(
    {
        "algorithm": pa.string(),
        "reading": pa.string(),
        "options": pa.string(),
        "max_evaluations": pa.int64(),
        "max_generations": pa.int64(),
        "max_seconds": pa.float64(),
        "setting": pa.string(),
        "behaviour": pa.string(),
        "instance": pa.string(),
        "fingerprint": pa.string(),
        "n": pa.int64(),
        "master_seed": pa.string(),
        "run": pa.int64(),
        "seed": pa.int64(),
        "value": pa.float64(),
        "solution": pa.binary(),
        "evaluations": pa.int64(),
        "generations": pa.int64(),
        "seconds": pa.float64(),
        "trace_evaluations": pa.list_(pa.int64()),
        "trace_values": pa.list_(pa.float64()),
        "software": pa.string(),
        "machine": pa.string(),
        "stored": pa.timestamp("us", "UTC"),
    },
    metadata={_VERSION_FIELD: str(FORMAT_VERSION)},
)
# What a seed decides, and so what a repeated run must give again.
REPEATABLE = ("value", "solution", "evaluations", "generations", "trace_evaluations", "trace_values")


class Origin(NamedTuple):
    software: str
    machine: str


class Finished(NamedTuple):
    run: Run
    result: Result
    origin: Origin


class DamagedFile(InputError):
    """A file that should hold runs cannot be decoded."""


@cache
def origin() -> Origin:
    """This process's software and hardware, with nothing that names a host, user or path."""
    software = {"kplib": __version__, "python": platform.python_version()}
    software |= {name: version(name) for name in ("numba", "numpy")}
    machine = f"{platform.system()} {platform.machine()}, {get_host_cpu_name()}, {os.cpu_count()} cores"
    return Origin(json.dumps(software), machine)


def pack(x: NDArray[np.bool_]) -> bytes:
    return np.packbits(x).tobytes()


def unpack(solution: bytes, n: int) -> NDArray[np.bool_]:
    return np.unpackbits(np.frombuffer(solution, np.uint8), count=n).view(bool)


def tabulate(finished: Sequence[Finished]) -> pa.Table:
    """One or more runs as a table of SCHEMA."""
    runs, results, origins = zip(*finished, strict=True)
    series = [run.series for run in runs]
    setups = [each.setup for each in series]
    trace = np.concatenate([np.reshape(result.trace, (-1, 2)) for result in results])
    offsets = np.cumsum([0, *(len(result.trace) for result in results)], dtype=np.int32)
    columns = {
        "algorithm": [setup.algorithm for setup in setups],
        "reading": [setup.reading for setup in setups],
        "options": [each.options for each in series],
        "max_evaluations": [setup.budget.evaluations for setup in setups],
        "max_generations": [setup.budget.generations for setup in setups],
        "max_seconds": [setup.budget.seconds for setup in setups],
        "setting": [each.setting for each in series],
        "behaviour": [setup.behaviour for setup in setups],
        "instance": [each.subject.name for each in series],
        "fingerprint": [each.subject.fingerprint for each in series],
        "n": [each.subject.n for each in series],
        "master_seed": [str(each.master_seed) for each in series],
        "run": [run.number for run in runs],
        "seed": [run.key.seed for run in runs],
        "value": [float(result.value) for result in results],
        "solution": [pack(result.x) for result in results],
        "evaluations": [result.evaluations for result in results],
        "generations": [result.generations for result in results],
        "seconds": [result.seconds for result in results],
        "trace_evaluations": pa.ListArray.from_arrays(offsets, trace[:, 0].astype(np.int64)),
        "trace_values": pa.ListArray.from_arrays(offsets, trace[:, 1].astype(np.float64)),
        "software": [each.software for each in origins],
        "machine": [each.machine for each in origins],
        "stored": pa.repeat(pa.scalar(datetime.now(UTC), SCHEMA.field("stored").type), len(runs)),
    }
    return pa.table(columns, schema=SCHEMA)


def join(tables: Sequence[pa.Table]) -> pa.Table:
    return pa.concat_tables(tables) if tables else SCHEMA.empty_table()


def keys(table: pa.Table) -> list[RunKey]:
    return list(map(RunKey, *(table[name].to_pylist() for name in RunKey._fields)))


def latest(table: pa.Table) -> dict[tuple[RunKey, str], int]:
    """The row of each run, by key and behaviour. Of a run that was stored twice, the newer."""
    identities = list(zip(keys(table), table["behaviour"].to_pylist(), strict=True))
    return {identities[row]: row for row in pc.sort_indices(table["stored"]).to_pylist()}


def take(table: pa.Table, rows: Collection[int]) -> pa.Table:
    return table.take(np.fromiter(rows, np.int64, len(rows)))


def encode(table: pa.Table, **tuning: Any) -> bytes:
    """A Parquet file with a checksum on every page."""
    numbers = ["seed", "value", "seconds", "trace_evaluations.list.element", "trace_values.list.element"]
    sink = pa.BufferOutputStream()
    pq.write_table(
        table,
        sink,
        compression="zstd",
        write_page_checksum=True,
        write_statistics=False,
        use_dictionary=False,
        column_encoding=dict.fromkeys(numbers, "BYTE_STREAM_SPLIT"),  # their high bytes barely vary
        **tuning,
    )
    return sink.getvalue().to_pybytes()


def file_name(content: bytes) -> str:
    """A new name that ends in the content's checksum, since Parquet's own do not cover its metadata."""
    return f"{uuid.uuid4().hex}.{zlib.crc32(content):08x}.parquet"


def read(path: Path, settings: Collection[str] | None = None, *, checksum: bool = True) -> pa.Table:
    """The runs in a file, or only those with one of the `settings`."""
    content = atomic.when_released(path.read_bytes)
    named = re.search(r"\.([0-9a-f]{8})\.parquet$", path.name)
    if checksum and named and int(named[1], 16) != zlib.crc32(content):
        raise DamagedFile(f"{path} is damaged (it has changed since it was written).")
    try:
        parquet = pq.ParquetFile(pa.BufferReader(content), page_checksum_verification=True, pre_buffer=False)
        _check_version(path, parquet.schema_arrow.metadata or {})
        return join([_group(parquet, index, settings) for index in range(parquet.num_row_groups)])
    except (InputError, MemoryError):
        raise  # the file itself may be sound
    except (pa.ArrowException, OSError, ValueError, KeyError) as error:
        raise DamagedFile(f"{path} is damaged ({' '.join(str(error).split())[:120]}).") from None


def _group(parquet: pq.ParquetFile, index: int, settings: Collection[str] | None) -> pa.Table:
    wanted = None
    if settings is not None:
        column = parquet.read_row_group(index, ["setting"], use_threads=False)["setting"]
        wanted = pc.is_in(column, pa.array(list(settings), pa.string()))
        if not pc.any(wanted).as_py():
            return SCHEMA.empty_table()
    table = parquet.read_row_group(index, use_threads=False).select(SCHEMA.names).cast(SCHEMA)
    table.validate(full=True)
    if any(table[name].null_count for name in SCHEMA.names if name not in BUDGETS):
        raise ValueError("entries are missing")
    return table if wanted is None else table.filter(wanted)


def _check_version(path: Path, metadata: dict[bytes, bytes]) -> None:
    found = int(metadata.get(_VERSION_FIELD, FORMAT_VERSION))
    if found > FORMAT_VERSION:
        raise InputError(f"{path} holds runs in format {found}, which needs a newer kplib.")
