"""The conventions of the BMS paper (Feng and Wang, 2018)."""

from kplib.metaheuristics.families.moth import AUTHORS_PROGRAM, AUTHORS_SOURCE
from kplib.metaheuristics.readings import Budget, Conventions

CONVENTIONS = Conventions(
    stated={"constraints": "two-stage", "population": 50},
    choices={
        "decoding": ("sign", "double", "single"),
        "nesting": ("nested", "redrawn", "first-match"),
        "write_back": (False, True),
        "elites": (0, 2),
        "leader": ("current", "ever", "moved"),
        "acceptance": ("always", "better"),
        "levy": ("mantegna", "author", "density"),
        "bounds": ("clip", "free"),
        "flight_coin": ("individual", "coordinate"),
        "flight_scale": ("individual", "coordinate"),
        "donors": ("coordinate", "individual"),
    },
    closest={
        "decoding": "single",
        "nesting": "redrawn",
        "write_back": True,
        "acceptance": "better",
        "flight_scale": "coordinate",
    },
    calibration_instances=("udkp1", "udkp3", "udkp5", "wdkp1", "wdkp4", "sdkp3"),
    calibration_algorithms=(*(f"ms{number}" for number in range(1, 10)), "ms", "ms-i", "ms-ii"),
    calibration_runs=8,
    pivot="write_back",
    budget=lambda n, options: Budget(generations=n),
    in_text={
        "decoding": ("sign",),
        "elites": (0,),
        "leader": ("current", "ever"),
        "acceptance": ("always",),
    },
    against_text={"elites": (2,), "leader": ("moved",), "acceptance": ("better",)},
    later={"leader": ("moved",)},
    needs={"elites": {"acceptance": ("always",)}},
    authors_code=AUTHORS_PROGRAM,
    authors_source=AUTHORS_SOURCE,
)
