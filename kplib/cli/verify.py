"""Audit stored runs, and kplib's selections for the open instances.

Every solution is checked against its instance, and a random sample of the runs is repeated bit for bit. Runs
with a time limit are not repeated, because where the clock stops a run differs from one time to the next.
The exit status is 1 if anything is wrong.
"""

import argparse
from pathlib import Path

from kplib.errors import InputError, whole_number

_FAULTS_SHOWN = 20
_PATH = "a store, data/results, a file of runs or a CSV of selections (default: ours, and your store)"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("path", nargs="?", type=Path, help=_PATH)
    add("--selections", action="store_true", help="check kplib's selections, and no store but PATH")
    add("--store", type=Path, metavar="DIR", help="the same as PATH")
    add("--sample", type=int, default=20, metavar="N", help="how many runs to repeat (default: 20)")
    add("--seed", type=int, metavar="S", help="which runs to repeat (default: others each time)")
    add("--instances", nargs="+", default=[], metavar="FILE", help="files with instances of your own")
    add("--algorithms", nargs="+", default=[], metavar="FILE.py:NAME", help="algorithms of your own")


def main(arguments: argparse.Namespace) -> int:
    path, sample = arguments.path or arguments.store, whole_number("--sample", arguments.sample, minimum=0)
    checked, faults = 0, list[str]()
    wants_selections = getattr(arguments, "selections", False)
    only_selections = path.suffix.lower() == ".csv" if path else wants_selections
    if only_selections or wants_selections or path is None:
        checked, faults = _check_selections(path if only_selections else None)
    if not only_selections:
        runs_checked, run_faults = _check_runs(path, sample, arguments)
        checked, faults = checked + runs_checked, faults + run_faults
    for fault in faults[:_FAULTS_SHOWN]:
        print(f"WRONG {fault}")
    if not faults and not checked:
        raise InputError(
            f"No {'selection' if only_selections else 'run'} could be checked against its instance."
        )
    print(f"Failed: {len(faults):,} wrong." if faults else "Passed.")
    return 1 if faults else 0


def _check_selections(path: Path | None) -> tuple[int, list[str]]:
    """How many were checked, and what is wrong with them."""
    from kplib.problems import catalogue
    from kplib.problems.selections import fault, read_selections

    differences, faults, missing = [], [], 0
    for selection in read_selections(path):
        entry = catalogue.entry(selection.name)
        try:
            if found := fault(selection, catalogue.load(entry.name)):
                faults.append(f"the selection for {entry.name}: {found}")
            else:
                differences.append(selection.value - (entry.published or 0))
        except catalogue.MissingInstance:
            missing += 1
    checked, above, equal = (
        len(differences) + len(faults),
        sum(d > 0 for d in differences),
        differences.count(0),
    )
    print(f"{checked} selections checked against their instances, in whole numbers")
    if differences:
        below = len(differences) - above - equal
        print(f"{above} above the best published value that we found, {equal} equal to it, {below} below")
    if missing:
        print(f"{missing} not checked: the instance file is missing. {catalogue.HOW_TO_GET}")
    return checked, faults


def _check_runs(path: Path | None, sample: int, arguments: argparse.Namespace) -> tuple[int, list[str]]:
    from kplib.experiments import default_store, verify
    from kplib.problems.formats import as_instances

    if path is None:
        path = default_store()
        if not any(path.rglob("*.parquet")):
            print(f"There are no stored runs in {path}.")
            return 0, []
    audit = verify(
        path,
        sample=sample,
        seed=arguments.seed,
        instances=[instance for file in arguments.instances for instance in as_instances(file)],
        algorithms=arguments.algorithms,
    )
    print(f"{audit.runs:,} runs in {path}")
    print(f"{audit.checked:,} solutions checked against their instances, {audit.repeated:,} runs repeated")
    for reason, count in audit.skipped.items():
        print(f"{count:,} {reason}")
    return audit.checked, audit.faults
