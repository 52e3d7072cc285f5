"""The keys of a group, and their encodings: a header, a body, and the SHA-256 of both."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import BinaryIO, ClassVar, Self, SupportsIndex, overload

import attrs
import numpy as np

from schemes import mceliece, sampling
from schemes.algebra.bits import Matrix, Vector
from schemes.algebra.elimination import null_space, rank
from schemes.algebra.goppa import GoppaCode
from schemes.arrays import Array, byte_length
from schemes.errors import BadInput, FormatError, integer
from schemes.hashing import DIGEST_BYTES, frame
from schemes.header import HEADER_BYTES, Kind, Setup, read_setup, read_version_and_kind
from schemes.params import Params
from schemes.reader import HashingReader, Reader
from schemes.shake import shake_rows
from schemes.stern.indexes import insert_zero_rows

ISSUER_SEED_BYTES = 32
MAX_KEY_BYTES = 1 << 32
_ROWS_AT_A_TIME = 1 << 14


@attrs.frozen(eq=False, repr=False)
class Key:
    kind: ClassVar[Kind]
    setup: Setup

    @property
    def params(self) -> Params:
        return self.setup.params

    @property
    def members(self) -> int:
        return self.setup.members

    def to_bytes(self) -> bytes:
        return b"".join(self.pieces())

    def pieces(self) -> Iterator[bytes]:
        """The encoding a little at a time, for keys too large to hold twice."""
        yield self.setup.header(self.kind)
        yield from self._body()
        yield self.digest

    @cached_property
    def digest(self) -> bytes:
        state = hashlib.sha256(self.setup.header(self.kind))
        for piece in self._body():
            state.update(piece)
        return state.digest()

    def _body(self) -> Iterator[bytes]:
        raise NotImplementedError

    @classmethod
    def _body_size(cls, setup: Setup) -> int:
        raise NotImplementedError

    @classmethod
    def _read(cls, setup: Setup, reader: Reader) -> Self:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Key) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"<{self.setup.scheme} {self.kind!s}: {self.params.name}, {self.members} members>"


@attrs.frozen(eq=False, repr=False)
class GroupPublicKey(Key):
    """gpk: one k×n matrix in G for each ciphertext, the r×m matrix H, and 2^ℓ syndromes y."""

    kind: ClassVar[Kind] = Kind.GROUP_PUBLIC_KEY
    G: tuple[Matrix, ...]
    H: Matrix
    y: Matrix

    @cached_property
    def H_transposed(self) -> Matrix:
        return self.H.T

    @cached_property
    def parity_checks(self) -> list[tuple[Matrix, Matrix]]:
        """Pᵀ and Ĝ₂·Pᵀ for each G = [G₁ over G₂], where P checks the code that G₁ spans."""
        ell, checks = self.setup.ell, []
        for G in self.G:
            P_transposed = null_space(G[:-ell])[0].T
            checks.append((P_transposed, insert_zero_rows(G[-ell:]) @ P_transposed))
        return checks

    def member_key(self, index: SupportsIndex, s: Vector) -> MemberKey:
        """The key of member `index`, for one who has found a solution s of H·sᵀ = y[index]ᵀ."""
        return MemberKey(self.setup, self.digest, integer(index, "a member's index"), s)

    def _body(self) -> Iterator[bytes]:
        for matrix in (*self.G, self.H, self.y):
            for start in range(0, len(matrix), _ROWS_AT_A_TIME):
                yield matrix.packed[start : start + _ROWS_AT_A_TIME].tobytes()

    @staticmethod
    def _shapes(setup: Setup) -> list[tuple[int, int]]:
        p = setup.params
        return [(p.k, p.n)] * setup.ciphertexts + [(p.r, p.m), (1 << setup.ell, p.r)]

    @classmethod
    def _body_size(cls, setup: Setup) -> int:
        return sum(rows * byte_length(columns) for rows, columns in cls._shapes(setup))

    @classmethod
    def _read(cls, setup: Setup, reader: Reader) -> Self:
        *G, H, y = (reader.matrix(*shape) for shape in cls._shapes(setup))
        return cls(setup, tuple(G), H, y)


@attrs.frozen(eq=False, repr=False)
class SecretKey(Key):
    group: bytes
    """The digest of the group's public key."""

    def check_belongs_to(self, gpk: GroupPublicKey) -> None:
        if self.setup.scheme != gpk.setup.scheme:
            cause = f"is for the {self.setup.scheme} scheme, but the group uses {gpk.setup.scheme}"
        elif self.params != gpk.params:
            cause = (
                f"is for another parameter set ({self.params.name}) "
                f"than the group's ({gpk.params.name})"
            )
        elif self.group != gpk.digest or self.members != gpk.members:
            cause = "belongs to another group"
        else:
            return
        raise BadInput(f"the {self.kind!s} {cause}")


