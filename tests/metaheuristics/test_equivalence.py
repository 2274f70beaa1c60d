"""The tuned algorithms give the same distribution of results as the plain ones in `benchmarks`.

These comparisons are slow, and their verdicts cannot change while both sides give the same bits. So most are
made only if the golden runs or the plain code differ from those that last passed them all, or if
KPLIB_EQUIVALENCE_RUNS sets the number of runs (150 by default; more is stricter).
"""

import json
import os
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from benchmarks.searches import scalar
from kplib.kernels.cache.digests import combined_digest
from kplib.metaheuristics import READINGS, configure, conventions, execute, info
from kplib.problems import generators

RUNS = int(os.environ.get("KPLIB_EQUIVALENCE_RUNS", 150))
LAST_PASSED = "de46084bcac11084"  # once all pass again, enter what this file prints as a script
LITERAL = {"reading": "as-printed"}
SIGNIFICANCE = 1e-4  # for each case; there are some fifty
MAIN = ("gmbo", "mbo", "ms", "hlms", "ms1", "shlo", "mbde", "dehlo1", "dehlo2")

# Short runs, with every period shortened to match, so that regrouping, restarts and switches all happen.
EVALUATIONS = {"gmbo": 800, "hlms": 800, "bms": 800, "dehlo": 3200}
SHORTENED = {
    "population": 16,
    **{"regroup_every": 5, "restart_after": 20},
    **{"compete_every": 5, "compete_share": 0.125, "mbde_patience": 8, "hlo_patience": 4},
}
# Settings under which the operator that `scalar` breaks weighs on the result of a short run.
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
    history = scalar.prepare(setup, instance, broken)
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


def comparisons():
    """Each algorithm, with the settings under which it is compared."""
    for algorithm in MAIN:
        has_program = algorithm in ("mbo", "ms", "hlms", "ms1")
        for reading in (*READINGS, *["authors-code"] * has_program):
            yield algorithm, {"reading": reading}
        yield from ((algorithm, LITERAL | options) for options in other_choices(algorithm))
    # Choices that others could hide. At a low PAR the sources of BMS's mutation matter.
    yield "hlms", LITERAL | {"evaluation": "last", "harmony_rate": 1}
    yield "dehlo1", LITERAL | {"teams": "apart", "penalty": 0.7}
    yield "dehlo2", LITERAL | {"constraints": "drop-add", "ranking": "profit", "write_back": True}
    yield from ((algorithm, LITERAL | {"par": 0.2}) for algorithm in ("ms5", "ms9"))
    yield from ((algorithm, {}) for algorithm in ("hlms-g", "hlms-h"))  # each learning operator alone
    # The best ever must lead even if its fitness is negative.
    tight = generators.chu_beasley(100, 5, 0.3, 1)
    yield "ms", {"instance": tight, "constraints": "penalty", "penalty": 1e4, "leader": "ever"}


def both_sides():
    """A digest of the tuned algorithms' golden runs, of the plain code, and of what is compared."""
    golden = json.loads((Path(__file__).parents[1] / "golden" / "golden.json").read_bytes())
    sources = [path.read_text("utf-8") for path in sorted(Path(scalar.__file__).parent.glob("*.py"))]
    return combined_digest([*(golden[name]["outcomes"] for name in scalar.FAMILIES), *sources, *CASES])


CASES = {f"{name} {settings}": (name, settings) for name, settings in comparisons()}
IS_SETTLED = both_sides() == LAST_PASSED and "KPLIB_EQUIVALENCE_RUNS" not in os.environ


@pytest.mark.parametrize("case", ["shlo {'reading': 'closest'}"] if IS_SETTLED else CASES)
def test_the_distributions_are_the_same(case):
    algorithm, settings = CASES[case]
    assert p_value(algorithm, **settings) > SIGNIFICANCE


@pytest.mark.parametrize("algorithm", ["shlo"] if IS_SETTLED else MAIN)
def test_a_broken_operator_is_noticed(algorithm):
    settings = LITERAL | EXPOSED.get(algorithm, {})
    assert p_value(algorithm, **settings) > SIGNIFICANCE > p_value(algorithm, broken=True, **settings)


if __name__ == "__main__":
    print(both_sides())
