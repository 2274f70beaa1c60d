"""The arena's fixed selection of algorithms and instances, under each preset."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from kplib.arena.contest import (
    EVALUATIONS,
    RUNS,
    SOLVE_RUNS,
    SOLVE_SECONDS,
    Contest,
    named_algorithms,
    named_instances,
)
from kplib.experiments import Batch, archive
from kplib.metaheuristics import info
from kplib.metaheuristics.builtin import BUILT_IN
from kplib.parameters import Parameters
from kplib.problems import catalogue, formats
from kplib.problems.instance import Instance

ALGORITHMS = tuple(name for name in BUILT_IN if name != "hlms-c2")  # which is hlms-b by another name
PROPOSED = ("gmbo", "hlms", "dehlo2", "ms1")  # one for each paper
UNDER_PENALTY = (*PROPOSED, "cbga", "random")

# Twelve for each problem, chosen by class and size before any run.
INSTANCES = {
    "kp": (
        *(f"knapPI_{kind}_200_1000_1" for kind in "123"),
        "kp6",
        *(f"knapPI_{kind}_{n}_1000_1" for n in (500, 1000) for kind in "123"),
        *("kp1", "kp11"),
    ),
    "mkp": (
        *("cb-5.100-00", "cb-10.100-10", "gk01", "cb-5.250-20"),
        *("cb-30.100-00", "cb-5.250-00", "cb-10.250-10", "cb-30.250-20"),
        *("cb-5.500-10", "cb-10.500-00", "gk03", "sento2"),
    ),
    "dkp": tuple(f"{kind}dkp{size}" for size in "123" for kind in "uwsi"),
}
_TAKEN = {
    "smoke": [row[0] for row in INSTANCES.values()],
    "quick": ["kp6", "cb-5.100-00", "udkp1"],  # nearly all algorithms solve the smaller 0-1 instances
    "paper": [name for row in INSTANCES.values() for name in row],
}
_TAKEN_UNDER_PENALTY = 4
_RUNS = {"smoke": 2, "quick": 6, "paper": RUNS}
# Compiling the solver would take twice as long as all the runs of `quick`.
_SOLVE_SECONDS = {"smoke": SOLVE_SECONDS[:1], "quick": (), "paper": SOLVE_SECONDS}
_SMOKE_EVALUATIONS = 500


def batches(preset: str, **parameters: Any) -> list[Batch]:
    """Every run that the arena's notebook needs. With `from_results=True` this reads no instance file."""
    return [job.batch for job in select(Parameters.parse(preset=preset, **parameters)).jobs]


def select(parameters: Parameters) -> Contest:
    """`instances` replaces the selection. Built-in `algorithms` narrow the field, and your own join it."""
    preset, smoke = parameters.preset, parameters.preset == "smoke"
    built_in = [each for each in parameters.algorithms if info(each).name in BUILT_IN]
    guests = [each for each in parameters.algorithms if info(each).name not in BUILT_IN]
    field = named_algorithms([*(built_in or ALGORITHMS), *guests])
    asked = parameters.instances or _TAKEN[preset]
    chosen = named_instances(source for name in asked for source in _sources(name, parameters.from_results))
    by_kind = [[name for name in chosen if chosen[name].kind == kind] for kind in INSTANCES]
    return Contest(
        field,
        chosen,
        runs=parameters.runs or _RUNS[preset],
        evaluations=_SMOKE_EVALUATIONS if smoke else EVALUATIONS,
        reading=parameters.reading,
        solve_seconds=SOLVE_SECONDS if parameters.instances and not smoke else _SOLVE_SECONDS[preset],
        solve_runs=SOLVE_RUNS if preset == "paper" else 1,
        penalty_algorithms=tuple(name for name in field if name in UNDER_PENALTY or name not in BUILT_IN),
        penalty_instances=tuple(name for row in by_kind for name in row[:_TAKEN_UNDER_PENALTY]),
    )


def among_recorded(parameters: Parameters) -> Parameters:
    """Redrawing leaves out an algorithm that was added after the committed runs were made."""
    if parameters.algorithms or not parameters.from_results:
        return parameters
    files = archive.files(archive.committed())
    in_arena = [path for path in files if path.stem == "arena"] or files
    recorded = set(pd.read_parquet(in_arena, columns=["algorithm"])["algorithm"])
    return replace(parameters, algorithms=tuple(name for name in ALGORITHMS if name in recorded))


def _sources(name: str, recorded: bool) -> Iterator[str | Instance]:
    if not catalogue.is_name(name):
        yield from formats.read(name)
    else:
        yield name if recorded else catalogue.load_or_stand_in(name)
