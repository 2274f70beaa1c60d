"""Execute the notebooks and write every table and figure.

Runs are kept in a store as they finish, so an interrupted command resumes where it stopped.
"""

import argparse
import os
import sys
from pathlib import Path
from typing import Any

from kplib import atomic, workbook
from kplib.errors import InputError
from kplib.folders import bundled

_PARAMETERS = (
    *("preset", "runs", "instances", "algorithms", "tables", "figures", "reading", "seed"),
    *("workers", "scheduler", "fresh", "from_results", "options", "out"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    names = ", ".join(workbook.NOTEBOOKS)
    add("notebooks", nargs="*", metavar="NOTEBOOK", help=f"{names} (default: all), or an .ipynb file")
    add("--preset", default="quick", metavar="P", help="smoke, quick (default) or paper")
    add("--out", metavar="DIR", help="write to DIR/PRESET/NOTEBOOK (default: figures)")
    add("--tables", metavar="4,5", help="only these tables of a paper, or all, from the runs that they need")
    add("--figures", metavar="7,8", help="likewise for its figures")
    add("--runs", type=int, metavar="N", help="runs of each algorithm on each instance")
    add("--instances", metavar="A,B", help="only these instances")
    add("--algorithms", metavar="A,B", help="only these algorithms; FILE.py:NAME adds your own")
    add("--reading", metavar="R", help="closest (default), as-printed or authors-code")
    add("--options", metavar="A=1,B=x", help="move these options away from the reading")
    add("--seed", type=int, metavar="S", help="the master seed (default: 0)")
    add("--workers", type=int, metavar="N", help="threads (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="compute on this Dask cluster")
    add("--store", metavar="DIR", help="keep runs here (default: KPLIB_STORE, or the user cache)")
    add("--fresh", action="store_true", default=None, help="compute even the runs that are stored")
    add("--from-results", action="store_true", default=None, help="draw from data/results; compute nothing")
    add("--in-place", action="store_true", help="also save the outputs into the source notebooks")


def main(arguments: argparse.Namespace) -> int:
    # jsonschema, which nbformat imports, would spend seconds on this optional grammar that no notebook needs.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    from kplib.workbook import execution
    from kplib.workbook.reproduction import Reproduction

    os.environ.setdefault("PYDEVD_DISABLE_FILE_VALIDATION", "1")  # or an old ipykernel warns of its debugger
    if arguments.store:
        os.environ["KPLIB_STORE"] = arguments.store  # the kernels inherit it
    given = {name: value for name in _PARAMETERS if (value := getattr(arguments, name, None)) is not None}
    if arguments.in_place:  # which asks for the published figures to be replaced
        given.setdefault("out", "figures")
    parameters = _checked(given)
    paths = _paths(arguments.notebooks, parameters.only_exhibits)
    notebooks = {path: execution.load(path) for path in paths}
    if arguments.in_place and parameters.narrowing and any(p.parent == bundled("notebooks") for p in paths):
        raise InputError(
            f"--in-place would replace the published notebooks by a run with {parameters.narrowing}."
        )
    if arguments.in_place and parameters.only_exhibits:
        raise InputError("--in-place would lose the cells that --tables and --figures skip.")
    atomic.check_writable(parameters.out / parameters.preset)
    if failed := Reproduction(notebooks, given | {"out": str(parameters.out)}, arguments.in_place).run():
        print(f"kplib: Failed: {', '.join(failed)}.", file=sys.stderr)
    return 1 if failed else 0


def _paths(names: list[str], only_exhibits: bool) -> list[Path]:
    """The overview comes last, because it sums up what the others wrote."""
    from kplib.papers import NAMES

    paths = dict.fromkeys(map(workbook.locate, names or (NAMES if only_exhibits else workbook.NOTEBOOKS)))
    for path in paths:
        if only_exhibits and path.stem in set(workbook.NOTEBOOKS) - set(NAMES):
            raise InputError(f"The {path.stem} has no numbered tables or figures. {', '.join(NAMES)} have.")
    return sorted(paths, key=lambda path: path.stem == "overview")


def _checked(given: dict[str, Any]) -> Any:
    """Fail now on what would stop every notebook."""
    from kplib.experiments import archive, cluster, default_store
    from kplib.experiments.store import Store
    from kplib.parameters import Parameters

    parameters = Parameters.parse(**given)
    if "from_results" in given:
        archive.files(archive.committed())
        return parameters
    Store(default_store()).check_writable()
    if "scheduler" in given:
        with cluster.connected(given["scheduler"]):
            pass
    return parameters
