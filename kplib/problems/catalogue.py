"""The benchmark instances by name: what is known of each, and its numbers or a stand-in for them."""

import csv
import fnmatch
import os
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from kplib import folders
from kplib.errors import InputError, unknown
from kplib.problems import downloads, generators, layouts
from kplib.problems.instance import Instance

STAND_IN_SUFFIX = "-stand-in"
HOW_TO_GET = (
    "Run `kplib fetch` with a network connection and KPLIB_OFFLINE unset, "
    "or set KPLIB_DATA to a folder that holds the benchmark files."
)


class MissingInstance(InputError):
    """The instance is in the catalogue, but its file is neither on this machine nor downloadable."""


@dataclass(frozen=True)
class Entry:
    """A row of data/instances/catalogue.csv, and our value from selections.csv. Needs no instance file."""

    name: str
    kind: str
    n: int  # items: three for each group of a discounted instance
    m: int
    best_known: float | None  # the higher of `published` and `ours`
    optimal: bool
    lp_bound: float
    source: str  # who made the instance
    value_source: str  # where `published` comes from
    fingerprint: str
    file: str | None  # None if the instance is generated
    recipe: str  # the generator of the instance, or of its stand-in
    tightness: float
    reported: bool = False  # `published` is second-hand: neither its solution nor its paper was seen
    earlier_best: float | None = None  # the value that a reported one replaced
    published: float | None = None  # the optimum, or else the best published value that we found
    ours: int | None = None  # the value of the best selection that we hold, on an open instance

    @property
    def established(self) -> float | None:
        """The best published value that is not second-hand. Only a value below this one is out of date."""
        return self.earlier_best if self.reported else self.published or self.best_known

    @property
    def bound(self) -> float:
        """No solution is worth more: the optimum, or else the LP bound."""
        return self.best_known if self.optimal and self.best_known is not None else self.lp_bound


def names() -> list[str]:
    return [each.name for each in _entries().values()]


def entry(name: str) -> Entry:
    """What is known of the instance with this name, in any letter case."""
    if str(name).lower() not in _entries():
        raise unknown("instance", name, names())
    return _entries()[name.lower()]


def matching(patterns: Sequence[str]) -> list[Entry]:
    """The entries with one of these names, beginnings or shell patterns; all of them if there is none."""
    chosen = set() if patterns else set(_entries())
    for pattern in patterns:
        key = pattern.lower()
        is_beginning = key not in _entries() and not set(key) & set("*?[")
        found = fnmatch.filter(_entries(), key + "*" if is_beginning else key)
        if not found:
            raise unknown("instance", pattern, names())
        chosen.update(found)
    return [each for key, each in _entries().items() if key in chosen]


def is_name(name: object) -> bool:
    """Whether `name` names a catalogue instance or its stand-in."""
    return isinstance(name, str) and name.lower().removesuffix(STAND_IN_SUFFIX) in _entries()


def load(name_or_path: str | os.PathLike[str]) -> Instance:
    """A catalogue instance by name, or the one instance in a file. Never substitutes a stand-in.

    Parameters
    ----------
    name_or_path : str or path
        A name that `kplib list` shows, or a file. A benchmark's file is downloaded on first use.

    Returns
    -------
    Instance

    Examples
    --------
    >>> kplib.load("kp1")
    Instance('kp1', kind='kp', n=800, m=1)
    """
    if isinstance(name_or_path, str) and is_name(name_or_path):
        name = name_or_path.lower()
        known = entry(name.removesuffix(STAND_IN_SUFFIX))
        if name.endswith(STAND_IN_SUFFIX):
            return _generated(known, known.name + STAND_IN_SUFFIX)
        return _benchmark(known) if known.file else _generated(known, known.name)
    instances = layouts.read_file(as_path(name_or_path), recognised=recognised)
    if len(instances) > 1:
        raise InputError(f"{name_or_path} holds {len(instances)} instances. `kplib.read` returns them all.")
    return instances[0]


def load_or_stand_in(name: str) -> Instance:
    """The instance, or a generated one of the same size under another name if its file cannot be had."""
    try:
        return load(name)
    except MissingInstance:
        return load(name + STAND_IN_SUFFIX)


