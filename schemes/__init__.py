"""The group signatures and their parts. Research code: unaudited, and not constant-time."""

from schemes import (
    cca,
    cca_log,
    cpa,
    cpa_log,
    identification,
    mceliece,
    nizk,
    ring,
    stern,
    verifiable,
)
from schemes.algebra.bits import Matrix, Vector
from schemes.algebra.goppa import GoppaCode
from schemes.errors import FormatError
from schemes.keys import GroupPublicKey, IssuerKey, ManagerKey, MemberKey, load_key
from schemes.params import Params
from schemes.tape import Tape

__all__ = [
    "FormatError",
    "GoppaCode",
    "GroupPublicKey",
    "IssuerKey",
    "ManagerKey",
    "Matrix",
    "MemberKey",
    "Params",
    "Tape",
    "Vector",
    "cca",
    "cca_log",
    "cpa",
    "cpa_log",
    "identification",
    "load_key",
    "mceliece",
    "nizk",
    "ring",
    "stern",
    "verifiable",
]
