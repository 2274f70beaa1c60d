"""Several constraints: the quality reached in ten CPU seconds on the papers' instances. It resumes."""

import json
from statistics import mean

import pandas as pd

import kplib
from benchmarks.peers import pins
from benchmarks.solvers.measure import Measurement, Peers, ours
from kplib import atomic
from kplib.folders import bundled, user_cache
from kplib.kernels.sources import module_digest
from kplib.problems import catalogue, generators

SECONDS = 10.0
PEERS = ("highs", "cp-sat-1", "cp-sat-8")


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

    def get(self, solver: str, name: str) -> Measurement:
        is_ours = solver == "kplib"
        version = module_digest("kplib.solvers.several") if is_ours else pins()[Peers.package(solver)][0]
        key = f"{solver} {version} {name} {SECONDS}"
        if key not in self._entries:
            instance = kplib.load(name)
            self._entries[key] = (
                ours(instance, SECONDS) if is_ours else self._peers.run(solver, instance, SECONDS)
            )
            atomic.write(self._path, json.dumps(self._entries))
        return Measurement(*self._entries[key])


def gap(name: str, value: float) -> float:
    """In percent of the best known value."""
    best_known = catalogue.entry(name).best_known
    assert best_known is not None
    return 100 * (best_known - value) / best_known


def papers_instances(peers: Peers, *, every: bool, fresh: bool) -> None:
    printed, journal = best_printed(), Journal(peers, fresh)
    compared = list(printed) if every else sample(list(printed))
    kplib.solve(generators.chu_beasley(30, 3))  # loads every kernel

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
