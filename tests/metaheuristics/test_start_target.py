"""Starting solutions, and stopping at a target."""

import ctypes

import numpy as np
import pytest

import kplib
from kplib.experiments import verify
from kplib.metaheuristics import Stop, configure, info, running
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.problems import generators

MKP = generators.chu_beasley(70, 5, 0.5)
TENTHS = kplib.Instance([0.1, 0.2], [1, 2], 2)


def climber(problem, rng):
    parent, profit = problem.evaluate(np.zeros(problem.n))
    while True:
        children, values = problem.evaluate(parent ^ (rng.random((7, problem.n)) < 0.05))
        if values.max() >= profit:
            parent, profit = children[values.argmax()], values.max()


EVERY = [*BUILT_IN, climber]


@pytest.fixture(scope="module")
def good():
    return kplib.run("cbga", MKP, evaluations=5000)


def proposals(algorithm, instance=MKP, **settings):
    """Every solution that a run hands to the evaluator, seen by a C function put in front of that."""
    context, perform = running._prepare(configure(algorithm, instance.n, **settings), instance, 0, Stop())
    kind, seen = ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * 4), []
    evaluator = kind(int(context.search["evaluator"]))

    @kind
    def spy(search, rows, count, scores):
        bits = np.frombuffer(ctypes.string_at(rows, 8 * count * context.tables.words), np.int64)
        seen.extend(context.unpack(bits.reshape(count, -1)))
        evaluator(search, rows, count, scores)

    context.search["evaluator"] = ctypes.cast(spy, ctypes.c_void_p).value
    perform()
    return np.array(seen)


@pytest.mark.parametrize("algorithm", EVERY)
def test_a_start_is_the_first_evaluation(algorithm, good):
    for constraints in "two-stage", "penalty":
        result = kplib.run(algorithm, MKP, evaluations=200, start=good, constraints=constraints)
        assert result.trace[0].tolist() == [1, good.value]


@pytest.mark.parametrize("algorithm", [name for name in EVERY if name not in ("greedy", "random")])
def test_later_generations_descend_from_the_starts(algorithm):
    """Where all solutions tie, a search that only counted its starts would go on alike from any of them."""
    flat, start = kplib.Instance([0] * 70, [1] * 70, 70), np.random.default_rng(0).random(70) < 0.5
    has_population = "population" in info(algorithm).options
    count = 10 if algorithm == "abc" else 20 if has_population else 1
    settings = {"evaluations": 10**4, "generations": 10, "constraints": "penalty", "write_back": False}
    settings |= {"population": 20} if has_population else {}
    shares = []
    for each in start, ~start:
        seen = proposals(algorithm, flat, start=[each] * count, **settings)
        assert (seen[:count] == each).all()
        shares.append((seen[count:] == start).mean())
    assert shares[0] - shares[1] > 0.05


def test_the_other_members_are_those_of_a_run_without_starts(good):
    usual, started = (proposals("ms", evaluations=50, start=start) for start in (None, [good, ~good.x]))
    assert np.array_equal(started, [good.x, ~good.x, *usual[2:]])


def test_an_overfull_start_is_repaired_and_greedy_is_a_start():
    seen = []

    def mine(problem, rng):
        seen.extend([problem.starts.tolist(), problem.evaluate([0, 0])[0].tolist()])

    assert kplib.run(mine, TENTHS, start=[1, 1], ranking="profit").value == 0.2
    assert seen == [[[1, 1]], [0, 1]]
    assert kplib.run("shlo", MKP, evaluations=1, start="greedy").value == kplib.run("greedy", MKP).value


@pytest.mark.parametrize("algorithm", EVERY)
def test_a_target_ends_the_same_run_at_the_evaluation_that_reaches_it(algorithm):
    settings = {"evaluations": 1000, "constraints": "two-stage"}
    whole = kplib.run(algorithm, MKP, **settings)
    for evaluations, value in whole.trace[[0, len(whole.trace) // 2, -1]]:
        result = kplib.run(algorithm, MKP, target=value, **settings)
        assert (result.reached, result.value, result.evaluations) == (True, value, evaluations)
    missed = kplib.run(algorithm, MKP, target=whole.value + 0.5, **settings)
    assert (missed.reached, whole.reached, missed.evaluations) == (False, False, whole.evaluations)


@pytest.mark.parametrize(("target", "evaluations"), [(-5, 1), (0.1, 1), (0.11, 2), (0.2, 2), (1e99, 3)])
def test_a_target_is_in_the_users_units(target, evaluations):
    result = kplib.run(lambda problem, rng: problem.evaluate([[1, 0], [0, 1], [0, 0]]), TENTHS, target=target)
    assert result.evaluations == evaluations


def test_the_best_known_value_is_a_target():
    instance = MKP.renamed("known", best_known=kplib.run("cbga", MKP, evaluations=300).value)
    result = kplib.run("cbga", instance, target="best-known")
    assert result.value == instance.best_known and result.evaluations <= 300


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"start": [1, 0]}, r"70 zeros and ones.*shape \(2,\)"),
        ({"start": [[1] * 70, [1]]}, "different lengths"),
        ({"start": np.arange(70)}, "holds 2"),
        ({"start": np.zeros((0, 70))}, "one or more"),
        ({"start": "gredy"}, "'greedy', not 'gredy'"),
        ({"start": np.ones((26, 70))}, "26 solutions, but abc begins with only 25"),
        ({"start": {"other": None}}, "no entry for the instance"),
        ({"target": float("nan")}, "must be a number"),
        ({"target": "12"}, "must be a number"),
        ({"target": "best-known"}, "No best value is known"),
        ({"targt": 1}, "Did you mean 'target'"),
    ],
)
def test_what_is_no_start_or_target_is_refused(settings, message):
    with pytest.raises(kplib.InputError, match=message):
        kplib.run("abc", MKP, **settings)


def test_a_users_own_parameters_keep_these_names():
    seen = []

    def mine(problem, rng, start=0, target="best-known"):
        seen.append((start, target))
        problem.evaluate(np.zeros((3, problem.n)))

    assert kplib.run(mine, MKP, start="greedy", target=1).evaluations == 3
    assert "reached" not in kplib.experiment(mine, MKP, runs=1)
    assert seen == [("greedy", 1), (0, "best-known")]


def test_the_store_keeps_such_runs_apart_and_can_repeat_them(tmp_path, good):
    def ask(**settings):
        return kplib.experiment("ms", [MKP, "kp1"], runs=2, evaluations=300, store=tmp_path, **settings)

    usual = ask()
    starts = dict(list(usual.groupby("instance").x))
    started = ask(start=starts)
    assert (started.value >= usual.groupby("instance").value.transform("max")).all()
    first = usual.groupby("instance").value.first()
    stopped = ask(target=lambda instance: first[instance.name])
    assert stopped.target.tolist() == first[stopped.instance].tolist()
    assert stopped.reached.tolist() == (usual.value >= stopped.target).tolist()
    assert stopped.evaluations[0] == usual.trace_evaluations[0][-1]
    assert ask(start=starts).seconds.tolist() == started.seconds.tolist()  # so none was computed again
    assert ask(start=None, target=None).seconds.tolist() == usual.seconds.tolist()
    audit = verify(tmp_path, instances=[MKP])
    assert (audit.runs, audit.repeated, audit.faults) == (12, 12, [])
