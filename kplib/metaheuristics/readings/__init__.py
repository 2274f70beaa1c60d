"""Each paper's conventions: its budget, its open choices, and the named ways of settling them.

A paper is a module here that defines CONVENTIONS.
"""

import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from kplib.errors import InputError, unknown, whole_number
from kplib.metaheuristics.option_kinds import Value

READINGS = ("as-printed", "closest")  # every paper has these
AUTHORS_CODE = "authors-code"
STATED, OPEN, AGAINST = "stated", "left open", "against the text"
PAPERS = tuple(module.name for module in pkgutil.iter_modules(__path__))

Values = Mapping[str, tuple[Value, ...]]  # by option


@dataclass(frozen=True)
class Budget:
    """A run ends at the first limit that it reaches. The initial population is generation 0."""

    evaluations: int | None = None
    generations: int | None = None
    seconds: float | None = None

    def __post_init__(self) -> None:
        for name in "evaluations", "generations":
            if getattr(self, name) is not None:
                object.__setattr__(self, name, whole_number(name, getattr(self, name)))
        if self.seconds is not None:
            seconds = self.seconds
            if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not 0 < seconds < 1e9:
                raise InputError(f"time_limit must be a positive number of seconds, not {seconds!r}.")
            object.__setattr__(self, "seconds", float(seconds))


@dataclass(frozen=True)
class Conventions:
    stated: Mapping[str, Value]  # what the paper fixes for all of its algorithms
    choices: Values  # what can be read in several ways; the most literal value comes first
    closest: Mapping[str, Value]  # where `kplib calibrate` departs from the most literal values
    calibration_instances: tuple[str, ...]
    calibration_algorithms: tuple[str, ...]
    pivot: str  # the choice that changes what all others do; calibration keeps each of its values in play
    budget: Callable[[int, Mapping[str, Any]], Budget]  # from the number of items and the options
    budget_options: tuple[str, ...] = ()
    calibration_runs: int = 12  # for each mean of a finalist; more where the means are few or close
    in_text: Values = field(default_factory=dict)  # the values of `choices` that the paper states
    against_text: Values = field(default_factory=dict)  # those that contradict it; the others are left open
    later: Values = field(default_factory=dict)  # those added after held-out results had been seen
    needs: Mapping[str, Values] = field(default_factory=dict)  # a choice acts only beside these values
    authors_code: Mapping[str, Value] | None = None  # what the inventor's public program does otherwise
    authors_source: str = ""  # which program that is

    @property
    def readings(self) -> dict[str, dict[str, Value]]:
        literal = {**self.stated, **{name: values[0] for name, values in self.choices.items()}}
        named = {"as-printed": literal, "closest": {**literal, **self.closest}}
        return (
            named if self.authors_code is None else {**named, AUTHORS_CODE: {**literal, **self.authors_code}}
        )

    def standing(self, option: str, value: Value) -> str:
        """How a value of a choice stands to the paper's text."""
        if value in self.against_text.get(option, ()):
            return AGAINST
        return STATED if value in self.in_text.get(option, ()) else OPEN

    def is_later(self, option: str, value: Value) -> bool:
        return value in self.later.get(option, ())

    def settled(self, departures: Mapping[str, Value]) -> dict[str, Value]:
        """A value for every choice that has an effect beside the others."""
        values = {name: departures.get(name, each[0]) for name, each in self.choices.items()}
        return {
            name: value
            for name, value in values.items()
            if all(values[other] in allowed for other, allowed in self.needs.get(name, {}).items())
        }

    def departures(self, values: Mapping[str, Value]) -> dict[str, Value]:
        """Those of the values that have an effect and are not the most literal ones."""
        return {name: value for name, value in self.settled(values).items() if value != self.choices[name][0]}


_registered: dict[str, Conventions] = {}


def register_conventions(paper: str, rules: Conventions) -> None:
    """Make the conventions of a paper from outside kplib known, so that "NAME/closest" is a reading."""
    if paper in PAPERS:
        raise InputError(f"{paper!r} is the name of one of kplib's papers. Give yours another.")
    _registered[paper] = rules


def conventions(paper: str) -> Conventions:
    if paper in _registered:
        return _registered[paper]
    if paper not in PAPERS:
        raise unknown("paper", paper, (*PAPERS, *_registered))
    return import_module(f"{__name__}.{paper}").CONVENTIONS
