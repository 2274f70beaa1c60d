"""The tuned algorithms give the same distribution of results as the plain ones.

KPLIB_EQUIVALENCE_RUNS raises the number of runs, for a stricter check than the suite can afford.
"""

import os
from functools import cache

import numpy as np
import plain
import pytest
from scipy import stats

from kplib.metaheuristics import READINGS, configure, conventions, execute, info
from kplib.problems import generators

RUNS = int(os.environ.get("KPLIB_EQUIVALENCE_RUNS", 150))
SIGNIFICANCE = 1e-4  # for each case; there are some fifty
MAIN = ("gmbo", "mbo", "ms", "hlms", "ms1", "shlo", "mbde", "dehlo1", "dehlo2")

# Short runs, with every period shortened to match, so that regrouping, restarts and switches all happen.
EVALUATIONS = {"gmbo": 800, "hlms": 800, "bms": 800, "dehlo": 3200}
SHORTENED = {
    "population": 16,
    **{"regroup_every": 5, "restart_after": 20},
    **{"compete_every": 5, "compete_share": 0.125, "mbde_patience": 8, "hlo_patience": 4},
}
# Settings under which the operator that `plain` breaks weighs on the result of a short run.
EXPOSED = {
    "mbo": {"p": 0.5, "peri": 0.5, "walk": "mantegna"},  # migration takes from the wrong land
    "hlms": {"par_min": 0.9, "harmony_rate": 1, "baldwin_rate": 0},  # no pitch adjustment
    "dehlo1": {"cr": 0.02},  # the losing team grows
    "dehlo2": {"cr": 0.02},  # it never leaves MBDE
}


@cache
def instance_of(paper):
    if paper == "gmbo":
        return generators.gmbo(generators.GMBO_CLASSES[0], 150, 1)
    if paper == "bms":
        return generators.discounted(generators.DISCOUNTED_CLASSES[0], 40, 1)
    return generators.chu_beasley(100, 5, 0.5, 1)


def p_value(algorithm, broken=False, instance=None, **settings):
    """Compares the best value early, midway and at the end, in location and in shape (with Bonferroni)."""
    described = info(algorithm)
    instance, budget = instance or instance_of(described.paper), EVALUATIONS[described.paper]
    shortened = {name: value for name, value in SHORTENED.items() if name in described.options}
    setup = configure(algorithm, instance.n, evaluations=budget, **shortened | settings)
    checkpoints = np.array([4, 16, 40]) * budget // 40  # where a trace is exact
    history = plain.prepare(setup, instance, broken)
    theirs = np.array([history(seed)[checkpoints] for seed in range(RUNS)])
    traces = (np.vstack([[0, 0], execute(setup, instance, seed).trace]) for seed in range(RUNS))
    ours = np.array([trace[np.searchsorted(trace[:, 0], checkpoints, "right") - 1, 1] for trace in traces])
    assert len(np.unique(theirs)) > 10, "The instance is too easy to tell anything apart."
    found = [stats.mannwhitneyu(ours, theirs).pvalue, stats.ks_2samp(ours, theirs, method="asymp").pvalue]
    return np.nanmin(found) * np.size(found)


def other_choices(algorithm):
    """Sets of options that, with the literal reading, hold every value of every open choice."""
    described = info(algorithm)
    choices = conventions(described.paper).choices
    others = {name: values[1:] for name, values in choices.items() if name in described.options}
    for half in 0, 1:  # not all at once, since one choice can hide another
        for which in 0, -1:
            yield {name: values[which] for name, values in list(others.items())[half::2] if values}


def distinct_choices():
    cases = {(name, str(options)): (name, options) for name in MAIN for options in other_choices(name)}
    return [pytest.param(*case, id=" ".join(key)) for key, case in cases.items() if case[1]]


@pytest.mark.parametrize("reading", READINGS)
@pytest.mark.parametrize("algorithm", MAIN)
def test_each_reading(algorithm, reading):
    assert p_value(algorithm, reading=reading) > SIGNIFICANCE


@pytest.mark.parametrize(("algorithm", "options"), distinct_choices())
def test_the_other_choices(algorithm, options):
    assert p_value(algorithm, reading="as-printed", **options) > SIGNIFICANCE


@pytest.mark.parametrize("algorithm", ["mbo", "ms", "hlms", "ms1"])
def test_the_authors_code(algorithm):
    assert p_value(algorithm, reading="authors-code") > SIGNIFICANCE


@pytest.mark.parametrize(
    ("algorithm", "options"),
    [
        ("hlms", {"evaluation": "last", "harmony_rate": 1}),
        ("dehlo1", {"teams": "apart", "penalty": 0.7}),
        ("dehlo2", {"constraints": "drop-add", "ranking": "profit", "write_back": True}),
    ],
)
def test_a_choice_that_others_could_hide(algorithm, options):
    assert p_value(algorithm, reading="as-printed", **options) > SIGNIFICANCE


@pytest.mark.parametrize("algorithm", ["ms5", "ms9"])
def test_the_sources_of_the_mutation(algorithm):
    """With a low PAR, at which the sources matter."""
    assert p_value(algorithm, reading="as-printed", par=0.2) > SIGNIFICANCE


@pytest.mark.parametrize("algorithm", ["hlms-g", "hlms-h"])
def test_each_learning_operator_alone(algorithm):
    assert p_value(algorithm) > SIGNIFICANCE


def test_the_best_ever_leads_even_if_its_fitness_is_negative():
    tight = generators.chu_beasley(100, 5, 0.3, 1)
    assert p_value("ms", instance=tight, constraints="penalty", penalty=1e4, leader="ever") > SIGNIFICANCE


@pytest.mark.parametrize("algorithm", MAIN)
def test_a_broken_operator_is_noticed(algorithm):
    settings = {"reading": "as-printed", **EXPOSED.get(algorithm, {})}
    assert p_value(algorithm, **settings) > SIGNIFICANCE > p_value(algorithm, broken=True, **settings)
