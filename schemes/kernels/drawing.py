"""Uniform permutations and fixed-weight vectors from rows of uniform 16-bit words.

A number below `bound` is the high half of word·bound. Words whose low half is below
2¹⁶ mod bound are skipped, which removes all bias (Lemire's method).
"""

import numpy as np

from schemes.arrays import Array, Words
from schemes.kernels.jit import ONE, Integer, U, kernel
from schemes.kernels.lanes import prefetch


@kernel
def below(bound: int, coins: Array, row: int, cursor: Integer) -> tuple[int, Integer]:
    """The next number below `bound` in one row of coins, and the cursor after it."""
    while cursor < coins.shape[1]:
        product = np.int64(coins[row, U(cursor)]) * bound
        cursor += 1
        low = product & 0xFFFF
        if low >= bound or low >= 0x10000 % bound:
            return int(product >> 16), cursor
    raise ValueError("too many coins were rejected: they are not uniform")


@kernel
def shuffle(result: Array, coins: Array) -> None:
    """The inside-out Fisher–Yates shuffle, once for each row of coins."""
    length = result.shape[1]
    # Some processors take twice as long to store 16 bits at a random place as to store 32.
    pi, skipped = np.zeros(length, np.uint32), np.zeros(length, np.uint16)
    for bound in range(1, length + 1):
        skipped[bound - 1] = 0x10000 % bound
    for row in range(coins.shape[0]):
        for place in range(0, length, 32):  # All the rows together are too long for a near cache.
            prefetch(coins[min(row + 1, len(coins) - 1)], place)
        i, end, pi[:1] = ONE, U(0), 0
        while i < U(length):
            start, end = end, end + U(length) - i  # Just enough coins, if none is skipped.
            if end > U(coins.shape[1]):
                raise ValueError("too many coins were rejected: they are not uniform")
            # This is `below` written out, with the remainders in a table.
            for cursor in range(start, end):
                product = U(coins[row, cursor]) * (i + ONE)
                if np.uint16(product & U(0xFFFF)) >= skipped[i]:
                    j = product >> U(16)
                    pi[i] = pi[j]
                    pi[j] = i
                    i += ONE
        for place in range(length):
            result[row, place] = pi[place]


@kernel
def choose(coins: Array, length: int, weight: int) -> Words:
    """Floyd's sampling of `weight` positions out of `length`, once for each row of coins."""
    result = np.zeros((coins.shape[0], (length + 63) >> 6), np.uint64)
    for row in range(coins.shape[0]):
        cursor: Integer = np.int64(0)
        for i in range(length - weight, length):
            j, cursor = below(i + 1, coins, row, cursor)
            if result[row, U(j >> 6)] >> U(j & 63) & ONE:
                j = i
            result[row, U(j >> 6)] |= ONE << U(j & 63)
    return result
