"""One run as Python holds it: the state record, the arrays behind it, and the best solution so far."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplib.kernels.evaluation.state import BATCH, STATE, TRACE_ROOM
from kplib.kernels.evaluation.tables import tables_for
from kplib.kernels.simd import LANES
from kplib.kernels.simd.memory import aligned_zeros
from kplib.problems.instance import Instance

_UNLIMITED = 2**62
# In floating point, 1 / (1 + exp(-x)) rounds up to one half until -x is 1.5 units in the last place of 1.
_THRESHOLDS = {"sign": 0.0, "double": -1.5 * 2.0**-52, "single": -1.5 * 2.0**-23}


class Termination(NamedTuple):
    """What ends a run: a budget, a flag that another thread sets, or a profit above `below_target`."""

    evaluations: int | None
    generations: int | None
    stop_flag: NDArray[np.int64]
    below_target: int = 2**63 - 1


class RunContext:
    """Owns every array whose address `search` holds, so it must outlive the compiled call."""

    def __init__(
        self,
        instance: Instance,
        handling: Mapping[str, Any],
        end: Termination,
        starts: NDArray[np.bool_] | None = None,
    ) -> None:
        self.instance, self.stop_flag = instance, end.stop_flag
        penalised = handling["constraints"] == "penalty"
        self.tables = tables = tables_for(instance, handling["ranking"], handling["constraints"])
        self.starts = np.zeros((0, instance.n), bool) if starts is None else starts
        self.starts.flags.writeable = False
        self._best_bits = np.zeros(tables.words, np.int64)
        self._trace = np.empty((TRACE_ROOM, 2), np.int64)
        self._arrays = tables.arrays | {
            "coefficients": self._penalty_coefficients(handling),
            "stop": end.stop_flag,
            "best_bits": self._best_bits,
            "values": np.zeros(BATCH, np.int64),
            "spare_rows": np.empty(BATCH * tables.words, np.int64),
            "workspace": aligned_zeros((64 * tables.words + instance.n + instance.m + 1,), np.int64),
            "trace": self._trace,
        }
        if starts is not None:
            self._arrays["starts"] = self.pack(starts)
        fields = {name: array.ctypes.data for name, array in self._arrays.items()} | {
            "n": instance.n,
            "m": instance.m,
            "words": tables.words,
            "width": -(-instance.n // LANES) * LANES,
            "evaluator": tables.evaluator.address,
            "group_count": tables.arrays["groups"].max() + 1,
            "penalised": penalised,
            "drops": handling["constraints"] == "drop-add",
            "rewrites": not penalised or instance.groups is not None,
            "write_back": handling["write_back"],
            "squared_coefficient": handling["penalty_squared"],
            "evaluation_limit": min(end.evaluations or _UNLIMITED, _UNLIMITED),
            "generation_limit": min(end.generations or _UNLIMITED, _UNLIMITED),
            "threshold": _THRESHOLDS[handling.get("decoding", "sign")],
            "best_value": -1,
            "start_count": len(self.starts),
            "below_target": end.below_target,
        }
        self.state = np.array([tuple(fields.get(name, 0) for name in STATE.names or ())], STATE)
        self.search = self.state[0]

    def _penalty_coefficients(self, handling: Mapping[str, Any]) -> NDArray[np.float64]:
        form, m = self.instance.integers, self.instance.m
        stated = handling["penalty"] * form.profit_scale / np.array(form.weight_scales)
        floor = self.tables.prices * (1 + handling["penalty_margin"] * m)
        coefficients = np.zeros(len(self.tables.arrays["limits"]))
        flat = handling["penalty"] > 0 and not handling.get("penalty_floor", True)
        coefficients[1 : m + 1] = stated if flat else np.maximum(stated, floor)
        return coefficients

    def progress(self) -> float:
        """The fraction of the budget that is spent, as `search.progress` has it."""
        search = self.search
        counts = (
            search["evaluations"] / search["evaluation_limit"],
            search["generation"] / search["generation_limit"],
        )
        return min(float(max(*counts, search["time_spent"])), 1.0)

    def pack(self, solutions: NDArray[np.bool_]) -> NDArray[np.int64]:
        """Rows of booleans in the input's item order, as packed bits in the greedy order."""
        octets = np.zeros((len(solutions), 8 * self.tables.words), np.uint8)
        packed = np.packbits(solutions[:, self.tables.order], axis=1, bitorder="little")
        octets[:, : packed.shape[1]] = packed
        return octets.view(np.int64)

    def unpack(self, bits: NDArray[np.int64]) -> NDArray[np.bool_]:
        solutions = np.empty((len(bits), self.instance.n), bool)
        ordered = np.unpackbits(bits.view(np.uint8), axis=1, count=self.instance.n, bitorder="little")
        solutions[:, self.tables.order] = ordered
        return solutions

    def best(self) -> NDArray[np.bool_]:
        """The best feasible solution evaluated; the empty knapsack if there was none."""
        return self.unpack(self._best_bits[None])[0]

    def improvements(self) -> NDArray[np.int64]:
        """Rows of (evaluations, integer value)."""
        return self._trace[: self.search["trace_length"]]
