"""The sponge of SHAKE128 (FIPS 202) for WAYS inputs at once, one in each lane of a vector."""

import operator
from collections.abc import Callable, Iterator
from functools import partial, reduce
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


def _moves() -> list[tuple[int, int]]:
    """ρ and π: for each word, where it comes from and how far it is rotated."""
    moves, x, y = [(0, 0)] * 25, 1, 0
    for t in range(24):
        source, (x, y) = x + 5 * y, (y, (2 * x + 3 * y) % 5)
        moves[x + 5 * y] = source, (t + 1) * (t + 2) // 2 % 64
    return moves


MOVES = _moves()
Operation = Callable[..., Any]


def _round(
    A: Operation, constant: Any, xor: Operation, and_not: Operation, rotate: Operation
) -> Iterator[Any]:
    """The words after one round, from the words A(x + 5y), with operations that suit their type.

    It goes row by row and reads each word when it is needed, since few fit the registers.
    """
    C = [reduce(xor, map(A, range(x, 25, 5))) for x in range(5)]
    D = [xor(C[x - 1], rotate(C[(x + 1) % 5], 1)) for x in range(5)]  # θ
    for start in range(0, 25, 5):
        B = [rotate(xor(A(i), D[i % 5]), n) for i, n in MOVES[start : start + 5]]  # ρ and π
        for x in range(5):
            word = xor(B[x], and_not(B[x - 3], B[x - 4]))  # χ
            yield word if start + x else xor(word, constant)  # ι


def _plain_round(after: Words, before: Words, constant: np.uint64) -> None:
    """One round, from one contiguous state of 25 × WAYS words to another."""

    def rotate(a: Words, n: int) -> Words:
        return a << U(n) | a >> U(-n % 64)

    after[:] = list(_round(before.__getitem__, constant, operator.xor, lambda a, b: a & ~b, rotate))


def _vector_round(_typing: Any, after: Any, before: Any, constant: Any) -> Any:
    """The same on LLVM's vectors, which become whatever instructions the processor has."""
    from llvmlite import ir  # type: ignore[import-untyped]
    from numba import types

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        # A vector that takes two registers leaves too few, and costs a third more time.
        lanes = WAYS if "+avx512f" in str(context.codegen().magic_tuple()) else WAYS // 2
        vector, parts = ir.VectorType(ir.IntType(64), lanes), WAYS // lanes

        def place(state: int, part: int, i: int) -> Any:
            data = context.make_array(after)(context, builder, arguments[state]).data
            vectors = builder.bitcast(data, vector.as_pointer())
            return builder.gep(vectors, [ir.IntType(32)(i * parts + part)])

        def load(part: int, i: int) -> Any:
            return builder.load(place(1, part, i), align=8)

        def and_not(a: Any, b: Any) -> Any:
            return builder.and_(a, builder.not_(b))

        def rotate(a: Any, n: int) -> Any:
            left, right = vector([n] * lanes), vector([-n % 64] * lanes)
            return builder.or_(builder.shl(a, left), builder.lshr(a, right))

        constants = vector(None)
        for lane in range(lanes):
            constants = builder.insert_element(constants, arguments[2], ir.IntType(32)(lane))
        for part in range(parts):
            words = _round(partial(load, part), constants, builder.xor, and_not, rotate)
            for i, word in enumerate(words):
                builder.store(word, place(0, part, i), align=8)
                # This emits nothing. Without it the compiler keeps old words, and spills them.
                builder.fence("seq_cst", "singlethread")

    return types.void(after, before, constant), generate


keccak_round = intrinsic(_vector_round, _plain_round)


@kernel
def keccak_f(after: Words, before: Words, spare: Words) -> None:
    """Keccak-f[1600] on each column of `before`, which may be `after` itself."""
    for i in range(0, 24, 2):
        keccak_round(spare, after if i else before, ROUND_CONSTANTS[i])
        keccak_round(after, spare, ROUND_CONSTANTS[i + 1])


@kernel
def sponge(outputs: Words, common: Words, own: Words, offset: int) -> None:
    """Fill each row of `outputs` with the hash of one padded message.

    That message is `common`, plus the same row of `own` from word `offset` on.
    """
    state, spare = aligned_zeros(25, WAYS), aligned_zeros(25, WAYS)
    (count, size), absorbed = outputs.shape, common.size // RATE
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
            keccak_f(state, state, spare)
            if block >= absorbed - 1:
                start = (block - absorbed + 1) * RATE
                for way in range(ways):
                    for w in range(min(RATE, size - start)):
                        outputs[U(first + way), U(start + w)] = state[w, way]
