"""A distributed point function (Boyle, Gilboa and Ishai, 2016): two short keys for δ_j.

A key is a root seed and the correction words, which both keys have in common. It expands to a
share of 2^ℓ bits. The two shares differ at the point alone, and either key by itself hides it.

>>> from schemes import Tape
>>> function = PointFunction(ell=12, salt=b"salt", rounds=np.arange(1))
>>> k0, k1 = Tape().table(1, 16), Tape().table(1, 16)
>>> words = function.generate(np.array([2025]), k0, k1)
>>> words.size, (function.share(0, k0, words) ^ function.share(1, k1, words))[0].support
(113, [2025])

A root grows into a binary tree by hashing. Each node is a control bit and a seed, and a node whose
bit is 1 adds that level's correction word to its children. Off the path to the point, this makes
the two trees equal. On the path, their seeds stay unrelated and their bits differ.
"""

from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from schemes.algebra.bits import Matrix
from schemes.arrays import Array, Table, Words, byte_length, split
from schemes.hashing import frame
from schemes.reader import strict_matrix
from schemes.shake import shake_columns
from schemes.stern.indexes import T

LEAF_LOG = 9
"""A leaf gives 512 bits of the share. Smaller ones would shorten the keys, and hash more."""
TILE_LOG = 15
"""A share is made 2¹⁵ bits at a time, so that the work stays in the processor's cache."""

Nodes = Words
"""Of shape (words, nodes, rounds). A node's bytes are its control bit, then its seed."""
_ONE = np.uint64(1)


def depth(ell: int) -> int:
    return max(0, ell - LEAF_LOG)


def words_widths(ell: int, seed_bytes: int) -> list[int]:
    """The bytes of the corrections: a seed for each level, two bits for each, and one leaf."""
    levels = depth(ell)
    return [levels * seed_bytes, byte_length(2 * levels), byte_length(1 << ell - levels)]


