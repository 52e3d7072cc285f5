"""The forking driver and Lemma 4, put together for group signatures."""

from collections.abc import Callable, Sequence

import attrs

from extractors.forking import fork
from extractors.lemma4 import Collision, extract_from_accepted
from schemes.catalogue import scheme_named
from schemes.errors import ExtractionError
from schemes.group import GroupSignature
from schemes.hashing import Com, Oracle, message_digest
from schemes.keys import GroupPublicKey
from schemes.stern.protocol import Transcript
from schemes.stern.relation import Relation, Witness
from schemes.tape import Tape

Signer = Callable[[GroupSignature, Tape], tuple[bytes, bytes]]
"""Given the scheme, bound to an oracle, and a tape, it returns (message, signature)."""


@attrs.frozen(repr=False)
class Expanded:
    """A signature as rounds of the protocol, with Δ, the query to H that it hangs on."""

    query: bytes
    relation: Relation = attrs.field(eq=False)
    com: Com = attrs.field(eq=False)
    transcript: Transcript = attrs.field(eq=False)
    signature: bytes


def expand(
    scheme: GroupSignature, gpk: GroupPublicKey, message: bytes, signature: bytes
) -> Expanded:
    ciphertexts, proof = scheme.decode(gpk, signature)
    statement = scheme.statement(gpk, message_digest(message), ciphertexts)
    transcript = scheme.transcript(statement, proof)
    query = scheme.query(statement, proof.salt, transcript.commitments)
    return Expanded(query, statement.relation, scheme.com(gpk.params), transcript, signature)


def extract_from_branches(branches: Sequence[Expanded]) -> Witness | Collision:
    """`expand` computes each commitment from its opening, so its transcripts are accepted."""
    return extract_from_accepted(branches[0].relation, [branch.transcript for branch in branches])


def extract_from_signer(
    gpk: GroupPublicKey, signer: Signer, *, tape: Tape | None = None
) -> Witness | Collision:
    """Rewind a signer, whom it sees only from outside, until the signing key falls out.

    >>> from schemes import cca
    >>> gpk, _, gsk = cca.keygen(4, "paper80")
    >>> signer = lambda scheme, tape: (b"hi", scheme.sign(gpk, gsk[2], b"hi", tape))
    >>> extract_from_signer(gpk, signer)["s"] == gsk[2].s
    True
    """

    def algorithm(coins: Tape, oracle: Oracle) -> tuple[bytes, Expanded] | None:
        scheme = attrs.evolve(scheme_named(gpk.setup.scheme), oracle=oracle)
        message, signature = signer(scheme, coins)
        if not scheme.verify(gpk, message, signature):
            return None
        expanded = expand(scheme, gpk, message, signature)
        return expanded.query, expanded

    tree = fork(algorithm, guessing=3.0**-gpk.params.rounds, tape=tape)
    if not tree.complete:
        raise ExtractionError(
            f"{tree.executions} run(s) of the signer gave {len(tree.branches)} valid signature(s) "
            "on one query to H, and extraction takes three"
        )
    return extract_from_branches(tree.outputs)
