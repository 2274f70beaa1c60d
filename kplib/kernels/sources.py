"""Fingerprints of source code, for the compile cache and the run store."""

import ast
import hashlib
import re
import threading
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from kplib.folders import PACKAGE

# Only these packages hold compiled code or decide what a search does.
_COMPILED = ("kplib.kernels.", "kplib.metaheuristics.", "kplib.solvers.")
# The comment by which a module declares that an edit changed no result. `.ci/same_bits` writes it.
DECLARATION = re.compile(r"^# Stored runs stay valid: code (\w+) counts as (\w+)\.\r?$", re.MULTILINE)
ABSENT = "absent"  # what a new module counts as


class Summary(NamedTuple):
    exact: str  # the digest of one module's own code
    declared: str  # that of the earlier code that it counts as, or else the same
    imported: list[str]  # compiled modules


_lock = threading.Lock()  # Python 3.11's parser is not safe on two threads
_read: dict[str, tuple[bytes, Summary]] = {}


def note_source(module: str) -> None:
    """Call this as a module is imported: its digest is that of the code in memory, also after a reload."""
    path = PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py")
    if module.startswith("kplib.") and path.is_file():
        source = path.read_bytes()
        with _lock:
            if module not in _read or _read[module][0] != source:
                _read[module] = source, summary(source.decode())


def exact_digest(module: str) -> str:
    """Changes when the code of `module`, or of compiled modules that it imports, changes."""
    return combined_digest(f"{name}:{each.exact}" for name, each in _reached(module))


def module_digest(module: str) -> str:
    """Like `exact_digest`, but blind to the edits that are declared to change no result."""
    declared = [(name, each.declared) for name, each in _reached(module)]
    return combined_digest(f"{name}:{digest}" for name, digest in declared if digest != ABSENT)


def _reached(module: str) -> list[tuple[str, Summary]]:
    reached: dict[str, Summary | None] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name not in reached:
            reached[name] = parsed = _parse(name)
            waiting += parsed.imported if parsed else []
    return [(name, parsed) for name, parsed in sorted(reached.items()) if parsed]


def code_digest(tree: ast.AST) -> str:
    """The same for any layout, comments, docstrings and Python version."""
    return combined_digest(_tokens(tree))


def _parse(module: str) -> Summary | None:
    if module not in _read and module.rpartition(".")[0] not in _read:  # else a name within a module
        note_source(module)
    return _read[module][1] if module in _read else None


def summary(source: str) -> Summary:
    tree, imported = ast.parse(source), []
    for node in tree.body:
        if isinstance(node, ast.ImportFrom):
            imported += [f"{node.module}", *(f"{node.module}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Import):
            imported += [alias.name for alias in node.names]
    exact = code_digest(tree)
    declared = dict(DECLARATION.findall(source)).get(exact, exact)  # so a further edit voids a declaration
    return Summary(exact, declared, [name for name in imported if name.startswith(_COMPILED)])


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
