"""Dynamic programming on an expanding core, with or without groups (Pisinger, 1995 and 1997).

It starts from the break solution, the items that the Dantzig bound packs whole, and decides groups outwards
from the break item. A state of profit P and weight W is kept if no other dominates it and its bound
P + (c - W) e beats the incumbent, where e is the efficiency of the next item to add or to remove.

Whenever the work has tripled it tries to finish early, by the cardinality bound and by pairing the states
with changes outside the core (Martello, Pisinger and Toth, 1999).
"""

import numpy as np

from kplib.solvers.knapsack import Answer, Flags, Integers, Knapsack
from kplib.solvers.kp.dantzig import Dantzig, dantzig, lightest_ties_nearest
from kplib.solvers.kp.expanding_core import states
from kplib.solvers.kp.expanding_core.cardinality_bound import cardinality_bound
from kplib.solvers.kp.expanding_core.frontier import Frontier, switched_items
from kplib.solvers.kp.expanding_core.states import PROFIT, PROVED, TRAIL, WEIGHT, Core
from kplib.solvers.limits import Limits

WORK_BETWEEN_CLOCKS = 2**21
BYTES_PER_STATE = 3 * 3 * 8  # three lists of three numbers
RESERVE = 2**18  # bytes of the limit that are left for small arrays


def solve_by_core(problem: Knapsack, limits: Limits, known: Answer, of_bundles: bool = False) -> Answer:
    """The optimum, or the best within the limits. It starts from the selection and the bound of `known`."""
    limits.note("expanding core")
    lp = dantzig(problem, limits)
    if of_bundles:
        lp = lightest_ties_nearest(lp)
    start = np.zeros(problem.n, dtype=bool)
    if problem.has_groups:
        choices = np.full(len(problem.starts) - 1, -1)
        np.maximum.at(choices, problem.groups[lp.items[: lp.break_item]], lp.items[: lp.break_item])
        start[choices[choices >= 0]] = True
    else:
        start[lp.items[: lp.break_item]] = True
    if lp.profit == int(lp.bound):
        return Answer(start, lp.profit)
    return _CoreSearch(problem, lp, start, limits, known).run()