def as_path(source: object) -> Path:
    """`source` as a path. A bare word that is no file is taken for a misspelt name."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"Expected an instance's name or a file's path, not {source!r:.60}.")
    path = Path(os.path.expanduser(source))  # noqa: PTH111 (Path.expanduser raises on an unknown user)
    is_bare_word = isinstance(source, str) and path.name == source and not path.suffix[1:2].isalpha()
    if is_bare_word and not os.path.exists(path):  # noqa: PTH110 (Path.exists raises on a long name)
        raise InputError(f"{unknown('instance or file', source, names())} `kplib list` shows the names.")
    return path


def recognised(instance: Instance) -> Instance:
    """A benchmark's numbers get its name and best known value; other numbers never bear its name."""
    if known := _by_fingerprint().get(instance.fingerprint):
        sure = instance.noted(warnings=[]) if instance.read_as else instance  # it was read rightly
        return sure.renamed(known.name, known.best_known)
    if is_name(instance.name):
        return instance.renamed(f"{instance.name}-local", instance.best_known)
    return instance


def read_table(name: str) -> list[dict[str, str]]:
    """The rows of data/instances/NAME.csv."""
    with (folders.bundled("data") / "instances" / f"{name}.csv").open(encoding="utf-8") as rows:
        return list(csv.DictReader(rows))


def _benchmark(known: Entry) -> Instance:
    """The numbers decide whether a copy is the benchmark, so its line ends and encoding are free."""
    file, faults = str(known.file), []
    for path in downloads.in_data_folder(file) or [downloads.in_cache(file) or _download(known)]:
        try:
            stamp = path.stat()
            instances = _instances_in(path, stamp.st_mtime_ns, stamp.st_size)
        except (InputError, OSError) as error:
            faults.append(str(error))
            continue
        if known.fingerprint in instances:
            return instances[known.fingerprint].renamed(known.name, known.best_known)
        faults.append(f"{path} has other numbers than the benchmark.")
    raise InputError(
        f"Cannot load {known.name}: {' '.join(faults)} Restore that file or move it out of KPLIB_DATA; "
        "to use it as it is, give its path."
    )


def _download(known: Entry) -> Path:
    try:
        return downloads.download(str(known.file))
    except downloads.DownloadError as error:
        folder = os.environ.get("KPLIB_DATA")
        searched = f"in KPLIB_DATA ({folder}) or " if folder else ""
        raise MissingInstance(
            f"{known.name} needs the file {known.file}, which is not {searched}in the cache, "
            f"and {error}. {HOW_TO_GET}"
        ) from None


@lru_cache(maxsize=16)
def _instances_in(path: Path, *stamp: int) -> dict[str, Instance]:
    return {each.fingerprint: each for each in layouts.read_file(path, recognised=recognised)}


def _generated(known: Entry, name: str) -> Instance:
    seed = zlib.crc32(name.encode())
    match known.recipe.split("/"):
        case ["gmbo", kind]:
            instance = generators.gmbo(kind, known.n, seed)
        case ["discounted", kind]:
            instance = generators.discounted(kind, known.n // 3, seed, tightness=known.tightness)
        case ["pisinger", kind, top]:
            instance = generators.pisinger(kind, known.n, int(top), seed, tightness=known.tightness)
        case _:
            instance = generators.chu_beasley(known.n, known.m, known.tightness, seed)
    return instance.renamed(name, known.best_known if name == known.name else None)


@cache
def _entries() -> dict[str, Entry]:
    ours = {row["name"]: int(row["value"]) for row in read_table("selections")}
    return {row["name"].lower(): _parsed(row, ours.get(row["name"])) for row in read_table("catalogue")}


@cache
def _by_fingerprint() -> dict[str, Entry]:
    return {each.fingerprint: each for each in _entries().values()}


def _parsed(row: dict[str, str], ours: int | None) -> Entry:
    published = _value(row["published"])
    return Entry(
        name=row["name"],
        kind=row["kind"],
        n=int(row["n"]),
        m=int(row["m"]),
        best_known=max(published or 0, ours or 0) or None,
        optimal=row["optimal"] == "yes",
        lp_bound=float(row["lp_bound"]),
        source=row["source"],
        value_source=row["value_source"],
        fingerprint=row["fingerprint"],
        file=row["file"] or None,
        recipe=row["recipe"],
        tightness=float(row["tightness"]),
        reported=row["reported"] == "yes",
        earlier_best=_value(row["earlier_best"]),
        published=published,
        ours=ours,
    )


def _value(text: str) -> float | None:
    return int(text) if text.isdigit() else float(text) if text else None
