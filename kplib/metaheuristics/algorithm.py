"""What kplib knows about an algorithm before it runs it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import Any

from kplib.kernels.sources import combined_digest, module_digest
from kplib.metaheuristics.families import shared
from kplib.metaheuristics.option_kinds import Option, Value

SEARCHES = "kplib.metaheuristics.searches"


@dataclass(frozen=True)
class Algorithm:
    """A compiled search, and the option values that make it this algorithm.

    `search` is "module.function" within `searches`. `tunable` names the options that it takes beside the
    constraint handling; `own` overrides their defaults and any reading; `fixed` cannot be changed.
    Its search may read the shared options and `family_options`, and no others.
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

    @cached_property
    def behaviour(self) -> str:
        module = f"{SEARCHES}.{self.search.partition('.')[0]}"
        digests = module_digest(module), module_digest("kplib.kernels.trial")
        readable = {**shared.OPTIONS, **self.family_options}
        unstated = {name: option.default for name, option in readable.items() if name not in self.options}
        return combined_digest([*digests, self.search, repr(sorted({**unstated, **self.fixed}.items()))])

    def compiled(self) -> Callable[..., Any]:
        module, _, function = self.search.partition(".")
        return getattr(import_module(f"{SEARCHES}.{module}"), function)
