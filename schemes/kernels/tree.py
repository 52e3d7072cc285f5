"""The lowest levels of a point function's trees, which are nearly all of its work."""

import numpy as np

from schemes.arrays import Words
from schemes.kernels.jit import ONE, U, kernel
from schemes.kernels.keccak import RATE, WAYS, keccak_f
from schemes.kernels.lanes import aligned_zeros


@kernel
def grow(
    shares: Words, leaf: int, block: Words, start: int, mask: Words, tops: Words, corrections: Words
) -> None:
    """Fill each row of `shares` with the leaves, of `leaf` words, below one node.

    A row of `tops` is the round, the node's number and the node. `block` is the padded input of
    SHAKE128, with zeros for those three from word `start` on. `mask` has a node's bits set.
    A row of `corrections` has a pair of nodes for each level, then a leaf.
    """
    count, width, offset = shares.shape[0], mask.size, U(start)
    leaves = shares.shape[1] // leaf
    # These arrays have a column for each of the WAYS trees that grow together.
    state, spare = aligned_zeros(25, WAYS), aligned_zeros(25, WAYS)
    tree = aligned_zeros(2 * leaves * width, WAYS)
    tags, fixes = aligned_zeros(2, WAYS), aligned_zeros(corrections.shape[1], WAYS)
    words, blank = state.reshape(-1), np.zeros(25 * WAYS, np.uint64)
    for w in range(RATE * WAYS):
        blank[w] = block[w // WAYS]
    for first in range(0, count, WAYS):
        ways, level = min(WAYS, count - first), 0
        for way in range(ways):
            tags[0, way], tags[1, way] = tops[first + way, 0], tops[first + way, 1]
            for w in range(width):
                tree[width + w, way] = tops[first + way, 2 + w]
            for w in range(corrections.shape[1]):
                fixes[w, way] = corrections[first + way, w]
        # Node n has the children 2n and 2n + 1, so this order visits parents first.
        for n in range(1, 2 * leaves):
            if n == 2 << level:
                level += 1
            node, fix = U(n * width), U(2 * width * level)
            for w in range(25 * WAYS):
                words[w] = blank[w]
            for way in range(WAYS):
                number = (tags[1, way] - ONE << U(level)) + U(n)
                state[offset, way] = tags[0, way] | number << U(32)
            for w in range(width):
                for way in range(WAYS):
                    state[offset + U(1 + w), way] ^= tree[node + U(w), way]
            keccak_f(state, spare)
            for w in range(2 * width if n < leaves else leaf):
                kept = mask[w if w < width else w - width] if n < leaves else ~U(0)
                for way in range(WAYS):
                    control = -(tree[node, way] & ONE)
                    state[w, way] = state[w, way] & kept ^ control & fixes[fix + U(w), way]
            if n < leaves:
                for w in range(2 * width):
                    for way in range(WAYS):
                        tree[node + node + U(w), way] = state[w, way]
            else:
                for way in range(ways):
                    for w in range(leaf):
                        shares[U(first + way), U((n - leaves) * leaf + w)] = state[w, way]
