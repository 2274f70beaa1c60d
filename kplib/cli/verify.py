"""Audit stored runs: check every solution, and repeat a random sample bit for bit.

The exit status is 1 if any run is wrong. Runs with a time limit are checked but not repeated, because where
the clock stops a run differs from one time to the next.
"""

import argparse
from pathlib import Path

from kplib.errors import InputError, whole_number

_FAULTS_SHOWN = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("path", nargs="?", type=Path, help="a store, data/results or one file (default: your store)")
    add("--store", type=Path, metavar="DIR", help="the same as PATH")
    add("--sample", type=int, default=20, metavar="N", help="how many runs to repeat (default: 20)")
    add("--seed", type=int, metavar="S", help="which runs to repeat (default: others each time)")
    add("--instances", nargs="+", default=[], metavar="FILE", help="files with instances of your own")
    add("--algorithms", nargs="+", default=[], metavar="FILE.py:NAME", help="algorithms of your own")


def main(arguments: argparse.Namespace) -> int:
    from kplib.experiments import default_store, verify
    from kplib.problems.formats import as_instances

    path = arguments.path or arguments.store or default_store()
    audit = verify(
        path,
        sample=whole_number("--sample", arguments.sample, minimum=0),
        seed=arguments.seed,
        instances=[instance for file in arguments.instances for instance in as_instances(file)],
        algorithms=arguments.algorithms,
    )
    print(f"{audit.runs:,} runs in {path}")
    print(f"{audit.checked:,} solutions checked against their instances, {audit.repeated:,} runs repeated")
    for reason, count in audit.skipped.items():
        print(f"{count:,} {reason}")
    for fault in audit.faults[:_FAULTS_SHOWN]:
        print(f"WRONG {fault}")
    if not audit.faults and not audit.checked:
        raise InputError("No run could be checked against its instance.")
    print(f"Failed: {len(audit.faults):,} wrong." if audit.faults else "Passed.")
    return 1 if audit.faults else 0
