"""The NumPy algorithm that a notebook shows is the kernel's, as the notebook says."""

import ast
import json
from functools import partial

import pytest
from scipy.stats import ks_2samp

from kplib import papers, run, workbook
from kplib.parameters import Parameters
from kplib.replication import replicate

# A kernel's runs are far cheaper than NumPy's, so they give the test most of its power.
PLAIN_RUNS, KERNEL_RUNS, SIGNIFICANCE = 60, 300, 1e-3
# An edit that a careless reader might make, to show that the comparison can fail.
SLIPS = {
    "gmbo": ("trial_fitness > fitness", "trial_fitness < fitness"),
    "hlms": ("trial_fitness > fitness", "trial_fitness < fitness"),
    "dehlo": ("kept = learning |", "kept = True |"),
    "bms": ("<= par", "> par"),
}


def comparison(name, slip=("", "")):
    """The arguments that the notebook gives to `beside_the_kernel`, from its own source."""
    cells = json.loads(workbook.locate(name).read_text(encoding="utf-8"))["cells"]
    source = {tag: "".join(cell["source"]) for cell in cells for tag in cell["metadata"].get("tags", ())}
    assert slip[0] in source["algorithm"]
    namespace = {}
    exec(source["algorithm"].replace(*slip), namespace)
    *setup, last = ast.parse(source["comparison"]).body
    last.value.keywords = [each for each in last.value.keywords if each.arg == "evaluations"]
    exec(compile(ast.Module(setup, []), name, "exec"), namespace)
    return eval(ast.unparse(last), namespace | {"teaching": type("", (), {"beside_the_kernel": dict_of})})


def dict_of(*arguments, evaluations):
    return *arguments, evaluations


def values(algorithm, instance, runs, **settings):
    return [run(algorithm, instance, seed=k, **settings).value for k in range(runs)]


def are_alike(first, second):
    return ks_2samp(first, second, method="asymp").pvalue > SIGNIFICANCE


@pytest.mark.parametrize("name", papers.NAMES)
def test_it_gives_the_kernels_distribution_and_a_slip_is_noticed(name):
    plain, kernel, instance, reading, evaluations = comparison(name)
    sample = partial(values, instance=instance, reading=reading, evaluations=evaluations)
    expected, ours = sample(kernel, runs=KERNEL_RUNS), sample(plain, runs=PLAIN_RUNS)
    assert len(set(ours)) > 10 and are_alike(ours, expected)
    assert not are_alike(sample(comparison(name, SLIPS[name])[0], runs=24), expected)


def test_dehlo2_also_agrees_where_it_switches_and_restarts():
    """The notebook's runs are too short for either, so these have a small and impatient population."""
    plain, kernel, instance, reading, _ = comparison("dehlo")
    sample = partial(values, instance=instance, reading=reading, generations=250)
    assert are_alike(
        sample(plain, runs=PLAIN_RUNS, size=8, nm=4, nh=40),
        sample(kernel, runs=KERNEL_RUNS, population=8, mbde_patience=4, hlo_patience=40),
    )


def test_it_becomes_a_column_of_the_papers_table_and_the_explorer_redraws(tmp_path, monkeypatch):
    monkeypatch.setenv("KPLIB_STORE", str(tmp_path / "store"))
    chosen = Parameters.parse(preset="smoke", instances="kp1", algorithms="gmbo", out=tmp_path)
    gmbo = replicate(papers.paper("gmbo"), chosen)
    assert "plain_gmbo" in gmbo.with_algorithm(comparison("gmbo")[0], "kp1", runs=1).tables(8).html()
    assert "plain_gmbo" not in (gmbo.folder / "cells.csv").read_text()

    menus, image, _ = gmbo.explorer("kp1").widget().children
    before = bytes(image.value)
    next(menu for menu in menus.children if menu.description == "write_back").value = True
    assert before.startswith(b"\x89PNG") and bytes(image.value) != before
