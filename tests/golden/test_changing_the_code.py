"""What a developer does, tried on a copy of kplib: rename and move code, change it, and add an algorithm."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from kplib.folders import PACKAGE
from kplib.metaheuristics import filing

FAMILIES = "kplib/metaheuristics/families"
DECLARATION = """
from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.option_kinds import choice

OPTIONS = {"ties": choice("Whether to move on a tie.", "taken", "left").labelled("ties", "ties {}")}
ALGORITHMS = [Algorithm("example", "Example", "hlms", "search.climb", tunable=("ties",))]
"""
SEARCH = """
import numpy as np

from kplib.kernels.bits import copy_bits, flip_bit
from kplib.kernels.draws import below
from kplib.kernels.jit import kernel
from kplib.kernels.search import evaluate, next_generation
from kplib.kernels.simd.memory import zeros


@kernel
def climb(search, rng, o):
    x, neighbour = zeros((1, search.words), np.int64), zeros((1, search.words), np.int64)
    fitness, score = zeros((1,), np.float64), zeros((1,), np.float64)
    evaluate(search, x, np.int64(1), fitness)
    while next_generation(search):
        copy_bits(neighbour, 0, x, 0)
        flip_bit(neighbour, 0, below(rng, search.n))
        evaluate(search, neighbour, np.int64(1), score)
        if score[0] > fitness[0] or (o.ties_taken and score[0] == fitness[0]):
            x, fitness, neighbour, score = neighbour, score, x, fitness
"""


@pytest.fixture
def clone(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "kplib")
    shutil.copytree(Path(__file__).parent, tmp_path / "golden")
    return tmp_path


def check(clone, *names):
    """What the command did, and the digests that are recorded afterwards."""
    command = [sys.executable, str(clone / "golden" / "check.py"), *names]
    environment = os.environ | {"PYTHONPATH": str(clone)}
    finished = subprocess.run(command, env=environment, capture_output=True, text=True)
    return finished, json.loads((clone / filing.EQUAL_DIGESTS.relative_to(PACKAGE.parent)).read_bytes())


def edit(path, old, new):
    assert old in (source := path.read_text("utf-8"))
    path.write_text(source.replace(old, new), "utf-8")


def test_a_rename_and_a_move_keep_the_stored_runs(clone):
    baselines, before = clone / FAMILIES / "baselines", filing.recorded()["random"]
    edit(baselines / "search.py", "size", "members")
    (baselines / "search.py").rename(baselines / "moved.py")
    edit(baselines / "__init__.py", '"search.', '"moved.')
    finished, after = check(clone, "random")
    assert finished.returncode == 0, finished.stderr
    assert after["random"]["checked"] != before["checked"]
    assert after["random"]["filed_as"] == before["filed_as"]


def test_a_change_of_behaviour_fails_and_nothing_is_recorded(clone):
    edit(clone / FAMILIES / "baselines" / "search.py", "np.int64(0), size)", "np.int64(0), size - 1)")
    finished, after = check(clone, "greedy", "random")
    assert (finished.returncode, after) == (1, filing.recorded())
    assert finished.stdout.startswith("random:") and "--changed" in finished.stderr


def test_one_new_folder_adds_an_algorithm_and_neither_it_nor_new_help_touches_the_others(clone):
    (folder := clone / FAMILIES / "example").mkdir()
    (folder / "__init__.py").write_text(DECLARATION)
    (folder / "search.py").write_text(SEARCH)
    edit(clone / FAMILIES / "shared.py", 'Option(50, "', 'Option(50, "Reworded. ')
    finished, after = check(clone, "example", "greedy")
    assert finished.returncode == 0, finished.stderr
    assert after.pop("example") and after == filing.recorded()
    golden = json.loads((clone / "golden" / "golden.json").read_bytes())["example"]
    assert golden["values"]["ties"] == ["taken", "left"] and len({*golden["outcomes"].split()}) > 1
