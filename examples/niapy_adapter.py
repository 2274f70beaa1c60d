"""Enter one of NiaPy's algorithms (pip install niapy).

    kplib compare -a examples/niapy_adapter.py:niapy_de,cbga -i kp1 --evaluations 5000

NiaPy proposes positions and kplib evaluates them, so the repair, the count and the budget are kplib's.
A coordinate above 0 asks for its item.
"""

from niapy.algorithms.basic import DifferentialEvolution
from niapy.problems import Problem
from niapy.task import Task


def niapy_de(problem, rng, population=30):
    drive(DifferentialEvolution(population_size=population, seed=int(rng.integers(2**32))), problem)


class Knapsack(Problem):
    def __init__(self, problem):
        super().__init__(problem.n, lower=-1, upper=1)
        self.problem = problem

    def _evaluate(self, position):
        return -self.problem.evaluate(position)[1]  # NiaPy minimises


def drive(algorithm, problem):
    """Run it until kplib ends the run. Give the task `max_evals` too if the algorithm follows a schedule."""
    algorithm.run(Task(Knapsack(problem)))
    if algorithm.bad_run():  # away from the main thread, NiaPy keeps an error to itself
        raise algorithm.exception
