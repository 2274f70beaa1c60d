"""The reports, on runs made up to give known answers and on a few real ones."""

import re

import numpy as np
import pandas as pd
import pytest

from kplib import Instance, papers
from kplib.analysis import published
from kplib.experiments import archive, default_store
from kplib.experiments.store import Store
from kplib.parameters import Parameters
from kplib.problems import catalogue
from kplib.replication.judging import agreement
from kplib.replication.protocol import printed
from kplib.replication.running import schedule
from kplib.replication.running.results import Results
from kplib.replication.running.schedule import Plan
from kplib.replication.showing import examples, levels
from kplib.replication.showing.notebook import Replication, replicate
from kplib.replication.showing.overview import write_index


@pytest.fixture(autouse=True)
def own_store(monkeypatch, tmp_path):
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))


def imitation(name, out, shortfall=0.0, **parameters):
    """Runs whose mean has the printed gap, plus `shortfall` points."""
    paper = papers.paper(name)
    plan = Plan(paper, Parameters.parse(from_results=True, out=out, **parameters))
    plan.jobs = [job for job in plan.jobs if job.role not in ("varied", "confirmation")]
    rows = []
    for index, job in enumerate(plan.jobs):
        best = catalogue.entry(job.instance).best_known
        key = printed.means(paper).get((job.instance, job.label))
        gap = printed.compare(paper, key, [best], best).printed_gap if key else 50
        for noise in np.resize([1e-7, -1e-7], job.batch.runs):
            value = best * (1 - (gap + shortfall) / 100 + noise)
            rows.append((index, value, 1000, 20, 0.1, [100], [value]))
    columns = ["batch", "value", "evaluations", "generations", "seconds", "trace_evaluations", "trace_values"]
    return Replication(Results(plan, pd.DataFrame(rows, columns=columns)))


def read(replication, file):
    return pd.read_csv(replication.folder / file, dtype=str, keep_default_na=False)


def everything(replication):
    parts = [replication.verdict(), replication.tables(*(spec.number for spec in replication.paper.tables))]
    parts += [
        replication.agreement(),
        replication.claims(),
        replication.effects(),
        replication.findings(),
        replication.explanations(),
        replication.readings(),
        replication.controls(),
        replication.sensitivity(),
    ]
    return "".join(part.html() for part in parts)


@pytest.mark.parametrize("name", papers.NAMES)
def test_the_printed_means_match_themselves_in_every_printed_cell(name, tmp_path):
    replication = imitation(name, tmp_path, preset="paper", runs=6)
    cells = read(replication, "cells.csv")
    assert ",".join(cells) == "table,instance,algorithm,statistic,printed,ours,verdict"
    assert {tuple(row[:4]): row[4] for row in cells.to_numpy()} == published.printed(name)
    means = cells[cells["statistic"].isin(["mean", "pdev"])]
    assert set(means["verdict"]) - {"quoted", "erratum"} == {"matches"}
    assert set(cells.loc[cells["verdict"] == "quoted", "ours"]) <= {""}
    assert (cells["verdict"] == "erratum").sum() == len(published.flagged(name))
    assert replication._summary.grades["closest"] == "reproduced" and "reproduced" in everything(replication)


def test_worse_runs_are_called_worse_and_claims_follow_the_runs(tmp_path):
    replication = imitation("dehlo", tmp_path, shortfall=3)
    assert set(read(replication, "cells.csv").query("statistic == 'mean'")["verdict"]) == {"worse"}
    assert replication._summary.grades["closest"] == "not reproduced"
    claims = read(replication, "claims.csv")
    assert ",".join(claims) == "claim,test,evidence,verdict"
    assert list(claims.query("claim == 'DEHLO2 beats DEHLO1'")["verdict"]) == ["holds", "holds"]


def test_easy_instances_alone_do_not_make_a_paper_reproduced(tmp_path):
    results = imitation("gmbo", tmp_path).results
    means = agreement.comparisons(results)
    means.loc[means["instance"].isin(["kp3", "kp4", "kp5", "kp9"]), "verdict"] = "worse"
    assert agreement.grade(results, means, "closest") == "partly reproduced"
    assert levels.score(results, means, "closest").endswith("% on test set 3")


def test_a_factor_that_matters_in_the_opposite_direction_does_not_hold(tmp_path):
    results = imitation("gmbo", tmp_path, instances="kp2").results
    for sample in results.main.values():
        sample.values = 1.9 * sample.reference - sample.values
    outcome = results.paper.claims[-1].judge(results.evidence("closest"))
    assert outcome.verdict == "fails" and "p leads, in the opposite direction" in outcome.evidence