@attrs.frozen(eq=False, repr=False)
class ManagerKey(SecretKey):
    """gmsk: it opens signatures, and holds nothing from which a member's key follows."""

    kind: ClassVar[Kind] = Kind.MANAGER_KEY
    sk: tuple[mceliece.SecretKey, ...]
    """The scheme keeps the first McEliece key only; games of the CCA proof keep both."""

    def _body(self) -> Iterator[bytes]:
        sk = self.sk[0]
        yield self.group + sk.code.modulus.to_bytes(4, "little")
        for numbers in (sk.code.polynomial[:-1], sk.code.support, sk.P):
            yield numbers.astype("<u2").tobytes()
        yield sk.S.to_bytes()

    @classmethod
    def _body_size(cls, setup: Setup) -> int:
        p = setup.params
        return DIGEST_BYTES + 4 + 2 * (p.t + 2 * p.n) + p.k * byte_length(p.k)

    @classmethod
    def _read(cls, setup: Setup, reader: Reader) -> Self:
        p = setup.params
        group, modulus = bytes(reader.take(DIGEST_BYTES)), int.from_bytes(reader.take(4), "little")
        g, support, P = (
            np.frombuffer(reader.take(2 * count), "<u2").astype(np.int64)
            for count in (p.t, p.n, p.n)
        )
        S = reader.matrix(p.k, p.k)
        if modulus >> p.field_degree != 1:
            raise BadInput("the field does not fit the parameters")
        code = GoppaCode(modulus, np.append(g, 1), support)
        if (np.sort(P) != np.arange(p.n)).any() or not rank(S) == len(code.generator) == p.k:
            raise BadInput("S, G′ or P has the wrong rank")
        return cls(setup, group, (mceliece.SecretKey(S, code, P),))


@attrs.frozen(eq=False, repr=False)
class MemberKey(SecretKey):
    """gsk[j]: a vector s of weight ω whose syndrome is y[j]."""

    kind: ClassVar[Kind] = Kind.MEMBER_KEY
    index: int
    s: Vector

    def __attrs_post_init__(self) -> None:
        if not 0 <= self.index < self.members:
            raise BadInput(f"a group of {self.members} has no member {self.index}")

    def _body(self) -> Iterator[bytes]:
        yield self.group + self.index.to_bytes(4, "little") + self.s.to_bytes()

    @classmethod
    def _body_size(cls, setup: Setup) -> int:
        return DIGEST_BYTES + 4 + byte_length(setup.params.m)

    @classmethod
    def _read(cls, setup: Setup, reader: Reader) -> Self:
        group, index = bytes(reader.take(DIGEST_BYTES)), int.from_bytes(reader.take(4), "little")
        return cls(setup, group, index, reader.matrix(1, setup.params.m)[0])


