"""The reference page lists exactly what is documented in the NumPy style, and every example there runs."""

import ast
import doctest
import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

import kplib
from kplib.folders import PACKAGE
from kplib.metaheuristics import readings, registry

PAGE = (PACKAGE.parent / "docs" / "reference.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| `(kplib[\w.]*)` \| (.*?) \|", PAGE, re.MULTILINE)
LISTED = [(module, name) for module, names in ROWS for name in names.replace("`", "").split()]
each_listed = pytest.mark.parametrize(("module", "name"), LISTED)


def section(thing, title):
    found = re.search(
        rf"^{title}\n-+\n(.*?)(?=^\w+\n---|\Z)", inspect.getdoc(thing), re.DOTALL | re.MULTILINE
    )
    return found[1] if found else ""


def test_the_page_lists_all_of_kplib_and_whatever_has_an_example_section():
    bodies = [ast.parse(path.read_bytes()).body for path in PACKAGE.rglob("*.py")]
    definitions = [
        node for body in bodies for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef)
    ]
    documented = {node.name for node in definitions if "Examples\n---" in (ast.get_docstring(node) or "")}
    assert {getattr(import_module(module), name).__name__ for module, name in LISTED} == documented
    assert {name for module, name in LISTED if module == "kplib"} == set(kplib.__all__)


@each_listed
def test_the_parameters_and_the_result_are_documented(module, name):
    thing = getattr(import_module(module), name)
    if inspect.isclass(thing) and not section(thing, "Parameters"):  # only kplib makes one
        assert (
            section(thing, "Attributes")
            or issubclass(thing, Exception)
            or not inspect.signature(thing).parameters
        )
        return
    entries = " ".join(re.findall(r"^\S[^:\n]*", section(thing, "Parameters"), re.MULTILINE))
    assert set(inspect.signature(thing).parameters) <= set(re.findall(r"\w+", entries))
    if inspect.isfunction(thing) and thing.__annotations__["return"] is not None:
        assert section(thing, "Returns")


@each_listed
def test_the_example_runs(module, name, tmp_path, monkeypatch, no_instances, unpainted):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))
    for home in registry, readings:
        monkeypatch.setattr(home, "_registered", dict(home._registered))
    thing = getattr(import_module(module), name)
    names = vars(import_module(thing.__module__)) | {"kplib": kplib, "Path": Path}
    example = doctest.DocTestParser().get_doctest(thing.__doc__, names, name, None, None)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed
