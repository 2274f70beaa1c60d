"""The ten algorithms that HLMS quotes: their equations, worked out on paper, and whole runs."""

import itertools
import math

import numba
import numpy as np
import pytest

import kplib
from kplib.kernels.draws import new_rng
from kplib.kernels.jit import inline
from kplib.kernels.simd import LANES, lane, splat
from kplib.kernels.simd.memory import aligned_zeros
from kplib.kernels.transfer import below_sigmoid, below_tanh
from kplib.metaheuristics import configure, info
from kplib.metaheuristics.families.gravitational import search as gravitation
from kplib.metaheuristics.families.leader_following import hawks, moves
from kplib.metaheuristics.families.leader_following.search import written_back
from kplib.metaheuristics.families.particle_swarm import search as swarms
from kplib.problems import generators

TEN = "mbpso cbpsotvac biwoa mmvo bsca bhha bssa bgsa bhtpso bhtpso-qi".split()  # noqa: SIM905


@inline
def v(number):
    return splat(np.float32(number), LANES)


def chance(gives_one):
    """The share of uniform draws for which a compiled rule holds."""
    rule = numba.njit(gives_one)
    return np.mean([rule(u) for u in (np.arange(2000) + 0.5) / 2000])


def about(expected, within=1e-4):
    return pytest.approx(expected, abs=within)


def test_transfer_functions():
    assert chance(lambda u: lane(below_sigmoid(v(u), v(-1)), 0)) == about(1 / (1 + math.e), 1e-3)
    assert chance(lambda u: lane(below_tanh(v(u), v(-0.5)), 0)) == about(math.tanh(0.5), 1e-3)


def test_particle_velocity_and_its_limit():
    rule = numba.njit(
        lambda kept, x, q, g: lane(swarms.new_velocity(v(kept), v(x), v(q), v(g), v(0.5), v(2), 4.0), 0)
    )
    assert rule(1, 0, 1, 0) == 1.5
    assert rule(1, 1, 1, 0) == -1
    assert rule(3, 0, 1, 1) == 4


def test_mbpso_bit():
    assert chance(lambda u: lane(swarms.modified_bit(v(u), v(1), v(1), 4.0), 0)) == about(6 / 9, 1e-3)


def test_logistic_map_never_stays_at_zero():
    rule = numba.njit(lambda chaos: lane(swarms.logistic_map(v(chaos), v(0.3)), 0))
    assert [rule(0.2), rule(1.0)] == about([0.64, 0.3])


def test_schedules_are_linear():
    assert swarms.scheduled.py_func(2.5, 0.5, 0.25) == 2


def test_bhtpso_flips_more_when_stagnant():
    points = [0, 0.01, 0.5, 3]
    assert [swarms.erf.py_func(x) for x in points] == about([math.erf(x) for x in points], 1e-6)
    flips = chance(lambda u: lane(swarms.hybrid_flip(v(u), v(-0.5), 0.25), 0))
    assert flips == about(0.25 + 0.75 * math.tanh(0.5), 1e-3)


def test_bhtpso_neighbourhood_is_a_ring():
    assert [swarms.ring_best.py_func([1, 2, 0, 3, 9], i) for i in range(5)] == [4, 1, 3, 4, 4]


def test_interpolation_tosses_a_coin_unless_all_three_agree():
    rule = numba.njit(lambda coins: swarms.interpolated(0b1100, 0b1010, 0b1010, coins))
    assert [rule(0b0000), rule(0b1111)] == [0b1000, 0b1110]


def test_gravitational_masses_and_attractors():
    masses = np.empty(3)
    gravitation.weigh.py_func(np.array([20.0, 40, 10]), np.array([1, 0, 2]), masses)
    assert masses.tolist() == [0.75, 0.25, 0]
    gravitation.weigh.py_func(np.array([7.0, 7, 7]), np.arange(3), masses)
    assert masses == about(1 / 3)
    assert [gravitation.attractors.py_func(100, 0.02, tau) for tau in (0, 0.5, 1)] == [100, 51, 2]
    assert gravitation.attraction.py_func(0.75, 2, 10) == about(0.75 / (0.2 + 0.1))


def test_packed_gravity_is_the_plain_double_sum():
    rng = np.random.default_rng(0)
    x, pulls, order = rng.random((6, 256)) < 0.5, rng.random(6, np.float32), rng.permutation(6)
    packed, force = np.packbits(x, axis=1, bitorder="little").view(np.int64), np.empty((1, 128), np.float32)
    numba.njit(lambda x, order, pulls, force: gravitation.add_pulls(x, 2, order, pulls, 4, force))(
        packed, order, pulls, force
    )
    assert force[0] == about(
        [sum(pulls[k] for k in range(4) if x[order[k], j] != x[2, j]) for j in range(128)]
    )


def test_whale_equations():
    spiral = numba.njit(lambda s: lane(moves.spiral(s), 0))
    points = [-1.9, -0.5, 0.0, 0.3, 1.0]
    assert [spiral(s) for s in points] == about([math.exp(s) * math.cos(2 * math.pi * s) for s in points])
    assert numba.njit(lambda: lane(moves.encircle(v(4), v(2), v(0.5), 1.5), 0))() == 2 - 0.5 * 1


