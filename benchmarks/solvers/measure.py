"""One solver on one instance, on the CPU clock."""

import json
import signal
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import numpy as np

import kplib
from kplib.solvers import limits


class Measurement(NamedTuple):
    value: float
    optimal: bool
    seconds: float


def measured(solve: Callable[[], kplib.Solution]) -> Measurement:
    start = time.process_time()
    solution = solve()
    return Measurement(solution.value, solution.optimal, time.process_time() - start)


def ours(instance: kplib.Instance, seconds: float, repeats: int = 1) -> Measurement:
    """The whole call of kplib.solve, checks included; the median of `repeats`."""
    with mock.patch.object(limits, "clock", time.process_time):
        runs = [measured(lambda: kplib.solve(instance, seconds, workers=1)) for _ in range(repeats)]
    return sorted(runs, key=lambda run: run.seconds)[repeats // 2]


class Peers:
    def __init__(self, python: Callable[[str], Path]) -> None:
        self._python = python

    @staticmethod
    def package(solver: str) -> str:
        return "highspy" if solver == "highs" else "ortools"

    def run(self, solver: str, instance: kplib.Instance, seconds: float) -> Measurement:
        """The peer's answer is re-checked here. One that is killed at `seconds` has value 0."""
        form, groups = instance.integers, instance.groups
        problem = {
            "solver": solver,
            "seconds": seconds,
            "profits": form.profits.tolist(),
            "weights": form.weights.tolist(),
            "capacities": form.capacities.tolist(),
            "groups": []
            if groups is None
            else [np.flatnonzero(groups == g).tolist() for g in np.unique(groups)],
        }
        command = [str(self._python(self.package(solver))), str(Path(__file__).with_name("peer.py"))]
        process = subprocess.run(command, input=json.dumps(problem), capture_output=True, text=True)
        if process.returncode == -signal.SIGPROF:
            return Measurement(0, False, seconds)
        if process.returncode:
            raise RuntimeError(f"{solver} failed on {instance.name}:\n{process.stderr}")
        items, optimal, taken = json.loads(process.stdout.splitlines()[-1])
        x = np.isin(np.arange(instance.n), items)
        if not instance.is_feasible(x):
            raise RuntimeError(f"{solver} overfilled {instance.name}.")
        return Measurement(instance.value(x), optimal, taken)
