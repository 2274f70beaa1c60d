"""Rows that sum up other rows. One is skipped if it both looks like a total and adds up."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kplib.problems.layouts.rows import TOTAL_WORDS, is_total, text_of
from kplib.problems.layouts.sorted_table import SortedTable


def find(table: SortedTable, weights: list[int], is_sample: bool) -> set[int]:
    """The positions of the totals among the items. A row with only one of the two signs raises a doubt."""
    items, last, found = table.items, len(table.items) - 1, set()
    names = list(map(text_of, items)) if table.name is None else table.cells(table.name)
    labelled = [at for at, name in enumerate(names) if TOTAL_WORDS.search(str(name))]
    labelled += [last] if last > 2 and names[last] == "" and any(names) else []
    columns = [each for each in weights if all(items[at].cells[each] != "" for at in labelled)]
    grid = np.array([table.values(column) for column in (table.profit, *columns)], dtype=float).T
    plain = np.delete(grid, labelled, axis=0)
    for at in sorted({0, last, *labelled}) if last else ():
        above, is_labelled = at - int(np.searchsorted(labelled, at)), at in labelled
        adds_up = _adds_up(grid[at], plain[:above], plain[above + (not is_labelled) :], is_labelled)
        is_named = is_labelled and is_total(items[at].cells)
        adds_up |= is_named and bool(np.isclose(plain.sum(axis=0), grid[at]).any())
        if (is_labelled and (adds_up or is_sample)) or (at == last and _is_sum_of_ticked(table, grid)):
            found.add(at)
        elif is_named and at == last:
            raise table.error(items[at], "this total is not the sum of the rows above. Remove or rename it.")
        elif is_named or (adds_up and columns) or (is_labelled and grid[at, 0] > plain[:, 0].max(initial=0)):
            sign = "equals the sum or mean of other rows" if adds_up else "looks like a total"
            table.doubts.append(f"The item in {table.where(items[at])} {sign}. If it is no item, delete it.")
    return found


def _adds_up(row: NDArray[Any], above: NDArray[Any], below: NDArray[Any], is_labelled: bool) -> bool:
    """Whether `row` is the sum or mean of all other rows, or the sum of a run next to it.

    Short runs and near misses happen by chance, so they count only under a label.
    """
    total, count = above.sum(axis=0) + below.sum(axis=0), len(above) + len(below)
    sums = [run[:1000].cumsum(axis=0)[0 if is_labelled else 2 :] for run in (above[::-1], below)]
    sums += [total] if count > 1 else []
    if is_labelled or (len(above) > 3 and (above != row).any()):
        sums += [total / max(count, 1), total / 2]  # subtotals count everything twice
    close = np.isclose(np.vstack(sums), row, rtol=5e-3 if is_labelled else 1e-9, atol=0)
    return bool(close.all(axis=1).any())


def _is_sum_of_ticked(table: SortedTable, grid: NDArray[Any]) -> bool:
    """A sheet made for Excel's Solver ends with the sums of the rows that have a 1 in some column."""
    columns = [table.cells(at) for at, cell in enumerate(table.items[-1].cells) if cell == ""]
    ticks = [np.array([cell in (1, "1") for cell in cells]) for cells in columns]
    return any(each.sum() > 1 and np.allclose(each @ grid, grid[-1]) for each in ticks)
