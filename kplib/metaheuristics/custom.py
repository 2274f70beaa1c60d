"""A user's own algorithm: a plain function `algorithm(problem, rng, **parameters)`, a class or an object.

A class takes its parameters in `__init__`. It, or an object, has a method `search(problem, rng)` or is called
that way. docs/your-algorithm.md is the manual.
"""

import copy
import inspect
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kplib.errors import InputError, unknown
from kplib.kernels.cache.digests import combined_digest, run_digest
from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.compiling import Compiled
from kplib.metaheuristics.filing import COMPILED, MACHINERY, PLAIN, filed_as
from kplib.metaheuristics.identity import identity
from kplib.metaheuristics.options import HANDLING_OPTIONS

if TYPE_CHECKING:
    from kplib.kernels.trial import Trial

# Keywords that `run`, `experiment` and the papers' budgets take for themselves.
_RESERVED = frozenset(
    {"evaluations", "generations", "time_limit", "reading", "seed", "counted", "item_rate", *HANDLING_OPTIONS}
    | {"algorithm", "algorithms", "instance", "instances", "n_items"}
    | {"runs", "workers", "store", "scheduler", "fresh", "progress"}
)
_BOOL = np.dtype(bool)


class BudgetSpent(BaseException):
    """Ends a user's algorithm. Not an Exception, so that its own `except Exception` lets it pass."""


class Problem:
    """What a user's algorithm sees: `n`, `instance`, `starts`, `progress` and `evaluate`."""

    def __init__(self, trial: "Trial") -> None:
        from kplib.kernels.exchange import Exchange

        self.instance, self.n, self.starts = trial.instance, trial.instance.n, trial.starts
        self._trial, self._exchange = trial, Exchange(trial)

    def __deepcopy__(self, memo: Any) -> "Problem":
        return self  # libraries copy their objective, and the budget must stay one

    @property
    def progress(self) -> float:
        """The fraction of the budget that is spent."""
        return self._trial.progress()

    def evaluate(self, solutions: ArrayLike) -> tuple[NDArray[np.bool_], NDArray[np.float64]]:
        """Repair and score a batch (members, n), or one solution; returns (solutions, fitness).

        An entry above 0 asks for its item. Each row is an evaluation, and each call after the first is a
        generation. When the budget is spent, this call ends the run.
        """
        exchange, one = self._exchange, self._exchange.solution
        if exchange.ended[0]:
            raise BudgetSpent
        if type(solutions) is not np.ndarray or solutions.dtype is not _BOOL or solutions.shape != one.shape:
            solutions = self._wanted(solutions)
        if solutions.ndim == 1:
            one[...] = solutions
            exchange.for_one(*exchange.arguments)
            answer = one.copy(), exchange.score[0]
        else:
            repaired = np.array(solutions, order="C")
            answer = repaired, exchange.evaluate(repaired)
        if exchange.ended[0]:
            raise BudgetSpent
        return answer

    def _wanted(self, solutions: ArrayLike) -> NDArray[np.bool_]:
        expected = f"evaluate takes numbers of shape (members, {self.n}) or ({self.n},)"
        try:
            given = np.asarray(solutions)
        except ValueError:
            raise InputError(f"{expected}, not rows of different lengths.") from None
        if given.ndim not in (1, 2) or given.shape[-1] != self.n or given.dtype.kind not in "biuf":
            raise InputError(f"{expected}, not {given.dtype} of shape {given.shape}.")
        if given.dtype.kind == "f" and np.count_nonzero(np.isnan(given)):
            raise InputError("evaluate was given NaN.")
        return given if given.dtype == bool else given > 0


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
        self, trial: "Trial", seed: int, options: dict[str, Any], behaviour: str
    ) -> Callable[[], None]:
        """Compile what the run needs, and return the run."""
        if not self.is_compiled:
            return partial(self.perform, Problem(trial), seed, options)
        from kplib.metaheuristics import native

        parameters = {name: options[name] for name, _ in self.parameters}
        given = getattr(self.implementation, "keywords", {}) | parameters
        return native.prepare(_unwrapped(self.implementation).py_func, behaviour, trial, seed, given)

    def perform(self, problem: Problem, seed: int, options: dict[str, Any]) -> None:
        parameters = {name: options[name] for name, _ in self.parameters}
        if inspect.isclass(self.implementation):
            search = _entry(self.implementation(**parameters))
        else:
            search = partial(_entry(_private_copy(self.implementation)), **parameters)
        with suppress(BudgetSpent):
            search(problem, np.random.default_rng(seed))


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


def from_file(path: str, member: str) -> Any:
    """The function or class `member` of a Python file."""
    file = Path(path).expanduser().resolve()
    try:
        source = file.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the algorithm file {path}: {error.strerror}.") from None
    members = vars(_run_file(file, source))
    if member not in members:
        offered = [name for name, each in members.items() if callable(each) and not name.startswith("_")]
        raise unknown(f"algorithm in {path}", member, offered)
    return members[member]


@cache
def _run_file(file: Path, source: bytes) -> ModuleType:
    """Run again whenever the source changes. The module cannot be imported, so it pickles by value."""
    if str(file.parent) not in sys.path:
        sys.path.append(str(file.parent))  # like a script, it may import its neighbours
    module = sys.modules["kplib_user_file"] = ModuleType("kplib_user_file")  # dataclasses look it up
    module.__file__ = str(file)
    try:
        exec(compile(source, str(file), "exec"), vars(module))
    except (Exception, SystemExit) as error:
        lines = [
            step.lineno for step in traceback.extract_tb(error.__traceback__) if step.filename == str(file)
        ]
        where = f" in line {lines[-1]}" if lines else ""
        raise InputError(
            f"The algorithm file {file} failed{where}: {type(error).__name__}: {error}"
        ) from error
    finally:
        del sys.modules[module.__name__]
    return module
