import hashlib

import numpy as np
import pytest
from experiment_support import outcomes, own_instance

import kplib
from kplib.experiments import Batch, run_batches, run_seed


def test_each_row_is_the_single_run_with_its_seed():
    instance = own_instance()
    settings = {"evaluations": 500, "population": 10, "reading": "as-printed"}
    frame = kplib.experiment(["ms"], [instance], runs=4, **settings)
    assert frame.run.tolist() == [0, 1, 2, 3] and frame.seed.nunique() == 4
    for row in frame.itertuples():
        alone = kplib.run("ms", instance, seed=row.seed, **settings)
        assert (row.value, row.evaluations) == (alone.value, alone.evaluations)
        assert row.x.tolist() == alone.x.tolist()
        assert np.array_equal(np.c_[row.trace_evaluations, row.trace_values], alone.trace)


def test_seed_is_as_documented():
    assert run_seed(7, "ms", "kp1", 3) == int(hashlib.sha256(b"7\nms\nkp1\n3").hexdigest()[:12], 16)


def test_order_workers_and_company_change_nothing():
    first, second = own_instance("a", 1), own_instance("b", 2)
    many = kplib.experiment(["random", "ms"], [first, second], runs=6, evaluations=300, workers=3)
    few = kplib.experiment("ms", second, runs=2, evaluations=300, workers=1)
    assert outcomes(many.query("algorithm == 'ms' and instance == 'b' and run < 2")) == outcomes(few)
    other = kplib.experiment("ms", second, runs=2, evaluations=300, seed=1)
    assert set(other.seed).isdisjoint(few.seed)


def test_a_run_asked_for_twice_is_computed_once(computed):
    batches = [
        Batch("random", "kp1", 3, evaluations=9),
        Batch("random", "kp1", 2, evaluations=9, label="again"),
    ]
    frame = run_batches(batches)
    assert len(computed) == 3
    assert frame.batch.tolist() == [0, 0, 0, 1, 1]
    assert frame.label.tolist() == ["random"] * 3 + ["again"] * 2
    assert frame.solution[3:].tolist() == frame.solution[:2].tolist()


def test_no_batches_give_an_empty_frame():
    assert run_batches([]).value.tolist() == []


def test_decimal_profits_stay_decimal():
    instance = kplib.Instance([0.1, 0.2, 0.05], [1, 1, 1], 2)
    assert kplib.experiment("greedy", instance, runs=1).value.tolist() == [0.3]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"algorithms": ["random", "hlsm"]}, "hlms"),
        ({"instances": ["kp1", "sentoo1"]}, "sento1"),
        ({"algorithms": []}, "empty"),
        ({"algorithms": "ms", "populaton": 5}, "population"),
        ({"runs": 0}, "runs"),
        ({"workers": 0}, "workers"),
        ({"seed": -1}, "seed"),
        ({"store": 5}, "store"),
    ],
)
def test_bad_input_fails_before_any_run(computed, change, message):
    with pytest.raises(kplib.InputError, match=message):
        kplib.experiment(**{"algorithms": ["random"], "instances": ["kp1"], "evaluations": 10, **change})
    assert not computed


def test_namesakes_are_told_apart():
    frame = kplib.experiment("greedy", [kplib.Instance([p], [1], 1) for p in (5, 7)], runs=1)
    assert dict(zip(frame.instance, frame.value, strict=True)) == {"instance": 5, "instance (2)": 7}
