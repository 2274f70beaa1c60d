"""Inputs that invite a wrong guess. Each is read rightly, warned of or refused."""

import csv
import io
import itertools
import json
import shlex
import sys
import warnings
from argparse import ArgumentParser
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import kplib
from kplib import InputError, InputWarning, Instance
from kplib.cli import main
from kplib.cli.solve import add_arguments
from kplib.problems.formats import as_instances
from kplib.problems.layouts.columns import Choices

INPUTS = Path(__file__).parent / "inputs"
CASES = list(csv.DictReader((INPUTS / "cases.csv").read_text(encoding="utf-8").splitlines()))
HEADER, ITEMS = "name,value,weight\n", "Tent,90,5\nStove,40,2\nCamera,55,1\nBooks,25,3\nRope,30,4\n"
TRIP = Instance([90, 40, 55, 25, 30], [5, 2, 1, 3, 4], 8)
FRAME = pd.DataFrame(
    {"value": [90, 40, 55], "weight": [5, 2, 1], "volume": [1, 4, 4], "cost": [9, 1, 2]}, index=list("abc")
)
no_warning = pytest.mark.filterwarnings("error::kplib.InputWarning")


def solve(capfd, *arguments):
    status = main(["solve", *map(str, arguments), "--json"])
    out, err = capfd.readouterr()
    return status, json.loads(out) if out else None, err


PARSER = ArgumentParser()
add_arguments(PARSER)


def read(path, flags):
    """The instance that `kplib solve` would read. Its warnings are in `read_as`, and each is also issued."""
    given = vars(PARSER.parse_args([str(path), *shlex.split(flags)]))
    with warnings.catch_warnings(record=True, action="always") as issued:
        (instance,) = kplib.read(
            path, **{key: given[key] for key in ("format", "capacity", *Choices._fields)}
        )
    assert [str(each.message) for each in issued] == [f"{path}: {each}" for each in doubts_of(instance)]
    return instance


def doubts_of(instance):
    return instance.read_as["warnings"]


def optimum(instance):
    """By brute force."""
    most = [1] * instance.n if instance.copies is None else instance.copies
    selections = itertools.product(*(range(count + 1) for count in most))
    return max(instance.value(x) for x in selections if instance.is_feasible(x))


def assert_each_named_flag_makes_another_problem(path, flags):
    taken = read(path, flags)
    guesses = [doubt for doubt in doubts_of(taken) if doubt.startswith("Read ")]
    assert guesses
    for guess in guesses:
        other = read(path, f"{flags} {guess.partition(' instead, use ')[2]}")
        assert other.fingerprint != taken.fingerprint and guess not in doubts_of(other)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_file_is_read_rightly_or_its_message_leads_to_the_right_value(case):
    path, flags = INPUTS / case["file"], case["arguments"]
    if case["outcome"] == "refused":
        with pytest.raises(InputError) as error:
            read(path, flags)
        message = str(error.value)
        assert case["message"] in message and "truncated" not in message and "\n" not in message
    elif case["outcome"] == "warned":
        assert any(case["message"] in doubt for doubt in doubts_of(read(path, flags)))
        assert_each_named_flag_makes_another_problem(path, flags)
    if case["outcome"] == "solved" or case["remedy"]:
        instance = read(path, f"{flags} {case['remedy']}")
        assert optimum(instance) == int(case["value"])
        assert all("Alternatives" in doubt for doubt in doubts_of(instance))  # no flag states that rule


def test_the_command_gives_a_guess_or_a_refusal_one_line_and_takes_the_advice(capfd):
    status, record, err = solve(capfd, INPUTS / "weight-first.txt")
    assert status == 0 and record["read_as"]["warnings"]
    assert err.startswith("kplib: warning: ") and err.splitlines()[0].endswith("--format weight-first")
    status, record, err = solve(capfd, INPUTS / "french.csv", "--capacity", 8)
    assert (status, record, err.count("\n")) == (2, None, 1)
    status, record, err = solve(
        capfd, INPUTS / "french.csv", "--capacity=8", "--profit=valeur", "--weight=poids"
    )
    assert (status, record["value"], err) == (0, 185, "")


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("Max weight: 8\nvalue,weight,volume\n9,5,1\n4,2,8", ""),  # the capacity names its column
        ("Max hours: 8\nprice,hours\n9,5\n4,2", ""),
        ("p,v,w\n9,1,5\n4,8,2", "--capacity 8"),
        ("3 2\n5 6 7\n1 2 3\n4 8 9\n20 30", ""),  # item by item, or row by row
        ("2 9\n3 4\n5 6", "--capacity 8"),  # the first line may be an item
        ("2 5000\n1.250 3\n2.500 4\n1 1", ""),
    ],
)
def test_the_flag_that_a_guess_names_makes_another_problem(content, flags, tmp_path):
    (tmp_path / "items.txt").write_text(content)
    assert_each_named_flag_makes_another_problem(tmp_path / "items.txt", flags)


