"""Steps that are written once, on rows of NumPy, and compiled to vector instructions.

A step reads and writes whole rows, and computes with ^, &, |, ~, +, << and >>. So each column, or
lane, is a computation of its own. To compile a step, we run it on stand-ins that write down each
operation for LLVM, which chooses whatever instructions the processor has.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

import attrs

from schemes.kernels.lanes import intrinsic

WAYS = 8
"""The columns of a step's arrays."""
Row = Any
"""A row of NumPy, or its stand-in."""


def _operator(instruction: str) -> Callable[[Lanes, Lanes | int], Lanes]:
    def apply(left: Lanes, right: Lanes | int) -> Lanes:
        vector = left.value.type
        value = right.value if isinstance(right, Lanes) else vector([int(right)] * vector.count)
        return Lanes(left.builder, getattr(left.builder, instruction)(left.value, value))

    return apply


@attrs.frozen
class Lanes:
    """Stands in for as much of a row as fits a register."""

    builder: Any
    value: Any

    __xor__, __and__, __or__ = _operator("xor"), _operator("and_"), _operator("or_")
    __add__, __lshift__, __rshift__ = _operator("add"), _operator("shl"), _operator("lshr")

    def __invert__(self) -> Lanes:
        return self ^ -1


@attrs.frozen
class Rows:
    """Stands in for some adjacent columns of an array. `address` finds them in a row."""

    builder: Any
    address: Callable[[int | slice], Any]

    def __getitem__(self, row: int | slice) -> Lanes:
        return Lanes(self.builder, self.builder.load(self.address(row), align=1))

    def __setitem__(self, row: int | slice, lanes: Lanes) -> None:
        self.builder.store(lanes.value, self.address(row), align=1)
        # This emits nothing. Without it the compiler keeps old rows, and spills them.
        self.builder.fence("seq_cst", "singlethread")


def lanewise(step: Callable[..., None]) -> Any:
    """Let kernels call a step, whose arguments are arrays and numbers of one unsigned type.

    The first is an array. Each array is contiguous, with WAYS columns, and a single row is indexed
    by [:]. Once compiled, row numbers go unchecked, and a negative one does not count from the end.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        from llvmlite import ir  # type: ignore[import-untyped]
        from numba import types

        # A vector that takes two registers leaves too few, and costs a third more time.
        register = 512 if "+avx512f" in str(context.codegen().magic_tuple()) else 256
        bits, number = signature.args[0].dtype.bitwidth, ir.IntType(32)
        vector = ir.VectorType(ir.IntType(bits), min(WAYS, register // bits))

        def stand_in(kind: Any, value: Any, column: int) -> Lanes | Rows:
            if isinstance(kind, types.Array):
                data = context.make_array(kind)(context, builder, value).data

                def address(row: int | slice) -> Any:
                    first = 0 if isinstance(row, slice) else row * WAYS
                    entry = builder.gep(data, [number(first + column)])
                    return builder.bitcast(entry, vector.as_pointer())

                return Rows(builder, address)
            copies = vector(None)
            for lane in range(vector.count):
                copies = builder.insert_element(copies, value, number(lane))
            return Lanes(builder, copies)

        for column in range(0, WAYS, vector.count):
            step(*(stand_in(*each, column) for each in zip(signature.args, arguments, strict=True)))

    def compiled(_typing: Any, *kinds: Any) -> Any:
        from numba import types

        return types.void(*kinds), generate

    # Numba matches a call with the parameters that it sees, and would pack them into `kinds`.
    names = ["_typing", *inspect.signature(step).parameters]
    parameters = [inspect.Parameter(name, inspect.Parameter.POSITIONAL_ONLY) for name in names]
    vars(compiled)["__signature__"] = inspect.Signature(parameters)
    return intrinsic(compiled, step)
