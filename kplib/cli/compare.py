"""Compare any algorithms on any instances: a leaderboard, statistics and plots.

All get the same budget and constraint handling. Greedy and random search always take part.
"""

import argparse
import json
import os
import re
import traceback
from pathlib import Path
from typing import Any

from kplib.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    several: dict[str, Any] = {"nargs": "+", "action": "extend", "required": True}
    add("-a", "--algorithms", metavar="A,B", help="names, FILE.py:NAME for your own, or `all`", **several)
    add("-i", "--instances", metavar="A,B", help="names, patterns such as 'udkp*', or your files", **several)
    add("--runs", type=int, default=10, metavar="N", help="of each algorithm on each instance (default: 10)")
    add("--evaluations", type=float, metavar="N", help="the budget of a run (default: 25000)")
    add("--time-limit", type=float, metavar="S", help="a budget in seconds")
    add(
        "--option", action="append", default=[], metavar="NAME=VALUE", help="for all that take it; repeatable"
    )
    add(
        "--start", metavar="FILE", help="`greedy`, rows of zeros and ones, or what `kplib solve --json` wrote"
    )
    add("--target", metavar="VALUE", help="stop a run at this value, or at `best-known`")
    add("--reading", default="closest", metavar="R", help="closest (default) or as-printed")
    add("--no-solve", action="store_true", help="leave out the kplib.solve yardstick")
    add("--format", metavar="F", help="of the instance files, if their content does not tell")
    add("--capacity", metavar="C", help="for instance files that hold none")
    add("--out", type=Path, default=Path("figures/compare"), metavar="DIR", help="default: figures/compare")
    add("--seed", type=int, default=0, metavar="S", help="the master seed (default: 0)")
    add("--workers", type=int, metavar="N", help="threads or processes (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="of a Dask cluster; or `threads`, or `processes`")
    add("--store", metavar="DIR", help="keep runs here (default: KPLIB_STORE, or the user cache)")
    add("--fresh", action="store_true", help="compute even the runs that are stored")


def main(arguments: argparse.Namespace) -> int:
    from kplib.arena import compare
    from kplib.arena.selection import ALGORITHMS
    from kplib.experiments import default_store

    named = _words(arguments.algorithms)
    algorithms = [name for word in named for name in (ALGORITHMS if word == "all" else [word])]
    instances = [each for word in _words(arguments.instances) for each in _instances(word, arguments)]
    settings: dict[str, Any] = {
        name: getattr(arguments, name)
        for name in (
            "runs",
            "evaluations",
            "time_limit",
            "reading",
            "out",
            "seed",
            "workers",
            "scheduler",
            "fresh",
        )
    } | {"solve": not arguments.no_solve, "store": arguments.store or default_store(), "progress": True}
    options = dict(map(_option, arguments.option))
    if clashing := sorted(options.keys() & {*settings, "algorithms", "instances"}):
        raise InputError(f"{clashing[0]} is no option of an algorithm. See `kplib compare --help`.")
    if arguments.start is not None:
        options["start"] = _starts(arguments.start)
    if arguments.target is not None:
        options["target"] = _option(f"target={arguments.target}")[1]
    try:
        comparison = compare(algorithms, instances, **settings, **options)
    except (Exception, SystemExit) as error:
        _blame_own_file(error, named)
        raise
    for table in filter(None, [*comparison.leaderboard().parts, comparison.to_target()]):
        print(_aligned(table), end="\n\n")
    print(repr(comparison.answers()).replace("\n", "\n\n"))
    print(f"\nOpen {arguments.out / 'index.html'}")
    return 0


def _words(given: list[str]) -> list[str]:
    """Split at commas, but not within the name of a file."""
    lists = [[each] if _names_a_file(each) else each.split(",") for each in given]
    return list(dict.fromkeys(word.strip() for words in lists for word in words if word.strip()))


def _names_a_file(word: str) -> bool:
    code = word.rpartition(":")[0] if "," not in word.rpartition(":")[2] else ""
    return os.path.isfile(word) or os.path.isfile(code)  # noqa: PTH113 (Path.is_file raises on a long name)


def _instances(word: str, arguments: argparse.Namespace) -> list[Any]:
    from kplib.problems import catalogue, formats

    if catalogue.is_name(word):
        return [catalogue.load(word)]
    if set(word) & set("*?") and not _names_a_file(word):
        return [catalogue.load(entry.name) for entry in catalogue.matching([word])]
    return formats.read(word, arguments.format, capacity=arguments.capacity)


def _option(text: str) -> tuple[str, Any]:
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals):
        raise InputError(f"--option takes NAME=VALUE, such as population=100, not {text!r}.")
    try:
        return name, json.loads(value.lower())
    except ValueError:
        return name, value


def _starts(word: str) -> Any:
    """Rows serve every instance. The lines of `kplib solve --json` each name their own."""
    from kplib.problems.layouts import text

    if word == "greedy":
        return word
    lines = [line.strip() for line in text.decode(Path(word).read_bytes()).splitlines() if line.strip()]
    try:
        if not lines[0].startswith("{"):
            return [[int(digit) for digit in re.sub(r"[\s,;]", "", line)] for line in lines]
        packed: dict[str, list[set[int]]] = {}
        for solved in map(json.loads, lines):
            packed.setdefault(solved["name"], []).append(set(solved["items"]))
    except (IndexError, KeyError, TypeError, ValueError):
        raise InputError(
            f"{word} holds neither rows of zeros and ones nor lines of `kplib solve --json`."
        ) from None

    def on(instance: Any) -> list[list[bool]]:
        sets = packed.get(instance.name, [])
        if not sets or not set().union(*sets) <= set(range(instance.n)):
            raise InputError(f"{word} has no solution of {instance.name}.")
        return [[item in items for item in range(instance.n)] for items in sets]

    return on


def _blame_own_file(error: BaseException, algorithms: list[str]) -> None:
    """A fault in the user's algorithm is bad input too: name its line instead of showing kplib's frames."""
    own = {Path(word.rpartition(":")[0]).expanduser().resolve() for word in algorithms if ":" in word}
    steps = [step for step in traceback.extract_tb(error.__traceback__) if Path(step.filename) in own]
    if steps:
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}."
        notes = getattr(error, "__notes__", [])
        raise InputError(" ".join([f"{steps[-1].filename}, line {steps[-1].lineno}:", cause, *notes]))


def _aligned(table: Any) -> str:
    rows = [
        [getattr(cell, "text", cell) for cell in row] for row in (table.header, *table.rows, *table.footer)
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    formats = [f"{'<' if k < table.text_columns else '>'}{width}" for k, width in enumerate(widths)]
    lines = ["  ".join(map(format, row, formats)) for row in rows]
    return "\n".join([table.title, *map(str.rstrip, lines)])