@attrs.frozen(eq=False, repr=False)
class IssuerKey(SecretKey, Sequence[MemberKey]):
    """gsk: the sequence of all members' keys, each derived from one seed when it is asked for."""

    kind: ClassVar[Kind] = Kind.ISSUER_KEY
    seed: bytes

    def __len__(self) -> int:
        return self.members

    @overload
    def __getitem__(self, index: SupportsIndex) -> MemberKey: ...
    @overload
    def __getitem__(self, index: slice) -> list[MemberKey]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> MemberKey | list[MemberKey]:
        if isinstance(index, slice):
            return [self[j] for j in range(self.members)[index]]
        j = integer(index, "a member's index")
        if not -self.members <= j < self.members:
            raise IndexError(f"a group of {self.members} has no member {j}")
        j %= self.members
        return MemberKey(self.setup, self.group, j, member_secrets(self.params, self.seed, [j])[0])

    def _body(self) -> Iterator[bytes]:
        yield self.group + self.seed

    @classmethod
    def _body_size(cls, setup: Setup) -> int:
        return DIGEST_BYTES + ISSUER_SEED_BYTES

    @classmethod
    def _read(cls, setup: Setup, reader: Reader) -> Self:
        return cls(setup, bytes(reader.take(DIGEST_BYTES)), bytes(reader.take(ISSUER_SEED_BYTES)))


def member_secrets(params: Params, seed: bytes, indexes: Sequence[int] | Array) -> Matrix:
    """s_j for each j in `indexes`."""
    suffixes = np.asarray(indexes, "<u4")[:, None].view(np.uint8)
    size = sampling.fixed_weight_bytes(params.omega)
    coins = shake_rows(frame(b"sternlab/1/member", seed), suffixes, size)
    return sampling.fixed_weight(coins, params.m, params.omega)


AnyKey = GroupPublicKey | ManagerKey | MemberKey | IssuerKey
_CLASSES: dict[Kind, type[AnyKey]] = {
    cls.kind: cls for cls in (GroupPublicKey, ManagerKey, MemberKey, IssuerKey)
}


def key_size(kind: Kind, setup: Setup) -> int:
    """The length of the encoding, which the header alone decides."""
    return HEADER_BYTES + _CLASSES[kind]._body_size(setup) + DIGEST_BYTES


def check_size(setup: Setup) -> None:
    """KeyGen holds the group public key in memory, so it refuses one that is too large."""
    if (size := key_size(Kind.GROUP_PUBLIC_KEY, setup)) > MAX_KEY_BYTES:
        raise BadInput(
            f"the group public key would take {size / 2**30:.1f} GiB, and the limit is "
            f"{MAX_KEY_BYTES >> 30} GiB: choose fewer members or a smaller r"
        )


def load_key(data: bytes | bytearray | memoryview) -> AnyKey:
    """The key whose `to_bytes()` is `data`. Anything else raises FormatError with the cause."""
    return _parse(HashingReader(Reader(data).take), memoryview(data).nbytes)


def read_key(file: BinaryIO) -> AnyKey:
    """`load_key` for the rest of a seekable file, which is never in memory beside the key."""
    start = file.tell()
    length = file.seek(0, os.SEEK_END) - start
    file.seek(start)
    return _parse(HashingReader(file.read), length)


def _parse(reader: HashingReader, length: int) -> AnyKey:
    version, kind = read_version_and_kind(reader)
    if kind not in _CLASSES:
        raise FormatError(f"the data is a {kind!s}, not a key")
    setup = read_setup(reader, version)
    if length != (size := key_size(kind, setup)):
        fault = "is truncated" if length < size else "has extra bytes"
        raise FormatError(f"the {kind!s} {fault}: it has {length} bytes and should have {size}")
    try:
        key, cause = _CLASSES[kind]._read(setup, reader), ""
    except ValueError as error:
        key, cause = None, str(error)
    if (digest := reader.digest_up_to(size - DIGEST_BYTES)) != reader.take(DIGEST_BYTES):
        key, cause = None, "its checksum does not match"
    if key is None:
        raise FormatError(f"the {kind!s} is corrupted: {cause}")
    # A key has one encoding, so this fills the cache with what a second pass would find.
    object.__setattr__(key, "digest", digest)
    return key
