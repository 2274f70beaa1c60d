"""A second try at compiling a user's function, in which the first round of each outer loop stands apart.

A population often starts as integers, and is booleans once `evaluate` has returned it. A variable must keep
its type through a loop, but the first round's copy may have other types. This is called loop peeling.
"""

from copy import deepcopy
from typing import Any

from numba.core import analysis, compiler_machinery, ir, ir_utils


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=True)
class OnlyIfTypesClashed(compiler_machinery.FunctionPass):
    """Any other error of the first try would come again, so it is final."""

    _name = "kplib_only_if_types_clashed"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        if "Cannot unify" not in str(state.status.fail_reason):
            raise state.status.fail_reason
        state.status.fail_reason = None  # or Numba would raise it even after a success
        return False


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class PeelLoops(OnlyIfTypesClashed):
    _name = "kplib_peel_loops"

    def run_pass(self, state: Any) -> bool:
        blocks = state.func_ir.blocks
        loops = analysis.compute_cfg_from_blocks(blocks).loops().values()
        for loop in loops:
            if not any(loop.body < other.body for other in loops):
                _peel(blocks, loop)
        state.func_ir._definitions = ir_utils.build_definitions(blocks)
        return True


def _peel(blocks: dict[int, Any], loop: Any) -> None:
    """Enter a copy of the loop's body, whose jumps back lead to the loop itself."""
    copies = {label: max(blocks) + 1 + k for k, label in enumerate(sorted(loop.body))}
    for label in blocks.keys() - loop.body:
        _redirect(blocks[label], {loop.header: copies[loop.header]})
    for label, new in copies.items():
        scope = blocks[label].scope
        blocks[new] = ir.Block(scope, blocks[label].loc)
        blocks[new].body = deepcopy(blocks[label].body, {id(scope): scope})
        _redirect(blocks[new], {old: each for old, each in copies.items() if old != loop.header})


def _redirect(block: Any, labels: dict[int, int]) -> None:
    for field in "target", "truebr", "falsebr":
        if (label := getattr(block.terminator, field, None)) in labels:
            setattr(block.terminator, field, labels[label])
