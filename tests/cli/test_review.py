import csv
import io
import json
import re

import pytest

import kplib
from kplib.cli import main

NASTY = "<script>alert(1)</script>\x1b]0;x\u202e"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, no_instances):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "results.csv").write_text(
        f"instance,algorithm,best,mean\nWeish 24,{NASTY},10221,10200.5\n<img src=x>,B,500,400\n",
        encoding="utf-8",
    )
    return tmp_path


def test_it_prints_a_summary_and_writes_a_page_in_which_text_stays_text(folder, capsys):
    assert main(["review", "results.csv", "--runs", "30"]) == 0
    out = capsys.readouterr().out
    assert "Weish 24 is weish24" in out and "1 impossible value" in out and "results-review.html" in out
    assert "\x1b" not in out and "\u202e" not in out
    page = (folder / "results-review.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page and "exceeds the proved optimum, 10220" in page
    assert not re.search("<(script|img)|https?:|stylesheet", page)


def test_json_is_one_finding_a_line(capsys):
    assert main(["review", "results.csv", "--json", "--name", "<img src=x>=pb6"]) == 0
    first, *others = map(json.loads, capsys.readouterr().out.splitlines())
    assert first == {
        "instance": "weish24",
        "algorithm": NASTY,
        "statistic": "best",
        "check": "bound",
        "level": "impossible",
        "text": "The best value 10221 exceeds the proved optimum, 10220.",
    }
    assert {(each["check"], each["level"]) for each in others} == {("skipped", "remark")}


def test_standard_input_and_the_flags_that_a_refusal_gives(folder, capsys, monkeypatch):
    def run(*flags):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"Instance Best Best\npb1 3090 3091\n")))
        return main(["review", "-", *flags]), capsys.readouterr()

    status, refusal = run()
    assert status == 2
    status, answer = run("--column", re.search('--column "(.*?)"', refusal.err)[1])
    assert status == 0 and "pb1, B: The best value 3091" in answer.out
    assert (folder / "table-review.html").exists()
    assert "pb1, C: The best value 3091" in run("--columns", "instance,A best,C best")[1].out


def test_no_cell_of_a_frame_s_csv_is_a_formula():
    review = kplib.review('instance,algorithm,best,=T\npb1,=A1,3091,@x\n"+cmd|1",-A1,5,\n')
    for frame in (review.frame(), review.cells()):
        cells = [cell for row in csv.reader(io.StringIO(frame.to_csv())) for cell in row]
        assert "'=A1" in cells and not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.csv", "absent.csv: cannot read"),
        ("results.csv --runs 0", "runs must be a whole number"),
        ("results.csv --evaluations 0.5", "evaluations must be a whole number"),
        ("results.csv --name weish24", "two parts"),
        ("results.csv --name P1=pb1", "Unknown name in the table 'P1'"),
        ("results.csv --solution weish24=absent.txt", "absent.txt: cannot read"),
        ("results.csv --column bets=best", "Did you mean 'best'"),
        ("results.csv --column best=top", "cannot mean 'top'"),
        ("results.csv --column best=best --columns a,b", "either"),
        ("results.csv --format german", "Unknown format"),
        ("results.csv --out results.csv", "would overwrite"),
    ],
)
def test_bad_input(folder, capsys, arguments, message):
    assert main(["review", *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in folder.iterdir()] == ["results.csv"]
