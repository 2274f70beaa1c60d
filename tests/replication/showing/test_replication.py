"""The reports, on runs made up to give known answers and on a few real ones."""

import io
import re
import shutil

import numpy as np
import pandas as pd
import pytest

from kplib import Instance, papers
from kplib.analysis import published
from kplib.experiments import archive, default_store
from kplib.experiments.store import Store
from kplib.parameters import Parameters
from kplib.problems import catalogue
from kplib.replication.judging import cells, marks
from kplib.replication.judging.judgement import Judgement
from kplib.replication.protocol import printed
from kplib.replication.running import schedule
from kplib.replication.running.results import Results
from kplib.replication.running.schedule import Plan
from kplib.replication.showing import captions, examples, headline
from kplib.replication.showing.exhibits import Exhibits
from kplib.replication.showing.notebook import Replication, replicate
from kplib.replication.showing.overview import write_index
from kplib.report.option_names import describe, subject


@pytest.fixture(autouse=True)
def own_store(monkeypatch, tmp_path, unpainted):
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))


def imitation(name, out, shortfall=0.0, roles=None, **parameters):
    """Runs whose mean has the printed gap, plus `shortfall` points. They have these `roles`, if given."""
    paper = papers.paper(name)
    plan = Plan(paper, Parameters.parse(from_results=True, out=out, **parameters))
    wanted = set(roles or (job.role for job in plan.jobs)) - {"varied", "confirmation"}
    plan.jobs = [job for job in plan.jobs if job.role in wanted]
    rows = []
    for index, job in enumerate(plan.jobs):
        best = catalogue.entry(job.instance).best_known
        key = printed.means(paper).get((job.instance, job.label))
        gap = printed.level(paper, job.instance, job.label, best).gap if key else 50
        for noise in np.resize([1e-7, -1e-7], job.batch.runs):
            value = best * (1 - (gap + shortfall) / 100 + noise)
            rows.append((index, value, 1000, 20, 0.1, [100], [value]))
    columns = ["batch", "value", "evaluations", "generations", "seconds", "trace_evaluations", "trace_values"]
    return Results(plan, pd.DataFrame(rows, columns=columns))


def read(replication, file):
    return pd.read_csv(replication.folder / file, dtype=str, keep_default_na=False)


def everything(replication):
    parts = [replication.verdict(), replication.tables(*(spec.number for spec in replication.paper.tables))]
    parts += [
        replication.agreement(),
        replication.claims(),
        replication.effects(),
        replication.findings(),
        replication.confirmation(),
        replication.explanations(),
        replication.readings(),
        replication.controls(),
        replication.sensitivity(),
    ]
    return "".join(part.html() for part in parts)


@pytest.mark.parametrize("name", papers.NAMES)
def test_the_printed_means_match_themselves_in_every_printed_cell(name, tmp_path):
    results = imitation(name, tmp_path, roles=["main", "probe"], preset="paper", runs=2)
    found = pd.read_csv(io.StringIO(cells.as_csv(results)), dtype=str, keep_default_na=False)
    assert ",".join(found) == "table,instance,algorithm,statistic,printed,ours,verdict"
    numbers = {key: text for key, text in published.printed(name).items() if key.statistic != "solution"}
    assert {tuple(row[:4]): row[4] for row in found.to_numpy()} == numbers
    means = found[found["statistic"].isin(["mean", "pdev"])]
    assert set(means["verdict"]) - {"quoted", "erratum"} == {"matches"}
    assert set(found.loc[found["verdict"] == "quoted", "ours"]) <= {""}
    assert (found["verdict"] == "erratum").sum() == len(published.flagged(name) & numbers.keys())


def test_worse_runs_are_called_worse_and_claims_follow_the_runs(tmp_path):
    chosen = {"instances": [f"cb-5.250-{k}" for k in (12, 13, 14, 16, 17)], "algorithms": "dehlo2,dehlo1"}
    replication = Replication(imitation("dehlo", tmp_path, shortfall=3, **chosen))
    assert set(read(replication, "cells.csv").query("statistic == 'mean'")["verdict"]) == {"worse"}
    assert "match 0 of the 10 printed means that we judge; ours are worse in 10" in repr(
        replication.tables(2)
    )
    assert replication.judged.marks["closest"].levels == "differ"
    claims = read(replication, "claims.csv")
    assert ",".join(claims) == "claim,test,evidence,verdict"
    assert list(claims.query("claim == 'DEHLO2 beats DEHLO1'")["verdict"]) == ["holds", "holds"]


