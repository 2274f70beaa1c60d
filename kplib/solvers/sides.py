"""The first attempt at one constraint without rivals, which settles most instances without sorting.

It searches around the linear relaxation. If a wide gap is left, it splits on the number of items: at most
as many as the relaxation packs whole, or at least one more (Martello, Pisinger and Toth, 1999). Each side
has a relaxation of its own, and so its own bound and its own search for solutions.
"""

from typing import NamedTuple

import numpy as np

from kplib.solvers import fees, losses
from kplib.solvers.limits import Limits
from kplib.solvers.problem import Answer, Problem

FIRST_WORK, MOST_WORK = 2**15, 2**23  # states in one search, which reads no clock
BYTES_PER_WORK = 32  # three lists with a quarter as many states, and the log


class Side(NamedTuple):
    bound: int
    price: float
    fee: float
    items: int  # the most, or the least, that this side packs


class Sides:
    """`open` holds the sides that may yet have a better selection than `x`."""

    def __init__(self, problem: Problem, limits: Limits, bound: int) -> None:
        n, self.limits = problem.n, limits
        self.data = problem.profits, problem.weights[0], int(problem.capacities[0])
        self.x, self.start = np.zeros(n, dtype=bool), np.empty(n, dtype=bool)
        self.keys, self.tree = np.empty(n), np.empty(2 << (n - 1).bit_length(), dtype=np.int64)
        price, packed = limits.call(fees.relaxed, *self.data, 0.0, self.keys, self.tree)
        self.best, self.next_loss, self.open = 0, 0.0, [Side(bound, price, 0.0, int(packed))]

    @property
    def gap(self) -> int:
        return max(self.open).bound - self.best if self.open else 0

    def search(self, work: int, patience: int) -> None:
        """Search the open sides, the most promising first. The arguments are those of `losses.search`."""
        room = max(16, min(work, self.limits.bytes // 2 // BYTES_PER_WORK))
        scratch = self.start, self.tree, np.empty((3, room // 4), losses.STATE), np.empty(room, np.int64)
        searched = []
        for bound, price, fee, items in self.open:
            if bound > self.best:
                arguments = *self.data, price, fee, items, self.best, patience, work, self.x, *scratch
                self.best, spare, loss = self.limits.call(losses.search, *arguments)
                if spare >= 0:
                    self.next_loss = loss
                    searched.append(Side(min(bound, self.best + 1 + int(spare)), price, fee, items))
        self.open = [side for side in searched if side.bound > self.best]

    def split(self) -> None:
        """Split the one open side on the number of items, if that lowers its bound by enough to matter."""
        (whole,), halves = self.open, []
        enough = whole.bound - min(self.next_loss, self.gap) / 2
        scratch = self.keys, np.empty((3, len(self.x)), dtype=np.int64)
        for items, sign in (whole.items, fees.AT_MOST), (whole.items + 1, fees.AT_LEAST):
            arguments = *self.data, items, sign, whole.price, self.best, *scratch
            estimate, price, fee = self.limits.call(fees.priced_side, *arguments)
            if estimate >= enough:
                return
            halves.append((estimate, Side(whole.bound, price, fee, items)))
        self.open = [side for _, side in sorted(halves, reverse=True)]


def solve_by_sides(problem: Problem, limits: Limits, bound: int) -> tuple[Answer, bool]:
    """What a short search finds, given a `bound` that is known to hold, and whether that is proved."""
    sides, work = Sides(problem, limits, bound), FIRST_WORK + 4 * problem.n
    sides.search(work, patience=1000)
    if sides.open and limits.remaining > 0:
        sides.split()
        # Ties that no split resolves are for bundles and the expanding core, as is a gap that stays wide.
        is_closing, work = len(sides.open) > 1 or sides.next_loss > 0, 2 * work
        while is_closing and work <= MOST_WORK and limits.remaining > 0:
            before = sides.gap
            sides.search(work, patience=work)
            is_closing, work = 0 < sides.gap < max(8 * sides.next_loss, before / 50), 8 * work
    return Answer(sides.x, sides.best + sides.gap), not sides.open
