"""The conventions of the GMBO paper (Feng, Yu and Wang, 2019)."""

from collections.abc import Mapping
from typing import Any

from kplib.metaheuristics.families.moth import AUTHORS_PROGRAM, AUTHORS_SOURCE
from kplib.metaheuristics.readings import Budget, Conventions


def _budget(n: int, options: Mapping[str, Any]) -> Budget:
    """50 generations on the small sets. Else 8 or 10 seconds of the authors' laptop, as evaluations."""
    if n < 100:
        return Budget(generations=50)
    seconds = 8 if n <= 1200 else 10
    return Budget(evaluations=max(round(seconds * options["item_rate"] / n), 500))


CONVENTIONS = Conventions(
    stated={"constraints": "two-stage", "population": 50},
    choices={
        "item_rate": (3e6, 1e6, 3e5, 1e5),
        "global_update": ("overwrite", "if-better"),
        "mutation": ("gene", "individual"),
        "write_back": (False, True),
        "elites": (1, 0, 2),
        "walk": ("cauchy", "mantegna"),
        "bounds": ("clip", "free"),
        "regroup_every": (50, 1),
        "max_gen": (0, 50),
        "donor_coordinate": ("same", "first"),
        "best_copied": ("below", "above"),
    },
    closest={"global_update": "if-better", "walk": "mantegna", "best_copied": "above"},
    calibration_instances=("kp1", "kp7", "kp13"),
    calibration_algorithms=("gmbo", "mbo", "ms"),
    calibration_runs=48,
    pivot="global_update",
    budget=_budget,
    budget_options=("item_rate",),
    in_text={
        "global_update": ("overwrite",),
        "mutation": ("gene",),
        "regroup_every": (50, 1),
        "donor_coordinate": ("same",),
        "best_copied": ("below",),
    },
    against_text={
        "global_update": ("if-better",),
        "mutation": ("individual",),
        "elites": (0,),
        "donor_coordinate": ("first",),
        "best_copied": ("above",),
    },
    later={"max_gen": (50,), "donor_coordinate": ("first",), "best_copied": ("above",)},
    needs={"max_gen": {"walk": ("cauchy",)}},
    # No program is known of GMBO's global operator, which stays as printed.
    authors_code={
        **AUTHORS_PROGRAM,
        "regroup_every": 1,
        "max_gen": 50,
        "donor_coordinate": "first",
        "best_copied": "above",
    },
    authors_source=(
        "Gai-Ge Wang's programs of MBO (on GitHub, version 1 in ggw0122/Monarch-Butterfly-Optimization and "
        f"version 2 in ggw0122/MBO), and {AUTHORS_SOURCE}"
    ),
)
