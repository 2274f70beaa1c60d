"""The store, the export and the summary of each release open whole, and their runs are reused."""

import json
import shutil

import pandas as pd
import pytest
from kplib.papers.overview import write_index
from kplib.papers.summary import Summary
from released_support import FROZEN, each_release

import kplib
from kplib.experiments import archive, verify


@each_release
@pytest.mark.parametrize("folder", ["store-v1", "export-v1"])
def test_every_stored_run_passes_the_checks(release, folder):
    runs = len(pd.read_parquet(FROZEN / release / "export-v1"))
    audit = verify(FROZEN / release / folder, sample=0)
    assert (audit.runs, audit.checked, audit.faults) == (runs, runs, [])


@each_release
def test_an_export_keeps_every_row_and_column(release):
    stored = pd.read_parquet(export := FROZEN / release / "export-v1")
    pd.testing.assert_frame_equal(archive.read(export).to_pandas()[list(stored)], stored)


@each_release
def test_a_store_keeps_its_runs_when_new_ones_join_them(release, tmp_path):
    store = shutil.copytree(FROZEN / release / "store-v1", tmp_path / "store")
    before = verify(store, sample=0).runs
    for runs in range(1, 6):  # enough files to be merged with the old ones
        kplib.experiment("random", "kp1", runs=runs, evaluations=10, store=store)
    audit = verify(store, sample=0)
    assert (audit.runs, audit.faults) == (before + 5, [])
    assert not (store / "_damaged").exists()


@pytest.mark.filterwarnings("ignore::kplib.FairnessWarning")
def test_a_released_store_is_reused_without_repeating_a_run(tmp_path):
    """An algorithm whose results are corrected on purpose has to be left out here."""
    store = shutil.copytree(FROZEN / "4e11ae6" / "store-v1", tmp_path / "store")
    files, stored = set(store.rglob("*.parquet")), pd.read_parquet(store)
    runs = kplib.experiment(list(stored.algorithm.unique()), "kp1", runs=2, evaluations=300, store=store)
    assert sorted(runs.seconds) == sorted(stored.seconds)
    assert set(store.rglob("*.parquet")) == files


@pytest.mark.parametrize("file", sorted(FROZEN.glob("*/summary-v*.json")), ids=lambda file: file.stem)
def test_a_summary_keeps_every_field_and_is_shown(file, tmp_path):
    folder = tmp_path / "paper" / "bms"
    folder.mkdir(parents=True)
    shutil.copy(file, folder / "summary.json")
    stored, summary = json.loads(file.read_bytes()), Summary.load(folder)
    del stored["version"]
    assert {name: getattr(summary, name) for name in stored} == stored
    index = write_index(tmp_path, "paper").read_text(encoding="utf-8")
    assert all(text in index for text in (stored["citation"], stored["claims"][0], stored["controls"][:40]))
