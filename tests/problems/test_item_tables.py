import io
import random
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from kplib import InputError, Instance
from kplib.problems.formats import as_instances

NAMES = ("Café", "Budget hotel", "=Max")
EXPECTED = Instance([1200.5, 45, 7], [[3.25, 12, 0.5], [1500, 2400, 300]], [15, 3000])
HEADER = "name,value,weight,volume\n"
ITEMS = "Café,1200.5,3.25,1500\nBudget hotel,45,12,2400\n=Max,7,0.5,300\n"
CAPACITY = "capacity,,15,3000\n"
CLEAN = HEADER + ITEMS + CAPACITY
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
AS_SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "Excel's Unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "code page": CLEAN.encode("cp1252"),
    "decomposed accent": CLEAN.replace("é", "e\u0301"),
    "decimal commas": "sep=;\n" + GERMAN,
    "thousands points": GERMAN.replace("1200", "1.200").replace("3000", "3.000"),
    "thousands spaces": GERMAN.replace("1200", "1\u202f200").replace("3000", "3 000"),
    "thousands commas": CLEAN.replace("1200.5", '"$1,200.50"').replace("2400", '"2,400"'),
    "exponents": CLEAN.replace("1200.5", "1.2005E+03"),
    "letter case and units": "ITEM NAME, Profit ($), Weight (kg), VOLUME\n" + ITEMS + CAPACITY.upper(),
    "title and blank rows": "Budget 2025\nValues, weights and volumes\n,,,\n" + CLEAN.replace("\n", "\n\n"),
    "capacity first": HEADER + CAPACITY + ITEMS,
    "capacity above": "Capacity: 15,3000\n" + HEADER + ITEMS,
    "short capacity row": HEADER + ITEMS + "capacity,15,3000",
    "capacity with zero profit": HEADER + ITEMS + "capacity,0,15,3000",
    "limit row": HEADER + ITEMS + "Limit,-,15,3000",
    "other resources": "name,value,hours,people\n" + ITEMS + CAPACITY,
    "units, total and remark": f"{HEADER},EUR,kg,l\n{ITEMS}Total,1252.5,15.75,4200\n{CAPACITY}\nSource: us",
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "a note under no heading": CLEAN.replace("\n", ",\n").replace("1500,", "1500,heavy"),
    "a repeated header": CLEAN.replace("=Max", HEADER + "=Max").replace("\n", ",\n"),
    "capacity beside": HEADER + ITEMS.replace("1500", "1500,,Capacity,15,3000"),
    "index column": "".join(f"{i or 'id'},{line}\n" for i, line in enumerate(CLEAN.splitlines())),
    "Markdown": f"```\n{HEADER}---,---,---,---\n{ITEMS}{CAPACITY}```".replace(",", " | "),
}


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.filterwarnings("error::kplib.InputWarning")
@pytest.mark.parametrize("content", AS_SAVED.values(), ids=AS_SAVED)
def test_a_table_as_people_save_it_equals_the_clean_one(read_text, content):
    (instance,) = read_text(content)
    assert (instance.fingerprint, instance.item_names) == (EXPECTED.fingerprint, NAMES)


@pytest.mark.parametrize(
    "capacity",
    [[15, 3000], "15,3000", ["15", "3e3"], "Volume=3000, weight=15", {"weight": 15, "volume": 3000}],
)
@pytest.mark.parametrize("own", ["", "capacity,,1,1"])
def test_a_given_capacity_supplies_or_replaces_the_row(read_text, capacity, own):
    (instance,) = read_text(HEADER + ITEMS + own, capacity=capacity)
    assert (instance.fingerprint, instance.constraint_names) == (EXPECTED.fingerprint, ("weight", "volume"))


