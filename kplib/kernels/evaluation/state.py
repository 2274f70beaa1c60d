"""The record that holds one run's problem tables, budget and best solution.

Compiled code passes it by pointer. It holds the addresses of arrays, not the arrays, so an algorithm is
compiled once and serves every problem, whatever the integer width or the constraint handling.
"""

from typing import Any

import numpy as np

Search = Any  # a record of STATE

BATCH = 64  # solutions in one call of an evaluator
TRACE_ROOM = 8192

_PROBLEM = [
    "n",
    "m",
    "words",  # in a row of packed bits, padding included
    "width",  # of a row of real coordinates, padding included
    "evaluator",  # C function (state, rows, count, fitness)
    "items",  # [item, lane]: the profit, then the weights
    "limits",  # [lane]: the sum of the profits, then the capacities
    "sums",  # [digit, pattern, lane]: `items` added up for each pattern of a few bits
    "light",  # [lane, level, word]: the items whose weight is at most that level
    "level_shifts",  # [lane]: level = weight >> shift
    "groups",  # [item]
    "group_count",
    "input_position",  # [item]: where it stands in the user's order
    "coefficients",  # [lane]: the penalty for each unit of excess
    "penalised",
    "drops",  # the first stage of the repair stops at the first item that does not fit
    "rewrites",  # the evaluator changes the rows that it is given
    "write_back",
]
_RUN = [
    "evaluations",
    "evaluation_limit",
    "generation",
    "generation_limit",
    "stop",  # address of a flag that other threads set
    "best_value",
    "best_bits",
    "values",  # [BATCH]: the profit of each row just evaluated, or -1 if it is infeasible
    "spare_rows",  # [BATCH, word]
    "workspace",
    "trace",  # [improvement, 2]: evaluations, value
    "trace_length",
    "starts",  # [start, word]: the solutions that take the place of the first ones evaluated
    "start_count",
    "below_target",  # a value above this reaches the target, and ends the run
]
STATE = np.dtype(
    [(name, np.int64) for name in _PROBLEM + _RUN]
    + [("squared_coefficient", np.float64), ("threshold", np.float64), ("time_spent", np.float64)],
    align=True,
)
