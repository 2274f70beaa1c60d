"""Enter one of pymoo's algorithms (pip install pymoo).

    kplib compare -a examples/pymoo_adapter.py:pymoo_ga,cbga -i kp1 --evaluations 5000

pymoo proposes and kplib evaluates, so the repair, the count of evaluations and the budget are kplib's.
"""

from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling


def pymoo_ga(problem, rng, population=50):
    operators = {
        "sampling": BinaryRandomSampling(),
        "crossover": UniformCrossover(),
        "mutation": BitflipMutation(),
    }
    drive(GA(population, eliminate_duplicates=False, **operators), problem, rng)


def drive(algorithm, problem, rng):
    """Run a binary, single-objective pymoo algorithm by its ask-and-tell interface."""
    space = Problem(n_var=problem.n, n_obj=1, xl=0, xu=1, vtype=bool)
    algorithm.setup(space, termination=NoTermination(), seed=int(rng.integers(2**32)))
    while (members := algorithm.ask()) is not None:
        solutions, profits = problem.evaluate(members.get("X"))
        members.set(X=solutions, F=-profits[:, None])  # pymoo minimises
        algorithm.tell(infills=members)
