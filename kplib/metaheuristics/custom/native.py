"""Compile a user's function with Numba, and say briefly what stands in the way."""

import inspect
import linecache
import re
import threading
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba.core.compiler import Compiler
from numba.core.ir import Loc

from kplib.errors import InputError
from kplib.folders import PACKAGE
from kplib.kernels.bridge import early_exit
from kplib.kernels.bridge.generator_type import type_of
from kplib.kernels.bridge.problem_type import Ended, NativeProblem
from kplib.kernels.evaluation.context import RunContext
from kplib.metaheuristics.custom.identity import identity

_LIBRARIES = PACKAGE.resolve(), Path(numba.__file__).resolve().parent
_ADVICE = {
    "<class 'function'>": " Put @kplib.compiled above that function too.",
    "Cannot unify": " A variable must keep one type, and evaluate returns booleans.",
    "IMPORT_NAME": " Import at the top of the file.",
}
_KEPT = 64
_dispatchers: dict[tuple[str, bool], Any] = {}
_lock = threading.Lock()


def prepare(
    function: FunctionType, behaviour: str, context: RunContext, seed: int, parameters: dict[str, Any]
) -> Callable[[], None]:
    """Compile now, and return the run."""
    problem, rng = NativeProblem(context), np.random.default_rng(seed)
    bound = inspect.signature(function).bind(problem, rng, **parameters)
    bound.apply_defaults()
    dispatcher, arguments = _dispatcher(function, behaviour, True), tuple(bound.arguments.values())
    try:
        kinds = tuple(type_of(rng) if each is rng else numba.typeof(each) for each in arguments)
        known = dispatcher.overloads.get(kinds)  # `compile` would wait for whatever else is compiling
        entry = known.entry_point if known else dispatcher.compile(kinds)
    except Exception as error:
        raise InputError(_explained(error, dispatcher.py_func)) from None
    return partial(_perform, function, entry, arguments)


def helper_type(function: FunctionType) -> Any:
    return numba.types.Dispatcher(_dispatcher(function, identity(function), False))


def _dispatcher(function: FunctionType, digest: str, outermost: bool) -> Any:
    """Numba freezes the globals that it reads. The digest follows them, so a changed one compiles anew."""
    with _lock:
        dispatcher = _dispatchers.pop((digest, outermost), None)
        if dispatcher is None or not (dispatcher.overloads or dispatcher.py_func is function):
            pipeline = early_exit.EarlyExitCompiler if outermost else Compiler
            dispatcher = numba.njit(nogil=True, boundscheck=True, pipeline_class=pipeline)(function)
        _dispatchers[digest, outermost] = dispatcher
        if len(_dispatchers) > _KEPT:
            del _dispatchers[next(iter(_dispatchers))]
    return dispatcher


def _perform(function: FunctionType, entry: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
    try:
        entry(*arguments)
    except Ended:
        pass
    except Exception as error:
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(
            f"{function.__name__} failed: {cause.rstrip('.')}. Compiled code cannot name the line, so run it "
            "without @kplib.compiled to find it."
        ) from error


def _explained(error: Exception, function: FunctionType) -> str:
    """Numba's report runs to pages. This is the user's line, and the innermost cause."""
    report = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    file, line = _place(error, report) or (function.__code__.co_filename, function.__code__.co_firstlineno)
    causes = re.findall(r"raised a specific error:\s+\w+: (?!Failed in)(.*)", report)
    causes += [f"Numba has no {call}" for call in re.findall(r">>> (.*)", report)]
    causes += [
        each for each in report.splitlines() if each.strip() and not each.startswith(("Failed in", "-"))
    ]
    cause = (causes or [type(error).__name__])[0].partition(" Raised from")[0].strip(" .")[:300]
    advice = next((text for sign, text in _ADVICE.items() if sign in cause), "")
    source = linecache.getline(file, line).strip()
    return f"Numba cannot compile {function.__name__}. {file}, line {line}: {source}\n{cause}.{advice}"


def _place(error: Exception, report: str) -> tuple[str, int] | None:
    """The first line of the user's own that the report names, or else the one that Numba was reading."""
    named = re.findall(r'File "(.+)", line (\d+):|(?: at|Raised from) (.+) \((\d+)\)$', report, re.MULTILINE)
    places = [(first or second, int(line or other)) for first, line, second, other in named]
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    holders = [error, *(frame.f_locals.get(name) for frame in reversed(frames) for name in ("inst", "self"))]
    read = [getattr(holder, "loc", None) for holder in holders]
    places += [(each.filename, each.line) for each in read if isinstance(each, Loc) and each.line]
    for file, line in places:
        path = Path(file).resolve()
        if not any(map(path.is_relative_to, _LIBRARIES)):
            return str(path) if path.is_file() else file, line
    return None
