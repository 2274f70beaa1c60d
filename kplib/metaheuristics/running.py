"""Carry out one run, and check what it returns."""

import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from kplib.errors import InputError, InputWarning, whole_number
from kplib.metaheuristics import start_target
from kplib.metaheuristics.custom import CustomAlgorithm
from kplib.metaheuristics.options import OPTIONS, as_record
from kplib.metaheuristics.registry import info
from kplib.metaheuristics.setup import Setup, configure, start_target_keywords
from kplib.problems.instance import Instance

if TYPE_CHECKING:
    from kplib.kernels.evaluation.context import RunContext

_EVEN_CHECKPOINTS = 40
_GRACE_SECONDS = 0.5  # a user's compiled loop that never evaluates cannot be stopped, and is not waited for
# Windows counts a thread's processor time in steps that are longer than many runs.
_PROCESSOR_TICK = 1 / 64 if sys.platform == "win32" else 0.0


@dataclass(frozen=True, eq=False)
class Result:
    """The best feasible solution that a run evaluated, or the empty knapsack if it met none.

    Attributes
    ----------
    value : int or float
        The solution's profit.
    x : numpy.ndarray of bool
        Which items are packed, in the input's order.
    evaluations, generations : int
        What the run used. The initial population is generation 0.
    seconds : float
        Processor time, without compiling.
    trace : numpy.ndarray
        Rows of (evaluations, best value so far). It is exact at each fortieth of the run and at each power of
        two, and its last row says when `value` was first found.
    reached : bool
        Whether the run had a target and ended on it.
    warnings : tuple of InputWarning
        Doubts about a run of your own algorithm. `run` and `experiment` issue them, and `execute` does not.

    Examples
    --------
    >>> import kplib
    >>> result = kplib.run("greedy", kplib.Instance([60, 100, 120], [10, 20, 30], 50))
    >>> result.value, result.x.tolist(), result.trace.tolist()
    (160, [True, True, False], [[1, 160]])
    """

    value: float
    x: NDArray[np.bool_] = field(repr=False)
    evaluations: int
    generations: int
    seconds: float
    trace: NDArray[Any] = field(repr=False)
    reached: bool = False
    warnings: tuple[InputWarning, ...] = field(default=(), repr=False)


class Stopped(Exception):
    """The run was stopped from outside before it had spent its budget."""


class Stop:
    """A flag by which another thread ends a run of `execute`. The run reads it once a generation.

    Examples
    --------
    >>> stop = Stop()
    >>> stop.set()
    >>> stop.is_set()
    True
    """

    def __init__(self) -> None:
        self.flag = np.zeros(1, np.int64)

    def set(self) -> None:
        self.flag[0] = 1

    def is_set(self) -> bool:
        return bool(self.flag[0])


def run(algorithm: Any, instance: Instance | str, *, seed: int = 0, **settings: Any) -> Result:
    """Run one algorithm once on one instance.

    With no settings it runs as in its home paper, under the closest reading.

    Parameters
    ----------
    algorithm : str or callable
        One of `algorithms()`, "file.py:name", or your own function, class or object.
    instance : Instance or str
        The problem, or its name in the catalogue, or a file with one instance.
    seed : int
        The same seed gives the same run, unless a time limit ends it.
    evaluations, generations, time_limit : optional
        The budget, with `time_limit` in seconds. The first limit that is reached ends the run.
    reading : str, default "closest"
        How the paper's open choices are settled: "closest", "as-printed" or "authors-code". Another paper's
        reading is named like "bms/closest".
    start : optional
        Solutions for the first population: one, several, or "greedy".
    target : float or "best-known", optional
        The run ends at the first solution that is worth this much.
    **settings
        Any other keyword is an option of the algorithm, such as `population`.

    Returns
    -------
    Result
        The best feasible solution, and how the run came to it.

    Raises
    ------
    InputError
        If a name or an option is unknown, or a value is out of range.

    Examples
    --------
    >>> import kplib
    >>> instance = kplib.Instance(profits=[60, 100, 120], weights=[10, 20, 30], capacities=50)
    >>> result = kplib.run("hlms", instance, evaluations=500, seed=1, population=10)
    >>> result.value, result.evaluations
    (220, 500)
    """
    if not isinstance(instance, Instance):
        from kplib.problems.catalogue import load

        instance = load(instance)
    setup, stop = (
        configure(algorithm, instance.n, **with_start_and_target(algorithm, instance, settings)),
        Stop(),
    )
    context, perform = _prepare(setup, instance, seed, stop)
    complete = partial(_complete, setup, context, perform)
    is_plain = isinstance(setup.description, CustomAlgorithm) and not setup.description.is_compiled
    result = complete() if is_plain else _interruptibly(complete, stop)
    for warning in result.warnings:
        warnings.warn(warning, stacklevel=2)
    return result


def _interruptibly(complete: Callable[[], Result], stop: Stop) -> Result:
    """Compiled code does not notice Ctrl-C, so it runs on another thread while this one waits."""
    future: Future[Result] = Future()

    def work() -> None:
        try:
            future.set_result(complete())
        except BaseException as error:
            future.set_exception(error)

    try:
        threading.Thread(target=work, daemon=True).start()
        while not wait([future], 0.1).done:
            pass
        return future.result()
    finally:
        stop.set()
        wait([future], _GRACE_SECONDS)


