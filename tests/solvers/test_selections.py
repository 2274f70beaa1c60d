"""Our selections for the open instances, checked without kplib's readers, and the commands around them."""

import csv
import shutil
from functools import cache

import pytest

import kplib
from benchmarks.solvers import open_instances as search
from kplib.arena import open_instances
from kplib.cli import main
from kplib.folders import bundled
from kplib.problems import catalogue, downloads

FOLDER = bundled("data") / "instances"


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@cache
def numbers_in(file):
    return [int(word) for word in downloads.find(file).read_text().split()]


def read_instance(name):
    """Profits, rows of weights and capacities. Each instance starts with n, m and one more number."""
    if name.startswith("cb-"):
        numbers = numbers_in({"cb-30.250": "mknapcb8.txt", "cb-30.500": "mknapcb9.txt"}[name[:-3]])
        n, m = numbers[1:3]
        start = 1 + int(name[-2:]) * (3 + n + m * n + m) + 3
        body = numbers[start : start + n + m * n + m]
    else:
        numbers = numbers_in(f"{name}.dat")
        n, m = numbers[:2]
        body = numbers[-(n + m * n + m) :]
    return body[:n], [body[n * row : n * row + n] for row in range(1, m + 1)], body[-m:]


def test_every_selection_fits_and_has_its_value(real_instances):
    for row in rows_of(FOLDER / "selections.csv"):
        profits, weights, capacities = read_instance(row["name"])
        items = [int(word) for word in row["items"].split()]
        assert items == sorted(set(items)) and items[0] >= 0
        assert sum(profits[item] for item in items) == int(row["value"]), row["name"]
        for each, capacity in zip(weights, capacities, strict=True):
            assert sum(each[item] for item in items) <= capacity, row["name"]


def test_each_selection_is_the_best_of_the_logged_runs():
    best = {}
    for run in rows_of(FOLDER / "searches.csv"):
        best[run["name"]] = max(best.get(run["name"], 0), int(run["value"]))
    assert best == {name: entry.ours for name in catalogue.names() if (entry := catalogue.entry(name)).ours}
    assert {entry.name for entry in catalogue.matching(open_instances.OPEN)} <= best.keys()


def test_the_manual_has_the_table_and_its_counts():
    manual, table = (FOLDER.parents[1] / "docs" / "solve.md").read_text("utf-8"), open_instances.table()
    assert all(line in manual for line in table.markdown().splitlines() if line.startswith("|"))
    signs = [row[3][:1] for row in table.rows]
    assert f"on {signs.count('+')} of the {len(signs)} instances" in manual
    assert f"equals that value on {signs.count('')}, and is below it on {signs.count('-')}." in manual
    seconds = [float(run["seconds"]) for run in rows_of(FOLDER / "searches.csv")]
    assert f"{len(seconds)} runs had {sum(seconds):,.0f} processor seconds" in manual


def test_verify_checks_them_even_with_an_empty_store(real_instances, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path))
    assert main(["verify"]) == 0
    assert f"{len(rows_of(FOLDER / 'selections.csv'))} selections checked" in capsys.readouterr().out


def test_verify_does_not_pass_without_the_instances(no_instances, capsys):
    assert main(["verify", "--selections"]) == 2
    assert "the instance file is missing" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("value", "items", "status", "message"),
    [
        (0, "0 1", 0, "1 below"),
        (1, "0 1", 1, "it is worth"),
        (0, " ".join(map(str, range(800))), 1, "infeasible"),
        (0, "0 1 1", 1, "not distinct"),
        (0, "0 800", 1, "from 0 to 799"),
        (0, "0 -1", 1, "from 0 to 799"),
        (0, "0;1", 2, "line 2"),
    ],
    ids=range(7),
)
def test_verify_finds_a_wrong_selection(value, items, status, message, tmp_path, capsys):
    value += int(kplib.load("kp1").profits[:2].sum())
    (tmp_path / "mine.csv").write_text(f"name,value,items\nkp1,{value},{items}\n")
    assert main(["verify", str(tmp_path / "mine.csv")]) == status
    assert message in "".join(capsys.readouterr())


def test_the_search_keeps_only_improvements_and_resumes(real_instances, tmp_path, monkeypatch):
    selections, log = tmp_path / "selections.csv", tmp_path / "searches.csv"
    shutil.copyfile(FOLDER / "selections.csv", selections)
    monkeypatch.setattr(search, "SELECTIONS", selections)
    monkeypatch.setattr(search, "SEARCHES", log)
    before = rows_of(selections)
    for _ in range(2):
        search.main(["gk04", "gk08", "--seeds", "1", "--seconds", "0.01"])
    assert [run["name"] for run in rows_of(log)] == ["gk04", "gk08"]
    assert [row["name"] for row in rows_of(selections) if row not in before] == ["gk04"]
    assert main(["verify", str(selections)]) == 0


def test_a_new_best_known_value_retires_no_stored_run(tmp_path):
    before, after = (kplib.load("kp1").renamed("mine", best) for best in (40_000, 41_000))
    kplib.experiment("greedy", before, runs=1, store=tmp_path)
    files = sorted(tmp_path.rglob("*.parquet"))
    kplib.experiment("greedy", after, runs=1, store=tmp_path)
    assert files and sorted(tmp_path.rglob("*.parquet")) == files
