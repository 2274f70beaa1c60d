"""Stored runs outlive a change of the code only if the golden runs are equal."""

import json
from dataclasses import replace

import check
import golden_runs
import pandas as pd
import pytest

from kplib.experiments import archive
from kplib.metaheuristics import OPTIONS, filing

COMMAND = "`python tests/golden/check.py`"
GOLDEN = check.read_golden()
# A new algorithm has no golden runs until the command is run, and until then any edit retires its runs.
KNOWN = {name: golden_runs.algorithm(name) for name in golden_runs.NAMES if name in GOLDEN}


def test_todays_digests_are_recorded():
    edited = [name for name, each in KNOWN.items() if filing.recorded()[name]["checked"] != each.digest]
    assert not edited, f"Their code has changed, so their stored runs are not reused. Run {COMMAND}."


def test_the_golden_runs_try_every_value_of_every_option():
    for name in KNOWN:
        tried = GOLDEN[name]["values"]
        missing = golden_runs.missing_values(name, tried)
        assert not missing, f"The golden runs of {name} lack these values. Run {COMMAND} to add them."
        cases = golden_runs.cases(name, tried)
        assert all({case[option] for case in cases} == {*values} for option, values in tried.items())


def test_a_new_value_is_missed(monkeypatch):
    monkeypatch.setitem(OPTIONS, "levy", replace(OPTIONS["levy"], values=(*OPTIONS["levy"].values, "new")))
    assert golden_runs.missing_values("ms", GOLDEN["ms"]["values"]) == {"levy": ["new"]}


def test_the_golden_runs_are_equal_on_this_machine():
    """The recorded digests show that this code has passed them all, so a sample of each search will do."""
    sample = {each.search: name for name, each in reversed(KNOWN.items()) if each.search}
    names = {*sample.values(), "hlms", "ms1", "dehlo2", filing.PLAIN, "dp"}
    assert check.differences(GOLDEN, names) == {}, f"Results have changed. {COMMAND} says what to do."


@pytest.mark.skipif(not archive.committed().is_dir(), reason="there is no data/results")
def test_the_committed_runs_are_filed_as_todays_runs_would_be():
    filed = pd.read_parquet(archive.committed(), columns=["algorithm", "behaviour"]).drop_duplicates()
    pairs = [(name, digest) for name, digest in filed.to_numpy() if name in KNOWN]
    assert pairs and [name for name, digest in pairs if filing.recorded()[name]["filed_as"] != digest] == []


def test_code_that_was_not_checked_is_filed_apart():
    record = filing.recorded()["random"]
    assert filing.filed_as("random", record["checked"]) == record["filed_as"]
    assert filing.filed_as("random", "edited") == "edited"


def test_a_change_on_purpose_retires_the_runs_of_those_algorithms_alone(tmp_path, monkeypatch):
    earlier = {name: {"checked": "old", "filed_as": "older"} for name in ("greedy", "random")}
    monkeypatch.setattr(filing, "recorded", lambda: earlier)
    monkeypatch.setattr(filing, "EQUAL_DIGESTS", tmp_path / "digests.json")
    monkeypatch.setattr(check, "GOLDEN", tmp_path / "golden.json")
    other_results = {**GOLDEN["random"], "outcomes": GOLDEN["greedy"]["outcomes"]}
    check.write(check.GOLDEN, GOLDEN | {"random": other_results})
    check.main(["greedy", "--changed", "random"])
    filed = {name: each["filed_as"] for name, each in json.loads(filing.EQUAL_DIGESTS.read_bytes()).items()}
    assert filed == {"greedy": "older", "random": KNOWN["random"].digest}
    assert check.differences(check.read_golden(), ["random"]) == {}
