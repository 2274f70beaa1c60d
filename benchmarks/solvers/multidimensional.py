"""Several constraints: the quality reached in ten seconds, and proofs of small instances. It resumes."""

import json
import time
from collections.abc import Callable, Iterable
from functools import partial
from statistics import mean
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize

import kplib
from benchmarks.peers import pins
from benchmarks.solvers.measure import Measurement, Peers, ours
from benchmarks.solvers.varied_instances import varied
from kplib import atomic
from kplib.folders import bundled, user_cache
from kplib.kernels.cache.digests import run_digest
from kplib.problems import catalogue, generators

SECONDS = 10.0
PEERS = ("highs", "cp-sat-1", "cp-sat-8")
LIMITS = 1.0, SECONDS
# The search was tuned on the Chu-Beasley instances that end in 1, 2 and 3, and on small seeds below these.
HARD_SETS = {
    size: [f"{size}-{number:02}" for number in (5, 8, 15, 18, 25, 28)]
    for size in ("cb-10.500", "cb-30.250", "cb-30.500")
} | {"gk08 to gk11": ["gk08", "gk09", "gk10", "gk11"]}
SMALL_SEEDS = range(2400, 2880)


def best_printed() -> dict[str, float]:
    """The best value that HLMS's or DEHLO's tables print for any algorithm, in the catalogue's order."""
    cells = pd.concat(
        pd.read_csv(bundled("data") / "published" / f"{paper}.csv") for paper in ("hlms", "dehlo")
    )
    best = cells[cells.statistic == "best"].groupby("instance").value.max()
    return {name: best[name] for name in catalogue.names() if name.startswith(("cb-", "gk")) and name in best}


def sample(names: list[str]) -> list[str]:
    """The first Chu-Beasley instance of each size, and every fourth GK instance."""
    firsts: dict[str, str] = {}
    for name in names:
        if name.startswith("cb-"):
            firsts.setdefault(name.rpartition("-")[0], name)
    return [*firsts.values(), *[name for name in names if name.startswith("gk")][::4]]


class Journal:
    """Measurements, kept in the user's cache for as long as the solver that made them is unchanged."""

    def __init__(self, peers: Peers, fresh: bool) -> None:
        self._peers, self._path = peers, user_cache() / "benchmarks" / "mkp.json"
        self._entries = json.loads(self._path.read_text()) if self._path.exists() and not fresh else {}
        self.version = run_digest("kplib.solvers")

    def kept(self, key: str, measure: Callable[[], Any]) -> Any:
        if key not in self._entries:
            self._entries[key] = measure()
            atomic.write(self._path, json.dumps(self._entries))
        return self._entries[key]

    def get(self, solver: str, name: str) -> Measurement:
        def measure() -> Measurement:
            instance = kplib.load(name)
            return ours(instance, SECONDS) if is_ours else self._peers.run(solver, instance, SECONDS)

        is_ours = solver == "kplib"
        version = self.version if is_ours else pins()[Peers.package(solver)][0]
        return Measurement(*self.kept(f"{solver} {version} {name} {SECONDS}", measure))


def gap(name: str, value: float) -> float:
    """In percent of the best known value."""
    best_known = catalogue.entry(name).best_known
    assert best_known is not None
    return 100 * (best_known - value) / best_known


