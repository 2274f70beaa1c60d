"""Who meets whom, on what and under which rules; and the runs that this takes."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from kplib.arena.wording import marked
from kplib.arena.yardstick import SOLVE
from kplib.errors import InputError, unknown
from kplib.experiments import Batch, design
from kplib.metaheuristics import CONTROLS, info, start_target
from kplib.metaheuristics.options import HANDLING_OPTIONS
from kplib.problems import catalogue
from kplib.problems.instance import Instance

EVALUATIONS = 25_000
RUNS = 10
# Every handling option is stated, or an algorithm would bring its own paper's.
REPAIR = {
    "constraints": "two-stage",
    "ranking": "utility",
    "write_back": True,
    "penalty": 0.0,
    "penalty_margin": 0.1,
    "penalty_floor": True,
    "penalty_squared": 0.0,
}
SOLVE_SECONDS = (0.01, 0.1, 1.0)
SOLVE_RUNS = 3
MAIN, PENALTY, SOLVED = "main", "penalty", "solve"  # the roles of a job


class ContestInstance(NamedTuple):
    """An instance. A catalogue name as its `source` needs no file until runs are computed."""

    source: str | Instance
    kind: str
    best_known: float | None

    @classmethod
    def of(cls, source: str | Instance) -> "ContestInstance":
        known = source if isinstance(source, Instance) else catalogue.entry(source)
        return cls(source, known.kind, known.best_known)


class ContestJob(NamedTuple):
    role: str
    algorithm: str
    instance: str
    batch: Batch


class Variant(NamedTuple):
    """An algorithm, by its name or label, at one point of a grid of options."""

    of: str
    point: Mapping[str, Any]


@dataclass(frozen=True)
class Contest:
    """`options` go to each algorithm that takes them, and may hold a `start` and a `target`.

    The `penalty_` fields name a side experiment. Some of the `algorithms` may be `variants` on a `grid`.
    """

    algorithms: Mapping[str, Any]
    instances: Mapping[str, ContestInstance]
    runs: int = RUNS
    evaluations: int | None = EVALUATIONS
    time_limit: float | None = None
    reading: str = "closest"
    options: Mapping[str, Any] = field(default_factory=dict)
    solve_seconds: tuple[float, ...] = SOLVE_SECONDS
    solve_runs: int = SOLVE_RUNS
    penalty_algorithms: tuple[str, ...] = ()
    penalty_instances: tuple[str, ...] = ()
    grid: Mapping[str, list[Any]] = field(default_factory=dict)
    variants: Mapping[str, Variant] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for option in self.options.keys() - self._taken - set(start_target.KEYWORDS):
            raise unknown("option of these algorithms", option, self._taken)

    def varied(self, vary: design.Vary | None) -> "Contest":
        """An algorithm enters with each combination of the options that it takes, and a control once."""
        searches = {name: each for name, each in self.algorithms.items() if name not in CONTROLS}
        grid = design.checked_grid(vary, searches.values(), self.options)
        algorithms, variants = {}, {}
        for name, algorithm in self.algorithms.items():
            for point in design.grid_points(grid if name in searches else {}, algorithm):
                values = ", ".join(f"{option}={value}" for option, value in point.items())
                label = f"{marked(name)} ({values})" if point else name
                algorithms[label], variants[label] = algorithm, Variant(name, point)
        return replace(self, algorithms=algorithms, grid=grid, variants=variants)

    def variant(self, name: str) -> Variant:
        return self.variants.get(name, Variant(name, {}))

    @cached_property
    def _taken(self) -> dict[str, None]:
        return dict.fromkeys(option for each in self.algorithms.values() for option in info(each).options)

    @property
    def start_and_target(self) -> dict[str, Any]:
        """The start and the target of all runs. An algorithm's own parameter of such a name comes first."""
        given = {name: self.options.get(name) for name in start_target.KEYWORDS if name not in self._taken}
        return {name: value for name, value in given.items() if value is not None}

    @property
    def handling(self) -> dict[str, Any]:
        return {name: self.options.get(name, REPAIR[name]) for name in HANDLING_OPTIONS}

    @cached_property
    def jobs(self) -> list[ContestJob]:
        return [job for instance in self.instances for job in self._jobs_on(instance)]

    def _jobs_on(self, instance: str) -> Iterator[ContestJob]:
        for name in self.algorithms:
            # Under a penalty greedy would be the empty knapsack, and no yardstick.
            repaired = name in CONTROLS and self.handling["constraints"] == "penalty"
            yield ContestJob(MAIN, name, instance, self._batch(name, instance, REPAIR if repaired else {}))
        for name in self.penalty_algorithms if instance in self.penalty_instances else ():
            yield ContestJob(PENALTY, name, instance, self._batch(name, instance, {"constraints": "penalty"}))
        for seconds in self.solve_seconds:
            options, runs = {**REPAIR, "seconds": seconds}, min(self.runs, self.solve_runs)
            batch = Batch(SOLVE, self.instances[instance].source, runs, options=options, time_limit=seconds)
            yield ContestJob(SOLVED, f"{seconds:g}", instance, batch)

    def _batch(self, name: str, instance: str, changes: Mapping[str, Any]) -> Batch:
        algorithm, taken = self.algorithms[name], info(self.algorithms[name]).options
        own = {option: value for option, value in self.options.items() if option in taken}
        own |= {**self.start_and_target, **self.variant(name).point}
        if name in CONTROLS:  # they show what is reached with no help
            own.pop(start_target.START, None)
        return Batch(
            algorithm,
            self.instances[instance].source,
            self.runs,
            self.reading,
            {**REPAIR, **own, **changes},
            evaluations=self.evaluations,
            time_limit=self.time_limit,
            label=name,
        )


def named_algorithms(algorithms: Iterable[Any]) -> dict[str, Any]:
    """The algorithms by name, with the controls. A built-in one enters once; other namesakes are numbered."""
    described = [(info(each), each) for each in (*algorithms, *CONTROLS)]
    distinct = {about.name if about.search else id(each): (about.name, each) for about, each in described}
    return _numbered(sorted(distinct.values(), key=lambda pair: pair[0] in CONTROLS))


def labelled_algorithms(given: Any) -> dict[str, Any]:
    """The same for a user's list or dictionary, whose first stays first: the others are tested against it."""
    pairs = design.labelled(given)
    if not isinstance(given, Mapping):
        named = named_algorithms(algorithm for _, algorithm in pairs)
        first = info(pairs[0][1]).name
        return {first: named[first]} | named
    for label in given.keys() & set(CONTROLS):
        if info(given[label]).name != label:
            raise InputError(f"{label!r} names a baseline that always takes part. Choose another label.")
    return {**given, **{name: name for name in CONTROLS}}


def named_instances(sources: Iterable[str | Instance]) -> dict[str, ContestInstance]:
    """The instances by name. One that is given twice enters once; other namesakes are numbered."""
    known = [(each if isinstance(each, Instance) else catalogue.entry(each), each) for each in sources]
    distinct = {
        (about.name, about.fingerprint): (about.name, ContestInstance.of(each)) for about, each in known
    }
    return _numbered(distinct.values())


def _numbered(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    named: dict[str, Any] = {}
    for name, thing in pairs:
        free, number = name, 1
        while free in named:
            number += 1
            free = f"{name} ({number})"
        named[free] = thing
    return named


Job, Ground, entrants, grounds = ContestJob, ContestInstance, named_algorithms, named_instances  # as released
