"""Stored runs outlive a change of the code only if the golden runs are equal."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import check
import golden_runs
import pandas as pd
import pytest

from kplib.experiments import archive
from kplib.folders import PACKAGE
from kplib.metaheuristics import OPTIONS, filing

COMMAND = "`python tests/golden/check.py`"
GOLDEN = check.read_golden()
# A new algorithm has no golden runs until the command is run, and until then any edit retires its runs.
KNOWN = {name: algorithm for name, algorithm in golden_runs.algorithms().items() if name in GOLDEN}


def test_todays_digests_are_recorded():
    edited = [name for name, each in KNOWN.items() if filing.recorded()[name]["checked"] != each.digest]
    assert not edited, f"Their code has changed, so their stored runs are not reused. Run {COMMAND}."


def test_the_golden_runs_try_every_value_of_every_option():
    for name, algorithm in KNOWN.items():
        tried = GOLDEN[name]["values"]
        missing = golden_runs.missing_values(algorithm, tried)
        assert not missing, f"The golden runs of {name} lack these values. Run {COMMAND} to add them."
        cases = golden_runs.cases(name, tried)
        assert all({case[option] for case in cases} == {*values} for option, values in tried.items())


def test_a_new_value_is_missed(monkeypatch):
    monkeypatch.setitem(OPTIONS, "levy", replace(OPTIONS["levy"], values=(*OPTIONS["levy"].values, "new")))
    assert golden_runs.missing_values(KNOWN["ms"], GOLDEN["ms"]["values"]) == {"levy": ["new"]}


def test_the_golden_runs_are_equal():
    assert check.differences(GOLDEN, KNOWN) == {}, f"Results have changed. {COMMAND} says what to do."


@pytest.mark.skipif(not archive.committed().is_dir(), reason="there is no data/results")
def test_the_committed_runs_are_filed_as_todays_runs_would_be():
    filed = pd.read_parquet(archive.committed(), columns=["algorithm", "behaviour"]).drop_duplicates()
    pairs = [(name, digest) for name, digest in filed.to_numpy() if name in KNOWN]
    assert pairs and [name for name, digest in pairs if filing.recorded()[name]["filed_as"] != digest] == []


def test_a_rename_and_a_move_keep_the_stored_runs_and_a_real_change_does_not(tmp_path):
    """On a copy of kplib, whose random search is edited."""
    for folder, name in (
        (PACKAGE, "kplib"),
        (Path(__file__).parent, "golden"),
        (PACKAGE.parent / "data", "data"),
    ):
        shutil.copytree(folder, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__", "results"))
    module = sys.modules[KNOWN["random"].compiled().__module__]
    search = tmp_path / Path(module.__file__).relative_to(PACKAGE.parent)
    record, source = tmp_path / filing.EQUAL_DIGESTS.relative_to(PACKAGE.parent), search.read_text()
    before = filing.recorded()["random"]

    def checked(*arguments):
        command = [sys.executable, str(tmp_path / "golden" / "check.py"), "random", *arguments]
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        finished = subprocess.run(command, env=environment, capture_output=True, text=True)
        return finished, json.loads(record.read_bytes())["random"]

    search.with_name("moved.py").write_text("from kplib.kernels.bits import random_bits")
    moved = source.replace("kplib.kernels.bits", f"{module.__package__}.moved")
    search.write_text(renamed := moved.replace("size", "members"))
    finished, after = checked()
    assert source != moved != renamed and finished.returncode == 0, finished.stderr
    assert after["checked"] != before["checked"] and after["filed_as"] == before["filed_as"]

    search.write_text(source.replace("np.int64(0), size)", "np.int64(0), size - 1)"))
    finished, unchanged = checked()
    assert (finished.returncode, unchanged) == (1, after)
    assert "golden runs differ" in finished.stdout and "--changed" in finished.stderr

    finished, changed = checked("--changed", "random")
    assert finished.returncode == 0 and changed["filed_as"] == changed["checked"] != before["filed_as"]


def test_code_that_was_not_checked_is_filed_apart():
    name, record = next(iter(filing.recorded().items()))
    assert filing.filed_as(name, record["checked"]) == record["filed_as"]
    assert filing.filed_as(name, "edited") == "edited"
