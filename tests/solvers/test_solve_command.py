"""`kplib solve`, and `kplib.solve` on the same files."""

import doctest
import io
import json
import sys

import numpy as np
import pandas as pd
import pytest

import kplib
from kplib.cli import main
from kplib.problems import catalogue

TRIP = "Name,Value,Weight,Volume\nTent,90,4.5,30\nStove,40,1.2,8\nCamera,55,0.8,4\nBooks,25,2.5,6\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, name="trip.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return str(tmp_path / name)

    return save


def records(capfd, *arguments):
    assert main(["solve", *arguments, "--json"]) == 0
    return [json.loads(line) for line in capfd.readouterr().out.splitlines()]


def test_json_names_the_items_and_the_use_of_each_capacity(saved, capfd):
    (record,) = records(capfd, saved(TRIP), "--capacity", "6,40")
    del record["method"], record["read_as"]
    assert record == {
        "name": "trip",
        "value": 145,
        "bound": 145,
        "optimal": True,
        "items": [0, 2],
        "item_names": ["Tent", "Camera"],
        "counts": [1, 1],
        "constraints": [
            {"name": "Weight", "used": 5.3, "capacity": 6},
            {"name": "Volume", "used": 34, "capacity": 40},
        ],
    }


def test_text_does_too(saved, capfd):
    assert main(["solve", saved(TRIP), "--capacity", "weight=6", "--capacity", "volume=40"]) == 0
    text = capfd.readouterr().out
    rows = [line.split() for line in text.splitlines()]
    assert text.startswith("trip: value 145, proved optimal")
    assert ["Weight", "5.3", "6", "88.3%"] in rows and ["Camera", "55", "0.8", "4"] in rows
    assert "Stove" not in text


def test_an_empty_knapsack(saved, capfd):
    assert main(["solve", saved(TRIP), "--capacity", "0,0"]) == 0
    assert "0 of 4 items packed." in capfd.readouterr().out


def test_names_stay_text_on_any_terminal(saved, monkeypatch):
    output = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr(sys, "stdout", output)
    assert main(["solve", saved('name,value,weight\n"Caf\xe9\nbar",5,1\nb,1,9\n'), "--capacity", "2"]) == 0
    assert rb"Caf\xe9\nbar" in output.buffer.getvalue()


def test_every_instance_of_a_file_is_solved(saved, capfd):
    path = saved("2\n3 2 0\n6 5 4\n5 4 3\n1 5 5\n7 9\n3 2 0\n6 5 4\n5 4 3\n1 5 5\n9 9\n", "two.txt")
    assert [(record["value"], record["items"]) for record in records(capfd, path)] == [(6, [0]), (11, [0, 1])]
    with pytest.raises(kplib.InputError, match="holds 2 instances"):
        kplib.solve(path)


def test_an_algorithm_is_judged_against_a_valid_bound(capfd):
    (record,) = records(capfd, "kp1", "--algorithm", "greedy")
    assert record["items"] == np.flatnonzero(kplib.run("greedy", "kp1").x).tolist()
    assert record["value"] < catalogue.entry("kp1").best_known <= record["bound"]
    assert (record["optimal"], record["method"]) == (False, "greedy")


def test_an_algorithm_on_several_constraints_shows_its_gap(saved, capfd):
    assert main(["solve", saved(TRIP), "--capacity", "6.01,40", "--algorithm", "greedy"]) == 0
    assert "% of the upper bound 175 (greedy)" in capfd.readouterr().out  # 55 + 40 + 90 * 4 / 4.5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["kp1", "--time-limit", "0"], "time limit must be a positive"),
        (["kp1", "--memory-limit", "nan"], "memory limit must be a positive"),
        (["kp1", "--seed", "-1"], "seed must be"),
        (["kp1", "--algorithm", "gredy"], "'greedy'"),
        (["kp1", "--capacity", "1,2"], "1 constraint"),
        (["no-such-file.csv"], "no-such-file.csv"),
    ],
)
def test_bad_input_exits_with_one_message(arguments, message, capfd):
    assert main(["solve", *arguments]) == 2
    out, err = capfd.readouterr()
    assert out == "" and message in err and err.count("\n") == 1


def test_tables_and_arrays_in_python():
    assert kplib.solve(pd.read_csv(io.StringIO(TRIP)), capacity=[6, 40]).value == 145
    assert kplib.solve(np.array([[6, 5], [5, 4], [4, 3]]), capacity=7).x.tolist() == [False, True, True]


def test_workers_reach_the_solver_and_are_checked(saved, capfd):
    arguments = saved(TRIP), "--capacity", "6,40", "--workers"
    assert records(capfd, *arguments, "2")[0]["value"] == 145
    assert main(["solve", *arguments, "0"]) == 2
    assert "workers must be a whole number of at least 1" in capfd.readouterr().err


@pytest.mark.parametrize("documented", [kplib.solve, kplib.Solution])
def test_the_examples_in_the_docstrings_hold(documented):
    (example,) = [each for each in doctest.DocTestFinder().find(documented) if each.examples]
    assert doctest.DocTestRunner().run(example).failed == 0
