"""The run store: a folder of Parquet files, one subfolder for each instance.

A file appears whole, under a name of its own, and is never changed. It is deleted only once another file
holds its runs. So processes share a store without locks, and a kill leaves at worst a duplicate.
"""

import logging
import os
import time
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from kplib import atomic
from kplib.errors import InputError
from kplib.experiments import records
from kplib.experiments.plan import Series
from kplib.folders import user_cache

_SMALL_FILE_BYTES = 2**20
_SMALL_FILES_KEPT = 4
_ROW_GROUP = 2000
_ABANDONED_SECONDS = 3600

_log = logging.getLogger("kplib")


class StoreError(InputError, OSError):
    """The store cannot be read or written. What it held before is unharmed."""


def default_store() -> Path:
    """The store of the notebooks and the command line: KPLIB_STORE, or `runs` in the user cache."""
    return Path(os.environ.get("KPLIB_STORE") or user_cache() / "runs").expanduser()


class Store:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"store must be the path of a folder, not {path!r}.")
        self.path = Path(path).expanduser().absolute()
        self._root = self.path / f"v{records.FORMAT_VERSION}"

    def find(self, wanted: Iterable[Series]) -> pa.Table:
        """The stored runs with these settings and instances, whatever their seeds and behaviours."""
        settings = defaultdict(set)
        for series in wanted:
            settings[series.subject.fingerprint].add(series.setting)
        with self._explained("read"):
            found = [table for name in settings for table in self._read(self._root / name, settings[name])]
        return records.join(found)

    def check_writable(self) -> None:
        with self._explained("write to"):
            atomic.check_writable(self._root)

    def add(self, table: pa.Table) -> None:
        for fingerprint in pc.unique(table["fingerprint"]).to_pylist():
            folder = self._root / fingerprint
            with self._explained("write to"):
                _write(folder, table.filter(pc.equal(table["fingerprint"], fingerprint)))
            with suppress(OSError, records.DamagedFile):  # tidying can wait; the next look-up names damage
                _compact(folder)

    def _read(self, folder: Path, settings: Collection[str]) -> list[pa.Table]:
        tables = []
        seen: set[Path] = set()
        # Listing again finds the file into which another process has just merged one that vanished.
        while unseen := _files(folder) - seen:
            seen |= unseen
            for path in unseen:
                try:
                    tables.append(records.read(path, settings))
                except FileNotFoundError:
                    continue
                except records.DamagedFile as error:
                    self._set_aside(path, error)
        return tables

    def _set_aside(self, path: Path, error: records.DamagedFile) -> None:
        aside = self.path / "_damaged"  # pandas skips names that start with an underscore
        try:
            aside.mkdir(exist_ok=True)
            path.replace(aside / path.name)
        except OSError:
            _log.warning("%s Its runs will be computed again.", error)
        else:
            _log.warning("%s It was moved to %s, and its runs will be computed again.", error, aside)

    @contextmanager
    def _explained(self, action: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise StoreError(
                f"Cannot {action} the run store {self.path}: {error.strerror or error}. The runs already in "
                "it are unharmed. Mend that and ask again, or choose another store (KPLIB_STORE, or store=)."
            ) from None


def _files(folder: Path) -> set[Path]:
    try:
        return {path for path in folder.iterdir() if path.suffix == ".parquet" and path.name[0] != "."}
    except FileNotFoundError:
        return set()


def _write(folder: Path, table: pa.Table) -> None:
    # Sorted, so that a look-up can skip the row groups of other settings.
    content = records.encode(table.sort_by("setting"), row_group_size=_ROW_GROUP)
    atomic.write(folder / records.file_name(content), content)


def _compact(folder: Path) -> None:
    """Merge small files. Large ones stay, so the cost does not grow with the store."""
    small = [path for path in _files(folder) if path.stat().st_size < _SMALL_FILE_BYTES]
    if len(small) <= _SMALL_FILES_KEPT:
        return
    table = records.join([records.read(path) for path in small])
    _write(folder, records.take(table, records.latest(table).values()))
    for path in small:
        path.unlink(missing_ok=True)
    for draft in folder.glob(atomic.UNFINISHED):
        if time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS:
            draft.unlink()
