"""Solve every instance in a file, or a named one, and say how good the answer is."""

import argparse
import json
import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from kplib.problems.instance import Instance
    from kplib.solvers import Solution

DEFAULT_SECONDS = 10.0
_COLUMN_FLAGS = {
    "profit": ("COL", "the column to maximise"),
    "weight": ("COL,...", "the columns that have a capacity"),
    "group": ("COL|none", "pack at most one item of each label in this column"),
    "copies": ("COL|none", "pack up to so many of each item"),
    "required": ("COL|none", "pack the items marked yes, or at least so many of each"),
    "columns": ("NAME,...", "the headings of a table that has none, such as name,profit,weight"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source",
        metavar="FILE_OR_NAME",
        help="a table of items, a benchmark file, a name, or - for standard input",
    )
    parser.add_argument("--algorithm", metavar="A", help="run this metaheuristic instead of the solver")
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="S",
        help=f"seconds for each instance; default: {DEFAULT_SECONDS:g}, or the algorithm's own budget",
    )
    parser.add_argument(
        "--memory-limit",
        type=float,
        default=1024,
        metavar="MB",
        help="for the solver's search; default: 1024",
    )
    parser.add_argument("--format", metavar="F", help="the file's layout, if its content leaves that open")
    parser.add_argument(
        "--capacity",
        action="append",
        metavar="C",
        help="supply or replace the capacities: 50, or 50,20, or weight=50,volume=20",
    )
    for flag, (metavar, meaning) in _COLUMN_FLAGS.items():
        parser.add_argument(f"--{flag}", metavar=metavar, help=meaning)
    parser.add_argument("--seed", type=int, default=0, help="of the random search; default: 0")
    parser.add_argument(
        "--workers", type=int, metavar="N", help="cores to use with several constraints; default: all"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object for each instance")


def main(arguments: argparse.Namespace) -> int:
    from kplib.problems.formats import as_instances
    from kplib.solvers.summary import as_record, as_text

    columns = {flag: getattr(arguments, flag, None) for flag in _COLUMN_FLAGS}
    instances = as_instances(
        arguments.source, format=arguments.format, capacity=arguments.capacity, **columns
    )
    for position, instance in enumerate(instances):
        solution = _solved(instance, arguments)
        if arguments.json:
            print(json.dumps(as_record(instance, solution)), flush=True)
        else:
            _print_in_any_encoding("\n" * bool(position) + as_text(instance, solution))
    return 0


def _solved(instance: "Instance", arguments: argparse.Namespace) -> "Solution":
    from kplib.solvers import reformulation
    from kplib.solvers.dispatch import quick_bound, solve

    seconds = DEFAULT_SECONDS if arguments.time_limit is None else arguments.time_limit
    workers = getattr(arguments, "workers", None)
    if arguments.algorithm is None:
        options = {"memory_limit": arguments.memory_limit, "seed": arguments.seed, "workers": workers}
        return solve(instance, seconds, **options)

    from kplib.metaheuristics import configure, run

    def search(plain: "Instance") -> tuple[Any, int, str]:
        bound = quick_bound(plain, seconds, arguments.memory_limit)
        result = run(arguments.algorithm, plain, seed=arguments.seed, time_limit=arguments.time_limit)
        return result.x, bound, name

    name = configure(arguments.algorithm, instance.n, time_limit=arguments.time_limit).algorithm
    return reformulation.solved(instance, search)


def _print_in_any_encoding(text: str) -> None:
    """A name that the terminal cannot show is escaped, rather than costing the user the answer."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
