"""A table of true figures is never called impossible, however it is rounded, spelt and laid out."""

import math
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_UP, Decimal

import numpy as np
import pandas as pd
import pytest

import kplib
from kplib.problems import catalogue

TABLES = 120


def rounding(rng, fewest_digits):
    """One of the ways in which a program or a person prints a number."""
    places, digits = int(rng.integers(0, 5)), int(rng.integers(fewest_digits, 8))
    mode = rng.choice([ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_UP])

    def decimal(x, places, mode=mode):
        return Decimal(repr(x)).quantize(Decimal(10) ** -places, mode)

    ways = [
        repr,
        lambda x: f"{x:.{places}f}",
        lambda x: f"{decimal(x, places):f}",
        lambda x: f"{math.floor(x * 10**places) / 10**places:.{places}f}",
        lambda x: f"{decimal(float(decimal(x, places + 1, ROUND_HALF_UP)), places, ROUND_HALF_UP):f}",
        lambda x: f"{x:.{digits - 1}E}",
        lambda x: f"{x:.{digits}g}",
    ]
    return ways[rng.integers(len(ways))]


def average(runs):
    """In the runs' own precision: one by one as a C loop adds them, or in pairs as NumPy does."""
    return float(runs.cumsum()[-1] / len(runs) if len(runs) <= 100 else runs.mean())


def deviation(runs, ddof):
    return math.sqrt(((runs - average(runs)) ** 2).sum() / (len(runs) - ddof))


def table_of(samples, rng):
    """A row for each sample, which is an instance's name, its optimum, an algorithm and the runs' values."""
    mean, std = rounding(rng, 3), rounding(rng, 1)
    value = mean if rng.random() < 0.5 else rounding(rng, 3)
    kind = np.float32 if rng.random() < 0.4 else np.float64
    ddof, percent = int(rng.integers(2)), rng.random() < 0.5
    rate = rng.choice(
        ["{:.0f}", "{:.1f}", "{:.2f}%"] if percent else ["{:.1f}", "{:.2f}", "{:.3f}", "{}"]
    ).format
    rows = [
        {
            "instance": name,
            "algorithm": algorithm,
            "optimum": str(optimum),
            "best": value(float(runs.max())),
            "mean": mean(average(runs.astype(kind))),
            "worst": value(float(runs.min())),
            "std": std(deviation(runs.astype(kind), ddof)),
            "success rate": rate(float(np.mean(runs >= optimum)) * (100 if percent else 1)),
        }
        for name, optimum, algorithm, runs in samples
    ]
    frame = pd.DataFrame(rows)
    return frame[
        [column for column in frame if column in ("instance", "algorithm", "mean") or rng.random() < 0.75]
    ]


def drawn(optimum, count, rng):
    """Runs at the edges of what is possible: all equal, at two values only, or with a single outlier."""
    spread = int(rng.choice([1, 2, 10, optimum // 20]))
    shortfalls = [
        np.zeros(count, int),
        rng.integers(0, spread + 1, count),
        spread * (rng.random(count) < rng.random()),
        spread * (np.arange(count) == 0),
        spread * (np.arange(count) > 0),
        spread * (np.arange(count) % 2),
    ]
    return optimum - rng.choice([0, 0, 1, spread]) - shortfalls[rng.integers(len(shortfalls))]


SPELLINGS = [
    {"Weish 24": "weish24", "WEING7": "weing7", "pb6": "pb6", "ks_24a": "ks_24a", "f2": "f2", "f5": "f5"},
    {"5.250.03": "cb-5.250-03", "5.250.04": "cb-5.250-04", "10.500.01": "cb-10.500-01"},
    {"5.250.03": "cb-5.250-02", "5.250.04": "cb-5.250-03", "5.100.02": "cb-5.100-01"},
    {"mknapcb2-1": "cb-5.250-01", "mknapcb1-7": "cb-5.100-07"},
    {"mknapcb2-2": "cb-5.250-01", "MK_GK07": "gk07", "UDKP3": "udkp3", "KP6": "kp15", "F3": "f8"},
    {"UDKP10": "udkp10", "SDKP9": "sdkp9", "OR5x500-0.25_1": "cb-5.500-00"},
]


@pytest.mark.parametrize("seed", range(3))
def test_extreme_runs_are_never_impossible(seed, no_instances):
    rng = np.random.default_rng(seed)
    for _ in range(TABLES // 3):
        count, samples = int(rng.choice([2, 3, 10, 25, 30, 50, 100, 1000])), []
        for name, meant in SPELLINGS[rng.integers(len(SPELLINGS))].items():
            optimum = catalogue.entry(meant).best_known
            if meant == "cb-10.500-01":
                optimum = 119139  # the best known value of 1998, by which some papers count successes
            samples += [
                (name, optimum, each, drawn(optimum, count, rng)) for each in "AB" if rng.random() < 0.8
            ]
        if samples:
            table = table_of(samples, rng)
            if rng.random() < 0.3:  # as pandas reads it: exponents and final zeros are gone
                table = table.apply(
                    lambda column: (
                        column if column.str.contains("[^-+.eE0-9]|\\..*\\.").any() else column.astype(float)
                    )
                )
            review = kplib.review(table, runs=count if rng.random() < 0.8 else None)
            assert review.impossible == [], table.to_string()


def test_real_runs_are_never_impossible(real_instances):
    names = ["f5", "ks_12a", "petersen2", "weish03", "pb5", "udkp1"]
    runs = kplib.experiment(["random", "greedy"], names, runs=7, evaluations=60, workers=1, progress=False)
    samples = [
        (name, catalogue.entry(name).best_known, algorithm, rows["value"].to_numpy())
        for (name, algorithm), rows in runs.groupby(["instance", "algorithm"])
    ]
    rng = np.random.default_rng(0)
    for _ in range(4):
        review = kplib.review(table_of(samples, rng), runs=7)
        assert review.impossible == [] and not any("missing" in text for text in review.skipped)
