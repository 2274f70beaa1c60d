"""A SIMD vector type for Numba, with Python's operators.

Loops written with it are vectorised for certain, at any width: LLVM splits a vector over whatever
registers the processor has. Every operation is exact IEEE arithmetic, lane by lane, so the width of
the hardware never changes a result. A scalar operand is cast to the vector's element type.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

Vector = Any  # for annotations; a vector exists only in compiled code


class VectorType(types.Type):
    def __init__(self, element: Any, lanes: int) -> None:
        self.element, self.lanes = element, lanes
        super().__init__(f"Vector({element}x{lanes})")

    @property
    def key(self) -> tuple[Any, int]:
        return self.element, self.lanes

    @property
    def is_float(self) -> bool:
        return isinstance(self.element, types.Float)


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: VectorType) -> None:
        element = manager.lookup(vector.element).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, vector.lanes))


def shuffled(builder: Any, value: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(value, value, ir.Constant(ir.VectorType(ir.IntType(32), len(lanes)), lanes))


def as_vector(context: Any, builder: Any, value: Any, given: Any, vector: VectorType) -> Any:
    """`value` itself, or in every lane if it is a scalar."""
    if isinstance(given, VectorType):
        return value
    scalar = context.cast(builder, value, given, vector.element)
    empty = ir.Constant(context.get_value_type(vector), ir.Undefined)
    return shuffled(builder, builder.insert_element(empty, scalar, ir.IntType(32)(0)), [0] * vector.lanes)


def common_vector(*operands: Any) -> VectorType | None:
    vectors = {operand for operand in operands if isinstance(operand, VectorType)}
    return vectors.pop() if len(vectors) == 1 else None


def _define(symbol: Any, emit: Callable[..., Any], gives_mask: bool = False) -> None:
    @infer_global(symbol)
    class Typing(AbstractTemplate):
        def generic(self, operands: Any, keywords: Any) -> Any:
            if vector := common_vector(*operands):
                return (VectorType(types.boolean, vector.lanes) if gives_mask else vector)(*operands)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = common_vector(*signature.args)
        assert vector is not None
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, vector, *(as_vector(context, builder, *pair, vector) for pair in pairs))

    lower_builtin(symbol, VectorType)(lower)
    for operands in (VectorType, VectorType), (VectorType, types.Number), (types.Number, VectorType):
        lower_builtin(symbol, *operands)(lower)


def _instruction(for_integers: str, for_floats: str = "") -> Callable[..., Any]:
    def emit(builder: Any, vector: VectorType, *values: Any) -> Any:
        return getattr(builder, for_floats if vector.is_float else for_integers)(*values)

    return emit


def _comparison(sign: str) -> Callable[..., Any]:
    def emit(builder: Any, vector: VectorType, left: Any, right: Any) -> Any:
        if vector.is_float:
            return builder.fcmp_ordered(sign, left, right)
        return (builder.icmp_signed if vector.element.signed else builder.icmp_unsigned)(sign, left, right)

    return emit


for _name, _instructions in {
    "add": ("add", "fadd"),
    "sub": ("sub", "fsub"),
    "mul": ("mul", "fmul"),
    "truediv": ("", "fdiv"),
    "and": ("and_",),
    "or": ("or_",),
    "xor": ("xor",),
    "lshift": ("shl",),
    "rshift": ("lshr",),  # always shifts zeros in
}.items():
    _define(getattr(operator, f"__{_name}__"), _instruction(*_instructions))
    _define(getattr(operator, f"__i{_name}__"), _instruction(*_instructions))
for _name, _sign in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "=="}.items():
    _define(getattr(operator, _name), _comparison(_sign), gives_mask=True)
_define(operator.invert, _instruction("not_"))
_define(operator.neg, _instruction("neg", "fneg"))
