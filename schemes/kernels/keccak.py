"""The sponge of SHAKE128 (FIPS 202) for WAYS inputs at once, one in each lane of a vector."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from schemes.arrays import Words
from schemes.kernels.jit import U, kernel
from schemes.kernels.lanes import aligned_zeros, intrinsic

WAYS = 8
RATE = 21
"""The words in a block of SHAKE128."""


def _round_constants() -> Words:
    """Algorithms 5 and 6: seven bits a round from a shift register."""
    constants, register = [0] * 24, 1
    for step in range(7 * 24):
        constants[step // 7] |= (register & 1) << (2 ** (step % 7) - 1)
        register = register << 1 ^ (register >> 7) * 0x171
    return np.array(constants, np.uint64)


ROUND_CONSTANTS = _round_constants()


def _round(
    A: list[Any], xor: Callable[..., Any], and_not: Callable[..., Any], rotate: Callable[..., Any]
) -> list[Any]:
    """θ, ρ, π and χ on the words A[x + 5y], with whatever operations suit their type."""
    C = [reduce(xor, A[x::5]) for x in range(5)]
    D = [xor(C[x - 1], rotate(C[(x + 1) % 5], 1)) for x in range(5)]
    A = [xor(word, D[i % 5]) for i, word in enumerate(A)]
    B, x, y = list(A), 1, 0
    for t in range(24):
        word = rotate(A[x + 5 * y], (t + 1) * (t + 2) // 2 % 64)
        x, y = y, (2 * x + 3 * y) % 5
        B[x + 5 * y] = word
    rows = [B[start : start + 5] for start in range(0, 25, 5)]
    return [xor(row[x], and_not(row[x - 3], row[x - 4])) for row in rows for x in range(5)]


def _plain_round(state: Words, constant: np.uint64) -> None:
    """One round on a contiguous state of 25 × WAYS words."""
    state[:] = _round(
        list(state), np.bitwise_xor, lambda a, b: a & ~b, lambda a, n: a << U(n) | a >> U(64 - n)
    )
    state[0] ^= constant


def _vector_round(_typing: Any, state: Any, constant: Any) -> Any:
    """The same on LLVM's vectors, which become whatever instructions the processor has."""
    from llvmlite import ir  # type: ignore[import-untyped]
    from numba import types

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = ir.VectorType(ir.IntType(64), WAYS)
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        start = builder.bitcast(array.data, vector.as_pointer())
        places = [builder.gep(start, [ir.IntType(32)(i)]) for i in range(25)]

        def and_not(a: Any, b: Any) -> Any:
            return builder.and_(a, builder.not_(b))

        def rotate(a: Any, n: int) -> Any:
            left, right = vector([n] * WAYS), vector([64 - n] * WAYS)
            return builder.or_(builder.shl(a, left), builder.lshr(a, right))

        A = _round([builder.load(place, align=8) for place in places], builder.xor, and_not, rotate)
        constants = vector(None)
        for way in range(WAYS):
            constants = builder.insert_element(constants, arguments[1], ir.IntType(32)(way))
        A[0] = builder.xor(A[0], constants)
        for word, place in zip(A, places, strict=True):
            builder.store(word, place, align=8)

    return types.void(state, constant), generate


keccak_round = intrinsic(_vector_round, _plain_round)


@kernel
def sponge(outputs: Words, common: Words, own: Words, offset: int) -> None:
    """Fill each row of `outputs` with the hash of one padded message.

    That message is `common`, plus the same row of `own` from word `offset` on.
    """
    state, (count, size) = aligned_zeros(25, WAYS), outputs.shape
    absorbed = common.size // RATE
    for first in range(0, count, WAYS):
        ways = min(WAYS, count - first)
        for w in range(25):
            for way in range(WAYS):
                state[w, way] = 0
        for block in range(absorbed + max(0, size - 1) // RATE):
            if block < absorbed:
                start = block * RATE
                for w in range(RATE):
                    word = common[U(start + w)]
                    for way in range(WAYS):
                        state[w, way] ^= word
                for w in range(max(start, offset), min(start + RATE, offset + own.shape[1])):
                    for way in range(ways):
                        state[U(w - start), way] ^= own[U(first + way), U(w - offset)]
            for i in range(24):
                keccak_round(state, ROUND_CONSTANTS[i])
            if block >= absorbed - 1:
                start = (block - absorbed + 1) * RATE
                for way in range(ways):
                    for w in range(min(RATE, size - start)):
                        outputs[U(first + way), U(start + w)] = state[w, way]
