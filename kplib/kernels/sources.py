"""Fingerprints of source code, for the compile cache and the run store."""

import ast
import hashlib
import threading
from collections.abc import Iterable, Iterator

from kplib.folders import PACKAGE

# Only these packages hold compiled code or decide what a search does.
_COMPILED = ("kplib.kernels.", "kplib.metaheuristics.", "kplib.solvers.")


_lock = threading.Lock()  # Python 3.11's parser is not safe on two threads
_read: dict[str, tuple[bytes, tuple[str, list[str]]]] = {}


def note_source(module: str) -> None:
    """Call this as a module is imported: its digest is that of the code in memory, also after a reload."""
    path = PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py")
    if module.startswith("kplib.") and path.is_file():
        source = path.read_bytes()
        with _lock:
            if module not in _read or _read[module][0] != source:
                _read[module] = source, _summary(ast.parse(source))


def module_digest(module: str) -> str:
    """Changes when the code of `module`, or of compiled modules that it imports, changes."""
    reached: dict[str, tuple[str, list[str]] | None] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name not in reached:
            reached[name] = parsed = _parse(name)
            waiting += parsed[1] if parsed else []
    return combined_digest(f"{name}:{parsed[0]}" for name, parsed in sorted(reached.items()) if parsed)


def code_digest(tree: ast.AST) -> str:
    """The same for any layout, comments, docstrings and Python version."""
    return combined_digest(_tokens(tree))


def _parse(module: str) -> tuple[str, list[str]] | None:
    if module not in _read and module.rpartition(".")[0] not in _read:  # else a name within a module
        note_source(module)
    return _read[module][1] if module in _read else None


def _summary(tree: ast.Module) -> tuple[str, list[str]]:
    """The digest of one module's own code, and the compiled modules that it imports."""
    imported = []
    for node in tree.body:
        if isinstance(node, ast.ImportFrom):
            imported += [f"{node.module}", *(f"{node.module}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Import):
            imported += [alias.name for alias in node.names]
    return code_digest(tree), [name for name in imported if name.startswith(_COMPILED)]


def _tokens(node: object) -> Iterator[str]:
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.AST):
        yield type(node).__name__
        for field, value in ast.iter_fields(node):
            if value is not None and value != []:
                yield field
                yield from _tokens(value)
        yield ")"
    elif isinstance(node, list):
        for each in node:
            yield from _tokens(each)
    else:
        yield repr(node)


def combined_digest(parts: Iterable[str]) -> str:
    return hashlib.sha256(" ".join(parts).encode()).hexdigest()[:16]
