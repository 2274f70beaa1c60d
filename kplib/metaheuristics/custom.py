"""A user's own algorithm: a plain function `algorithm(problem, rng, **parameters)`, or a class.

A class takes its parameters in `__init__` and has a method `search(problem, rng)`.
"""

import inspect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kplib.errors import InputError, unknown
from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.identity import identity

if TYPE_CHECKING:
    from kplib.kernels.trial import Trial


class BudgetSpent(BaseException):
    """Ends a user's algorithm. Not an Exception, so that its own `except Exception` lets it pass."""


class Problem:
    """What a user's algorithm sees: `n`, `instance`, `progress` and `evaluate`."""

    def __init__(self, trial: "Trial") -> None:
        from kplib.kernels.search import evaluate_from_python

        self.instance, self.n = trial.instance, trial.instance.n
        self._trial, self._evaluate = trial, evaluate_from_python
        self._evaluate(trial.search, np.zeros((0, trial.tables.words), np.int64), np.zeros(0))  # compiles

    @property
    def progress(self) -> float:
        """The fraction of the budget that is spent."""
        return self._trial.progress()

    def evaluate(self, solutions: ArrayLike) -> tuple[NDArray[np.bool_], NDArray[np.float64]]:
        """Repair and score a batch (members, n), or one solution; returns (solutions, fitness).

        An entry above 0 asks for its item. Each row is an evaluation, and each call after the first is a
        generation. When the budget is spent, this call ends the run.
        """
        given, trial = np.asarray(solutions), self._trial
        if given.ndim not in (1, 2) or given.shape[-1] != self.n or given.dtype.kind not in "biuf":
            raise InputError(
                f"evaluate takes numbers of shape (members, {self.n}) or ({self.n},), "
                f"not {given.dtype} of shape {given.shape}."
            )
        if given.dtype.kind == "f" and np.isnan(given).any():
            raise InputError("evaluate was given NaN.")
        trial.search["generation"] += trial.search["evaluations"] > 0
        bits = trial.pack(np.atleast_2d(given > 0))
        fitness = np.empty(len(bits))
        self._evaluate(trial.search, bits, fitness)
        if trial.progress() >= 1 or trial.stop_flag[0]:
            raise BudgetSpent
        fitness /= self.instance.integers.profit_scale
        return (trial.unpack(bits), fitness) if given.ndim == 2 else (trial.unpack(bits)[0], fitness[0])


@dataclass(frozen=True)
class CustomAlgorithm(Algorithm):
    implementation: Any = None
    parameters: tuple[tuple[str, Any], ...] = ()

    @property
    def options(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*super().options, *dict(self.parameters))))

    @property
    def behaviour(self) -> str:
        return identity(self.implementation)

    def perform(self, problem: Problem, seed: int, options: dict[str, Any]) -> None:
        rng = np.random.default_rng(seed)
        parameters = {name: options[name] for name, _ in self.parameters}
        with suppress(BudgetSpent):
            if inspect.isclass(self.implementation):
                self.implementation(**parameters).search(problem, rng)
            else:
                _entry(self.implementation)(problem, rng, **parameters)


def adopt(algorithm: Any, name: str | None) -> CustomAlgorithm:
    label = name or getattr(algorithm, "__name__", type(algorithm).__name__)
    entry = _entry(algorithm)
    try:
        inspect.signature(entry).bind(*[None] * (3 if inspect.isclass(algorithm) else 2))
        signature = inspect.signature(algorithm if inspect.isclass(algorithm) else entry)
        signature.bind(*[] if inspect.isclass(algorithm) else [None, None])
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{algorithm!r} is not an algorithm ({error}). Give a name, a function of (problem, rng), or a "
            "class with a method search(self, problem, rng). Further parameters need defaults."
        ) from None
    # Only plain values can be options, since the run store keeps them; the rest count as code.
    parameters = tuple(
        (each.name, each.default)
        for each in list(signature.parameters.values())[0 if inspect.isclass(algorithm) else 2 :]
        if isinstance(each.default, bool | int | float | str | None)
    )
    return CustomAlgorithm(label.lower(), label, "hlms", "", implementation=algorithm, parameters=parameters)


def _entry(algorithm: Any) -> Callable[..., Any]:
    return getattr(algorithm, "search", algorithm)


def from_file(path: str, member: str) -> Any:
    try:
        source = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the algorithm file {path}: {error.strerror}.") from None
    members = _run_file(path, source)
    if member not in members:
        raise unknown(f"algorithm in {path}", member, [name for name in members if not name.startswith("_")])
    return members[member]


@cache
def _run_file(path: str, source: bytes) -> dict[str, Any]:
    """Run again whenever the source changes. The module has no importable name, so it pickles by value."""
    members: dict[str, Any] = {"__name__": "kplib_user_file", "__file__": path}
    try:
        exec(compile(source, path, "exec"), members)
    except Exception as error:
        raise InputError(f"The algorithm file {path} failed: {type(error).__name__}: {error}") from error
    return members
