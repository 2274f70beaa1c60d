"""Instances from whatever a user has: a name, a file, a DataFrame or an array."""

import os
from typing import Any

import numpy as np

from kplib.errors import InputError
from kplib.problems import catalogue, layouts
from kplib.problems.instance import Instance
from kplib.problems.layouts import FORMATS, capacities, sheets
from kplib.problems.layouts.capacities import Capacities
from kplib.problems.scaling import as_array

__all__ = ["FORMATS", "as_instances", "read"]


def read(path: str | os.PathLike[str], format: str | None = None, *, capacity: Any = None) -> list[Instance]:
    """Every instance in a file, whose layout is recognised from its content unless `format` names it.

    `capacity` supplies or replaces the capacities: a number, one for each constraint, or a mapping
    from a table's column headings to numbers.
    """
    limits = None if capacity is None else capacities.parse(capacity)
    return [catalogue.recognised(each) for each in layouts.read_file(catalogue.as_path(path), format, limits)]


def as_instances(source: Any, *, format: str | None = None, capacity: Any = None) -> list[Instance]:
    """The instances that `source` stands for.

    It is an Instance, a catalogue name, a path, a table (DataFrame, dict of columns or structured
    array), an array with a row of profit and weights for each item, or (profits, weights, capacities).
    """
    if isinstance(source, str | os.PathLike) and not catalogue.is_name(source):
        return read(source, format, capacity=capacity)
    if format is not None:
        raise InputError(
            f"format={format!r} applies only to a file. For one named like a benchmark, write ./NAME."
        )
    limits = None if capacity is None else capacities.parse(capacity)
    if isinstance(source, str):
        source = catalogue.load(source)
    elif isinstance(source, tuple) and len(source) == 3 and limits is None:
        source = Instance(*source)
    if isinstance(source, Instance):
        return [source if limits is None else catalogue.recognised(capacities.replaced(source, limits))]
    if (
        isinstance(source, dict)
        or hasattr(source, "columns")
        or (isinstance(source, np.ndarray) and source.dtype.names)
    ):
        return [sheets.from_frame(_frame(source)).instance(limits, None)]
    return [_from_array(source, limits)]


def _frame(table: Any) -> Any:
    import pandas as pd

    try:
        return pd.DataFrame(table)
    except ValueError as error:
        raise InputError(f"This is not a table with a column for each heading: {error}.") from None


def _from_array(source: Any, limits: Capacities | None) -> Instance:
    items = as_array("items", source)
    if items.ndim != 2 or items.shape[1] < 2:
        raise InputError(
            "Expected an Instance, a name, a path, a DataFrame, or an array with a row (profit, weights...) "
            f"for each item; not {type(source).__name__} of shape {items.shape}."
        )
    if not isinstance(limits, list) or len(limits) != items.shape[1] - 1:
        raise InputError(
            f"An array of shape {items.shape} has a row for each item, with its profit and "
            f"{items.shape[1] - 1} weight(s). Give as many numbers in capacity=."
        )
    if isinstance(source, tuple) and len(source) == items.shape[1] == 2:
        raise InputError(
            "These may be two items, or profits and weights. Use Instance(profits, weights, capacity)."
        )
    return Instance(items[:, 0], items[:, 1:].T, limits)