@attrs.frozen(eq=False, repr=False)
class PointFunction:
    """Gen and Eval on 2^ℓ points, with a key for each of `rounds`."""

    ell: int
    salt: bytes
    rounds: Array

    def generate(self, points: Array, k0: Table, k1: Table) -> Table:
        """Gen: the correction words under which the shares of k₀ and k₁ add up to δ_point."""
        count, size = k0.shape
        levels, leaf_bits = depth(self.ell), 1 << self.ell - depth(self.ell)
        leaves, places = np.divmod(points.astype(np.int64), leaf_bits)
        # The path's node in the first tree, beside the same node in the second.
        nodes = np.concatenate([_nodes(0, k0), _nodes(1, k1)], axis=1)
        seeds = np.empty((count, levels, size), np.uint8)
        bits = np.empty((count, levels, 2), bool)
        for level in range(levels):
            number = (leaves + (1 << levels)) >> levels - level
            right = leaves >> levels - level - 1 & 1 == 1
            children = self._children(nodes, number, size)
            difference = children[:, :, 0] ^ children[:, :, 1]
            # The child off the path must become equal, and the one on it must get opposite bits.
            seeds[:, level] = _bytes(np.where(right, *difference))[:, 1 : 1 + size]
            bits[:, level] = (difference[:, 0] & _ONE ^ [~right, right]).T
            children ^= (nodes[0] & _ONE) * _correction(seeds[:, level], bits[:, level])
            nodes = np.where(right, children[1], children[0])
        both = self._leaves(nodes, leaves + (1 << levels), size)
        last = _as_matrix(both[:, :1] ^ both[:, 1:], leaf_bits) ^ Matrix.units(places, leaf_bits)
        packed_bits = np.packbits(bits.reshape(count, -1), axis=1, bitorder="little")
        return np.concatenate([seeds.reshape(count, -1), packed_bits, last.packed], axis=1)

    def share(self, side: int, roots: Table, words: Table, pads: Array | None = None) -> Matrix:
        """Eval, whole."""
        tiles = list(self.tiles(side, roots, words, pads))
        return Matrix.from_words(np.hstack([tile.words for tile in tiles]), 1 << self.ell)

    def tiles(
        self, side: int, roots: Table, words: Table, pads: Array | None = None
    ) -> Iterator[Matrix]:
        """Eval: T_b of the share of k₀ or k₁ (`side`), in pieces from left to right."""
        count, size = roots.shape
        corrections, last = self._parse(words, size)
        tile_log = min(self.ell, TILE_LOG)
        above = self.ell - tile_log
        b = np.zeros(count, np.int64) if pads is None else pads.astype(np.int64)
        root = np.ones((1, count), np.int64)
        tops, _ = self._descend(_nodes(side, roots), root, corrections[:above], size)
        for tile in range(1 << above):
            # The high bits of b choose the subtree, and the low bits move within it.
            chosen = tile ^ b[None] >> tile_log
            top = tops[:, chosen, np.arange(count)]
            nodes, numbers = self._descend(top, chosen + (1 << above), corrections[above:], size)
            leaves = self._leaves(nodes, numbers, size)
            leaves ^= (nodes[0] & _ONE) * last
            yield T(b % (1 << tile_log), _as_matrix(leaves, 1 << tile_log))

    def _parse(self, words: Table, size: int) -> tuple[list[Words], Words]:
        levels = depth(self.ell)
        seeds, bits, last = split(words, words_widths(self.ell, size))
        pairs = np.asarray(strict_matrix(bits, 2 * levels))
        corrections = [
            _correction(seeds[:, i * size : (i + 1) * size], pairs[:, 2 * i : 2 * i + 2])
            for i in range(levels)
        ]
        return corrections, strict_matrix(last, 1 << self.ell - levels).words.T.copy()[:, None]

    def _descend(
        self, nodes: Nodes, numbers: Array, corrections: list[Words], size: int
    ) -> tuple[Nodes, Array]:
        """All the nodes some levels down, with their numbers: those below n are 2n and 2n + 1."""
        for correction in corrections:
            children = self._children(nodes, numbers, size)
            children ^= (nodes[0] & _ONE) * correction
            nodes = children.transpose(1, 2, 0, 3).reshape(len(nodes), -1, len(self.rounds))
            numbers = 2 * numbers[:1] + np.arange(nodes.shape[1])[:, None]
        return nodes, numbers

    def _children(self, nodes: Nodes, numbers: Array, size: int) -> Words:
        """The left children and the right ones, before correction."""
        children = self._hash(nodes, numbers, size, 2 * len(nodes)).reshape(2, *nodes.shape)
        return children & _nodes(1, np.full((1, size), 0xFF, np.uint8))

    def _leaves(self, nodes: Nodes, numbers: Array, size: int) -> Words:
        leaf_bits = 1 << self.ell - depth(self.ell)
        return self._hash(nodes, numbers, size, (leaf_bits + 63) // 64)

    def _hash(self, nodes: Nodes, numbers: Array, size: int, output_words: int) -> Words:
        """With the salt, the round and the node's number in it, a guess has one target only."""
        prefix = frame(b"sternlab/2/point", self.salt)
        suffixes = np.empty((1 + len(nodes), *nodes.shape[1:]), np.uint64)
        suffixes[0], suffixes[1:] = numbers << 32 | self.rounds, nodes
        columns = suffixes.reshape(len(suffixes), -1)
        outputs = shake_columns(prefix + bytes(-len(prefix) % 8), columns, 9 + size, output_words)
        return outputs.reshape(output_words, *nodes.shape[1:])


def _nodes(bits: int | Array, seeds: Table) -> Nodes:
    """One node in each round."""
    count, size = seeds.shape
    nodes = np.zeros((count, size // 8 * 8 + 8), np.uint8)
    nodes[:, 0], nodes[:, 1 : 1 + size] = bits, seeds
    return nodes.view(np.uint64).T.copy()[:, None]


def _correction(seeds: Table, bits: Array) -> Words:
    """What to add to left children and to right ones: the same seed, and a bit for each."""
    return np.stack([_nodes(bits[:, 0], seeds), _nodes(bits[:, 1], seeds)])


def _bytes(columns: Words) -> Table:
    return columns.T.copy().view(np.uint8)


def _as_matrix(leaves: Words, length: int) -> Matrix:
    """A row for each round, of its leaves end to end."""
    rows = leaves.transpose(2, 1, 0).copy().reshape(leaves.shape[2], -1)
    if length < 64:
        rows &= np.uint64((1 << length) - 1)
    return Matrix.from_words(rows, length)