@pytest.mark.parametrize(
    "text",
    [
        "profit,weight\n5,3\n6,4\ncapacity,9",
        "cost,value\n3,5\n4,6\n9,budget",
        "p w\n5 3\n6 4\ncapacity 9",
        "item,price,weight,capacity\na,5,3,9\nb,6,4,",
        "name,value,cost,year,value per cost\nMax,5,3,2024,1.7\nBudget,6,4,2025,1.5\ncapacity,,9,,",
        "# capacity = 9\nname,value,weight\n#1,5,3\n# a comment\n#2,6,4",
    ],
)
def test_other_shapes_of_table(read_text, text):
    assert read_text(text)[0].fingerprint == Instance([5, 6], [3, 4], 9).fingerprint


def test_group_labels_are_matched_as_a_person_would(read_text):
    text = "value,weight,group\n1,1,Food\n2,1,\n3,1,ｆｏｏｄ.\n4,1,\n5,1,1\n6,1,1.0\n"
    assert read_text(text, capacity=9)[0].groups.tolist() == [0, 1, 0, 2, 3, 3]


def test_a_number_that_reads_two_ways_needs_a_format(read_text):
    text = "name;value;weight\na;1.200;3\nb;45;4\ncapacity;;5"
    with pytest.raises(InputError, match="line 2, column 'value': '1.200'.*--format decimal-comma"):
        read_text(text)
    assert read_text(text, "decimal-comma")[0].profits.tolist() == [1200, 45]
    assert read_text(text, "decimal-point")[0].profits.tolist() == [1.2, 45]


def test_a_guessed_code_page_is_announced_and_leaves_the_numbers_alone(read_text, caplog):
    (instance,) = read_text(CLEAN.replace("Café", "Река Зелёна").encode("cp1251"))
    assert instance.fingerprint == EXPECTED.fingerprint and "save it as UTF-8" in caplog.text
    assert instance.item_names[0] == "Река Зелёна"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace(",12,", ",-12,"), "line 3, column 'weight': -12 is negative"),
        (CLEAN.replace("45", ""), "line 3, column 'value': the value is missing"),
        (CLEAN.replace("2400", "nan"), "line 3, column 'volume': 'nan' is not a number"),
        (CLEAN.replace("2400", "2400¹"), "line 3, column 'volume': '2400¹' is not a number"),
        (CLEAN.replace("3.25", "3 kg"), "line 2, column 'weight': '3 kg' is not a number"),
        (CLEAN.replace("3.25", "3,25"), "line 2: there are more than 4 cells"),
        (CLEAN.replace("Budget", '"Budget'), "line 3: a quotation mark"),
        (CLEAN.replace("3000", ""), "line 5, column 'volume': the value is missing"),
        (HEADER + CAPACITY + ITEMS + "Ten", "line 6, column 'value': the value is missing"),
        (HEADER + ITEMS, "line 1: there is no capacity.*--capacity"),
        (CLEAN + "capacity,,16,3000", "line 6, column 'weight': the capacity is stated twice"),
        (CLEAN + "Total,1,2,3", "line 6: this total is not the sum"),
        (CLEAN.replace("volume", "profit"), "line 1: 'value' and 'profit' could each be the profit"),
        (HEADER, "line 1: there are no items"),
        ("a,b,c\nx,1,2", "line 1: .*needs a profit.*'a', 'b', 'c'.*--profit"),
    ],
)
def test_faults_are_reported_with_file_line_and_cause(read_text, text, message):
    with pytest.raises(InputError, match=f"sample.txt, {message}"):
        read_text(text)


@pytest.mark.parametrize(
    ("capacity", "message"),
    [
        (15, "'weight', 'volume'"),
        ("-1,2", "negative"),
        ("1,000", "thousands"),
        ("wieght=1", "Did you mean 'weight'"),
    ],
)
def test_a_capacity_that_does_not_fit_is_refused(read_text, capacity, message):
    with pytest.raises(InputError, match=message):
        read_text(HEADER + ITEMS, capacity=capacity)


