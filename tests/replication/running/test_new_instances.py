"""The list of instances for confirmation keeps its promises."""

import hashlib

import pandas as pd
import pytest

from kplib import papers
from kplib.folders import bundled
from kplib.metaheuristics import configure, conventions
from kplib.problems import catalogue
from kplib.replication.protocol import new_instances

LISTED = pd.read_csv(bundled("data") / "confirmation.csv")


def test_the_list_is_never_changed():
    four = LISTED.query("paper in ('gmbo', 'hlms', 'dehlo', 'bms')").to_csv(index=False, lineterminator="\n")
    assert hashlib.sha256(four.encode()).hexdigest().startswith("35b40147cdfccc89")


@pytest.mark.parametrize("name", papers.NAMES)
def test_no_paper_and_no_calibration_has_a_new_instance(name):
    used = {*papers.paper(name).instances, *conventions(name).calibration_instances}
    assert used.isdisjoint(LISTED.instance)


def test_each_new_instance_has_its_listed_budget_and_is_the_catalogued_one():
    for row in LISTED.itertuples():
        entry, (amount, unit) = catalogue.entry(row.instance), row.budget.split()
        for reading in new_instances.READINGS:
            setup = configure(papers.paper(row.paper).main, entry.n, reading=f"{row.paper}/{reading}")
            assert getattr(setup.budget, unit) == int(amount)
        assert entry.file or catalogue.load(row.instance).fingerprint == entry.fingerprint
