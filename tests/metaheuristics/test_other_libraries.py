"""The examples that enter another library's algorithm. Each is skipped without its library."""

import pytest

import kplib
from kplib.folders import PACKAGE
from kplib.problems import generators

INSTANCE = generators.chu_beasley(60, 3, 0.3, 0)


@pytest.mark.filterwarnings("error::kplib.InputWarning")
@pytest.mark.parametrize(("library", "name"), [("mealpy", "mealpy_woa"), ("niapy", "niapy_de")])
def test_it_spends_the_budget_repeats_and_seeks_high_profits(library, name):
    pytest.importorskip(library)
    adapter = f"{PACKAGE.parent / 'examples' / library}_adapter.py:{name}"
    settings = {"runs": 3, "evaluations": 905, "population": 10, "scheduler": "threads", "progress": False}
    first, again = (kplib.experiment(adapter, INSTANCE, workers=k, **settings) for k in (1, 2))
    assert list(map(list, first["trace_values"])) == list(map(list, again["trace_values"]))
    assert set(first["evaluations"]) == {905}
    blind = [kplib.run("random", INSTANCE, evaluations=905, seed=seed).value for seed in range(3)]
    assert first["value"].sum() > sum(blind)
