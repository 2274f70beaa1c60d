"""Search the instances whose optimum is unknown, and keep each selection that beats ours.

Without --seeds, this repeats every run of data/instances/searches.csv. With --seeds it makes new runs, and
adds them to that file. Either way it resumes where it was interrupted. Limits are in processor seconds.
"""

import argparse
import csv
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import kplib
from kplib import atomic
from kplib.arena.open_instances import OPEN
from kplib.errors import InputError
from kplib.folders import bundled, user_cache
from kplib.problems import catalogue
from kplib.problems.selections import Selection, fault, read_selections
from kplib.solvers.knapsack import Flags, presolved
from kplib.solvers.limits import Limits, timed_by
from kplib.solvers.mkp.portfolio import Portfolio

SEARCHES, SELECTIONS = (bundled("data") / "instances" / name for name in ("searches.csv", "selections.csv"))


class Settings(NamedTuple):
    """As the log spells them."""

    name: str
    seed: str
    workers: str
    megabytes: str
    limit: str
    target: str  # the value at which the run stops, or nothing


class Watched(Portfolio):
    """The search of `kplib.solve`, which notes when it last improved and stops at a target."""

    def __init__(self, instance: kplib.Instance, run: Settings) -> None:
        self.target, self.found_after = float(run.target or "inf"), 0.0
        with timed_by(time.process_time):
            limits = Limits(float(run.limit), float(run.megabytes), int(run.workers))
        super().__init__(presolved(instance), limits, np.random.default_rng(int(run.seed)))

    @property
    def running(self) -> bool:
        return self.incumbent * self.problem.profit_unit < self.target and super().running

    def _accept(self, found: Flags | None) -> bool:
        if improved := super()._accept(found):
            self.found_after = self.limits.elapsed
        return improved


def logged(path: Path) -> list[Settings]:
    rows = csv.DictReader(path.read_text().splitlines() if path.exists() else [])
    return [Settings(*(row[field] for field in Settings._fields)) for row in rows]


def log_run(path: Path, *cells: Any) -> None:
    before = (
        path.read_text() if path.exists() else ",".join(Settings._fields) + ",value,found_after,seconds\n"
    )
    atomic.write(path, before + ",".join(map(str, cells)) + "\n")


def search(run: Settings, log: Path) -> None:
    held = {each.name: each for each in read_selections(SELECTIONS)}
    ours, instance = held[run.name].value if run.name in held else 0, kplib.load(run.name)
    if log == SEARCHES and run.target and ours >= float(run.target):
        return
    watched = Watched(instance, run)
    x = watched.problem.selection(watched.run().x, instance.n)
    found = Selection(run.name, int(instance.value(x)), tuple(np.flatnonzero(x).tolist()))
    if problem := fault(found, instance):
        raise RuntimeError(f"The selection for {run.name} is wrong: {problem}.")
    seconds = watched.limits.elapsed
    for path in {log, SEARCHES} if found.value > ours else {log}:
        log_run(path, *run, found.value, f"{watched.found_after:.2f}", f"{seconds:.2f}")
    if found.value > ours:
        rows = sorted((held | {run.name: found}).values())
        lines = [f"{name},{value},{' '.join(map(str, items))}\n" for name, value, items in rows]
        atomic.write(SELECTIONS, "name,value,items\n" + "".join(lines))
    versus = f"published {catalogue.entry(run.name).published}, ours {ours}"
    print(f"{run.name}, seed {run.seed}: {found.value} in {seconds:.1f} s ({versus})", flush=True)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.solvers.open_instances", description=__doc__)
    parser.add_argument("names", nargs="*", help="names or patterns; default: cb-30.500 and gk07 to gk11")
    parser.add_argument("--seeds", type=int, nargs="+", default=[])
    parser.add_argument("--seconds", type=float, default=60, help="for each new run; default: 60")
    parser.add_argument("--megabytes", type=int, default=1024, help="default: 1024")
    parser.add_argument("--workers", type=int, default=1, help="default: 1")
    parser.add_argument(
        "--below", action="store_true", help="search only until the published value is reached"
    )
    given = parser.parse_args(arguments)
    try:
        log, entries = SEARCHES, catalogue.matching(given.names or (OPEN if given.seeds else ()))
        limits = given.workers, given.megabytes, f"{given.seconds:g}"
        runs = [
            Settings(*map(str, (entry.name, seed, *limits, entry.published if given.below else "")))
            for seed in given.seeds
            for entry in entries
            if not entry.optimal
        ]
        if not given.seeds:
            log, names = user_cache() / "benchmarks" / "searches.csv", {entry.name for entry in entries}
            runs = [run for run in logged(SEARCHES) if run.name in names]
        for run in runs:
            if run not in logged(log):
                search(run, log)
        print(f"Nothing is left to run. The runs are listed in {log}.")
    except InputError as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
