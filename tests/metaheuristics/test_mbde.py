"""MBDE's trial bits against its probability estimate (DEHLO paper, equations 8 to 10)."""

import numba
import numpy as np
import pytest
from scipy import stats

from benchmarks.searches.scalar.learners import mutant_chance
from kplib.kernels.draws import new_rng
from kplib.kernels.evaluation.state import STATE
from kplib.metaheuristics import info
from kplib.metaheuristics.families.human_learning.search import _evolve
from kplib.metaheuristics.options import as_record

ROUNDS = 4000


@numba.njit
def _trials(search, rng, options, parents, masks, out):
    for k in range(len(out)):
        _evolve(search, rng, options, parents, masks, out[k], k - k)  # a typed 0: no second compilation


def share_of_ones(parents, **options):
    """The share of ones in each trial of the first member, if each parent has 256 equal bits."""
    search = np.zeros(1, STATE)[0]
    search["n"], search["words"] = 256, 4
    rows, out = -np.repeat(parents, 4).reshape(4, 4), np.zeros((ROUNDS, 4, 4), np.int64)
    _trials(
        search,
        new_rng(0),
        as_record(options, info("mbde").readable),
        rows,
        np.zeros((4, 4, 4), np.int64),
        out,
    )
    return np.unpackbits(out[:, 0].copy().view(np.uint8), axis=1).mean(axis=1)


@pytest.mark.parametrize(("f", "printed"), [(0.5, 0.0474), (1, 0.1192), (2, 0.2315)])
def test_the_check_values_of_the_original_paper(f, printed):
    """Wang et al. (2012) give these chances for three parents of 0 and a bandwidth of 6."""
    assert mutant_chance(0, 0, 0, f, 6) == pytest.approx(printed, abs=5e-5)
    assert share_of_ones([0, 0, 0, 0], f=f, bandwidth=6, cr=1).mean() == pytest.approx(printed, abs=0.002)


@pytest.mark.parametrize(("f", "bandwidth", "cr"), [(0.8, 20, 0.2), (0.3, 2, 0.9), (0.8, 3, 0)])
@pytest.mark.parametrize("parents", [(0, 1, 0, 0), (1, 1, 0, 0), (0, 1, 1, 0), (0, 1, 1, 1), (1, 0, 0, 0)])
def test_trial_bits(parents, f, bandwidth, cr):
    target, *others = parents
    orders = [(0, 1, 2), (0, 2, 1), (1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0)]
    mutant = np.mean([mutant_chance(*(others[k] for k in order), f, bandwidth) for order in orders])
    crossing = cr + (1 - cr) / 256  # one position always crosses
    shares = share_of_ones(parents, f=f, bandwidth=bandwidth, cr=cr)
    expected = crossing * mutant + (1 - crossing) * target
    assert abs(shares.mean() - expected) < 4.5 * stats.sem(shares) + 1e-5
