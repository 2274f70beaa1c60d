"""Limits, bad arguments, and the search on instances too hard to prove."""

import itertools
import tracemalloc

import numba
import numpy as np
import pytest

import kplib
from kplib import InputError, Instance
from kplib.problems import generators
from kplib.solvers import compiling, limits, reformulation
from kplib.solvers.bounds import lp_bound
from kplib.solvers.knapsack import as_given
from kplib.solvers.kp.bellman import solve_by_table
from kplib.solvers.limits import Limits
from kplib.solvers.mkp import root_lp
from kplib.solvers.mkp.tabu_search.walk import improve
from kplib.solvers.summary import as_record, as_text

LONG = 600


@pytest.fixture
def readings(monkeypatch):
    """A clock that moves one second whenever it is read, so that the machine's speed does not matter."""
    counter = itertools.count()
    monkeypatch.setattr(limits, "clock", lambda: next(counter))
    return counter


def endless_subset_sum():
    return generators.pisinger("subset-sum", 80, 10**17)


@pytest.mark.parametrize(
    "instance",
    [generators.pisinger("circle", 2000, 10**10), generators.chu_beasley(200, 20)],
    ids=["kp", "mkp"],
)
def test_the_time_limit_ends_the_search_with_a_valid_answer(instance, readings, capfd):
    solution = kplib.solve(instance, time_limit=25)
    assert 25 <= next(readings) < 55
    assert instance.is_feasible(solution.x) and not solution.optimal
    assert solution.stopped_by == as_record(instance, solution)["stopped_by"] == "time_limit"
    assert "stopped by the time limit" in as_text(instance, solution)
    assert 0.98 * solution.bound < solution.value < solution.bound <= lp_bound(instance)
    assert capfd.readouterr() == ("", "")


def test_the_memory_limit_ends_the_search_with_a_valid_answer():
    instance = endless_subset_sum()
    kplib.solve(instance, LONG, memory_limit=2)  # compiles what the measured call needs
    tracemalloc.start()
    try:
        solution = kplib.solve(instance, LONG, memory_limit=16)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert 15 * 2**20 < peak < 16 * 2**20
    assert solution.stopped_by == "memory_limit"
    assert "stopped by the memory limit" in as_text(instance, solution)
    assert instance.is_feasible(solution.x) and not solution.optimal
    assert solution.bound == instance.capacities[0]
    assert solution.value > (1 - 1e-6) * solution.bound


def test_a_proof_names_no_limit_and_a_metaheuristic_its_budget():
    instance = Instance([3, 4], [1, 1], 1, copies=[2, 2])
    assert kplib.solve(instance).stopped_by is None
    idle = reformulation.solved(instance, lambda plain: (np.zeros(plain.n, dtype=bool), 4, "idle"))
    assert idle.stopped_by == "budget"


def test_only_the_first_compiling_of_kplibs_code_in_a_solve_is_announced(monkeypatch, caplog):
    def compiling_in(module):
        def method(plain):
            def bound():
                return 1

            bound.__module__ = module
            return np.ones(1, dtype=bool), numba.njit(bound)(), "compiled"

        return method

    instance = Instance([1], [1], 1)
    kplib.solve("kp1")
    caplog.clear()
    monkeypatch.setattr(compiling.notice, "given", False)
    kplib.solve("kp1")
    compiling_in(reformulation.__name__)(instance)
    reformulation.solved(instance, compiling_in(__name__))
    assert caplog.messages == []
    for _ in range(2):
        reformulation.solved(instance, compiling_in(reformulation.__name__))
    assert caplog.messages == [compiling.NOTICE]


def test_without_memory_for_the_tree_the_tabu_search_still_answers(readings):
    instance = generators.chu_beasley(25, 3)
    solution = kplib.solve(instance, 40, memory_limit=1e-6)
    assert not solution.optimal
    assert solution.value == kplib.solve(instance, 10**6).value


def test_a_relaxation_that_fails_leaves_a_valid_bound(monkeypatch):
    instance = generators.chu_beasley(20, 3)
    optimum = kplib.solve(instance, LONG).value
    monkeypatch.setattr(root_lp, "relax", lambda *arguments: None)
    assert kplib.solve(instance, 1e-9).bound >= lp_bound(instance) - 1
    assert kplib.solve(instance, LONG).value == optimum


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("grouped", [False, True])
def test_a_walk_from_nothing_reaches_the_optimum(seed, grouped):
    plain = generators.chu_beasley(40, 3, 0.15, seed)
    groups = np.arange(40) // 4 if grouped else None
    instance = Instance(plain.profits, plain.weights, plain.capacities, groups=groups)
    problem, empty, scales = as_given(instance), np.zeros(40, dtype=bool), np.full(3, 1e-3)
    optimum = kplib.solve(instance, LONG).value

    def walk(best):
        return improve(problem, empty, best, scales, 20_000, np.random.default_rng(0), Limits(LONG, 1))

    x = problem.selection(walk(0), 40)
    assert instance.is_feasible(x) and instance.value(x) == optimum
    assert walk(optimum) is None


@pytest.mark.parametrize("argument", ["time_limit", "memory_limit"])
@pytest.mark.parametrize("value", [0, -1, float("nan"), "10", None, True])
def test_bad_limits_are_refused(argument, value):
    with pytest.raises(InputError, match="limit must be a positive number"):
        kplib.solve("kp1", **{argument: value})


def test_limits_may_be_infinite():
    instance = generators.chu_beasley(20, 3)
    assert kplib.solve(instance, float("inf"), memory_limit=float("inf")).optimal


def test_the_table_refuses_what_it_cannot_hold():
    with pytest.raises(InputError, match="Use kplib.solve"):
        solve_by_table(endless_subset_sum())
    with pytest.raises(InputError, match="one constraint"):
        solve_by_table(generators.chu_beasley(5, 2))


def test_another_clock_holds_only_within_its_block(readings):
    own = itertools.count(0, 5)
    with limits.timed_by(lambda: next(own)):
        inside = Limits(60, 1)
    assert (inside.remaining, Limits(60, 1).remaining) == (55, 59)
