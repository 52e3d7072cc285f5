"""The first bytes of every key, signature and proof: what it is, and for which kind of group."""

from __future__ import annotations

import enum
import struct
from functools import cached_property

import attrs

from schemes.errors import BadInput, FormatError
from schemes.params import Params
from schemes.reader import Reader

MAGIC = b"sternlab"
FORMAT_VERSION = 1
"""Of the paper's schemes, and of proofs."""
LOG_FORMAT_VERSION = 2
"""Of the logarithmic schemes, so that a release without them asks to be upgraded."""
SCHEME_NAMES = {1: "cpa", 2: "cca", 3: "cpa-log", 4: "cca-log"}
"""By the scheme's byte in a header."""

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
    logarithmic: bool = False

    def __attrs_post_init__(self) -> None:
        if self.ciphertexts not in (1, 2):
            raise BadInput(f"no scheme has {self.ciphertexts} ciphertexts")
        self.params.index_bits(self.members)

    @property
    def scheme(self) -> str:
        return SCHEME_NAMES[scheme_byte(self.ciphertexts, self.logarithmic)]

    @property
    def format_version(self) -> int:
        return LOG_FORMAT_VERSION if self.logarithmic else FORMAT_VERSION

    @property
    def ell(self) -> int:
        return (self.members - 1).bit_length()

    def header(self, kind: Kind) -> bytes:
        return MAGIC + bytes([self.format_version, kind]) + self._fields

    @cached_property
    def _fields(self) -> bytes:
        values = attrs.astuple(self.params, recurse=False)
        return _FIELDS.pack(scheme_byte(self.ciphertexts, self.logarithmic), *values, self.members)


def scheme_byte(ciphertexts: int, logarithmic: bool) -> int:
    return ciphertexts + 2 if logarithmic else ciphertexts


def read_header(reader: Reader) -> tuple[Kind, Setup]:
    """The header of a key or a group signature."""
    version, kind = read_version_and_kind(reader)
    if kind is Kind.PROOF:
        raise FormatError("the data is a proof, not a key or a group signature")
    return kind, read_setup(reader, version)


def read_kind(reader: Reader) -> Kind:
    return read_version_and_kind(reader)[1]


def read_version_and_kind(reader: Reader) -> tuple[int, Kind]:
    """The part of the header that all kinds share."""
    if any(reader.take(1)[0] != letter for letter in MAGIC):
        raise FormatError("the data is not a sternlab key or signature")
    if (version := reader.take(1)[0]) > LOG_FORMAT_VERSION:
        raise _too_new(version, LOG_FORMAT_VERSION)
    if version == 0:
        raise FormatError("the header is corrupted: there is no format version 0")
    if (kind := reader.take(1)[0]) not in list(Kind):
        raise FormatError(f"the header is corrupted: there is no kind {kind}")
    if kind == Kind.PROOF and version > FORMAT_VERSION:
        raise _too_new(version, FORMAT_VERSION, " for a proof")
    return version, Kind(kind)


def read_setup(reader: Reader, version: int) -> Setup:
    """What follows the kind, in all but a proof."""
    scheme, *values, members = _FIELDS.unpack(reader.take(_FIELDS.size))
    logarithmic = scheme in (3, 4) and version != FORMAT_VERSION
    try:
        params = Params(**dict(zip(attrs.fields_dict(Params), values, strict=True)))
        setup = Setup(scheme - 2 if logarithmic else scheme, params, members, logarithmic)
    except ValueError as error:
        raise FormatError(f"the header is corrupted: {error}") from None
    if version > setup.format_version:
        raise _too_new(version, setup.format_version, f" for the {setup.scheme} scheme")
    return setup


def _too_new(version: int, newest: int, what: str = "") -> FormatError:
    return FormatError(
        f"the data has format version {version}, but this release reads only up to "
        f"{newest}{what}: upgrade sternlab"
    )


def read_proof_sizes(reader: Reader) -> dict[str, int]:
    """What follows the kind in a proof."""
    values = _PROOF_FIELDS.unpack(reader.take(_PROOF_FIELDS.size))
    sizes = dict(zip(("rounds", "seed_bits", "commit_bits"), values, strict=True))
    try:
        Params.named("toy").replace(**sizes)  # The limits on these three are the same in any set.
    except ValueError as error:
        raise FormatError(f"the header is corrupted: {error}") from None
    return sizes
