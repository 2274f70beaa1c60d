"""The notebooks themselves, executed once at the smoke preset."""

import re
import shutil
import subprocess
from urllib.parse import unquote

import pytest

from kplib import cli, papers

VERDICTS = ("cells.csv", "effects.csv", "claims.csv", "multiverse.csv", "findings.csv")


def test_the_notebooks_write_every_table_and_figure_and_the_index_leads_to_them(monkeypatch, tmp_path):
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))
    names = [*papers.NAMES, "overview"]
    assert cli.main(["reproduce", *names, "--preset", "smoke", "--workers", "1", "--out", str(tmp_path)]) == 0
    root = tmp_path / "smoke"

    expected = set()
    for name in papers.NAMES:
        paper = papers.paper(name)
        files = [f"table-{each.number:02}.{kind}" for each in paper.tables for kind in ("csv", "md", "tex")]
        files += [f"figure-{each.number:02}.{kind}" for each in paper.figures for kind in ("png", "pdf")]
        expected |= {root / name / file for file in (*files, *VERDICTS)}
        assert not re.search("matches|better\n|worse\n", (root / name / "cells.csv").read_text())
    for page in (root / "index.html", root / "overview" / "overview.html"):
        addresses = re.findall(r'href="(?!#|data:|https:|../arena)([^"#]+)', page.read_text(encoding="utf-8"))
        linked = {(page.parent / unquote(address)).resolve() for address in addresses}
        assert {path.resolve() for path in expected} <= linked
        assert all(path.is_file() for path in linked)
    assert len(re.findall(rb"/Type ?/Page\b", (root / "report.pdf").read_bytes())) > 1
    for name in names:
        page = (root / name / f"{name}.html").read_text(encoding="utf-8")
        assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r' id="([^"]+)"', page))
        assert ("The prose of this notebook" in page) == (name != "overview")
        notebook = (root / name / f"{name}.ipynb").read_text(encoding="utf-8")
        assert '"stderr"' not in notebook and "nothing to draw" not in notebook

    if not shutil.which("pdflatex"):
        pytest.skip("the notebooks ran, but compiling their tables needs pdflatex")
    inputs = "".join(
        rf"\input{{{path.relative_to(root).as_posix()}}}" for path in sorted(root.glob("*/*.tex"))
    )
    (root / "all.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs,longtable}}\begin{{document}}{inputs}\end{{document}}"
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=root, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
