"""The linear relaxation at a node of the search tree: a dense dual simplex with long steps.

Nothing relies on its accuracy. Every bound is recomputed from the data and the current prices, with a
margin for rounding, and that is valid for any prices that are not negative.
"""

from typing import NamedTuple

import numpy as np

from kplib.kernels.jit import inline
from kplib.solvers.knapsack import Flags, Floats, Integers

TOLERANCE = 1e-9


class Columns(NamedTuple):
    """The items, the undecided ones first. Variable n + i is the slack of constraint i."""

    items: Integers  # the item in each column
    places: Integers  # each item's column
    profits: Floats  # by column
    weights: Floats  # [constraint, column], each constraint scaled to at most 1
    packed: Flags  # by item: its value if decided or outside the basis
    basic: Flags  # by variable
    urgency: Floats  # by item: a factor on its claim to be branched on
    gains: Floats  # by column: profit less the price of the weights
    rates: Floats  # by column: how fast the gain falls along the dual step
    ratios: Floats
    prices: Floats
    residual: Floats
    levels: Floats  # of the basic variables


@inline
def surplus(
    columns: Columns, free: int, room: Floats, basis: Integers, inverse: Floats, needed: float
) -> float:
    """An upper bound on what the first `free` columns can add within `room`, less `needed`.

    Pivots `basis` and `inverse` until they are optimal or the result is negative. It leaves the `gains`
    that belong to the result.
    """
    for variable in basis:
        columns.basic[variable] = True
    pivots = 0
    while True:
        result = _price(columns, free, room, basis, inverse, needed)
        if result < 0 or pivots > 20 + 4 * len(room):
            break
        row, error = _worst_row(columns, free, room, basis, inverse)
        if row < 0 or not _pivot(columns, free, basis, inverse, row, error):
            break
        pivots += 1
    for variable in basis:
        columns.basic[variable] = False
    return result


@inline
def _price(
    columns: Columns, free: int, room: Floats, basis: Integers, inverse: Floats, needed: float
) -> float:
    m, n, prices, gains = len(room), len(columns.items), columns.prices, columns.gains
    for i in range(m):
        prices[i] = 0.0
    for row in range(m):
        if basis[row] < n:
            profit = columns.profits[columns.places[basis[row]]]
            for i in range(m):
                prices[i] += profit * inverse[row, i]
    for column in range(free):
        gains[column] = columns.profits[column]
    bound = 0.0
    for i in range(m):
        price = prices[i] = prices[i] if prices[i] > 0 else 0.0
        if price:
            bound += price * room[i]
            for column in range(free):
                gains[column] -= price * columns.weights[i, column]
    magnitude = bound + abs(needed)
    for column in range(free):
        bound += max(gains[column], 0.0)
        magnitude += 2 * columns.profits[column] - gains[column]
    return bound - needed + (free + m + 8) * 2.0**-51 * magnitude


@inline
def _worst_row(
    columns: Columns, free: int, room: Floats, basis: Integers, inverse: Floats
) -> tuple[int, float]:
    """The row whose variable is most out of range, by the steepest edge, and by how much; -1 if none is."""
    m, n, residual = len(room), len(columns.items), columns.residual
    for i in range(m):
        residual[i] = room[i]
    for column in range(free):
        item, gain = columns.items[column], columns.gains[column]
        if abs(gain) > TOLERANCE * columns.profits[column]:
            columns.packed[item] = gain > 0
        if columns.packed[item] and not columns.basic[item]:
            for i in range(m):
                residual[i] -= columns.weights[i, column]
    worst, worst_error, steepest = -1, 0.0, 0.0
    for row in range(m):
        level, norm = 0.0, 0.0
        for i in range(m):
            level += inverse[row, i] * residual[i]
            norm += inverse[row, i] * inverse[row, i]
        columns.levels[row] = level
        error = min(level, 0.0)
        if basis[row] < n:  # a decided item is already counted in `room`, so its level must be 0
            error += max(level - (columns.places[basis[row]] < free), 0.0)
        if abs(error) > TOLERANCE and error * error > steepest * norm:
            worst, worst_error, steepest = row, error, error * error / norm
    return worst, worst_error


@inline
def _pivot(columns: Columns, free: int, basis: Integers, inverse: Floats, row: int, error: float) -> bool:
    m, n, rates, ratios = len(basis), len(columns.items), columns.rates, columns.ratios
    sign = 1.0 if error < 0 else -1.0
    entering, limit = -1, np.inf
    for column in range(free):
        rates[column] = 0.0
    for i in range(m):
        direction = sign * inverse[row, i]
        for column in range(free):
            rates[column] += direction * columns.weights[i, column]
        if direction < -TOLERANCE and not columns.basic[n + i] and columns.prices[i] < -direction * limit:
            entering, limit = n + i, -columns.prices[i] / direction
    for column in range(free):
        item = columns.items[column]
        rate = rates[column] if columns.packed[item] else -rates[column]
        crosses = rate > TOLERANCE and not columns.basic[item]
        ratios[column] = abs(columns.gains[column]) / rate if crosses else np.inf

    # The long step: flip items to their other bound for as long as the bound keeps falling.
    remaining = abs(error)
    while True:
        nearest, ratio = -1, limit
        for column in range(free):
            if ratios[column] < ratio:
                nearest, ratio = column, ratios[column]
        if nearest < 0:
            break
        item = columns.items[nearest]
        remaining -= abs(rates[nearest])
        if remaining <= TOLERANCE:
            entering = item
            break
        columns.packed[item] = not columns.packed[item]
        ratios[nearest] = np.inf
    if entering < 0:
        return False

    image = columns.residual
    for k in range(m):
        if entering < n:
            place, total = columns.places[entering], 0.0
            for i in range(m):
                total += inverse[k, i] * columns.weights[i, place]
            image[k] = total
        else:
            image[k] = inverse[k, entering - n]
    for i in range(m):
        inverse[row, i] /= image[row]
    for k in range(m):
        if k != row:
            for i in range(m):
                inverse[k, i] -= image[k] * inverse[row, i]
    leaving = basis[row]
    if leaving < n and columns.places[leaving] < free:
        columns.packed[leaving] = error > 0
    columns.basic[leaving], columns.basic[entering], basis[row] = False, True, entering
    return True
