"""Timing in processor seconds, and Markdown tables."""

import time
from collections.abc import Callable, Iterable, Sequence
from itertools import count

from kplib import Instance
from kplib.metaheuristics import Setup, configure, execute

Work = Callable[[int], int]  # from a seed to the number of evaluations made


def whole_run(algorithm: str, instance: Instance, tiny: bool, **settings: object) -> Setup:
    """The paper's budget, always in evaluations."""
    setup = configure(algorithm, instance.n, **settings)
    budget = setup.budget.evaluations or setup.options["population"] * (setup.budget.generations + 1)
    return configure(algorithm, instance.n, **settings | {"evaluations": 300 if tiny else budget})


def tuned(setup: Setup, instance: Instance) -> Work:
    """Includes all that a user waits for in a run: setting it up, and checking its result."""
    warm_up = configure(setup.algorithm, instance.n, evaluations=1, reading=setup.reading, **setup.options)
    execute(warm_up, instance, 0)
    return lambda seed: execute(setup, instance, seed).evaluations


def nanoseconds(*rivals: Work, tiny: bool, rounds: int = 3, least: float = 0.1) -> list[float]:
    """Each rival's time for one evaluation: its best of some rounds, in which they take turns."""
    times = [[_timed(work, 0 if tiny else least) for work in rivals] for _ in range(1 if tiny else rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def _timed(work: Work, least: float) -> float:
    seeds, evaluations, started = count(), 0, time.thread_time()
    while (spent := time.thread_time() - started) <= least or not evaluations:
        evaluations += work(next(seeds))
    return 1e9 * spent / evaluations


def ratio(value: float) -> str:
    return f"{value:,.{0 if value >= 100 else 1 if value >= 2 else 2}f}"


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    cells = [[f"{cell:,.0f}" if isinstance(cell, int | float) else str(cell) for cell in row] for row in rows]
    rule = ["---:" if all(row[k][:1] in "0123456789" for row in cells) else "---" for k in range(len(header))]
    return "\n".join([f"### {title}", "", *(f"| {' | '.join(row)} |" for row in (header, rule, *cells))])
