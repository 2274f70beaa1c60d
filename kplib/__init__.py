"""Four papers on knapsack metaheuristics, replicated on shared Numba kernels."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from kplib import forwarding
from kplib.version import __version__ as __version__

if TYPE_CHECKING:
    from kplib.errors import FairnessWarning, InputError, InputWarning, ProbabilityWarning, SeedWarning
    from kplib.experiments import experiment
    from kplib.metaheuristics import Result, algorithms, compiled, register, run
    from kplib.problems.catalogue import load
    from kplib.problems.formats import read
    from kplib.problems.instance import Instance
    from kplib.reviewing import review
    from kplib.solvers import Solution, solve

__all__ = [
    "FairnessWarning",
    "InputError",
    "InputWarning",
    "Instance",
    "ProbabilityWarning",
    "Result",
    "SeedWarning",
    "Solution",
    "algorithms",
    "compiled",
    "experiment",
    "load",
    "read",
    "register",
    "review",
    "run",
    "solve",
]

# Imported on first use, so that `kplib --help` does not wait for NumPy and Numba.
_HOMES = {
    "FairnessWarning": "errors",
    "InputError": "errors",
    "InputWarning": "errors",
    "Instance": "problems.instance",
    "ProbabilityWarning": "errors",
    "Result": "metaheuristics",
    "SeedWarning": "errors",
    "Solution": "solvers",
    "algorithms": "metaheuristics",
    "compiled": "metaheuristics",
    "experiment": "experiments",
    "load": "problems.catalogue",
    "read": "problems.formats",
    "register": "metaheuristics",
    "review": "reviewing",
    "run": "metaheuristics",
    "solve": "solvers",
}

forwarding.install()


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'kplib' has no attribute {name!r}")
    return getattr(import_module(f"kplib.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
