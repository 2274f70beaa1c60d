"""Execute the notebooks and write every table and figure.

Runs are kept in a store as they finish, so an interrupted command resumes where it stopped.
"""

import argparse
import os
import sys
import time
from pathlib import Path
from typing import Any

from kplib import atomic, workbook

_PARAMETERS = "preset runs instances algorithms reading seed workers scheduler fresh from_results out"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    names = ", ".join(workbook.NOTEBOOKS)
    add("notebooks", nargs="*", metavar="NOTEBOOK", help=f"{names} (default: all), or an .ipynb file")
    add("--preset", default="quick", metavar="P", help="smoke, quick (default) or paper")
    add("--out", default="figures", metavar="DIR", help="write to DIR/PRESET/NOTEBOOK (default: figures)")
    add("--runs", type=int, metavar="N", help="runs of each algorithm on each instance")
    add("--instances", metavar="A,B", help="only these instances")
    add("--algorithms", metavar="A,B", help="only these algorithms; FILE.py:NAME adds your own")
    add("--reading", metavar="R", help="closest (default) or as-printed")
    add("--seed", type=int, metavar="S", help="the master seed (default: 0)")
    add("--workers", type=int, metavar="N", help="threads (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="compute on this Dask cluster")
    add("--store", metavar="DIR", help="keep runs here (default: KPLIB_STORE, or the user cache)")
    add("--fresh", action="store_true", default=None, help="compute even the runs that are stored")
    add("--from-results", action="store_true", default=None, help="draw from data/results; compute nothing")
    add("--in-place", action="store_true", help="also save the outputs into the source notebooks")


def main(arguments: argparse.Namespace) -> int:
    from kplib import papers
    from kplib.replication.showing.overview import write_index
    from kplib.workbook import execution

    if arguments.store:
        os.environ["KPLIB_STORE"] = arguments.store  # the kernels inherit it
    given = {name: value for name in _PARAMETERS.split() if (value := getattr(arguments, name)) is not None}
    paths = dict.fromkeys(map(workbook.locate, arguments.notebooks or workbook.NOTEBOOKS))
    notebooks = {path: execution.load(path) for path in sorted(paths, key=lambda p: p.stem == "overview")}
    parameters = _checked(given)
    folder = Path(parameters.out) / arguments.preset
    atomic.check_writable(folder)

    failed = [
        path.stem
        for path, notebook in notebooks.items()
        if not _reproduce(path, notebook, given, folder / path.stem, arguments.in_place)
    ]
    write_index(Path(parameters.out), arguments.preset, papers.NAMES)
    print(f"Open {folder / 'index.html'}")
    if not arguments.from_results:
        _account_for_runs([path.stem for path in notebooks], given)
    if failed:
        print(f"kplib: Failed: {', '.join(failed)}.", file=sys.stderr)
    return 1 if failed else 0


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


def _account_for_runs(notebooks: list[str], given: dict[str, Any]) -> None:
    """Say whether stand-ins were run, and how many runs equal the committed ones."""
    from kplib.experiments import archive, default_store
    from kplib.experiments.store import Store
    from kplib.problems import catalogue
    from kplib.workbook import protocols

    names = [name for name in notebooks if name in protocols.WITH_RUNS]
    batches = [batch for name in names for batch in protocols.batches(name, **given)]
    instances = {getattr(batch.instance, "name", batch.instance) for batch in batches}
    if stand_ins := sum(str(name).endswith(catalogue.STAND_IN_SUFFIX) for name in instances):
        print(f"{stand_ins} missing instance(s) were replaced by stand-ins, which give no verdicts.")
        print(catalogue.HOW_TO_GET)
    if not batches or not archive.committed().is_dir() or given["preset"] == "smoke":
        return
    fresh, _ = archive.stored(batches, Store(default_store()), given.get("seed", 0))
    equal, comparable = archive.agreement(fresh, archive.committed())
    if others := len(fresh) - comparable:
        print(
            f"{others:,} runs cannot be compared: stand-ins, time limits, or settings outside the protocol."
        )
    print(f"{equal:,} of {comparable:,} fresh runs equal the committed ones bit for bit.")


def _reproduce(source: Path, notebook: Any, given: dict[str, Any], folder: Path, in_place: bool) -> bool:
    from kplib.experiments.progress import duration
    from kplib.workbook import execution, page

    name, started = source.stem, time.monotonic()
    print(f"{name}: running the {given['preset']} preset", flush=True)
    executed, failure = execution.execute(notebook, given)
    atomic.write(folder / f"{name}.ipynb", execution.to_text(executed))
    atomic.write(folder / f"{name}.html", page.to_html(executed, name))
    if failure:
        print(f"{name}: {failure}\n{name}: stopped there; see {folder / name}.html", file=sys.stderr)
        return False
    if in_place:
        atomic.write(source, execution.to_text(execution.as_source(executed, folder, source)))
    print(f"{name}: done in {duration(time.monotonic() - started)}", flush=True)
    return True