@pytest.mark.parametrize(
    ("file", "mend", "arguments", "value"),
    [
        ("unlabelled-capacity.csv", lambda text: text.replace("\n,11", "\ncapacity,11"), "", 56),
        (
            "list-lines.txt",
            lambda text: transposed(text[3:], " "),
            "--columns weight,profit --capacity 17",
            46,
        ),
        ("transposed.csv", lambda text: transposed(text, ","), "--capacity 8", 185),
        (
            "capacity-first.txt",
            lambda text: text.split("\n", 1)[1],
            "--columns profit,weight --capacity 8",
            185,
        ),
        ("zero-dash.csv", lambda text: text.replace(",-", ",0"), "--capacity 8", 185),
    ],
)
def test_the_edit_that_a_refusal_advises_works(file, mend, arguments, value, tmp_path):
    (tmp_path / file).write_text(mend((INPUTS / file).read_text()))
    assert optimum(read(tmp_path / file, arguments)) == value


def transposed(text, separator):
    columns = zip(*(line.split(separator) for line in text.splitlines()), strict=True)
    return "\n".join(map(separator.join, columns))


@no_warning
@pytest.mark.parametrize(
    "content",
    [
        "3 50\n60 10\n100 20\n120 30",  # nothing would fit the other way round
        "3 9\n2 2\n5 5\n4 4",  # both ways give one problem
        "3 9\n3 8\n2 7\n4 3\n0 0 1",  # it ends with a solution, as Pisinger's files do
        "value,weight,value per weight,year\n9,3,3,2020\n4,2,2,2021\ncapacity,4,,",
        "value,weight,price\n9,3,9\n4,2,4\ncapacity,4,",
        "value\tweight\tratio\n4\t3\t1.333\n5\t4\t1.250\ncapacity\t4",  # 1.333 is not used
        "value,weight,qty,required\n9,3,1,no\n4,2,1,no\ncapacity,4",  # the rules would change nothing
        "value\tweight\n9.5\t1.250\n4\t2\ncapacity\t4",
    ],
)
def test_a_file_with_one_reading_gets_no_line(read_text, content):
    assert read_text(content)[0].read_as["warnings"] == []


@no_warning
def test_a_benchmarks_numbers_are_no_guess(read_text):
    benchmark = kplib.load("kp1")
    items = "".join(f"{p} {w}\n" for p, w in zip(benchmark.profits, benchmark.weights[0], strict=True))
    assert read_text(f"{benchmark.n} {benchmark.capacities[0]}\n{items}")[0].name == "kp1"


@no_warning
@pytest.mark.parametrize("loss", ["(1,200.50)", "($1,200.50)", "$(1,200.50)", "$ (1,200.50)"])
def test_a_loss_may_stand_in_brackets(read_text, loss):
    (instance,) = read_text(f'{HEADER}a,"{loss}",1\nb,$7,2', capacity=3)
    assert instance.profits.tolist() == [-1200.5, 7]


@no_warning
@pytest.mark.parametrize("row", range(5))
@pytest.mark.parametrize("spaces", [" ", "    "])
def test_spaces_may_stand_for_a_tab_in_any_row(read_text, row, spaces):
    lines = [
        line.split(",", 1)[1].replace(",", spaces if k == row else "\t")
        for k, line in enumerate(ITEMS.split())
    ]
    (instance,) = read_text("\n".join(lines), columns="profit,weight", capacity=8)
    assert instance.fingerprint == TRIP.fingerprint


@no_warning
def test_spaces_stand_for_a_tab_only_where_one_is_missing(read_text):
    assert read_text("60 100\n70\t20", columns="profit,weight", capacity=99)[0].profits.tolist() == [60, 70]
    (instance,) = read_text("Budget 10 500\nname\tvalue\tcost\nBolt 10  20\t1 200\t3\nNut 7 4")
    assert (instance.item_names, instance.profits.tolist()) == (("Bolt 10  20", "Nut"), [1200, 7])
    assert instance.capacities.tolist() == [10_500]


