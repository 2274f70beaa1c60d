"""What a digest of the source sees, and what it is blind to."""

import ast

import pytest

from kplib.kernels.cache import digests

SOURCE = """
from kplib.kernels.inner import LIMIT

def walk(steps, first=0):
    return [f"{step:>{LIMIT}} é" for step in range(first, steps)]
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Writes modules into a package of its own, and forgets what was read before."""
    monkeypatch.setattr(digests, "PACKAGE", tmp_path / "kplib")

    def forget():
        digests._digest.cache_clear()
        digests._within.cache_clear()

    def write(files):
        for name, source in files.items():
            (path := digests.PACKAGE / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(source, encoding="utf-8")
        monkeypatch.setattr(digests, "_modules", {})
        forget()

    write({"kernels/outer.py": SOURCE, "kernels/inner.py": "LIMIT = 3"})
    yield write
    forget()


def both():
    return digests.compile_digest("kplib.kernels.outer"), digests.run_digest("kplib.kernels.outer")


def test_docstrings_comments_and_layout_do_not_count(install):
    before = both()
    documented = SOURCE.replace("first=0):", 'first = 0,\n):  # why\n    """What."""')
    install({"kernels/outer.py": f'"""A module."""\n{documented}', "kernels/inner.py": "LIMIT = (0x3)"})
    assert both() == before


@pytest.mark.parametrize("first", ["1", "0.0", "False", "None", "''", "-0"])
def test_an_edit_counts_even_between_empty_values(install, first):
    before = both()
    install({"kernels/outer.py": SOURCE.replace("first=0", f"first={first}")})
    assert not {*both()} & {*before}


def test_the_digest_is_the_same_under_every_python(install, monkeypatch):
    assert both()[0] == "fc966484ca17f4a2"
    parse = ast.parse

    def with_a_new_field(source):  # as Python 3.15 has it
        tree = parse(source)
        for node in tree.body:
            node._fields, node.is_lazy = (*node._fields, "is_lazy"), 0
        return tree

    with monkeypatch.context() as patch:
        patch.setattr(ast, "parse", with_a_new_field)
        install({})
        found = both()[0]
    assert found == "fc966484ca17f4a2"


@pytest.mark.parametrize(
    ("statement", "file"),
    [
        ("def later():\n    from kplib.kernels.deep import helper", "kernels/deep/helper.py"),
        ("from kplib.kernels.deep import VALUE", "kernels/deep/__init__.py"),
        ("import kplib.problems.scaling", "problems/scaling.py"),
    ],
)
def test_what_is_imported_counts(install, statement, file):
    install({"kernels/inner.py": statement, file: "VALUE = 1"})
    before = digests.run_digest("kplib.kernels.outer")
    install({file: "VALUE = 2"})
    assert digests.run_digest("kplib.kernels.outer") != before


def test_a_package_counts_with_its_subfolders_and_a_missing_one_is_an_error(install):
    install({"solvers/__init__.py": "", "solvers/kp/bound.py": "VALUE = 1"})
    before = digests.run_digest("kplib.solvers")
    install({"solvers/kp/bound.py": "VALUE = 2"})
    assert digests.run_digest("kplib.solvers") != before
    with pytest.raises(ModuleNotFoundError, match="kplib.solvers.moved"):
        digests.run_digest("kplib.solvers.moved")


def test_an_edit_counts_once_its_module_is_imported_again(install):
    before = both()
    (digests.PACKAGE / "kernels" / "inner.py").write_text("LIMIT = 4")
    assert both() == before
    digests.note_source("kplib.kernels.inner")
    assert not {*both()} & {*before}
