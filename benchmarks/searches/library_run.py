"""Time one library's algorithm on the problem given as JSON. Runs in that library's own environment."""

import json
import sys
import time

import numpy as np


class Knapsack:
    """kplib's constraint handling in NumPy, with the items already in greedy order."""

    def __init__(self, job):
        self.profits, self.weights, self.capacities, self.penalties = (
            np.array(job[name], float) for name in ("profits", "weights", "capacities", "penalties")
        )
        self.n, self.evaluations, self.seconds = len(self.profits), 0, 0.0

    def penalised(self, population):
        started, x = time.process_time(), population.astype(float)
        fitness = x @ self.profits - np.maximum(x @ self.weights - self.capacities, 0) @ self.penalties
        self.evaluations += len(x)
        self.seconds += time.process_time() - started
        return fitness

    def repaired(self, position):
        """Drop the worst items until the rest fit, then add what fits, best first."""
        started, chosen = time.process_time(), np.flatnonzero(position >= 0)
        kept = chosen[(self.weights[chosen].cumsum(axis=0) <= self.capacities).all(axis=1)]
        room, profit = self.capacities - self.weights[kept].sum(axis=0), self.profits[kept].sum()
        others = np.delete(np.arange(self.n), kept)
        while len(others := others[(self.weights[others] <= room).all(axis=1)]):
            room, profit, others = (
                room - self.weights[others[0]],
                profit + self.profits[others[0]],
                others[1:],
            )
        self.evaluations += 1
        self.seconds += time.process_time() - started
        return profit


def pymoo(knapsack, population, generations):
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.pntx import TwoPointCrossover
    from pymoo.operators.mutation.bitflip import BitflipMutation
    from pymoo.operators.sampling.rnd import BinaryRandomSampling
    from pymoo.optimize import minimize

    class Vectorised(Problem):
        def _evaluate(self, x, out, *arguments, **keywords):
            out["F"] = -knapsack.penalised(x)

    operators = {"sampling": BinaryRandomSampling(), "crossover": TwoPointCrossover()}
    # kplib's algorithms do not look for duplicates, so pymoo is spared that cost too.
    algorithm = GA(population, mutation=BitflipMutation(), eliminate_duplicates=False, **operators)
    minimize(
        Vectorised(n_var=knapsack.n, n_obj=1, xl=0, xu=1, vtype=bool),
        algorithm,
        ("n_gen", generations),
        seed=0,
    )


def mealpy(knapsack, population, generations):
    from mealpy import MSA, FloatVar

    bounds = FloatVar(lb=[-5.0] * knapsack.n, ub=[5.0] * knapsack.n)
    problem = {"obj_func": knapsack.repaired, "bounds": bounds, "minmax": "max", "log_to": None}
    MSA.OriginalMSA(epoch=generations, pop_size=population).solve(problem, seed=0)


def niapy(knapsack, population, generations):
    from niapy.algorithms.basic import MonarchButterflyOptimization
    from niapy.problems import Problem
    from niapy.task import Task

    class Repaired(Problem):
        def _evaluate(self, x):
            return -knapsack.repaired(x)

    task = Task(Repaired(knapsack.n, -5, 5), max_iters=generations)
    MonarchButterflyOptimization(population_size=population, seed=0).run(task)


def main():
    job = json.load(sys.stdin)
    search = {"pymoo": pymoo, "mealpy": mealpy, "niapy": niapy}[job["library"]]
    search(Knapsack(job), job["population"], 1)  # imports and first calls are not timed
    knapsack, started = Knapsack(job), time.process_time()
    search(knapsack, job["population"], job["generations"])
    spent = time.process_time() - started
    print(json.dumps([1e9 * spent / knapsack.evaluations, knapsack.seconds / spent]))


if __name__ == "__main__":
    main()
