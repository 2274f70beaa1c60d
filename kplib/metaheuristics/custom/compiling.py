"""`@kplib.compiled`: a user's function, to be compiled by Numba when it is first run."""

import inspect
from collections.abc import Callable
from functools import update_wrapper
from types import FunctionType
from typing import Any

from kplib.errors import InputError


class Compiled:
    """Holds only the function, so it travels to a worker like any other. Called from Python, it is plain."""

    def __init__(self, function: FunctionType) -> None:
        update_wrapper(self, function)
        self.py_func = function  # Numba's name for it

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.py_func(*arguments, **keywords)

    def __repr__(self) -> str:
        return f"compiled({self.py_func.__name__})"

    @property
    def _numba_type_(self) -> Any:
        """Numba asks for this when another compiled function calls this one."""
        from kplib.metaheuristics.custom.native import helper_type

        return helper_type(self.py_func)


def compiled(function: Callable[..., Any]) -> Compiled:
    """Have Numba compile your algorithm, or a function that it calls.

    It is compiled on its first run in each process, and then runs without the GIL.

    Parameters
    ----------
    function : function
        A plain function that uses only what Numba supports, and takes no `**keywords`.

    Returns
    -------
    callable
        An algorithm for `run` and `experiment`. Called from Python, it is still the plain function.

    Examples
    --------
    >>> import kplib
    >>> @kplib.compiled
    ... def guess(problem, rng):
    ...     while True:
    ...         problem.evaluate(rng.random(problem.n) < 0.5)
    >>> kplib.run(guess, kplib.Instance([60, 100, 120], [10, 20, 30], 50), evaluations=100).value
    220
    """
    plain = getattr(function, "py_func", function)  # of one that is wrapped already
    if not inspect.isfunction(plain) or inspect.isgeneratorfunction(plain):
        raise InputError(f"kplib.compiled takes a plain function, not {function!r:.80}.")
    if plain.__code__.co_flags & inspect.CO_VARKEYWORDS:
        raise InputError(f"{plain.__name__} cannot be compiled with **keywords. Name each parameter.")
    return Compiled(plain)
