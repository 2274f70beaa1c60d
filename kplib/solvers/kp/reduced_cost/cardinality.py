"""Branching on cardinality: the first attempt at one constraint without groups, which settles most instances.

It searches around the linear relaxation, which packs k items whole. If a wide gap is left, it branches into
Σ x_j <= k and Σ x_j >= k + 1 (Martello, Pisinger and Toth, 1999). Each branch has Lagrangian multipliers of
its own, and so its own bound and its own search for selections.
"""

import numpy as np

from kplib.solvers.knapsack import Answer, Knapsack
from kplib.solvers.kp.reduced_cost import recursion
from kplib.solvers.kp.reduced_cost.lagrangian import AT_LEAST, AT_MOST, lowest_bound, relaxed
from kplib.solvers.kp.reduced_cost.recursion import STATE, Branch
from kplib.solvers.limits import Limits

FIRST_WORK, MOST_WORK = 2**15, 2**23  # states in one search, which reads no clock
BYTES_PER_WORK = 32  # three lists with a quarter as many states, and the log


class Branching:
    """`open` holds the branches that may yet beat `incumbent`, the value of the selection `x`."""

    def __init__(self, problem: Knapsack, limits: Limits, bound: int) -> None:
        n, self.limits = problem.n, limits
        self.items = problem.profits, problem.weights[0], int(problem.capacities[0])
        self.x, self.start = np.zeros(n, dtype=bool), np.empty(n, dtype=bool)
        self.keys, self.tree = np.empty(n), np.empty(2 << (n - 1).bit_length(), dtype=np.int64)
        lam, packed = limits.call(relaxed, self.items, 0.0, self.keys, self.tree)
        self.incumbent, self.next_loss, self.open = 0, 0.0, [Branch(bound, lam, 0.0, int(packed))]

    @property
    def gap(self) -> int:
        return max(self.open).bound - self.incumbent if self.open else 0

    def search(self, work: int, patience: int) -> None:
        """Search the open branches, the most promising first, as `recursion.search` does."""
        room, searched = max(16, min(work, self.limits.bytes // 2 // BYTES_PER_WORK)), []
        lists, log = np.empty((3, room // 4), STATE), np.empty(room, np.int64)
        space = self.x, self.start, self.tree, lists, log
        for branch in self.open:
            if branch.bound > self.incumbent:
                arguments = self.items, tuple(branch), self.incumbent, patience, work, space
                self.incumbent, spare, loss = self.limits.call(recursion.search, *arguments)
                if spare >= 0:
                    self.next_loss = loss
                    searched.append(Branch(min(branch.bound, self.incumbent + 1 + int(spare)), *branch[1:]))
        self.open = [branch for branch in searched if branch.bound > self.incumbent]

    def branch(self) -> None:
        """Branch at the root, if that lowers its bound by enough to matter."""
        (root,), children = self.open, []
        enough = root.bound - min(self.next_loss, self.gap) / 2
        scratch = self.keys, np.empty((3, len(self.x)), dtype=np.int64)
        for count, sign in (root.cardinality, AT_MOST), (root.cardinality + 1, AT_LEAST):
            arguments = self.items, count, sign, root.lam, self.incumbent, *scratch
            estimate, lam, mu = self.limits.call(lowest_bound, *arguments)
            if estimate >= enough:
                return
            children.append((estimate, Branch(root.bound, lam, mu, count)))
        self.open = [branch for _, branch in sorted(children, reverse=True)]


def solve_by_reduced_costs(problem: Knapsack, limits: Limits, bound: int) -> tuple[Answer, bool]:
    """What a short search finds, given a `bound` that is known to hold, and whether that is proved."""
    limits.note("dynamic programming on reduced costs")
    tree, work = Branching(problem, limits, bound), FIRST_WORK + 4 * problem.n
    tree.search(work, patience=1000)
    if tree.open and limits.remaining > 0:
        tree.branch()
        # Ties that branching does not resolve are left to later methods, as is a gap that stays wide.
        is_closing, work = len(tree.open) > 1 or tree.next_loss > 0, 2 * work
        while is_closing and work <= MOST_WORK and limits.remaining > 0:
            before = tree.gap
            tree.search(work, patience=work)
            is_closing, work = 0 < tree.gap < max(8 * tree.next_loss, before / 50), 8 * work
    return Answer(tree.x, tree.incumbent + tree.gap), not tree.open
