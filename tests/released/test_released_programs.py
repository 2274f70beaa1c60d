"""The released notebooks and examples still run, and write what scripts read. No result is pinned."""

import ast
import json
import subprocess
import sys
from functools import partial

import pytest
from released_support import each_entry, each_release, frozen

import kplib
from kplib import cli, workbook
from kplib.replication.showing import teaching

# One small instance and few algorithms keep the notebooks quick.
SELECTIONS = {
    "gmbo": ("kp4", "gmbo"),
    "hlms": ("sento1", "hlms"),
    "dehlo": ("cb-5.100-00", "dehlo2"),
    "bms": ("udkp1", "ms1"),
    "arena": ("kp1", "dehlo2,hlms"),
}
COLUMNS = {
    "cells.csv": "table,instance,algorithm,statistic,printed,ours,verdict",
    "claims.csv": "claim,test,evidence,verdict",
}


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch, unpainted):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))


def execute(release, notebook, **parameters):
    """As papermill does it, but in this process: the parameters follow the first cell."""
    first, *others = frozen(release, "notebooks")[notebook]
    namespace = {"__name__": "notebook"}
    exec(first, namespace)
    namespace |= parameters
    for cell in others:
        exec(cell, namespace)


@each_release
@pytest.mark.parametrize("name", SELECTIONS)
def test_a_copy_of_a_released_notebook_runs(release, name, tmp_path, monkeypatch):
    instances, algorithms = SELECTIONS[name]
    monkeypatch.setattr(teaching, "beside_the_kernel", partial(teaching.beside_the_kernel, preset="smoke"))
    monkeypatch.setattr(teaching, "render", lambda draw, title: draw() and None)
    execute(
        release, name, preset="smoke", instances=instances, algorithms=algorithms, workers=1, out=tmp_path
    )
    execute(release, "overview", preset="smoke", out=tmp_path)
    folder = tmp_path / "smoke" / name
    if name == "arena":
        assert (folder / "leaderboard-kp.csv").is_file()
        return
    for file, columns in (COLUMNS | frozen(release, "outputs")).items():
        assert (folder / file).read_text(encoding="utf-8").startswith(columns), file
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    assert summary.keys() >= (frozen(release, "summary-v1") | frozen(release, "summary-v2")).keys()


def test_a_released_notebook_fails_when_a_method_is_removed(monkeypatch, tmp_path):
    monkeypatch.delattr("kplib.replication.showing.overview.Overview.scorecard")
    with pytest.raises(AttributeError, match="scorecard"):
        execute("b996d23", "overview", out=tmp_path)


def assigned(cell):
    return {target.id for statement in ast.parse(cell).body for target in getattr(statement, "targets", ())}


@each_entry("notebooks")
def test_todays_notebook_takes_the_released_parameters(release, key):
    cells = json.loads(workbook.locate(key).read_text(encoding="utf-8"))["cells"]
    (today,) = [cell for cell in cells if "parameters" in cell["metadata"].get("tags", ())]
    assert assigned("".join(today["source"])) >= assigned(frozen(release, "notebooks")[key][0])


@each_entry("examples")
def test_the_released_manuals_examples_run(release, key, no_instances):
    namespace = {"__name__": "example"}
    for code in frozen(release, "examples")[key]:
        exec(compile(code, key, "exec"), namespace)
    assert "kplib" in namespace


def test_the_released_fifth_paper_runs(tmp_path):
    for name, content in frozen("4e11ae6", "scripts").items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content, encoding="utf-8")
    done = subprocess.run([sys.executable, "examples/toy_paper/toy.py"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert list(tmp_path.rglob("cells.csv"))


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
