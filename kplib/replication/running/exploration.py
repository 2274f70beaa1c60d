"""Search a paper's readings for those nearest to its printed means. This module makes no runs itself."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from math import prod
from random import Random
from typing import Any

from kplib.analysis.verdicts import STANDARD_ERRORS
from kplib.metaheuristics.readings import AGAINST, Conventions
from kplib.replication.protocol.candidates import Candidate, Options
from kplib.replication.running.distance import Gaps, Target

MARGIN = 0.1  # a reading is plausible if its distance is at most this much above the least
FEWEST_KEPT = 10
EXPLORED = 240
_AT_RANDOM, _BROOD, _PARENTS = 80, 20, 12
_SECOND_LOOK, _FINALISTS = 40, 8
_REFINEMENTS = 2

Reading = tuple[tuple[str, Any], ...]  # departures from the printed reading, in the order of the choices
Measure = Callable[[Sequence[Options], int], list[Gaps]]  # so many runs under each of these readings


class Exploration:
    """Many readings get few runs, and the best get more. `runs` has the numbers for the three stages."""

    def __init__(
        self, rules: Conventions, target: Target, measure: Measure, runs: tuple[int, int, int]
    ) -> None:
        self.rules, self.target, self.measure = rules, target, measure
        self.few, self.more, self.full = runs
        self.distances: dict[int, dict[Reading, float]] = defaultdict(dict)  # by the number of runs
        self._gaps: dict[Reading, Gaps] = {}  # of the finalists
        self._dice = Random(0)
        named = {name: values for name, values in rules.readings.items() if name != "closest"}
        self.named = {name: self._reading(values) for name, values in named.items()}

    def run(self) -> list[Candidate]:
        """Every reading that was tried, the closest first and then the others that are kept."""
        self._breed()
        self._try(self._best(self.few, _SECOND_LOOK), self.more)
        self._try([*self._best(self.more, _FINALISTS), *self.named.values()], self.full)
        for _ in range(_REFINEMENTS):
            before = self.closest()
            self._undo_departures()
            self._vary_closest()
            if self.closest() == before:
                break
        self._undo_departures()
        self._try(self._best(self.more, FEWEST_KEPT), self.full)
        return self._candidates()

    def closest(self) -> Reading:
        """The most literal of the finalists that fit as well as the best, within noise."""
        distances = self.distances[self.full]
        best = self._best(self.full, 1)[0]

        def ties(reading: Reading) -> bool:
            noise = STANDARD_ERRORS * self.target.noise(self._gaps[reading], self._gaps[best])
            return distances[reading] - distances[best] <= min(noise, MARGIN)

        def liberties(reading: Reading) -> tuple[int, int, float]:
            """A stated choice that the reading leaves without effect is contradicted too."""
            against = sum(self.rules.standing(*departure) == AGAINST for departure in reading)
            against += len(
                (self.rules.in_text.keys() & self.rules.choices) - self.rules.settled(dict(reading)).keys()
            )
            return against, len(reading), distances[reading]

        return min(filter(ties, distances), key=liberties)

    def _reading(self, values: Options) -> Reading:
        return tuple(self.rules.departures(values).items())

    def _values(self, reading: Reading) -> set[tuple[str, Any]]:
        return set(self.rules.settled(dict(reading)).items())

    def _try(self, readings: Iterable[Reading], runs: int) -> None:
        new = [reading for reading in dict.fromkeys(readings) if reading not in self.distances[runs]]
        for reading, gaps in zip(new, self.measure(list(map(dict, new)), runs) if new else [], strict=True):
            self.distances[runs][reading] = self.target.distance(gaps)
            if runs == self.full:
                self._gaps[reading] = gaps

    def _best(self, runs: int, count: int) -> list[Reading]:
        return sorted(self.distances[runs], key=self.distances[runs].__getitem__)[:count]

    def _pick(self, items: Sequence[Any]) -> Any:
        return items[int(self._dice.random() * len(items))]  # only `random` is the same in every Python

    def _fresh(self, draw: Callable[[], Options], count: int) -> list[Reading]:
        """Up to `count` readings that are new. A small space runs out of them."""
        found: dict[Reading, None] = {}
        for _ in range(100 * count):
            if len(found) < count and (reading := self._reading(draw())) not in self.distances[self.few]:
                found[reading] = None
        return list(found)

    def _breed(self) -> None:
        """Readings at random, then broods that mix two of the best and change a choice or two."""
        choices, pivot = self.rules.choices, self.rules.pivot
        self._try(self.named.values(), self.few)
        drawn = self._fresh(
            lambda: {name: self._pick(values) for name, values in choices.items()}, _AT_RANDOM
        )
        self._try(drawn, self.few)

        def child() -> Options:
            pair = dict(self._pick(parents)), dict(self._pick(parents))
            return {
                name: self._pick(values)
                if self._dice.random() < 2 / len(choices)
                else self._pick(pair).get(name, values[0])
                for name, values in choices.items()
            }

        while (room := min(EXPLORED, prod(map(len, choices.values()))) - len(self.distances[self.few])) > 0:
            ranked = self._best(self.few, EXPLORED)
            champions = {dict(reading).get(pivot): reading for reading in reversed(ranked)}
            parents = [*ranked[:_PARENTS], *champions.values()]
            if not (brood := self._fresh(child, min(_BROOD, room))):
                break
            self._try(brood, self.few)

    def _undo_departures(self) -> None:
        """Each departure of the closest reading has to earn its place against the printed value."""
        for option in self.rules.choices:
            closest = dict(self.closest())
            if closest.pop(option, None) is not None:
                self._try([self._reading(closest)], self.full)

    def _vary_closest(self) -> None:
        """Give every value that no plausible reading has yet its chance, beside the closest reading."""
        closest = self.closest()
        present = {value for reading in self._plausible() for value in self._values(reading)}
        varied = [
            self._reading({**dict(closest), option: value})
            for option, values in self.rules.choices.items()
            for value in values
            if (option, value) not in present
        ]
        self._try([closest, *varied], self.more)
        limit = self.distances[self.more][closest] + MARGIN
        self._try([reading for reading in varied if self.distances[self.more][reading] <= limit], self.full)

    def _plausible(self) -> list[Reading]:
        distances = self.distances[self.full]
        ranked = self._best(self.full, len(distances))
        return [reading for reading in ranked if distances[reading] <= distances[ranked[0]] + MARGIN]

    def _spread(self) -> list[Reading]:
        """The closest, then plausible readings until each of their values appears, then the next best."""
        kept, plausible = [self.closest()], self._plausible()
        kept += [reading for reading in self.named.values() if reading in plausible and reading not in kept]
        missing = set().union(*map(self._values, plausible)) - set().union(*map(self._values, kept))
        while missing:
            kept.append(max(plausible, key=lambda reading: len(self._values(reading) & missing)))
            missing -= self._values(kept[-1])
        others = [reading for reading in self._best(self.full, EXPLORED) if reading not in kept]
        return kept + others[: max(FEWEST_KEPT - len(kept), 0)]

    def _candidates(self) -> list[Candidate]:
        measured = {
            reading: (distance, runs)
            for runs in sorted(self.distances)
            for reading, distance in self.distances[runs].items()
        }
        (closest, *others), plausible = self._spread(), self._plausible()
        unnamed = sorted(
            (each for each in others if each not in self.named.values()), key=measured.__getitem__
        )
        names = [("closest", closest), *self.named.items()]
        names += [(f"reading-{number:02}", each) for number, each in enumerate(unnamed, start=1)]
        rest = sorted(
            measured.keys() - dict(names).values(), key=lambda r: (-measured[r][1], measured[r], str(r))
        )
        return [
            Candidate(name, dict(reading), *measured[reading], reading in plausible)
            for name, reading in [*names, *(("", reading) for reading in rest)]
        ]
