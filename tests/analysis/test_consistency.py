"""The shared checks on cases worked by hand. tests/reviewing shows that real runs never fail them."""

from fractions import Fraction

import pytest

from kplib.analysis import crosschecks
from kplib.analysis.consistency import RunStatistics, deviation_range, faults
from kplib.analysis.rounding import PrintedColumn, PrintedValue
from kplib.problems import catalogue


def summary(statistics, runs=10):
    """Runs on an instance of whole profits whose optimum is 100."""
    read = {name: PrintedValue.of(text) for name, text in (pair.split("=") for pair in statistics.split())}
    return RunStatistics(read, runs, True, 100, True, (Fraction(100), Fraction(100)))


@pytest.mark.parametrize(
    ("statistics", "expected"),
    [
        ("best=100 mean=99.0 worst=90 std=3.16 sr=0.90", []),  # nine runs of 100 and one of 90, over n - 1
        ("best=100 mean=99.0 worst=90 std=3.00 sr=0.90", []),  # and over n
        ("best=100 mean=99.0 worst=90 std=3.40", [("std", "deviation")]),
        ("best=100 mean=99.0 worst=90 std=2.90", [("std", "deviation")]),
        ("best=101 mean=99.0", [("best", "bound")]),
        ("best=99.5", [("best", "whole-number")]),
        ("best=98 mean=98.1", [("mean", "order")]),
        ("best=98 mean=95.0 worst=96", [("worst", "order")]),
        ("best=100 mean=99.5 worst=90", [("mean", "mean-range")]),
        ("best=100 mean=90.5 worst=90", [("mean", "mean-range")]),
        ("mean=95.25", [("mean", "whole-runs")]),
        ("sr=0.25", [("sr", "whole-runs")]),
        ("sr=1.20", [("sr", "success-rate")]),
        ("best=99 sr=0.10", [("sr", "success-rate")]),
        ("best=100 sr=0.00", [("sr", "success-rate")]),
        ("worst=99 sr=1.00", [("sr", "success-rate")]),
        ("worst=100 sr=0.90", [("sr", "success-rate")]),
        ("mean=94.0 worst=90 sr=0.50", [("sr", "success-rate")]),
        ("mean=99.70 sr=0.50", [("sr", "success-rate")]),
        ("mean=95.00 sr=0.50 std=4.90", [("std", "deviation")]),  # at least 5: five runs of 100, five of 90
        ("sr=1.00 std=0.50", [("std", "deviation")]),
        ("best=98 worst=96 pdev=5.00", [("pdev", "percent-deviation")]),
    ],
)
def test_faults(statistics, expected):
    assert [fault[:2] for fault in faults(summary(statistics))] == expected


def test_the_range_of_deviations_is_that_of_the_extreme_runs():
    # The least has eight runs of 95 between the ends, and the greatest five runs at each end.
    low, high = deviation_range(summary("best=100 mean=95.000 worst=90"))
    assert (low, high) == pytest.approx(((50 / 10) ** 0.5, (250 / 9) ** 0.5), abs=1e-3)


@pytest.mark.parametrize(
    ("text", "beside", "unit"),
    [
        ("24400", ["24274"], 1),
        ("24400", ["24300"], 100),
        ("24380", ["120150"], 10),
        ("25000", [], 100),
        ("1095400", ["141278"], 100),
        ("2.44E+04", ["24274"], 100),
        ("24350.00", ["24201.00"], 1),
        ("24350.00", ["24201.37"], Fraction(1, 100)),
    ],
)
def test_final_zeros_count_only_if_the_column_shows_that_they_do(text, beside, unit):
    assert (
        PrintedColumn("mean", map(PrintedValue.of, [text, *beside])).loosened(PrintedValue.of(text)).unit
        == unit
    )


@pytest.mark.parametrize(
    ("name", "stated", "check"),
    [
        ("gk07", "19220", None),  # the best known value before a second-hand report
        ("gk07", "19221", None),
        ("gk07", "19219", "stale-optimum"),
        ("gk07", "19222", "wrong-optimum"),
        ("gk11", "95237", None),
        ("f5", "481.07", None),
    ],
)
def test_stated_optima(name, stated, check):
    fault = crosschecks.optimum_fault(PrintedValue.of(stated), catalogue.entry(name))
    assert (fault and fault.check) == check
