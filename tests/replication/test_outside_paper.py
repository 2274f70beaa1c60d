"""A fifth paper, with its own algorithm, conventions, table and erratum, needs no edit to kplib."""

import runpy
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from kplib import InputError, papers
from kplib.metaheuristics import readings, registry
from kplib.parameters import Parameters
from kplib.replication import TableSpec
from kplib.replication.protocol import printed
from kplib.replication.running.schedule import Plan

TOY = Path(__file__).parents[2] / "examples" / "toy_paper" / "toy.py"
HEADER = "table,instance,algorithm,statistic,value\n"


def test_the_toy_paper_is_run_judged_and_shown(tmp_path, monkeypatch):
    """It prints the climber's means 5 below the optimum, and random search's at half of it."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))
    for module in registry, readings:
        monkeypatch.setattr(module, "_registered", {})
    runpy.run_path(str(TOY), run_name="__main__")
    folder = tmp_path / "figures" / "quick" / "toy"

    cells = pd.read_csv(folder / "cells.csv")
    means = cells[cells.statistic == "mean"].groupby("algorithm").verdict.agg(list).to_dict()
    assert means == {"climber": ["matches"] * 6, "random": ["better"] * 6}
    assert cells[cells.verdict == "erratum"].printed.tolist() == [51664]
    assert set(pd.read_csv(folder / "claims.csv").verdict) == {"holds"}
    index = (folder.parent / "index.html").read_text(encoding="utf-8")
    for file in "table-01.tex", "figure-01.png":
        assert (folder / file).is_file() and f"toy/{file}" in index


def test_a_paper_reads_its_own_folder_and_needs_no_errata(tmp_path):
    (tmp_path / "bms.csv").write_text(HEADER + "1,udkp1,,opt,7\n1,udkp1,ms,mean,6.50\n")
    paper = replace(papers.paper("bms"), folder=tmp_path)
    assert list(printed.cells(paper, 1).values()) == ["7", "6.50"]
    assert (printed.optima(paper), paper.flagged) == ({"udkp1": 7}, frozenset())
    assert printed.optima(papers.paper("bms"))["udkp1"] > 7


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "Cannot read .*bms.csv"),
        ("", "Cannot read .*bms.csv"),
        ("table,instance,algorithm,statistic\n", "no column 'value'"),
        (HEADER + "1,udkp1,ms,mean,n/a\n", "'n/a', which is not a number"),
        (HEADER + "2,udkp1,ms,mean,5\n", "no cell of table 1"),
    ],
)
def test_faulty_printed_tables_are_refused_with_the_cause(content, message, tmp_path):
    if content is not None:
        (tmp_path / "bms.csv").write_text(content)
    with pytest.raises(InputError, match=message):
        printed.cells(replace(papers.paper("bms"), folder=tmp_path), 1)


@pytest.mark.parametrize(
    ("cell", "statistics", "claimed", "message"),
    [
        ("ms,std", ("sd",), {}, "statistic of TableSpec 1 'sd'. Did you mean 'std'"),
        ("ms,sd", ("std",), {}, "cell 1,udkp1,ms,sd, but TableSpec.statistics lacks 'sd'"),
        ("pso,mean", ("mean",), {}, "cell 1,udkp1,pso,mean, but no Study runs 'pso'.*Paper.quoted"),
        ("ms,mean", ("mean",), {"pairs": (("ms", "ms10"),)}, "algorithm in the claim 'Both .* 'ms10'"),
        ("ms,mean", ("mean",), {"instances": ("kp1",)}, "instance in the claim 'Both .* 'kp1'"),
    ],
)
def test_parts_that_do_not_fit_together_are_refused_by_name(cell, statistics, claimed, message, tmp_path):
    (tmp_path / "bms.csv").write_text(f"{HEADER}1,udkp1,{cell},5\n")
    bms = papers.paper("bms")
    parts = {"tables": (TableSpec(1, "", statistics),), "claims": (replace(bms.claims[0], **claimed),)}
    with pytest.raises(InputError, match=message):
        Plan(replace(bms, folder=tmp_path, **parts), Parameters.parse(preset="smoke"))
