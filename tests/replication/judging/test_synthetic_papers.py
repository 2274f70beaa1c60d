"""The judging, on invented papers whose truth is known: their runs are drawn from stated distributions."""

from dataclasses import replace
from io import StringIO

import numpy as np
import pandas as pd
import pytest

from kplib import atomic, destinations
from kplib.analysis.claims import MEANS_BY_SIGNED_RANK, Beats, Reaches, against
from kplib.metaheuristics import Budget, Conventions, readings
from kplib.parameters import Parameters
from kplib.problems import catalogue
from kplib.replication import Paper, Study, TableSpec
from kplib.replication.judging import confirmation, multiverse
from kplib.replication.judging.judgement import Judgement
from kplib.replication.protocol import candidates, new_instances
from kplib.replication.protocol.candidates import Candidate
from kplib.replication.running.results import Results
from kplib.replication.running.schedule import Plan
from kplib.replication.showing.conclusions import Summary, summarise

INSTANCES = tuple(f"kp{number}" for number in range(1, 14))
PRINTED = {"gmbo": 2.0, "mbo": 2.3}  # gaps in percent: near enough for either to match the other's level
APART = {"gmbo": 2.0, "mbo": 4.0}
CONTROLS = {"random": 6, "greedy": 9}
NEW = tuple(f"new-kp{number}" for number in range(1, 10))
SPREAD, RUNS = 0.1, 30
RULES = Conventions(
    stated={"constraints": "two-stage", "population": 50},
    choices={"elites": (1, 2), "walk": ("cauchy", "mantegna"), "bounds": ("clip", "free")},
    closest={},
    calibration_instances=("kp1",),
    calibration_algorithms=("gmbo", "mbo"),
    pivot="walk",
    budget=lambda n, options: Budget(evaluations=100),
)
KEPT = [
    Candidate("closest", {}, 0.1, 12, True),
    Candidate("reading-01", {"walk": "mantegna"}, 0.1, 12, True),
    Candidate("reading-02", {"elites": 2}, 0.1, 12, True),
    Candidate("reading-03", {"elites": 2, "walk": "mantegna"}, 0.1, 12, True),
    Candidate("reading-04", {"bounds": "free"}, 0.9, 12, False),
]


@pytest.fixture
def judged(tmp_path, monkeypatch):
    """Judges a paper that prints `printed`, in a world where `truth` gives the mean gap of a run."""
    monkeypatch.setitem(readings._registered, "invented", RULES)

    def replicate(truth, printed=PRINTED, preset="paper", varied=False, **changes):
        cells = [
            (1, instance, name, statistic, round(catalogue.entry(instance).best_known * share, 2))
            for instance in INSTANCES
            for name, gap in printed.items()
            for statistic, share in (("mean", 1 - gap / 100), ("std", SPREAD / 100))
        ]
        columns = ["table", "instance", "algorithm", "statistic", "value"]
        pd.DataFrame(cells, columns=columns).to_csv(tmp_path / "invented.csv", index=False)
        claims = (
            Beats("It beats its parent", "1", INSTANCES, against("gmbo", "mbo"), MEANS_BY_SIGNED_RANK),
            Reaches("It comes within 3%", "1", INSTANCES, ("gmbo",), ratio=1.03),
        )
        study = Study("all", ("gmbo", "mbo"), INSTANCES, INSTANCES, INSTANCES, varied_runs=RUNS)
        described = "invented", "", "", ("gmbo",), RUNS, (study,), (TableSpec(1, "", ("mean", "std")),), ()
        paper = Paper(*described, claims, folder=tmp_path, parents=("mbo",), **changes)
        atomic.write(candidates.file_of(paper), candidates.as_csv(KEPT))

        plan, rng = Plan(paper, Parameters.parse(preset=preset, out=tmp_path)), np.random.default_rng(0)
        rows = []
        for index, job in enumerate(plan.jobs):
            if job.role != "sensitivity" and (varied or job.role != "varied"):
                reading = plan.conventions.readings[job.batch.reading.removeprefix("invented/")]
                options = plan.conventions.settled(reading | dict(job.batch.options))
                gap = truth(job.label, job.instance, options) or (CONTROLS | printed)[job.label]
                gaps = rng.normal(gap, SPREAD, job.batch.runs)
                rows += [
                    (index, value) for value in catalogue.entry(job.instance).best_known * (1 - gaps / 100)
                ]
        return Judgement(Results(plan, pd.DataFrame(rows, columns=["batch", "value"])))

    return replicate


