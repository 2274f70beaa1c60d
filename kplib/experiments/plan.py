"""From the batches that a user asks for to the runs that they stand for, each with its seed and key."""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from kplib.errors import InputError, whole_number
from kplib.metaheuristics import Setup, configure
from kplib.metaheuristics.running import with_start_and_target
from kplib.problems import catalogue
from kplib.problems.instance import Instance


@dataclass(frozen=True)
class Batch:
    """Runs 0 to `runs` - 1 of one algorithm, under one setting, on one instance.

    Parameters
    ----------
    algorithm : str or callable
    instance : str or Instance
    runs : int
    reading, options, evaluations, generations, time_limit
        As in `kplib.run`, with the options in a mapping.
    label : str, optional
        Fills the column `label` of these runs; by default the algorithm's name.

    Examples
    --------
    >>> Batch("hlms", "kp1", runs=5, options={"population": 20}, evaluations=1000).reading
    'closest'
    """

    algorithm: Any
    instance: str | Instance
    runs: int
    reading: str = "closest"
    options: Mapping[str, Any] = field(default_factory=dict)
    evaluations: int | None = None
    generations: int | None = None
    time_limit: float | None = None
    label: str | None = None


class RunKey(NamedTuple):
    """With the algorithm's `behaviour`, this is all that a run's result depends on."""

    fingerprint: str
    setting: str
    seed: int


class Subject(NamedTuple):
    """What a key needs of an instance. `data` is None when runs are only looked up."""

    name: str
    n: int
    fingerprint: str
    data: Instance | None


@dataclass(frozen=True, eq=False)
class Series:
    """A batch with its names resolved and its options validated."""

    batch: Batch
    setup: Setup
    subject: Subject
    master_seed: int

    @cached_property
    def name(self) -> str:
        """The algorithm as the user called it, which may be an alias."""
        given = self.batch.algorithm
        return given.lower() if isinstance(given, str) and ":" not in given else self.setup.algorithm

    @cached_property
    def options(self) -> str:
        return json.dumps(dict(self.setup.options), sort_keys=True)

    @cached_property
    def setting(self) -> str:
        setup, budget = self.setup, self.setup.budget
        limits = [budget.evaluations, budget.generations, budget.seconds]
        return setting_digest(setup.algorithm, setup.options, limits)

    def runs(self) -> list["Run"]:
        subject, algorithm = self.subject, self.setup.algorithm
        seeds = (run_seed(self.master_seed, algorithm, subject.name, i) for i in range(int(self.batch.runs)))
        return [Run(self, i, RunKey(subject.fingerprint, self.setting, seed)) for i, seed in enumerate(seeds)]


class Run(NamedTuple):
    series: Series
    number: int
    key: RunKey

    @property
    def identity(self) -> tuple[RunKey, str]:
        return self.key, self.series.setup.behaviour

    def __str__(self) -> str:
        return f"run {self.number} of {self.series.name} on {self.series.subject.name}"


def run_seed(master_seed: int, algorithm: str, instance: str, run: int) -> int:
    """The seed of one run. It has 48 bits, so it survives a float column or a spreadsheet."""
    digest = hashlib.sha256(f"{master_seed}\n{algorithm}\n{instance}\n{run}".encode()).digest()
    return int.from_bytes(digest[:6], "big")


def setting_digest(algorithm: str, options: Mapping[str, Any], limits: Iterable[float | None]) -> str:
    """Of the algorithm, options and budget. A reading only names options, so readings can share runs."""
    parts = [algorithm, *limits, *(part for option in sorted(options.items()) for part in option)]
    spelt = [int(part) if isinstance(part, float) and part.is_integer() else part for part in parts]
    return hashlib.sha256(json.dumps(spelt).encode()).hexdigest()[:16]


def resolve(batches: Iterable[Batch], seed: int, *, load: bool = True) -> list[Series]:
    """Validate every batch before anything runs. Without `load`, catalogue names need no file."""
    seed = whole_number("seed", seed, minimum=0)
    subjects: dict[Any, Subject] = {}
    resolved = []
    for batch in batches:
        whole_number("runs", batch.runs)
        if not isinstance(batch.instance, str | os.PathLike | Instance):
            raise InputError(
                f"An instance is a catalogue name, a file or an Instance, not {batch.instance!r}."
            )
        if batch.instance not in subjects:
            subjects[batch.instance] = _subject(batch.instance, load)
        subject = subjects[batch.instance]
        budget: dict[str, Any] = {
            "evaluations": batch.evaluations,
            "generations": batch.generations,
            "time_limit": batch.time_limit,
        }
        settings = budget | with_start_and_target(batch.algorithm, subject.data, batch.options)
        setup = configure(batch.algorithm, subject.n, reading=batch.reading, **settings)
        resolved.append(Series(batch, setup, subject, seed))
    return resolved


def _subject(source: str | Instance, load: bool) -> Subject:
    if not load and isinstance(source, str) and not source.endswith(catalogue.STAND_IN_SUFFIX):
        entry = catalogue.entry(source)
        return Subject(entry.name, entry.n, entry.fingerprint, None)
    instance = source if isinstance(source, Instance) else catalogue.load(source)
    return Subject(instance.name, instance.n, instance.fingerprint, instance)


Key = RunKey  # the released name
