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
    """The limits of a run, which ends at the first that it reaches.

    Parameters
    ----------
    evaluations, generations : int, optional
        The initial population is generation 0.
    seconds : float, optional

    Examples
    --------
    >>> Budget(evaluations=100_000)
    Budget(evaluations=100000, generations=None, seconds=None)
    """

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
    """What a paper fixes, what it leaves open, and the named readings that settle the open choices.

    Parameters
    ----------
    stated : mapping
        The option values that the paper fixes for all of its algorithms.
    choices : mapping
        The values of each option that can be read in several ways, with the most literal first.
    closest : mapping
        Where `kplib calibrate` departs from the most literal values.
    calibration_instances, calibration_algorithms : tuple of str
        What calibration compares with the printed tables.
    pivot : str
        The choice that changes what all others do. Calibration keeps each of its values in play.
    budget : callable
        Gives a `Budget` from the number of items and the options.
    budget_options : tuple of str
        Further options that only `budget` reads.
    calibration_runs : int
        The runs behind each mean of a finalist.
    in_text, against_text : mapping
        The values of `choices` that the paper states, and those that contradict it. The others are left open.
    later : mapping
        The values that were added after held-out results had been seen.
    needs : mapping
        For a choice, the values of other choices without which it has no effect.
    authors_code : mapping, optional
        Where the public program of the algorithm's inventor departs from the most literal values.
    authors_source : str
        The citation of that program.

    Examples
    --------
    >>> conventions("gmbo").standing("global_update", "if-better")
    'against the text'
    """

    stated: Mapping[str, Value]
    choices: Values
    closest: Mapping[str, Value]
    calibration_instances: tuple[str, ...]
    calibration_algorithms: tuple[str, ...]
    pivot: str
    budget: Callable[[int, Mapping[str, Any]], Budget]
    budget_options: tuple[str, ...] = ()
    calibration_runs: int = 12
    in_text: Values = field(default_factory=dict)
    against_text: Values = field(default_factory=dict)
    later: Values = field(default_factory=dict)
    needs: Mapping[str, Values] = field(default_factory=dict)
    authors_code: Mapping[str, Value] | None = None
    authors_source: str = ""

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
    """Make the conventions of a paper from outside kplib known, so that "NAME/closest" is a reading.

    Parameters
    ----------
    paper : str
        A name that none of kplib's papers has.
    rules : Conventions

    Examples
    --------
    >>> from dataclasses import replace
    >>> register_conventions("sequel", replace(conventions("hlms"), closest={"elites": 2}))
    >>> conventions("sequel").readings["closest"]["elites"]
    2
    """
    if paper in PAPERS:
        raise InputError(f"{paper!r} is the name of one of kplib's papers. Give yours another.")
    _registered[paper] = rules


def conventions(paper: str) -> Conventions:
    """Look up a paper's conventions.

    Parameters
    ----------
    paper : str
        "gmbo", "hlms", "dehlo", "bms", or a name that was registered.

    Returns
    -------
    Conventions

    Examples
    --------
    >>> conventions("hlms").choices["acceptance"]
    ('always', 'better')
    """
    if paper in _registered:
        return _registered[paper]
    if paper not in PAPERS:
        raise unknown("paper", paper, (*PAPERS, *_registered))
    return import_module(f"{__name__}.{paper}").CONVENTIONS