def test_gmbos_printed_design_makes_p_matter_most(tmp_path):
    claims = read(imitation("gmbo", tmp_path, instances="kp2"), "claims.csv")
    assert list(claims["verdict"]) == ["inconclusive"] * 14 + ["holds"] * 2


@pytest.mark.parametrize(
    ("name", "selection"),
    [
        ("gmbo", {"algorithms": "abc", "instances": "f1,kp4", "runs": 1}),
        ("hlms", {"algorithms": "bgsa", "instances": "sento1"}),
        ("hlms", {"algorithms": "ms", "instances": "gk01", "reading": "as-printed"}),
        ("bms", {"instances": "sento1"}),
        ("bms", {"instances": "udkp1", "reading": "authors-code", "options": "bounds=free"}),
    ],
)
def test_any_selection_can_be_reported(name, selection, tmp_path):
    replication = imitation(name, tmp_path, **selection)
    assert not re.search(r"\bnan\b|None", everything(replication))
    replication.figures(*(spec.number for spec in replication.paper.figures))
    assert set(read(replication, "claims.csv")["verdict"]) == {"inconclusive"}


def test_a_figure_of_an_earlier_selection_is_removed(tmp_path):
    figure = tmp_path / "quick" / "bms" / "figure-10.png"
    imitation("bms", tmp_path, instances="udkp10").figures(10)
    assert figure.is_file()
    assert "nothing to draw" in imitation("bms", tmp_path, instances="udkp1").figures(10).html()
    assert not figure.exists()


def test_stand_ins_are_announced_and_never_judged(no_instances, tmp_path):
    replication = replicate(
        papers.paper("hlms"), Parameters.parse(instances="pb5", algorithms="hlms", runs=2, out=tmp_path)
    )
    assert set(read(replication, "cells.csv")["verdict"]) == {"stand-in"}
    assert "KPLIB_DATA" in replication.verdict().html()
    assert "pb5-stand-in" in replication.tables(2).html()
    assert "needs the benchmark files" in replication.agreement_figure().html()
    for suffix in ("csv", "md", "tex"):
        assert "Stand-ins" in (replication.folder / f"table-02.{suffix}").read_text(encoding="utf-8")
    assert "no verdict" in write_index(tmp_path, "quick", papers.NAMES).read_text(encoding="utf-8")


def test_your_algorithm_and_your_instance_get_a_column_and_a_table(tmp_path):
    (tmp_path / "mine.py").write_text(
        "def coin_toss(problem, rng):\n    while True:\n"
        "        problem.evaluate(rng.random((50, problem.n)) - 0.5)\n"
    )
    (tmp_path / "van.csv").write_text("name,profit,weight\na,6,3\nb,5,4\nc,4,2\ncapacity,,5\n")
    chosen = {
        "algorithms": f"gmbo,{tmp_path / 'mine.py'}:coin_toss",
        "instances": ["kp1", tmp_path / "van.csv"],
    }
    replication = replicate(papers.paper("gmbo"), Parameters.parse(preset="smoke", out=tmp_path, **chosen))
    everything(replication)
    assert r"coin\_toss" in (replication.folder / "table-08.tex").read_text(encoding="utf-8")
    guest = read(replication, "cells.csv").query("algorithm == 'coin_toss'")
    assert set(guest["table"]) == {str(table) for table in (8, 11, 12, 13, 14, 15)}
    assert set(guest["printed"]) == {""}
    assert read(replication, "your-instances.csv").loc[0].tolist()[:4] == ["van", "Best", "10", "10"]


def test_recorded_runs_give_the_same_cells_with_no_instance_file(
    real_instances, request, monkeypatch, tmp_path
):
    chosen = {"preset": "smoke", "instances": "sento1", "algorithms": "hlms", "out": tmp_path}
    computed = read(replicate(papers.paper("hlms"), Parameters.parse(**chosen)), "cells.csv")
    table, _ = archive.stored(schedule.batches(papers.paper("hlms"), **chosen), Store(default_store()))
    archive.write(tmp_path / "results" / "hlms.parquet", table)
    monkeypatch.setattr(archive, "committed", lambda: tmp_path / "results")
    request.getfixturevalue("no_instances")
    redrawn = replicate(papers.paper("hlms"), Parameters.parse(from_results=True, **chosen))
    assert read(redrawn, "cells.csv").equals(computed)
    assert "Stand-in" not in everything(redrawn)


def test_the_worked_example_by_hand():
    tiny = Instance([12, 15, 9, 14, 6, 4], [3, 5, 4, 7, 4, 3], 15)
    page = repr(examples.repair("gmbo", tiny, [-1, 1, -1, 1, 1, -1]))
    assert "takes out item 5 and puts in item 1. The result is worth 41, and the optimum is 41" in page
