"""Each paper's conventions: its budget, its open choices, and the two named ways of settling them.

A paper is a module here that defines CONVENTIONS.
"""

import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from kplib.errors import InputError, unknown, whole_number
from kplib.metaheuristics.option_kinds import Value

READINGS = ("as-printed", "closest")
PAPERS = tuple(module.name for module in pkgutil.iter_modules(__path__))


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
    choices: Mapping[str, tuple[Value, ...]]  # what it leaves open; the most literal value comes first
    closest: Mapping[str, Value]  # where `kplib calibrate` departs from the most literal values
    calibration_instances: tuple[str, ...]
    calibration_algorithms: tuple[str, ...]
    pivot: str  # the choice that changes what all others do; each of its values is calibrated apart
    budget: Callable[[int, Mapping[str, Any]], Budget]  # from the number of items and the options
    budget_options: tuple[str, ...] = ()

    @property
    def readings(self) -> dict[str, dict[str, Value]]:
        literal = {**self.stated, **{name: values[0] for name, values in self.choices.items()}}
        return {"as-printed": literal, "closest": {**literal, **self.closest}}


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
