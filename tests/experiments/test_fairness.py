"""`experiment` never compares on unequal terms in silence; and its labels, patterns and grids."""

import re
from functools import partial

import numpy as np
import pytest

import kplib
from kplib.problems import generators

pytestmark = pytest.mark.filterwarnings("error::kplib.FairnessWarning")
TINY = generators.chu_beasley(12, 2, 0.5, 0)


def blind(problem, rng, share=0.5, value=0):
    problem.evaluate(rng.random((5, problem.n)) < share)


def experiment(algorithms, instances=TINY, **settings):
    return kplib.experiment(algorithms, instances, **{"runs": 1, "workers": 1, "progress": False} | settings)


@pytest.mark.parametrize(
    ("algorithms", "settings", "difference"),
    [
        (["dehlo2", "gmbo", "hlms"], {"evaluations": 200}, "constraint handling"),
        ([blind, "dehlo2", "cbga", "hlms"], {"evaluations": 200}, "constraint handling"),
        (["gmbo", "ga"], {"evaluations": 200}, "constraint handling"),
        (["dehlo2", "nbgsk"], {"evaluations": 200}, "constraint handling"),
        (["gmbo", "hlms"], {"constraints": "two-stage"}, "budget"),
        (["ms1", "hlms"], {}, "constraint handling .* and in budget"),
        (["ms", "hlms"], {"generations": 5}, "generations cost"),
        (["ms"], {"generations": 5, "vary": {"population": [10, 40]}}, "generations cost"),
    ],
)
def test_following_the_advice_silences_the_warning(algorithms, settings, difference):
    with pytest.warns(kplib.FairnessWarning, match=difference) as caught:
        experiment(algorithms, **settings)
    (warning,) = caught
    assert warning.filename == __file__
    keywords, instead = re.search(r"pass (.*?)( in place of generations)?\.$", str(warning.message)).groups()
    advised = settings | eval(f"dict({keywords})") | ({"generations": None} if instead else {})
    runs = experiment(algorithms, **advised).query("algorithm != 'blind'")
    assert runs["handling"].nunique() == runs["evaluations"].nunique() == 1


@pytest.mark.parametrize(
    ("algorithms", "settings"),
    [
        (["gmbo", "mbo"], {"instances": "kp1"}),
        (["ms1", "ms2"], {}),
        (["ms", "greedy"], {"generations": 5}),
        (["ms1", blind, "random"], {"evaluations": 100, "constraints": "two-stage"}),  # only one writes back
        (["hlms", "dehlo2"], {"evaluations": 200, "vary": {"constraints": ["two-stage", "drop-add"]}}),
    ],
)
def test_a_sound_set_up_gets_no_warning(algorithms, settings):
    assert experiment(algorithms, **settings)["algorithm"].nunique() == len(algorithms)


def test_each_row_records_its_handling():
    with pytest.warns(kplib.FairnessWarning):
        runs = experiment(["gmbo", "cbga"], evaluations=200)
    assert runs["handling"].tolist() == ["two-stage", "drop-add, ranking=dual, write_back=True"]


def test_a_grid_gives_the_runs_of_a_loop_and_others_run_once():
    grid = {"share": np.array([0.1, 0.9]), "value": [1, 2]}
    runs = experiment({"Mine": blind, "Theirs": "ms"}, "kp1", runs=2, evaluations=50, vary=grid)
    assert runs["algorithm"].tolist() == ["Mine"] * 8 + ["Theirs"] * 2
    assert runs["option_value"].dropna().tolist() == [1, 1, 2, 2] * 2
    for share, rows in runs.groupby("share"):
        alone = experiment(partial(blind, share=share), "kp1", runs=2, evaluations=50)
        assert rows["value"].tolist() == alone["value"].tolist() * 2
    assert runs.groupby("share")["value"].mean().nunique() == 2


@pytest.mark.filterwarnings("ignore:.*Read the numbers")
def test_a_pattern_matches_the_catalogue_or_else_files(tmp_path):
    assert experiment("greedy", "kp[12]")["instance"].tolist() == ["kp1", "kp2"]
    for name in "a", "b[1]":
        (tmp_path / f"{name}.txt").write_text("2 5\n3 4\n7 5\n")
    assert experiment("greedy", str(tmp_path / "*.txt"))["instance"].tolist() == ["a", "b[1]"]
    assert experiment("greedy", str(tmp_path / "b[1].txt"))["instance"].tolist() == ["b[1]"]
