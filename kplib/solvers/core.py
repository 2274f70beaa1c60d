"""The exact solver for one constraint, with or without groups: dynamic programming on an expanding core.

It starts from the relaxation's whole-item solution and decides groups outwards from the split, keeping
only states that are undominated and whose bound beats the best solution (Pisinger, 1995 and 1997).
Whenever the work has tripled it also tries to finish early, by a bound on the number of items and by
pairing the states with changes outside the core (Martello, Pisinger and Toth, 1999).
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from kplib.solvers import states
from kplib.solvers.bundles import bundled
from kplib.solvers.limits import Limits
from kplib.solvers.problem import Answer, Flags, Integers, Problem
from kplib.solvers.slopes import Steps, cardinality_bound, steps_of
from kplib.solvers.states import LIST_FULL, PROFIT, PROVED, TRAIL, TRAIL_FULL, WEIGHT, Core

WORK_BETWEEN_CLOCKS = 2**21
BYTES_PER_STATE = 3 * 3 * 8  # three lists of three numbers


def solve_by_core(problem: Problem, limits: Limits) -> Answer:
    steps = steps_of(problem, limits)
    x = np.zeros(problem.n, dtype=bool)
    if problem.has_rivals:
        choices = np.full(len(problem.starts) - 1, -1)
        np.maximum.at(choices, problem.groups[steps.items[: steps.split]], steps.items[: steps.split])
        x[choices[choices >= 0]] = True
    else:
        x[steps.items[: steps.split]] = True
    if steps.profit == int(steps.bound):
        return Answer(x, steps.profit)
    search = _Search(problem, steps, x, limits)
    if problem.has_rivals:
        return search.run()
    first = search.run(work=20_000 + 50 * problem.n)
    if search.best == search.bound or limits.remaining <= 0:
        return first
    bundles = bundled(problem)
    if bundles is None:
        return search.run()
    del search  # and its memory
    second = solve_by_core(bundles.problem, limits)
    return Answer(max(first.x, second.x[bundles.of_item], key=problem.value), min(first.bound, second.bound))


class _Frontier:
    """One growing list of states, and the way back from a state to its changes."""

    def __init__(self, core: Core, best: int, memory: int) -> None:
        self.core, self.memory = core, memory
        self.lists = np.empty((3, 1024, 3), dtype=np.int64)
        self.lists[0, 0] = core.capacity - core.room, core.profit, 0
        self.cursor = cursor = np.zeros(1, dtype=states.CURSOR)[0]
        cursor["ahead"], cursor["behind"] = core.split, core.split - 1
        cursor["span"] = cursor["sources"] = cursor["mergeds"] = 1
        cursor["best"], cursor["best_trail"] = best, -1
        # A full trail is filed here with the number of groups decided, and restarts as its own index.
        self.filed: list[tuple[int, Integers]] = [(0, np.zeros(1, dtype=np.int64))]

    @property
    def states(self) -> Integers:
        return self.lists[self.cursor["source"], : self.cursor["sources"]]

    @property
    def between_groups(self) -> bool:
        return bool(self.cursor["item"] == self.cursor["end"])

    def make_room(self, status: int) -> bool:
        """Do what `status` asks for; False if that would take too much memory."""
        if status == TRAIL_FULL:
            trails = self.states[:, TRAIL]
            self.memory -= trails.nbytes
            if self.memory < self.lists.nbytes:
                return False
            self.filed.append((int(self.cursor["decided"]), trails.copy()))
            trails[:] = np.arange(len(trails))
            self.cursor["span"] = len(trails)
        elif status == LIST_FULL:
            needed = self.cursor["sources"] + self.cursor["mergeds"]
            length = min(4 * needed, (self.memory - self.lists.nbytes) // BYTES_PER_STATE)
            if length < needed:
                return False
            old, self.lists = self.lists, np.empty((3, length, 3), dtype=np.int64)
            for which, count in (("source", "sources"), ("merged", "mergeds")):
                rows = self.cursor[which], slice(self.cursor[count])
                self.lists[rows] = old[rows]
        return True

    def changes(self, trail: int) -> Iterator[int]:
        """The items that the state with this trail switches to."""
        end = int(self.cursor["decided"])
        for begin, trails in reversed(self.filed):
            digits, index = divmod(int(trail), len(trails))
            yield from _spelt(self.core, self.core.decided[begin:end], digits)
            trail, end = trails[index], begin


class _Search:
    def __init__(self, problem: Problem, steps: Steps, start: Flags, limits: Limits) -> None:
        self.problem, self.steps, self.start, self.limits = problem, steps, start, limits
        self.bound = int(steps.bound)
        self.counted = problem.has_rivals  # whether the cardinality bound has nothing more to give
        self.best_changes: list[int] = []
        self.core = Core(
            problem.groups,
            problem.starts,
            _changes(problem, problem.weights[0], start),
            _changes(problem, problem.profits, start),
            problem.groups[steps.items],
            steps.profits,
            steps.weights,
            steps.split,
            steps.profit,
            steps.capacity - steps.weight,
            steps.capacity,
            np.zeros(len(problem.starts) - 1, dtype=bool),
            np.empty(len(problem.starts) - 1, dtype=np.int64),
        )
        self.frontier = _Frontier(self.core, steps.profit, limits.bytes * 2 // 3)

    @property
    def best(self) -> int:
        return int(self.frontier.cursor["best"])

    def run(self, work: float = math.inf) -> Answer:
        """Search on, until the optimum is proved, a limit is reached or about `work` states were merged."""
        frontier, cursor = self.frontier, self.frontier.cursor
        next_shortcut = 4000 + self.problem.n + 3 * int(cursor["work"])
        while self.best < self.bound and cursor["work"] < work:
            pause = min(next_shortcut, int(cursor["work"]) + WORK_BETWEEN_CLOCKS)
            status = self.limits.call(states.expand, self.core, frontier.lists, cursor, self.bound, pause)
            if cursor["best_trail"] >= 0:
                self.best_changes = list(frontier.changes(cursor["best_trail"]))
                cursor["best_trail"] = -1
            if status == PROVED:
                self.bound = self.best
            elif self.limits.remaining <= 0 or not frontier.make_room(status):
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
            bound = cardinality_bound(self.steps, self.best)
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
        steps = np.flatnonzero(~core.closed[core.step_groups])
        distances = np.abs(np.arange(len(steps)) - steps.searchsorted(core.split) + 0.25)
        groups = core.step_groups[steps[distances.argsort(kind="stable")[::stride][:256]]]
        slopes = 2 * (int(core.step_profits[core.split]), int(core.step_weights[core.split]))
        longest = min(len(frontier.states), self.limits.bytes // 3 // (BYTES_PER_STATE + 16))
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
                    frontier.cursor["best"], self.best_changes = best, list(_spelt(core, taken, trail))
            place *= radix
        row = self._pair(second[:, WEIGHT] - origin[WEIGHT], second[:, PROFIT] - origin[PROFIT])
        if row is not None:
            self.best_changes += _spelt(core, taken, second[row, TRAIL])
        if frontier.between_groups and len(taken) == np.count_nonzero(~core.closed):
            self.bound = self.best


def _spelt(core: Core, groups: ArrayLike, digits: int) -> Iterator[int]:
    """The items that `digits` switch to, the lowest digit standing for the first of `groups`."""
    digits, groups = int(digits), np.asarray(groups, dtype=np.int64)
    for first, end in zip(core.starts[groups].tolist(), core.starts[groups + 1].tolist(), strict=True):
        digits, digit = divmod(digits, end - first + 1)
        if digit:
            yield first + digit - 1


def _changes(problem: Problem, amounts: Integers, start: Flags) -> Integers:
    """What switching to each item adds to `start`. Switching to a chosen item drops it."""
    held = amounts * start
    if not problem.has_rivals:
        return amounts - held - held
    return amounts - held - np.add.reduceat(held, problem.starts[:-1])[problem.groups]
