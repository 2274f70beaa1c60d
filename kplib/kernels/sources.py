"""Fingerprints of source code, for the compile cache and the run store."""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache

from kplib.folders import PACKAGE

# Only these packages hold compiled code or decide what a search does.
_COMPILED = ("kplib.kernels.", "kplib.metaheuristics.", "kplib.solvers.")


@cache
def module_digest(module: str) -> str:
    """Changes when the code of `module`, or of compiled modules that it imports, changes."""
    reached, waiting = set(), [module]
    while waiting:
        name = waiting.pop()
        if name not in reached and (parsed := _parse(name)):
            reached.add(name)
            waiting += parsed[1]
    return combined_digest(f"{name}:{parsed[0]}" for name in sorted(reached) if (parsed := _parse(name)))


def code_digest(tree: ast.AST) -> str:
    """The same for any layout, comments, docstrings and Python version."""
    return combined_digest(_tokens(tree))


@cache
def _parse(module: str) -> tuple[str, list[str]] | None:
    """The digest of one module's own code, and the compiled modules that it imports."""
    path = PACKAGE.parent.joinpath(*module.split(".")).with_suffix(".py")
    if not path.is_file():
        return None
    tree = ast.parse(path.read_bytes())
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
