"""Each path of the search for several constraints against brute force, and how the workers share it."""

import itertools
import threading

import numpy as np
import pytest

import kplib
from benchmarks.solvers.varied_instances import varied
from kplib import InputError, Instance
from kplib.problems import generators
from kplib.solvers import limits
from kplib.solvers.bounds import relax
from kplib.solvers.knapsack import Knapsack, presolved
from kplib.solvers.limits import Limits
from kplib.solvers.mkp import portfolio, root_lp
from kplib.solvers.mkp.beam_search import beam, levels, mean_field
from kplib.solvers.mkp.beam_search import jobs as beams
from kplib.solvers.mkp.branch_and_bound import cuts
from kplib.solvers.mkp.branch_and_bound import jobs as proof

LONG = 600
OPTIMA = {
    36: 54948,
    180: 95358,
    194: 499,
    289: 54,
    663: 3199,
    786: 199,
    1103: 1134,
}  # by seed, proved by HiGHS


def small_problems(count, items=12):
    """Every seventh has numbers close to what 64 bits can hold."""
    for seed in range(count):
        instance = varied(seed, items)
        if seed % 7 == 0:
            profits, weights = (
                each * (2**62 // (items * (int(each.max()) + 1))) + (each > 0) * np.arange(instance.n)
                for each in (instance.profits, instance.weights)
            )
            instance = Instance(profits, weights, weights.sum(axis=1) // 2, groups=instance.groups)
        if (problem := presolved(instance)).m > 1:
            yield problem


def feasible_selections(problem):
    subsets = np.arange(2**problem.n)[:, None] >> np.arange(problem.n) & 1
    fits = (subsets @ problem.weights.T <= problem.capacities).all(axis=1)
    fits &= (subsets @ (problem.groups[:, None] == np.unique(problem.groups)) <= 1).all(axis=1)
    return subsets[fits]


def is_among(x, selections):
    return (selections == x).all(axis=1).any()


@pytest.mark.parametrize("with_cuts", [False, True])
def test_a_proof_alone_equals_brute_force_however_it_is_split(with_cuts, monkeypatch):
    monkeypatch.setattr(proof, "JOB_SECONDS", 1e-8)  # one node a job
    monkeypatch.setattr(cuts, "ROUNDS", 2)
    proved = most_at_once = 0
    for number, problem in enumerate(small_problems(56)):
        selections, ample = feasible_selections(problem), Limits(LONG, 100)
        optimum = int((selections @ problem.profits).max())
        best = optimum - 1 if number % 2 else 0
        attempt = proof.BranchAndBound(problem, ample, with_cuts)
        attempt.narrow(root_lp.root_relaxation(problem, ample), best)
        while jobs := [job for _ in range(5) if (job := attempt.job(best, 3))]:
            assert not attempt.complete
            most_at_once = max(most_at_once, len(jobs))
            for job in jobs:
                if (x := job.run()) is not None:
                    assert is_among(x, selections)
                    best = max(best, problem.value(x))
                job.finish()
        assert attempt.complete or with_cuts
        assert best == optimum or not attempt.complete
        proved += attempt.complete
    assert proved > 20 and most_at_once == 5


def test_cuts_remove_no_selection():
    count = 0
    for problem in small_problems(100):
        if problem.weights.max() < 10**9:
            selections, x = feasible_selections(problem), relax(problem).x
            for cut in cuts.unit_cuts(problem) + cuts.broken_cuts(problem, x):
                assert (selections @ cut[:-1] <= cut[-1]).all()
                count += 1
    assert count > 100


def test_a_load_with_the_last_whole_unit_has_room_for_few_remainders():
    # With 60 in whole tens, only one of the three odd weights fits: 2 * tens + odd <= 2 * 6 + 1.
    weights = np.array([[11, 11, 21, 10, 10, 30, 30, 50]])
    problem = Knapsack(weights[0], weights, np.array([61]), np.arange(8), np.arange(8))
    found = [cut.tolist() for cut in cuts.unit_cuts(problem)]
    assert found == [[1, 1, 2, 1, 1, 3, 3, 5, 6], [3, 3, 5, 2, 2, 6, 6, 10, 13]]


def beam_outcome(problem, width, part=slice(None)):
    ample = Limits(LONG, 100)
    arranged = levels.arranged(problem, mean_field.coldest(problem, ample), np.random.default_rng(0), ample)
    steps = beam.search(problem, arranged, np.full(len(arranged.items), width), ample, part)
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


@pytest.fixture
def equal_scores(monkeypatch):
    """A beam that is wide enough then drops nothing."""
    arranged = levels.arranged

    def indifferent(*arguments):
        found = arranged(*arguments)
        return found._replace(probes=0 * found.probes, parabolas=0 * found.parabolas)

    monkeypatch.setattr(levels, "arranged", indifferent)


def test_a_beam_that_drops_nothing_equals_brute_force(equal_scores, monkeypatch):
    monkeypatch.setattr(beam, "CHUNK", 300)
    for problem in small_problems(60):
        if not problem.has_groups:
            selections, outcome = feasible_selections(problem), beam_outcome(problem, 2**12)
            assert outcome.x is None or is_among(outcome.x, selections)
            if problem.weights.max() < 10**6:  # else single precision cannot tell what fits
                assert outcome.fitting == len(selections)
                assert problem.value(outcome.x) == (selections @ problem.profits).max()


@pytest.mark.parametrize("seed", range(3))
def test_thinned_beams_share_out_the_selections_of_brute_force(seed, equal_scores, monkeypatch):
    monkeypatch.setattr(beam, "BLOCKS_BEFORE_THINNING", 1)
    problem = presolved(generators.chu_beasley(12, 3, 0.5, seed))
    selections = feasible_selections(problem)
    parts = [beam_outcome(problem, 2**12, slice(first, None, 3)) for first in range(3)]
    assert all(is_among(part.x, selections) for part in parts)
    assert sum(part.fitting for part in parts) == len(selections)
    assert max(problem.value(part.x) for part in parts) == (selections @ problem.profits).max()


def test_beams_are_thinned_only_once_memory_is_full(monkeypatch):
    problem, small = presolved(generators.chu_beasley(200, 10, 0.5)), Limits(LONG, 3)
    seen = []

    def search(problem, arranged, kept, limits, part):
        seen.append((kept.max(), part.step))
        yield 0.0
        return beam.BeamResult(None, beams.FITTING_WANTED)

    monkeypatch.setattr(beam, "search", search)
    root = root_lp.root_relaxation(problem, small)
    searches = beams.BeamSearches(problem, root, 1, np.random.default_rng(0), small)
    while len(seen) < 30:
        (job := searches.job()).run()
        job.finish()
    widest = max(width for width, _ in seen)
    assert {stride for width, stride in seen if width < 0.9 * widest} == {1}
    assert 1 < seen[10][1] < seen[-1][1] < len(seen)


@pytest.mark.parametrize("seed", range(3))
def test_a_narrow_beam_finds_the_optimum_among_many_items(seed):
    instance = generators.chu_beasley(60, 3, 0.5, seed)
    problem = presolved(instance)
    assert problem.value(beam_outcome(problem, 3000).x) == kplib.solve(instance, LONG).value


def test_rows_of_several_pieces_give_the_selection_that_was_rated(monkeypatch):
    monkeypatch.setattr(levels, "MAX_LOGIT", np.inf)
    instance = generators.chu_beasley(300, 2, 0.5)
    problem = presolved(instance)
    assert problem.value(beam_outcome(problem, 3000).x) == kplib.solve(instance, LONG).value


def test_all_methods_together_on_threads_equal_brute_force(monkeypatch):
    monkeypatch.setattr(portfolio.Portfolio, "_open", lambda self: None)
    monkeypatch.setattr(portfolio, "CUTS_AFTER_JOBS", 2)
    monkeypatch.setattr(proof, "JOB_SECONDS", 1e-5)
    monkeypatch.setattr(cuts, "ROUNDS", 1)
    monkeypatch.setattr(beams, "FIRST_WORK", 500)
    for problem in small_problems(32):
        selections = feasible_selections(problem)
        answer = portfolio.solve_mkp(problem, Limits(LONG, 100, workers=3), 0)
        assert is_among(answer.x, selections)
        assert problem.value(answer.x) == answer.bound == (selections @ problem.profits).max()


def solve_for(readings, instance, workers, monkeypatch):
    """Time passes only when the calling thread looks at the clock, so the machine's speed does not matter."""
    counter, caller = itertools.count(), threading.current_thread()
    monkeypatch.setattr(limits, "clock", lambda: next(counter) if threading.current_thread() is caller else 0)
    return kplib.solve(instance, readings, workers=workers)


def test_repeated_items_are_proved_at_once(monkeypatch):
    instance = Instance([10] * 15 + [11] * 15, [[3] * 15 + [5] * 15, [5] * 15 + [3] * 15], [63, 63])
    solution = solve_for(20, instance, 1, monkeypatch)
    assert (solution.value, solution.optimal) == (159, True)


# Each needs one of: counting items, dominance within groups, counting each kind, cuts.
@pytest.mark.parametrize(("seed", "optimum"), OPTIMA.items())
def test_small_instances_that_defeat_a_plain_tree_are_proved(seed, optimum, monkeypatch):
    solution = solve_for(300, varied(seed), 1, monkeypatch)
    assert (solution.value, solution.optimal) == (optimum, True)


def test_a_result_names_the_methods_that_ran(monkeypatch):
    def methods(instance, readings=LONG):
        return set(solve_for(readings, instance, 1, monkeypatch).method.split(", "))

    assert methods(generators.chu_beasley(250, 20), 30) == {"tabu search", "beam search", "branch and bound"}
    assert methods(generators.chu_beasley(10, 3)) == {"tabu search", "branch and bound"}
    assert methods(generators.chu_beasley(10, 3), 1e-9) == {"greedy"}
    assert methods(generators.pisinger("uncorrelated", 50)) == {"dynamic programming on reduced costs"}
    assert methods(generators.discounted("uncorrelated", 50)) == {"expanding core"}


@pytest.mark.parametrize("workers", [1, 3])
def test_a_longer_search_repeats_a_shorter_one(workers, monkeypatch):
    instance, accept, seen = generators.chu_beasley(250, 20), portfolio.Portfolio._accept, []

    def noting(search, found):
        seen[-1].append(None if found is None else found.tobytes())
        return accept(search, found)

    monkeypatch.setattr(portfolio.Portfolio, "_accept", noting)
    values = []
    for readings in (20, 32):
        seen.append([])
        values.append(solve_for(readings, instance, workers, monkeypatch).value)
    assert len(seen[0]) < len(seen[1]) and seen[0] == seen[1][: len(seen[0])]
    assert values[0] <= values[1] and len(set(seen[0])) > 3


@pytest.mark.parametrize(("workers", "threads"), [(1, False), (None, True)])
def test_ctrl_c_ends_the_search_and_its_threads(workers, threads, monkeypatch):
    before, calls, during = threading.active_count(), itertools.count(), []

    def interrupted(*_):
        if next(calls) == 10:
            during.append(threading.active_count())
            raise KeyboardInterrupt
        return portfolio.OTHERWISE

    monkeypatch.setattr(portfolio, "available_cores", lambda: 2)
    monkeypatch.setattr(portfolio.Portfolio, "_shares", interrupted)
    with pytest.raises(KeyboardInterrupt):
        kplib.solve(generators.chu_beasley(250, 20), LONG, workers=workers)
    assert (during[0] > before) == threads
    assert threading.active_count() == before


@pytest.mark.parametrize("workers", [0, -1, 1.5, "2", True])
def test_bad_numbers_of_workers_are_refused(workers):
    with pytest.raises(InputError, match="workers must be a whole number"):
        kplib.solve("kp1", workers=workers)


@pytest.mark.parametrize("readings", [4, 12, 25, 10**6])
def test_prices_from_a_sample_give_valid_bounds(readings, monkeypatch):
    monkeypatch.setattr(root_lp, "MIN_ENTRIES", 20)
    for problem in small_problems(10):
        instance = Instance(problem.profits, problem.weights, problem.capacities, groups=problem.groups)
        optimum = (feasible_selections(problem) @ problem.profits).max()
        solution = solve_for(readings, instance, 1, monkeypatch)
        assert solution.value <= optimum <= solution.bound
        assert solution.optimal or readings < 10**6
