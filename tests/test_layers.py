"""Imports point back along the flow of data, and the command line starts without the heavy ones."""

import ast
import subprocess
import sys

from kplib.folders import PACKAGE

LAYERS = [
    {"errors", "folders", "atomic", "forwarding"},
    {"problems"},
    {"kernels"},
    {"metaheuristics", "solvers"},
    {"experiments"},
    {"analysis"},
    {"report"},
    {"parameters"},
    {"replication", "arena"},
    {"papers"},
    {"workbook"},
    {"cli"},
    {"__init__", "__main__"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}


def imports():
    """(file, its part of kplib, import statement) throughout the package, inside functions too."""
    for path in sorted(PACKAGE.rglob("*.py")):
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if path.parent.name == "forwarding" and path.stem != "__init__":
            part = "workbook"  # the adapters of released calls may use anything that a notebook may
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                yield str(path.relative_to(PACKAGE)), part, node


def imported_parts(node):
    prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
    names = [(prefix + alias.name).split(".") for alias in node.names]
    return {name[1] for name in names if name[0] == "kplib" and len(name) > 1} - {"__version__"}


def test_imports_point_back():
    assert {part for _, part, _ in imports()} <= LEVEL.keys(), "Give the new part of kplib its layer."
    forward = [
        f"{file} imports {target}"
        for file, part, node in imports()
        for target in imported_parts(node)
        if LEVEL.get(target, len(LAYERS)) > LEVEL[part]
    ]
    assert forward == []


def test_imports_are_absolute():
    """The test above, and the key of the compile cache, would not see a relative import."""
    assert [file for file, _, node in imports() if getattr(node, "level", 0)] == []


def test_help_imports_no_numba():
    command = [sys.executable, "-X", "importtime", "-m", "kplib", "--help"]
    finished = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in finished.stderr.splitlines()}
    assert "reproduce" in finished.stdout
    assert "kplib.cli" in imported
    assert not imported & {"numba", "llvmlite"}