def test_the_answer_says_what_was_understood(tmp_path, capfd):
    path = tmp_path / "trip.csv"
    path.write_text(
        "Max weight: 8\nName,Gain,Weight (g),Group,Year\na,9,5,x,1999\nb,4,2,x,1999\nTotal,13,7,,"
    )
    assert solve(capfd, path)[1]["read_as"] == kplib.load(path).read_as == kplib.solve(path).read_as
    assert kplib.load(path).read_as == {
        "layout": "table",
        "order": None,
        "profit": "Gain",
        "weights": ["Weight (g)"],
        "capacities": ["line 1"],
        "group": "Group",
        "copies": None,
        "required": None,
        "skipped_rows": ["line 5 (Total, 13, 7)"],
        "ignored_columns": ["Year"],
        "warnings": [],
    }
    main(["solve", str(path)])
    assert [line.split(None, 1)[1] for line in capfd.readouterr().out.splitlines()[3:8]] == [
        "'Gain'",
        "'Weight (g)', capacity from line 1",
        "at most one item of each 'Group'",
        "line 5 (Total, 13, 7)",
        "'Year'",
    ]


def test_a_dash_is_standard_input(monkeypatch, capfd):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO((HEADER + ITEMS).encode("utf-16"))))
    record = solve(capfd, "-", "--capacity", 8)[1]
    assert (record["name"], record["value"]) == ("stdin", 185)


@no_warning
@pytest.mark.parametrize(
    "content",
    [
        *(
            f"{title}\n{HEADER}{ITEMS}"
            for title in ("Max weight 8", "Trip 2025 - max 8 kg", "Trip: capacity of 8")
        ),
        *(
            f"{HEADER}{ITEMS}{row}\nlimit,,8"
            for row in ("Average,48,3", "Total,,15", ",240,15", "Totals,9,15")
        ),
        f"Capacity: 8000 g\nname,value_usd,weight_kg\n{ITEMS}",
    ],
)
def test_titles_and_totals_of_other_wordings(read_text, content):
    assert read_text(content)[0].fingerprint == TRIP.fingerprint


@no_warning
def test_a_blank_name_marks_no_total_where_all_names_are_blank(read_text):
    assert read_text(HEADER + ",90,5\n,40,2\n,5,1\n,25,3\n,30,4", capacity=8)[0].n == 5


@no_warning
def test_an_item_may_be_named_like_a_total_or_a_capacity(read_text):
    names = ("Budget: deluxe", "Total Recall", "Spare capacity", "Mean machine", "7up")
    rows = "".join(f"{name},{row.split(',', 1)[1]}\n" for name, row in zip(names, ITEMS.split(), strict=True))
    (instance,) = read_text(HEADER + rows, capacity=8)
    assert (instance.fingerprint, instance.item_names) == (TRIP.fingerprint, names)


@pytest.mark.parametrize(
    ("content", "capacity", "doubt"),
    [
        (f"{HEADER}{ITEMS}Summe,240,15", 8, "line 7 equals the sum or mean"),
        (f"{HEADER}{ITEMS}Mittel,48,3", 8, "line 7 equals the sum or mean"),
        (f"{HEADER}{ITEMS}Total of last year,500,20", 8, "line 7 looks like a total"),
        (f"Max items: 3\n{HEADER}{ITEMS}", 8, "may state a limit"),
        (f"{HEADER}#{ITEMS}", 8, "starts with #"),
        (f"name,value,weight (lb)\n{ITEMS}", "8 kg", "in lb, and its capacity in kg"),
        (f"name,value,cost ($m)\n{ITEMS}", 8_000_000, r"in \$m, and its capacity in no stated unit"),
        (f"name,value,cost (thousands)\n{ITEMS}", 8000, "in thousands, and its capacity in no"),
        (f"Budget: 8\nname,price,weight\n{ITEMS}", None, "--profit weight --weight price"),
        ("value\tweight\n1.234\t3\n45\t4", 8, "1.234 as a decimal.*--format decimal-comma"),
        ("number,value,weight\n2,9,3\n2,4,2\n1,5,5", 8, "--copies number"),
        ("value,weight,score\n9,3,1\n4,2,8", 8, "--profit score"),
        ("value,weight,stock\n9,3,plenty\n4,2,1", 8, "--copies stock and write a whole number"),
        (HEADER + ITEMS, 0.5, "No item fits"),
        ("group,value,weight\nx,1,2\n,3,1\ny,5,9", 8, "not the group above"),
        ("value,weight,hours\n1,2,3\n3,1,1", "8,5", "for 'weight', 'hours' in turn.*--capacity"),
    ],
)
def test_doubts_are_warnings(read_text, content, capacity, doubt):
    with pytest.warns(InputWarning, match=doubt):
        read_text(content, capacity=capacity)


@pytest.mark.parametrize("top", ["", "a,b,c\n", "Budget,8,\n"])
def test_columns_head_the_first_item_whatever_its_name(read_text, top):
    (instance,) = read_text(top + ITEMS.replace("Tent", "Max"), columns="name,profit,weight", capacity=8)
    assert instance.fingerprint == TRIP.fingerprint


