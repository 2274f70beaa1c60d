"""Editing a user's algorithm invalidates its stored runs; running it, or its cell, again does not."""

import itertools
import linecache
import os
import subprocess
import sys

import pytest

import kplib
from kplib.metaheuristics import configure
from kplib.problems import generators

INSTANCE = generators.chu_beasley(30, 2, 0.3, 0)
CELL = """
from dataclasses import dataclass
from functools import cache, cached_property, partial
from types import SimpleNamespace
import numpy as np

RATE, SETTINGS, SHAPE, TABLE = 0.51, {"size": 4}, ((1, 2), 3), np.arange(5000)
history, by_name, calls = [], {}, 0

@cache
def cached(): return 11
def difference(a, b): return a - b
def enclosing(k): return lambda: k
enclosed, bound = enclosing(12), partial(difference, 13)

class Base:
    def inherited(self): return 14
    @property
    def shown(self): return 15
    @cached_property
    def kept(self): return 16

@dataclass
class Operator(Base):
    strength: int = 17
    @staticmethod
    def static(): return 18

class Slotted:
    __slots__ = ("level",)
    def __init__(self, level): self.level = level

held = SimpleNamespace(operator=Operator(), slotted=Slotted(19))

def mine(problem, rng, steps=(20, 21)):
    global calls
    calls += 1
    assert cached and enclosed and bound and held and SHAPE and TABLE.any() and "a" in {"a", "b", "c"}
    while True:
        rows = [rng.random(problem.n) < RATE for _ in range(SETTINGS["size"])]
        fitness = problem.evaluate(rows)[1]
        history.append(fitness.max())
        by_name.setdefault(problem.instance.name, []).append(fitness)
"""
FILE = """
from __future__ import annotations
from dataclasses import dataclass
import neighbour_of_mine

log = []

@dataclass
class Mine:
    size: int = 4

    def search(self, problem, rng):
        from lazy_neighbour import RATE
        log.append(1)
        while {"a", "b", "c"}:
            problem.evaluate(neighbour_of_mine.draw(rng, self.size, problem.n) < RATE)
"""
_cells = itertools.count()


def cell(source, namespace=None):
    """Execute as IPython does: under a new file name each time, whose source `inspect` can find."""
    name, namespace = f"cell-{next(_cells)}.py", {"__name__": "__main__"} if namespace is None else namespace
    linecache.cache[name] = len(source), None, source.splitlines(keepends=True), name
    exec(compile(source, name, "exec"), namespace)
    return namespace


def behaviour(algorithm):
    return configure(algorithm, 10).behaviour


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *((f"{number}", "99") for number in range(11, 21)),
        ("0.51", "0.52"),
        ('"size": 4', '"size": 5'),
        ("((1, 2), 3)", "(1, (2, 3))"),
        ("np.arange(5000)", "np.where(np.arange(5000) == 2500, 0, np.arange(5000))"),
        ("(a, b): return a - b", "(b, a): return b - a"),
        ("< RATE", "> RATE"),
        ("rng.random", "rng.normal"),
    ],
)
def test_an_edit_changes_it(old, new):
    assert CELL.count(old) == 1
    assert behaviour(cell(CELL.replace(old, new))["mine"]) != behaviour(cell(CELL)["mine"])


def test_comments_and_unrelated_variables_do_not():
    other = cell("\n\n# moved down\n" + CELL + "\nn, instance, random, fitness = 1, 2, 3, 4")
    assert behaviour(other["mine"]) == behaviour(cell(CELL)["mine"])


def test_a_list_that_is_read_counts():
    namespace = cell(CELL.replace("calls += 1", "calls += len(history)"))
    before = behaviour(namespace["mine"])
    namespace["history"].append(1)
    assert behaviour(namespace["mine"]) != before


def test_the_store_reuses_runs_until_an_edit(tmp_path):
    def computed(namespace):
        before = namespace["calls"]
        kplib.experiment(namespace["mine"], INSTANCE, runs=3, evaluations=20, store=tmp_path, workers=1)
        return namespace["calls"] - before

    namespace = cell(CELL)
    assert computed(namespace) == 3
    assert namespace["history"] and namespace["by_name"]
    assert computed(namespace) == 0
    assert computed(cell(CELL, namespace)) == 0
    assert computed(cell("SETTINGS['size'] = 2", namespace)) == 3


@pytest.fixture
def own_file(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "own.py").write_text(FILE)
    (tmp_path / "neighbour_of_mine.py").write_text("def draw(rng, size, n): return rng.random((size, n))")
    (tmp_path / "lazy_neighbour.py").write_text("RATE = 0.5")
    yield f"{tmp_path / 'own.py'}:Mine"
    for name in "neighbour_of_mine", "lazy_neighbour":
        sys.modules.pop(name, None)


def test_a_file_and_its_neighbours_count(own_file, tmp_path):
    first = behaviour(own_file)
    assert kplib.run(own_file, INSTANCE, evaluations=10).evaluations == 10
    assert behaviour(own_file) == first
    (tmp_path / "own.py").write_text(FILE.replace("< RATE", "> RATE"))
    second = behaviour(own_file)
    sys.modules["lazy_neighbour"].RATE = 0.4
    third = behaviour(own_file)
    sys.modules["neighbour_of_mine"].draw = lambda rng, size, n: rng.normal(size=(size, n))
    assert len({first, second, third, behaviour(own_file)}) == 4


def test_another_process_agrees(own_file):
    code = f"from kplib.metaheuristics import configure; print(configure({own_file!r}, 10).behaviour)"
    environment = {**os.environ, "PYTHONHASHSEED": "7"}
    other = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True)
    assert other.stdout.strip() == behaviour(own_file)


def test_a_dask_worker_needs_neither_the_file_nor_the_cell(own_file, tmp_path):
    lazy = "from lazy_neighbour import RATE"  # an import within a function would happen on the worker
    (tmp_path / "own.py").write_text(FILE.replace(lazy, "").replace("log = []", f"{lazy}\nlog = []"))
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**settings) as cluster:  # started before the file's folder is on the path
        source = "ROWS = 3\ndef mine(p, rng):\n    while True: p.evaluate(rng.normal(size=(ROWS, p.n)))"
        both = [own_file, cell(source)["mine"]]
        there, here = (
            kplib.experiment(both, INSTANCE, runs=3, evaluations=40, scheduler=where)
            for where in (cluster.scheduler_address, None)
        )
    assert there["value"].tolist() == here["value"].tolist()
