"""`@kplib.compiled` gives the run of the plain function. Compiling is slow, so one serves most tests."""

import pickle
import sys
import threading
import tracemalloc
from functools import partial

import cloudpickle
import numba
import numpy as np
import pytest

import kplib
from kplib.kernels.bridge.generator_type import type_of
from kplib.metaheuristics import Stop, Stopped, configure, execute, info
from kplib.problems import generators

MKP = generators.chu_beasley(70, 5, 0.5)


@kplib.compiled
def mutate(batch, parent, draws, rate):
    for k in range(len(batch)):
        for j in range(len(parent)):
            batch[k, j] = parent[j] ^ (draws[k, j] < rate)


def search(problem, rng, size=5, flips=3.0, length=70):
    """One solution and then batches. It reads all that `problem` offers, and swallows exceptions."""
    parent, profit = problem.evaluate(rng.random(length) - 0.5)
    instance, batch = problem.instance, np.empty((size, problem.n), np.bool_)
    flips += instance.weights[instance.m - 1, 2] / instance.capacities[1] + instance.profits[3] % 2
    flips += len(problem.starts) + (instance.groups is not None)
    while True:
        rate = flips * (1 - problem.progress) * rng.random() / (1 + rng.integers(problem.n))
        mutate(batch, parent, rng.random((size, problem.n)), rate)
        try:
            solutions, profits = problem.evaluate(batch)
        except Exception:
            continue
        for k in range(size):
            if profits[k] >= profit:
                parent, profit = solutions[k], profits[k]


fast = kplib.compiled(search)


def outcome(result):
    return result.value, result.x.tolist(), result.evaluations, result.generations, result.trace.tolist()


@pytest.mark.parametrize(
    "settings",
    [
        {"evaluations": 1},
        {"evaluations": 999, "size": 1},
        {"evaluations": 999, "size": 130, "flips": 9.0},
        {"generations": 40, "constraints": "penalty", "start": "greedy"},
        {"evaluations": 999, "target": kplib.run(search, MKP, evaluations=999, seed=4).value},
    ],
)
def test_compiled_and_plain_give_the_same_run(settings):
    plain, compiled = (kplib.run(each, MKP, seed=4, **settings) for each in (search, fast))
    assert outcome(compiled) == outcome(plain)
    assert compiled.evaluations <= settings.get("evaluations", 201)


def test_quick_draws_are_numpys_and_leave_its_state_where_numpy_would():
    ours, numpys = np.random.default_rng(7), np.random.default_rng(7)
    assert type_of(ours).is_quick or sys.platform == "win32"
    assert not type_of(np.random.Generator(np.random.PCG64DXSM(0))).is_quick
    draw = numba.njit(lambda rng, size: rng.random(size)).compile((type_of(ours), numba.int64))
    for size in *range(70), 100_001:
        assert np.array_equal(draw(ours, size), numpys.random(size))
        assert ours.integers(100, dtype=np.uint32) == numpys.integers(100, dtype=np.uint32)


def test_the_clock_and_a_stop_end_it_so_it_has_released_the_gil():
    assert 0 < kplib.run(fast, MKP, time_limit=0.02, evaluations=10**9).evaluations < 10**9
    stop = Stop()
    threading.Timer(0.02, stop.set).start()
    with pytest.raises(Stopped):
        execute(configure(fast, MKP.n, evaluations=10**15), MKP, 0, stop)


def test_a_run_that_the_budget_ends_frees_its_arrays():
    kplib.run(fast, MKP, evaluations=20)
    tracemalloc.start()  # Numba allocates through Python's raw allocator
    try:
        kplib.run(fast, MKP, evaluations=20, size=10**5)
        left, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert left < 10**6 < 7 * 10**6 < peak


def test_it_is_stored_sent_and_given_options_like_any_other(tmp_path):
    settings = {"instances": MKP, "runs": 3, "evaluations": 200, "store": tmp_path}
    sent = pickle.loads(cloudpickle.dumps(fast))
    first = kplib.experiment(fast, **settings, size=2)
    assert first.value.tolist() == kplib.experiment(search, **settings, size=2).value.tolist()
    assert first.seconds.tolist() == kplib.experiment(sent, **settings, size=2).seconds.tolist()
    assert info(partial(fast, size=2)).is_compiled


def test_a_changed_global_is_compiled_in():
    cell = {"ERROR": KeyError}
    exec("def mine(problem, rng): raise ERROR", cell)
    mine = kplib.compiled(cell["mine"])
    for cell["ERROR"] in KeyError, IndexError:
        with pytest.raises(kplib.InputError, match=f"mine failed: {cell['ERROR'].__name__}"):
            kplib.run(mine, MKP)


def test_a_fault_while_running_is_named():
    with pytest.raises(kplib.InputError, match="search failed: evaluate takes.*another length"):
        kplib.run(fast, MKP, length=3)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("rng.frobnicate(3)", "'frobnicate'"),
        ("kplib.load('kp1')", "with a loop, or run it without @kplib.compiled"),
        ("import math", "Import at the top"),
        ("problem.evaluate('101')", "takes an array of numbers"),
        ("missing + 1", "'missing' is not defined"),
    ],
)
def test_what_numba_cannot_compile_is_named_briefly_with_its_line(tmp_path, line, cause):
    file = tmp_path / "own.py"
    helper = f"import kplib\ndef 助手(problem, rng):\n    {line}\n"
    source = f"{helper}@kplib.compiled\ndef mine(problem, rng):\n    助手(problem, rng)\n"
    file.write_text(source, encoding="utf-16" if "rng" in line else "utf-8")
    with pytest.raises(kplib.InputError, match=cause) as caught:
        kplib.run(f"{file}:mine", MKP)
    place, _ = str(caught.value).splitlines()
    assert place.endswith(f"own.py, line 3: {line}")


@pytest.mark.parametrize("form", [dict, 3, lambda problem, rng, **more: 0])
def test_only_a_plain_function_is_taken(form):
    with pytest.raises(kplib.InputError, match="compiled"):
        kplib.compiled(form)
