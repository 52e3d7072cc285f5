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
from schemes.kernels import tree
from schemes.reader import strict_matrix
from schemes.shake import padded, shake_rows
from schemes.stern.indexes import T

TILE_LOG = 16
"""A share is made 2¹⁶ bits at a time, so that the work stays in the processor's cache."""

Nodes = Table
"""Of shape (rounds, nodes, bytes). A node's first byte is its control bit, the rest its seed."""


def depth(ell: int) -> int:
    """A leaf gives 512 bits of the share, or 1,024 in groups where the tree is most of the work.

    Doubling a leaf halves the hashing, but the correction words grow with it.
    """
    return max(0, ell - (9 if ell <= 16 else 10))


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
        levels, rows = depth(self.ell), np.arange(len(points))
        leaf_bits = 1 << self.ell - levels
        leaves, places = np.divmod(points.astype(np.int64) + (1 << self.ell), leaf_bits)
        nodes = np.hstack([_roots(0, k0), _roots(1, k1)])  # The path's node in each tree.
        seeds, bits = [], np.empty((len(rows), levels, 2), np.uint8)
        for level in range(levels):
            on_path = leaves >> levels - level - 1 & 1
            children = self._children(nodes, leaves[:, None] >> levels - level)
            correction = children[:, 0] ^ children[:, 1]
            # The child off the path must become equal, and the one on it must get opposite bits.
            correction[rows, on_path, 0] ^= 1
            correction[:, :, 1:] = correction[rows, 1 - on_path, None, 1:]
            nodes = _corrected(children, nodes, correction)[rows, :, on_path]
            seeds.append(correction[:, 0, 1:])
            bits[:, level] = correction[:, :, 0]
        both = self._hash(nodes, leaves[:, None], byte_length(leaf_bits))
        last = Matrix.from_packed(both[:, 0] ^ both[:, 1], leaf_bits)
        last ^= Matrix.units(places, leaf_bits)
        packed_bits = np.packbits(bits.reshape(len(rows), 2 * levels), axis=1, bitorder="little")
        return np.hstack([*seeds, packed_bits, last.packed])

    def share(
        self, sides: int | Array, roots: Table, words: Table, pads: Array | None = None
    ) -> Matrix:
        """Eval, whole."""
        tiles = list(self.tiles(sides, roots, words, pads))
        return Matrix.from_words(np.hstack([tile.words for tile in tiles]), 1 << self.ell)

    def tiles(
        self, sides: int | Array, roots: Table, words: Table, pads: Array | None = None
    ) -> Iterator[Matrix]:
        """Eval: T_b of the share of k₀ (side 0) or k₁ (side 1), in pieces from left to right."""
        count, size = roots.shape
        corrections, last = self._parse(words, size)
        tile_log = min(self.ell, TILE_LOG)
        above, nodes = self.ell - tile_log, _roots(sides, roots)
        for level in range(above):
            children = self._children(nodes, np.arange(1 << level, 2 << level))
            nodes = _corrected(children, nodes, corrections[:, level]).reshape(count, -1, 1 + size)
        below = np.hstack([_words(corrections[:, above:]).reshape(count, -1), last.words])
        b = np.zeros(count, np.int64) if pads is None else pads.astype(np.int64)
        for tile in range(1 << above):
            # The high bits of b choose the subtree, and the low bits move within it.
            chosen = tile ^ b >> tile_log
            share = self._grow(nodes[np.arange(count), chosen], chosen + (1 << above), below)
            yield T(b % (1 << tile_log), share)

    def _parse(self, words: Table, size: int) -> tuple[Nodes, Matrix]:
        """For each round and level, what to add to a left and to a right child. Then to a leaf."""
        count, levels = len(words), depth(self.ell)
        seeds, bits, last = split(words, words_widths(self.ell, size))
        corrections = np.empty((count, levels, 2, 1 + size), np.uint8)
        corrections[..., 0] = np.asarray(strict_matrix(bits, 2 * levels)).reshape(count, levels, 2)
        corrections[..., 1:] = seeds.reshape(count, levels, 1, size)
        return corrections, strict_matrix(last, 1 << self.ell - levels)

    def _children(self, nodes: Nodes, numbers: Array) -> Nodes:
        """Two for each node, before correction. Those of node n have the numbers 2n and 2n + 1."""
        width = nodes.shape[2]
        output = self._hash(nodes, numbers, 2 * ((width + 7) & ~7))
        children = output.reshape(*nodes.shape[:2], 2, -1)[..., :width]
        children[..., 0] &= 1
        return children

    def _hash(self, nodes: Nodes, numbers: Array, size: int) -> Table:
        """With the salt, the round and the node's number in it, a guess has one target only."""
        count, each, width = nodes.shape
        inputs = np.empty((count, each, 8 + width), np.uint8)
        inputs[..., :8] = (numbers << 32 | self.rounds[:, None])[..., None].view(np.uint8)
        inputs[..., 8:] = nodes
        return shake_rows(self._prefix, inputs.reshape(-1, 8 + width), size).reshape(
            count, -1, size
        )

    def _grow(self, tops: Table, numbers: Array, corrections: Words) -> Matrix:
        """The steps of `tiles` again, from one node of each round down to the leaves, compiled."""
        (count, width), prefix, length = tops.shape, self._prefix, 1 << min(self.ell, TILE_LOG)
        block, leaf = padded(prefix + bytes(8 + width)), 1 << self.ell - depth(self.ell)
        mask = _words(np.frombuffer(b"\1".ljust(width, b"\xff"), np.uint8))
        tags = np.column_stack([self.rounds, numbers]).astype(np.uint64)
        shares = np.empty((count, (length + 63) // 64), np.uint64)
        tagged = np.hstack([tags, _words(tops)])
        tree.grow(shares, (leaf + 63) // 64, block, len(prefix) // 8, mask, tagged, corrections)
        if length < 64:
            shares &= np.uint64((1 << length) - 1)
        return Matrix.from_words(shares, length)

    @property
    def _prefix(self) -> bytes:
        prefix = frame(b"sternlab/2/point", self.salt)
        return prefix + bytes(-len(prefix) % 8)


def _roots(sides: int | Array, seeds: Table) -> Nodes:
    nodes = np.empty((len(seeds), 1, 1 + seeds.shape[1]), np.uint8)
    nodes[:, 0, 0], nodes[:, 0, 1:] = sides, seeds
    return nodes


def _corrected(children: Nodes, parents: Nodes, correction: Nodes) -> Nodes:
    corrected: Nodes = children ^ parents[:, :, None, :1] * correction[:, None]
    return corrected


def _words(nodes: Nodes) -> Words:
    """Each node filled up with zeros to whole words."""
    filled = np.zeros((*nodes.shape[:-1], (nodes.shape[-1] + 7) & ~7), np.uint8)
    filled[..., : nodes.shape[-1]] = nodes
    return filled.view(np.uint64)
