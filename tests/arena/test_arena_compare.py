"""`kplib compare` and the examples, as a user meets them."""

import itertools
import json
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kplib
from kplib.arena import compare
from kplib.cli import main
from kplib.cli.compare import _starts
from kplib.problems import generators

ROOT = Path(__file__).parents[2]
SAMPLER = f"{ROOT / 'examples' / 'sampler.py'}:sampler"
INSTANCE = generators.chu_beasley(200, 3, 0.25, 0)
BRIEF = {"runs": 2, "evaluations": 200, "solve": False}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch, unpainted):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))
    monkeypatch.setattr(sys, "path", list(sys.path))


def blind(problem, rng, share=0.5):
    while True:
        problem.evaluate(rng.random((10, problem.n)) < share)


def test_own_algorithm_on_own_file_with_no_known_optimum(capsys):
    profits, weights = np.random.default_rng(0).integers(10, 99, (2, 12))
    pd.DataFrame({"profit": profits, "weight": weights}).to_csv("a, b_$.csv", index=False)
    packings = np.array(list(itertools.product([0, 1], repeat=12)))
    optimum = (packings @ profits)[packings @ weights <= 200].max()

    command = ["compare", "-a", f"{SAMPLER},mbpso", "-i", "a, b_$.csv", "--capacity", "200", "--runs", "3"]
    assert main([*command, "--evaluations", "1e2", "--option", "rate=0.3", "--out", "here"]) == 0
    assert "sampler" in capsys.readouterr().out
    best = pd.read_csv("here/best-values.csv").iloc[0]
    assert (best["Best value"], best["Best value is"]) == (optimum, "found here")
    assert {"sampler", "MBPSO‡", "Greedy", "Random"} < set(
        pd.read_csv("here/leaderboard-kp.csv")["Algorithm"]
    )
    page = Path("here/index.html").read_text("utf-8")
    pictures = [path.name for path in Path("here").glob("*.png")]
    assert len(pictures) == 7
    assert page.count("<img") == len(pictures)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-a hlsm -i kp1", "Did you mean 'hlms'"),
        ("-a hlms -i kp99", "kp99"),
        ("-a hlms", "--instances"),
        ("-a , -i kp1", "empty"),
        ("-a hlms -i kp1 --runs 0", "runs must be"),
        ("-a hlms -i kp1 --evaluations 0", "evaluations must be"),
        ("-a hlms -i kp1 --option population", "NAME=VALUE"),
        ("-a hlms -i kp1 --option populaton=9", "Did you mean 'population'"),
        ("-a hlms -i kp1 --option runs=9", "no option of an algorithm"),
        ("-a hlms -i kp1 --option generations=9", "no equal budget"),
        ("-a hlms -i kp1 --option hmcr=0.1 --option hmcr=0.9", "--vary hmcr=0.1,0.9"),
        ("-a hlms -i kp1 --vary hmcr=0.1,0.9 --option hmcr=0.5", "both fixed and varied"),
        ("-a hlms -i kp1 --vary hmcr=0.1,0.10", "0.1 stands twice"),
        ("-a hlms -i kp1 --vary hmcr=", "values of hmcr is empty"),
        ("-a hlms -i kp1 --vary populaton=9,20", "Did you mean 'population'"),
        ("-a hlms -i zz*", "matches 'zz*'"),
        ("-a hlms -i kp1 --target high", "target must be a number"),
        ("-a hlms -i kp1 --start own.py", "neither rows of zeros and ones"),
        ("-a nowhere.py:mine -i kp1", "Cannot read"),
        ("-a own.py:mine -i kp1 --no-solve --workers 1", "own.py, line 2: ZeroDivisionError"),
    ],
)
def test_bad_input_is_one_message(words, message, capsys):
    Path("own.py").write_text("def mine(problem, rng):\n    1 / 0")
    assert main(["compare", *words.split()]) == 2
    (line,) = capsys.readouterr().err.strip().splitlines()
    assert message in line


