"""Proofs that are honest but for their size, their challenges, or the answer of H."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import attrs
import numpy as np

from adversaries.generic.edits import spread
from adversaries.group.lying import MESSAGE
from adversaries.group.mauling import answer
from adversaries.group.taps import noting, tapped
from schemes.arrays import Array
from schemes.group import GroupSignature
from schemes.hashing import sha256
from schemes.keys import GroupPublicKey
from schemes.tape import Tape
from sternlab.auditor.group.referee import premise
from sternlab.auditor.group.subject import ENOUGH, TOY, Subject
from sternlab.auditor.probe import Effort, Finding, Report


class Member:
    """Member 0 of a group, who signs with whatever code it is given."""

    def __init__(self, subject: Subject, tape: Tape) -> None:
        self.subject, self.scheme, self.tape = subject, subject.build(), tape
        self.gpk, _, gsk = subject.group(tape)
        self.s = gsk[0].s

    def sign(self, prover: GroupSignature, gpk: GroupPublicKey | None = None) -> bytes:
        gpk = gpk or self.gpk
        return answer(prover.sign, gpk, gpk.member_key(0, self.s), MESSAGE, self.tape.fork()) or b""

    def verifies(self, signature: bytes) -> bool:
        return bool(signature and answer(self.scheme.verify, self.gpk, MESSAGE, signature))


def shortcuts(subject: Subject, effort: Effort) -> Report:
    member = Member(subject.at(TOY), effort.tape)
    finding = (
        _own_challenges(member)
        or _weaker_parameters(member)
        or _other_answers(member, effort.times(256, least=32))
    )
    tried = "Proofs with fewer rounds or bits, with chosen challenges, or a wrong answer of H."
    return Report(tried, [finding] if finding else [])


def _own_challenges(member: Member) -> Finding | None:
    asked: list[Array] = []
    member.sign(tapped(member.scheme, challenges=noting(asked)))
    if asked and (count := max(map(len, asked))) < TOY.rounds:
        summary = f"A signature has {count} rounds, where the parameters ask for {TOY.rounds}."
        return premise("traceability", summary, challenges=asked[0])

    def always(challenge: int, challenges: Any, *arguments: Any) -> Array:
        return np.full_like(challenges(*arguments), challenge)

    for challenge in (1, 2, 3) if asked else ():
        signature = member.sign(tapped(member.scheme, challenges=partial(always, challenge)))
        if member.verifies(signature):
            summary = f"A signature verifies whose prover chose challenge {challenge} throughout."
            return premise("traceability", summary, signature=signature)
    return None


def _weaker_parameters(member: Member) -> Finding | None:
    for name, scheme, weak in _weakened(member):
        object.__setattr__(weak, "digest", member.gpk.digest)
        for header in (weak, member.gpk):
            prover = tapped(scheme, encode=lambda encode, _, *rest, key=header: encode(key, *rest))
            if member.verifies(signature := member.sign(prover, weak)):
                return premise("traceability", f"A signature {name} verifies.", signature=signature)
    return None


def _weakened(member: Member) -> Iterator[tuple[str, GroupSignature, GroupPublicKey]]:
    scheme, gpk = member.scheme, member.gpk
    full = len(member.sign(scheme))
    for name, value in (("rounds", 1), ("rounds", 8), ("commit_bits", 8), ("seed_bits", 8)):
        weak = attrs.evolve(gpk, setup=attrs.evolve(gpk.setup, params=TOY.replace(**{name: value})))
        if len(member.sign(scheme, weak)) < ENOUGH * full:  # Or the scheme ignores this one.
            yield f"made with {name} = {value}", scheme, attrs.evolve(weak)
    if scheme.ciphertexts == 2:
        weak = attrs.evolve(gpk, setup=attrs.evolve(gpk.setup, ciphertexts=1), G=gpk.G[:1])
        yield "with one ciphertext", attrs.evolve(scheme, ciphertexts=1), weak


def _other_answers(member: Member, limit: int) -> Finding | None:
    """The prover hears one answer from H, and the verifier another."""
    scheme, heard, overlooked = member.scheme, [], []

    def mishearing(keep: int, flip: int, query: bytes) -> bytes:
        heard.append((int.from_bytes(sha256(query)) & keep ^ flip).to_bytes(32))
        return heard[-1]

    bits = spread(256, limit, member.tape)
    errors = {"0": (0, 0), "all ones": (0, 2**256 - 1)}
    errors |= {f"wrong in bit {bit}": (-1, 1 << 255 - bit) for bit in bits}
    for name, error in errors.items():
        heard.clear()
        signature = member.sign(member.subject.build(partial(mishearing, *error)))
        if heard and member.verifies(signature):
            overlooked.append(name)
            if scheme.decode(member.gpk, signature)[1].digest in heard:
                summary = f"A signature verifies although its answer of H is {name}."
                return premise("traceability", summary, signature=signature)
    if len(overlooked) > len(bits) * (1 - ENOUGH * TOY.seed_bits / 256):
        summary = f"Of {len(bits)} bits of H's answer, {len(overlooked)} make no difference."
        return premise("traceability", summary, the_answer_may_be=overlooked[:8])
    return None
