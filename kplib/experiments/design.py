"""What an experiment is asked to cover: its algorithms, its instances, and a grid of options."""

import glob
import os
from collections.abc import Collection, Iterable, Mapping
from itertools import product
from typing import Any

import pandas as pd

from kplib.errors import InputError, unknown
from kplib.metaheuristics import info
from kplib.problems import catalogue
from kplib.problems.formats import as_instances
from kplib.problems.instance import Instance

Vary = Mapping[str, Iterable[Any]]


def listed_or_single(what: str, given: Any) -> list[Any]:
    single = isinstance(given, str | pd.DataFrame) or getattr(given, "ndim", 1) > 1
    listed = [given] if single or not isinstance(given, Iterable) else list(given)
    if not listed:
        raise InputError(f"The list of {what} is empty.")
    return listed


def labelled(algorithms: Any) -> list[tuple[str | None, Any]]:
    """Each algorithm after its label, which only a mapping gives."""
    listed = listed_or_single("algorithms", algorithms)
    if not isinstance(algorithms, Mapping):
        return [(None, each) for each in listed]
    for label in listed:
        if not isinstance(label, str) or not label.strip():
            raise InputError(f"A dictionary of algorithms has labels as its keys, not {label!r:.60}.")
    return list(algorithms.items())


def load_instances(given: Any, **of_files: Any) -> list[Instance]:
    """Whatever `as_instances` takes, patterns, or a list of them. The keywords say how files are read."""
    return [
        instance
        for each in listed_or_single("instances", given)
        for source in _matches(each)
        for instance in as_instances(source, **{} if catalogue.is_name(source) else of_files)
    ]


def _matches(source: Any) -> list[Any]:
    """A shell pattern stands for the catalogue's names that match it, or else for the files that do."""
    if not isinstance(source, str) or not set(source) & set("*?[") or os.path.isfile(source):  # noqa: PTH113
        return [source]
    try:
        return [entry.name for entry in catalogue.matching([source])]
    except InputError:
        if files := sorted(filter(os.path.isfile, glob.glob(source))):  # noqa: PTH207 (it may be absolute)
            return files
        raise InputError(f"No instance or file matches {source!r}. `kplib list` shows the names.") from None


def checked_grid(
    vary: Vary | None, algorithms: Iterable[Any], fixed: Collection[str]
) -> dict[str, list[Any]]:
    """`vary` with lists of plain values. Some algorithm must take each option, and none may be `fixed`."""
    if vary is None:
        return {}
    if not isinstance(vary, Mapping):
        raise InputError(f"vary takes a dictionary such as {{'population': [20, 50]}}, not {vary!r:.60}.")
    taken, grid = dict.fromkeys(name for each in algorithms for name in info(each).options), {}
    for name, given in vary.items():
        if name not in taken:
            raise unknown("option to vary", name, taken)
        if name in fixed:
            raise InputError(f"{name} is both fixed and varied. Give it once.")
        values = [
            value.item() if getattr(value, "ndim", None) == 0 else value
            for value in listed_or_single(f"values of {name}", given)
        ]
        if repeated := [value for k, value in enumerate(values) if value in values[:k]]:
            raise InputError(f"{repeated[0]!r} stands twice among the values of {name}.")
        grid[name] = values
    return grid


def grid_points(grid: Mapping[str, list[Any]], algorithm: Any) -> list[dict[str, Any]]:
    """Every combination of the options that this algorithm takes. With none there is one, which is empty."""
    names = [name for name in grid if name in info(algorithm).options]
    return [dict(zip(names, values, strict=True)) for values in product(*map(grid.__getitem__, names))]


def with_grid_columns(runs: pd.DataFrame, points: list[Mapping[str, Any]]) -> pd.DataFrame:
    """Add a column for each varied option, from each row's point. A name in use gets "option_" before it."""
    columns = pd.DataFrame(points, index=runs.index)
    return runs.join(columns.rename(columns=lambda name: f"option_{name}" if name in runs else name))
