"""The variants of moth search in the BMS paper. They share its search, and so its options."""

from functools import partial

from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.families.moths import LEVY, MOTH, OPTIONS, STRAIGHT

_algorithm = partial(Algorithm, family_options=OPTIONS)


def _mutating(number: int, memory: str, difference: str) -> Algorithm:
    tunable = (*MOTH, *STRAIGHT, "hmcr", "par", "nesting", "donors")
    fixed = {"flights": "mutation", "memory_from": memory, "difference_from": difference}
    return _algorithm(f"ms{number}", f"MS{number}", "bms", "moth.moth_search", tunable, fixed=fixed)


ALGORITHMS = [
    _algorithm("ms-i", "MS-I", "bms", "moth.moth_search", (*MOTH, *LEVY), fixed={"flights": "levy"}),
    _algorithm(
        "ms-ii", "MS-II", "bms", "moth.moth_search", (*MOTH, *STRAIGHT), fixed={"flights": "straight"}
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
