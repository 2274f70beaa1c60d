"""Imports point back along the flow of data, and the command line starts without the heavy ones."""

import ast
import re
import subprocess
import sys
from collections import Counter
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

from kplib import forwarding
from kplib.folders import PACKAGE

LAYERS = [
    {"errors", "folders", "atomic", "cores", "forwarding", "version"},
    {"problems", "transfer"},
    {"kernels"},
    {"metaheuristics", "solvers"},
    {"experiments"},
    {"analysis"},
    {"report"},
    {"destinations"},
    {"parameters"},
    {"replication", "arena"},
    {"papers"},
    {"workbook", "reviewing"},
    {"cli"},
    {"__init__", "__main__"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}
REPLICATION = ["protocol", "running", "judging", "showing"]


@cache
def trees():
    return [(path, ast.parse(path.read_bytes())) for path in sorted(PACKAGE.rglob("*.py"))]


def module_of(file):
    return ".".join(("kplib", *Path(file).with_suffix("").parts)).removesuffix(".__init__")


def imports():
    """(file, its part of kplib, import statement) throughout the package, inside functions too."""
    for path, tree in trees():
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        if path.parent.name == "forwarding" and path.stem != "__init__":
            part = "workbook"  # the adapters of released calls may use anything that a notebook may
        for node in ast.walk(tree):
            if isinstance(node, ast.Import | ast.ImportFrom):
                yield str(path.relative_to(PACKAGE)), part, node


def imported_parts(node):
    prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
    names = [(prefix + alias.name).split(".") for alias in node.names]
    return {name[1] for name in names if name[0] == "kplib" and len(name) > 1}


def test_imports_point_back():
    assert {part for _, part, _ in imports()} <= LEVEL.keys(), "Give the new part of kplib its layer."
    forward = [
        f"{file} imports {target}"
        for file, part, node in imports()
        for target in imported_parts(node)
        if LEVEL.get(target, len(LAYERS)) > LEVEL[part]
    ]
    assert forward == []


@cache
def graph():
    """Each module, and the modules of kplib that it imports anywhere, under TYPE_CHECKING too."""
    named = {module_of(path.relative_to(PACKAGE)): set() for path, _ in trees()}
    for file, _, node in imports():
        module = module_of(file)
        prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
        named[module].update(prefix + alias.name for alias in node.names)
    known = {*named, *forwarding.MOVED}
    return {
        module: {name if name in known else name.rpartition(".")[0] for name in names} & known
        for module, names in named.items()
    }


def imports_within(package):
    inside = {module for module in graph() if f"{module}.".startswith(f"{package}.")}
    return {module: graph()[module] & inside for module in inside}


def test_the_parts_of_the_machinery_import_only_earlier_parts():
    modules = imports_within("kplib.replication")
    del modules["kplib.replication"]
    level = {module: REPLICATION.index(module.split(".")[2]) for module in modules}
    pairs = [(module, target) for module, targets in modules.items() for target in targets]
    assert pairs and [(m, t) for m, t in pairs if level.get(t, len(REPLICATION)) > level[m]] == []


def test_there_is_no_circle_of_imports_anywhere():
    """A module named in a string counts as imported, since `import_module` would hide a circle."""
    modules = {module: set(targets) for module, targets in graph().items()}
    for path in PACKAGE.rglob("*.py"):
        hidden = re.findall(r'import_module\("(kplib[\w.]+)"\)', path.read_text(encoding="utf-8"))
        modules.setdefault(module_of(path.relative_to(PACKAGE)), set()).update(hidden)
    assert set(TopologicalSorter(modules).static_order()) >= {"kplib", "kplib.problems.layouts.item_table"}


def test_no_two_classes_share_a_name():
    """The adapters of released calls are left out, since they bear the name of what they adapt."""
    bodies = [tree.body for path, tree in trees() if path.parent.name != "forwarding"]
    classes = Counter(node.name for body in bodies for node in body if isinstance(node, ast.ClassDef))
    assert [name for name, count in classes.items() if count > 1 and name[0] != "_"] == []


def test_a_paper_imports_no_other_paper():
    for module, targets in imports_within("kplib.papers").items():
        assert all(target.split(".")[:3] == module.split(".")[:3] for target in targets), module


def test_kplib_itself_uses_no_forwarded_path():
    assert [module for module, targets in graph().items() if targets & forwarding.MOVED.keys()] == []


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
