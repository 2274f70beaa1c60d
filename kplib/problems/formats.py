"""Instances from whatever a user has: a name, a file, a DataFrame or an array."""

import os
from typing import Any

import numpy as np

from kplib.errors import InputError, unknown
from kplib.problems import catalogue, layouts
from kplib.problems.instance import Instance
from kplib.problems.layouts import FORMATS, capacities, sheets, text
from kplib.problems.layouts.capacities import Capacities
from kplib.problems.layouts.columns import NO_CHOICES, Choices, Role, listed, roles
from kplib.problems.scaling import as_array

__all__ = ["FORMATS", "as_instances", "read"]
_ROWS = "profit and weights of each item"
_SQUARE = "Use Instance(profits, weights, capacity), or columns=['profit', 'weight'] for two items."


def read(
    path: str | os.PathLike[str], format: str | None = None, *, capacity: Any = None, **columns: Any
) -> list[Instance]:
    """Read every instance in a file.

    Parameters
    ----------
    path : str or path
        A table of items or a benchmark file; "-" is standard input.
    format : str, optional
        The layout, where the content leaves it open.
    capacity : number, sequence or mapping, optional
        Supplies or replaces the capacities, in the order of the constraints or by their headings.
    **columns : str
        `profit`, `weight`, `group`, `copies` and `required` name columns; `columns` heads a bare table.

    Returns
    -------
    list of Instance
        The `read_as` of each says what was understood.

    Examples
    --------
    >>> _ = Path("items.csv").write_text("value,weight\\n60,10\\n100,20")
    >>> kplib.read("items.csv", capacity=25)
    [Instance('items', kind='kp', n=2, m=1)]
    """
    limits = None if capacity is None else capacities.parse(capacity)
    file = layouts.STANDARD_INPUT if path == "-" else catalogue.as_path(path)
    return layouts.read_file(file, format, limits, _choices(columns), catalogue.recognised)


def as_instances(
    source: Any, *, format: str | None = None, capacity: Any = None, **columns: Any
) -> list[Instance]:
    """The instances that `source` stands for. The keywords are those of `read`.

    It is an Instance, a catalogue name, a path, a table (DataFrame, dict of columns or structured
    array), an array with a row of profit and weights for each item, or (profits, weights, capacities).
    """
    if isinstance(source, str | os.PathLike) and not catalogue.is_name(source):
        return read(source, format, capacity=capacity, **columns)
    if format is not None:
        raise InputError(
            f"format={format!r} applies only to a file. For one named like a benchmark, write ./NAME."
        )
    limits, choices = None if capacity is None else capacities.parse(capacity), _choices(columns)
    has_headings = isinstance(source, dict) or hasattr(source, "columns")
    has_fields = isinstance(source, np.ndarray) and source.dtype.names
    if has_headings or has_fields or (choices.columns and isinstance(source, list | np.ndarray)):
        return [layouts.announced(_from_table(source, limits, choices))]
    if choices != NO_CHOICES:
        raise InputError("Only a table has columns to choose. An array becomes one with columns=.")
    if isinstance(source, str):
        source = catalogue.load(source)
    elif isinstance(source, tuple) and len(source) == 3 and limits is None:
        source = Instance(*source)
    if isinstance(source, Instance):
        return [source if limits is None else catalogue.recognised(capacities.replaced(source, limits))]
    return [layouts.announced(_from_array(source, limits))]


def _choices(keywords: dict[str, Any]) -> Choices:
    for keyword in keywords.keys() - Choices._fields:
        raise unknown("keyword", keyword, Choices._fields)
    return Choices(**{k: v if isinstance(v, str | None) else listed(v) for k, v in keywords.items()})


def _from_table(source: Any, limits: Capacities | None, choices: Choices) -> Instance:
    import pandas as pd

    try:
        frame = pd.DataFrame(source)
    except ValueError as error:
        raise InputError(f"This is not a table with a column for each heading: {error}.") from None
    m = len(limits or ()) if limits or choices.weight else roles(listed(frame.columns)).count(Role.WEIGHT)
    text.check_size(len(frame) - 1, max(m, 1), "DataFrame")  # one row may hold the capacity
    return sheets.from_frame(frame, choices).instance(limits, None)


def _from_array(source: Any, limits: Capacities | None) -> Instance:
    items = as_array("items", source)
    if items.ndim != 2 or items.shape[1] < 2:
        raise InputError(
            "Expected an Instance, a name, a path, a DataFrame, or an array with a row (profit, weights...) "
            f"for each item; not {type(source).__name__} of shape {items.shape}."
        )
    if not isinstance(limits, list) or len(amounts := capacities.split(limits)) != items.shape[1] - 1:
        raise InputError(
            f"An array of shape {items.shape} has a row for each item, with its profit and "
            f"{items.shape[1] - 1} weight(s). Give as many numbers in capacity=."
        )
    instance = Instance(items[:, 0], items[:, 1:].T, capacities.as_numbers(amounts))
    instance = instance.noted(layout="array", order=_ROWS, capacities=["capacity="] * instance.m)
    if items.shape != (2, 2) or isinstance(source, np.ndarray):
        return instance
    if isinstance(source, tuple):
        raise InputError(f"These may be two items, or profits and weights. {_SQUARE}")
    return instance.doubted(f"These are read as two items, not as profits and weights. {_SQUARE}")
