"""An invented paper, replicated from outside kplib: `python toy.py` writes to figures/quick/toy/.

toy.csv holds its printed table, and errata.csv the slip in it.
"""

from functools import partial
from pathlib import Path

import numpy as np

import kplib
from kplib.analysis.claims import Beats, against, on_most_instances
from kplib.metaheuristics import Budget, Conventions, register_conventions
from kplib.parameters import Parameters
from kplib.replication import FigureSpec, Paper, Study, TableSpec, replicate
from kplib.replication.showing import drawings, overview


def climber(problem, rng):
    """Keep the best of twenty neighbours, starting from an empty knapsack."""
    parent, profit = problem.evaluate(np.zeros(problem.n))
    while True:
        solutions, profits = problem.evaluate(parent ^ (rng.random((20, problem.n)) < 3 / problem.n))
        if profits.max() >= profit:
            parent, profit = solutions[profits.argmax()], profits.max()


INSTANCES = ("kp1", "kp2", "kp3", "kp4", "kp5", "kp6")
ALGORITHMS = ("climber", "random")
CONVENTIONS = Conventions(
    stated={},
    choices={"constraints": ("drop-add", "two-stage")},  # the paper does not say how it repairs
    closest={"constraints": "two-stage"},
    calibration_instances=("kp1",),
    calibration_algorithms=("climber",),
    pivot="constraints",
    budget=lambda n, options: Budget(evaluations=200),
)
HIGHER_MEAN = on_most_instances("the higher mean", lambda first, second: first.mean() - second.mean())
PAPER = Paper(
    name="toy",
    problem="0-1 knapsack",
    citation="An invented paper",
    proposed=("climber",),
    runs=6,
    studies=(Study("all", ALGORITHMS, INSTANCES, quick=INSTANCES, smoke=("kp1",)),),
    tables=(TableSpec(1, "Climbing and random search", ("best", "mean")),),
    figures=(FigureSpec(1, "Spread", partial(drawings.boxplots, instances=["kp1"], algorithms=ALGORITHMS)),),
    claims=(Beats("Climbing beats random search", "3", INSTANCES, against(*ALGORITHMS), HIGHER_MEAN),),
    folder=Path(__file__).parent,
)

kplib.register(climber)
register_conventions(PAPER.name, CONVENTIONS)

if __name__ == "__main__":
    parameters = Parameters.parse(preset="quick")
    toy = replicate(PAPER, parameters)
    toy.tables(1)  # each call saves its part; a notebook would also display it
    toy.figures(1)
    toy.agreement()
    toy.controls()
    toy.sensitivity()
    print("Open", overview.write_index(parameters.out, parameters.preset, [PAPER.name]))
