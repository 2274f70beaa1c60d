"""The same runs compiled for this processor, and for AVX2 alone, which is all that most laptops have."""

import os
import platform
import subprocess
import sys
from statistics import median

from benchmarks.searches.measuring import table, tuned
from kplib.metaheuristics import configure, execute
from kplib.problems.catalogue import load_or_stand_in

CASES = [
    ("dehlo2", "cb-5.250-00"),
    ("hlms", "cb-5.250-00"),
    ("gmbo", "kp5"),
    ("ms1", "udkp5"),
    ("cbga", "udkp5"),
]
COORDINATES = 5_000_000  # evaluations times items, in one run
ROUNDS = 40
AVX2 = {"NUMBA_CPU_NAME": "x86-64-v3", "NUMBA_CPU_FEATURES": "+avx2"}


def serve() -> None:
    """Numba's target is fixed for a process. This one answers each line with a run's time and value."""
    for line in sys.stdin:
        algorithm, name, seed = line.split()
        instance = load_or_stand_in(name)
        setup = configure(algorithm, instance.n, evaluations=COORDINATES // instance.n)
        tuned(setup, instance)
        result = execute(setup, instance, int(seed))
        print(1e9 * result.seconds / result.evaluations, result.value, flush=True)


def ask(server: "subprocess.Popen[str]", *words: object) -> list[float]:
    assert server.stdin and server.stdout
    print(*words, file=server.stdin, flush=True)
    return [float(word) for word in server.stdout.readline().split()]


def start(environment: dict[str, str]) -> "subprocess.Popen[str]":
    command, pipe = [sys.executable, "-m", __name__], subprocess.PIPE
    return subprocess.Popen(command, env=os.environ | environment, stdin=pipe, stdout=pipe, text=True)


def report(tiny: bool) -> str:
    if platform.machine().lower() not in ("x86_64", "amd64"):
        return "This processor has no AVX2."
    rows = []
    with start({}) as own, start(AVX2) as narrow:
        for case in CASES[:1] if tiny else CASES:
            turns = [(ask(own, *case, k), ask(narrow, *case, k)) for k in range(1 if tiny else ROUNDS)]
            assert all(first[1] == second[1] for first, second in turns), "the results differ"
            times = [median(turn[side][0] for turn in turns) for side in (0, 1)]
            rows.append([*case, *times, f"{times[1] / times[0]:.1f}"])
    header = ["Algorithm", "Instance", "This processor, ns", "AVX2 alone, ns", "Ratio"]
    return table("One evaluation without AVX-512", header, rows)


if __name__ == "__main__":
    serve()
