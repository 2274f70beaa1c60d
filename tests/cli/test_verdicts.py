"""What `kplib reproduce` says of the papers, and one table by its number."""

import json
import re

import nbformat
import pytest
from nbformat.v4 import new_notebook

from kplib import cores, destinations
from kplib.cli import main
from kplib.replication.judging.marks import Marks
from kplib.replication.showing.conclusions import Summary
from kplib.workbook import execution

MARKS = Marks("match", True, "reproduced", 9, 10, 0, 0, 8, 8, 8, 0, "greedy", 0, 0.01)


def save_summary(folder, marks):
    texts = dict.fromkeys(("problem", "citation", "basis", "notice", "controls", "below_greedy"), "")
    by_reading = {field: {"closest": ""} for field in ("grades", "matched", "numbers")}
    judged = {
        "claims": ["A claim"],
        "verdicts": {"closest": ["holds"]},
        "marks": {"closest": marks._asdict()},
    }
    Summary(folder.name.upper(), **texts, **by_reading, **judged).save(folder)


def test_each_verdict_comes_as_its_notebook_ends_and_the_scorecard_last(tmp_path, monkeypatch, capsys):
    def execute(notebook, given, console, name, yielding):
        said_before[name] = capsys.readouterr().out
        save_summary(tmp_path / "quick" / name, MARKS)
        return new_notebook(), None

    said_before = {}
    monkeypatch.setattr(execution, "execute", execute)
    monkeypatch.setattr(cores, "available_cores", lambda: 1)
    monkeypatch.setattr(destinations, "published", lambda: tmp_path / "published")
    save_summary(tmp_path / "published" / "gmbo", MARKS._replace(effects="not reproduced"))
    save_summary(tmp_path / "published" / "dehlo", MARKS._replace(means_matched=7))
    save_summary(tmp_path / "quick" / "bms", MARKS)  # an earlier command's
    assert main(["reproduce", "gmbo", "dehlo", "--from-results", "--out", str(tmp_path)]) == 0

    assert list(said_before) == ["dehlo", "gmbo"]  # the shorter one first
    assert all(words in said_before["gmbo"] for words in ("levels match (8 of 8", "9 of 10", "dehlo.html"))
    scorecard, published = capsys.readouterr().out.partition("Scorecard")[2].split("\n\n")
    assert re.findall("^[A-Z]+", scorecard, re.MULTILINE) == ["GMBO", "DEHLO"]
    assert re.search("GMBO.*effects not reproduced", published) and "DEHLO" not in published


@pytest.mark.usefixtures("real_instances")
def test_one_table_equals_the_published_one_and_nothing_else_is_made(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))
    assert main(["reproduce", "dehlo", "--preset", "paper", "--tables", "4", "--out", str(tmp_path)]) == 0
    before, after = capsys.readouterr().out.split("\n", 1)
    assert "14 runs" in before and "14 of 14 fresh runs equal" in after and "table-04.md" in after

    folder, tables = tmp_path / "paper" / "dehlo", ["table-04.csv", "table-04.md", "table-04.tex"]
    assert sorted(path.name for path in folder.iterdir()) == [
        "dehlo.html",
        "dehlo.ipynb",
        "partial.txt",
        *tables,
    ]
    for name in tables:
        assert (folder / name).read_bytes() == (destinations.published() / "dehlo" / name).read_bytes()
    shown = json.dumps(nbformat.read(folder / "dehlo.ipynb", 4).cells[-1].outputs)
    assert "cb-30.500-29" in shown and "SystemExit" not in shown and "stderr" not in shown
