"""Present a user's function, class or object as an `Algorithm`."""

import copy
import inspect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

import numpy as np

from kplib.errors import InputError, InputWarning, ProbabilityWarning
from kplib.kernels.cache.digests import combined_digest, run_digest
from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.custom.compiling import Compiled
from kplib.metaheuristics.custom.identity import identity
from kplib.metaheuristics.custom.problem import BudgetSpent, Problem
from kplib.metaheuristics.custom.seeding import Watch
from kplib.metaheuristics.filing import COMPILED, MACHINERY, PLAIN, filed_as
from kplib.metaheuristics.options import HANDLING_OPTIONS

if TYPE_CHECKING:
    from kplib.kernels.evaluation.context import RunContext

# Keywords that `run`, `experiment` and the papers' budgets take for themselves.
_RESERVED = frozenset(
    {"evaluations", "generations", "time_limit", "reading", "seed", "counted", "item_rate", *HANDLING_OPTIONS}
    | {"algorithm", "algorithms", "instance", "instances", "n_items"}
    | {"runs", "workers", "store", "scheduler", "fresh", "progress"}
)
_PROBABILITIES = (
    "{} gave `evaluate` what look like probabilities, and every entry above 0 was taken as a 1. "
    "Draw the bits, as in `rng.random(p.shape) < p`, or compare with a threshold, as in `p > 0.5`."
)


@dataclass(frozen=True)
class CustomAlgorithm(Algorithm):
    """An algorithm written in Python. One of kplib's own names the `modules` whose code decides its runs."""

    implementation: Any = None
    parameters: tuple[tuple[str, Any], ...] = ()
    modules: tuple[str, ...] = ()

    @property
    def options(self) -> tuple[str, ...]:
        return (*super().options, *dict(self.parameters))

    @property
    def digest(self) -> str:
        machinery = run_digest(MACHINERY)
        if not self.modules:
            return machinery
        own = run_digest(*self.modules, besides="kplib.metaheuristics")
        return combined_digest([filed_as(PLAIN, machinery), own])

    @property
    def behaviour(self) -> str:
        if self.modules:
            return super().behaviour
        own = identity(self.implementation)
        if not self.is_compiled:
            return own
        return combined_digest([own, version("numba"), filed_as(COMPILED, self.digest)])

    @property
    def is_compiled(self) -> bool:
        return isinstance(_unwrapped(self.implementation), Compiled)

    def prepare(
        self, context: "RunContext", seed: int, options: dict[str, Any], behaviour: str
    ) -> Callable[[], tuple[InputWarning, ...]]:
        """Compile what the run needs, and return the run, which returns its warnings."""
        parameters, rng = {name: options[name] for name, _ in self.parameters}, np.random.default_rng(seed)
        problem: Any
        if self.is_compiled:
            from kplib.metaheuristics.custom import native

            problem, given = native.NativeProblem(context), getattr(self.implementation, "keywords", {})
            function = _unwrapped(self.implementation).py_func
            search = native.prepare(function, behaviour, problem, rng, given | parameters)
        else:
            problem = Problem(context)
            search = partial(self._search, problem, rng, parameters)
        watch = Watch(self.implementation, behaviour, rng, self.is_compiled)

        def perform() -> tuple[InputWarning, ...]:
            with watch:
                search()
            found: list[InputWarning | None] = [watch.warning(self.label)]
            if problem._exchange.was_given_probabilities:
                found.append(ProbabilityWarning(_PROBABILITIES.format(self.label)))
            return tuple(filter(None, found))

        return perform

    def _search(self, problem: Problem, rng: np.random.Generator, parameters: dict[str, Any]) -> None:
        if inspect.isclass(self.implementation):
            search = _entry(self.implementation(**parameters))
        else:
            search = partial(_entry(_private_copy(self.implementation)), **parameters)
        with suppress(BudgetSpent):
            search(problem, rng)


def _unwrapped(algorithm: Any) -> Any:
    return algorithm.func if isinstance(algorithm, partial) and not algorithm.args else algorithm


def _entry(algorithm: Any) -> Any:
    return getattr(algorithm, "search", algorithm)


def _private_copy(algorithm: Any) -> Any:
    """Runs share threads and come in any order, so none may see what another left in the object."""
    try:
        return copy.deepcopy(algorithm)
    except (TypeError, copy.Error):  # it holds a lock or an open file
        return copy.copy(algorithm)


def adopt(algorithm: Any, name: str | None) -> CustomAlgorithm:
    """Check that `algorithm` follows the protocol, and find its name and options."""
    try:
        declared = _declared_parameters(algorithm)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{algorithm!r:.80} is not an algorithm ({error}). Give a name, a function of (problem, rng), or "
            "a class with a method search(self, problem, rng). Further parameters need defaults."
        ) from None
    named = algorithm.func if isinstance(algorithm, partial) else algorithm
    label = name or getattr(named, "__name__", type(named).__name__)
    if taken := sorted(_RESERVED.intersection(each.name for each in declared)):
        raise InputError(
            f"{label} has a parameter {taken[0]!r}, which is a keyword of kplib's own. Give it another name."
        )
    # Only plain values can be options, since the run store keeps them; the rest count as code.
    parameters = tuple(
        (each.name, each.default)
        for each in declared
        if isinstance(each.default, bool | int | float | str | None) and each.kind != each.POSITIONAL_ONLY
    )
    return CustomAlgorithm(label.lower(), label, "hlms", "", implementation=algorithm, parameters=parameters)


def _declared_parameters(algorithm: Any) -> list[inspect.Parameter]:
    """Those beyond the problem and the generator. Raises TypeError if it cannot be called with these two."""
    given: tuple[str, ...] = ("problem", "rng")
    if inspect.isclass(algorithm):
        method = "search" if hasattr(algorithm, "search") else "__call__"
        if method not in dir(algorithm):
            raise TypeError("it has no method search")
        takes_self = inspect.isfunction(inspect.getattr_static(algorithm, method))
        inspect.signature(getattr(algorithm, method)).bind(*["self"] * takes_self, *given)
        signature, given = inspect.signature(algorithm), ()
    else:
        signature = inspect.signature(_entry(algorithm))
    bound = signature.bind(*given).arguments
    return [each for name, each in signature.parameters.items() if name not in bound]
