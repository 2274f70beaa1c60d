"""A run that cannot repeat, or that evaluates probabilities, is warned about. A sound one never is."""

import random
import threading
import warnings
from random import random as uniform

import numpy as np
import pytest
from numpy import random as npr

import kplib
from kplib.cli import main

TINY = kplib.Instance([6, 10, 9], [3, 2, 3], 5)
LASTING = np.random.default_rng(0)


def categories(algorithm):
    with warnings.catch_warnings(record=True, action="always") as caught:
        kplib.run(algorithm, TINY, evaluations=5)
    return [each.category for each in caught]


def evaluating(draw):
    return lambda problem, rng: problem.evaluate([draw(rng) < 0.5] * 3)


def imports_within(rng):
    import numpy as np

    return np.random.rand()


def seeds_from_rng(rng):
    np.random.seed(rng.integers(2**32))
    return np.random.rand()


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: np.random.rand() + rng.random(),
        lambda rng: npr.rand(),
        lambda rng: random.random(),
        lambda rng: uniform(),
        lambda rng: LASTING.random(),
        lambda rng: np.random.default_rng().random(),
        imports_within,
    ],
)
def test_a_draw_from_another_generator_is_warned_about(draw):
    assert categories(evaluating(draw)) == [kplib.SeedWarning]


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: 0,
        lambda rng: rng.random() if rng else np.random.rand(),
        lambda rng: (rng or np.random.default_rng()).random(),
        lambda rng: np.random.default_rng(rng.integers(99)).random(),
        seeds_from_rng,
    ],
)
def test_a_run_that_repeats_is_not(draw):
    assert categories(evaluating(draw)) == []


def test_another_threads_draws_are_not_held_against_a_run():
    asked, drawn = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: (asked.wait(), np.random.rand(), random.random(), drawn.set()))
    other.start()
    assert categories(evaluating(lambda rng: (asked.set(), drawn.wait(), rng.random())[-1])) == []
    other.join()


def test_seeding_the_global_generator_does_not_help_on_two_threads():
    both = threading.Barrier(2, timeout=60)
    algorithm = evaluating(lambda rng: seeds_from_rng(rng) + both.wait())
    with pytest.warns(kplib.SeedWarning, match="other threads") as caught:
        kplib.experiment(algorithm, TINY, runs=2, workers=2, progress=False)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("calls", "is_warned"),
    [
        ([[0.2, 0.9, 1.0]], True),
        ([[1, 0, 1], [[0.0, 0.0, 1.0], [0.0, 0.5, 1.0]]], True),
        ([[0.0, 1.0, 1.0]], False),
        ([[0.2, 0.9, 0.1], [0.2, -0.9, 0.1], [0.2, 0.9, 0.1]], False),  # positions, which have both signs
        ([[0.2, 3.0, 0.0]], False),
    ],
)
def test_probabilities_are_told_from_bits_and_positions(calls, is_warned):
    found = categories(lambda problem, rng: [*map(problem.evaluate, calls)])
    assert found == [kplib.ProbabilityWarning] * is_warned


def test_a_command_prints_one_line_for_each_warning_of_its_worker_processes(tmp_path, capfd, monkeypatch):
    file = tmp_path / "own.py"
    source = (
        "import random\r\ndef 猜测(problem, rng):\r\n    problem.evaluate([random.random()] * problem.n)\r\n"
    )
    file.write_bytes(source.encode("utf-16"))
    settings = {"runs": 3, "workers": 1, "scheduler": "processes", "progress": False}
    monkeypatch.setattr(
        "kplib.cli._dispatch", lambda _: len(kplib.experiment(f"{file}:猜测", TINY, **settings))
    )
    assert main([]) == 3
    seed, probabilities = capfd.readouterr().err.splitlines()
    assert seed.startswith("kplib: warning: 猜测 does not repeat under its seed")
    assert probabilities.startswith("kplib: warning: 猜测 gave `evaluate` what look like probabilities")
