import pytest

import kplib
from kplib import papers
from kplib.papers.dehlo.explanations import recorded_values
from kplib.replication.judging import own_tables
from kplib.solvers.mkp.branch_and_bound.enumeration import attained_values


@pytest.mark.parametrize("name", recorded_values())
def test_the_recorded_values_are_all_that_are_attained(name, real_instances):
    instance = kplib.load(name)
    listing = attained_values(instance, 0.997 * instance.best_known)
    assert listing.complete and list(listing.values) == recorded_values()[name]


def test_made_up_runs_give_the_papers_own_tests_again():
    """DEHLO's table 3 prints 21, 30 and 24 wins by t-test on the first set, and no loss."""
    paper = papers.paper("dehlo")
    evidence = own_tables.as_evidence(paper)
    for claim, printed in zip(paper.claims, (21, 30, 24), strict=False):
        tally = own_tables.judge(claim.on(paper.sets["first set"]), evidence).findings[0].own_test
        won, _, lost = map(int, tally.split()[::2])
        assert abs(won - printed) <= 1 and lost == 0


@pytest.mark.parametrize(("mean", "high", "reached"), [(90, 100, True), (99.5, 100, True), (90, 200, False)])
def test_made_up_runs_have_the_printed_figures(mean, high, reached):
    values = own_tables.runs_like(mean, 4, 30, 70, high, reached)
    assert values.mean() == pytest.approx(mean) and values.min() >= 70
    assert (values.max() == high) == reached
