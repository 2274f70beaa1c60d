import numpy as np
import pytest

import kplib
from kplib import papers
from kplib.papers.dehlo.factors import best_fit, chance_of_at_least, recorded_values
from kplib.replication.judging import own_tables
from kplib.solvers.mkp.branch_and_bound.enumeration import attained_values


@pytest.mark.parametrize("name", recorded_values())
def test_the_recorded_values_are_all_that_are_attained(name, real_instances):
    instance = kplib.load(name)
    listing = attained_values(instance, 0.997 * instance.best_known)
    assert listing.complete and list(listing.values) == recorded_values()[name]


def test_the_chance_of_several_fits_by_hand():
    assert chance_of_at_least(2, [0.5, 0.2, 0.1]) == pytest.approx(0.09 + 0.04 + 0.01 + 0.01)
    # 0.998 x 24381 = 24332.2, and only that factor puts a product among the 25 numbers around 24332.
    assert best_fit([(24332, [24381])] * 2) == (0.998, 2, pytest.approx(1 / 25**2))


def test_values_without_a_pattern_seldom_get_a_small_chance():
    rng = np.random.default_rng(0)
    tables = rng.integers(24_100, 24_400, size=(300, 8, 10))
    chances = np.array([best_fit((row[0], row[1:]) for row in table.tolist())[2] for table in tables])
    assert 0 < (chances <= 0.1).mean() <= 0.1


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


@pytest.mark.parametrize("label", ["MS, coarse", "MS4, coarse"])
def test_the_coarse_threshold_lies_at_a_tenth_on_the_papers_scale(label):
    options = next(probe.options for probe in papers.paper("bms").probes if probe.label == label)
    unit = options["bound"] / 5

    def packs(x):
        return np.float32(1) / (np.float32(1) + np.float32(np.exp(-x * unit))) >= 0.5

    assert packs(-0.099) and not packs(-0.101) and options.get("smax", unit) == pytest.approx(unit)
