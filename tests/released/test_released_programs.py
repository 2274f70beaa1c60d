"""The released notebooks and examples still run, and write what scripts read. No result is pinned."""

import ast
import json

import pytest
from matplotlib.figure import Figure
from released_support import FROZEN, frozen

import kplib
from kplib import cli, workbook

# One small instance and few algorithms keep the notebooks quick.
SELECTIONS = {
    "gmbo": ("kp4", "gmbo"),
    "hlms": ("sento1", "hlms"),
    "dehlo": ("cb-5.100-00", "dehlo2"),
    "bms": ("udkp1", "ms1"),
    "arena": ("kp1", "dehlo2,hlms"),
}
COLUMNS = {
    "cells.csv": "table instance algorithm statistic printed ours verdict",
    "claims.csv": "claim test evidence verdict",
}


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))
    monkeypatch.setattr(Figure, "draw", lambda *_: None)  # figures are built, but painting them is slow


def execute(notebook, **parameters):
    """As papermill does it, but in this process: the parameters follow the first cell."""
    first, *others = frozen("notebooks")[notebook]
    namespace = {"__name__": "notebook"}
    exec(first, namespace)
    namespace |= parameters
    for cell in others:
        exec(cell, namespace)


@pytest.mark.parametrize("name", SELECTIONS)
def test_a_copy_of_a_released_notebook_runs(name, tmp_path):
    instances, algorithms = SELECTIONS[name]
    execute(name, preset="smoke", instances=instances, algorithms=algorithms, workers=1, out=tmp_path)
    execute("overview", preset="smoke", out=tmp_path)
    folder = tmp_path / "smoke" / name
    if name == "arena":
        assert (folder / "leaderboard-kp.csv").is_file()
        return
    for file, columns in COLUMNS.items():
        header = (folder / file).read_text(encoding="utf-8").splitlines()[0].split(",")
        assert header[: len(columns.split())] == columns.split()
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    assert summary.keys() >= frozen("summary-v1").keys()


def test_a_released_notebook_fails_when_a_method_is_removed(monkeypatch, tmp_path):
    monkeypatch.delattr("kplib.replication.showing.overview.Overview.scorecard")
    with pytest.raises(AttributeError, match="scorecard"):
        execute("overview", out=tmp_path)


def assigned(cell):
    return {target.id for statement in ast.parse(cell).body for target in getattr(statement, "targets", ())}


@pytest.mark.parametrize("name", frozen("notebooks"))
def test_todays_notebook_takes_the_released_parameters(name):
    cells = json.loads(workbook.locate(name).read_text(encoding="utf-8"))["cells"]
    (today,) = [cell for cell in cells if "parameters" in cell["metadata"].get("tags", ())]
    assert assigned("".join(today["source"])) >= assigned(frozen("notebooks")[name][0])


@pytest.mark.parametrize("page", frozen("examples"))
def test_the_released_manuals_examples_run(page, no_instances):
    namespace = {"__name__": "example"}
    for code in frozen("examples")[page]:
        exec(compile(code, str(FROZEN / page), "exec"), namespace)
    assert "kplib" in namespace


def test_solve_prints_the_released_json_keys(capsys):
    assert cli.main(["solve", "kp1", "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    keys = "name value bound optimal items item_names constraints method"
    assert record.keys() >= set(keys.split())
    assert record["constraints"][0].keys() >= {"name", "used", "capacity"}


def test_an_experiment_has_the_released_columns():
    columns = "algorithm instance reading run seed value evaluations generations seconds x"
    runs = kplib.experiment("greedy", "kp1", runs=1)
    assert set(runs) >= {*columns.split(), "trace_evaluations", "trace_values"}