def read(judgement, file):
    return pd.read_csv(StringIO(judgement.files()[file]), keep_default_na=False)


def as_printed(name, instance, options):
    return None


def test_a_faithful_paper_earns_both_marks_and_its_claim_holds(judged):
    faithful = judged(as_printed, printed=APART, varied=True)
    marks, claim = faithful.marks["closest"], read(faithful, "findings.csv").iloc[0]
    assert marks[:5] == ("match", True, "reproduced", 12, 12)
    assert marks.p_value == pytest.approx(2 / 2**12, rel=1e-3) and marks.means_strict >= 10
    assert (claim.own_tables, claim.finding, claim.holds, claim.readings) == ("holds", "holds", 4, 4)
    assert claim.judged_on == "12 instances of 800 to 2,000 items"


@pytest.mark.parametrize("decoy", ["mbo", "greedy"])
def test_a_decoy_in_disguise_matches_every_level_and_earns_no_telling_mark(judged, decoy):
    judgement = judged(lambda name, *_: 2.3 * (name in ("gmbo", decoy)))
    marks = judgement.marks["closest"]
    assert marks[:3] == ("match", False, "not reproduced")
    assert (marks.means_matched, marks.means_strict, marks.decoy_matched) == (12, 0, 12)
    assert "match, not telling" in summarise(judgement).marks_table().html()


@pytest.mark.parametrize(("ours", "decoys", "telling"), [(12, 7, False), (12, 6, True), (4, 12, False)])
def test_levels_are_telling_from_six_more_matches_than_the_decoy(judged, ours, decoys, telling):
    """Five to none has p = 0.0625, six to none p = 0.031, and being significantly behind earns nothing."""

    def truth(name, instance, options):
        matching = {"gmbo": ours, "greedy": decoys}.get(name, 0)
        return APART["gmbo"] if instance in INSTANCES[1 : 1 + matching] else 7

    marks = judged(truth, printed=APART).marks["closest"]
    assert (marks.means_matched, marks.decoy_matched, marks.telling) == (ours, decoys, telling)


@pytest.mark.parametrize(
    ("right", "words"),
    [
        (9, ("match", "reproduced")),
        (8, ("partly match", "partly reproduced")),
        (3, ("partly match", "partly reproduced")),
        (2, ("differ", "not reproduced")),
    ],
)
def test_the_marks_change_at_three_quarters_and_at_a_quarter(judged, right, words):
    marks = judged(lambda name, i, _: 4 * (name == "gmbo" and i in INSTANCES[1 + right :])).marks["closest"]
    assert (marks.levels, marks.effects) == words


def test_each_reading_gets_its_own_marks_and_the_old_grade_is_not_shown(judged, monkeypatch, tmp_path):
    monkeypatch.setitem(readings._registered, "invented", replace(RULES, closest={"elites": 2}))
    judgement = judged(lambda name, _, options: 4 * (name == "gmbo" and options["elites"] == 1))
    summarise(judgement).save(tmp_path)
    summary = Summary.load(tmp_path)
    assert summary.marks_line("closest").endswith("effects reproduced (12 of 12)")
    assert summary.marks_line("as-printed").startswith("levels differ (0 of 12")
    summary.grades = dict.fromkeys(summary.grades, "levels only")
    assert "levels only" not in summary.page().html() + "".join(summary.lines())


def test_a_mark_that_the_published_run_does_not_earn_is_shown_with_the_published_one(
    judged, monkeypatch, tmp_path
):
    monkeypatch.setattr(destinations, "published", lambda: tmp_path)
    quick = summarise(judged(as_printed, preset="quick"))
    quick.save(tmp_path / "invented")
    assert quick.other_published_marks() == {}
    replace(quick, marks={"closest": quick.marks["closest"] | {"levels": "differ"}}).save(
        tmp_path / "invented"
    )
    assert "other marks, closest: levels differ" in quick.marks_table().html()


def test_an_inverted_effect_is_named(judged):
    judgement = judged(lambda name, *_: {"gmbo": 2.3, "mbo": 2.0}.get(name))
    effects = read(judgement, "effects.csv")
    assert list(effects)[:7] == ["instance", "algorithm", "rival", "held_out", "printed", "ours", "verdict"]
    assert set(effects.verdict) == {"inverted"} and effects.held_out.tolist() == [False] + [True] * 12
    assert np.allclose(effects.printed, 0.3, atol=1e-3) and np.allclose(effects.ours, -0.3, atol=0.1)


