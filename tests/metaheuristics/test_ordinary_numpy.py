"""Ordinary NumPy compiles, and gives what NumPy gives. Compiling is slow, so functions are few."""

import numba
import numpy as np
import pytest

import kplib
from kplib.kernels.bridge.generator_type import type_of
from kplib.metaheuristics.custom.native import as_helper


def compiled_for(function, rng, *arguments):
    return as_helper(function).compile((type_of(rng), *map(numba.typeof, arguments)))


def assert_same(ours, numpys):
    for one, other in zip(ours, numpys, strict=True):
        np.testing.assert_array_equal(one, other, strict=True)


def draws(rng, population, size, replace, p):
    return (
        rng.choice(population, size, replace),
        rng.choice(population, size, replace, p),
        rng.choice(population),
        rng.integers(-3, population**3, size),
        rng.permutation(size),
    )


def test_draws_are_numpys_own_and_so_are_the_refusals():
    ours, numpys = np.random.default_rng(3), np.random.default_rng(3)
    quick = compiled_for(draws, ours, 1, 1, True, np.ones(1))
    # Above 10,000, NumPy takes a large sample without replacement by another method.
    for population, size in (1, 1), (5, 0), (5, 3), (5, 5), (250, 40), (10_001, 200), (10_001, 201):
        p = np.arange(1.0, population + 1) ** 3
        for replace in True, False:
            arguments = population, size, replace, p / p.sum()
            assert_same(quick(ours, *arguments), draws(numpys, *arguments))
    assert ours.bit_generator.state == numpys.bit_generator.state
    refusals = {"larger sample": [1], "sum to 1": [1, 1], "negative": [2, -1], "fewer non-zero": [1, 0]}
    for cause, p in refusals.items():
        with pytest.raises(ValueError, match=cause):
            quick(ours, len(p), 2, False, np.array(p, float))


def doubled(row, factor=2):
    return factor * row.astype(float)


def shapes(rng, x, axis):
    rows = np.array([doubled(x[i].astype(int)) for i in range(len(x))])
    return rows, rows.mean(axis=axis), np.max(rows, axis, keepdims=True), np.vstack([x, x]), x[0] @ rows[1]


def test_rows_casts_helpers_and_axes_give_numpys_values_and_types():
    rng = np.random.default_rng(0)
    x = rng.random((3, 5)) < 0.5
    quick = compiled_for(shapes, rng, x, 0)
    for axis in 0, 1, -2:
        assert_same(quick(rng, x, axis), shapes(rng, x, axis))
    with pytest.raises(ValueError, match="axis is out of bounds"):
        quick(rng, x, 2)
    with pytest.raises(numba.TypingError):  # Numba treats other code as before
        numba.njit(lambda x: doubled(x))(x)


def entries(rng, x):
    return np.where(x > 0.5, x, 0), x.clip(0.2, 0.7), x[x > 0.5]


@pytest.mark.skipif(numba.version_info.short < (0, 68), reason="it may take only one array as an index")
def test_selecting_entries_of_a_matrix():
    rng = np.random.default_rng(0)
    x = np.array([[0.1, 0.9, np.nan], [0.6, 0.3, 0.5]])
    assert_same(compiled_for(entries, rng, x)(rng, x), entries(rng, x))


def 猜测(problem, rng):
    x = np.random.random(problem.n)
    while True:
        x, _ = problem.evaluate(x)  # from here on it is booleans


def test_compiled_code_under_any_name_is_warned_about_like_plain_code():
    with pytest.warns(kplib.InputWarning, match="^猜测 ") as caught:
        kplib.run(kplib.compiled(猜测), "kp1", evaluations=5)
    assert [each.category for each in caught] == [kplib.SeedWarning, kplib.ProbabilityWarning]
