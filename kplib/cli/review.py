"""Check a manuscript's table of knapsack results, and write a page of questions for its authors."""

import argparse
import json
import sys
from pathlib import Path

from kplib import atomic
from kplib.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "table", metavar="TABLE", help="a CSV, xlsx, LaTeX, Markdown or text file; - for standard input"
    )
    parser.add_argument("--runs", type=int, metavar="N", help="how many runs are behind each value")
    parser.add_argument(
        "--evaluations", type=float, metavar="N", help="also run known methods at this budget"
    )
    parser.add_argument(
        "--name",
        action="append",
        default=[],
        metavar="THEIRS=OURS",
        help="say which catalogue instance a name in the table stands for",
    )
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="HEADING=MEANING",
        help="say what a heading, or the column with this number, means: best, mean, std, skip and so on",
    )
    parser.add_argument(
        "--columns", metavar="HEADING,...", help="a heading for every column, in place of the header"
    )
    parser.add_argument("--numbered-from", type=int, choices=(0, 1), help="the first instance of a file")
    parser.add_argument(
        "--solution",
        action="append",
        default=[],
        metavar="INSTANCE=FILE",
        help="check this selection: zeros and ones, or item numbers",
    )
    parser.add_argument("--format", metavar="F", help="decimal-point or decimal-comma, if 1,234 is unclear")
    parser.add_argument("--out", metavar="FILE", help="the page; default: TABLE-review.html in this folder")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each finding")


def main(arguments: argparse.Namespace) -> int:
    from kplib.reviewing import review
    from kplib.reviewing.reading import grids

    if arguments.column and arguments.columns:
        raise InputError("Give either --column or --columns.")
    page = f"{'table' if arguments.table == '-' else Path(arguments.table).stem}-review.html"
    out = Path(arguments.out or page)
    if out.is_dir():
        out /= page
    files = _pairs("--solution", arguments.solution)
    if out.resolve() in [Path(each).resolve() for each in (arguments.table, *files.values())]:
        raise InputError(f"The page would overwrite {out}. Give another --out.")
    atomic.check_writable(out.parent)
    found = review(
        Path(arguments.table),
        runs=arguments.runs,
        evaluations=arguments.evaluations,
        names=_pairs("--name", arguments.name),
        numbered_from=arguments.numbered_from,
        solutions={name: grids.read_text(file) for name, file in files.items()},
        format=arguments.format,
        columns=arguments.columns or _pairs("--column", arguments.column),
    )
    found.save(out)
    if arguments.json:
        print(str(found).partition("\n")[0], file=sys.stderr)
        for finding in found.findings:
            print(json.dumps(finding._asdict()))
    else:
        print(f"{found}\n")
    print(f"The questions for the authors are in {out}.", file=sys.stderr if arguments.json else sys.stdout)
    return 0


def _pairs(flag: str, given: list[str]) -> dict[str, str]:
    for each in given:
        if not all(each.rpartition("=")):
            raise InputError(f"{flag} takes two parts joined by =, not {each!r}.")
    return {name.strip(): meant.strip() for name, _, meant in (each.rpartition("=") for each in given)}
