"""Execute the notebooks and write every table and figure.

Runs are kept in a store as they finish, so an interrupted command resumes where it stopped.
"""

import argparse
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

from kplib import atomic, destinations, workbook
from kplib.errors import InputError
from kplib.folders import bundled

_PARAMETERS = "preset runs instances algorithms reading seed workers scheduler fresh from_results options out"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    names = ", ".join(workbook.NOTEBOOKS)
    add("notebooks", nargs="*", metavar="NOTEBOOK", help=f"{names} (default: all), or an .ipynb file")
    add("--preset", default="quick", metavar="P", help="smoke, quick (default) or paper")
    add("--out", metavar="DIR", help="write to DIR/PRESET/NOTEBOOK (default: figures)")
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
    from kplib import papers
    from kplib.experiments.threads import available_cores
    from kplib.replication.showing.overview import write_index
    from kplib.workbook import execution, lanes, protocols

    os.environ.setdefault("PYDEVD_DISABLE_FILE_VALIDATION", "1")  # or an old ipykernel warns of its debugger
    if arguments.store:
        os.environ["KPLIB_STORE"] = arguments.store  # the kernels inherit it
    given = {name: value for name in _PARAMETERS.split() if (value := getattr(arguments, name)) is not None}
    paths = dict.fromkeys(map(workbook.locate, arguments.notebooks or workbook.NOTEBOOKS))
    notebooks = {path: execution.load(path) for path in sorted(paths, key=lambda p: p.stem == "overview")}
    if arguments.in_place:  # which asks for the published figures to be replaced
        given.setdefault("out", "figures")
    parameters = _checked(given)
    given["out"] = str(parameters.out)
    if arguments.in_place and parameters.narrowing and any(p.parent == bundled("notebooks") for p in paths):
        raise InputError(
            f"--in-place would replace the published notebooks by a run with {parameters.narrowing}."
        )
    folder = Path(parameters.out) / arguments.preset
    atomic.check_writable(folder)

    planned = [path.stem for path in notebooks if path.stem in protocols.WITH_RUNS]
    # Listing the runs downloads their instances.
    batches = (
        [] if arguments.from_results else [b for name in planned for b in protocols.batches(name, **given)]
    )
    stand_ins = _announce_stand_ins(batches)

    failed = []
    for has_runs, members in groupby(notebooks, key=lambda path: path.stem in planned):
        group = list(members)
        tasks = [
            partial(_reproduce, path, notebooks[path], given, folder / path.stem, arguments.in_place)
            for path in group
        ]
        # Other notebooks may read what the earlier ones wrote, and --workers limits the whole command.
        apart = has_runs and "workers" not in given and len({path.stem for path in group}) == len(group)
        width = available_cores() + 1 if apart else 1  # with a spare, the last one seldom ends alone
        with _without_downloads() if stand_ins and has_runs else nullcontext():
            outcomes = lanes.side_by_side(tasks, width)
        failed += [path.stem for path, succeeded in zip(group, outcomes, strict=True) if not succeeded]
    write_index(parameters.out, arguments.preset, papers.NAMES)
    print(f"Open {folder / 'index.html'}")
    if stand_ins:
        print(f"{stand_ins} missing instance(s) were replaced by stand-ins, which give no verdicts.")
    _account_for_runs(batches, given)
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


def _announce_stand_ins(batches: list[Any]) -> int:
    """Say how many instances are missing and why, while the user can still stop and mend that."""
    from kplib.problems import catalogue

    names = dict.fromkeys(str(getattr(batch.instance, "name", batch.instance)) for batch in batches)
    missing = [name for name in names if catalogue.is_name(name) and name.endswith(catalogue.STAND_IN_SUFFIX)]
    if missing:
        print(f"{len(missing)} missing instance(s) will be replaced by stand-ins, which give no verdicts.")
        try:
            catalogue.load(missing[0].removesuffix(catalogue.STAND_IN_SUFFIX))
        except catalogue.MissingInstance as error:
            print(error, flush=True)
    return len(missing)


@contextmanager
def _without_downloads() -> Iterator[None]:
    """Each notebook has a process of its own, which would wait for the same failing hosts again."""
    before = os.environ.get("KPLIB_OFFLINE", "")
    os.environ["KPLIB_OFFLINE"] = "1"
    try:
        yield
    finally:
        os.environ["KPLIB_OFFLINE"] = before


def _account_for_runs(batches: list[Any], given: dict[str, Any]) -> None:
    """Say how many runs equal the committed ones."""
    from kplib.experiments import archive, default_store
    from kplib.experiments.store import Store

    if not batches or not archive.committed().is_dir() or given["preset"] == "smoke":
        return
    fresh, _ = archive.stored(batches, Store(default_store()), given.get("seed", 0))
    equal, comparable = archive.agreement(fresh, archive.committed())
    if others := len(fresh) - comparable:
        print(
            f"{others:,} runs cannot be compared: stand-ins, time limits, or settings outside the protocol."
        )
    print(f"{equal:,} of {comparable:,} fresh runs equal the committed ones bit for bit.")


def _reproduce(
    source: Path, notebook: Any, given: dict[str, Any], folder: Path, in_place: bool, board: Any
) -> bool:
    from kplib.experiments.progress import duration
    from kplib.workbook import article, execution, page
    from kplib.workbook.links import relinked

    name, started = source.stem, time.monotonic()
    board.say(f"{name}: running the {given['preset']} preset")
    executed, failure = execution.execute(notebook, given, board)
    if failure and destinations.is_published(folder):
        folder = destinations.published().with_name("rerun") / "paper" / name
    if in_place and not failure:
        executed = execution.with_pictures(executed, folder)
    atomic.write(folder / f"{name}.ipynb", execution.to_text(relinked(executed, folder, ".ipynb")))
    atomic.write(folder / f"{name}.html", page.to_html(relinked(executed, folder, ".html"), name))
    if failure:
        board.say(f"{name}: {failure}\n{name}: stopped there; see {folder / name}.html", sys.stderr)
        return False
    if name == "overview":
        atomic.write(folder.parent / "report.pdf", article.to_pdf(executed, folder))
    if in_place:
        atomic.write(source, execution.to_text(execution.as_source(executed, folder, source)))
    board.say(f"{name}: done in {duration(time.monotonic() - started)}")
    return True
