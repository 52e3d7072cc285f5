"""A sum of rows, several words at a time. Unaided, the compiler vectorises only long rows."""

from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 4


def _sum_rows(_typing: Any, rows: Any, target: Any, sources: Any) -> Any:
    """rows[target] = the sum of rows[i] for each i in the tuple `sources`.

    `rows` is contiguous, and its width a multiple of LANES. LLVM turns the vector type into
    whatever instructions the processor has.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = ir.VectorType(ir.IntType(64), LANES)
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        vectors = builder.bitcast(array.data, vector.as_pointer())
        words = builder.extract_value(array.shape, 1)
        width = builder.udiv(words, words.type(LANES))
        numbers = [arguments[1], *cgutils.unpack_tuple(builder, arguments[2])]
        result, *terms = (builder.gep(vectors, [builder.mul(i, width)]) for i in numbers)
        with cgutils.for_range(builder, width) as loop:
            total = vector(None)
            for term in terms:
                total = builder.xor(total, builder.load(builder.gep(term, [loop.index]), align=8))
            builder.store(total, builder.gep(result, [loop.index]), align=8)

    return types.void(rows, target, sources), generate


sum_rows: Any = intrinsic(_sum_rows)