def papers_instances(peers: Peers, *, every: bool, fresh: bool) -> None:
    printed, journal = best_printed(), Journal(peers, fresh)
    compared = list(printed) if every else sample(list(printed))
    kplib.solve(generators.chu_beasley(250, 30), 0.5)  # loads every kernel

    print(f"\nGap to the best known value in %, after {SECONDS:g} CPU seconds; * is proved optimal")
    print(f"{'':13}", *(f"{title:>9}" for title in ("printed ", "kplib ", *PEERS)))
    for name, value in printed.items():
        runs = [journal.get(solver, name) for solver in ("kplib", *(PEERS if name in compared else ()))]
        cells = (f"{gap(name, run.value):8.4f}{'*' if run.optimal else ' '}" for run in runs)
        print(f"{name:13} {gap(name, value):8.4f} ", *cells, flush=True)

    values = {name: journal.get("kplib", name).value for name in printed}
    print(
        f"\nOf {len(printed)} instances, kplib equals or beats the best printed value on "
        f"{sum(values[name] >= printed[name] for name in printed)} and beats it on "
        f"{sum(values[name] > printed[name] for name in printed)}. "
        f"The best printed values have a mean gap of {mean(map(gap, printed, printed.values())):.4f}%."
    )
    print(f"{'':9} instances  mean gap %  best known  proved  CPU s when unproved")
    for solver, names in [("kplib", list(printed)), *((solver, compared) for solver in ("kplib", *PEERS))]:
        runs = [journal.get(solver, name) for name in names]
        gaps = [gap(name, run.value) for name, run in zip(names, runs, strict=True)]
        seconds = [run.seconds for run in runs if not run.optimal] or [0.0]
        print(
            f"{solver:9} {len(names):9} {mean(gaps):11.4f} {sum(each <= 0 for each in gaps):11} "
            f"{sum(run.optimal for run in runs):7}  {min(seconds):.1f} to {max(seconds):.1f}"
        )


def hard_sets(peers: Peers, *, fresh: bool) -> None:
    """With two workers on the wall clock, so nothing else may run."""
    journal, names = Journal(peers, fresh), [name for names in HARD_SETS.values() for name in names]
    kplib.solve(generators.chu_beasley(250, 30), 0.5)  # loads every kernel

    def measure(name: str) -> list[float]:
        return [kplib.solve(name, limit, workers=2).value for limit in LIMITS]

    gaps: dict[str, list[float]] = {}
    print("\nGap to the best known value in %")
    _row("Instances", (f"{limit:g} s" for limit in LIMITS))
    print("|---|" + "--:|" * len(LIMITS))
    for name in names:
        values = journal.kept(f"hard {journal.version} {name} {LIMITS}", partial(measure, name))
        gaps[name] = [max(0.0, gap(name, value)) for value in values]  # a new best must not hide a miss
    for title, members in (HARD_SETS | {f"All {len(names)}": names}).items():
        _row(title, (f"{each:.4f}" for each in np.mean([gaps[name] for name in members], axis=0)))
    _row("Best known values reached", map(str, (np.array(list(gaps.values())) == 0).sum(axis=0)))


def _row(title: str, cells: Iterable[str]) -> None:
    print(f"| {title} | {' | '.join(cells)} |", flush=True)


def small_instances(seeds: range = SMALL_SEEDS) -> None:
    """HiGHS is asked only where kplib is not done in half a CPU second."""
    kplib.solve(generators.chu_beasley(250, 30), 0.5)
    quick, later, missed = 0, 0, []
    for instance in map(varied, seeds):
        if ours(instance, 0.5).optimal:
            quick += 1
        elif (optimum := _highs_optimum(instance)) is not None:
            run = ours(instance, SECONDS)
            later += run.optimal
            if not run.optimal:
                missed.append(f"{instance.name}: {run.value} of {optimum}")
    print(f"\nOf {len(seeds)} small instances kplib proves {quick} in half a CPU second.")
    print(
        f"HiGHS proves {later + len(missed)} of the others in one, and kplib {later} of those in {SECONDS:g}."
    )
    print(*missed, sep="\n")


def _highs_optimum(instance: kplib.Instance) -> int | None:
    groups = np.arange(instance.n) if instance.groups is None else instance.groups
    rows = [(instance.weights, 0, instance.capacities), (groups == np.unique(groups)[:, None], 0, 1)]
    start, options = time.process_time(), {"mip_rel_gap": 0, "time_limit": 2}
    result = optimize.milp(-instance.profits, constraints=rows, integrality=1, options=options)
    return round(-result.fun) if result.status == 0 and time.process_time() - start <= 1 else None
