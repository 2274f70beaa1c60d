"""The arena's protocol: complete, fair, and redrawn from exported runs alone."""

import pytest

from kplib import arena
from kplib.arena import selection
from kplib.arena.contest import REPAIR
from kplib.arena.selection import INSTANCES
from kplib.cli import main
from kplib.experiments import archive
from kplib.experiments.plan import resolve
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.metaheuristics.options import HANDLING_OPTIONS
from kplib.parameters import Parameters
from kplib.problems import catalogue


def series(preset):
    return resolve(arena.batches(preset, from_results=True), 0, load=False)


def test_everyone_meets_the_same_rules_and_quick_is_part_of_paper(no_instances):
    quick, paper = series("quick"), series("paper")
    assert {run.key for each in quick for run in each.runs()} < {run.key for s in paper for run in s.runs()}
    searches = [each.setup for each in paper if each.name != "solve"]
    assert {setup.algorithm for setup in searches} == set(BUILT_IN) - {"hlms-c2"}
    assert len({setup.budget for setup in searches}) == 1
    handlings = {tuple(setup.options[name] for name in HANDLING_OPTIONS) for setup in searches}
    penalised = REPAIR | {"constraints": "penalty"}
    assert handlings == {tuple(rules[name] for name in HANDLING_OPTIONS) for rules in (REPAIR, penalised)}
    assert min(each.batch.runs for each in quick if each.name != "solve") >= 6


def test_the_selection_has_twelve_of_each_problem():
    for kind, names in INSTANCES.items():
        assert [catalogue.entry(name).kind for name in set(names)] == [kind] * 12


def test_own_algorithms_join_the_field_and_the_side_experiment():
    def mine(problem, rng):
        pass

    batches = arena.batches("smoke", algorithms=[mine], from_results=True)
    assert {each.options["constraints"] for each in batches if each.label == "mine"} == {
        "two-stage",
        "penalty",
    }
    assert "hlms" in {each.label for each in batches}


def test_missing_files_give_labelled_stand_ins(no_instances, tmp_path, monkeypatch):
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))
    given = Parameters.parse(
        preset="smoke", instances="knapPI_1_200_1000_1", algorithms="mbpso", out=tmp_path
    )
    result = arena.tournament(given)
    assert set(result.runs["instance"]) == {"knapPI_1_200_1000_1-stand-in"}
    assert "kplib fetch" in repr(result.answers())
    assert "Stand-ins" in result.leaderboard().html()


def test_exported_runs_redraw_the_same_tables(tmp_path, monkeypatch):
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))
    given = {"instances": "kp1,kp6", "algorithms": "mbpso", "runs": 2}
    computed = arena.tournament(Parameters.parse(out=tmp_path / "a", **given))
    batches = arena.batches("quick", from_results=True, **given)
    monkeypatch.setattr(arena, "batches", lambda preset, **_: batches)
    assert main(["export", "arena", "--out", str(tmp_path / "results")]) == 0

    monkeypatch.setattr(archive, "committed", lambda: tmp_path / "results")
    monkeypatch.setattr(catalogue, "load", lambda name: pytest.fail(f"{name} was loaded"))
    redrawn = arena.tournament(Parameters.parse(out=tmp_path / "b", from_results=True, **given))
    for result in computed, redrawn:
        result.answers(), result.leaderboard(), result.friedman(), result.instances(), result.repair()
    files = [
        {path.name: path.read_text("utf-8") for path in each.folder.iterdir()} for each in (computed, redrawn)
    ]
    assert files[0] == files[1]
    assert '"kplib.solve, limit 1 s",0,' in files[1]["leaderboard-kp.csv"]


def test_redrawing_leaves_out_an_algorithm_that_has_no_recorded_runs(monkeypatch):
    given = Parameters.parse(from_results=True)
    before = selection.select(selection.among_recorded(given)).algorithms
    monkeypatch.setattr(selection, "ALGORITHMS", (*selection.ALGORITHMS, "newcomer"))
    assert "hlms" in before and selection.select(selection.among_recorded(given)).algorithms == before
