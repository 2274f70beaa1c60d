import csv

import numpy as np
import pytest
from scipy.optimize import linprog

import kplib
from kplib import InputError, folders
from kplib.cli import main
from kplib.problems import catalogue, downloads

ENTRIES = [catalogue.entry(name) for name in catalogue.names()]


def optimum_by_table(instance):
    best = np.zeros(instance.capacities[0] + 1, dtype=np.int32)
    for profit, weight in zip(instance.profits.tolist(), instance.weights[0].tolist(), strict=True):
        best[weight:] = np.maximum(best[weight:], best[:-weight] + profit)
    return best[-1]


@pytest.mark.parametrize("number", range(1, 16))
def test_the_generated_instances_have_their_catalogued_numbers_and_optimum(number):
    instance, entry = kplib.load(f"kp{number}"), catalogue.entry(f"kp{number}")
    assert instance.fingerprint == entry.fingerprint
    assert instance.n == (800, 1000, 1200, 1500, 2000)[(number - 1) % 5]
    assert instance.best_known == entry.bound == optimum_by_table(instance)


def test_entries_are_consistent():
    assert len({each.fingerprint for each in ENTRIES}) == len(ENTRIES)
    assert {each.file for each in ENTRIES} - {None} == set(downloads.pins())
    for each in ENTRIES:
        assert 0 < each.best_known <= each.bound <= each.lp_bound and each.source
        assert (each.bound == each.best_known) == each.optimal


def test_reported_values_are_marked_and_keep_the_value_that_they_replaced():
    reported = [each for each in ENTRIES if each.reported]
    assert all(not each.optimal and (each.established or 0) < each.published for each in reported)
    assert (catalogue.entry("gk07").established, catalogue.entry("gk06").established) == (19220, 7680)
    assert sum(each.optimal for each in ENTRIES if each.name.startswith("cb-")) == 210


def test_the_best_known_value_is_the_higher_of_the_published_one_and_ours():
    assert all(each.best_known == max(each.published, each.ours or 0) for each in ENTRIES)
    above = catalogue.entry("cb-30.500-02")
    assert above.established == above.published == 116741 < above.ours == above.best_known


@pytest.mark.parametrize("paper", ["gmbo", "hlms", "dehlo", "bms"])
def test_every_instance_of_the_papers_is_catalogued(paper):
    with (folders.bundled("data") / "published" / f"{paper}.csv").open(encoding="utf-8") as rows:
        printed = {row["instance"].replace(" ", "") for row in csv.DictReader(rows)}
    assert printed - set(catalogue.names()) <= {"all", ""}


def test_without_files_every_instance_has_a_stand_in_of_its_size(no_instances):
    for entry in (each for each in ENTRIES if each.file):
        instance = catalogue.load_or_stand_in(entry.name)
        assert (instance.name, instance.best_known) == (f"{entry.name}-stand-in", None)
        assert (instance.kind, instance.n, instance.m) == (entry.kind, entry.n, entry.m)
    assert kplib.load("gk01-stand-in").fingerprint == catalogue.load_or_stand_in("GK01").fingerprint
    assert catalogue.load_or_stand_in("kp1").name == "kp1"


def test_load_never_substitutes_a_stand_in(no_instances):
    with pytest.raises(catalogue.MissingInstance, match="mknap2.txt.*kplib fetch.*KPLIB_DATA"):
        kplib.load("sento1")


@pytest.mark.parametrize(("typed", "meant"), [("sneto1", "sento1"), ("cb-5.250-0", "cb-5.250-")])
def test_a_misspelt_name_gets_a_suggestion(typed, meant):
    with pytest.raises(InputError, match=f"Did you mean '{meant}"):
        kplib.load(typed)


def test_load_takes_a_file_with_one_instance_and_keeps_benchmark_names_for_benchmarks(tmp_path):
    (tmp_path / "sento1.txt").write_text("2 9\n1 2\n3 4\n")
    assert kplib.load(tmp_path / "sento1.txt").name == "sento1-local"
    (tmp_path / "two.txt").write_text("2\n" + "2 1 0\n1 2\n3 4\n9\n" * 2)
    with pytest.raises(InputError, match="holds 2 instances"):
        kplib.load(tmp_path / "two.txt")


def test_every_real_file_is_recognised_and_holds_the_catalogued_instances(real_instances):
    for file in downloads.pins():
        read = [(each.name, each.kind, each.n, each.m) for each in kplib.read(downloads.find(file))]
        assert read == [(each.name, each.kind, each.n, each.m) for each in ENTRIES if each.file == file]


@pytest.mark.parametrize("name", ["f5", "ks_8a", "petersen2", "sento1", "cb-5.100-00", "gk04"])
def test_lp_bounds_agree_with_scipy(real_instances, name):
    instance = kplib.load(name)
    relaxed = -linprog(-instance.profits, instance.weights, instance.capacities, bounds=(0, 1)).fun
    assert catalogue.entry(name).lp_bound == pytest.approx(relaxed + 0.005, abs=0.00501)


def test_list_filters_and_says_which_files_are_missing(no_instances, capsys):
    assert main(["list", "kp1", "gk1*"]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert rows[1] == ["kp1", "kp", "800", "1", str(catalogue.entry("kp1").best_known), "yes", "generated"]
    best = str(catalogue.entry("gk10").best_known)
    assert rows[2] == ["gk10", "mkp", "1500", "50", best, "reported", "gk10.dat", "(missing)"]
    assert main(["list", "--kind", "dkp", "--missing"]) == 0
    assert "40 instance(s). 4 file(s) missing." in capsys.readouterr().out
    assert main(["list", "wiesh01"]) == 2
    assert "Did you mean 'weish01'" in capsys.readouterr().err


def test_list_shows_the_algorithms(capsys):
    assert main(["list", "algorithms"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()[1:]] == kplib.algorithms()
