"""Show the catalogue of instances, or the algorithms."""

import argparse
from collections.abc import Sequence


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help="`algorithms`; or instances by name, beginning (weish) or pattern ('cb-5.*-00'); default: all",
    )
    parser.add_argument("--kind", choices=("kp", "mkp", "dkp"), help="only instances of this kind")
    parser.add_argument("--missing", action="store_true", help="only instances whose file is not here")


def main(arguments: argparse.Namespace) -> int:
    if [name.lower() for name in arguments.names] in (["algorithms"], ["algorithm"]):
        _list_algorithms()
    else:
        _list_instances([name for name in arguments.names if name != "instances"], arguments)
    return 0


def _list_algorithms() -> None:
    from kplib.metaheuristics import algorithms, info

    rows = [
        (each.name, each.label, each.paper or "-", "reconstruction" if each.reconstruction else "")
        for each in map(info, algorithms())
    ]
    _print_table(("name", "label", "paper", ""), rows)


def _list_instances(patterns: list[str], arguments: argparse.Namespace) -> None:
    from kplib.problems import catalogue, downloads

    entries = [each for each in catalogue.matching(patterns) if arguments.kind in (None, each.kind)]
    missing = {file for file in {each.file for each in entries} if file and not downloads.find(file)}
    if arguments.missing:
        entries = [each for each in entries if each.file in missing]
    rows = [
        (
            each.name,
            each.kind,
            str(each.n),
            str(each.m),
            "-" if each.best_known is None else str(each.best_known),
            "yes" if each.optimal else "reported" if each.reported else "no",
            f"{each.file} ({'missing' if each.file in missing else 'present'})" if each.file else "generated",
        )
        for each in entries
    ]
    _print_table(("name", "kind", "items", "constraints", "best known", "optimal", "file"), rows, range(2, 5))
    if any(each.reported for each in entries):
        print("\nreported: the best published value is second-hand. The best known one may be ours.")
    print(
        f"\n{len(entries)} instance(s)."
        + (f" {len(missing)} file(s) missing. {catalogue.HOW_TO_GET}" if missing else "")
    )


def _print_table(headings: Sequence[str], rows: Sequence[Sequence[str]], numeric: Sequence[int] = ()) -> None:
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    for row in (headings, *rows):
        cells = [
            cell.rjust(widths[i]) if i in numeric else cell.ljust(widths[i]) for i, cell in enumerate(row)
        ]
        print("  ".join(cells).rstrip())
