"""Search each instance with and without thinned beams, in turns, and compare the values.

The memory is small by default, so that it is full within a fraction of a second.
"""

import argparse
from unittest.mock import patch

import numpy as np

import kplib
from benchmarks.solvers.open_instances import Settings, Watched
from kplib.problems import catalogue
from kplib.solvers.mkp.beam_search import jobs


def shortfall(run: Settings, thinning: float) -> float:
    """How far the search ends below the best known value."""
    instance = kplib.load(run.name)
    with patch.object(jobs, "THINNING", thinning):
        search = Watched(instance, run)
        x = search.problem.selection(search.run().x, instance.n)
    return float(catalogue.entry(run.name).best_known - instance.value(x))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.solvers.thinning", description=__doc__)
    parser.add_argument("names", nargs="*", default=["cb-30.500"], help="default: cb-30.500")
    parser.add_argument("--seeds", nargs="+", default=["0", "1"], help="default: 0 1")
    parser.add_argument("--seconds", default="3", help="processor seconds for each run; default: 3")
    parser.add_argument("--megabytes", default="4", help="default: 4")
    given = parser.parse_args()
    runs = [
        Settings(entry.name, seed, "1", given.megabytes, given.seconds, str(entry.best_known))
        for entry in catalogue.matching(given.names)
        for seed in given.seeds
    ]
    plain, thinned = np.transpose([[shortfall(run, power) for power in (0, jobs.THINNING)] for run in runs])
    better, worse = (thinned < plain).sum(), (thinned > plain).sum()
    print(f"Of {len(runs)} runs, thinning makes {better} better and {worse} worse.")
    print(f"Mean shortfall from the best known value: {plain.mean():.1f} without, {thinned.mean():.1f} with.")


if __name__ == "__main__":
    main()
