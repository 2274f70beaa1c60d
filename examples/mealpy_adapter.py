"""Enter one of mealpy's algorithms.

    pip install --no-deps mealpy  # version 3.0.3 asks for NumPy 1, which kplib cannot use
    kplib compare -a examples/mealpy_adapter.py:mealpy_woa,cbga -i kp1 --evaluations 5000

mealpy proposes positions and kplib evaluates them, so the repair, the count and the budget are kplib's.
A coordinate above 0 asks for its item.
"""

from mealpy import WOA, FloatVar


def mealpy_woa(problem, rng, population=30):
    drive(WOA.OriginalWOA, problem, rng, population)


def drive(optimizer, problem, rng, population):
    """Run a class of mealpy's, and start it again if its epochs end before the budget does."""
    # Many algorithms follow a schedule over their epochs. One evaluation tells how many the budget allows.
    problem.evaluate(rng.uniform(-1, 1, problem.n))
    epochs = min(round(1 / (problem.progress or 1e-5)) // population + 1, 100_000)
    while True:
        space = {
            "obj_func": lambda position: problem.evaluate(position)[1],
            "bounds": FloatVar(lb=[-1.0] * problem.n, ub=[1.0] * problem.n),
            "minmax": "max",
            "log_to": None,
        }
        optimizer(epoch=epochs, pop_size=population).solve(space, seed=int(rng.integers(2**32)))
