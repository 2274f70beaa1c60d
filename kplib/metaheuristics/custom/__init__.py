"""A user's own algorithm: a plain function `algorithm(problem, rng, **parameters)`, a class or an object.

A class takes its parameters in `__init__`. It, or an object, has a method `search(problem, rng)` or is called
that way. docs/your-algorithm.md is the manual.
"""

from kplib.metaheuristics.custom.adapter import CustomAlgorithm, adopt
from kplib.metaheuristics.custom.files import from_file
from kplib.metaheuristics.custom.problem import BudgetSpent, Problem

__all__ = ["BudgetSpent", "CustomAlgorithm", "Problem", "adopt", "from_file"]
