"""A signature of knowledge for any relation: Stern's protocol through Fiat–Shamir, as bytes.

>>> from schemes import identification
>>> public, s = identification.keygen(params="toy")
>>> relation = identification.relation(public)
>>> proof = prove(relation, {"s": s}, b"hello", params="toy")
>>> verify(relation, b"hello", proof, params="toy"), verify(relation, b"bye", proof, params="toy")
(True, False)
"""

import struct

from schemes.errors import FormatError
from schemes.hashing import Message, frame, message_digest
from schemes.header import FORMAT_VERSION, MAGIC
from schemes.params import Params
from schemes.reader import Reader
from schemes.stern.fiat_shamir import FiatShamir
from schemes.stern.proof import Statement
from schemes.stern.relation import Relation, Witness
from schemes.tape import Tape, given_or_fresh

__all__ = ["prove", "verify"]

_KIND = 6
_ARGUMENT = FiatShamir()


def prove(
    relation: Relation,
    witness: Witness,
    message: Message = b"",
    *,
    params: str | Params = "std128",
    tape: Tape | None = None,
) -> bytes:
    """Of `params`, only `rounds`, `seed_bits` and `commit_bits` count."""
    statement = _statement(relation, message, Params.named(params))
    secrets = (vector.to_bytes() for vector in witness.values())
    coins = given_or_fresh(tape).fork(statement.context, *secrets)
    return _header(statement.params) + _ARGUMENT.prove(statement, witness, coins).to_bytes()


def verify(
    relation: Relation, message: Message, proof: bytes, *, params: str | Params = "std128"
) -> bool:
    statement = _statement(relation, message, Params.named(params))
    header = _header(statement.params)
    if not isinstance(proof, bytes | bytearray) or not proof.startswith(header):
        return False
    try:
        parsed = _ARGUMENT.read_proof(relation, statement.params, Reader(proof[len(header) :]))
    except FormatError:
        return False
    return _ARGUMENT.accepts(statement, parsed)


def _header(params: Params) -> bytes:
    sizes = (params.rounds, params.seed_bits, params.commit_bits)
    return MAGIC + struct.pack("<BB3H", FORMAT_VERSION, _KIND, *sizes)


def _statement(relation: Relation, message: Message, params: Params) -> Statement:
    context = frame(b"relation", _header(params), relation.digest, message_digest(message))
    return Statement(relation, params, context)
