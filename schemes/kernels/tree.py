"""The trees of a point function: Gen and Eval along one path, and Eval of a whole subtree.

A row of `nodes` is what a node adds to the input of SHAKE128: a word with the round below the
node's number, then the control bit as a byte, then the seed. `block` is the rest of that input,
padded, with zeros for the row from word `start` on. `mask` has the bits of a node set.
`fixes[i, level, side]` is the correction of a left or right child, and `last[i]` that of a leaf.
"""

import numpy as np

from schemes.arrays import Array, Words
from schemes.kernels.jit import ONE, U, kernel
from schemes.kernels.keccak import RATE, WAYS, keccak_f, sponge
from schemes.kernels.lanes import aligned_zeros

NUMBER = U(32)
"""Where a node's number starts in its first word."""


@kernel
def generate(
    fixes: Words, last: Words, block: Words, start: int, mask: Words, nodes: Words, paths: Array
) -> None:
    """Fill `fixes`, and add to `last` the sum of the two leaves where each path ends.

    `nodes` has the roots of k₀, then those of k₁. A path's bits are its sides, the first highest.
    """
    count, levels, _, width = fixes.shape
    streams = np.zeros((2 * count, max(2 * width, last.shape[1])), np.uint64)
    for level in range(levels):
        sponge(streams, block, nodes, start)
        for i in range(count):
            one, other = streams[i], streams[count + i]
            on = paths[i] >> levels - 1 - level & 1
            off = width * (1 - on)
            for side in range(2):
                # The child off the path must become equal, and the one on it get opposite bits.
                for w in range(width):
                    fixes[i, level, side, w] = (one[off + w] ^ other[off + w]) & mask[w]
                control = (one[width * side] ^ other[width * side] ^ U(side == on)) & ONE
                fixes[i, level, side, 0] = fixes[i, level, side, 0] & ~ONE | control
            _step_down(nodes[i], one, on, fixes[i, level, on], mask)
            _step_down(nodes[count + i], other, on, fixes[i, level, on], mask)
    sponge(streams, block, nodes, start)
    for i in range(count):
        for w in range(last.shape[1]):
            last[i, w] ^= streams[i, w] ^ streams[count + i, w]


@kernel
def descend(
    fixes: Words, block: Words, start: int, mask: Words, nodes: Words, paths: Array
) -> None:
    """Replace each node by the one at the end of its path, through all the levels of `fixes`."""
    (count, levels), streams = fixes.shape[:2], np.zeros((len(nodes), 2 * mask.size), np.uint64)
    for level in range(levels):
        sponge(streams, block, nodes, start)
        for i in range(count):
            side = paths[i] >> levels - 1 - level & 1
            _step_down(nodes[i], streams[i], side, fixes[i, level, side], mask)


@kernel
def _step_down(node: Words, stream: Words, side: int, fix: Words, mask: Words) -> None:
    """Node n becomes its child 2n + side, corrected if its own control bit is 1."""
    control = -(node[1] & ONE)
    node[0] += (node[0] >> NUMBER) + U(side) << NUMBER
    for w in range(mask.size):
        node[1 + w] = stream[side * mask.size + w] & mask[w] ^ control & fix[w]


@kernel
def grow(
    shares: Words, fixes: Words, last: Words, block: Words, start: int, mask: Words, nodes: Words
) -> None:
    """Fill each row of `shares` with all the leaves below one node. `block` is a single block.

    This is nearly all of the work, so WAYS trees grow together and stay in the columns of a state.
    """
    (count, levels, _, width), leaf, tag = fixes.shape, last.shape[1], U(start)
    leaves, pairs = 1 << levels, fixes.reshape(count, 2 * levels * width)
    # These arrays have a column for each tree.
    inputs, state, spare = aligned_zeros(25, WAYS), aligned_zeros(25, WAYS), aligned_zeros(25, WAYS)
    tree, words = aligned_zeros(2 * leaves * width, WAYS), aligned_zeros(pairs.shape[1], WAYS)
    tops, controls = np.zeros(WAYS, np.uint64), np.zeros(WAYS, np.uint64)
    for w in range(RATE):
        for way in range(WAYS):
            inputs[w, way] = block[w]
    for first in range(0, count, WAYS):
        ways, level = min(WAYS, count - first), 0
        for way in range(ways):
            tops[way] = nodes[first + way, 0]
            for w in range(width):
                tree[width + w, way] = nodes[first + way, 1 + w]
            for w in range(pairs.shape[1]):
                words[w, way] = pairs[first + way, w]
        # Node n of the subtree has the children 2n and 2n + 1, so parents come first.
        for n in range(1, 2 * leaves):
            if n == 2 << level:
                level += 1
            node, fix = U(n * width), U(2 * width * level)
            for way in range(WAYS):
                number = ((tops[way] >> NUMBER) - ONE << U(level)) + U(n)
                inputs[tag, way] = tops[way] & U(0xFFFFFFFF) | number << NUMBER
                controls[way] = -(tree[node, way] & ONE)
            for w in range(width):
                padding = block[tag + U(1 + w)]
                for way in range(WAYS):
                    inputs[tag + U(1 + w), way] = padding ^ tree[node + U(w), way]
            keccak_f(state, inputs, spare)
            if n < leaves:
                for w in range(2 * width):
                    kept = mask[U(w if w < width else w - width)]
                    for way in range(WAYS):
                        child = state[w, way] & kept ^ controls[way] & words[fix + U(w), way]
                        tree[node + node + U(w), way] = child
            else:
                for way in range(ways):
                    i, control = U(first + way), controls[way]
                    for w in range(leaf):
                        shares[i, U((n - leaves) * leaf + w)] = state[w, way] ^ control & last[i, w]