def with_start_and_target(
    algorithm: Any, instance: Instance | None, settings: Mapping[str, Any]
) -> dict[str, Any]:
    """The settings, with what their `start` and `target` mean on this instance, if it is at hand."""
    resolved = dict(settings)
    if instance is not None and settings.keys() & start_target.KEYWORDS:
        for keyword in settings.keys() & start_target_keywords(info(algorithm)):
            value = start_target.on_instance(keyword, settings[keyword], instance)
            greedy = keyword == start_target.START and isinstance(value, str) and value == start_target.GREEDY
            resolved[keyword] = run(start_target.GREEDY, instance) if greedy else value
    return resolved


def execute(setup: Setup, instance: Instance, seed: int, stop: Stop | None = None) -> Result:
    """Make one run of a setup on the calling thread, which releases the GIL for a compiled algorithm.

    Parameters
    ----------
    setup : Setup
        What `configure` returned for this instance's number of items.
    instance : Instance
    seed : int
    stop : Stop, optional
        If another thread sets it, the run raises `Stopped`.

    Returns
    -------
    Result

    Examples
    --------
    >>> import kplib
    >>> instance = kplib.Instance([60, 100, 120], [10, 20, 30], 50)
    >>> execute(configure("random", instance.n, evaluations=100), instance, seed=0).value
    220
    """
    return _complete(setup, *_prepare(setup, instance, seed, stop or Stop()))


def _prepare(
    setup: Setup, instance: Instance, seed: int, stop: Stop
) -> tuple["RunContext", Callable[[], Any]]:
    """Compile what the run needs, so that the clock does not count it."""
    from kplib.kernels.draws import new_rng
    from kplib.kernels.evaluation.context import RunContext, Termination
    from kplib.kernels.jit import compiled_for

    seed, algorithm, budget = whole_number("seed", seed, 0), setup.description, setup.budget
    starts = None if setup.start is None else start_target.solutions(setup.start, instance.n)
    below_target = start_target.below_target(setup.target, instance)
    end = Termination(budget.evaluations, budget.generations, stop.flag, below_target)
    context = RunContext(instance, setup.options, end, starts)
    if isinstance(algorithm, CustomAlgorithm):
        return context, algorithm.prepare(context, seed, setup.options, setup.behaviour)
    names = tuple(algorithm.readable if algorithm.search.startswith("kplib.") else OPTIONS)
    arguments = (
        context.search,
        new_rng(seed),
        _record(names, *setup.options.items(), *algorithm.fixed.items()),
    )
    return context, partial(compiled_for(algorithm.compiled(), arguments), *arguments)


@lru_cache(256)
def _record(names: tuple[str, ...], *values: tuple[str, Any]) -> Any:
    return as_record(dict(values), {name: OPTIONS[name] for name in names})


def _complete(setup: Setup, context: "RunContext", perform: Callable[[], Any]) -> Result:
    elapsed = stopwatch()
    with _clock(context, setup.budget.seconds):
        returned = perform()
    seconds = elapsed()
    if context.stop_flag[0]:
        raise Stopped
    instance, x, evaluations = context.instance, context.best(), int(context.search["evaluations"])
    if not evaluations:
        raise InputError(f"{setup.algorithm} returned without calling problem.evaluate.")
    value = instance.value(x)
    if not instance.is_feasible(x) or value != instance.unscale(max(context.search["best_value"], 0)):
        raise RuntimeError(f"{setup.algorithm} returned a wrong solution on {instance.name}: a bug in kplib.")
    trace: NDArray[Any] = _thinned(context.improvements(), evaluations)
    if instance.integers.profit_scale != 1:
        trace = trace / [1, instance.integers.profit_scale]
    reached = setup.target is not None and value >= setup.target
    doubts = returned if isinstance(setup.description, CustomAlgorithm) else ()
    return Result(value, x, evaluations, int(context.search["generation"]), seconds, trace, reached, doubts)


def stopwatch() -> Callable[[], float]:
    """Start a stopwatch, and return the function that reads this thread's processor time since then.

    That is at most the time on the wall, and at most a tick more than the system has counted. The first
    bound is close for a thread that had a core to itself, and the second for a long run.
    """
    wall, counted = time.perf_counter(), time.thread_time()
    return lambda: min(time.thread_time() - counted + _PROCESSOR_TICK, time.perf_counter() - wall)


@contextmanager
def _clock(context: "RunContext", limit: float | None) -> Iterator[None]:
    """Compiled code has no portable clock, so a thread tells it how much of its time is spent."""
    if limit is None:
        yield
        return
    finished, started = threading.Event(), time.perf_counter()

    def tick() -> None:
        while not finished.wait(min(limit / 200, 0.005)):
            context.search["time_spent"] = (time.perf_counter() - started) / limit

    threading.Thread(target=tick, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def _thinned(improvements: NDArray[np.int64], evaluations: int) -> NDArray[np.int64]:
    even = np.arange(1, _EVEN_CHECKPOINTS + 1) * evaluations // _EVEN_CHECKPOINTS
    checkpoints = np.concatenate([1 << np.arange(evaluations.bit_length()), even])
    latest = np.unique(np.searchsorted(improvements[:, 0], checkpoints, side="right"))
    return improvements[latest[latest > 0] - 1]
