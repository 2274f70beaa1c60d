"""A disk cache for compiled code that cannot go stale.

Numba's own cache watches only the file of the function, not the files of what it calls, so the cache folder
here is named after the code of all of them. This needs private parts of Numba, so `jit` can do without it.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numba
from numba.core import caching, registry

from kplib.folders import user_cache
from kplib.kernels.cache.digests import combined_digest, compile_digest


@cache
def _processor() -> str:
    target = registry.cpu_target.target_context.codegen().magic_tuple()
    return combined_digest([*target, sys.implementation.cache_tag])[:8]


class _Locator(caching._CacheLocator):
    def __init__(self, function: Callable[..., Any], path: str) -> None:
        self._digest = compile_digest(function.__module__)
        self._py_file = path

    def get_cache_path(self) -> str:
        return str(user_cache() / "compiled" / f"{numba.__version__}-{self._digest}")

    def get_source_stamp(self) -> str:
        return self._digest

    def get_disambiguator(self) -> str:
        # Machines that share a home folder must not write to one file.
        return _processor()

    @classmethod
    def from_function(cls, function: Callable[..., Any], path: str) -> "_Locator":
        return cls(function, path)


class _Implementation(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]


class DiskCache(caching.FunctionCache):
    """A cache that is damaged or cannot be written only costs compile time."""

    _impl_class = _Implementation

    def __init__(self, function: Callable[..., Any], on_failure: Callable[[Exception], None]) -> None:
        super().__init__(function)
        self._on_failure = on_failure
        if not isinstance(self._impl.locator, _Locator):  # any other would serve stale code
            raise TypeError("Numba chose a cache folder of its own")

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        # Numba adds a pickle of the closure, which differs between processes. Variants of a closure
        # have different qualified names here, and so different files.
        return signature, codegen.magic_tuple()

    def load_overload(self, *arguments: Any, **keywords: Any) -> Any:
        try:
            return super().load_overload(*arguments, **keywords)
        except Exception:
            with suppress(Exception):
                self.flush()
            return None

    def save_overload(self, *arguments: Any, **keywords: Any) -> None:
        try:
            with suppress(OSError):
                super().save_overload(*arguments, **keywords)
        except Exception as error:
            self._on_failure(error)
