"""Time whichever kplib is on the path, on one constraint. It prints JSON for `beside_release`."""

import json
import sys
import time

import numpy as np

import kplib
from kplib.problems import generators
from kplib.solvers import limits

SECONDS = 3.0  # a run that is cut off counts with the time it had


def generated(kind: str, n: int, top: int, seed: int) -> kplib.Instance:
    """Pisinger's thirteen classes: the generator's eleven and two more. And profits on parallel lines."""
    tightness, rng = (0.5, 0.3, 0.7)[seed % 3], np.random.default_rng(seed)
    if kind == "similar-weights":
        profits, weights = rng.integers(1, top + 1, n), 100 * top + rng.integers(0, top // 10 + 1, n)
    elif kind == "multiple-strongly-correlated":
        weights = rng.integers(1, top + 1, n)
        profits = weights + np.where(weights % 6 == 0, 3, 2) * top // 10
    elif "lines" in kind:
        count, weights = int(kind[0]), rng.integers(1, top + 1, n)
        tenths, others = (1 + rng.permutation(5)) * top // 10, rng.integers(top // 20, top // 2, 5)
        profits = weights + (tenths if "round" in kind else others)[rng.integers(count, size=n)]
    else:
        return generators.pisinger(kind, n, top, seed, tightness=tightness)
    return kplib.Instance(profits, weights, int(tightness * weights.sum()))


def timed(instance: kplib.Instance) -> tuple[float, bool, float]:
    """The value, whether it is proved, and the least time of the calls that fill a hundredth of a second."""
    times: list[float] = []
    while sum(times) < 0.01:
        start = time.process_time()
        solution = kplib.solve(instance, SECONDS)
        times.append(time.process_time() - start)
    return solution.value, solution.optimal, min(times)


if __name__ == "__main__":
    limits.clock = time.process_time
    for warm_up in ("subset-sum", 30, 10**12), ("circle", 300, 10**4), ("strongly-correlated", 1000, 10**4):
        kplib.solve(generators.pisinger(*warm_up))
    print(json.dumps([timed(generated(*case)) for case in json.loads(sys.argv[1])]))
