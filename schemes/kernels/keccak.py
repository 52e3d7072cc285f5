"""The sponge of SHAKE128 (FIPS 202) for WAYS inputs at once, one in each lane of a vector."""

import numpy as np

from schemes.arrays import Words
from schemes.kernels.jit import Integer, U, kernel
from schemes.kernels.lanes import aligned_zeros
from schemes.kernels.lanewise import WAYS, Row, lanewise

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


def _rotated_left(word: Row, n: int) -> Row:
    return word << n | word >> -n % 64


@lanewise
def keccak_round(after: Words, A: Words, constant: np.uint64) -> None:
    """One round on the words A[x + 5y]. Few fit the registers, so it goes plane by plane."""
    C = [A[x] ^ A[x + 5] ^ A[x + 10] ^ A[x + 15] ^ A[x + 20] for x in range(5)]
    D = [C[x - 1] ^ _rotated_left(C[(x + 1) % 5], 1) for x in range(5)]  # θ
    for start in range(0, 25, 5):
        B = [_rotated_left(A[i] ^ D[i % 5], n) for i, n in MOVES[start : start + 5]]  # ρ and π
        for x in range(5):
            word = B[x] ^ ~B[(x + 1) % 5] & B[(x + 2) % 5]  # χ
            after[start + x] = word if start + x else word ^ constant  # ι


@kernel
def adjacent_states(count: Integer) -> Words:
    """Two states that happen to lie about 4,096 bytes apart can slow every round by a twentieth."""
    return aligned_zeros(25 * int(count), WAYS).reshape(count, 25, WAYS)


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
    state, spare = adjacent_states(np.int64(2))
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
