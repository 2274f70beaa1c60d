import pytest

from kplib import papers
from kplib.errors import InputError
from kplib.papers.parameters import Parameters
from kplib.papers.plan import Plan


def plan(name, **parameters):
    return Plan(papers.paper(name), Parameters.parse(from_results=True, **parameters))


def runs_by_setting(name, preset):
    settings = {}
    for batch in papers.paper(name).batches(preset, from_results=True):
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


def test_parameters_arrive_as_strings():
    parsed = Parameters.parse(
        runs="3", instances="['Sento1', 'sento2']", fresh="false", workers="None", seed=0
    )
    assert (parsed.runs, parsed.instances, parsed.fresh, parsed.workers) == (
        3,
        ("sento1", "sento2"),
        False,
        None,
    )


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        ({"rnus": 3}, "'runs'"),
        ({"preset": "quik"}, "'quick'"),
        ({"reading": "asprinted"}, "'as-printed'"),
        ({"instances": "sento1,snto2"}, "'sento2'"),
        ({"algorithms": "hlsm"}, "'hlms'"),
        ({"runs": 0}, "at least 1"),
        ({"runs": "many"}, "whole number"),
        ({"fresh": "perhaps"}, "true or false"),
        ({"fresh": True, "from_results": True}, "choose one"),
        ({"out": __file__}, "is a file"),
    ],
)
def test_a_bad_parameter_is_refused_with_its_cause(raw, message):
    with pytest.raises(InputError, match=message):
        Parameters.parse(**raw)


def test_a_misspelt_papermill_parameter_is_refused_but_a_readers_variable_is_not():
    namespace = {"presett": "smoke", "In": ["presett = 'smoke'"]}
    assert Parameters.from_notebook(namespace).preset == "quick"
    with pytest.raises(InputError, match="Did you mean 'preset'"):
        Parameters.from_notebook({**namespace, "In": ["# Parameters\npresett = 'smoke'"]})
