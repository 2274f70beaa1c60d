"""Export, drawing from an export, and the count of fresh runs that equal it."""

import re

import pandas as pd
import pytest
from nbformat.v4 import new_notebook

import kplib
from kplib.cli import main
from kplib.experiments import Batch, archive, batching, plan, run_batches, verify
from kplib.workbook import execution, protocols

BATCHES = [Batch("ms", "kp1", 4, evaluations=200), Batch("random", "kp2", 2, evaluations=20)]


@pytest.fixture
def results(tmp_path, monkeypatch):
    """The export of a protocol of six runs, from a store that also holds others."""
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))
    monkeypatch.setattr(protocols, "batches", lambda *names, **parameters: BATCHES)
    monkeypatch.setattr(archive, "committed", lambda: tmp_path / "results")
    run_batches([*BATCHES, Batch("ms", "kp1", 9, evaluations=200)], store=tmp_path / "store")
    assert main(["export", "gmbo", "--out", str(tmp_path / "results")]) == 0
    return tmp_path / "results"


def test_an_export_gives_the_same_frame_with_no_computing_or_loading(results, tmp_path, monkeypatch):
    assert len(pd.read_parquet(results / "gmbo.parquet")) == 6
    assert verify(results).repeated == 6
    from_store = run_batches(BATCHES, store=tmp_path / "store")
    monkeypatch.delattr(plan.catalogue, "load")
    monkeypatch.delattr(batching, "scheduled")
    pd.testing.assert_frame_equal(run_batches(BATCHES, recorded=results), from_store)


def test_a_run_that_is_not_recorded_is_an_error(results):
    with pytest.raises(kplib.InputError, match="1 of 5 runs are not recorded.*run 4 of ms on kp1"):
        run_batches([Batch("ms", "kp1", 5, evaluations=200)], recorded=results)


def test_an_incomplete_store_exports_nothing(results, tmp_path, capsys):
    assert main(["export", "--store", str(tmp_path / "empty"), "--out", str(tmp_path / "new")]) == 2
    assert "lacks 6 runs of gmbo" in capsys.readouterr().err and not (tmp_path / "new").exists()


def test_the_closing_count_compares_this_store_with_the_committed_runs(
    results, tmp_path, monkeypatch, capsys
):
    def counts():
        assert main(["reproduce", "arena", "--out", str(tmp_path)]) == 0
        return re.findall(r"(\d+ of \d+) fresh runs equal the committed ones", capsys.readouterr().out)

    monkeypatch.setattr(execution, "execute", lambda *arguments: (new_notebook(), None))
    assert counts() == ["6 of 6"] * 2  # for the notebook, and for the command
    committed = pd.read_parquet(results / "gmbo.parquet")
    committed.loc[0, "solution"] = committed.solution[0][::-1]
    committed.assign(behaviour="older").to_parquet(results / "gmbo.parquet")
    assert counts() == ["5 of 6"] * 2
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "empty"))
    assert counts() == ["0 of 0"] * 2
