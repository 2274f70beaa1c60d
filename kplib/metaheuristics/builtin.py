"""The algorithms that kplib ships with, and their options, gathered from the folders of `families`."""

import pkgutil
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from importlib import import_module
from types import ModuleType
from typing import TypeVar

from kplib.metaheuristics import families
from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.families import shared
from kplib.metaheuristics.option_kinds import Option

CONTROLS = ("greedy", "random")
# Lists and tables keep the papers' order. An algorithm that is not named here comes after these.
_ORDER = """
    gmbo mbo abc cs de ga mfo ms hlms hlms-b hlms-h hlms-g hlms-c1 hlms-c2 hlms-c3 hlms-c4 mbpso
    cbpsotvac biwoa mmvo bsca bhha bssa bgsa bhtpso bhtpso-qi dehlo1 dehlo2 shlo iahlo mbde nbde ibpso
    nbgsk ms-i ms-ii ms1 ms2 ms3 ms4 ms5 ms6 ms7 ms8 ms9 greedy random cbga
""".split()  # noqa: SIM905
T = TypeVar("T")


def by_name(kind: str, declared: Iterable[tuple[ModuleType, str, T]]) -> dict[str, T]:
    """What these modules declare under these names. No name may be declared twice."""
    found: dict[str, T] = {}
    homes: dict[str, str] = {}
    for module, name, thing in declared:
        if name in found:
            raise ValueError(f"The {kind} {name!r} is declared in {homes[name]} and in {module.__name__}.")
        found[name], homes[name] = thing, module.__name__
    return found


def _options(family: ModuleType) -> Mapping[str, Option]:
    return getattr(family, "OPTIONS", {})


def _algorithms(family: ModuleType) -> Iterator[Algorithm]:
    for each in family.ALGORITHMS:
        yield replace(each, search=f"{family.__name__}.{each.search}", family_options=_options(family))


_folders = [each.name for each in pkgutil.iter_modules(families.__path__) if each.ispkg]
FAMILIES = [import_module(f"{families.__name__}.{folder}") for folder in _folders]
OPTIONS = by_name(
    "option", ((home, *item) for home in (shared, *FAMILIES) for item in _options(home).items())
)
_found = by_name("algorithm", ((home, each.name, each) for home in FAMILIES for each in _algorithms(home)))
BUILT_IN = {name: _found[name] for name in (*_ORDER, *_found) if name in _found}
