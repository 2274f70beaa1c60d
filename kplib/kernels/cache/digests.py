"""Digests of kplib's own source code, for the compile cache and the run store.

A digest is blind to docstrings, comments, layout and the version of Python.
"""

import ast
import hashlib
import threading
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from kplib.folders import PACKAGE

_COMPILED = ("kplib.kernels.", "kplib.metaheuristics.", "kplib.solvers.")
_RUN = (*_COMPILED, "kplib.problems.instance.", "kplib.problems.scaling.")
# The first decides no result. The others only declare values, and a run is filed under the values themselves.
_LEFT_OUT = (
    "kplib.kernels.cache.",
    "kplib.metaheuristics.readings.",
    "kplib.metaheuristics.families.shared.",
)


class _Module(NamedTuple):
    source: bytes
    digest: str
    imported: frozenset[str]


_lock = threading.Lock()  # Python 3.11's parser is not safe on two threads
_modules: dict[str, _Module] = {}


def combined_digest(parts: Iterable[str]) -> str:
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:16]


def compile_digest(module: str) -> str:
    """The digest of a module, and of the compiled code that it imports at any depth."""
    return _digest((module,), _COMPILED)


def run_digest(*modules: str, besides: str = "") -> str:
    """The digest of these modules, and of all that they import and that can decide a run's result.

    A package stands for every module in it and in its subfolders. Imports of the package `besides` are not
    followed.
    """
    roots = tuple(name for module in modules for name in _within(module))
    return _digest(roots, tuple(prefix for prefix in _RUN if prefix != f"{besides}."))


def note_source(module: str) -> None:
    """Call this as a module is imported, so that its digest is that of the code in memory after a reload."""
    if module.startswith("kplib.") and (path := _path(module)):
        source = path.read_bytes()
        with _lock:
            if module in _modules and _modules[module].source != source:
                _digest.cache_clear()
                del _modules[module]
            if module not in _modules:
                _modules[module] = _parsed(source)


@cache
def _digest(roots: tuple[str, ...], followed: tuple[str, ...]) -> str:
    reached, waiting = {}, list(roots)
    while waiting:
        if (name := waiting.pop()) not in reached:
            if name not in _modules:
                note_source(name)
            reached[name] = _modules[name].digest
            imported = (each for each in _modules[name].imported if not f"{each}.".startswith(_LEFT_OUT))
            waiting += (each for each in imported if f"{each}.".startswith(followed))
    return combined_digest(f"{name}:{digest}" for name, digest in sorted(reached.items()))


def _path(module: str) -> Path | None:
    stem = PACKAGE.parent.joinpath(*module.split("."))
    # Windows and macOS would take the class `RunContext` for the file trial.py.
    files = (stem / "__init__.py", stem.with_suffix(".py")) if module.islower() else ()
    return next((file for file in files if file.is_file()), None)


@cache
def _within(module: str) -> list[str]:
    if (path := _path(module)) is None:
        raise ModuleNotFoundError(f"There is no module {module} to take a digest of.")
    files = path.parent.rglob("*.py") if path.stem == "__init__" else [path]
    names = (".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts) for file in files)
    return sorted(
        name.removesuffix(".__init__") for name in names if all(map(str.isidentifier, name.split(".")))
    )


def _parsed(source: bytes) -> _Module:
    tokens: list[str] = []
    imports: list[ast.Import | ast.ImportFrom] = []
    _spell(ast.parse(source), tokens, imports)
    imported = set()
    for node in imports:
        for alias in node.names:
            name = f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
            if name.startswith("kplib."):
                imported.add(name if _path(name) else name.rpartition(".")[0])
    return _Module(source, combined_digest(tokens), frozenset(filter(_path, imported)))


def _spell(node: object, tokens: list[str], imports: list[ast.Import | ast.ImportFrom]) -> None:
    """Collect a tree's tokens and imports. Empty fields are skipped, since new Pythons add such ones."""
    if isinstance(node, ast.Constant):
        tokens.append(ascii(node.value))
    elif isinstance(node, ast.AST):
        if isinstance(node, ast.Import | ast.ImportFrom):
            imports.append(node)
        tokens.append(type(node).__name__)
        for field, value in ast.iter_fields(node):
            parts = value if isinstance(value, list) else [value] if value else []
            if parts := [part for part in parts if not _says_nothing(part, node)]:
                tokens.append(field)
                for part in parts:
                    _spell(part, tokens, imports)
        tokens.append(")")
    else:
        tokens.append(ascii(node))


def _says_nothing(node: object, parent: ast.AST) -> bool:
    """A docstring, or one of the empty pieces that some versions of Python put into an f-string."""
    if isinstance(parent, ast.JoinedStr):
        return isinstance(node, ast.Constant) and not node.value
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
