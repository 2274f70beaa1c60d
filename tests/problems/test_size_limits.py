"""An input past a limit is refused before it is read whole. Lowered limits keep the files small."""

import io
import sys

import openpyxl
import pandas as pd
import pytest

import kplib
from kplib import InputError, cli
from kplib.problems.formats import as_instances
from kplib.problems.layouts import numbers, sizes, text

HOURS = [f"hours{k}" for k in range(10)]
WEIGHTS = [f"weight{k}" for k in range(10)]
# For each kind of file: the most items that are allowed, the file with n items, and how to read it.
FILES = {
    "long": (1000, lambda n: "Trip 2025\nname,value,weight\n" + "a b,9,3\n\n" * n + "capacity,,8", {}),
    "UTF-16": (1000, lambda n: ("value\tweight\r\n" + "9\t3\r\n" * n).encode("utf-16"), {"capacity": 8}),
    "headless": (1000, lambda n: "19,13\n" * n, {"columns": "profit,weight", "capacity": 80}),
    "wide": (
        400,
        lambda n: f"value,{','.join(WEIGHTS)}\n" + ("9" + ",3" * 10 + "\n") * n,
        {"capacity": [8] * 10},
    ),
    "hours": (
        400,
        lambda n: f"value,{','.join(HOURS)}\n" + ("9" + ",3" * 10 + "\n") * n + "limit" + ",8" * 10,
        {},
    ),
    "with a total": (
        1000,
        lambda n: "name,value,weight\n" + "a,9,3\n" * n + f"Total,{9 * n},{3 * n}",
        {"capacity": 8},
    ),
    "kp": (1000, lambda n: f"{n} 8\n" + "19 3\n" * n, {}),
    "gk": (400, lambda n: f"{n} 10 0\n" + ("3 " * n + "\n") * 11 + "8 " * 10, {}),
}


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    monkeypatch.setattr(text, "MAX_ITEMS", 1000)
    monkeypatch.setattr(text, "MAX_WEIGHTS", 4000)
    monkeypatch.setattr(sizes, "_CHUNK", 2048)


@pytest.mark.parametrize(("most", "content", "keywords"), FILES.values(), ids=FILES)
def test_the_limit_is_exact_and_acts_on_a_sample(read_text, monkeypatch, most, content, keywords):
    assert read_text(content(most), **keywords)[0].n == most
    decoded, decode = [], text.decode
    monkeypatch.setattr(text, "decode", lambda part: decoded.append(len(part)) or decode(part))
    with pytest.raises(InputError, match=f"{most + 1:,} items.*size limit"):
        read_text(content(most + 1), **keywords)
    assert max(decoded) <= 2 * sizes._CHUNK < len(content(most + 1))


def test_columns_that_are_no_constraints_do_not_count(read_text):
    table = f"value,weight,{','.join(HOURS)}\n" + ("9,3" + ",3" * 10 + "\n") * 900
    assert read_text(table, capacity={"weight": 8})[0].n == 900


def test_weights_that_are_not_chosen_do_not_count(read_text):
    frame = pd.DataFrame(3, range(900), ["value", *WEIGHTS])
    table = frame.to_csv() + "Total" + ",2700" * 11
    for choice in ({"weight": "weight0", "capacity": 8}, {"capacity": {"weight0": 8}}):
        assert read_text(table, **choice)[0].n == as_instances(frame, **choice)[0].n == 900


def test_a_table_without_a_capacity_is_refused_for_its_size_first(read_text):
    with pytest.raises(InputError, match="401 items in 10 constraint"):
        read_text(pd.DataFrame(3, range(401), ["value", *WEIGHTS]).to_csv())


@pytest.mark.parametrize("padding", range(4))
def test_a_sample_does_not_cut_a_character(read_text, caplog, padding):
    table = " " * padding + "name,value,weight\n" + "חבילהגדולה,9,3\n" * 900
    assert read_text(table, capacity=8)[0].n == 900 and not caplog.text


@pytest.mark.parametrize(("n", "m"), [(1005, 1), (405, 10)])
def test_a_workbook_or_a_frame_is_refused_before_its_cells_are_read(read_text, monkeypatch, n, m):
    frame, content = pd.DataFrame(3, range(n), ["value", *WEIGHTS[:m]]), io.BytesIO()
    frame.to_excel(content, index=False, engine="openpyxl")
    monkeypatch.setattr(openpyxl, "load_workbook", None)
    monkeypatch.setattr(numbers, "parse", None)
    with pytest.raises(InputError, match=f"in {m} constraint.*size limit"):
        read_text(content.getvalue(), capacity=[8] * m)
    with pytest.raises(InputError, match=f"in {m} constraint.*size limit"):
        kplib.solve(frame, capacity=[8] * m)


def test_standard_input_has_the_same_limits(monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 2**20)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"9,3\n" * 2**20)))
    with pytest.raises(InputError, match="size limit of 1 MB"):
        kplib.read("-")


def test_running_out_of_memory_is_one_line(monkeypatch, capsys, tmp_path):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(text, "decode", exhausted)
    (tmp_path / "items.csv").write_text("value,weight\n9,3")
    assert cli.main(["solve", str(tmp_path / "items.csv")]) == 2
    assert [line[:21] for line in capsys.readouterr().err.splitlines()] == ["kplib: Memory ran out"]
