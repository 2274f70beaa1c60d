"""Lay an instance out for evaluation, and pick the evaluator that suits it."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from kplib.kernels.bits import BLOCK
from kplib.kernels.evaluation.group_evaluators import general_evaluator, lockstep_evaluator
from kplib.kernels.evaluation.ordering import item_order, marginal_prices
from kplib.kernels.evaluation.state import STATE
from kplib.kernels.evaluation.table_evaluators import LEVELS, table_evaluator
from kplib.kernels.jit import callback
from kplib.kernels.simd.memory import aligned_zeros
from kplib.problems.instance import Instance

_LANE_COUNTS = (2, 8, 16, 32, 64)
_BYTE_TABLE_LIMIT = 2**20  # larger tables miss the cache; those for 4 bits are 8 times smaller
_TABLE_LIMIT = 2**27
_KEPT = 6


@dataclass(frozen=True)
class EvaluationTables:
    """Read-only and shared by all runs on an instance. The arrays are described in `state`."""

    order: NDArray[np.int64]
    prices: NDArray[np.float64]
    words: int
    evaluator: Any  # a C function
    arrays: dict[str, NDArray[Any]]


_recent: dict[tuple[str, str, str], EvaluationTables] = {}
_lock = threading.Lock()


def tables_for(instance: Instance, ranking: str, constraints: str) -> EvaluationTables:
    key = instance.fingerprint, ranking, constraints
    with _lock:
        _recent[key] = tables = _recent.pop(key, None) or _build(instance, ranking, constraints)
        if len(_recent) > _KEPT:
            del _recent[next(iter(_recent))]
    return tables


def _build(instance: Instance, ranking: str, constraints: str) -> EvaluationTables:
    form, n, m = instance.integers, instance.n, instance.m
    order, penalised = item_order(instance, ranking), constraints == "penalty"
    columns = np.vstack([form.profits, form.weights]).T[order]
    totals = columns.sum(axis=0)
    integer = np.int32 if totals.max() < 2**31 else np.int64
    words = -(-n // (64 * BLOCK)) * BLOCK
    lanes = next((count for count in _LANE_COUNTS if count > m), 0)
    byte_table = 32 * n * lanes * np.dtype(integer).itemsize
    digit_bits = 8 if byte_table <= _BYTE_TABLE_LIMIT else 4

    tabled = instance.groups is None and 0 < byte_table // 8 <= _TABLE_LIMIT
    if tabled:
        evaluator = _compiled(table_evaluator, integer, lanes, digit_bits, penalised)
    elif m == 1 and instance.groups is not None:
        evaluator = _compiled(lockstep_evaluator, integer, constraints)
    else:
        evaluator, integer, lanes = _compiled(general_evaluator), np.int64, m + 1

    items = aligned_zeros((64 * words, lanes), integer)
    items[:n, : m + 1] = columns
    limits = aligned_zeros((lanes,), integer)
    limits[: m + 1] = np.minimum(totals, [totals[0], *form.capacities])
    position = aligned_zeros((64 * words,), np.int32)
    position[:n] = order
    groups = np.arange(n) if instance.groups is None else instance.groups[order]
    arrays = {"items": items, "limits": limits, "input_position": position, "groups": groups}
    if tabled:
        arrays["sums"] = _pattern_sums(items[: -(-n // 64) * 64], digit_bits)
        if not penalised:
            arrays["light"], arrays["level_shifts"] = _light_items(items[:, : m + 1])
    return EvaluationTables(order, marginal_prices(instance), words, evaluator, arrays)


def _pattern_sums(items: NDArray[Any], digit_bits: int) -> NDArray[Any]:
    digits = items.reshape(-1, digit_bits, items.shape[1])
    sums = aligned_zeros((len(digits), 1 << digit_bits, items.shape[1]), items.dtype)
    for bit in range(digit_bits):
        sums[:, 1 << bit : 2 << bit] = sums[:, : 1 << bit] + digits[:, bit, None]
    return sums


def _light_items(items: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    shifts = np.array([(int(heaviest) // LEVELS).bit_length() for heaviest in items.max(axis=0)], np.int64)
    light = aligned_zeros((len(shifts), LEVELS, len(items) // 8), np.uint8)
    for lane, shift in enumerate(shifts):
        fitting = items[:, lane] >> shift <= np.arange(LEVELS)[:, None]
        light[lane] = np.packbits(fitting, axis=1, bitorder="little")
    return light, shifts


@cache
def _compiled(make: Callable[..., Callable[..., None]], *shape: Any) -> Any:
    function = make(*shape)
    function.__qualname__ = "_".join(
        [make.__name__, *(getattr(part, "__name__", str(part)) for part in shape)]
    ).replace("-", "_")
    return callback(function, (numba.from_dtype(STATE), numba.int64, numba.int64, numba.int64))