def test_a_claim_that_an_option_decides_depends_on_it(judged):
    judgement = judged(
        lambda name, _, options: 2.5 * (name == "gmbo" and options["walk"] == "mantegna"), varied=True
    )
    claim = judgement.multiverse.conclusions[0]
    assert (claim.finding, claim.depends_on, claim.holds, claim.fails) == ("depends", "walk", 2, 2)


def test_an_implausible_reading_or_a_calibration_instance_flips_nothing(judged):
    def truth(name, instance, options):
        return 5 * (name == "gmbo" and (options["bounds"] == "free" or instance == "kp1"))

    judgement = judged(truth, varied=True)
    assert [each.finding for each in judgement.multiverse.conclusions] == ["holds", "holds"]
    rows = read(judgement, "multiverse.csv")
    assert list(rows)[:6] == ["reading", "options", "distance", "plausible", "claim", "verdict"]
    assert set(rows[~rows.plausible].verdict) == {"fails"}


def test_instances_like_random_search_or_unfit_carry_no_level_but_their_effects_count(judged):
    """Ours match on ten instances of twelve, but so does random search on seven, and one fits no recipe."""

    def truth(name, instance, options):
        if name == "random":
            return PRINTED["gmbo"] * (instance in INSTANCES[:8])
        return 4 * (name == "gmbo" and instance in INSTANCES[-2:])

    marks = judged(truth).marks["closest"]
    assert (marks.levels, marks.means_matched, marks.means_counted) == ("partly match", 3, 5)
    assert (marks.means_set_aside, marks.effects_found, marks.effects_counted) == (7, 10, 12)
    marks = judged(truth, unfit=("kp9",)).marks["closest"]
    assert (marks.levels, marks.effects_counted) == ("no verdict", 12)


def test_each_of_the_papers_own_sets_must_do_its_part(judged):
    def truth(name, instance, options):
        return (PRINTED.get(name, 9) + 2) * (instance in INSTANCES[-2:])

    assert judged(truth).marks["closest"].levels == "match"
    assert (
        judged(truth, sets={"a": INSTANCES[:9], "b": INSTANCES[9:]}).marks["closest"].levels == "partly match"
    )


def test_a_claim_that_its_own_tables_do_not_bear_out_says_so(judged):
    level = judged(as_printed, printed={"gmbo": 2.0, "mbo": 1.99})
    assert (level.multiverse.conclusions[0].own_tables, level.marks["closest"].effects_counted) == (
        "fails",
        0,
    )


def test_a_mark_that_a_decoy_also_reaches_names_the_decoy(judged):
    assert judged(as_printed).multiverse.conclusions[1].also_earned_by == "mbo"


def test_quick_shows_the_published_findings_as_such_and_runs_no_other_reading(judged):
    full = judged(lambda name, *_: 2.5 * (name == "gmbo"), varied=True)
    atomic.write(
        candidates.findings_file(full.results.paper), multiverse.judge(full.results).to_csv(index=False)
    )
    quick = judged(as_printed, preset="quick")
    claim = quick.multiverse.conclusions[0]
    assert not quick.results.varied
    assert (claim.finding, claim.source) == ("not reproduced", "published")
    page = summarise(quick).page().html()
    assert "published full protocol" in page and "This run" in page


def test_confirmation_judges_comparisons_on_the_new_instances_alone_and_changes_no_finding(judged, tmp_path):
    listed = pd.DataFrame({"paper": ["invented"] * 9 + ["another"], "instance": [*NEW, "kp14"], "runs": 8})
    listed.to_csv(tmp_path / "confirmation.csv", index=False)
    full = judged(lambda name, instance, _: 2.6 * (name == "gmbo" and instance in NEW), varied=True)
    marks, claim = full.marks["closest"], full.multiverse.conclusions[0]
    assert (marks.effects, claim.finding, claim.confirmation) == ("reproduced", "holds", "fails")
    rows = read(full, "confirmation.csv")
    assert list(rows)[:6] == ["claim", "reading", "instances", "runs", "verdict", "evidence"]
    assert rows.iloc[:, :5].to_numpy().tolist() == [
        ["It beats its parent", reading, 9, 8, "fails"] for reading in ("closest", "as-printed")
    ]

    atomic.write(
        new_instances.verdicts_file(full.results.paper), confirmation.judge(full.results).to_csv(index=False)
    )
    quick = judged(as_printed, preset="quick")
    assert not quick.results.confirmation and quick.multiverse.conclusions[0].confirmation == "fails"
    assert set(read(quick, "confirmation.csv").source) == {"published"}
