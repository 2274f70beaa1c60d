"""A digest of a user's algorithm that changes when it, or anything of theirs that it uses, is edited."""

import functools
import inspect
import pickle
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from kplib.kernels.sources import combined_digest, module_digest

_INSTALLED = [Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")]
_PLAIN = (type(None), bool, int, float, complex, str, bytes)


def identity(algorithm: Any) -> str:
    machinery = [module_digest("kplib.kernels.trial"), module_digest("kplib.metaheuristics.custom")]
    return combined_digest([*machinery, *_describe(algorithm, set())])


def _describe(thing: Any, seen: set[int]) -> Iterator[str]:
    if isinstance(thing, _PLAIN):
        yield repr(thing)
    elif isinstance(thing, set | frozenset):
        yield from sorted(" ".join(_describe(each, seen)) for each in thing)
    elif isinstance(thing, tuple):
        for each in thing:
            yield from _describe(each, seen)
    elif id(thing) not in seen:
        seen.add(id(thing))
        yield type(thing).__name__
        yield from _describe(_parts(thing), seen)


def _parts(thing: Any) -> tuple[Any, ...]:
    """What the behaviour of an object depends on."""
    if isinstance(thing, CodeType):
        return thing.co_code, thing.co_consts, thing.co_names
    if isinstance(thing, list | dict):
        return tuple(thing.items() if isinstance(thing, dict) else thing)
    if isinstance(thing, functools.partial):
        return thing.func, thing.args, tuple(thing.keywords.items())
    if isinstance(thing, ModuleType):
        return _release(thing) or (thing.__name__, *_members(thing))
    if isinstance(thing, property):
        return thing.fget, thing.fset
    if inspect.ismethod(thing):
        return thing.__func__, thing.__self__
    if hasattr(thing, "__wrapped__") and not inspect.isfunction(thing):  # numba.njit, cache, staticmethod
        return (thing.__wrapped__,)
    if inspect.isroutine(thing) or inspect.isclass(thing):
        if release := _release(sys.modules.get(getattr(thing, "__module__", None) or "")):
            return *release, thing.__qualname__, getattr(thing, "__wrapped__", None)
        if inspect.isclass(thing):
            return thing.__bases__, *_members(thing)
    if inspect.isfunction(thing):
        used = [thing.__globals__[name] for name in _names(thing.__code__) if name in thing.__globals__]
        enclosed = [cell.cell_contents for cell in thing.__closure__ or ()]
        return thing.__code__, thing.__defaults__, thing.__kwdefaults__, *used, *enclosed
    if not _release(sys.modules.get(type(thing).__module__)) and hasattr(thing, "__dict__"):
        return type(thing), vars(thing)
    try:
        return (pickle.dumps(thing),)
    except Exception:
        return (type(thing),)


def _members(owner: Any) -> Iterator[tuple[str, Any]]:
    for name, member in vars(owner).items():
        if not name.startswith("__") or inspect.isfunction(member):
            yield name, member


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _release(module: ModuleType | None) -> tuple[str, ...]:
    """The name and version of an installed library's module; nothing for the user's own code."""
    if module is None or module.__name__ == "__main__":
        return ()
    package, file = module.__name__.partition(".")[0], getattr(module, "__file__", None)
    if package == "kplib" or file is None or any(Path(file).is_relative_to(root) for root in _INSTALLED):
        return module.__name__, str(getattr(sys.modules.get(package), "__version__", ""))
    return ()
