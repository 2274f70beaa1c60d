import numpy as np
import pandas as pd
import pytest

from kplib.analysis import claims
from kplib.analysis.claims import Beats, Evidence, Leads, LeastError, Reaches, against
from kplib.analysis.samples import Sample
from kplib.analysis.significance import t_test

INSTANCES = tuple("abcdefghij")
BEATS = Beats("new beats old", "1", INSTANCES, against("new", "old"), claims.MEANS_BY_SIGNED_RANK)


def evidence(means, runs=30, instances=INSTANCES, spreads=None, **more):
    rng = np.random.default_rng(1)
    samples = {
        (instance, name): Sample(
            pd.DataFrame({"value": rng.normal(mean, (spreads or {}).get(name, 1), runs)}), 200
        )
        for instance in instances
        for name, mean in means.items()
    }
    return Evidence(samples, 30, **more)


@pytest.mark.parametrize(
    ("lead", "runs", "verdict"),
    [
        (1, 30, "holds"),
        (-1, 30, "fails"),
        (0, 200, "fails"),
        (0.2, 6, "inconclusive"),
        (9, 5, "inconclusive"),
    ],
)
def test_beats_needs_a_real_lead_and_enough_runs(lead, runs, verdict):
    assert BEATS.judge(evidence({"new": 100 + lead, "old": 100}, runs)).verdict == verdict


def test_too_few_instances_or_a_missing_algorithm_is_inconclusive():
    assert BEATS.judge(evidence({"new": 90, "old": 100}, instances="abcd")).verdict == "inconclusive"
    assert BEATS.judge(evidence({"new": 90})).verdict == "inconclusive"


def test_one_lost_comparison_fails_the_claim_and_is_named():
    claim = Beats("", "1", INSTANCES, against("new", "old", "best"), claims.MEANS_BY_SIGNED_RANK)
    outcome = claim.judge(evidence({"new": 100, "old": 95, "best": 105}))
    assert outcome.verdict == "fails"
    assert "1 of 2" in outcome.evidence and "NEW against BEST" in outcome.evidence


def test_tests_that_disagree_are_inconclusive():
    best_run = claims.on_most_instances("the best run", lambda x, y: x.max() - y.max())
    claim = Beats("", "1", INSTANCES, against("new", "old"), best_run)
    assert claim.judge(evidence({"new": 97, "old": 100}, spreads={"new": 6})).verdict == "inconclusive"


def test_a_smaller_deviation_leads():
    found = evidence({"calm": 100, "wild": 100}, spreads={"wild": 3})
    assert Leads("", "1", INSTANCES, "std", "calm", ("wild",)).judge(found).verdict == "holds"
    assert Leads("", "1", INSTANCES, "std", "wild", ("calm",)).judge(found).verdict == "fails"


def test_a_quoted_rival_needs_no_runs():
    found = evidence({"new": 100}, quoted={(instance, "old", "mean"): 110 for instance in INSTANCES})
    assert Leads("", "1", INSTANCES, "mean", "new", ("old",), quoted=True).judge(found).verdict == "fails"


@pytest.mark.parametrize(
    ("mean", "runs", "verdict"), [(200, 6, "holds"), (150, 6, "inconclusive"), (150, 30, "fails")]
)
def test_a_missed_optimum_counts_only_with_the_papers_runs(mean, runs, verdict):
    found = evidence({"new": mean}, runs, spreads={"new": 0})
    assert Reaches("", "1", INSTANCES, ("new",)).judge(found).verdict == verdict


def test_one_miss_with_the_papers_runs_refutes_a_claim_about_all_instances():
    few, many = (evidence({"new": 150}, runs).samples for runs in (6, 30))
    found = Evidence({**few, ("a", "new"): many["a", "new"]}, 30)
    assert Reaches("", "1", INSTANCES, ("new",)).judge(found).verdict == "fails"
    assert Reaches("", "1", INSTANCES, ("new",), share=0.9).judge(found).verdict == "inconclusive"


@pytest.mark.parametrize(("paper_runs", "favoured"), [(10, False), (100, True)])
def test_the_papers_test_is_taken_at_the_papers_runs(paper_runs, favoured):
    """Half a deviation is t = 1.1 with ten runs, and would be 3.5 with a hundred."""
    values = np.arange(10.0)
    own_test = claims.significant_on_most("", t_test, paper_runs)
    assert own_test.apply([(values + values.std(ddof=1) / 2, values)])[0] == favoured
    assert not own_test.apply([(values, values + 5)])[0]


@pytest.mark.parametrize(
    ("quoted", "runs", "verdict"),
    [(99, 6, "holds"), (102, 30, "inconclusive"), (105, 6, "inconclusive"), (105, 30, "fails")],
)
def test_least_error_goes_by_the_best_runs(quoted, runs, verdict):
    """The best of thirty normal draws lies two deviations above their mean."""
    found = evidence({"new": 100}, runs, quoted={(instance, "old", "best"): quoted for instance in INSTANCES})
    assert (
        LeastError("", "1", INSTANCES, "best", "new", ("old",), quoted=True).judge(found).verdict == verdict
    )
