"""A step in compiling a user's algorithm, which makes it leave as soon as its run is over."""

from typing import Any

from numba.core import compiler_machinery, ir, ir_utils

from kplib.kernels.bridge.problem_type import Ended, has_ended


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class LeaveWhenEnded(compiler_machinery.FunctionPass):
    """Put `if has_ended(problem): raise Ended` after each call that may evaluate.

    Numba frees a function's arrays when the function itself raises, but not when an exception passes through
    it. And its `except Exception` would catch one that came from `evaluate`.
    """

    _name = "kplib_leave_when_ended"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        code = state.func_ir
        waiting = list(code.blocks.values())
        while waiting:
            block = waiting.pop()
            for place, statement in enumerate(block.body):
                if candidates := _possible_problems(code, statement):
                    rest = ir.Block(block.scope, statement.loc)
                    block.body, rest.body = block.body[: place + 1], block.body[place + 1 :]
                    waiting.append(rest)
                    for candidate in candidates:
                        block = _leave_if_ended(code, block, candidate, statement.loc)
                    block.body, waiting[-1] = rest.body, block
                    break
        code._definitions = ir_utils.build_definitions(code.blocks)
        return True


def _possible_problems(code: Any, statement: Any) -> list[Any]:
    """The owner of a method `evaluate`, or the arguments of a compiled helper."""
    if not (isinstance(statement, ir.Assign) and getattr(statement.value, "op", None) == "call"):
        return []
    callee = ir_utils.guard(ir_utils.get_definition, code, statement.value.func)
    if getattr(callee, "op", None) == "getattr" and callee.attr == "evaluate":
        return [callee.value]
    if isinstance(callee, ir.Global | ir.FreeVar) and hasattr(callee.value, "py_func"):
        return [*statement.value.args, *dict(statement.value.kws).values()]
    return []


def _leave_if_ended(code: Any, block: Any, problem: Any, where: Any) -> Any:
    """End `block` with the test, and return the empty block in which the function goes on."""
    test, ended = (block.scope.redefine(f"${name}", where) for name in ("has_ended", "ended"))
    leave, stay = ir.Block(block.scope, where), ir.Block(block.scope, where)
    label = max(code.blocks) + 1
    code.blocks[label], code.blocks[label + 1] = leave, stay
    block.append(ir.Assign(ir.Global("has_ended", has_ended, where), test, where))
    block.append(ir.Assign(ir.Expr.call(test, [problem], (), where), ended, where))
    block.append(ir.Branch(ended, label, label + 1, where))
    leave.append(ir.StaticRaise(Ended, (), where))
    return stay
