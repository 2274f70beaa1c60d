"""pandas objects are matched by their labels, as pandas itself would match them, and not by position."""

from typing import Any

from kplib.errors import warn


def aligned(values: Any, reference: Any) -> Any:
    """`values` in the order of `reference`, if both have labels."""
    if not (_has_labels(values) and _has_labels(reference)) or values.index.equals(reference.index):
        return values
    if _are_same(values.index, reference.index):
        return values.loc[reference.index]
    if len(values) == len(reference):
        warn("Two pandas objects have different labels, so their entries are paired by position.")
    return values


def constraints(profits: Any, weights: Any, capacities: Any) -> tuple[Any, Any]:
    """The weights with a row for each constraint and the profits' order of items, and their capacities."""
    if isinstance(weights, list | tuple) and weights and _has_labels(weights[0]):
        names = [getattr(row, "name", None) for row in weights]
        if _has_labels(capacities) and _are_same(capacities.index, names):
            capacities = capacities.loc[names]
        return [aligned(row, profits) for row in weights], capacities
    if not hasattr(weights, "columns"):
        return aligned(weights, profits), capacities
    if (
        _has_labels(profits)
        and _are_same(weights.index, profits.index)
        and not _are_same(weights.columns, profits.index)
    ):
        weights = weights.T
    elif len(weights) == len(weights.columns) > 1 and not (
        _has_labels(profits) and not _are_same(weights.index, profits.index)
    ):
        warn("The square table of weights is read with a row for each constraint. If rows are items, use .T.")
    if _has_labels(profits) and _are_same(weights.columns, profits.index):
        weights = weights.T.pipe(aligned, profits).T
    is_named = _has_labels(capacities) and _are_same(capacities.index, weights.index)
    return weights, aligned(capacities, weights) if is_named else capacities


def _has_labels(values: Any) -> bool:
    return hasattr(values, "iloc")


def _are_same(index: Any, other: Any) -> bool:
    """Whether the labels can be paired off: they are in one order already, or each occurs once in both."""
    return list(index) == list(other) or (
        index.is_unique and len(index) == len(other) and set(index) == set(other)
    )