@pytest.mark.filterwarnings("ignore::kplib.InputWarning")
def test_random_damage_never_gives_a_traceback(read_text):
    generator, refused = random.Random(0), 0
    for text in [each for each in AS_SAVED.values() if isinstance(each, str)] * 6:
        start = generator.randrange(len(text))
        stray = generator.choice(["", "\n", "0", ".", ",", ";", '"', "-", "capacity", "9" * 30])
        try:
            read_text(text[:start] + stray + text[start + generator.randrange(8) :])
        except InputError:
            refused += 1
    assert refused


def test_each_sheet_of_a_workbook_with_a_table_is_an_instance(read_text):
    rows = [
        ["Our trip"],
        [],
        [None, "Name", "Value", "Cost"],
        [None, 7, 1.125, "3"],
        [None, "b", 0.1 + 0.2, 4],
    ]
    found = read_text(workbook(Notes=[["nothing"]], May=rows, June=rows), capacity=5)
    assert [(each.name, each.item_names) for each in found] == [("May", ("7", "b")), ("June", ("7", "b"))]
    assert found[0].fingerprint == Instance([1.125, 0.3], [3, 4], 5).fingerprint
    with pytest.raises(InputError, match="sheet 'May', row 6, column 'Cost': '#DIV/0!' is not a number"):
        read_text(workbook(May=[*rows, [None, "c", 1, "#DIV/0!"]]), capacity=5)


def test_a_formula_that_was_never_calculated_matters_only_where_it_is_used(read_text):
    rows = [
        ["name", "value", "weight", "note"],
        ["a", 5, 3, "=B2/C2"],
        ["b", 6, 4],
        ["Total", "=SUM(B2:B3)", "=SUM(C2:C3)"],
    ]
    assert read_text(workbook(May=rows), capacity=9)[0].fingerprint == Instance([5, 6], [3, 4], 9).fingerprint
    with pytest.raises(InputError, match="in 'note', this formula was never calculated"):
        read_text(workbook(May=rows), capacity=9, group="note")


def test_a_calculated_zero_is_a_number(read_text):
    """The workbook as a spreadsheet saves it: with the stored results, and no request to calculate."""
    saved = io.BytesIO()
    with (
        ZipFile(Path(__file__).parent / "inputs/formulas-saved-as-zero.xlsx") as old,
        ZipFile(saved, "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b' fullCalcOnLoad="1"', b""))
    assert read_text(saved.getvalue(), capacity=7)[0].weights.tolist() == [[0, 4, 0]]


def test_frames_and_arrays_are_instances_too():
    frame = pd.read_csv(io.StringIO(HEADER + ITEMS))
    numbers = frame.set_index("name").astype("float32")
    for table in (frame, numbers, frame.convert_dtypes(), frame.to_dict("list"), frame.to_records()):
        (instance,) = as_instances(table, capacity=[15, 3000])
        assert (instance.fingerprint, instance.item_names) == (EXPECTED.fingerprint, NAMES)
    assert (
        as_instances(numbers.to_numpy(), capacity=np.array([15, 3000]))[0].fingerprint == EXPECTED.fingerprint
    )
    assert as_instances(pd.read_csv(io.StringIO(CLEAN)))[0].fingerprint == EXPECTED.fingerprint
    assert as_instances(([5, 6], [3, 4], 9))[0].capacities.tolist() == [9]
    assert as_instances(EXPECTED) == [EXPECTED]


def test_another_capacity_is_no_longer_the_benchmark():
    (instance,) = as_instances("kp1", capacity=100)
    assert (instance.name, instance.best_known, instance.capacities.tolist()) == ("kp1-local", None, [100])


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (pd.DataFrame({"value": [1, None], "weight": [1, 2]}), "row 1, column 'value': the value is missing"),
        (pd.DataFrame({"a": [1], "b": [2]}), "needs a profit"),
        ({"value": [1, 2], "weight": [1]}, "not a table"),
        (np.ones((2, 5)), "4 weight"),
        (None, "Expected an Instance"),
    ],
)
def test_bad_objects_name_the_cause(source, message):
    with pytest.raises(InputError, match=message):
        as_instances(source, capacity=5)
