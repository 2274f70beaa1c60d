"""A step in compiling a user's function, which rewrites ordinary NumPy into calls that Numba can compile.

It works on Numba's reading of the bytecode, so it needs no source file, and every line keeps its number.
"""

import inspect
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from types import FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.core import compiler_machinery, ir, ir_utils

from kplib.kernels.bridge import arrays

_TEMPORARY = re.compile(r"^\$|__v(\d+[a-z]|phi|const)")  # the second form is that of an inlined function
_DTYPES = {float: np.float64, int: np.int64, bool: np.bool_}
_JOINS = {
    np.concatenate: arrays.concatenate,
    np.vstack: arrays.vstack,
    np.hstack: arrays.hstack,
    np.stack: arrays.stack,
    np.column_stack: None,
}
_REPLACED = {
    np.array: arrays.array,
    np.dot: arrays.dot,
    np.tile: arrays.tile,
    np.clip: arrays.clip,
    np.where: arrays.where,
}
_SAME = {np.amax: np.max, np.amin: np.min}
_TAKE_LISTS = (*arrays.REDUCTIONS, np.argsort, np.sort, np.cumsum, np.asarray)
_METHODS = {each.__name__: each for each in (*arrays.REDUCTIONS, np.dot, np.round, np.clip)}


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class Translate(compiler_machinery.FunctionPass):
    """The pipeline's `as_helper` turns a plain function that the code names into a compiled one."""

    _name = "kplib_translate"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        _Translation(state.func_ir, state.pipeline.as_helper).run(_Translation.rewrite_assignment)
        state.typingctx.refresh()  # it has to learn of the reductions that were just made
        return True


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class TranslateMasks(Translate):
    """It comes after Numba has dealt with constant indices, which must stay constants."""

    _name = "kplib_translate_masks"

    def run_pass(self, state: Any) -> bool:
        _Translation(state.func_ir, state.pipeline.as_helper).run(_Translation.rewrite_index)
        return True


def _temporaries(code: Any) -> dict[str, Any]:
    """The one assignment behind each of Numba's own variables. Its value has one use, so it may be changed.

    A value that waits on the stack during a loop or a condition is copied from variable to variable.
    """
    assignments: dict[str, list[Any]] = {}
    for block in code.blocks.values():
        for each in block.find_insts(ir.Assign):
            assignments.setdefault(each.target.name, []).append(each)

    def origins(name: str, seen: set[str]) -> Iterator[Any]:
        seen.add(name)
        for each in assignments.get(name, ()):
            if not (isinstance(each.value, ir.Var) and _TEMPORARY.search(each.value.name)):
                yield each
            elif each.value.name not in seen:
                yield from origins(each.value.name, seen)

    found = {name: list(origins(name, set())) for name in assignments if _TEMPORARY.search(name)}
    return {name: each[0] for name, each in found.items() if len(each) == 1}


