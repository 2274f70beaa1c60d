"""The algorithms, their options and readings, and how to run one."""

from kplib import forwarding
from kplib.metaheuristics.algorithm import Algorithm
from kplib.metaheuristics.builtin import CONTROLS
from kplib.metaheuristics.custom import Problem
from kplib.metaheuristics.custom.compiling import compiled
from kplib.metaheuristics.options import OPTIONS
from kplib.metaheuristics.readings import READINGS, Budget, Conventions, conventions, register_conventions
from kplib.metaheuristics.registry import algorithms, info, register
from kplib.metaheuristics.running import Result, Stop, Stopped, execute, run
from kplib.metaheuristics.setup import Setup, configure

__all__ = [
    "CONTROLS",
    "OPTIONS",
    "READINGS",
    "Algorithm",
    "Budget",
    "Conventions",
    "Problem",
    "Result",
    "Setup",
    "Stop",
    "Stopped",
    "algorithms",
    "compiled",
    "conventions",
    "configure",
    "execute",
    "info",
    "register",
    "register_conventions",
    "run",
]
__getattr__ = forwarding.submodules(__name__)