@pytest.mark.parametrize("start", [b"0 1 1\n", '{"name": "items", "items": [1, 2]}\r\n'.encode("utf-16")])
def test_a_start_goes_to_all_but_the_controls_and_a_target_to_all(start, capsys, monkeypatch):
    """Greedy packs the first two items, worth 160. The start is the optimum."""
    monkeypatch.setattr("kplib.arena.comparison.Comparison._report", lambda self: "")  # drawing is slow
    pd.DataFrame({"profit": [60, 100, 120], "weight": [10, 20, 30]}).to_csv("items.csv", index=False)
    Path("start.txt").write_bytes(start)
    words = "compare -a shlo -i items.csv --capacity 50 --runs 3 --no-solve --start start.txt --target 220"
    assert main(words.split()) == 0
    table = pd.read_csv("figures/compare/to-target.csv", index_col="Algorithm")
    assert table.loc["shlo"].tolist() == ["items", 220, "3 of 3", 1, 1]
    assert table["Runs that reached it"][["random", "greedy"]].tolist() == ["3 of 3", "0 of 3"]
    assert "Evaluations to the target" in capsys.readouterr().out


def test_an_algorithms_own_parameter_named_target_stays_its_own():
    def mine(problem, rng, target=1):
        problem.evaluate(np.zeros((target, problem.n)))

    comparison = compare([mine, "shlo"], INSTANCE, **BRIEF, target=3)
    assert comparison.runs.groupby("algorithm").evaluations.max()[["mine", "shlo"]].tolist() == [3, 200]
    assert comparison.to_target() is None


def test_namesakes_stay_apart_and_repeats_enter_once():
    algorithms = [partial(blind, share=0.1), partial(blind, share=0.9), "mmvo", "BMMVO", "greedy"]
    instances = [
        kplib.Instance(INSTANCE.profits, INSTANCE.weights, INSTANCE.capacities + k) for k in (0, 9, 0)
    ]
    counts = compare(algorithms, instances, **BRIEF).runs.groupby(["algorithm", "instance"]).size()
    names = itertools.product(
        ["blind", "blind (2)", "mmvo", "greedy", "random"], ["instance", "instance (2)"]
    )
    assert counts.to_dict() == dict.fromkeys(names, 2)


def test_one_run_where_nothing_fits_still_gives_everything():
    result = compare(blind, kplib.Instance([3, 4], [5, 6], 1), **BRIEF | {"runs": 1}, out="here")
    assert pd.read_csv("here/leaderboard-kp.csv")["Mean gap, %"].tolist() == [0, 0, 0]
    assert "too few" in repr(result.answers())


def test_stopping_early_is_pointed_out():
    def brief(problem, rng):
        problem.evaluate(np.ones((50, problem.n)))

    assert "brief stopped early, after 25% of" in repr(compare(brief, INSTANCE, **BRIEF).answers())


def test_the_notebook_shows_the_tested_example():
    cells = [
        "".join(cell["source"]) for cell in json.loads((ROOT / "notebooks/arena.ipynb").read_bytes())["cells"]
    ]
    example = (ROOT / "examples" / "sampler.py").read_text()
    assert any(example[example.index("def ") :] in cell for cell in cells)
    assert (
        kplib.run(SAMPLER, INSTANCE, evaluations=3000).value
        > kplib.run(blind, INSTANCE, evaluations=3000).value
    )


def test_the_pymoo_adapter():
    pytest.importorskip("pymoo")
    adapter = f"{ROOT / 'examples' / 'pymoo_adapter.py'}:pymoo_ga"
    first, again = (
        kplib.experiment([adapter, blind], INSTANCE, runs=2, evaluations=410, workers=k) for k in (1, 2)
    )
    assert list(map(list, first["trace_values"])) == list(map(list, again["trace_values"]))
    assert set(first["evaluations"]) == {410}
    values = first.groupby("algorithm")["value"]
    assert values.min()["pymoo_ga"] > values.max()["blind"]


@pytest.mark.parametrize(
    "saved",
    [
        "101\n011\n",
        '"1","0","1"\n,,\n"0","1","1"\n',
        "1.000e+00 0.000e+00 1.000e+00\n0.000e+00 1.000e+00 1.000e+00\n",
        "sep=;\nStarts of 2026;;\n;;\n1.0;0.0;1.0\n0;1;1\n",
    ],
    ids=["digits", "quoted", "savetxt", "title"],
)
def test_start_rows_are_read_as_people_save_them(saved):
    Path("start.csv").write_text(saved)
    assert _starts("start.csv") == [[1, 0, 1], [0, 1, 1]]


@pytest.mark.parametrize("saved", ["n/a,0,1\n0,1,1\n", "l01\n011\n", "1,0,1\nnone\n", "A title\n"])
def test_no_start_row_is_dropped_as_a_title(saved):
    Path("start.csv").write_text(saved)
    with pytest.raises(kplib.InputError, match="neither rows"):
        _starts("start.csv")
