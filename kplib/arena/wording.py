"""How the arena writes its numbers and names."""

import numpy as np

from kplib.metaheuristics.builtin import BUILT_IN
from kplib.report.style import label


def digits(number: float, significant: int = 3) -> str:
    """Never in scientific notation."""
    return np.format_float_positional(number, significant, unique=False, fractional=False, trim="-")


def percent(gap: float) -> str:
    return f"{digits(gap, 2 if gap < 10 else 3)}%"


def duration(seconds: float) -> str:
    return f"{digits(seconds, 2)} s" if seconds >= 0.9995 else f"{digits(1000 * seconds, 2)} ms"


def p_value(p: float) -> str:
    return "<0.001" if p < 0.001 else f"{p:.3f}"


def marked(name: str) -> str:
    """An algorithm's label, with a double dagger if it is a reconstruction."""
    return label(name) + "‡" * (name in BUILT_IN and BUILT_IN[name].reconstruction)
