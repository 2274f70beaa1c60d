"""Measure kplib's speed and print the tables of docs/performance.md as Markdown."""

import argparse
import os
import platform
import sys
import time
from importlib import import_module

SEARCH_SECTIONS = (
    "plain",
    "libraries",
    "algorithms",
    "processors",
    "scaling",
    "waiting",
    "protocol",
    "workers",
    "own",
    "own_workers",
)
SECTIONS = (*SEARCH_SECTIONS, "first_run", "solvers")


def machine() -> str:
    import llvmlite.binding
    import numba

    processor = f"{os.cpu_count()} cores ({llvmlite.binding.get_host_cpu_name()})"
    software = f"Python {platform.python_version()}, Numba {numba.__version__}"
    return f"{platform.system()} {platform.machine()}, {processor}, {software}."


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "sections",
        nargs="*",
        help=f"any of {', '.join(SECTIONS)} (default: all but the last two, which are slow)",
    )
    parser.add_argument("--tiny", action="store_true", help="only check that the benchmarks work")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.sections if name not in SECTIONS]:
        parser.error(f"unknown section {unknown[0]!r}; choose from {', '.join(SECTIONS)}")
    for name in "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS":
        os.environ[name] = "1"

    print(machine(), end="\n\n")
    for name in arguments.sections or SEARCH_SECTIONS:
        started = time.perf_counter()
        if name == "solvers":
            from benchmarks import peers, solvers

            solvers.main(peers.peers_python, ["hard"] if arguments.tiny else solvers.PARTS)
        else:
            module = import_module(f"benchmarks.{'searches.' * (name in SEARCH_SECTIONS)}{name}")
            print(module.report(arguments.tiny), end="\n\n", flush=True)
        print(f"{name}: {time.perf_counter() - started:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    main()
