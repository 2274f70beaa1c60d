"""The manual's examples run, its commands parse, and its links lead somewhere."""

import json
import re
import shlex
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    pattern = rf"(<!-- not tested -->\s*)?^```{language}\n(.*?)^```"
    found = re.findall(pattern, page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    return [code for excused, code in found if not excused]


@pytest.mark.filterwarnings("error::kplib.FairnessWarning")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda p: p.name)
def test_python_examples_run_without_the_instance_files(page, tmp_path, monkeypatch, no_instances):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))
    namespace = {"__name__": "example"}
    for code in blocks(page, "python"):
        exec(compile(code, page.name, "exec"), namespace)
    assert namespace.keys() - {"__name__", "__builtins__"}


def test_command_examples_use_flags_that_exist():
    text = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
    commands = re.findall(r"^(?:\$ |\.venv/bin/)?kplib ([a-z]+)( .*)?$", text, re.MULTILINE)
    assert len(commands) > 10
    for command, arguments in commands:
        parser = ArgumentParser(command)
        import_module(f"kplib.cli.{command}").add_arguments(parser)
        parser.parse_args(shlex.split(arguments, comments=True))


@each_page
def test_links_lead_to_files_and_headings(page):
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = target.partition("#")
        linked = page.parent / name if name else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)$", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in headings]


def test_the_reference_names_every_released_algorithm():
    named = set(json.loads((ROOT / "tests/released/frozen/4e11ae6/algorithms.json").read_bytes()))
    text = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    within_a_range = {f"ms{k}" for k in range(2, 9)} | {"hlms-c2", "hlms-c3"}
    assert {name for name in named if f"`{name}`" not in text} <= within_a_range
