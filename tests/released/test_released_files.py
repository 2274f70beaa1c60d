"""A store, an export and a summary of version 1 open whole."""

import shutil

import pandas as pd
import pytest
from kplib.papers.overview import write_index
from kplib.papers.summary import Summary
from released_support import FROZEN, frozen

import kplib
from kplib.experiments import archive, verify

RUNS = 8  # two each of GMBO, HLMS, DEHLO2 and MS1, on kp1


@pytest.mark.parametrize("folder", ["store-v1", "export-v1"])
def test_every_stored_run_passes_the_checks(folder):
    audit = verify(FROZEN / folder, sample=0)
    assert (audit.runs, audit.checked, audit.faults) == (RUNS, RUNS, [])


def test_exported_runs_still_come_out_bit_for_bit():
    audit = verify(FROZEN / "export-v1", sample=RUNS)
    assert (audit.repeated, audit.faults) == (RUNS, [])


def test_an_export_keeps_every_row_and_column():
    stored = pd.read_parquet(FROZEN / "export-v1")
    pd.testing.assert_frame_equal(archive.read(FROZEN / "export-v1").to_pandas()[list(stored)], stored)


def test_a_store_keeps_its_runs_when_new_ones_join_them(tmp_path):
    store = shutil.copytree(FROZEN / "store-v1", tmp_path / "store")
    for runs in 1, 2, 3:  # enough files to be merged with the old ones
        kplib.experiment("random", "kp1", runs=runs, evaluations=10, store=store)
    audit = verify(store, sample=0)
    assert (audit.runs, audit.faults) == (RUNS + 3, [])
    assert not (store / "_damaged").exists()


def test_a_summary_keeps_every_field_and_is_shown(tmp_path):
    folder = tmp_path / "paper" / "bms"
    folder.mkdir(parents=True)
    shutil.copy(FROZEN / "summary-v1.json", folder / "summary.json")
    stored, summary = frozen("summary-v1"), Summary.load(folder)
    del stored["version"]
    assert {name: getattr(summary, name) for name in stored} == stored
    index = write_index(tmp_path, "paper").read_text(encoding="utf-8")
    assert all(text in index for text in (stored["citation"], stored["claims"][0], stored["controls"][:40]))
