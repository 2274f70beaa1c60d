"""The conventions of the HLMS paper (Feng, Wang, Cai, Li and Li, 2023)."""

from collections.abc import Mapping
from typing import Any

from kplib.metaheuristics.families.moth import AUTHORS_PROGRAM, AUTHORS_SOURCE
from kplib.metaheuristics.readings import Budget, Conventions

_EVALUATIONS = 100_000


def _budget(n: int, options: Mapping[str, Any]) -> Budget:
    if options["counted"] == "population" and (options.get("harmony_rate") or options.get("baldwin_rate")):
        return Budget(generations=_EVALUATIONS // options["population"] - 1)
    return Budget(evaluations=_EVALUATIONS)


CONVENTIONS = Conventions(
    stated={"constraints": "drop-add", "population": 50},
    choices={
        "write_back": (False, True),
        "pitch": ("random", "same"),
        "trigger": ("generation", "individual"),
        "counted": ("all", "population"),
        "elites": (0, 2),
        "leader": ("current", "ever", "moved"),
        "acceptance": ("always", "better"),
        "levy": ("mantegna", "author", "density"),
        "bounds": ("clip", "free"),
        "bound": (5.0, 3.0),
        "flight_coin": ("individual", "coordinate"),
        "flight_scale": ("individual", "coordinate"),
        "donors": ("coordinate", "individual"),
        "strength_draws": ("individual", "coordinate"),
        "evaluation": ("after-flights", "last"),
        "decoding": ("sign", "single"),
    },
    closest={"acceptance": "better", "flight_scale": "coordinate"},
    calibration_instances=(
        *("sento1", "pb2", "weing3", "weish10", "weish22"),
        *("cb-5.100-00", "cb-5.250-00", "cb-5.500-00", "cb-10.100-00", "cb-10.250-00", "gk02", "gk05"),
    ),
    calibration_algorithms=("hlms", "ms", "hlms-b", "hlms-h", "hlms-g", "hlms-c1", "hlms-c3", "hlms-c4"),
    pivot="write_back",
    budget=_budget,
    budget_options=("counted",),
    in_text={
        "pitch": ("random",),
        "trigger": ("generation",),
        "elites": (0,),
        "leader": ("current", "ever"),
        "acceptance": ("always",),
        "bound": (5.0, 3.0),
        "donors": ("coordinate",),
        "decoding": ("sign",),
    },
    against_text={
        "pitch": ("same",),
        "trigger": ("individual",),
        "elites": (2,),
        "leader": ("moved",),
        "acceptance": ("better",),
        "donors": ("individual",),
        "decoding": ("single",),
    },
    later={"leader": ("moved",), "evaluation": ("last",), "decoding": ("single",)},
    needs={"elites": {"acceptance": ("always",)}},
    authors_code=AUTHORS_PROGRAM,
    authors_source=AUTHORS_SOURCE,
)
