"""The decorators that compile kplib's loops, with a disk cache that cannot go stale.

Numba's own cache watches only the file of the function, not the files of what it calls,
so the cache folder here is named after the code of all of them.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numba
from numba.core import caching, registry

from kplib.folders import user_cache
from kplib.kernels.sources import combined_digest, module_digest, note_source

# Functions with annotations for the reader; Numba takes the types from the call.
Compiled = Callable[..., Any]


@cache
def _processor() -> str:
    target = registry.cpu_target.target_context.codegen().magic_tuple()
    return combined_digest([*target, sys.implementation.cache_tag])[:8]


class _Locator(caching._CacheLocator):
    def __init__(self, function: Compiled, path: str) -> None:
        self._digest = module_digest(function.__module__)
        self._py_file = path

    def get_cache_path(self) -> str:
        return str(user_cache() / "compiled" / f"{numba.__version__}-{self._digest}")

    def get_source_stamp(self) -> str:
        return self._digest

    def get_disambiguator(self) -> str:
        # Machines that share a home folder must not write to one file.
        return _processor()

    @classmethod
    def from_function(cls, function: Compiled, path: str) -> "_Locator":
        return cls(function, path)


class _Implementation(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]


class _Cache(caching.FunctionCache):
    """A cache that is damaged or cannot be written only costs compile time."""

    _impl_class = _Implementation

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        # Numba adds a pickle of the closure, which differs between processes. Variants of a closure
        # have different qualified names here, and so different files.
        return signature, codegen.magic_tuple()

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)


def _jit(function: Compiled, **options: Any) -> Any:
    note_source(function.__module__)
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
    return numba.njit(**options)(function)


def cached(compiled: Any, function: Compiled) -> Any:
    """Give a Numba dispatcher or cfunc the cache, if `function` belongs to kplib."""
    if function.__module__.startswith("kplib."):
        compiled._cache = _Cache(function)
    return compiled


def kernel(function: Compiled) -> Any:
    """Compile a function that Python calls. It is cached on disk and releases the GIL."""
    return cached(_jit(function, nogil=True), function)


def compiled_for(dispatcher: Any, arguments: tuple[Any, ...]) -> Any:
    """Compile now a kernel that is only ever called with one set of types."""
    if not dispatcher.overloads:
        dispatcher.compile(tuple(map(numba.typeof, arguments)))
    return dispatcher


def helper(function: Compiled) -> Any:
    """Compile a function that only compiled code calls. It may allocate arrays."""
    return _jit(function, no_cpython_wrapper=True)


def leaf(function: Compiled) -> Any:
    """A `helper` that allocates nothing and returns no array, so it needs no reference counting."""
    return _jit(function, no_cpython_wrapper=True, _nrt=False)


def inline(function: Compiled) -> Any:
    """A `leaf` that LLVM always inlines, for the body of a hot loop."""
    return _jit(function, no_cpython_wrapper=True, _nrt=False, forceinline=True)