def test_easy_instances_alone_do_not_make_the_levels_match(tmp_path):
    results = imitation("gmbo", tmp_path, roles=["main", "control"], algorithms="gmbo")
    judged = Judgement(results)
    means = judged.means.copy()
    assert marks.award(results, means, judged.effects, "closest").levels == "match"
    means.loc[means["instance"].str.startswith("kp"), "verdict"] = "worse"
    assert marks.award(results, means, judged.effects, "closest").levels == "partly match"


def test_gmbos_printed_design_makes_p_matter_most_and_its_mirror_image_does_not(tmp_path):
    results = imitation("gmbo", tmp_path, roles=["main"], instances="kp2")
    claim = results.paper.claims[-1]
    assert claim.judge(results.evidence("closest")).verdict == "holds"
    for sample in results.main.values():
        sample.values = 1.9 * sample.reference - sample.values
    outcome = claim.judge(results.evidence("closest"))
    assert outcome.verdict == "fails" and "p leads, in the opposite direction" in outcome.evidence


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
    replication = Replication(imitation(name, tmp_path, **selection))
    figures = replication.figures(*(spec.number for spec in replication.paper.figures))
    shown = everything(replication) + replication.headline_figure().html() + figures.html()
    assert not re.search(r"\bnan\b|None", re.sub('base64,[^"]*', "", shown))
    assert set(read(replication, "claims.csv")["verdict"]) == {"inconclusive"}
    links = re.findall('href="#([^"]+)"', replication.contents().html())
    assert sorted(links) == sorted(re.findall('<h4 id="([^"]+)"', shown)) != []


def test_a_figures_sentence_follows_the_runs_and_an_earlier_selections_figure_is_removed(tmp_path):
    results = imitation(
        "bms", tmp_path, roles=["main", "control"], preset="paper", runs=6, instances="udkp10"
    )
    spec = next(spec for spec in results.paper.figures if spec.number == 13)
    faithful = Exhibits(results).figures(13).html()
    assert (
        "prints no numbers" in faithful and "MS3 comes first in the print and here, with 45 of 45" in faithful
    )
    for sample in results.main.values():
        sample.values = 1.5 * sample.reference - sample.values
    assert "with 0 of 45 pairs" in captions.of_figure(results, spec)

    few = imitation("bms", tmp_path, roles=["main", "control"], preset="paper", runs=2, instances="udkp10")
    shown = Exhibits(few).figures(10)
    assert shown.pictures[0].title.endswith("(2 runs)") and "too few to compare" in shown.html()

    figure = results.parameters.folder("bms") / "figure-13.png"
    assert figure.is_file()
    other = imitation("bms", tmp_path, roles=["main"], preset="paper", runs=2, instances="udkp1")
    assert "nothing to draw" in Exhibits(other).figures(13).html()
    assert not figure.exists()


def test_a_claims_curve_is_copied_from_the_published_run_only_if_it_says_the_same(tmp_path, monkeypatch):
    source = tmp_path / "published"
    replication = Replication(imitation("bms", tmp_path, instances="udkp1", algorithms="ms"))
    monkeypatch.setattr("kplib.destinations.published", lambda: source)
    assert "published full protocol" in replication.curves(1).html()  # drawn, as in a wheel
    shutil.copytree(replication.folder, source / "bms")
    (source / "bms" / "claim-01.pdf").write_bytes(b"published")
    replication.curves(1)
    assert (replication.folder / "claim-01.pdf").read_bytes() == b"published"
    summary = source / "bms" / "summary.json"
    summary.write_text(summary.read_text().replace("Finding in", "Another finding in"))
    assert replication.curves(1).pictures[0].pdf != b"published"


def test_two_instances_do_not_move_the_headlines_interval():
    assert headline.median_interval([1, 1, 1, 1, 1, 50, 90], [0.0] * 7) == (1, 1)
    assert headline.median_interval([5.0], [1.0]) == pytest.approx((5 - 1.96, 5 + 1.96), abs=0.2)


@pytest.mark.parametrize("name", papers.NAMES)
def test_every_open_choice_has_its_own_words(name):
    choices = Plan(papers.paper(name), Parameters.parse(from_results=True)).conventions.choices
    phrases = [describe(option, value) for option, values in choices.items() for value in values]
    assert len(set(phrases)) == len(phrases)
    assert not [text for text in (*phrases, *map(subject, choices)) if re.search("[_=]", text)]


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
    index = write_index(tmp_path, "quick", papers.NAMES).read_text(encoding="utf-8")
    assert "no verdict" in index and 'href="hlms/table-02.tex"' in index and "<b>Table 2.</b>" in index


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
