"""Options, readings and budgets: the papers' stated values, and clear errors for bad ones."""

import pytest

import kplib
from kplib.metaheuristics import READINGS, Budget, algorithms, configure


@pytest.mark.parametrize(
    ("algorithm", "settings", "message"),
    [
        ("dehlo3", {}, "Did you mean 'dehlo"),
        ("hlms", {"populaton": 10}, "Did you mean 'population'"),
        ("shlo", {"hmcr": 0.5}, "Unknown option of shlo 'hmcr'"),
        ("mbo", {"global_update": "overwrite"}, "Unknown option of mbo"),
        ("hlms", {"levy": "mantenga"}, "Did you mean 'mantegna'"),
        ("hlms", {"constraints": "two_stage"}, "Did you mean 'two-stage'"),
        ("hlms", {"reading": "as_printed"}, "Did you mean 'as-printed'"),
        ("ms", {"reading": "bsm/closest"}, "Did you mean 'bms'"),
        ("hlms", {"population": 3}, "population must be .* at least 4"),
        ("hlms", {"population": 10.5}, "population must be a whole number"),
        ("hlms", {"population": 10, "elites": 6}, "at most half of the population"),
        ("hlms", {"hmcr": 1.5}, "hmcr must be between 0 and 1"),
        ("hlms", {"hmcr": float("nan")}, "hmcr must be a number"),
        ("hlms", {"hmcr": "0.5"}, "hmcr must be a number"),
        ("hlms", {"write_back": "false"}, "write_back must be True or False"),
        ("hlms", {"evaluations": 0}, "evaluations must be .* at least 1"),
        ("hlms", {"generations": -1}, "generations must be .* at least 1"),
        ("hlms", {"time_limit": 0}, "time_limit must be a positive number"),
        ("hlms", {"seed": -1}, "seed must be a whole number"),
    ],
)
def test_bad_settings_name_their_cause(algorithm, settings, message):
    with pytest.raises(kplib.InputError, match=message):
        kplib.run(algorithm, kplib.Instance([1], [1], 1), **settings)


def test_a_population_too_large_for_the_problem_is_refused():
    with pytest.raises(kplib.InputError, match="lower `population`"):
        configure("ms", 10**6, population=4096)


HYBRID = {"population": 100, "random_bits": 5, "pi_base": 0.85, "pi_bits": 2, "cr": 0.2, "f": 0.8}
STATED = {
    "gmbo": {"population": 50, "p": 3 / 12, "peri": 1.4, "bar": 1 / 12, "smax": 1, "pm": 0.25},
    "hlms": {"population": 50, "smax": 1, "phi": 0.618, "hmcr": 0.9, "par_min": 0.01, "par_max": 0.99},
    "ms1": {"population": 50, "phi": 0.618, "hmcr": 0.9, "par": 0.9, "bound": 5},
    "dehlo1": {**HYBRID, "bandwidth": 20, "restart_after": 100, "compete_every": 100, "compete_share": 0.05},
    "dehlo2": {**HYBRID, "bandwidth": 20, "restart_after": 100, "mbde_patience": 100, "hlo_patience": 50},
}


@pytest.mark.parametrize("reading", READINGS)
@pytest.mark.parametrize("algorithm", STATED)
def test_no_reading_changes_what_a_paper_states(algorithm, reading):
    options = configure(algorithm, 300, reading=reading).options
    assert {name: options[name] for name in STATED[algorithm]} == STATED[algorithm]


@pytest.mark.parametrize(
    ("algorithm", "budget"),
    [("hlms", Budget(100_000)), ("dehlo2", Budget(500_000)), ("ms1", Budget(generations=300))],
)
def test_the_default_budget_is_the_papers(algorithm, budget):
    assert configure(algorithm, 300, reading="as-printed").budget == budget


@pytest.mark.parametrize("algorithm", algorithms())
def test_a_setup_can_be_rebuilt_from_its_options(algorithm):
    setup = configure(algorithm, 300, evaluations=1000)
    assert configure(algorithm, 300, evaluations=1000, reading=setup.reading, **setup.options) == setup
