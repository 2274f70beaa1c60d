"""Exact and near-exact solvers: the yardstick for the metaheuristics, and the answer to a user's problem."""

from kplib import forwarding
from kplib.solvers.dispatch import solve
from kplib.solvers.solution import Solution

__all__ = ["Solution", "solve"]
__getattr__ = forwarding.submodules(__name__)
