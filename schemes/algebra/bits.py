"""Packed vectors and matrices over F₂. Vectors are rows, as in the paper."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import Any, Self, SupportsIndex, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from schemes.arrays import Array, Table, Words, byte_length, select
from schemes.kernels import linear
from schemes.kernels import positions as ones

_BYTE, _WORD = np.dtype(np.uint8), np.dtype("<u8")


class Bits:
    """What vectors and matrices share. No operation changes its operands."""

    __slots__ = ("length", "words")
    dimensions: int
    length: int
    """The number of bits in a row."""
    words: Words

    def __init__(self, entries: ArrayLike) -> None:
        array = np.asarray(entries)
        kind = type(self).__name__.lower()
        if array.ndim != self.dimensions:
            raise ValueError(f"a {kind} has {self.dimensions} dimension(s), not {array.ndim}")
        if array.dtype != bool and not ((array == 0) | (array == 1)).all():
            raise ValueError(f"the entries of a {kind} over F₂ must be 0 or 1")
        self.length = array.shape[-1]
        self.words = _widen(np.packbits(array != 0, axis=-1, bitorder="little"))

    @classmethod
    def from_words(cls, words: Words, length: int) -> Self:
        self = object.__new__(cls)
        self.words, self.length = words, length
        return self

    @classmethod
    def from_packed(cls, packed: Table, length: int) -> Self:
        """From ⌈length/8⌉ bytes a row, lowest bit first. Spare bits are dropped."""
        if packed.ndim != cls.dimensions or packed.shape[-1] != byte_length(length):
            raise ValueError(f"bytes of shape {packed.shape} do not hold rows of {length} bits")
        words = _widen(packed)
        if length % 8:
            linear.trim(words.ravel(), length)
        return cls.from_words(words, length)

    @property
    def packed(self) -> Table:
        return self.words.view(_BYTE)[..., : (self.length + 7) >> 3]

    @property
    def shape(self) -> tuple[int, ...]:
        return (*self.words.shape[:-1], self.length)

    def to_bytes(self) -> bytes:
        return self.packed.tobytes()

    def to_galois(self) -> Any:
        """The same entries as a `galois.GF2` array."""
        import galois  # Here, because it takes seconds to load.

        return galois.GF2(np.asarray(self))

    def take(self, columns: ArrayLike | slice) -> Self:
        """The given columns, in the given order."""
        chosen = columns if isinstance(columns, slice) else np.asarray(columns, np.intp)
        return type(self)(np.asarray(self).view(bool)[..., chosen])

    def join(self, other: Self) -> Self:
        """self ‖ other."""
        return type(self)(np.concatenate([np.asarray(self), np.asarray(other)], -1).view(bool))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        entries = np.unpackbits(self.packed, axis=-1, count=self.length, bitorder="little")
        return entries if dtype is None else entries.astype(dtype)

    def __xor__(self, other: Bits | ArrayLike) -> Self:
        """The sum. A vector added to a matrix is added to every row."""
        if not isinstance(other, Bits):
            other = type(self)(other)
        if self.length != other.length or other.dimensions > self.dimensions:
            raise ValueError(f"cannot add shape {other.shape} to shape {self.shape}")
        return self.from_words(self.words ^ other.words, self.length)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Bits):
            return NotImplemented
        return self.shape == other.shape and bool((self.words == other.words).all())

    def __hash__(self) -> int:
        return hash((self.shape, self.words.tobytes()))

    def __len__(self) -> int:
        return len(self.words) if self.dimensions == 2 else self.length

    def __repr__(self) -> str:
        # The entries stay out of logs and tracebacks: a vector may be a key.
        return f"<{type(self).__name__} of {'×'.join(map(str, self.shape))} bits>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (type(self), self.words.tobytes(), self.words.shape, self.length)


class Vector(Bits):
    """A row vector over F₂.

    >>> v = Vector([1, 0, 1]) ^ Vector([0, 1, 1])
    >>> list(v), v.weight, v.support
    ([1, 1, 0], 2, [0, 1])
    """

    __slots__ = ()
    dimensions = 1

    @classmethod
    def zeros(cls, length: int) -> Vector:
        return cls.from_words(np.zeros((length + 63) // 64, np.uint64), length)

    @classmethod
    def from_int(cls, value: int, length: int) -> Vector:
        """Entry i is bit i of `value`. Spare bits are dropped."""
        data = (value & (1 << length) - 1).to_bytes((length + 63) // 64 * 8, "little")
        return cls.from_words(np.frombuffer(bytearray(data), _WORD), length)

    def to_int(self) -> int:
        return int.from_bytes(self.words.tobytes(), "little")

    def to_bytes(self) -> bytes:
        return self.words.tobytes()[: (self.length + 7) >> 3]

    def join(self, other: Vector) -> Vector:
        return Vector.from_int(
            self.to_int() | other.to_int() << self.length, len(self) + len(other)
        )

    @classmethod
    def from_support(cls, positions: ArrayLike, length: int) -> Vector:
        entries = np.zeros(length, bool)
        entries[np.asarray(positions, np.intp)] = True
        return cls(entries)

    @property
    def weight(self) -> int:
        return self.to_int().bit_count()

    @property
    def support(self) -> list[int]:
        """The positions of the ones."""
        return np.flatnonzero(np.asarray(self)).tolist()

    def repeat(self, rows: int) -> Matrix:
        return Matrix.from_words(self.words[None].repeat(rows, axis=0), self.length)

    def __matmul__(self, matrix: Matrix) -> Vector:
        _check_product(self, matrix)
        product = Vector.zeros(matrix.length)
        linear.add_combination(product.words, self.words, matrix.words)
        return product

    @overload
    def __getitem__(self, index: slice) -> Vector: ...
    @overload
    def __getitem__(self, index: SupportsIndex) -> int: ...
    def __getitem__(self, index: slice | SupportsIndex) -> Vector | int:
        if isinstance(index, slice):
            return self.take(index)
        position = range(self.length)[index]
        return int(self.words[position >> 6]) >> (position & 63) & 1

    def __iter__(self) -> Iterator[int]:
        return iter(np.asarray(self).tolist())


class Matrix(Bits):
    """A matrix over F₂, or a batch of vectors with one in each row.

    >>> H = Matrix([[1, 1, 0], [0, 1, 1]])
    >>> list(H @ Vector([1, 1, 0])), H.T.shape
    ([0, 1], (3, 2))
    """

    __slots__ = ()
    dimensions = 2

    @classmethod
    def zeros(cls, rows: int, columns: int) -> Matrix:
        return cls.from_words(np.zeros((rows, (columns + 63) // 64), np.uint64), columns)

    @classmethod
    def units(cls, positions: ArrayLike, length: int) -> Matrix:
        """Row i is the unit vector with its one at positions[i]."""
        places = np.array(positions, np.int64)
        result = cls.zeros(len(places), length)
        ones.set_units(result.words, places, length)
        return result

    @classmethod
    def identity(cls, size: int) -> Matrix:
        return cls.units(np.arange(size), size)

    @classmethod
    def stack(cls, *pieces: Bits) -> Matrix:
        """Matrices and vectors, one below the other."""
        if len({piece.length for piece in pieces}) != 1:
            raise ValueError(f"cannot stack shapes {[piece.shape for piece in pieces]}")
        return cls.from_words(np.vstack([piece.words for piece in pieces]), pieces[0].length)

    @property
    def T(self) -> Matrix:
        return Matrix.from_words(linear.transpose(self.words, self.length), len(self))

    @property
    def weight(self) -> Array:
        """The weight of each row."""
        return ones.weights(self.words)

    @overload
    def __matmul__(self, other: Matrix) -> Matrix: ...
    @overload
    def __matmul__(self, other: Vector) -> Vector: ...
    def __matmul__(self, other: Matrix | Vector) -> Matrix | Vector:
        """The product. With a vector s on the right it is H·sᵀ, written as a row."""
        _check_product(self, other)
        if isinstance(other, Vector):
            parities = Matrix.from_words(self.words & other.words, self.length).weight & 1
            return Vector(parities == 1)
        product = np.zeros((len(self.words), other.words.shape[1]), _WORD)
        linear.add_product(product, self.words, other.words)
        return Matrix.from_words(product, other.length)

    @overload
    def __getitem__(self, rows: int | np.integer[Any]) -> Vector: ...
    @overload
    def __getitem__(self, rows: slice | Array | list[int]) -> Matrix: ...
    def __getitem__(self, rows: Any) -> Vector | Matrix:
        if isinstance(rows, (np.ndarray, slice, list)):
            return Matrix.from_words(select(self.words, rows), self.length)
        return Vector.from_words(self.words[operator.index(rows)], self.length)

    def __iter__(self) -> Iterator[Vector]:
        return (self[i] for i in range(len(self)))


def _widen(packed: Table) -> Words:
    size = packed.shape[-1]
    if size % 8 == 0 and packed.dtype == _BYTE:
        return packed.copy().view(_WORD)
    padded = np.zeros((*packed.shape[:-1], (size + 7) & ~7), _BYTE)
    padded[..., :size] = packed
    return padded.view(_WORD)


def _restore(kind: type[Bits], data: bytes, shape: tuple[int, ...], length: int) -> Bits:
    return kind.from_words(np.frombuffer(data, np.uint64).reshape(shape).copy(), length)


def _check_product(left: Bits, right: Bits) -> None:
    if not isinstance(right, Bits) or left.dimensions == right.dimensions == 1:
        raise TypeError(f"cannot multiply a {type(left).__name__} by a {type(right).__name__}")
    if left.length != len(right):
        raise ValueError(f"cannot multiply shape {left.shape} by shape {right.shape}")
