"""Copies, required items and negative profits, against enumeration."""

import itertools
import json
import pickle

import numpy as np
import pytest

import kplib
from kplib import InputError, Instance
from kplib.cli import main
from kplib.solvers import reformulation


def best_by_enumeration(profits, weights, capacities, copies, required, groups):
    counts = np.array(list(itertools.product(*map(range, required, copies + 1)))).reshape(-1, len(profits))
    fits = (counts @ weights.T <= capacities).all(axis=1)
    for label in set(groups or ()) - {None}:
        fits &= (counts[:, [each == label for each in groups]] > 0).sum(axis=1) <= 1
    return (counts @ profits)[fits].max() if fits.any() else None


@pytest.mark.parametrize(("n", "m", "heaviest", "most"), [(5, 1, 9, 4), (5, 2, 9, 4), (3, 1, 4, 25)])
def test_the_optimum_is_that_of_enumeration(n, m, heaviest, most):
    rng, impossible = np.random.default_rng(0), 0
    for trial in range(90):
        profits, weights = rng.integers(-4, 20, n), rng.integers(0, heaviest + 1, (m, n))
        copies, required = rng.integers(0, most + 1, n), rng.choice([0] * 7 + [1, 1, 2], n)
        capacities, groups = rng.integers(0, heaviest * most, m), None
        if trial % 3 == 0:
            groups, copies[:2] = ["a", "a", "b", None, None][:n], 1
        instance = Instance(profits, weights, capacities, copies=copies, required=required, groups=groups)
        best = best_by_enumeration(profits, weights, capacities, copies, required, groups)
        if best is None:
            impossible += 1
            with pytest.raises(InputError, match="required"):
                kplib.solve(instance)
            continue
        solution = kplib.solve(instance)
        assert (solution.value, solution.bound, solution.counts @ profits) == (best, best, best)
        assert (weights @ solution.counts <= capacities).all() and (solution.x == (solution.counts > 0)).all()
        assert (required <= solution.counts).all() and (solution.counts <= copies).all()
    assert 5 < impossible < 60


@pytest.mark.parametrize("m", [1, 2])
def test_a_million_copies_are_a_few_items(m, monkeypatch):
    sizes, bundles = [], reformulation._bundles
    monkeypatch.setattr(
        reformulation, "_bundles", lambda copies: sizes.append(len(bundles(copies)[0])) or bundles(copies)
    )
    solution = kplib.solve(Instance([7, 4], [[3, 2]] * m, [4_000_001] * m, copies=[10**6] * 2))
    # Giving up one of the better item makes room for two of the other.
    assert (solution.counts.tolist(), solution.optimal) == ([999_999, 500_002], True)
    assert sizes[0] <= 40


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ({"required": [1, 1]}, "need 7.5 of 'weight', but there is 6"),
        ({"required": [1, 1], "groups": "aa"}, "'Tent' and 'Stove' are required, but at most one"),
        ({"required": [0, 2]}, "2 of 'Stove' are required, but there are only 1"),
        ({"copies": [1, 2], "groups": "aa"}, "'Stove' has several copies and shares a group"),
        ({"copies": [1, 1.5]}, "whole number"),
    ],
)
def test_an_impossible_rule_is_named(rule, message):
    rule = {key: list(each) for key, each in rule.items()}
    with pytest.raises(InputError, match=message):
        kplib.solve(Instance([9, 4], [5.5, 2], 6, item_names=["Tent", "Stove"], **rule))


@pytest.mark.parametrize("profits", [[-1.5, 2], ["-1.5", "2"]])
def test_a_loss_is_packed_only_if_it_is_required(profits):
    assert kplib.solve(Instance(profits, [0, 1], 5)).x.tolist() == [False, True]
    assert kplib.solve(Instance(profits, [0, 1], 5, required=[True, False])).value == 0.5


def test_rules_are_part_of_an_instance():
    plain, *ruled = (
        Instance([9, 4], [5, 2], 6, **rule) for rule in ({}, {"copies": [1, 1]}, {"required": [1, 1]})
    )
    assert len({each.fingerprint for each in (plain, *ruled)}) == 3
    assert not pickle.loads(pickle.dumps(ruled[1])).is_feasible([1, 0])
    assert kplib.solve(Instance([9, 4], [5, 2], 1, copies=[1, 3]), capacity=6).value == 12
    with pytest.raises(InputError, match="Only kplib.solve"):
        kplib.run("greedy", ruled[0])


def test_the_command_shows_counts_whatever_the_method(tmp_path, capfd):
    path = tmp_path / "stock.csv"
    path.write_text("name,value,weight,qty,must\nTent,9,5,1,yes\nStove,8,2,3,\nDebt,-1,0,1,no")
    arguments = ["solve", str(path), "--capacity", "9", "--copies", "qty", "--required", "must"]
    assert main(arguments) == 0
    assert ["Stove", "2", "16", "4"] in [line.split() for line in capfd.readouterr().out.splitlines()]
    assert main([*arguments, "--algorithm", "greedy", "--json"]) == 0
    record = json.loads(capfd.readouterr().out)
    assert (record["items"], record["counts"][0], record["bound"]) == ([0, 1], 1, 25)
