"""A choice without a branch, for compiled loops in which the choice is a coin toss."""

from typing import Any

from numba import types

from kplib.solvers.wide import intrinsic


@intrinsic
def pick(typing_context: Any, condition: Any, a: Any, b: Any) -> Any:
    """`a if condition else b`, for numbers or records of one type. LLVM would otherwise make it a branch."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        choice = builder.select(*arguments)
        choice.set_metadata("unpredictable", builder.module.add_metadata([]))
        return choice

    return a(types.boolean, a, a), generate
