"""The exact solver for one constraint, with or without groups: dynamic programming on an expanding core.

Items without rivals first get the short search of `sides`, which usually ends in a proof. The core starts
from the relaxation's whole-item solution and decides groups outwards from the split, keeping only
states that are undominated and whose bound beats the best solution (Pisinger, 1995 and 1997).
Whenever the work has tripled it also tries to finish early, by a bound on the number of items and by
pairing the states with changes outside the core (Martello, Pisinger and Toth, 1999).
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from kplib.problems.scaling import INT64_MAX
from kplib.solvers import states
from kplib.solvers.bundles import bundled
from kplib.solvers.limits import Limits
from kplib.solvers.problem import Answer, Flags, Integers, Problem
from kplib.solvers.sides import solve_by_sides
from kplib.solvers.slopes import Steps, cardinality_bound, lightest_ties_nearest, steps_of
from kplib.solvers.states import LIST_FULL, PROFIT, PROVED, TRAIL, TRAIL_FULL, WEIGHT, Core

WORK_BETWEEN_CLOCKS = 2**21
BYTES_PER_STATE = 3 * 3 * 8  # three lists of three numbers
RESERVE = 2**18  # bytes of the limit that are left for small arrays


def solve_by_core(problem: Problem, limits: Limits) -> Answer:
    if problem.has_rivals:
        return _expanded(problem, limits, Answer(np.zeros(problem.n, dtype=bool), INT64_MAX))
    first, is_proved = solve_by_sides(problem, limits, INT64_MAX)
    if is_proved:
        return first
    if limits.remaining <= 0 or (bundles := bundled(problem)) is None:
        return _expanded(problem, limits, first)
    second, is_proved = solve_by_sides(bundles.problem, limits, first.bound)
    if not is_proved:
        second = _expanded(bundles.problem, limits, second, of_bundles=True)
    return Answer(max(first.x, second.x[bundles.of_item], key=problem.value), second.bound)


def _expanded(problem: Problem, limits: Limits, known: Answer, of_bundles: bool = False) -> Answer:
    steps = steps_of(problem, limits)
    if of_bundles:
        steps = lightest_ties_nearest(steps)
    start = np.zeros(problem.n, dtype=bool)
    if problem.has_rivals:
        choices = np.full(len(problem.starts) - 1, -1)
        np.maximum.at(choices, problem.groups[steps.items[: steps.split]], steps.items[: steps.split])
        start[choices[choices >= 0]] = True
    else:
        start[steps.items[: steps.split]] = True
    if steps.profit == int(steps.bound):
        return Answer(start, steps.profit)
    return _Search(problem, steps, start, limits, known).run()


class _Frontier:
    """One growing list of states, and the way back from a state to its changes."""

    def __init__(self, core: Core, best: int, memory: int) -> None:
        self.core, self.memory = core, memory
        has_rivals = len(core.closed) < len(core.groups)  # only they need a third list
        self.lists = np.empty((2 + has_rivals, 1024, 3), dtype=np.int64)
        self.lists[0, 0] = core.capacity - core.room, core.profit, 0
        self.cursor = cursor = np.zeros(1, dtype=states.CURSOR)[0]
        cursor["ahead"], cursor["behind"] = core.split, core.split - 1
        cursor["span"] = cursor["sources"] = cursor["mergeds"] = 1
        cursor["best"], cursor["best_trail"] = best, -1
        # A full trail is filed here with the number of groups decided, and restarts as its own index.
        self.filed: list[tuple[int, Integers]] = [(0, np.zeros(1, dtype=np.int64))]

    @property
    def states(self) -> Integers:
        """A view, which must not be kept: the lists move when they are resized."""
        return self.lists[self.cursor["source"], : self.cursor["sources"]]

    @property
    def between_groups(self) -> bool:
        return bool(self.cursor["item"] == self.cursor["end"])

    @property
    def free_memory(self) -> int:
        return self.memory - self.lists.nbytes - sum(trails.nbytes for _, trails in self.filed)

    def make_room(self, status: int) -> bool:
        """Do what `status` asks for; False if that would take too much memory."""
        length, row_bytes = self.lists.shape[1], self.lists[:, 0].nbytes
        if status == LIST_FULL:
            most = length + self.free_memory // row_bytes
            wanted = (4 if 16 * length < most else 2) * length
            if most > length + length // 64:
                self._resize(min(wanted, most))
            elif self.cursor["is_cramped"]:
                return False
            else:
                self.cursor["is_cramped"] = True
        elif status == TRAIL_FULL:
            count = len(self.states)
            if (lacking := 16 * count - self.free_memory) > 0:  # the trails, and their indices
                if (length := length + -lacking // row_bytes) < count:
                    return False
                self._resize(length)
            self.filed.append((int(self.cursor["decided"]), self.states[:, TRAIL].copy()))
            self.states[:, TRAIL] = np.arange(count)
            self.cursor["span"] = count
        return True

    def _resize(self, length: int) -> None:
        """In place if need be: a copy beside the original would leave much of the memory unused."""
        cursor, (rows, before, _) = self.cursor, self.lists.shape
        live = {int(cursor["source"]): cursor["sources"], int(cursor["merged"]): cursor["mergeds"]}
        if length > before and rows * length * 3 * 8 <= self.free_memory:
            old, self.lists = self.lists, np.empty((rows, length, 3), dtype=np.int64)
            for row, count in live.items():
                self.lists[row, :count] = old[row, :count]
            return
        if length > before:
            self.lists.resize((rows, length, 3), refcheck=False)
        flat = self.lists.reshape(-1)
        for row, count in sorted(live.items(), reverse=length > before):
            flat[3 * row * length :][: 3 * count] = flat[3 * row * before :][: 3 * count]
        self.lists.resize((rows, length, 3), refcheck=False)

    def keep_only_states(self) -> None:
        """Give back the memory of the other lists. The search cannot go on after this."""
        size = self.states.size
        self.lists.reshape(-1)[:size] = self.states.reshape(-1)
        self.lists.resize((1, size // 3, 3), refcheck=False)
        self.cursor["source"] = 0

    def changes(self, trail: int) -> Iterator[int]:
        """The items that the state with this trail switches to."""
        end = int(self.cursor["decided"])
        for begin, trails in reversed(self.filed):
            digits, index = divmod(int(trail), len(trails))
            yield from _spelt(self.core, self.core.decided[begin:end], digits)
            trail, end = trails[index], begin


class _Search:
    def __init__(self, problem: Problem, steps: Steps, start: Flags, limits: Limits, known: Answer) -> None:
        self.problem, self.steps, self.start, self.limits = problem, steps, start, limits
        self.bound = min(int(steps.bound), known.bound)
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
        best = max(steps.profit, problem.value(known.x))
        if best > steps.profit:  # never with rivals
            self.best_changes = np.flatnonzero(known.x != start).tolist()
        self.frontier = _Frontier(self.core, best, limits.bytes - RESERVE)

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
