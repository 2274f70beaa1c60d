"""The `problem` that a user's algorithm is given in plain Python."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kplib.errors import InputError

if TYPE_CHECKING:
    from kplib.kernels.evaluation.context import RunContext

_BOOL = np.dtype(bool)


class BudgetSpent(BaseException):
    """Ends a user's algorithm. Not an Exception, so that its own `except Exception` lets it pass."""


class Problem:
    """What your own algorithm is given, beside a seeded NumPy generator. kplib makes it for each run.

    Attributes
    ----------
    n : int
        The number of items.
    instance : Instance
        The profits, weights, capacities and groups.
    starts : numpy.ndarray of bool
        A row for each starting solution. Usually there are none.
    progress : float
        The share of the budget that is spent, from 0 to 1.

    Examples
    --------
    >>> import kplib
    >>> def take_all(problem, rng):
    ...     solution, profit = problem.evaluate([1] * problem.n)
    ...     print(solution, profit)
    >>> result = kplib.run(take_all, kplib.Instance([60, 100, 120], [10, 20, 30], 50))
    [ True  True False] 160.0
    """

    def __init__(self, trial: "RunContext") -> None:
        from kplib.kernels.bridge.exchange import Exchange

        self.instance, self.n, self.starts = trial.instance, trial.instance.n, trial.starts
        self._context, self._exchange = trial, Exchange(trial)

    def __deepcopy__(self, memo: Any) -> "Problem":
        return self  # libraries copy their objective, and the budget must stay one

    @property
    def progress(self) -> float:
        """The fraction of the budget that is spent."""
        return self._context.progress()

    def evaluate(self, solutions: ArrayLike) -> tuple[NDArray[np.bool_], NDArray[np.float64]]:
        """Repair and score solutions. When the budget is spent, this call ends the run.

        Each row is an evaluation, and each call after the first is a generation.

        Parameters
        ----------
        solutions : array_like of shape (members, n) or (n,)
            An entry above 0 chooses its item.

        Returns
        -------
        solutions : numpy.ndarray of bool
            The repaired solutions, in the same shape.
        fitness : numpy.ndarray or float
            Their profits, less any penalty.
        """
        exchange, one = self._exchange, self._exchange.solution
        if exchange.ended[0]:
            raise BudgetSpent
        if type(solutions) is not np.ndarray or solutions.dtype is not _BOOL or solutions.shape != one.shape:
            solutions = self._wanted(solutions)
        if solutions.ndim == 1:
            one[...] = solutions
            exchange.for_one(*exchange.arguments)
            answer = one.copy(), exchange.score[0]
        else:
            repaired = np.array(solutions, order="C")
            answer = repaired, exchange.evaluate(repaired)
        if exchange.ended[0]:
            raise BudgetSpent
        return answer

    def _wanted(self, solutions: ArrayLike) -> NDArray[np.bool_]:
        expected = f"evaluate takes numbers of shape (members, {self.n}) or ({self.n},)"
        try:
            given = np.asarray(solutions)
        except ValueError:
            raise InputError(f"{expected}, not rows of different lengths.") from None
        if given.ndim not in (1, 2) or given.shape[-1] != self.n or given.dtype.kind not in "biuf":
            raise InputError(f"{expected}, not {given.dtype} of shape {given.shape}.")
        if given.dtype.kind == "f":
            if (lowest := given.min(initial=0)) != lowest:
                raise InputError("evaluate was given NaN.")
            self._exchange.note_reals(given, lowest)
        return given if given.dtype == bool else given > 0
