"""What a user's algorithm may look like, and what `evaluate` promises it."""

import threading
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np
import pytest

import kplib
from kplib.metaheuristics import Stop, Stopped, configure, execute, registry
from kplib.problems import generators

INSTANCE = generators.chu_beasley(40, 3, 0.3, 0)
TINY = kplib.Instance([0.6, 1.0, 0.9], [3, 2, 3], 5)  # by ratio: item 1, item 2, item 0


def blind(problem, rng, size=8):
    while True:
        problem.evaluate(rng.random((size, problem.n)) < 0.5)


@dataclass
class Blind:
    size: int = 8

    def search(self, problem, rng):
        blind(problem, rng, self.size)


class Called:
    def __call__(self, problem, rng):
        blind(problem, rng)


class Static:
    search = staticmethod(lambda problem, rng: blind(problem, rng))


def evaluated(solutions, instance=TINY, **settings):
    answers = []
    kplib.run(lambda problem, rng: answers.append(problem.evaluate(solutions)), instance, **settings)
    return answers[0]


def test_evaluate_repairs_in_the_users_order_and_units():
    given = np.array([[1, 1, 1], [1, 0, 0], [0, 0, 0]])
    solutions, fitness = evaluated(given)
    assert solutions.tolist() == [[0, 1, 1], [1, 1, 0], [0, 1, 1]]
    assert fitness.tolist() == [1.9, 1.6, 1.9]
    assert given.sum() == 4


def test_one_real_vector_gives_one_answer():
    solution, fitness = evaluated([0.1, -2.0, 0.0])
    assert (solution.tolist(), fitness) == ([1, 1, 0], 1.6)


def test_a_penalty_leaves_the_solution_and_charges_for_the_excess():
    solution, fitness = evaluated([1, 1, 1], constraints="penalty", penalty=2.0)
    assert solution.all()
    assert fitness == pytest.approx(2.5 - 2 * 3)


@pytest.mark.parametrize("bad", [[1, 0], [[1, 0, 1], [1]], "101", None, [np.nan, 0, 0], np.ones((2, 2, 3))])
def test_evaluate_refuses_what_is_no_solution(bad):
    with pytest.raises(kplib.InputError, match="evaluate"):
        evaluated(bad)


@pytest.mark.parametrize("form", [Blind, Blind(), Blind().search, Called, Called(), Static, partial(blind)])
def test_every_form_gives_the_run_of_the_plain_function(form):
    expected, result = (kplib.run(each, INSTANCE, evaluations=100, seed=3) for each in (blind, form))
    assert np.array_equal(result.trace, expected.trace)
    assert result.evaluations == 100


@pytest.mark.parametrize("form", [blind, Blind])
def test_parameters_are_options(form):
    assert kplib.run(form, INSTANCE, generations=4, size=3).evaluations == 15
    with pytest.raises(kplib.InputError, match="Did you mean 'size'"):
        kplib.run(form, INSTANCE, sise=3)


def test_a_parameter_named_like_a_built_in_option_is_the_users_own():
    seen = []

    def mine(problem, rng, population=1, bounds="mine", elites=9):
        seen.append((population, bounds, elites))
        blind(problem, rng)

    kplib.run(mine, INSTANCE, evaluations=5, population=2, reading="gmbo/closest")
    assert seen == [(2, "mine", 9)]


@pytest.mark.parametrize("name", ["penalty", "generations", "seed", "runs"])
def test_a_parameter_named_like_a_keyword_of_ours_is_refused(name):
    with pytest.raises(kplib.InputError, match=f"parameter '{name}'.*another name"):
        kplib.run(eval(f"lambda problem, rng, {name}=1: None"), INSTANCE)


@pytest.mark.parametrize("form", [42, None, object, lambda problem: 0, lambda problem, rng, size: 0])
def test_what_is_no_algorithm_is_refused(form):
    with pytest.raises(kplib.InputError, match="is not an algorithm"):
        kplib.run(form, INSTANCE)


