"""The trees of a point function: Gen along one path, and Eval of all the nodes.

A row of `nodes` is what a node adds to the input of SHAKE128. Its first word, the tag, has the
round in its low half and the node's number in its high half. The control bit follows as a byte,
and then the seed. `block` is the rest of that input, padded, with zeros for the row from word
`start` on. `mask` has ones at the control bit and the seed.

In round i, `fixes[i, level, side]` is the correction of a left or right child, and `last[i]` that
of a leaf. Every round has equally many nodes, which lie side by side.
"""

import numpy as np

from schemes.arrays import Array, Words
from schemes.kernels.jit import ONE, U, kernel
from schemes.kernels.keccak import RATE, adjacent_states, keccak_f, sponge
from schemes.kernels.lanes import aligned_zeros
from schemes.kernels.lanewise import WAYS, lanewise

NUMBER = U(32)
"""Where a node's number starts in its tag."""


@kernel
def generate(
    fixes: Words, last: Words, block: Words, start: int, mask: Words, nodes: Words, paths: Array
) -> None:
    """Fill `fixes`, and add to `last` the sum of the two leaves where each path ends.

    `nodes` has the two roots of each round. A path's bits are its sides, the first highest.
    """
    count, levels, _, width = fixes.shape
    streams = np.zeros((2 * count, max(2 * width, last.shape[1])), np.uint64)
    for level in range(levels):
        sponge(streams, block, nodes, start)
        for i in range(count):
            on, k0, k1 = paths[i] >> levels - 1 - level & 1, 2 * i, 2 * i + 1
            # The child off the path must become equal, and the one on it must get opposite bits.
            off = width * (1 - on)
            for side in range(2):
                for w in range(width):
                    difference = streams[k0, off + w] ^ streams[k1, off + w]
                    fixes[i, level, side, w] = difference & mask[w]
                bit = streams[k0, width * side] ^ streams[k1, width * side] ^ U(side == on)
                fixes[i, level, side, 0] = fixes[i, level, side, 0] & ~ONE | bit & ONE
        children = _children(nodes, streams, fixes, level, mask)
        for n in range(2 * count):
            on = paths[n // 2] >> levels - 1 - level & 1
            for w in range(1 + width):
                nodes[n, w] = children[2 * n + on, w]
    sponge(streams, block, nodes, start)
    for i in range(count):
        for w in range(last.shape[1]):
            last[i, w] ^= streams[2 * i, w] ^ streams[2 * i + 1, w]


@kernel
def descend(tops: Words, fixes: Words, block: Words, start: int, mask: Words, nodes: Words) -> None:
    """Fill `tops` with each root's nodes below all the levels of `fixes`, from left to right."""
    for level in range(fixes.shape[1]):
        streams = np.empty((len(nodes), 2 * mask.size), np.uint64)
        sponge(streams, block, nodes, start)
        nodes = _children(nodes, streams, fixes, level, mask)
    for w, word in enumerate(nodes.flat):
        tops.flat[w] = word


@kernel
def _children(nodes: Words, streams: Words, fixes: Words, level: int, mask: Words) -> Words:
    """The node with number a has the children 2a and 2a + 1, corrected if its control bit is 1."""
    children, width = np.empty((2 * len(nodes), nodes.shape[1]), np.uint64), mask.size
    for n in range(len(nodes)):
        i, control = n * len(fixes) // len(nodes), -(nodes[n, 1] & ONE)
        for side in range(2):
            children[2 * n + side, 0] = nodes[n, 0] + ((nodes[n, 0] >> NUMBER) + U(side) << NUMBER)
            for w in range(width):
                child = streams[n, side * width + w] & mask[w]
                children[2 * n + side, 1 + w] = child ^ control & fixes[i, level, side, w]
    return children


@kernel
def grow(
    shares: Words, fixes: Words, last: Words, block: Words, start: int, mask: Words, nodes: Words
) -> None:
    """Fill each row of `shares` with all the leaves below one node. `block` is a single block.

    This is `descend` down to the leaves. As it is nearly all of the work, WAYS subtrees grow
    together here, and stay in the columns of a state.
    """
    (rounds, levels, _, width), leaf, at = fixes.shape, last.shape[1], U(start)
    count, leaves, pairs = len(nodes), 1 << levels, fixes.reshape(rounds, 2 * levels * width)
    # These have a column for each subtree. `tags` are those of its top, and `owners` its round.
    inputs, spare, state = adjacent_states(np.int64(3))
    tree, words = aligned_zeros(2 * leaves * width, WAYS), aligned_zeros(pairs.shape[1], WAYS)
    tags, owners = np.zeros((2, WAYS), np.uint64)
    for w in range(RATE):
        for way in range(WAYS):
            inputs[w, way] = block[w]
    for first in range(0, count, WAYS):
        ways, level = min(WAYS, count - first), 0
        for way in range(ways):
            tags[way], owners[way] = nodes[first + way, 0], (first + way) * rounds // count
            for w in range(width):
                tree[width + w, way] = nodes[first + way, 1 + w]
            for w in range(pairs.shape[1]):
                words[w, way] = pairs[owners[way], w]
        # Node n of the subtree has the children 2n and 2n + 1, so parents come first.
        for n in range(1, 2 * leaves):
            if n == 2 << level:
                level += 1
            node, fix = U(n * width), U(2 * width * level)
            _tag(inputs[at], tags, U(level), U(n - (1 << level)))
            for w in range(width):
                _add(inputs[at + U(1 + w)], tree[node + U(w)], block[at + U(1 + w)])
            keccak_f(state, inputs, spare)
            if n < leaves:
                for w in range(2 * width):
                    child, kept = node + node + U(w), mask[U(w if w < width else w - width)]
                    _correct(tree[child], state[w], kept, tree[node], words[fix + U(w)])
            else:
                place = U((n - leaves) * leaf)
                for way in range(ways):
                    i, control = owners[way], -(tree[node, way] & ONE)
                    for w in range(leaf):
                        shares[U(first + way), place + U(w)] = state[w, way] ^ control & last[i, w]


@lanewise
def _tag(tag: Words, top: Words, level: np.uint64, place: np.uint64) -> None:
    """The tag of the node at some place of some level below a top."""
    number = top[:] >> NUMBER << level | place
    tag[:] = top[:] & (ONE << NUMBER) - ONE | number << NUMBER


@lanewise
def _add(total: Words, word: Words, padding: np.uint64) -> None:
    total[:] = word[:] ^ padding


@lanewise
def _correct(child: Words, stream: Words, mask: np.uint64, parent: Words, fix: Words) -> None:
    """A word of a child, with its correction where the parent's control bit is 1."""
    control = ~(parent[:] & 1) + 1  # All ones, or zero.
    child[:] = stream[:] & mask ^ control & fix[:]
