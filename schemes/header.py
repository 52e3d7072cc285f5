"""The first bytes of every key and group signature: what it is, and for which kind of group."""

from __future__ import annotations

import enum
import struct

import attrs

from schemes.params import Params
from schemes.reader import FormatError, Reader

MAGIC = b"sternlab"
FORMAT_VERSION = 1
SCHEME_NAMES = {1: "cpa", 2: "cca"}
"""By the number of ciphertexts in a signature."""

_FIELDS = struct.Struct("<BB9HI")


class Kind(enum.IntEnum):
    GROUP_PUBLIC_KEY = 1
    MANAGER_KEY = 2
    MEMBER_KEY = 3
    ISSUER_KEY = 4
    SIGNATURE = 5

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
            raise ValueError(f"no scheme has {self.ciphertexts} ciphertexts")
        self.params.index_bits(self.members)

    @property
    def scheme(self) -> str:
        return SCHEME_NAMES[self.ciphertexts]

    @property
    def ell(self) -> int:
        return (self.members - 1).bit_length()

    def header(self, kind: Kind) -> bytes:
        values = attrs.astuple(self.params, recurse=False)
        fields = _FIELDS.pack(kind, self.ciphertexts, *values, self.members)
        return MAGIC + bytes([FORMAT_VERSION]) + fields


def read_header(reader: Reader) -> tuple[Kind, Setup]:
    if reader.take(len(MAGIC)) != MAGIC:
        raise FormatError("the data is not a sternlab key or signature")
    if (version := reader.take(1)[0]) > FORMAT_VERSION:
        raise FormatError(
            f"the data has format version {version}, but this release reads only up to "
            f"{FORMAT_VERSION}: upgrade sternlab"
        )
    kind, ciphertexts, *values, members = _FIELDS.unpack(reader.take(_FIELDS.size))
    try:
        if version == 0:
            raise ValueError("there is no format version 0")
        params = Params(**dict(zip(attrs.fields_dict(Params), values, strict=True)))
        return Kind(kind), Setup(ciphertexts, params, members)
    except ValueError as error:
        raise FormatError(f"the header is corrupted: {error}") from None
