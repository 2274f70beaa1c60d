"""The algorithms that kplib ships with, as data."""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.quoted import QUOTED

_REAL = ("population", "bound", "bounds")
_BUTTERFLY = (*_REAL, "p", "peri", "bar", "smax", "regroup_every", "walk", "elites")
_MOTH = (*_REAL, "decoding", "elites", "acceptance")
_LEVY = ("smax", "levy")
_STRAIGHT = ("phi", "flight_coin", "flight_scale", "leader")
_MS = (*_MOTH, *_LEVY, *_STRAIGHT)
_HARMONY = ("trigger", "hmcr", "par_min", "par_max", "pitch", "donors")
_BALDWIN = ("trigger", "strength", "strength_location", "strength_scale", "strength_draws")
_LEARNING = ("population", "pi_base", "pi_bits")
_MBDE = ("population", "f", "cr", "bandwidth", "slope")
_HYBRID = (*_LEARNING, *_MBDE, "random_bits", "parents", "restart", "restart_after")

_reconstruction = partial(Algorithm, reconstruction=True)


def _baldwin(name: str, **strength: float | str) -> Algorithm:
    own = {"baldwin_rate": 0.5, **strength}
    return Algorithm(name, name.upper(), "hlms", "moth.moth_search", (*_MS, *_BALDWIN), own)


def _mutating(number: int, memory: str, difference: str) -> Algorithm:
    tunable = (*_MOTH, *_STRAIGHT, "hmcr", "par", "nesting", "donors")
    fixed = {"flights": "mutation", "memory_from": memory, "difference_from": difference}
    return Algorithm(f"ms{number}", f"MS{number}", "bms", "moth.moth_search", tunable, fixed=fixed)


def _learning(name: str, tunable: tuple[str, ...], recalled: bool = False, **fixed: str) -> Algorithm:
    search = "human_learning.human_learning"
    return Algorithm(name, name.upper(), "dehlo", search, tunable, {}, {"scheme": name, **fixed}, recalled)


_GMBO = [
    Algorithm(
        "gmbo", "GMBO", "gmbo", "butterfly.butterfly_search", (*_BUTTERFLY, "global_update", "pm", "mutation")
    ),
    Algorithm(
        "mbo", "MBO", "gmbo", "butterfly.butterfly_search", _BUTTERFLY, fixed={"global_update": "none"}
    ),
    _reconstruction("abc", "ABC", "gmbo", "bee_colony.bee_colony", (*_REAL, "abandon_after")),
    _reconstruction("cs", "CS", "gmbo", "cuckoo.cuckoo_search", (*_REAL, "pa")),
    _reconstruction("de", "DE", "gmbo", "differential.differential_evolution", _REAL, {"f": 0.3, "cr": 0.9}),
    _reconstruction(
        "ga",
        "GA",
        "gmbo",
        "genetic.genetic_algorithm",
        ("population",),
        {"cr": 0.6, "pm": 0.001, "write_back": True},
    ),
    _reconstruction("mfo", "MFO", "gmbo", "moth_flame.moth_flame", _REAL, {"population": 30}),
]

_HLMS = [
    Algorithm("ms", "MS", "hlms", "moth.moth_search", _MS),
    Algorithm(
        "hlms",
        "HLMS",
        "hlms",
        "moth.moth_search",
        (*_MS, *_HARMONY, *_BALDWIN),
        {"harmony_rate": 0.5, "baldwin_rate": 0.5},
    ),
    _baldwin("hlms-b"),
    Algorithm("hlms-h", "HLMS-H", "hlms", "moth.moth_search", (*_MS, *_HARMONY), {"harmony_rate": 0.5}),
    _baldwin("hlms-g", strength="gaussian", strength_location=0.5, strength_scale=0.3),
    _baldwin("hlms-c1", strength_scale=1.0),
    _baldwin("hlms-c2"),
    _baldwin("hlms-c3", strength_scale=2.0),
    _baldwin("hlms-c4", strength_location=-2.0, strength_scale=1.0),
]

_DEHLO = [
    _learning("dehlo1", (*_HYBRID, "competition", "compete_every", "compete_share")),
    _learning("dehlo2", (*_HYBRID, "first", "mbde_patience", "hlo_patience")),
    _learning("shlo", (*_LEARNING, "random_bits"), restart="never"),
    _learning("iahlo", (*_LEARNING, "pr_first", "pr_peak", "pr_last", "peak_at"), True, restart="never"),
    _learning("mbde", _MBDE, restart="never"),
    _reconstruction(
        "nbde",
        "NBDE",
        "dehlo",
        "differential.binary_differential_evolution",
        ("population", "flip", "u_min", "u_max"),
        {"f": 1.0, "cr": 0.5},
    ),
    _reconstruction(
        "ibpso",
        "IBPSO",
        "dehlo",
        "binary_swarm.binary_swarm",
        ("population", "c1", "c2", "vmax", "inertia", "inertia_min", "inertia_max"),
    ),
    _reconstruction(
        "nbgsk",
        "NBGSK",
        "dehlo",
        "gaining_sharing.gaining_sharing",
        ("last_population", "kr", "top_share", "knowledge_rate"),
        {"population": 200, "penalty": 100.0, "penalty_squared": 100.0},
    ),
]

_BMS = [
    Algorithm("ms-i", "MS-I", "bms", "moth.moth_search", (*_MOTH, *_LEVY), fixed={"flights": "levy"}),
    Algorithm(
        "ms-ii", "MS-II", "bms", "moth.moth_search", (*_MOTH, *_STRAIGHT), fixed={"flights": "straight"}
    ),
    _mutating(1, memory="all", difference="worse"),
    _mutating(2, memory="all", difference="better"),
    _mutating(3, memory="all", difference="all"),
    _mutating(4, memory="better", difference="all"),
    _mutating(5, memory="better", difference="better"),
    _mutating(6, memory="better", difference="worse"),
    _mutating(7, memory="worse", difference="worse"),
    _mutating(8, memory="worse", difference="better"),
    _mutating(9, memory="worse", difference="all"),
]

_YARDSTICKS = [
    Algorithm("greedy", "Greedy", "hlms", "controls.greedy"),
    Algorithm("random", "Random", "hlms", "controls.random_search", ("population",)),
    Algorithm(
        "cbga",
        "CBGA",
        "hlms",
        "genetic.chu_beasley",
        ("mutated_bits",),
        {"population": 100, "constraints": "drop-add", "ranking": "dual", "write_back": True},
    ),
]

CONTROLS = ("greedy", "random")
BUILT_IN = {
    algorithm.name: algorithm for algorithm in (*_GMBO, *_HLMS, *QUOTED, *_DEHLO, *_BMS, *_YARDSTICKS)
}
