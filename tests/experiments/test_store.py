import errno
import json
import os
import platform
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from experiment_support import files, outcomes, own_instance, stored_count

import kplib
from kplib.experiments import StoreError, plan, records, verify

VERSION_1 = Path(__file__).parent / "store-v1"


def ask(store, algorithm="random", instance=None, **settings):
    settings = {"runs": 3, "evaluations": 100, **settings}
    return kplib.experiment(algorithm, instance or own_instance(), store=store, **settings)


def test_going_from_30_runs_to_50_costs_20(tmp_path, computed):
    ask(tmp_path, runs=30)
    resumed = ask(tmp_path, runs=50)
    assert len(computed) == 50
    assert outcomes(resumed) == outcomes(ask(None, runs=50))


def test_pandas_reads_the_store(tmp_path):
    frame = ask(tmp_path, "ms", population=10)
    stored = pd.read_parquet(tmp_path).sort_values("run")
    assert stored.value.tolist() == frame.value.tolist()
    row, instance = stored.iloc[0], own_instance()
    x = np.unpackbits(np.frombuffer(row.solution, "u1"), count=row.n)
    assert x @ instance.profits == row.value == row.trace_values[-1]
    assert (row.reading, row.max_evaluations, row.fingerprint) == ("hlms/closest", 100, instance.fingerprint)
    assert json.loads(row.options)["population"] == 10
    assert json.loads(row.software)["numpy"] == np.__version__
    assert platform.machine() in row.machine


@pytest.mark.parametrize(
    "change",
    [
        {"population": 12},
        {"evaluations": 101},
        {"seed": 1},
        {"instance": own_instance(seed=1)},
        {"fresh": True},
    ],
    ids=lambda change: next(iter(change)),
)
def test_nothing_is_reused_after_a_change(tmp_path, computed, change):
    ask(tmp_path, "ms", population=10)
    ask(tmp_path, "ms", **{"population": 10, **change})
    assert len(computed) == len(pd.read_parquet(tmp_path)) == 6


def test_nothing_is_reused_after_the_code_changes(tmp_path, computed, monkeypatch):
    ask(tmp_path)
    configure = plan.configure
    monkeypatch.setattr(plan, "configure", lambda *a, **k: replace(configure(*a, **k), behaviour="new"))
    ask(tmp_path)
    assert len(computed) == 6
    assert pd.read_parquet(tmp_path).behaviour.nunique() == 2


def test_editing_your_own_algorithm_invalidates_its_runs(tmp_path, computed):
    file = tmp_path / "mine.py"
    for share, total in [(0.1, 3), (0.1, 3), (0.2, 6)]:
        file.write_text(f"def guess(problem, rng):\n    problem.evaluate(rng.random(problem.n) < {share})\n")
        ask(tmp_path / "store", f"{file}:guess", scheduler="threads")
        assert len(computed) == total


def test_a_failed_run_is_not_stored_but_earlier_ones_are(tmp_path):
    def broken(problem, rng):
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError) as failure:
        ask(tmp_path, ["random", broken], workers=1)
    assert "run 0 of broken on mine" in failure.value.__notes__[0]
    assert pd.read_parquet(tmp_path).algorithm.tolist() == ["random"] * 3


def test_small_files_are_merged_and_nothing_is_lost(tmp_path, computed):
    for runs in range(1, 13):
        ask(tmp_path, runs=runs)
    assert len(files(tmp_path)) <= 4
    assert len(computed) == len(pd.read_parquet(tmp_path)) == 12


def test_a_file_merged_away_during_a_look_up_is_followed(tmp_path, computed, monkeypatch):
    ask(tmp_path)
    [file], read = files(tmp_path), records.read

    def moving_read(path, settings):
        if path == file:
            file.rename(file.with_name("merged.parquet"))
        return read(path, settings)

    monkeypatch.setattr(records, "read", moving_read)
    ask(tmp_path)
    assert len(computed) == 3


def test_a_look_up_opens_only_the_files_of_its_instance(tmp_path, monkeypatch):
    ask(tmp_path, instance=[own_instance(f"i{seed}", seed) for seed in range(5)])
    opened, read = [], records.read
    monkeypatch.setattr(records, "read", lambda path, settings: opened.append(path) or read(path, settings))
    ask(tmp_path, instance=own_instance("i2", 2))
    assert len(opened) == 1


def test_a_wrong_bit_anywhere_is_found(tmp_path):
    ask(tmp_path)
    [file] = files(tmp_path)
    sound = file.read_bytes()
    for position in range(0, len(sound), 17):
        file.write_bytes(with_a_wrong_bit(sound, position))
        with pytest.raises(records.DamagedFile):
            records.read(file)


def with_a_wrong_bit(content, position=2000):
    return content[:position] + bytes([content[position] ^ 1]) + content[position + 1 :]


@pytest.mark.parametrize(
    "damage",
    [lambda content: b"", lambda content: content[:900], with_a_wrong_bit],
    ids=["empty", "truncated", "one bit"],
)
def test_a_damaged_file_is_named_set_aside_and_recomputed(tmp_path, computed, caplog, damage):
    ask(tmp_path)
    [file] = files(tmp_path)
    whole = ask(tmp_path, runs=5)
    file.write_bytes(damage(file.read_bytes()))
    assert outcomes(ask(tmp_path, runs=5)) == outcomes(whole)
    assert len(computed) == 5 + 3 and str(file) in caplog.text
    assert (tmp_path / "_damaged" / file.name).exists() and len(pd.read_parquet(tmp_path)) == 5


def test_a_store_that_cannot_be_made_fails_before_any_run(tmp_path, computed):
    (tmp_path / "file").touch()
    with pytest.raises(StoreError, match="run store .*file"):
        ask(tmp_path / "file" / "store")
    assert not computed


def test_a_full_disk_leaves_no_draft(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    ask(tmp_path)
    before = set(tmp_path.rglob("*"))
    monkeypatch.setattr(os, "fsync", full)
    assert len(ask(tmp_path)) == 3
    with pytest.raises(StoreError, match="No space left"):
        ask(tmp_path, runs=5)
    assert set(tmp_path.rglob("*")) == before


def test_a_newer_format_is_refused_and_left_alone(tmp_path):
    ask(tmp_path)
    [file] = files(tmp_path)
    newer = pq.read_table(file).replace_schema_metadata({"kplib.runs.format": "2"})
    pq.write_table(newer, file := file.with_name("newer.parquet"))
    with pytest.raises(kplib.InputError, match="newer kplib"):
        ask(tmp_path)
    assert file.exists()


def test_format_version_1_stays_readable_and_its_keys_stay_valid(tmp_path, computed, monkeypatch):
    """store-v1 was written by `ask(store, "random", "kp1")`. Never write it again."""
    store = shutil.copytree(VERSION_1, tmp_path / "store")
    audit = verify(store, sample=0)
    assert (audit.checked, audit.faults) == (3, [])

    old = pd.read_parquet(store).sort_values("run")
    as_then = {"behaviour": old.behaviour.iloc[0], "options": json.loads(old.options.iloc[0])}
    configure = plan.configure
    monkeypatch.setattr(plan, "configure", lambda *a, **k: replace(configure(*a, **k), **as_then))
    assert ask(store, instance="kp1", runs=4).value[:3].tolist() == old.value.tolist()
    assert len(computed) == 1 and stored_count(store) == 4
