"""Tables and figures by their numbers: only the runs that they need, and the same result."""

from functools import cache

import numpy as np
import pytest

from kplib import InputError, papers
from kplib.experiments.batching import outstanding
from kplib.parameters import Parameters
from kplib.replication.running.results import Results, run
from kplib.replication.running.schedule import Plan
from kplib.replication.showing.layout import Layout


def plan(name, **parameters):
    return Plan(papers.paper(name), Parameters.parse(from_results=True, **parameters))


@cache
def whole(name):
    """From the committed runs, or a table's own; the explanations play no part."""
    quick = plan(name)
    quick.jobs = [job for job in quick.jobs if job.role != "probe" or job.label == "dp"]
    return Results(quick, run(quick))


def part(name, **parameters):
    """The results of a smaller plan, cut from the whole ones."""
    full, smaller = whole(name), plan(name, **parameters)
    places = {full.plan.jobs.index(job): place for place, job in enumerate(smaller.jobs)}
    runs = full.runs[full.runs["batch"].isin(places)]
    return Results(smaller, runs.assign(batch=runs["batch"].map(places)))


@pytest.mark.parametrize(
    ("name", "asked", "runs"),
    [
        ("hlms", {"tables": 4}, 15 * 2 * 30),
        ("hlms", {"tables": "4,5", "figures": 7}, 30 * 2 * 30),  # figure 7 draws table 5
        ("hlms", {"figures": 12}, 2 * (4 * 30 + 1)),  # with greedy's line
        ("hlms", {"tables": 4, "algorithms": "cbga"}, 15 * 3 * 30),
        ("bms", {"tables": 5}, 30 * 10 * 30),  # it ranks tables 2 to 4
        ("gmbo", {"tables": 3}, 16 * 50),
    ],
)
def test_only_the_runs_of_those_exhibits_are_made(name, asked, runs):
    assert outstanding([job.batch for job in plan(name, preset="paper", **asked).jobs], None)[0] == runs


@pytest.mark.parametrize("name", papers.NAMES)
def test_each_table_alone_equals_that_of_the_whole_run(name):
    for spec in papers.paper(name).tables:
        alone, among = (
            Layout(each, spec.number).table() for each in (part(name, tables=spec.number), whole(name))
        )
        assert alone == among, spec.number


@pytest.mark.parametrize("name", papers.NAMES)
def test_each_kind_of_figure_alone_has_the_lines_of_the_whole_run(name):
    kinds = {getattr(spec.draw, "func", spec.draw): spec for spec in papers.paper(name).figures}
    for spec in kinds.values():
        alone, among = (
            [line.get_xydata() for axes in spec.draw(each).axes for line in axes.lines]
            for each in (part(name, figures=spec.number), whole(name))
        )
        np.testing.assert_equal(alone, among, err_msg=f"figure {spec.number}")


def test_all_is_every_number_and_an_unknown_one_lists_them():
    numbers = sorted(spec.number for spec in papers.paper("gmbo").figures)
    assert plan("gmbo", figures="all").exhibits == ((), tuple(numbers))
    with pytest.raises(InputError, match=f"no figure 99.*{', '.join(map(str, numbers[:-1]))} and"):
        plan("gmbo", figures="4,99")
