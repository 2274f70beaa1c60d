"""What kplib knows about an algorithm before it runs it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import Any

from kplib.kernels.cache.digests import combined_digest, run_digest
from kplib.metaheuristics.families import shared
from kplib.metaheuristics.filing import MACHINERY, filed_as
from kplib.metaheuristics.option_kinds import Option, Value

SEARCHES = "kplib.metaheuristics.searches"  # where an `Algorithm` made by an earlier program names its search


@dataclass(frozen=True)
class Algorithm:
    """A compiled search, and the option values that make it this algorithm.

    Parameters
    ----------
    name, label : str
        Its name in calls, and in tables.
    paper : str
        The paper whose budget and readings it takes by default.
    search : str
        "module.function", within its family's folder.
    tunable : tuple of str
        The options that it takes, beside those of the constraint handling.
    own : mapping
        Options whose values here override their defaults and any reading. A caller may still set them.
    fixed : mapping
        Options that cannot be changed.
    reconstruction : bool
        Whether it rests on details that its sources do not give.
    family_options : mapping
        kplib fills these in. Its search may read them and the shared options, and no others.

    Examples
    --------
    >>> "population" in Algorithm("mine", "Mine", "hlms", "search.mine", tunable=("population",)).options
    True
    """

    name: str
    label: str
    paper: str
    search: str
    tunable: tuple[str, ...] = ()
    own: Mapping[str, Value] = field(default_factory=dict)
    fixed: Mapping[str, Value] = field(default_factory=dict)
    reconstruction: bool = False
    family_options: Mapping[str, Option] = field(default_factory=dict, repr=False)

    @property
    def options(self) -> tuple[str, ...]:
        names = dict.fromkeys((*shared.HANDLING, *self.tunable, *self.own))
        return tuple(name for name in names if name not in self.fixed)

    @property
    def readable(self) -> dict[str, Option]:
        """The options that its search may read: the shared ones and its family's."""
        return {**self.family_options, **shared.OPTIONS}  # in this order no record is a prefix of another

    @property
    def behaviour(self) -> str:
        """The digest under which its runs are stored."""
        return filed_as(self.name, self.digest)

    @cached_property
    def digest(self) -> str:
        """The digest of today's code, and of the option values that a run's setting does not show."""
        unstated = {name: each.default for name, each in self.readable.items() if name not in self.options}
        values = repr(sorted({**unstated, **self.fixed}.items()))
        return combined_digest([run_digest(MACHINERY, self._module), self.search, values])

    def compiled(self) -> Callable[..., Any]:
        """Its search, as a Numba function."""
        return getattr(import_module(self._module), self.search.rpartition(".")[2])

    @property
    def _module(self) -> str:
        module = self.search.rpartition(".")[0]
        return module if module.startswith("kplib.") else import_module(f"{SEARCHES}.{module}").__name__
