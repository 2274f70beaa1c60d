import math

import pandas as pd
import pytest

from kplib.analysis.samples import Sample

RUNS = pd.DataFrame(
    {
        "value": [100, 94],
        "evaluations": 1000,
        "generations": 20,
        "seconds": 2.0,
        "trace_evaluations": [[10, 260], [50]],
        "trace_values": [[80, 100], [94]],
    }
)


def test_statistics_by_hand():
    expected = {
        "best": 100,
        "worst": 94,
        "mean": 97,
        "std": 3,
        "sr": 0.5,
        "pdev": 3,
        "max_iter": 6,
        "time": 0.52,
    }
    assert {name: Sample(RUNS, 100).statistic(name) for name in expected} == pytest.approx(expected)


def test_there_is_no_time_to_an_optimum_never_reached():
    assert math.isnan(Sample(RUNS, 101).statistic("mean_iter"))


def test_a_trace_is_a_step_function():
    assert Sample(RUNS, 100).values_after([9, 10, 259, 260]).tolist() == [[0, 80, 80, 100], [0, 0, 94, 94]]
