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
`schemes.kernels.tree` has those steps. This module lays out their inputs and the words.
"""

from __future__ import annotations

from collections.abc import Iterator

import attrs
import numpy as np

from schemes.algebra.bits import Matrix
from schemes.arrays import Array, Table, Words, byte_length, split
from schemes.hashing import frame
from schemes.kernels import permuting, tree
from schemes.kernels.keccak import RATE
from schemes.reader import strict_matrix
from schemes.shake import padded

TILE_LOG = 16
"""A share is made 2¹⁶ bits at a time, so that the work stays in the processor's cache."""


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
        (count, size), levels = k0.shape, depth(self.ell)
        leaf_bits = 1 << self.ell - levels
        paths, places = self._divided(points, leaf_bits)
        fixes, last = _blank_nodes((count, levels, 2), size), Matrix.units(places, leaf_bits)
        pairs = np.concatenate([self._roots(0, k0, size), self._roots(1, k1, size)], axis=1)
        roots = pairs.reshape(2 * count, pairs.shape[1] // 2)
        tree.generate(fixes.view(np.uint64), last.words, *self._hashing(size), roots, paths)
        seeds = fixes[:, :, 0, 1 : 1 + size].reshape(count, levels * size)
        bits = np.packbits(fixes[..., 0].reshape(count, 2 * levels), axis=1, bitorder="little")
        return np.concatenate([seeds, bits, _trimmed(last).packed], axis=1)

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
        (count, size), length = roots.shape, 1 << min(self.ell, TILE_LOG)
        tiles, hashing = (1 << self.ell) // length, self._hashing(size)
        fixes, last = self._parse(words, size)
        # A tile is up to four subtrees, so that few lanes stay idle whatever the number of rounds.
        above = min(depth(self.ell), max(0, self.ell - TILE_LOG) + 2)
        upper, lower = fixes[:, :above].copy(), fixes[:, above:].copy()
        nodes = self._roots(sides, roots, size)
        tops = np.empty((count, tiles, (1 << above) // tiles, nodes.shape[1]), np.uint64)
        tree.descend(tops, upper, *hashing, nodes)
        # The high bits of b choose the tile, and the low bits move within it.
        high, low = self._divided(np.zeros(count, int) if pads is None else pads, length)
        for tile in range(tiles):
            nodes = tops[np.arange(count), tile ^ high].reshape(-1, tops.shape[-1])
            share = np.empty((count, (length + 63) // 64), np.uint64)
            tree.grow(share.reshape(len(nodes), -1), lower, last.words, *hashing, nodes)
            permuting.xor_positions(share, share, low, length)  # T_b, in place
            yield _trimmed(Matrix.from_words(share, length))

    def _divided(self, positions: Array, length: int) -> tuple[Array, Array]:
        """For each position, the piece of `length` bits that it lies in, and its place there."""
        if positions.shape != self.rounds.shape or np.count_nonzero(positions >> self.ell):
            raise ValueError(f"each round needs one position of {self.ell} bits")
        return np.divmod(positions.astype(np.int64), length)

    def _parse(self, words: Table, size: int) -> tuple[Words, Matrix]:
        """For each round and level, what to add to a left and to a right child. Then to a leaf."""
        count, levels, widths = len(self.rounds), depth(self.ell), words_widths(self.ell, size)
        if words.shape != (count, sum(widths)):
            raise ValueError(f"each round needs {sum(widths)} bytes of correction words")
        seeds, bits, last = split(words, widths)
        fixes = _blank_nodes((count, levels, 2), size)
        fixes[..., 0] = np.asarray(strict_matrix(bits, 2 * levels)).reshape(count, levels, 2)
        fixes[..., 1 : 1 + size] = seeds.reshape(count, levels, 1, size)
        return fixes.view(np.uint64), strict_matrix(last, 1 << self.ell - levels)

    def _roots(self, sides: int | Array, seeds: Table, size: int) -> Words:
        """The kernels' `nodes`: a word for the round and the number 1, then the node itself.

        With those two and the salt in every hash, a guess at a seed has one target only.
        """
        if seeds.shape != (len(self.rounds), size):
            raise ValueError(f"each round needs roots of {size} bytes")
        nodes = _blank_nodes((len(seeds),), 8 + size)
        nodes[:, 8], nodes[:, 9 : 9 + size] = sides, seeds
        nodes.view(np.uint32)[:, 0], nodes[:, 4] = self.rounds, 1
        return nodes.view(np.uint64)

    def _hashing(self, size: int) -> tuple[Words, int, Words]:
        """The kernels' `block`, `start` and `mask`, for seeds of `size` bytes."""
        prefix, mask = self._prefix, b"\1" + b"\xff" * size + bytes(-(1 + size) % 8)
        if len(block := padded(prefix + bytes(9 + size))) > RATE or 2 * len(mask) > 8 * RATE:
            raise ValueError("the salt or the seeds are too long for one block of SHAKE128")
        return block, len(prefix) // 8, np.frombuffer(bytearray(mask), np.uint64)

    @property
    def _prefix(self) -> bytes:
        prefix = frame(b"sternlab/2/point", self.salt)
        return prefix + bytes(-len(prefix) % 8)


def _blank_nodes(shape: tuple[int, ...], size: int) -> Table:
    """Zeros for nodes of 1 + `size` bytes, each filled up to whole words."""
    return np.zeros((*shape, (size + 8) & ~7), np.uint8)


def _trimmed(rows: Matrix) -> Matrix:
    """The kernels write whole words, which is too much in a group of under 64."""
    return rows if rows.length >= 64 else Matrix.from_packed(rows.packed, rows.length)
