"""The expanding core's lists of states in memory, and the way back from a state to its items."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from kplib.solvers.knapsack import Integers
from kplib.solvers.kp.expanding_core.states import CURSOR, LIST_FULL, TRAIL, TRAIL_FULL, Core


class Frontier:
    """One growing list of states, which never takes more than `memory` bytes."""

    def __init__(self, core: Core, best: int, memory: int) -> None:
        self.core, self.memory = core, memory
        has_groups = len(core.closed) < len(core.groups)  # only they need a third list
        self.lists = np.empty((2 + has_groups, 1024, 3), dtype=np.int64)
        self.lists[0, 0] = core.capacity - core.room, core.profit, 0
        self.cursor = cursor = np.zeros(1, dtype=CURSOR)[0]
        cursor["ahead"], cursor["behind"] = core.break_item, core.break_item - 1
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
            yield from switched_items(self.core, self.core.decided[begin:end], digits)
            trail, end = trails[index], begin


def switched_items(core: Core, groups: ArrayLike, digits: int) -> Iterator[int]:
    """The items that `digits` switch to, the lowest digit standing for the first of `groups`."""
    digits, groups = int(digits), np.asarray(groups, dtype=np.int64)
    for first, end in zip(core.starts[groups].tolist(), core.starts[groups + 1].tolist(), strict=True):
        digits, digit = divmod(digits, end - first + 1)
        if digit:
            yield first + digit - 1
