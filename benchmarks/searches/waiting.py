"""How long a new process takes to its first result, with an empty cache and with a filled one."""

import os
import subprocess
import sys
import tempfile

from benchmarks.searches.measuring import table

FIRST_RUN = "import kplib; kplib.run({!r}, 'kp1', evaluations=1000)"
HELP = "import runpy, sys; sys.argv[1:] = ['--help']; runpy.run_module('kplib', run_name='__main__')"


def process_seconds(code: str, cache: str) -> float:
    clock = "import atexit, time; atexit.register(lambda: print(time.process_time()))"
    command, environment = [sys.executable, "-c", f"{clock}\n{code}"], os.environ | {"KPLIB_CACHE": cache}
    output = subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True)
    return float(output.stdout.split()[-1])


def report(tiny: bool) -> str:
    rows = []
    for algorithm in ["greedy"] if tiny else ["gmbo", "hlms", "dehlo2"]:
        with tempfile.TemporaryDirectory() as cache:
            cold, warm = (process_seconds(FIRST_RUN.format(algorithm), cache) for _ in range(2))
        rows.append([f"`kplib.run` of {algorithm} on kp1", f"{cold:.1f}", f"{warm:.2f}"])
    with tempfile.TemporaryDirectory() as cache:
        rows.append(["`kplib --help`", *(f"{process_seconds(HELP, cache):.2f}" for _ in range(2))])
    return table("Start-up, processor seconds", ["A new process", "Empty cache", "From the cache"], rows)
