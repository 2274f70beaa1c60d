"""Zhang, Wang, Du, Fei, Ye, Fei and Pardalos (2022)."""

from kplib.metaheuristics.readings import Budget, Conventions

CONVENTIONS = Conventions(
    stated={"constraints": "penalty", "population": 100},
    choices={
        "penalty": (10000.0, 2.0, 1.0, 0.7, 0.5, 0.0),
        "penalty_margin": (0.1, 0.2, 0.0),
        "restart": ("random", "trial"),
        "parents": ("population", "memory"),
        "competition": ("memory", "trials"),
        "first": ("mbde", "hlo"),
        "inertia": ("falling", "rising"),
    },
    closest={"penalty": 0.0, "parents": "memory", "inertia": "rising"},
    calibration_instances=(
        *("cb-5.100-00", "cb-5.250-00", "cb-5.250-10", "cb-5.250-20"),
        *("cb-5.500-00", "cb-10.250-00", "cb-5.250-05", "cb-5.250-25"),
    ),
    calibration_algorithms=("dehlo2", "dehlo1"),
    pivot="parents",
    budget=lambda n, options: Budget(evaluations=100 * 5000),
)
