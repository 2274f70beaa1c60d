"""Compile a user's function with Numba, and say briefly what stands in the way."""

import inspect
import linecache
import re
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba.core.compiler import Compiler, DefaultPassBuilder
from numba.core.compiler_lock import global_compiler_lock
from numba.core.errors import NumbaError
from numba.core.ir import Loc
from numba.core.registry import cpu_target
from numba.core.untyped_passes import InlineClosureLikes, LiteralUnroll, ReconstructSSA, WithLifting

from kplib.errors import InputError
from kplib.folders import PACKAGE
from kplib.kernels.bridge import sampling  # noqa: F401 (it gives the generator its methods)
from kplib.kernels.bridge.early_exit import LeaveWhenEnded
from kplib.kernels.bridge.generator_type import type_of
from kplib.kernels.bridge.peeling import OnlyIfTypesClashed, PeelLoops
from kplib.kernels.bridge.problem_type import Ended, NativeProblem
from kplib.kernels.bridge.translation import Translate, TranslateMasks
from kplib.metaheuristics.custom.identity import identity, is_installed

_LIBRARIES = PACKAGE.resolve(), Path(numba.__file__).resolve().parent
_NO_GLOBAL_LIST = "Make a global list an array or a tuple. In place of a log, read result.trace."
_REMEDIES = {  # by a phrase in Numba's cause
    "Cannot unify": "A variable must keep one type. evaluate returns booleans, so try .astype(bool).",
    "IMPORT_NAME": "Import at the top of the file.",
    "is not defined": "Define or import it.",
    "<class 'type'>": "Use functions and arrays in place of a class.",
    "empty list": _NO_GLOBAL_LIST,
    "reflected": _NO_GLOBAL_LIST,
    "": "Write this with simpler NumPy or with a loop, or run it without @kplib.compiled.",
}
_KEPT = 64
_dispatchers: dict[tuple[str, bool], Any] = {}
_lock = threading.Lock()


def as_helper(thing: Any) -> Any:
    """A plain function of the user's is compiled too, unless they have told Numba how to compile it."""
    if not isinstance(thing, FunctionType) or is_installed(sys.modules.get(thing.__module__)):
        return thing
    with global_compiler_lock, suppress(ValueError):
        cpu_target.typing_context.refresh()
        cpu_target.typing_context.resolve_value_type(thing)
        return thing
    return _dispatcher(thing, identity(thing), False)


class _HelperCompiler(Compiler):
    """Numba's own steps, and the translation of ordinary NumPy."""

    as_helper = staticmethod(as_helper)
    after_inlining: tuple[Any, ...] = (Translate,)  # again, for comprehensions and inner functions

    def define_pipelines(self) -> list[Any]:
        """Numba tries the second if the first fails."""
        usual, peeled = pipelines = [
            DefaultPassBuilder.define_nopython_pipeline(self.state) for _ in range(2)
        ]
        peeled.passes.insert(0, (OnlyIfTypesClashed, "give up"))
        peeled.add_pass_after(PeelLoops, LiteralUnroll)
        for passes in usual, peeled:
            for each in reversed(self.after_inlining):
                passes.add_pass_after(each, InlineClosureLikes)
            passes.add_pass_after(Translate, WithLifting)
            passes.add_pass_after(TranslateMasks, ReconstructSSA)
            passes.finalize()
        return pipelines

    def compile_extra(self, function: FunctionType) -> Any:
        """A caller keeps only the words of a helper's error, so the line has to be among them."""
        try:
            return super().compile_extra(function)
        except NumbaError as error:
            if place := _place(error, str(error)):
                error.add_context("compiling at {} ({})".format(*place))
            raise


class _AlgorithmCompiler(_HelperCompiler):
    after_inlining = Translate, LeaveWhenEnded


def prepare(
    function: FunctionType,
    behaviour: str,
    problem: NativeProblem,
    rng: np.random.Generator,
    parameters: dict[str, Any],
) -> Callable[[], None]:
    """Compile now, and return the run."""
    bound = inspect.signature(function).bind(problem, rng, **parameters)
    bound.apply_defaults()
    dispatcher = _dispatcher(function, behaviour, True)
    arguments = tuple(map(as_helper, bound.arguments.values()))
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
            pipeline = _AlgorithmCompiler if outermost else _HelperCompiler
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
    causes = re.findall(r"raised a specific error:\s+\w+: (?!Failed in|-)(.*)", report)
    causes += [f"Numba has no {call}" for call in re.findall(r">>> _?(.*)", report)]
    causes += [
        each
        for each in map(str.strip, report.splitlines())
        if each and not each.startswith(("Failed in", "-"))
    ]
    cause = (causes or [type(error).__name__])[0].partition(" Raised from")[0].strip(" .")[:300]
    remedy = next(text for sign, text in _REMEDIES.items() if sign in cause)
    source = linecache.getline(file, line).strip()
    return f"Numba cannot compile {function.__name__}. {file}, line {line}: {source}\n{cause}. {remedy}"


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
