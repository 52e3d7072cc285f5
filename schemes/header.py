"""The first bytes of every key, signature and proof: what it is, and for which kind of group."""

from __future__ import annotations

import enum
import struct

import attrs

from schemes.errors import BadInput, FormatError
from schemes.params import Params
from schemes.reader import Reader

MAGIC = b"sternlab"
FORMAT_VERSION = 1
SCHEME_NAMES = {1: "cpa", 2: "cca"}
"""By the number of ciphertexts in a signature."""

_FIELDS = struct.Struct("<B9HI")
_PROOF_FIELDS = struct.Struct("<3H")
HEADER_BYTES = len(MAGIC) + 2 + _FIELDS.size


class Kind(enum.IntEnum):
    GROUP_PUBLIC_KEY = 1
    MANAGER_KEY = 2
    MEMBER_KEY = 3
    ISSUER_KEY = 4
    SIGNATURE = 5
    PROOF = 6
    """Made by `schemes.nizk`. It belongs to no group, so its header is shorter."""

    def __str__(self) -> str:
        return self.name.lower().replace("_", " ")


@attrs.frozen
class Setup:
    """What fixes the size of every key and the layout of every signature."""

    ciphertexts: int
    params: Params
    members: int

    def __attrs_post_init__(self) -> None:
        if self.ciphertexts not in SCHEME_NAMES:
            raise BadInput(f"no scheme has {self.ciphertexts} ciphertexts")
        self.params.index_bits(self.members)

    @property
    def scheme(self) -> str:
        return SCHEME_NAMES[self.ciphertexts]

    @property
    def ell(self) -> int:
        return (self.members - 1).bit_length()

    def header(self, kind: Kind) -> bytes:
        values = attrs.astuple(self.params, recurse=False)
        fields = _FIELDS.pack(self.ciphertexts, *values, self.members)
        return MAGIC + bytes([FORMAT_VERSION, kind]) + fields


def read_header(reader: Reader) -> tuple[Kind, Setup]:
    """The header of a key or a group signature."""
    if (kind := read_kind(reader)) is Kind.PROOF:
        raise FormatError("the data is a proof, not a key or a group signature")
    return kind, read_setup(reader)


def read_kind(reader: Reader) -> Kind:
    """The part of the header that all kinds share."""
    if any(reader.take(1)[0] != letter for letter in MAGIC):
        raise FormatError("the data is not a sternlab key or signature")
    if (version := reader.take(1)[0]) > FORMAT_VERSION:
        raise FormatError(
            f"the data has format version {version}, but this release reads only up to "
            f"{FORMAT_VERSION}: upgrade sternlab"
        )
    if version == 0:
        raise FormatError("the header is corrupted: there is no format version 0")
    if (kind := reader.take(1)[0]) not in list(Kind):
        raise FormatError(f"the header is corrupted: there is no kind {kind}")
    return Kind(kind)


def read_setup(reader: Reader) -> Setup:
    """What follows the kind, in all but a proof."""
    ciphertexts, *values, members = _FIELDS.unpack(reader.take(_FIELDS.size))
    try:
        params = Params(**dict(zip(attrs.fields_dict(Params), values, strict=True)))
        return Setup(ciphertexts, params, members)
    except ValueError as error:
        raise FormatError(f"the header is corrupted: {error}") from None


def read_proof_sizes(reader: Reader) -> dict[str, int]:
    """What follows the kind in a proof."""
    values = _PROOF_FIELDS.unpack(reader.take(_PROOF_FIELDS.size))
    sizes = dict(zip(("rounds", "seed_bits", "commit_bits"), values, strict=True))
    try:
        Params.named("toy").replace(**sizes)  # The limits on these three are the same in any set.
    except ValueError as error:
        raise FormatError(f"the header is corrupted: {error}") from None
    return sizes
