"""The decorators that compile kplib's loops.

The private parts of Numba that they use only save time. If a release moves them, results stay the same.
"""

import threading
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any

import numba

from kplib.errors import InputError
from kplib.kernels.cache.digests import note_source
from kplib.kernels.link_only import LinkOnlyCompiler

# Functions with annotations for the reader; Numba takes the types from the call.
Function = Callable[..., Any]

_DISABLED = getattr(numba.config, "DISABLE_JIT", False)
_warned = threading.Lock()  # taken by the first warning, and never released


def _warn_once(error: Exception) -> None:
    if _warned.acquire(blocking=False):
        warnings.warn(
            f"kplib cannot use its cache of compiled code with Numba {numba.__version__} ({error}). "
            "The results are the same, but each start compiles again.",
            RuntimeWarning,
            stacklevel=2,
        )


def _require_compiler() -> None:
    if _DISABLED:
        raise InputError("kplib's kernels run only as compiled code. Unset NUMBA_DISABLE_JIT.")


class _Refusal:
    """Takes the place of a kernel while Numba is switched off, and raises an error when it is used."""

    def __call__(self, *arguments: Any, **keywords: Any) -> None:
        _require_compiler()

    overloads = property(__call__)


@cache
def _without_reference_counts() -> dict[str, bool]:
    """The private option that turns them off, if this Numba has it."""
    target = getattr(numba.njit(lambda: None), "targetdescr", None)
    return {"_nrt": False} if hasattr(getattr(target, "options", None), "_nrt") else {}


def _jit(function: Function, **options: Any) -> Any:
    note_source(function.__module__)
    if _DISABLED:
        return _Refusal()
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
    return numba.njit(**options)(function)


def cached(compiled: Any, function: Function) -> Any:
    """Give a Numba dispatcher or cfunc the disk cache, if `function` belongs to kplib."""
    if function.__module__.startswith("kplib.") and not _DISABLED:
        try:
            from kplib.kernels.cache.disk import DiskCache  # it may fail with a new Numba

            if not hasattr(compiled, "_cache"):
                raise AttributeError("Numba keeps its cache elsewhere")
            compiled._cache = DiskCache(function, _warn_once)
        except Exception as error:
            _warn_once(error)
    return compiled


def callback(function: Function, arguments: tuple[Any, ...]) -> Any:
    """Compile now a C function that allocates and returns nothing. Kernels call it by its `address`."""
    _require_compiler()
    options: dict[str, Any] = {"error_model": "numpy", **_without_reference_counts()}
    try:
        from numba.core.ccallback import CFunc  # `numba.cfunc` compiles before a cache can be given to it

        compiled = cached(CFunc(function, (arguments, numba.void), locals={}, options=options), function)
        compiled.compile()
    except (ImportError, AttributeError, TypeError) as error:
        compiled = numba.cfunc(numba.void(*arguments), **options)(function)
        _warn_once(error)
    return compiled


def kernel(function: Function) -> Any:
    """Compile a function that Python calls. It is cached on disk and releases the GIL."""
    return cached(_jit(function, nogil=True), function)


def compiled_for(dispatcher: Any, arguments: tuple[Any, ...]) -> Any:
    """Compile now a kernel that is only ever called with one set of types."""
    if not dispatcher.overloads:
        dispatcher.compile(tuple(map(numba.typeof, arguments)))
    return dispatcher


def helper(function: Function, **options: Any) -> Any:
    """Compile a function that only compiled code calls. It may allocate arrays."""
    return _jit(function, no_cpython_wrapper=True, pipeline_class=LinkOnlyCompiler, **options)


def leaf(function: Function) -> Any:
    """A `helper` that allocates nothing and returns no array, so it needs no reference counting."""
    return helper(function, **_without_reference_counts())


def inline(function: Function) -> Any:
    """A `leaf` that LLVM always inlines, for the body of a hot loop."""
    return helper(function, forceinline=True, **_without_reference_counts())
