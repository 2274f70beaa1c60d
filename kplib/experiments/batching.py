"""Look up the runs that exist, compute the others, and hand back all of them as a DataFrame."""

import os
import time
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from kplib import cores
from kplib.errors import whole_number
from kplib.experiments import archive, design, fairness, records
from kplib.experiments.design import listed_or_single as listed_or_single  # released from here
from kplib.experiments.pace import Countdown, Pace, compiler
from kplib.experiments.plan import Batch, Run, Series, resolve
from kplib.experiments.processes import scheduled
from kplib.experiments.progress import Progress, Status
from kplib.experiments.records import Finished
from kplib.experiments.store import Store

_SAVE_SECONDS = 2.0


def experiment(
    algorithms: Any,
    instances: Any,
    *,
    runs: int = 30,
    evaluations: int | None = None,
    generations: int | None = None,
    time_limit: float | None = None,
    reading: str = "closest",
    seed: int = 0,
    workers: int | None = None,
    store: str | os.PathLike[str] | None = None,
    scheduler: Any = None,
    fresh: bool = False,
    progress: bool = True,
    vary: design.Vary | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Run each algorithm `runs` times on each instance.

    Each keeps its own paper's budget and constraint handling unless you set them. If they then differ, a
    `FairnessWarning` names the keywords that make them equal.

    Parameters
    ----------
    algorithms : str, callable, a list of them, or a dict of them by label
        As in `kplib.run`.
    instances : Instance, str, or a list of them
        A string is a catalogue name, a file, or a pattern such as "cb-5.100-0*".
    runs : int
        Of each algorithm on each instance.
    evaluations, generations, time_limit, reading
        The budget of a run and the reading of its paper, as in `kplib.run`.
    seed : int
        The master seed. A run's seed derives from it, the algorithm, the instance and the run's number.
    workers : int, optional
        Threads or processes. The default is one for each core.
    store : path, optional
        A folder that keeps runs as they finish. Only those that it lacks are computed.
    scheduler : str or distributed.Client, optional
        "threads"; "processes", which suits plain Python and is the default for an algorithm in a file;
        or a Dask cluster, by its address or client.
    fresh : bool
        Compute even the runs that are stored.
    progress : bool
        Show the progress of long work.
    vary : dict, optional
        Values for each of some options. An algorithm runs with every combination of those that it takes.
    **options
        As in `kplib.run`. `start` and `target` may also be mappings by instance name, or functions of
        the instance.

    Returns
    -------
    pandas.DataFrame
        One row a run: `algorithm`, `instance`, `reading`, `run`, `seed`, `value`, `evaluations`,
        `generations`, `seconds`, its trace, its constraint `handling` and its solution `x`. A target adds
        `target` and `reached`, and each varied option adds a column.

    Examples
    --------
    >>> runs = experiment(["greedy", "random"], "kp1", runs=3, evaluations=10, progress=False)
    >>> runs.groupby("algorithm").size().to_dict()
    {'greedy': 3, 'random': 3}
    """
    loaded, chosen = design.load_instances(instances), design.labelled(algorithms)
    grid = design.checked_grid(vary, (algorithm for _, algorithm in chosen), options)
    variants = [
        (position, label, algorithm, point)
        for position, (label, algorithm) in enumerate(chosen)
        for point in design.grid_points(grid, algorithm)
    ]
    batches = [
        Batch(
            algorithm, instance, runs, reading, options | point, evaluations, generations, time_limit, label
        )
        for _, label, algorithm, point in variants
        for instance in loaded
    ]
    series = resolve(batches, seed)
    budgets_differ = fairness.check_settings(series, grid)
    frame = _computed(series, workers, store, scheduler, fresh, progress)
    which_variant, which_instance = np.divmod(frame["batch"], len(loaded))
    frame["algorithm"] = _told_apart(frame["label"], which_variant.map(lambda k: variants[k][0]))
    frame["instance"] = _told_apart(frame["instance"], which_instance)
    handlings = [fairness.handling_text(each.setup.description, each.setup.options) for each in series]
    frame["handling"] = frame["batch"].map(handlings.__getitem__)
    frame["x"] = list(map(records.unpack, frame["solution"], (loaded[i].n for i in which_instance)))
    if not budgets_differ:
        fairness.check_generations(series, frame)
    frame = frame.drop(columns=["batch", "label", "solution"])
    return design.with_grid_columns(frame, [variants[k][-1] for k in which_variant])


def run_batches(
    batches: Iterable[Batch],
    *,
    seed: int = 0,
    workers: int | None = None,
    store: str | os.PathLike[str] | None = None,
    scheduler: Any = None,
    fresh: bool = False,
    recorded: str | os.PathLike[str] | None = None,
    progress: bool = True,
    title: str = "",
) -> pd.DataFrame:
    """Make the runs of any batches, each with its own setting. A run that is asked for twice is made once.

    Parameters
    ----------
    batches : iterable of Batch
    seed, workers, store, scheduler, fresh, progress
        As in `experiment`.
    recorded : path, optional
        A folder of exported runs to look them up in. Then nothing is computed, and no instance file is read.
    title : str
        Heads the line of progress.

    Returns
    -------
    pandas.DataFrame
        One row a run, in the order of `batches`. The column `batch` has its position among them.

    Examples
    --------
    >>> batches = [Batch("greedy", "kp1", 1), Batch("random", "kp1", 2, evaluations=10)]
    >>> run_batches(batches, progress=False)["batch"].tolist()
    [0, 1, 1]
    """
    series = resolve(batches, seed, load=recorded is None)
    if recorded is not None:
        return _frame(series, archive.look_up(recorded, [run for each in series for run in each.runs()]))
    return _computed(series, workers, store, scheduler, fresh, progress, title)


def _computed(
    series: Sequence[Series],
    workers: int | None,
    store: str | os.PathLike[str] | None,
    scheduler: Any,
    fresh: bool,
    progress: bool,
    title: str = "",
) -> pd.DataFrame:
    workers = (
        cores.processes_at_once(cores.WORKER_MEMORY) if workers is None else whole_number("workers", workers)
    )
    runs = [run for each in series for run in each.runs()]
    kept = None if store is None else Store(store)
    table = records.join([]) if kept is None or fresh else kept.find(series)
    if missing := _missing(runs, table):
        if kept is not None:
            kept.check_writable()
        pace = Pace(missing)
        source = scheduled(missing, workers, scheduler, pace)
        if progress:
            source = _with_progress(source, Status(title, 0, len(missing), None), pace)
        table = records.join([table, *_gather(source, pace, kept)])
    rows = records.latest(table)
    return _frame(series, records.take(table, [rows[run.identity] for run in runs]))


def outstanding(batches: Iterable[Batch], store: Store | None, seed: int = 0) -> tuple[int, list[Run]]:
    """How many distinct runs `batches` has, and those that `run_batches` would compute, in its order."""
    series = resolve(batches, seed, load=False)
    runs = [run for each in series for run in each.runs()]
    stored = records.join([]) if store is None else store.find(series)
    return len({run.identity for run in runs}), _missing(runs, stored)


def _told_apart(names: pd.Series, positions: pd.Series) -> pd.Series:
    """Number the later bearers of a name, such as two unnamed instances, so that grouping cannot mix them."""
    turn = positions.groupby(names).rank(method="dense").astype(int)
    return names.where(turn == 1, names + " (" + turn.astype(str) + ")")


def _missing(runs: Sequence[Run], table: pa.Table) -> list[Run]:
    """Grouped by instance, so that the kernels prepare each instance once."""
    known = records.latest(table)
    by_instance: dict[str, list[Run]] = {}
    for identity, run in {run.identity: run for run in runs}.items():
        if identity not in known:
            by_instance.setdefault(run.key.fingerprint, []).append(run)
    return [run for group in by_instance.values() for run in group]


def _gather(source: Generator[list[Finished], None, None], pace: Pace, store: Store | None) -> list[pa.Table]:
    """Save every few seconds, and once more however the work ends."""
    tables: list[pa.Table] = []
    unsaved: list[Finished] = []

    def save() -> None:
        if unsaved:
            tables.append(records.tabulate(unsaved))
            if store is not None:
                store.add(tables[-1])
            unsaved.clear()

    saved_at = time.monotonic()
    try:
        with closing(source):
            for finished in source:
                unsaved += finished
                pace.record(finished)
                if time.monotonic() - saved_at >= _SAVE_SECONDS:
                    save()
                    saved_at = time.monotonic()
    finally:
        save()
    return tables


def _with_progress(
    source: Generator[list[Finished], None, None], status: Status, pace: Pace
) -> Generator[list[Finished], None, None]:
    progress, countdown = Progress(), Countdown()
    try:
        for finished in source:
            yield finished
            left = countdown.towards(pace.seconds_left())
            status = status._replace(done=status.done + len(finished), seconds_left=left)
            progress.show(status._replace(compiling=compiler.is_busy))
    finally:
        source.close()
        progress.clear()


def _frame(series: Sequence[Series], table: pa.Table) -> pd.DataFrame:
    """`table` has the runs of `series` in order. Names are those asked for, whoever stored the run."""
    asked = pd.DataFrame(
        [
            (each.batch.label or each.name, each.name, each.subject.name, each.batch.reading)
            for each in series
        ],
        columns=["label", "algorithm", "instance", "reading"],
    )
    frame = asked.loc[asked.index.repeat([int(each.batch.runs) for each in series])].reset_index(
        names="batch"
    )
    outcomes = ["value", "evaluations", "generations", "seconds", "trace_evaluations", "trace_values"]
    frame = frame.join(table.select(["run", "seed", *outcomes, "solution"]).to_pandas())
    if ((frame["value"] % 1 == 0) & (frame["value"] < 2**53)).all():
        frame["value"] = frame["value"].astype(np.int64)
    if any(each.setup.target is not None for each in series):
        frame["target"] = frame["batch"].map(pd.Series([each.setup.target for each in series]))
        frame["reached"] = frame["value"] >= frame["target"]
    return frame
