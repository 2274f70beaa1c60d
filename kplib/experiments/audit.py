"""Check stored runs against their instances, and against running them again."""

import json
import os
import random
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from kplib.errors import InputError
from kplib.experiments import records
from kplib.experiments.plan import run_seed, setting_digest
from kplib.metaheuristics import OPTIONS, Setup, algorithms, configure, execute, info
from kplib.problems import catalogue
from kplib.problems.instance import Instance

Row = dict[str, Any]

_NO_INSTANCE = "not checked: the instance is not at hand (`kplib fetch`, or --instances for your own)"
_NO_ALGORITHM = "not repeatable: the algorithm is not at hand (--algorithms for your own)"
_TIMED = "not repeatable bit for bit: a time limit ended them"
_OTHER_CODE = "not repeatable: made by other code than today's, so never reused"


@dataclass
class Audit:
    runs: int = 0
    checked: int = 0  # against the instance
    repeated: int = 0
    skipped: Counter[str] = field(default_factory=Counter)  # by reason
    faults: list[str] = field(default_factory=list)


def verify(
    path: str | os.PathLike[str],
    *,
    sample: int = 20,
    seed: int | None = None,
    instances: Iterable[Instance] = (),
    algorithms: Iterable[Any] = (),
) -> Audit:
    """Check every run in a store or an export, and repeat `sample` of them. Nothing is changed.

    Exported runs are repeated even if the code has changed: that they still come out is the point of
    publishing them.

    Parameters
    ----------
    path : path
        A store, a folder of exported runs, or one file of them.
    sample : int
        How many runs to repeat and compare bit for bit.
    seed : int, optional
        Decides which those are.
    instances, algorithms : iterable
        Your own, which a store names but does not hold.

    Returns
    -------
    Audit
        The counts `runs`, `checked` and `repeated`, the reasons in `skipped`, and the list of `faults`.

    Examples
    --------
    >>> _ = kplib.experiment("random", "kp1", runs=2, evaluations=10, store="runs")
    >>> audit = verify("runs")
    >>> audit.repeated, audit.faults
    (2, [])
    """
    path = Path(path).expanduser()
    exported = [path] if path.is_file() else sorted(path.glob("*.parquet"))
    files = exported or sorted(path.glob("v[0-9]*/*/*.parquet"))
    if not files:
        raise InputError(f"There are no stored runs in {path}.")
    audit, library = Audit(), Library(instances, algorithms)
    chance, chosen = random.Random(seed), []
    for file in files:
        for row in _rows(file, audit):
            audit.runs += 1
            instance = library.instance(row)
            audit.checked += instance is not None
            if fault := check(row, instance):
                audit.faults.append(f"{describe(row)}: {fault} ({file.name})")
            elif reason := library.obstacle(row, any_code=bool(exported)):
                audit.skipped[reason] += 1
            else:
                chosen.append((chance.random(), row))
        chosen = sorted(chosen, key=lambda drawn: drawn[0])[:sample]
    for _, row in chosen:
        audit.repeated += 1
        if fault := library.repeat(row):
            audit.faults.append(f"{describe(row)}: {fault}")
    return audit


def describe(row: Row) -> str:
    return f"run {row['run']} of {row['algorithm']} on {row['instance']}"


def check(row: Row, instance: Instance | None) -> str | None:
    """What is wrong with a run, without running it. Some of that shows even without the instance."""
    if len(row["solution"]) != (row["n"] + 7) // 8 or (instance is not None and instance.n != row["n"]):
        return "the solution has the wrong length"
    if instance is not None:
        x = records.unpack(row["solution"], instance.n)
        if not instance.is_feasible(x):
            return "the solution is infeasible"
        if float(instance.value(x)) != row["value"]:
            return f"the solution is worth {instance.value(x)}, not {row['value']:.15g}"
    if row["value"] != (row["trace_values"] or [0])[-1]:
        return "the trace does not end at the value"
    if row["evaluations"] > (row["max_evaluations"] or row["evaluations"]):
        return "it used more evaluations than its budget"
    if row["seed"] != run_seed(row["master_seed"], row["algorithm"], row["instance"], row["run"]):
        return "the seed does not follow from the master seed and run number"
    budget = [row[name] for name in records.BUDGETS]
    with suppress(ValueError, AttributeError):
        if row["setting"] == setting_digest(row["algorithm"], json.loads(row["options"]), budget):
            return None
    return "the options and budget are not those that it is filed under"


