"""Carry out one run, and check what it returns."""

import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from kplib.errors import InputError, whole_number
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
    """The best feasible solution that a run evaluated; the empty knapsack if it met none.

    `trace` has rows (evaluations, best value so far). It is exact at each fortieth of the run and at each
    power of two, and its last row is when `value` was first found. `seconds` is processor time.
    `reached` says that the run had a target and ended on it, after `evaluations` evaluations.
    """

    value: float
    x: NDArray[np.bool_] = field(repr=False)
    evaluations: int
    generations: int
    seconds: float
    trace: NDArray[Any] = field(repr=False)
    reached: bool = False


class Stopped(Exception):
    """The run was stopped from outside before it had spent its budget."""


class Stop:
    """A flag that compiled runs read once a generation."""

    def __init__(self) -> None:
        self.flag = np.zeros(1, np.int64)

    def set(self) -> None:
        self.flag[0] = 1

    def is_set(self) -> bool:
        return bool(self.flag[0])


def run(algorithm: Any, instance: Instance | str, *, seed: int = 0, **settings: Any) -> Result:
    """Run an algorithm once. With no settings it runs as in its home paper, under the closest reading.

    The budget is `evaluations`, `generations` or `time_limit` (seconds), whichever ends first. `reading`
    is "closest", "as-printed" or "authors-code", or another paper's, such as "bms/closest".

    `start` puts solutions into the first population: one, several, or "greedy". `target` ends the run at the
    first solution that is worth as much: a number, or "best-known". Any other keyword is an option.
    """
    if not isinstance(instance, Instance):
        from kplib.problems.catalogue import load

        instance = load(instance)
    setup, stop = (
        configure(algorithm, instance.n, **with_start_and_target(algorithm, instance, settings)),
        Stop(),
    )
    context, perform = _prepare(setup, instance, seed, stop)
    if isinstance(setup.description, CustomAlgorithm) and not setup.description.is_compiled:
        return _complete(setup, context, perform)
    # Compiled code does not notice Ctrl-C, so it runs on another thread while this one waits.
    future: Future[Result] = Future()

    def complete() -> None:
        try:
            future.set_result(_complete(setup, context, perform))
        except BaseException as error:
            future.set_exception(error)

    try:
        threading.Thread(target=complete, daemon=True).start()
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
    """Run on the calling thread, without the GIL unless the algorithm is written in Python."""
    return _complete(setup, *_prepare(setup, instance, seed, stop or Stop()))


def _prepare(
    setup: Setup, instance: Instance, seed: int, stop: Stop
) -> tuple["RunContext", Callable[[], None]]:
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


def _complete(setup: Setup, context: "RunContext", perform: Callable[[], None]) -> Result:
    elapsed = stopwatch()
    with _clock(context, setup.budget.seconds):
        perform()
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
    return Result(value, x, evaluations, int(context.search["generation"]), seconds, trace, reached)


def stopwatch() -> Callable[[], float]:
    """Reads this thread's processor time from now on.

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