class _CoreSearch:
    def __init__(self, problem: Knapsack, lp: Dantzig, start: Flags, limits: Limits, known: Answer) -> None:
        self.problem, self.lp, self.start, self.limits = problem, lp, start, limits
        self.bound = min(int(lp.bound), known.bound)
        self.counted = problem.has_groups  # whether the cardinality bound has nothing more to give
        self.best_changes: list[int] = []
        self.core = Core(
            groups=problem.groups,
            starts=problem.starts,
            weight_changes=_changes(problem, problem.weights[0], start),
            profit_changes=_changes(problem, problem.profits, start),
            step_groups=problem.groups[lp.items],
            step_profits=lp.profits,
            step_weights=lp.weights,
            break_item=lp.break_item,
            profit=lp.profit,
            room=lp.capacity - lp.weight,
            capacity=lp.capacity,
            closed=np.zeros(len(problem.starts) - 1, dtype=bool),
            decided=np.empty(len(problem.starts) - 1, dtype=np.int64),
        )
        best = max(lp.profit, problem.value(known.x))
        if best > lp.profit:  # never with groups
            self.best_changes = np.flatnonzero(known.x != start).tolist()
        self.frontier = Frontier(self.core, best, limits.bytes - RESERVE)

    @property
    def best(self) -> int:
        return int(self.frontier.cursor["best"])

    def run(self) -> Answer:
        """Search until the optimum is proved or a limit is reached."""
        frontier, cursor = self.frontier, self.frontier.cursor
        next_shortcut = 4000 + self.problem.n
        while self.best < self.bound:
            pause = min(next_shortcut, int(cursor["work"]) + WORK_BETWEEN_CLOCKS)
            status = self.limits.call(states.expand, self.core, frontier.lists, cursor, self.bound, pause)
            if cursor["best_trail"] >= 0:
                self.best_changes = list(frontier.changes(cursor["best_trail"]))
                cursor["best_trail"] = -1
            if status == PROVED:
                self.bound = self.best
            elif self.limits.remaining <= 0 or not frontier.make_room(status):
                if self.limits.remaining > 0:
                    self.limits.reached = "memory_limit"
                    frontier.keep_only_states()
                self._take_shortcuts()
                break
            elif cursor["work"] >= next_shortcut:
                self._take_shortcuts()
                next_shortcut = 3 * int(cursor["work"])
        x = self.start.copy()
        for item in self.best_changes:
            group = self.problem.groups[item]
            x[self.problem.starts[group] : self.problem.starts[group + 1]] = False
            x[item] = not self.start[item]
        return Answer(x, self.bound)

    def _take_shortcuts(self) -> None:
        core = self.core
        items = np.flatnonzero(~core.closed[core.groups])
        if (change := self._pair(core.weight_changes[items], core.profit_changes[items])) is not None:
            self.best_changes.append(items[change])
        if not self.counted and self.best < self.bound and self.limits.remaining > 0:
            bound = cardinality_bound(self.lp, self.best)
            if bound is not None:
                self.bound, self.counted = min(self.bound, bound), True
        # Lists that barely shed states are short of combinations, which a second list supplies.
        if self.frontier.cursor["sources"] > 4096 + self.frontier.cursor["work"] // 64:
            for stride in (1, 5, 25):
                if self.best < self.bound and self.limits.remaining > 0:
                    self._pair_with_second_list(stride)

    def _pair(self, weight_changes: Integers, profit_changes: Integers) -> int | None:
        """If a state with one of these changes is a new best, record the state and return the change."""
        ours = self.frontier.states
        if not len(ours):
            return None
        arguments = ours, weight_changes, profit_changes, self.core.capacity
        profit, state, change = self.limits.call(states.best_pair, *arguments)
        if profit <= self.best:
            return None
        self.frontier.cursor["best"] = profit
        self.best_changes = list(self.frontier.changes(ours[state, TRAIL]))
        return change

    def _pair_with_second_list(self, stride: int) -> None:
        """Meet in the middle, with the states of every `stride`-th open group (Horowitz and Sahni, 1974)."""
        core, frontier = self.core, self.frontier
        ranks = np.flatnonzero(~core.closed[core.step_groups])
        distances = np.abs(np.arange(len(ranks)) - ranks.searchsorted(core.break_item) + 0.25)
        groups = core.step_groups[ranks[distances.argsort(kind="stable")[::stride][:256]]]
        slopes = 2 * (int(core.step_profits[core.break_item]), int(core.step_weights[core.break_item]))
        longest = min(len(frontier.states), frontier.free_memory // (BYTES_PER_STATE + 16))
        origin = core.capacity - core.room, core.profit, 0

        second, place, work, taken = np.array([origin]), 1, 0, []
        for group in dict.fromkeys(groups.tolist()):
            source, items = second, range(core.starts[group], core.starts[group + 1])
            work += len(source) * len(items) ** 2
            radix = len(items) + 1
            if len(source) * radix > longest or work > 4 * longest or place * radix > states.MAX_TRAIL:
                break
            taken.append(group)
            for digit, item in enumerate(items, 1):
                new = np.empty((len(second) + len(source), 3), dtype=np.int64)
                change = int(core.weight_changes[item]), int(core.profit_changes[item]), digit * place
                count, best, trail = self.limits.call(
                    states.merge, second, source, new, change, slopes, core.capacity, self.best
                )
                second = new[:count]
                if best > self.best:
                    frontier.cursor["best"], self.best_changes = (
                        best,
                        list(switched_items(core, taken, trail)),
                    )
            place *= radix
        row = self._pair(second[:, WEIGHT] - origin[WEIGHT], second[:, PROFIT] - origin[PROFIT])
        if row is not None:
            self.best_changes += switched_items(core, taken, second[row, TRAIL])
        if frontier.between_groups and len(taken) == np.count_nonzero(~core.closed):
            self.bound = self.best


def _changes(problem: Knapsack, amounts: Integers, start: Flags) -> Integers:
    """What switching to each item adds to `start`. Switching to a chosen item drops it."""
    held = amounts * start
    if not problem.has_groups:
        return amounts - held - held
    return amounts - held - np.add.reduceat(held, problem.starts[:-1])[problem.groups]
