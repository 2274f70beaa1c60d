"""Compare any algorithms on any instances, and write the tables and figures of a results section.

All get the same budget and constraint handling. Greedy and random search always take part.
The others are tested against the first algorithm.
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
        "--vary", action="append", default=[], metavar="NAME=A,B", help="try each value; repeat it for a grid"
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
    from kplib.experiments import default_store, design

    named = _words(arguments.algorithms)
    algorithms = [name for word in named for name in (ALGORITHMS if word == "all" else [word])]
    instances = design.load_instances(
        _words(arguments.instances), format=arguments.format, capacity=arguments.capacity
    )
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
    options = {name: _value(text) for name, text in _assignments("--option", arguments.option).items()}
    settings["vary"] = {
        name: [_value(word) for word in text.split(",") if word.strip()]
        for name, text in _assignments("--vary", arguments.vary).items()
    }
    if clashing := sorted(options.keys() & {*settings, "algorithms", "instances"}):
        raise InputError(f"{clashing[0]} is no option of an algorithm. See `kplib compare --help`.")
    if arguments.start is not None:
        options["start"] = _starts(arguments.start)
    if arguments.target is not None:
        options["target"] = _value(arguments.target)
    try:
        comparison = compare(algorithms, instances, **settings, **options)
    except (Exception, SystemExit) as error:
        _blame_own_file(error, named)
        raise
    for table in filter(
        None, [comparison.results(), *comparison.leaderboard().parts, comparison.to_target()]
    ):
        print(_aligned(table), end="\n\n")
    print(repr(comparison.answers()).replace("\n", "\n\n"))
    print(f"\nOpen {arguments.out / 'index.html'}. For an article, take section.tex beside it.")
    return 0


def _words(given: list[str]) -> list[str]:
    """Split at commas, but not within the name of a file."""
    lists = [[each] if _names_a_file(each) else each.split(",") for each in given]
    return list(dict.fromkeys(word.strip() for words in lists for word in words if word.strip()))


def _names_a_file(word: str) -> bool:
    code = word.rpartition(":")[0] if "," not in word.rpartition(":")[2] else ""
    return os.path.isfile(word) or os.path.isfile(code)  # noqa: PTH113 (Path.is_file raises on a long name)


def _assignments(flag: str, given: list[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in given:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals):
            example = "population=20,50" if flag == "--vary" else "population=100"
            raise InputError(f"{flag} takes NAME=VALUE, such as {example}, not {text!r}.")
        if name in found:
            raise InputError(
                f"{flag} names {name} twice. To try each value, write --vary {name}={found[name]},{value}"
            )
        found[name] = value
    return found


def _value(text: str) -> Any:
    try:
        return json.loads(text.lower())
    except ValueError:
        return text.strip()


def _rows(lines: list[str]) -> list[list[float]]:
    """Digits with or without separators, or numbers as NumPy saves them. A title may stand above."""
    rows: list[list[float]] = []
    for line in lines:
        # A line with two bits in a row may be a mistyped solution, so it is never skipped as a title.
        if not rows and re.match(r"\W*[^\W\d]", line) and not re.search(r'[01][\s,;"]*[01]', line):
            continue
        if cells := re.findall(r'[^\s,;"]+', line):
            rows.append([float(bit) for cell in cells for bit in (cell if cell.isdigit() else [cell])])
    if not rows:
        raise ValueError("no rows")
    return rows


def _starts(word: str) -> Any:
    """Rows serve every instance. The lines of `kplib solve --json` each name their own."""
    from kplib.problems.layouts import text

    if word == "greedy":
        return word
    lines = [line.strip() for line in text.decode(Path(word).read_bytes()).splitlines() if line.strip()]
    try:
        if not lines[0].startswith("{"):
            return _rows(lines)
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
    return "\n".join([table.title, *map(str.rstrip, lines), *table.notes * table.floating])
