"""However true results are printed, none is called impossible, and no planted fault goes unmentioned.

KPLIB_TABLES=5000 tries so many tables, where a usual run of the tests tries each layout once in each format.
"""

import os
import random
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from typesetting import FORMATS, LAYOUTS, Typesetter

import kplib
from kplib.folders import bundled
from kplib.problems import catalogue

TABLES = int(os.environ.get("KPLIB_TABLES", len(LAYOUTS) * len(FORMATS)))
pytestmark = pytest.mark.usefixtures("no_instances")


@pytest.fixture(scope="module")
def committed():
    """For two papers, the values of each setting's runs on each instance with a proved optimum."""
    papers = []
    for paper in ("hlms", "bms"):
        runs = pd.read_parquet(
            bundled("data") / "results" / f"{paper}.parquet", columns=["setting", "instance", "value"]
        )
        values = runs["value"].to_numpy()
        groups = runs.groupby(["setting", "instance"], observed=True).indices
        papers.append(
            {
                key: values[at]
                for key, at in groups.items()
                if len(at) >= 30 and catalogue.entry(key[1]).optimal
            }
        )
    return papers


def real_samples(seed, committed):
    rng = random.Random(seed)
    paper = committed[rng.random() < 0.3]
    first = rng.choice(list(paper))
    instances = [instance for setting, instance in paper if setting == first[0]]
    instances = rng.sample(instances, min(len(instances), rng.choice([2, 4])))
    settings = [
        key[0]
        for key in paper
        if key[1] == instances[0] and all((key[0], each) in paper for each in instances)
    ]
    count = 4 if LAYOUTS[seed % len(LAYOUTS)] == "a run a row" else rng.choice([10, 25, 30])
    settings = rng.sample(settings, min(len(settings), rng.choice([1, 2, 2, 3])))
    return {
        (setting, each): paper[setting, each][:count] for setting in settings for each in instances
    }, count


def reviewed(table, count):
    """None if the table is refused, which needs a way out."""
    text = table.text()
    try:
        return kplib.review(text, runs=count), text
    except kplib.InputError as error:
        assert "--" in str(error) or "Write - in each blank cell" in str(error), text
        return None, text


def test_real_runs_are_never_impossible(committed):
    tally = Counter()
    for seed in range(TABLES):
        samples, count = real_samples(seed, committed)
        table = Typesetter(seed, samples)
        review, text = reviewed(table, count)
        tally["refused", table.format] += review is None
        if review:
            assert review.impossible == [], f"seed {seed}\n{text}"
            read = sum(
                not cell.left_out and cell.statistic != "opt" for each in review.tables for cell in each.cells
            )
            printed = sum(key[2] not in ("opt", "time", "time std") for key in table.texts)
            tally["read whole"] += read >= printed
    print(TABLES, +tally)
    assert tally["read whole"] >= 0.8 * TABLES  # or refusing everything would pass


def plant(table, rng):
    """Change one value to what no runs can give. Returns its instance, and the digits that were planted."""
    shown = {*table.statistics, *["opt"] * (table.optimum_stands != "nowhere")}
    if table.layout == "instances across" and table.optimum_stands == "column":
        shown.remove("opt")
    keys = [key for key in table.texts if key[2] in shown - {"time", "time std", "sr"}]
    key = rng.choice([key for key in keys if key[2] != "std" or {"best", "worst"} & shown] or keys)
    digits = str(int(catalogue.entry(key[0]).bound * 1.3) | 1) + ".1" * (key[2] in ("mean", "both"))
    faults = {"best gap": "-7.717", "mean gap": "-7.717", "both": f"{digits} ± 2"}
    table.texts[key] = faults.get(key[2], digits)
    return key[0], table.texts[key].split()[0]


def test_a_planted_fault_is_found_or_its_cell_is_said_to_be_unread(committed):
    tally = Counter()
    for seed in range(TABLES):
        samples, count = real_samples(seed, committed)
        table = Typesetter(seed, samples)
        instance, digits = plant(table, random.Random(seed))
        review, text = reviewed(table, count)
        if review is None:
            tally["refused"] += 1
            continue
        cells = [
            cell for each in review.tables for cell in each.cells if digits in cell.text.replace(",", ".")
        ]
        levels = sorted(finding.level for cell in cells for finding in cell.findings)
        is_unread = any(cell.left_out for cell in cells) and any(
            "Left out" in each for each in review.skipped
        )
        assert levels or is_unread, f"seed {seed}: {digits} on {instance}\n{text}"
        assert {each.instance for each in review.impossible} <= {instance, table.spelt[instance]}, (
            f"seed {seed}\n{text}"
        )
        tally[levels[0] if levels else "unread"] += 1
    print(TABLES, tally)
    assert tally["impossible"] >= 0.4 * TABLES and tally["impossible"] + tally["remark"] >= 0.8 * TABLES


def extreme(optimum, count, rng):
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


SPELLINGS = [  # the last four leave open which instance is meant
    {"weish24": "Weish 24", "weing7": "WEING7", "pb6": "pb6", "ks_24a": "ks_24a", "f2": "f2", "f5": "f5"},
    {"udkp10": "UDKP10", "sdkp9": "SDKP9", "cb-5.500-00": "OR5x500-0.25_1"},
    {"cb-5.250-03": "5.250.03", "cb-5.250-04": "5.250.04", "cb-10.500-01": "10.500.01"},
    {"cb-5.250-02": "5.250.03", "cb-5.250-03": "5.250.04", "cb-5.100-01": "5.100.02"},
    {"cb-5.250-01": "mknapcb2-1", "cb-5.100-07": "mknapcb1-7"},
    {"cb-5.250-01": "mknapcb2-2", "gk07": "MK_GK07", "udkp3": "UDKP3", "kp15": "KP6", "f8": "F3"},
]


def test_extreme_runs_under_doubtful_names_are_never_impossible():
    for seed in range(TABLES):
        rng = np.random.default_rng(seed)
        names = SPELLINGS[rng.integers(len(SPELLINGS))]
        count = int(
            rng.choice([2, 3] if LAYOUTS[seed % len(LAYOUTS)] == "a run a row" else [2, 3, 10, 30, 100, 1000])
        )
        samples = {("A", name): extreme(catalogue.entry(name).best_known, count, rng) for name in names}
        table = Typesetter(seed, samples, lambda name, _, names=names: names[name])
        review, text = reviewed(table, count if rng.random() < 0.8 else None)
        assert review is None or review.impossible == [], f"seed {seed}\n{text}"