@no_warning
def test_keywords_name_the_columns_in_python():
    frame = pd.DataFrame({"gewinn": [90, 40], "gewicht": [5, 2], "anzahl": [1, 3]})
    assert kplib.solve(frame, profit="gewinn", weight=["gewicht"], copies="anzahl", capacity=8).value == 130
    assert kplib.solve([[90, 5], [40, 2]], columns=["profit", "weight"], capacity=5).value == 90
    with pytest.raises(InputError, match="Did you mean 'profit'"):
        kplib.solve(frame, profits="gewinn")
    with pytest.raises(InputError, match="Only a table"):
        kplib.solve("kp1", copies="anzahl")


def test_a_square_list_has_a_row_for_each_item_and_a_square_tuple_is_refused():
    with pytest.warns(InputWarning, match="read as two items"):
        assert as_instances([[90, 5], [40, 2]], capacity=8)[0].profits.tolist() == [90, 40]
    with pytest.raises(InputError, match="two items, or profits and weights"):
        as_instances(([90, 40], [5, 2]), capacity=8)


@pytest.mark.parametrize(
    ("content", "capacity", "expected", "doubt"),
    [
        (f"Capacity 2000\n{HEADER}a,9,1500\nb,4,700", None, [2000], "For a year instead"),
        (f"{HEADER}a,9,1500\nb,4,700\nCapacity 2025", None, [2025], "For a year instead"),
        (f"name,price,hours\n{ITEMS}", 8, [8], "--profit hours --weight price"),
        (f"Budget 500\n{HEADER}{ITEMS}capacity,,8", None, [8], "may state a limit"),
        (f"{HEADER}Mean,20,2\n{ITEMS}", 8, [8], "line 2 looks like a total"),
        ("value,hours,people\n1,2,3\n3,1,1", "8 .5", [8, 0.5], "No item fits"),
        (f"Capacity 2025\n{HEADER}{ITEMS}capacity,,8", None, [8], ""),
        (f"Capacity 2025\n{HEADER}{ITEMS}", 8, [8], ""),
        (f"{HEADER}{ITEMS}8,capacity", None, [8], ""),
        ("value,weight,capacity\n9,5,8\n4,2,8.0", None, [8], ""),
    ],
)
def test_readings_of_the_first_manual_are_kept(read_text, content, capacity, expected, doubt):
    with warnings.catch_warnings(action="ignore"):
        (instance,) = read_text(content, capacity=capacity)
    doubts = instance.read_as["warnings"]
    assert instance.capacities.tolist() == expected and instance.is_plain
    assert doubt in doubts[0] if doubt else not doubts


@pytest.mark.parametrize("label", ["Remaining capacity", "Used capacity", "Min capacity"])
def test_what_is_used_or_left_is_no_capacity(read_text, label):
    with pytest.raises(InputError, match="line 7, column 'value'"):
        read_text(f"{HEADER}{ITEMS}{label},,3")


@no_warning
def test_pandas_objects_are_matched_by_their_labels():
    expected = Instance([90, 40, 55], [[5, 2, 1], [1, 4, 4], [9, 1, 2]], [8, 6, 12]).fingerprint
    weights = FRAME[["weight", "volume", "cost"]].sort_values("weight")
    capacities = pd.Series({"cost": 12, "weight": 8, "volume": 6})
    for given in (weights, weights.T, [column for _, column in weights.items()]):
        assert Instance(FRAME.value, given, capacities).fingerprint == expected
    groups = pd.Series({"c": "x", "b": "y", "a": "y"})
    one = Instance(FRAME.value, weights.weight, 5, groups=groups)
    assert (one.weights.tolist(), one.groups.tolist()) == ([[5, 2, 1]], [0, 0, 1])


def test_labels_that_settle_nothing_are_warned_of():
    with pytest.warns(InputWarning, match="paired by position"):
        assert Instance(FRAME.value, pd.Series([5, 2, 1]), 5).weights.tolist() == [[5, 2, 1]]
    with pytest.warns(InputWarning, match="square"):
        Instance([90, 40, 55], FRAME[["weight", "volume", "cost"]], [8, 6, 12])


def test_an_empty_label_is_no_group():
    assert kplib.solve(Instance(TRIP.profits, TRIP.weights, 8, groups=["", "", "", "x", "x"])).value == 185


def test_a_capacity_that_is_a_float_sum_holds_its_items():
    for seed in range(50):
        weights = np.random.default_rng(seed).random(20)
        assert kplib.solve(Instance(np.ones(20), weights, weights.sum())).value == 20
        assert kplib.solve(Instance(np.ones(20), weights, weights.sum() - 1e-12)).value == 19
    assert not Instance([1], [10**18 + 1], 10**18).is_feasible([1])
