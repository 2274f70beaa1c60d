import pandas as pd
import pytest
from experiment_support import files, own_instance

import kplib
from kplib.cli import main
from kplib.experiments import verify


@pytest.fixture
def store(tmp_path):
    kplib.experiment("ms", "kp1", runs=4, evaluations=200, store=tmp_path / "store")
    return tmp_path / "store"


def tamper(store, **changes):
    [file] = files(store)
    frame = pd.read_parquet(file)
    for column, change in changes.items():
        frame[column] = [change(frame[column][0]), *frame[column][1:]]
    frame.to_parquet(file.with_name("without-checksum.parquet"))
    file.unlink()


def test_an_honest_store_passes(store, capsys):
    assert main(["verify", str(store), "--sample", "3"]) == 0
    assert "4 solutions checked against their instances, 3 runs repeated" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"value": lambda value: value + 1}, "is worth"),
        ({"solution": lambda bits: b"\xff" * len(bits)}, "infeasible"),
        ({"solution": lambda bits: bits[1:]}, "wrong length"),
        ({"seed": lambda seed: seed + 1}, "seed"),
        ({"evaluations": lambda count: count + 1}, "budget"),
        ({"options": lambda text: "{}"}, "filed under"),
        ({"trace_evaluations": lambda steps: steps + 1}, "again gives another trace_evaluations"),
        (
            {
                "value": lambda v: 0,
                "solution": lambda bits: bytes(len(bits)),
                "trace_values": lambda v: 0 * v,
            },
            "again gives another value",
        ),
    ],
)
def test_tampering_fails(store, capsys, changes, message):
    tamper(store, **changes)
    assert main(["verify", str(store)]) == 1
    out = capsys.readouterr().out
    assert message in out and out.count("WRONG") == 1


def test_an_edit_in_place_names_the_file_and_the_run(store):
    [file] = files(store)
    pd.read_parquet(file).assign(value=lambda runs: runs.value + (runs.run == 2)).to_parquet(file)
    changed, wrong = verify(store).faults
    assert file.name in changed and wrong.startswith("run 2 of ms on kp1: the solution is worth")


def test_a_damaged_file_fails_and_stays_where_it_is(store):
    [file] = files(store)
    file.write_bytes(b"PAR1")
    assert str(file) in verify(store).faults[0] and file.exists()


def test_what_cannot_be_repeated_is_said(store, capsys):
    tamper(store, behaviour=lambda digest: "older")
    kplib.experiment("random", "kp1", runs=2, time_limit=0.01, store=store)
    assert main(["verify", str(store)]) == 0
    out = capsys.readouterr().out
    assert "6 solutions checked against their instances, 3 runs repeated" in out
    assert "2 not repeatable bit for bit: a time limit" in out and "1 not repeatable: made by other" in out


def test_your_own_instance_and_algorithm(tmp_path):
    def guess(problem, rng, share=0.5):
        problem.evaluate(rng.random((5, problem.n)) < share)

    kplib.experiment(guess, own_instance(), runs=2, evaluations=5, share=0.2, store=tmp_path)
    assert main(["verify", str(tmp_path)]) == 2  # nothing could be checked
    audit = verify(tmp_path, instances=[own_instance()], algorithms=[guess])
    assert (audit.checked, audit.repeated, audit.faults) == (2, 2, [])


def test_an_empty_folder_does_not_pass(tmp_path, capsys):
    assert main(["verify", str(tmp_path)]) == 2
    assert "no stored runs" in capsys.readouterr().err