class _Translation:
    def __init__(self, code: Any, as_helper: Callable[[Any], Any]) -> None:
        self.code, self.as_helper = code, as_helper
        self.body: list[Any] = []  # of the block that is being rewritten
        self.temporaries = _temporaries(code)

    def run(self, rewrite: Callable[["_Translation", Any], None]) -> None:
        for block in self.code.blocks.values():
            self.body = []
            for statement in block.body:
                rewrite(self, statement)
                self.body.append(statement)
            block.body = self.body
        self.code._definitions = ir_utils.build_definitions(self.code.blocks)

    def rewrite_index(self, statement: Any) -> None:
        use = statement.value if isinstance(statement, ir.Assign) else statement
        if isinstance(use, ir.SetItem) or getattr(use, "op", None) == "getitem":
            use.index = self._variable(self._call(arrays.as_index, use.index))

    def rewrite_assignment(self, statement: Any) -> None:
        if not isinstance(statement, ir.Assign):
            return
        value = statement.value
        operation, known = getattr(value, "op", None), self._constant(value)
        if isinstance(known, FunctionType) and (helper := self.as_helper(known)) is not known:
            statement.value = ir.Global(known.__name__, helper, value.loc)
        elif operation == "binop" and value.fn.__name__ == "matmul":
            statement.value = self._call(arrays.dot, value.lhs, value.rhs)
        elif operation == "call" and not (value.vararg or value.varkwarg):
            self._rewrite_call(value)

    def _rewrite_call(self, call: Any) -> None:
        if (callee := self.temporaries.get(call.func.name)) is None:
            return
        function, arguments, keywords = self._constant(callee.value), list(call.args), dict(call.kws)
        method = (
            callee.value.attr if function is None and getattr(callee.value, "op", "") == "getattr" else ""
        )
        if method or "numpy" in str(getattr(function, "__module__", "")):
            for argument in *arguments, *keywords.values():
                if type(known := self._constant(argument)) is type and known in _DTYPES:
                    self._redefine(argument, _DTYPES[known])
        if (function is np.argsort or method == "argsort") and self._constant(
            keywords.get("kind")
        ) == "stable":
            keywords["kind"] = self._variable(ir.Const("mergesort", call.loc))  # Numba's name for it
            call.kws = list(keywords.items())
        if method in _METHODS and (arguments or keywords or method == "round"):
            function, arguments = _METHODS[method], [callee.value.value, *arguments]
        if not (arguments and callable(function) and getattr(function, "__hash__", None)):
            return
        if replacement := self._replacement(_SAME.get(function, function), arguments, keywords):
            self._redefine(call.func, replacement)
            call.args, call.kws = arguments, list(keywords.items())
        elif function in _TAKE_LISTS and not method:
            call.args = [self._variable(self._call(arrays.as_array, arguments[0])), *arguments[1:]]

    def _replacement(self, function: Any, arguments: list[Any], keywords: dict[str, Any]) -> Any:
        """What to call instead, if anything. It may change the arguments to suit that."""
        if function in arrays.REDUCTIONS and keywords.keys() <= {"axis", "keepdims"}:
            keepdims = self._constant(keywords["keepdims"]) if "keepdims" in keywords else False
            by_position = len(arguments) == 2 and function is not np.linalg.norm  # whose second is `ord`
            if keepdims is not None and (by_position or (len(arguments) == 1 and "axis" in keywords)):
                keywords.pop("keepdims", None)
                return arrays.reduction(function, bool(keepdims))
        if function in _JOINS:
            listed = self.temporaries.get(arguments[0].name)
            if listed and getattr(listed.value, "op", None) == "build_list":  # a tuple may mix types
                listed.value = ir.Expr.build_tuple(listed.value.items, listed.loc)
            if len(arguments) == 1 and all(
                k == "axis" and self._constant(v) == 0 for k, v in keywords.items()
            ):
                keywords.clear()
                return _JOINS[function]
        if function in _REPLACED:
            with suppress(TypeError):  # a form of the call that is left to Numba
                inspect.signature(_REPLACED[function]).bind(*arguments, **keywords)
                return _REPLACED[function]
        return np.round if function is np.round else None

    def _constant(self, value: Any) -> Any:
        """What a variable or expression is known to be, or None."""
        if isinstance(value, ir.Var):
            value = self.temporaries[value.name].value if value.name in self.temporaries else None
        if isinstance(value, ir.Global | ir.FreeVar | ir.Const):
            return value.value
        if isinstance(value, ir.Expr) and value.op == "getattr":
            owner = self._constant(value.value)
            return getattr(owner, value.attr, None) if isinstance(owner, ModuleType) else None
        return None

    def _redefine(self, variable: Any, constant: Any) -> None:
        self.temporaries[variable.name].value = ir.Global(constant.__name__, constant, variable.loc)

    def _call(self, function: Any, *arguments: Any) -> Any:
        where = arguments[0].loc
        return ir.Expr.call(
            self._variable(ir.Global(function.__name__, function, where)), arguments, (), where
        )

    def _variable(self, value: Any) -> Any:
        scope = next(iter(self.code.blocks.values())).scope
        variable = scope.redefine(ir_utils.mk_unique_var("$translated"), value.loc)
        self.body.append(ir.Assign(value, variable, value.loc))
        return variable
