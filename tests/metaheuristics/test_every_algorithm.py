"""What every built-in algorithm promises, on every kind of problem."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import kplib
from kplib.metaheuristics import OPTIONS, READINGS, Stop, Stopped, configure, execute, info
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.problems import generators

SEARCHES = [name for name in BUILT_IN if name != "greedy"]
ONE_OF_EACH_SEARCH = {BUILT_IN[name].search: name for name in SEARCHES}.values()
INSTANCES = {
    "kp": generators.gmbo("weakly-correlated", 130),
    "mkp": generators.chu_beasley(70, 5, 0.5),
    "dkp": generators.discounted("uncorrelated", 90),
}
MKP = INSTANCES["mkp"]


def check(result, instance):
    """Feasibility and value, in Python's own integers."""
    profits, weights, capacities = (array.tolist() for array in instance.integers[:3])
    assert (result.x.dtype, result.x.shape) == (bool, (instance.n,))
    packed = np.flatnonzero(result.x).tolist()
    for row, capacity in zip(weights, capacities, strict=True):
        assert sum(row[j] for j in packed) <= capacity
    if instance.groups is not None:
        assert len({int(instance.groups[j]) for j in packed}) == len(packed)
    profit, scale = sum(profits[j] for j in packed), instance.integers.profit_scale
    assert result.value == (profit if scale == 1 else profit / scale)
    assert (np.diff(result.trace, axis=0) > 0).all()
    if result.value:
        assert result.trace[-1, 1] == result.value
        assert 1 <= result.trace[0, 0] <= result.trace[-1, 0] <= result.evaluations


def outcome(result):
    return result.value, result.x.tolist(), result.evaluations, result.generations, result.trace.tolist()


@pytest.mark.parametrize("kind", INSTANCES)
@pytest.mark.parametrize("algorithm", BUILT_IN)
def test_solutions_are_feasible_and_the_cap_is_hard(algorithm, kind):
    instance = INSTANCES[kind]
    settings = [{"reading": reading} for reading in READINGS]
    settings += [{"constraints": constraints} for constraints in OPTIONS["constraints"].values]
    for evaluations in 1, 65, 777:
        for each in settings:
            result = execute(configure(algorithm, instance.n, evaluations=evaluations, **each), instance, 1)
            check(result, instance)
            assert result.evaluations == (1 if algorithm == "greedy" else evaluations)


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_the_seed_alone_decides_a_run(algorithm):
    setup = configure(algorithm, MKP.n, evaluations=2000, constraints="drop-add")
    alone = [outcome(execute(setup, MKP, seed)) for seed in range(3)]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(lambda seed: outcome(execute(setup, MKP, seed)), range(3))) == alone
    assert alone[0] != alone[1] != alone[2]


@pytest.mark.parametrize("algorithm", SEARCHES)
def test_the_first_limit_reached_ends_the_run(algorithm):
    assert kplib.run(algorithm, MKP, generations=7, evaluations=10**6, time_limit=1000).generations == 7
    assert kplib.run(algorithm, MKP, generations=10**6, evaluations=500, time_limit=1000).evaluations == 500


@pytest.mark.parametrize("algorithm", ONE_OF_EACH_SEARCH)
def test_seconds_end_a_run_that_has_released_the_gil(algorithm):
    """The clock is a Python thread: a search that held the GIL would not end before its evaluations."""
    for seconds in 0.01, 0.1, 1, 10:  # on a busy machine the time may be over before the search begins
        result = kplib.run(algorithm, MKP, time_limit=seconds, evaluations=10**9)
        if result.generations:
            break
    assert result.generations > 0
    assert result.evaluations < 10**9
    check(result, MKP)


@pytest.mark.parametrize("algorithm", ONE_OF_EACH_SEARCH)
def test_stop_ends_a_run(algorithm):
    kplib.run(algorithm, MKP, evaluations=1)
    stop, started = Stop(), time.thread_time()
    threading.Timer(0.01, stop.set).start()
    with pytest.raises(Stopped):
        execute(configure(algorithm, MKP.n, time_limit=60), MKP, 0, stop)
    assert time.thread_time() - started < 20


@pytest.mark.parametrize("algorithm", BUILT_IN)
def test_the_smallest_problems_and_populations(algorithm):
    problems = [
        (kplib.Instance([3], [2], 2), 3),
        (kplib.Instance([3], [2], 1), 0),
        (kplib.Instance([0, 0], [[0, 1], [1, 0]], [0, 0]), 0),
        (kplib.Instance([4, 5], [0, 0], 0), 9),
        (kplib.Instance([0.5, 0.25], [0.1, 0.2], 0.3), 0.75),
        (kplib.Instance([3], [2], 2, groups=[0]), 3),
    ]
    for population in (
        [{"population": 4}, {"population": 5}] if "population" in info(algorithm).options else [{}]
    ):
        for instance, optimum in problems:
            result = kplib.run(algorithm, instance, evaluations=100, constraints="two-stage", **population)
            assert result.value == optimum
            check(result, instance)
            check(
                kplib.run(algorithm, instance, evaluations=100, constraints="penalty", **population), instance
            )
        check(kplib.run(algorithm, MKP, generations=30, **population), MKP)


@pytest.mark.parametrize("algorithm", BUILT_IN)
def test_every_option_at_each_of_its_extremes(algorithm):
    """Compiled code checks no index, so whatever `configure` accepts must be safe to run."""
    for name in set(info(algorithm).options) - {"ranking", "elites", "mutated_bits"}:
        option = OPTIONS[name]
        extremes = (False, True) if isinstance(option.default, bool) else (option.low, min(option.high, 1e12))
        for value in option.values or extremes:
            result = execute(configure(algorithm, MKP.n, evaluations=450, **{name: value}), MKP, 0)
            assert result.evaluations == (1 if algorithm == "greedy" else 450), (name, value)
            check(result, MKP)


@pytest.mark.parametrize("algorithm", ["gmbo", "hlms", "ms1", "dehlo2", "cbga"])
def test_the_optimum_of_a_small_problem_is_found(algorithm):
    instance = generators.chu_beasley(12, 3, 0.5)
    every = (np.arange(2**12)[:, None] >> np.arange(12)) & 1
    feasible = every[(every @ instance.weights.T <= instance.capacities).all(axis=1)]
    assert kplib.run(algorithm, instance, evaluations=20_000).value == (feasible @ instance.profits).max()


def test_values_beyond_the_precision_of_floats_are_exact():
    instance = kplib.Instance([2**61 + 1, 2**61 + 2, 2**61], [2**60] * 3, 2**60)
    assert kplib.run("ms", instance, evaluations=200).value == 2**61 + 2


def test_no_feasible_solution_gives_the_empty_knapsack():
    result = kplib.run("shlo", kplib.Instance([1] * 100, [1] * 100, 1), evaluations=5)
    assert (result.value, result.x.any(), len(result.trace)) == (0, False, 0)


def test_the_trace_holds_what_a_shorter_run_would_return():
    trace = kplib.run("shlo", MKP, evaluations=4000).trace
    for evaluations in 64, 300, 1024, 2500:
        reached = trace[trace[:, 0] <= evaluations, 1].max(initial=0)
        assert kplib.run("shlo", MKP, evaluations=evaluations).value == reached
