"""A digest of a user's algorithm that changes when it, or anything of theirs that it uses, is edited.

It follows the code to the globals, closures, classes and modules that it names. An installed library counts
by its version. When in doubt the digest changes, which costs time but never returns a wrong run.
"""

import ast
import dis
import hashlib
import inspect
import sys
import sysconfig
import textwrap
from collections import Counter, deque
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from kplib.kernels.cache.digests import combined_digest, run_digest
from kplib.metaheuristics.filing import MACHINERY, PLAIN, filed_as
from kplib.problems.instance import Instance

_STANDARD_LIBRARY = Path(sysconfig.get_path("stdlib"))
_PLAIN = (type(None), bool, int, float, complex, str)
_LOGS = (list, dict, deque, np.ndarray, np.generic, *_PLAIN)
_LOGGING_METHODS = ("append", "extend", "clear")


def identity(algorithm: Any) -> str:
    return combined_digest([filed_as(PLAIN, run_digest(MACHINERY)), *_describe(algorithm)])


def is_installed(module: ModuleType | None) -> bool:
    """Whether a module is part of Python, kplib or an installed library, and so not the user's own code."""
    if module is None or module.__name__ == "__main__":
        return False
    members = vars(module)
    if module.__name__.partition(".")[0] in ("kplib", *sys.builtin_module_names):
        return True
    places = [Path(place) for place in (members.get("__file__"), *members.get("__path__", ())) if place]
    return any(
        place.is_relative_to(_STANDARD_LIBRARY) or {"site-packages", "dist-packages"} & set(place.parts)
        for place in places
    )


def _describe(root: Any) -> Iterator[str]:
    waiting = deque([root])
    seen: dict[int, tuple[int, Any]] = {}  # holds on to each object, or another could get its id
    while waiting:
        thing = waiting.popleft()
        if type(thing) in _PLAIN:
            yield repr(thing)
        elif type(thing) is bytes:
            yield hashlib.sha256(thing).hexdigest()
        elif id(thing) in seen:
            yield f"@{seen[id(thing)][0]}"
        else:
            if type(thing) is not tuple:  # whether equal tuples are one object is an accident
                seen[id(thing)] = len(seen), thing
            parts = parts_of(thing)
            waiting += parts
            yield f"{type(thing).__name__}/{len(parts)}"


def parts_of(thing: Any) -> tuple[Any, ...]:
    """What the behaviour of an object depends on."""
    kind = type(thing)
    if kind in (tuple, list, dict):
        return tuple(thing.items() if kind is dict else thing)
    if kind in (set, frozenset):
        return tuple(sorted(thing, key=repr))
    if kind is CodeType:
        arguments = thing.co_varnames[: thing.co_argcount + thing.co_kwonlyargcount]
        return thing.co_code, thing.co_exceptiontable, thing.co_consts, thing.co_names, arguments
    if kind is FunctionType:
        return _function_parts(thing)
    if isinstance(thing, ModuleType):
        return _release(thing) if is_installed(thing) else _members(thing)
    if isinstance(thing, type):
        home = sys.modules.get(thing.__module__)
        own = not is_installed(home)
        return (thing.__bases__, *_members(thing)) if own else (*_release(home), thing.__qualname__)
    if isinstance(thing, Instance):
        return (thing.fingerprint,)
    if isinstance(thing, property):
        return thing.fget, thing.fset
    if isinstance(thing, cached_property):
        return (thing.func,)
    if inspect.ismethod(thing):
        return thing.__func__, thing.__self__
    if is_installed(sys.modules.get(kind.__module__)) and hasattr(thing, "__wrapped__"):
        return (thing.__wrapped__,)  # numba.njit, functools.cache, staticmethod
    try:  # what pickle would keep; but pickle would name the user's classes and functions, not read them
        recipe = thing.__reduce_ex__(4)
    except Exception:
        return kind, getattr(thing, "__dict__", None)
    return kind, *(list(part) if isinstance(part, Iterator) else part for part in recipe)


def _function_parts(function: FunctionType) -> tuple[Any, ...]:
    code, used = function.__code__, {}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not assigned yet
            used[name] = cell.cell_contents
    if is_installed(home := sys.modules.get(function.__globals__.get("__name__", ""))):
        return *_release(home), code.co_qualname, *used.values()
    imported = []
    for steps in instructions(code):
        for place, step in enumerate(steps):
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME") and step.argval in function.__globals__:
                used[step.argval] = function.__globals__[step.argval]
            elif step.opname == "IMPORT_NAME":
                level, members = steps[place - 2].argval, steps[place - 1].argval
                with suppress(Exception):  # the run will report it
                    imported.append(__import__(step.argval, function.__globals__, None, members, level))
    logs = _only_written(code)
    read = [value for name, value in used.items() if not (name in logs and isinstance(value, _LOGS))]
    return code, function.__defaults__, function.__kwdefaults__, vars(function), *read, *imported


def instructions(code: CodeType) -> Iterator[list[dis.Instruction]]:
    yield [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from instructions(constant)


def _only_written(code: CodeType) -> set[str]:
    """Names that the function assigns, adds or appends to but never reads: logs, which decide nothing."""
    try:
        nodes = list(ast.walk(ast.parse(textwrap.dedent(inspect.getsource(code)))))
    except (OSError, SyntaxError):
        return set()
    written = Counter(_root(target) for node in nodes for target in _targets(node))
    mentioned = Counter(node.id for node in nodes if isinstance(node, ast.Name))
    return {name for name, times in mentioned.items() if written[name] == times}


def _targets(statement: ast.AST) -> list[ast.expr]:
    match statement:
        case ast.Assign(targets=targets):
            return targets
        case ast.AugAssign(target=target):
            return [target]
        case ast.Expr(ast.Call(ast.Attribute(owner, method))) if method in _LOGGING_METHODS:
            return [owner]
    return []


def _root(target: ast.expr) -> str | None:
    match target:
        case ast.Name(name):
            return name
        case ast.Subscript(owner) | ast.Call(ast.Attribute(owner, "setdefault")):
            return _root(owner)
    return None


def _members(owner: Any) -> tuple[tuple[str, Any], ...]:
    members = vars(owner).items()
    return tuple((name, each) for name, each in members if name[:2] != "__" or inspect.isfunction(each))


def _release(module: ModuleType | None) -> tuple[str, str]:
    name = module.__name__ if module else ""
    return name, str(getattr(sys.modules.get(name.partition(".")[0]), "__version__", ""))
