"""Find a paper's `closest` and plausible readings, on its calibration instances alone."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from kplib.analysis.verdicts import gap
from kplib.errors import InputError
from kplib.experiments import Batch, run_batches
from kplib.metaheuristics import conventions
from kplib.replication.protocol import candidates
from kplib.replication.protocol.candidates import Candidate, Options
from kplib.replication.protocol.paper import Paper
from kplib.replication.running.distance import Gaps, Target
from kplib.replication.running.exploration import MARGIN, Exploration

RUNS = 12  # a finalist has about so many times the runs of a first look
SEED = 1  # not the protocol's, so that the tables never show the runs that chose their reading


def calibrate(
    paper: Paper,
    report: Callable[[str], None] = lambda line: None,
    *,
    runs: int | None = None,
    workers: int | None = None,
    store: Path | None = None,
) -> list[Candidate]:
    """The explored readings, the closest first. With a `store`, an interrupted calibration resumes."""
    rules = conventions(paper.name)
    target = Target(paper, rules.calibration_instances, rules.calibration_algorithms)
    if not target.cells:
        raise InputError(f"{paper.label} prints no mean of its calibration algorithms on those instances.")

    def measure(target: Target, readings: Sequence[Options], runs: int) -> list[Gaps]:
        batches = [
            Batch(name, instance, runs, f"{paper.name}/as-printed", candidates.taken(paper, name, options))
            for options in readings
            for instance, name in target.cells
        ]
        done = run_batches(batches, seed=SEED, workers=workers, store=store, progress=False)
        values = done["value"].to_numpy(float).reshape(len(readings), len(target.cells), runs)
        gaps = list(gap(values, target.references[:, None]))
        report(f"{len(readings):3} x {runs:2} runs: least distance {min(map(target.distance, gaps)):.3f}")
        return gaps

    full = runs or rules.calibration_runs
    stages = max(full // RUNS, 1), max(full // 4, 1), full
    shared = {
        option: values
        for option, values in rules.choices.items()
        if any(candidates.taken(paper, name, {option: None}) for name in rules.calibration_algorithms)
    }
    explored = Exploration(replace(rules, choices=shared), target, partial(measure, target), stages).run()

    apart: dict[str, Any] = {}  # a choice that only a reconstructed rival reads is settled on its means
    for option in [name for name in rules.choices if name not in shared]:
        readers = [name for name in paper.algorithms if candidates.taken(paper, name, {option: None})]
        own, values = Target(paper, rules.calibration_instances, readers), rules.choices[option]
        if own.cells:
            gaps = measure(own, [{**explored[0].options, option: value} for value in values], stages[1])
            distances = list(map(own.distance, gaps))
            apart[option] = next(
                v for v, d in zip(values, distances, strict=True) if d <= min(distances) + MARGIN
            )
    return [
        each
        if each.name in rules.readings.keys() - {"closest"}
        else each._replace(options=rules.departures({**each.options, **apart}))
        for each in explored
    ]
