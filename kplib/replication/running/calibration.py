"""Find a paper's `closest` reading, on its calibration instances alone.

From the as-printed reading, each open choice in turn takes the value that brings the means nearest to the
printed ones, until a whole sweep changes nothing. This is done once for each value of the paper's pivotal
choice. Every departure from the printed reading has a price, so that noise does not buy one.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import numpy as np

from kplib.analysis import verdicts
from kplib.experiments import Batch, run_batches
from kplib.metaheuristics import conventions, info
from kplib.problems import catalogue
from kplib.replication.protocol import printed
from kplib.replication.protocol.paper import Paper

RUNS = 5
SEED = 1  # not the protocol's, so that the tables never show the runs that chose their reading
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


def calibrate(
    paper: Paper,
    report: Callable[[Step], None],
    *,
    runs: int = RUNS,
    workers: int | None = None,
    store: Path | None = None,
) -> Options:
    """The closest reading's departures from the printed one."""
    rules, means = conventions(paper.name), printed.means(paper)
    instances = [catalogue.load(instance) for instance in rules.calibration_instances]

    def takes(algorithm: str, option: str) -> bool:
        return (
            option in (*info(algorithm).options, *rules.budget_options) and option not in info(algorithm).own
        )

    def judges(option: str) -> list[str]:
        """The calibration algorithms, or else the comparator whose option this is."""
        if any(takes(algorithm, option) for algorithm in rules.calibration_algorithms):
            return list(rules.calibration_algorithms)
        return sorted({algorithm for _, algorithm in means if takes(algorithm, option)})

    def distance(option: str, options: Options) -> float:
        """The mean of ln(1 + d), d being a cell's miss in units of its tolerance without the noise term."""
        cells = [(i, a) for i in instances for a in judges(option) if (i.name, a) in means]
        batches = [
            Batch(a, i, runs, f"{paper.name}/as-printed", {k: v for k, v in options.items() if takes(a, k)})
            for i, a in cells
        ]
        results = run_batches(batches, seed=SEED, workers=workers, store=store, progress=False)
        misses = []
        for (instance, algorithm), (_, rows) in zip(cells, results.groupby("batch"), strict=True):
            assert instance.best_known is not None
            cell = printed.compare(paper, means[instance.name, algorithm], rows.value, instance.best_known)
            tolerance = max(verdicts.SMALLEST_TOLERANCE, verdicts.SHARE_OF_PRINTED_GAP * cell.printed_gap)
            misses.append(abs(cell.gap - cell.printed_gap) / tolerance)
        return float(np.log1p(misses).mean())

    literal = {option: values[0] for option, values in rules.choices.items()}
    others = {option: values for option, values in rules.choices.items() if option != rules.pivot}
    ends, distances = {}, {}
    for value in rules.choices[rules.pivot]:
        for step in descend(others, literal | {rules.pivot: value}, distance):
            report(step)
        ends[value], distances[value] = step.reading, distance(rules.pivot, step.reading)
    price = {value: DEPARTURE_PRICE * len(departures(rules.choices, end)) for value, end in ends.items()}
    closest = ends[min(ends, key=lambda value: distances[value] + price[value])]
    report(Step(rules.pivot, distances, closest))
    return departures(rules.choices, closest)
