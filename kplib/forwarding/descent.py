"""The coordinate descent that calibration once was, and its way of reporting."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import cycle, islice
from typing import Any

from kplib import papers
from kplib.replication.running import calibration

DEPARTURE_PRICE = 0.02
_MOST_SWEEPS = 10

Options = dict[str, Any]
Choices = Mapping[str, tuple[Any, ...]]


@dataclass(frozen=True)
class Step:
    """One open choice under trial: the distance that each of its values gave, and the reading kept."""

    option: str
    distances: dict[Any, float]
    reading: Options


def descend(choices: Choices, start: Options, distance: Callable[[str, Options], float]) -> Iterator[Step]:
    """Coordinate descent. It ends when every choice has been tried since the last change."""
    current, unchanged = dict(start), 0
    for option in islice(cycle(choices), _MOST_SWEEPS * len(choices)):
        literal = choices[option][0]
        distances = {value: distance(option, current | {option: value}) for value in choices[option]}
        kept = min(distances, key=lambda value: distances[value] + DEPARTURE_PRICE * (value != literal))
        unchanged = unchanged + 1 if kept == current[option] else 1
        current[option] = kept
        yield Step(option, distances, dict(current))
        if unchanged == len(choices):
            return


def departures(choices: Choices, reading: Options) -> Options:
    return {option: value for option, value in reading.items() if value != choices[option][0]}


def calibrate(name: str, report: Callable[[Step], None], **settings: Any) -> Options:
    """Today's calibration. A step gives, for each value of a choice, the least distance that came with it."""
    paper = papers.paper(name)
    explored = calibration.calibrate(paper, **settings)
    rules = calibration.conventions(name)
    closest = rules.settled(explored[0].options)
    for option in closest:
        distances: dict[Any, float] = {}
        for reading in sorted(explored, key=lambda each: each.distance):
            if option in (values := rules.settled(reading.options)):
                distances.setdefault(values[option], reading.distance)
        report(Step(option, distances, closest))
    return dict(explored[0].options)
