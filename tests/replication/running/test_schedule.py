import pytest

from kplib import papers
from kplib.parameters import Parameters
from kplib.replication.running import schedule
from kplib.replication.running.schedule import Plan


def plan(name, **parameters):
    return Plan(papers.paper(name), Parameters.parse(from_results=True, **parameters))


def runs_by_setting(name, preset):
    settings = {}
    for batch in schedule.batches(papers.paper(name), preset, from_results=True):
        key = (batch.algorithm, batch.instance, batch.reading, str(batch.options), batch.evaluations)
        settings[key] = max(settings.get(key, 0), batch.runs)
    return settings


@pytest.mark.parametrize(
    ("name", "instances", "runs"), [("gmbo", 50, 50), ("hlms", 87, 30), ("dehlo", 42, 100), ("bms", 30, 30)]
)
def test_the_paper_preset_has_the_papers_sizes(name, instances, runs):
    jobs = [job for job in plan(name, preset="paper").jobs if job.role == "main"]
    assert len({job.instance for job in jobs}) == instances
    assert {(job.batch.runs, job.batch.evaluations) for job in jobs} == {(runs, None)}
    assert 5 <= len(papers.paper(name).claims) <= 8


@pytest.mark.parametrize("name", papers.NAMES)
def test_quick_is_a_subset_of_paper(name):
    quick, full = runs_by_setting(name, "quick"), runs_by_setting(name, "paper")
    assert all(runs <= full.get(key, 0) for key, runs in quick.items())
    assert all(runs >= 6 for key, runs in quick.items() if key[0] != "greedy")


@pytest.mark.parametrize("name", papers.NAMES)
def test_every_open_choice_is_changed_alone_on_the_calibration_instances(name):
    full = plan(name, preset="paper")
    jobs = [job for job in full.jobs if job.change]
    assert {job.change.option for job in jobs} == set(full.conventions.choices)
    assert {job.instance for job in jobs} == set(full.conventions.calibration_instances)
    assert all(job.batch.options == dict([job.change]) for job in jobs)


def test_a_guest_joins_the_papers_columns_and_a_host_selects_among_them():
    def columns(algorithms):
        jobs = plan("dehlo", algorithms=algorithms).jobs
        return {(job.label, job.batch.reading) for job in jobs if job.role == "main"}

    assert len(columns("cbga")) == 9
    assert columns("SHLO, cbga") == {("shlo", "dehlo/closest"), ("cbga", "dehlo/closest")}
