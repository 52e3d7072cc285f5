"""The lowest levels of a point function's trees, which are nearly all of its work."""

import numpy as np

from schemes.arrays import Words
from schemes.kernels.jit import ONE, U, kernel
from schemes.kernels.keccak import ROUND_CONSTANTS, WAYS, keccak_round
from schemes.kernels.lanes import aligned_zeros


@kernel
def grow(shares: Words, block: Words, mask: Words, tops: Words, corrections: Words) -> None:
    """Fill each row of `shares` with the leaves below one node, WAYS rows at a time.

    A row of `tops` is the round, the node's number and the node. `block` is the padded input of
    SHAKE128 with zeros for those three, then the place of the first. `mask` has a node's bits set.
    A row of `corrections` has a pair of nodes for each level, then a leaf.
    """
    count, width, offset = shares.shape[0], mask.size, U(block[25])
    leaf = min(8, shares.shape[1])
    leaves = shares.shape[1] // leaf
    state, tree = aligned_zeros(25, WAYS), np.zeros((2 * leaves * width, WAYS), np.uint64)
    for first in range(0, count, WAYS):
        ways, level = min(WAYS, count - first), 0
        for way in range(ways):
            for w in range(width):
                tree[width + w, way] = tops[first + way, 2 + w]
        # Node n has the children 2n and 2n + 1, so this order visits parents first.
        for n in range(1, 2 * leaves):
            if n == 2 << level:
                level += 1
            for w in range(25):
                word = block[w]
                for way in range(WAYS):
                    state[w, way] = word
            for way in range(ways):
                row = U(first + way)
                number = (tops[row, 1] - ONE << U(level)) + U(n)
                state[offset, way] = tops[row, 0] | number << U(32)
                for w in range(width):
                    state[offset + U(1 + w), way] ^= tree[U(n * width + w), way]
            for i in range(24):
                keccak_round(state, ROUND_CONSTANTS[i])
            for way in range(ways):
                row, start = U(first + way), 2 * width * level
                control = ~U(0) * (tree[U(n * width), way] & ONE)
                if n < leaves:
                    for child in range(2):
                        for w in range(width):
                            place = child * width + w
                            word = state[U(place), way] & mask[w]
                            word ^= control & corrections[row, U(start + place)]
                            tree[U(2 * n * width + place), way] = word
                else:
                    for w in range(leaf):
                        word = state[w, way] ^ control & corrections[row, U(start + w)]
                        shares[row, U((n - leaves) * leaf + w)] = word