def test_sine_cosine_step():
    # sin(pi / 6) = 1/2, so the step is 2 x 0.75 x 0.5 x |2 x 0.25 x 4 - 5|.
    assert numba.njit(lambda: lane(moves.oscillate(v(5), v(4), v(2 / 3), v(0.25), 0.25), 0))() == about(7.25)


def test_hawk_moves():
    # x = 1, g = 3, the mean is 2, the random hawk -1, J = 1.5, and the second draw 0.25.
    move = numba.njit(
        lambda kind, e: lane(
            hawks.hawk_move(hawks.Attack(kind, e, 0.75, 0.25), v(1), v(3), v(2), v(-1), 5.0), 0
        )
    )
    assert move(hawks.PERCH, 1.5) == about(-1 - 0.75 * 1.5)
    assert move(hawks.ROAM, 1.5) == about(3 - 2 + 0.75 * 2.5)
    assert move(hawks.SIEGE, -0.6) == about(3 - 1 + 0.6 * 3.5)
    assert move(hawks.SIEGE, 0.2) == about(3 - 0.2 * 2)
    assert move(hawks.DIVE, 0.6) == about(3 - 0.6 * 3.5)
    assert move(hawks.DIVE, 0.2) == about(3 - 0.2 * 2.5)


def population(*rows):
    x = aligned_zeros((len(rows), 8000), np.float32)
    x[:] = np.array(rows)[:, None]
    return x


def test_salps_lead_round_the_food_and_follow_in_a_chain():
    x = population(-4, -4, 3, -2, 1)
    numba.njit(lambda rng, x: moves.move_salps(rng, x, 0.5, 5.0))(new_rng(0), x)
    reach = 5 * 2 * math.exp(-4)
    assert [x[:2].min(), x[:2].max()] == about([1 - reach, 1 + reach], 1e-3)
    assert x[2] == about((3 + x[1]) / 2)
    assert x[3] == about((-2 + x[2]) / 2)


def test_universes_exchange_by_cost_and_jump_to_the_best():
    x, fitness, tau = population(-1, -2, -3, 2), np.array([10.0, 7, 6]), 1 / 64
    numba.njit(
        lambda rng, x, fitness, order, column: moves.move_universes(rng, x, fitness, order, column, tau, 5.0)
    )(new_rng(0), x, fitness, np.arange(3), aligned_zeros((3, LANES), np.float32))
    assert (x[0] == -1).all()
    jumped = x[2][~np.isin(x[2], [-1, -2, -3])]
    assert len(jumped) / 8000 == about(0.2125, 0.02)
    assert [jumped.min(), jumped.max()] == about([2 - 2.5, 2 + 2.5], 0.02)  # 1 - tau^(1/6) is 1/2
    # The costs are 0, 3/5 and 4/5, and the roulette's shares 5/9, 3/9 and 1/9.
    assert (x[1] == -1).mean() == about(0.7875 * 3 / 5 * 5 / 9, 0.02)
    assert (x[2] == -2).mean() == about(0.7875 * 4 / 5 * 3 / 9, 0.02)


def test_write_back_suits_the_transfer_function():
    rule = numba.njit(lambda packed, by_tanh: lane(written_back(v(-2), v(packed) > 0, by_tanh, 5.0), 0))
    assert [rule(1, True), rule(0, True), rule(1, False), rule(0, False)] == [-5, 0, 2, -2]


def test_they_are_labelled_and_run_as_in_hlms():
    assert info("bmmvo") is info("mmvo")
    host = configure("hlms", 100, reading="as-printed")
    for name in TEN:
        setup = configure(name, 100, reading="as-printed")
        assert info(name).reconstruction
        assert (setup.budget, setup.options["constraints"]) == (host.budget, host.options["constraints"])


@pytest.fixture(scope="module")
def small():
    instance = generators.chu_beasley(14, 3, 0.5, 1)
    packings = np.array(list(itertools.product([0, 1], repeat=14)))
    fitting = (packings @ instance.weights.T <= instance.capacities).all(axis=1)
    return instance, (packings @ instance.profits)[fitting].max()


@pytest.mark.parametrize("name", TEN)
def test_finds_the_brute_force_optimum_within_a_hard_budget(name, small):
    instance, optimum = small
    result = kplib.run(name, instance, evaluations=20_011, write_back=False)
    assert (result.value, result.evaluations) == (optimum, 20_011)


@pytest.mark.parametrize("write_back", [False, True])
@pytest.mark.parametrize("name", TEN)
def test_repeats_itself_and_beats_random_search(name, write_back):
    instance = generators.chu_beasley(300, 5, 0.25, 2)
    first, again, blind = (
        kplib.run(each, instance, evaluations=10_000, write_back=write_back)
        for each in (name, name, "random")
    )
    assert np.array_equal(first.trace, again.trace)
    assert first.value > blind.value
