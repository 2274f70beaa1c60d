import pytest

from kplib import InputError, papers
from kplib.analysis import claims
from kplib.parameters import Parameters
from kplib.replication.running import schedule
from kplib.replication.running.results import Results, run
from kplib.replication.running.schedule import Plan


def plan(name, **parameters):
    return Plan(papers.paper(name), Parameters.parse(from_results=True, **parameters))


def runs_by_setting(name, preset):
    settings = {}
    for batch in schedule.batches(papers.paper(name), preset, from_results=True):
        key = (batch.label, batch.instance, batch.reading, str(batch.options), batch.evaluations)
        settings[key] = max(settings.get(key, 0), batch.runs)
    return settings


@pytest.mark.parametrize(
    ("name", "instances", "runs"), [("gmbo", 50, 50), ("hlms", 87, 30), ("dehlo", 42, 100), ("bms", 30, 30)]
)
def test_the_paper_preset_has_the_papers_sizes(name, instances, runs):
    jobs = [job for job in plan(name, preset="paper").jobs if job.role == "main"]
    assert len({job.instance for job in jobs}) == instances
    assert {(job.batch.runs, job.batch.evaluations) for job in jobs} == {(runs, None)}
    assert len(papers.paper(name).claims) >= 5


@pytest.mark.parametrize("name", papers.NAMES)
def test_quick_is_a_subset_of_paper(name):
    quick, full = runs_by_setting(name, "quick"), runs_by_setting(name, "paper")
    assert all(runs <= full.get(key, 0) for key, runs in quick.items())


@pytest.mark.parametrize("name", papers.NAMES)
def test_quick_has_enough_runs_behind_every_verdict(name):
    quick = plan(name)
    judged = [job for job in quick.jobs if job.role != "figure" and job.label not in ("greedy", "dp")]
    assert min(job.batch.runs for job in judged) >= claims.FEWEST_RUNS


def test_runs_that_only_fill_a_figure_reach_no_table_and_no_verdict():
    quick = plan("bms")
    results = Results(quick, run(quick))
    assert {len(sample) for sample in results.of("udkp10", ["ms", "ms9"]).values()} == {2}
    assert "udkp10" not in {
        place[0] for place in (*results.grid(2).cells, *results.evidence("closest").samples)
    }


@pytest.mark.parametrize("name", papers.NAMES)
def test_every_open_choice_is_changed_alone_on_the_calibration_instances(name):
    full = plan(name, preset="paper")
    jobs = [job for job in full.jobs if job.change]
    assert {job.change.option for job in jobs} == set(full.conventions.settled(full.conventions.closest))
    assert {job.instance for job in jobs} == set(full.conventions.calibration_instances)
    assert all(job.batch.options == dict([job.change]) for job in jobs)


@pytest.mark.parametrize("name", papers.NAMES)
def test_no_calibration_instance_reaches_a_finding_and_every_claim_does(name):
    full = plan(name, preset="paper")
    varied = {(job.instance, job.label) for job in full.jobs if job.role == "varied"}
    assert not {instance for instance, _ in varied} & {*full.conventions.calibration_instances, "kp8", "kp10"}
    for claim in full.paper.claims:
        instances = claim.on(full.held_out).instances
        assert instances and all((i, a) in varied for i in instances for a in claim.algorithms)


@pytest.mark.parametrize(
    "options", ["elites=2,leader=ever", '{"elites": 2, "leader": "ever"}', {"elites": 2, "leader": "ever"}]
)
def test_options_move_the_main_reading_alone(options):
    moved = {
        (job.role, str(job.batch.options)) for job in plan("bms", options=options).jobs if job.label == "ms1"
    }
    assert {("main", "{'elites': 2, 'leader': 'ever'}"), ("other", "{}")} <= moved


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"options": "elite=2"}, "Did you mean 'elites'"),
        ({"options": "restart=often"}, "value of restart"),
        ({"options": "elites=2"}, "option of DEHLO's algorithms"),
        ({"options": "restart"}, "must be a dictionary"),
        ({"reading": "authors-code"}, "No program of dehlo's authors"),
    ],
)
def test_what_a_paper_cannot_take_is_refused(parameters, message):
    with pytest.raises(InputError, match=message):
        plan("dehlo", **parameters)


def test_a_guest_joins_the_papers_columns_and_a_host_selects_among_them():
    def columns(algorithms):
        jobs = plan("dehlo", algorithms=algorithms).jobs
        return {(job.label, job.batch.reading) for job in jobs if job.role == "main"}

    assert len(columns("cbga")) == 9
    assert columns("SHLO, cbga") == {("shlo", "dehlo/closest"), ("cbga", "dehlo/closest")}