class Library:
    """Finds the instance and the algorithm that a stored run names."""

    def __init__(self, instances: Iterable[Instance] = (), own_algorithms: Iterable[Any] = ()) -> None:
        self._own = {instance.fingerprint: instance for instance in instances}
        self._catalogued: dict[str, Instance | None] = {}
        self._algorithms: dict[str, Any] = {name: name for name in algorithms()}
        self._algorithms |= {configure(each, 1, evaluations=1).algorithm: each for each in own_algorithms}
        self._behaviours: dict[str, str | None] = {}

    def instance(self, row: Row) -> Instance | None:
        name = row["instance"]
        if row["fingerprint"] in self._own:
            return self._own[row["fingerprint"]]
        if name not in self._catalogued:
            self._catalogued[name] = None
            with suppress(catalogue.MissingInstance):
                self._catalogued[name] = catalogue.load(name) if catalogue.is_name(name) else None
        found = self._catalogued[name]
        return found if found is not None and found.fingerprint == row["fingerprint"] else None

    def obstacle(self, row: Row, *, any_code: bool) -> str | None:
        """Why the run cannot be repeated, if it cannot."""
        if self.instance(row) is None:
            return _NO_INSTANCE
        if row["max_seconds"] is not None:
            return _TIMED
        if row["algorithm"] not in self._algorithms:
            return _NO_ALGORITHM
        return None if any_code or self._behaviour(row) == row["behaviour"] else _OTHER_CODE

    def repeat(self, row: Row) -> str | None:
        """How running it again differs from the record, if it does."""
        if (instance := self.instance(row)) is None:
            return _NO_INSTANCE
        try:
            result = execute(self._setup(row), instance, row["seed"])
        except InputError as error:
            return f"it can no longer be run: {error}"
        again = {
            "value": float(result.value),
            "solution": records.pack(result.x),
            "evaluations": result.evaluations,
            "generations": result.generations,
            "trace_evaluations": result.trace[:, 0].tolist(),
            "trace_values": result.trace[:, 1].astype(float).tolist(),
        }
        differing = [name for name in records.REPEATABLE if again[name] != row[name]]
        return f"running it again gives another {', '.join(differing)}" if differing else None

    def _behaviour(self, row: Row) -> str | None:
        if row["setting"] not in self._behaviours:
            self._behaviours[row["setting"]] = None
            with suppress(InputError):  # an option that no longer exists
                self._behaviours[row["setting"]] = self._setup(row).behaviour
        return self._behaviours[row["setting"]]

    def _setup(self, row: Row) -> Setup:
        algorithm, stored = self._algorithms[row["algorithm"]], json.loads(row["options"])
        # An option that is newer than the run has its default, which is what the code did before it.
        newer = {name: OPTIONS[name].default for name in info(algorithm).options if name in OPTIONS}
        return configure(
            algorithm,
            row["n"],
            reading=row["reading"],
            evaluations=row["max_evaluations"],
            generations=row["max_generations"],
            **newer | stored,
        )


def _rows(file: Path, audit: Audit) -> Iterable[Row]:
    table = records.join([])
    with suppress(FileNotFoundError, records.DamagedFile):  # a running experiment may merge the file away
        try:
            table = records.read(file)
        except records.DamagedFile as error:
            audit.faults.append(str(error))
            table = records.read(file, checksum=False)  # to tell which runs were changed
    for part in table.drop_columns("stored").to_batches(max_chunksize=1000):
        yield from part.to_pylist()