def test_the_budget_holds_against_an_algorithm_that_catches_errors():
    def stubborn(problem, rng):
        with suppress(BaseException):
            blind(problem, rng, 7)
        while True:
            with suppress(Exception):
                problem.evaluate(np.ones(problem.n))

    result = kplib.run(stubborn, INSTANCE, evaluations=20)
    assert (result.evaluations, result.generations) == (20, 2)


def test_returning_early_keeps_the_best_so_far():
    result = kplib.run(lambda problem, rng: problem.evaluate([1, 0, 0]), TINY, evaluations=50)
    assert (result.value, result.evaluations) == (1.6, 1)
    with pytest.raises(kplib.InputError, match="without calling"):
        kplib.run(lambda problem, rng: problem.evaluate(np.zeros((0, 3))), TINY)


def test_progress_counts_the_budget():
    shares = []

    def watcher(problem, rng):
        while True:
            shares.append(problem.progress)
            problem.evaluate(np.ones((5, problem.n)))

    kplib.run(watcher, INSTANCE, evaluations=20)
    assert shares == [0, 0.25, 0.5, 0.75]


def test_a_time_limit_or_a_stop_ends_an_endless_loop():
    assert kplib.run(blind, INSTANCE, time_limit=0.02).evaluations >= 8
    stop = Stop()
    threading.Timer(0.02, stop.set).start()
    with pytest.raises(Stopped):
        execute(configure(blind, INSTANCE.n, evaluations=10**15), INSTANCE, 0, stop)


def test_threads_share_no_state_of_an_object():
    class Growing:
        def __init__(self):
            self.sizes = [1]

        def search(self, problem, rng):
            self.sizes.append(self.sizes[-1] + 1)
            blind(problem, rng, self.sizes[-1])

    mine = Growing()
    one, three = (kplib.experiment(mine, INSTANCE, runs=6, generations=30, workers=k) for k in (1, 3))
    assert one["value"].tolist() == three["value"].tolist()
    assert set(three["evaluations"]) == {62}
    assert mine.sizes == [1]


def test_a_registered_algorithm_is_known_by_name(monkeypatch):
    monkeypatch.setattr(registry, "_registered", {})
    kplib.register(blind, "Mine")
    assert "mine" in kplib.algorithms()
    assert (
        kplib.run("mine", INSTANCE, evaluations=50).value == kplib.run(blind, INSTANCE, evaluations=50).value
    )
    with pytest.raises(kplib.InputError, match="Give yours another"):
        kplib.register(blind, "HLMS")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (None, "Cannot read"),
        ("def mind(problem, rng): pass", "Did you mean 'mind'"),
        ("def mine(:", "SyntaxError"),
        ("\n1 / 0", "in line 2: ZeroDivisionError"),
        ("raise SystemExit(3)", "SystemExit"),
    ],
)
def test_a_bad_file_is_explained(tmp_path, source, message):
    if source:
        (tmp_path / "own.py").write_text(source)
    with pytest.raises(kplib.InputError, match=message):
        kplib.run(f"{tmp_path / 'own.py'}:mine", INSTANCE)


@pytest.mark.parametrize("n", [1, 63, 64, 65, 128, 257])
def test_solutions_of_any_length_and_layout_come_back_in_their_own_order(n):
    """Under a penalty a solution is returned as it is, and with room for all items it scores its profit."""
    rng = np.random.default_rng(n)
    instance = kplib.Instance(rng.integers(1, 99, n), rng.integers(1, 99, n), 99 * n)
    batch = rng.random((n, 70)).T < 0.5

    def mine(problem, rng):
        for given in batch, batch[3], batch[::2], batch[4] * 2.5, batch[:1].tolist():
            solutions, profits = problem.evaluate(given)
            assert np.array_equal(solutions, np.array(given) > 0) and not np.shares_memory(solutions, batch)
            assert np.array_equal(profits, solutions @ instance.profits)

    assert kplib.run(mine, instance, constraints="penalty").evaluations == 108
