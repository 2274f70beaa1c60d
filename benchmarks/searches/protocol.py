"""What the runs of the full protocol cost, estimated from a sample of whole runs."""

import time
from typing import NamedTuple

import numpy as np

from benchmarks.searches.measuring import table, tuned
from kplib import Instance, papers
from kplib.metaheuristics import Setup, configure
from kplib.problems.catalogue import load_or_stand_in
from kplib.replication.running import schedule

SAMPLE = 40  # runs of each paper


class Series(NamedTuple):
    setup: Setup
    instance: Instance
    runs: int

    @property
    def size(self) -> int:
        """Roughly the coordinates that one run moves."""
        budget, population = self.setup.budget, self.setup.options.get("population", 1)
        evaluations = budget.evaluations or population * (budget.generations + 1)
        return self.instance.n * (1 if self.setup.algorithm == "greedy" else evaluations)


def distinct_series(paper: str, preset: str) -> list[Series]:
    """A run that two batches ask for is computed once."""
    found: dict[tuple[str, ...], Series] = {}
    loaded: dict[str, Instance] = {}
    for batch in schedule.batches(papers.paper(paper), preset):
        instance = batch.instance
        if isinstance(instance, str):
            instance = loaded[instance] = loaded.get(instance) or load_or_stand_in(instance)
        budget = {"evaluations": batch.evaluations, "generations": batch.generations}
        setup = configure(batch.algorithm, instance.n, reading=batch.reading, **budget, **batch.options)
        key = setup.algorithm, repr((setup.options, setup.budget)), instance.fingerprint
        if key not in found or found[key].runs < batch.runs:
            found[key] = Series(setup, instance, batch.runs)
    return [found[key] for key in sorted(found)]


def estimated_seconds(series: list[Series], sample: int) -> float:
    """Samples at even steps through the total size, so that a series is drawn as often as it weighs."""
    sizes = np.cumsum([each.size * each.runs for each in series], dtype=float)
    drawn = [series[k] for k in np.searchsorted(sizes, (np.arange(sample) + 0.5) / sample * sizes[-1])]
    return sizes[-1] * float(np.mean([run_seconds(each) / each.size for each in drawn]))


def run_seconds(series: Series) -> float:
    work = tuned(series.setup, series.instance)
    started = time.thread_time()
    work(0)
    return time.thread_time() - started


def report(tiny: bool) -> str:
    costs = []
    for paper in papers.NAMES:
        series = distinct_series(paper, "smoke" if tiny else "paper")
        costs.append(
            (paper, sum(each.runs for each in series), estimated_seconds(series, 1 if tiny else SAMPLE))
        )
    costs.append(("all four", sum(cost[1] for cost in costs), sum(cost[2] for cost in costs)))
    rows = [[paper, runs, f"{seconds / 60:.1f}"] for paper, runs, seconds in costs]
    return table("The full protocol, estimated", ["Paper", "Runs", "Core-minutes"], rows)
