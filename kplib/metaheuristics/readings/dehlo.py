"""The conventions of the DEHLO paper (Zhang, Wang, Du, Fei, Ye, Fei and Pardalos, 2022)."""

from kplib.metaheuristics.readings import Budget, Conventions

CONVENTIONS = Conventions(
    stated={"population": 100, "penalty_floor": False},
    choices={
        "constraints": ("penalty", "drop-add"),
        "penalty": (10000.0, 2.0, 1.0, 0.7, 0.5, 0.0),
        "penalty_margin": (0.1, 0.2, 0.0),
        "ranking": ("utility", "profit"),
        "write_back": (False, True),
        "restart": ("random", "trial"),
        "parents": ("population", "memory"),
        "competition": ("memory", "trials"),
        "teams": ("shared", "apart"),
        "first": ("mbde", "hlo"),
        "inertia": ("falling", "rising"),
    },
    closest={"penalty": 0.0, "inertia": "rising"},
    calibration_instances=(
        *("cb-5.100-00", "cb-5.250-00", "cb-5.250-10", "cb-5.250-20"),
        *("cb-5.500-00", "cb-10.250-00", "cb-5.250-05", "cb-5.250-25"),
    ),
    calibration_algorithms=("dehlo2", "dehlo1", "shlo", "mbde"),
    calibration_runs=40,
    pivot="constraints",
    budget=lambda n, options: Budget(evaluations=100 * 5000),
    in_text={
        "constraints": ("penalty",),
        "penalty": (10000.0,),
        "parents": ("population",),
        "first": ("mbde", "hlo"),
    },
    against_text={"constraints": ("drop-add",), "penalty": (2.0, 1.0, 0.7, 0.5, 0.0)},
    later={
        "constraints": ("drop-add",),
        "penalty": (0.7, 0.5),  # as flat charges, with no floor
        "ranking": ("profit",),
        "write_back": (True,),
        "teams": ("apart",),
    },
    needs={
        "penalty": {"constraints": ("penalty",)},
        "penalty_margin": {"constraints": ("penalty",), "penalty": (0.0,)},
        "ranking": {"constraints": ("drop-add",)},
        "write_back": {"constraints": ("drop-add",)},
    },
)
