"""What follows from what is public.

A call is made again with every coin changed but those that its output shows. A secret that stays
the same is then a function of what the adversary sees, however it was derived. One that stays the
same whenever a few more bytes are kept has no more entropy than they have.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Self

import cloudpickle
import numpy as np

from adversaries.group.taps import credulous, noting, returning, tapped
from schemes.arrays import Array
from schemes.tape import Name, Tape
from sternlab.auditor.group.coins import SEEDS, Signer
from sternlab.auditor.group.referee import premise
from sternlab.auditor.group.subject import ROOMY, TOY, Subject, answering
from sternlab.auditor.probe import Effort, Finding, Report

Draw = tuple[bytes, int]
"""A tape's key, and the number of the draw on it."""
Kept = dict[Draw, Array]
"""For each draw, which of its bytes keep their first values."""
Secrets = Callable[[Tape], Mapping[str, bytes]]

WINDOW = 8
GUESSABLE_BYTES = 8
CONFIRMATIONS = 8
MESSAGE = b"who signed this?"


class Replay(Tape):
    """The tape of `seed`, but with fresh coins wherever `kept` does not say otherwise."""

    __slots__ = ("drawn", "fresh", "kept")

    def __init__(self, seed: bytes, kept: Kept | None = None, fresh: Tape | None = None) -> None:
        super().__init__(seed)
        self.kept, self.fresh = kept, (fresh or Tape(0)).fork()
        self.drawn: dict[Draw, bytes] = {}

    def child(self, *names: Name) -> Self:
        child = super().child(*names)
        child.kept, child.fresh, child.drawn = self.kept, self.fresh, self.drawn
        return child

    def fork(self, *context: Name) -> Tape:
        """Without the context, so that two signers get the same coins."""
        self._draws += 1
        return self.child("fork", self._draws)

    def read(self, size: int) -> bytes:
        draw, data = (self._key, self._draws), super().read(size)
        self.drawn[draw] = max(data, self.drawn.get(draw, b""), key=len)
        if self.kept is None:
            return data
        keep = np.zeros(size, bool)
        known = self.kept.get(draw, keep)[:size]
        keep[: len(known)] = known
        other = self.fresh.child(*draw).read(size)
        return np.where(keep, np.frombuffer(data, "u1"), np.frombuffer(other, "u1")).tobytes()


def shown(drawn: Mapping[Draw, bytes], *views: bytes) -> Kept:
    """The bytes of each draw that stand, as they are, at one place in all the views."""
    places = {views[0][at : at + WINDOW]: at for at in range(len(views[0]))}
    kept = {}
    for draw, data in drawn.items():
        kept[draw] = np.zeros(len(data), bool)
        for start in range(len(data) - WINDOW + 1):
            at = places.get(piece := data[start : start + WINDOW])
            if at is not None and all(view[at : at + WINDOW] == piece for view in views):
                kept[draw][start : start + WINDOW] = True
    return kept


def guessable(
    secrets: Secrets, seed: bytes, public: Kept, replays: int, tape: Tape
) -> tuple[str, int, bytes] | None:
    """A secret, how many bytes that are not public decide it, and its value."""
    honest = secrets(Replay(seed))
    generator = np.random.default_rng(tape.below(2**64))
    hidden = ~np.concatenate([np.zeros(0, bool), *public.values()])
    ends = np.cumsum([len(mask) for mask in public.values()])

    def unchanged(also_kept: Array) -> list[str]:
        kept = dict(zip(public, np.split(~hidden | also_kept, ends), strict=False))
        again = secrets(Replay(seed, kept, tape))
        return [name for name in honest if again.get(name) == honest[name]]

    def decided_by(name: str, places: Array) -> bool:
        return all(name in unchanged(places) for _ in range(CONFIRMATIONS))

    for name in unchanged(nothing := np.zeros_like(hidden)):
        if decided_by(name, nothing):
            return name, 0, honest[name]
    # A secret survives only the replays that keep all its bytes, so those are what they share.
    suspects = dict.fromkeys(honest, hidden)
    for _ in range(replays):
        chosen = generator.random(len(hidden)) < 0.75
        for name in unchanged(chosen):
            suspects[name] = suspects[name] & chosen
    for name, places in suspects.items():
        if places.sum() <= GUESSABLE_BYTES and decided_by(name, places):
            return name, int(places.sum()), honest[name]
    return None


def _finding(game: str, found: tuple[str, int, bytes], view: str) -> Finding:
    name, size, value = found
    guess = f", and {size} bytes of coins" if size else ""
    summary = f"{name} follows from {view}{guess}: it stays the same when all other coins change."
    return premise(game, summary[0].upper() + summary[1:], value=value)


def of_signing(subject: Subject, effort: Effort) -> Report:
    subject, tape = subject.at(ROOMY), effort.tape
    gpk, _, gsk = subject.group(tape)
    key, replays = gsk[1], effort.times(400, least=60)
    tried = f"{replays} replays of signing, with the coins changed that a signature hides."
    for number in range(3):
        first, scheme = Replay(seed := tape.read(32)), subject.build()
        signature = scheme.sign(gpk, key, MESSAGE, first)
        ciphertexts, proof = scheme.decode(gpk, signature)
        challenges = scheme.challenges(proof.digest, ROOMY.rounds).tolist()

        def secrets(coins: Tape, c: Any = ciphertexts, asked: Any = challenges) -> dict[str, bytes]:
            signer = Signer(subject.build())

            def same_ciphertexts(encrypt: Any, *arguments: Any) -> Any:
                signer.encrypted.append((c, encrypt(*arguments)[1]))
                return signer.encrypted[-1]

            signer.scheme = tapped(
                signer.scheme, encrypt_index=same_ciphertexts, relation=credulous
            )
            witness, seeds = signer.coins(gpk, key, MESSAGE, coins)
            values = {f"the coin {n}": v.to_bytes() for n, v in witness.items() if n[0] in "ue"}
            for i, challenge in enumerate(asked):
                name, words = list(SEEDS.items())[challenge - 1]
                hidden = f"the {words} that challenge {challenge} hides in round {i}"
                values[hidden] = getattr(seeds, name)[i].tobytes()
            return values

        public = shown(first.drawn, signature)
        if found := guessable(secrets, seed, public, 0 if number else replays, tape):
            view = "the signature, the message and the member's key"
            return Report(tried, [_finding(subject.anonymity, found, view)])
    return Report(tried)


def of_keys(subject: Subject, effort: Effort) -> Report:
    subject, tape = subject.at(ROOMY.replace(n=128, t=12), 5), effort.tape
    replays, pairs = effort.times(300, least=40), []
    tried = f"{2 * replays} replays of key generation, with the coins changed that a key hides."
    first = Replay(seed := tape.read(32))
    gpk, gmsk, gsk = subject.group(first, tapped(subject.build(), encryption_key=noting(pairs)))

    def member_keys(coins: Tape) -> dict[str, bytes]:
        """The encryption keys are held still, as the manager's key may show them."""
        same = iter(pairs)
        keys = subject.group(
            coins, tapped(subject.build(), encryption_key=lambda *_: next(same))
        ).gsk
        return {f"the key of member {j}": keys[j].s.to_bytes() for j in (0, 1, len(keys) - 1)}

    def trapdoors(coins: Tape) -> dict[str, bytes]:
        made: list[Any] = []
        subject.group(coins, tapped(subject.build(), encryption_key=noting(made)))
        polynomials = (sk.code.polynomial.tobytes() for _, sk in made)
        return {f"the Goppa polynomial of key {i}": g for i, g in enumerate(polynomials, 1)}

    members = cloudpickle.dumps((gpk, gsk, gsk[0]))
    insiders = cloudpickle.dumps((gpk, gmsk, gsk[2]))
    for game, secrets, data, view in (
        ("traceability", member_keys, insiders, "gpk, gmsk and member 2's key"),
        (subject.anonymity, trapdoors, members, "gpk and the members' keys"),
    ):
        if found := guessable(secrets, seed, shown(first.drawn, data), replays, tape):
            return Report(tried, [_finding(game, found, view)])
    for j in (0, 1, len(gsk) - 1):
        if gsk[j].s.to_bytes() in insiders:
            summary = f"The key of member {j} stands in gpk, gmsk or the key of member 2."
            return Report(tried, [premise("traceability", summary, key=gsk[j].s.to_bytes())])
    if gmsk.sk[0].S.words.tobytes() in members:
        summary = "The manager's secret matrix S stands in gpk or a member's key."
        return Report(tried, [premise(subject.anonymity, summary)])
    return Report(tried)


def of_signer(subject: Subject, effort: Effort) -> Report:
    """A bit that is fixed by what a signature shows, and by who signed, gives the signer away."""
    subject, tape, replays = subject.at(TOY, 8), effort.tape, 28
    gpk, _, gsk = subject.group(tape)
    count = effort.times(6, least=2)
    tried = f"{count} signatures, made again by two members with the same public coins."
    for number in range(count):
        seed, digest, members = (
            tape.read(32),
            tape.read(32),
            (number % 8, number % 8 ^ 7 >> number % 3),
        )
        encrypted, proofs = [], []
        recorder = tapped(subject.build(), encrypt_index=noting(encrypted), prove=noting(proofs))
        recorder.sign(gpk, gsk[members[0]], MESSAGE, Replay(seed))

        def sign(j: int, coins: Tape, c: Any = encrypted[0][0], h: bytes = digest) -> bytes:
            taps = {"encrypt_index": lambda encrypt, *given: (c, encrypt(*given)[1])}
            if number % 2:
                taps["prove"] = returning(proofs[0])
            scheme = tapped(subject.build(answering(h)), relation=credulous, **taps)
            return scheme.sign(gpk, gsk[j], MESSAGE, coins)

        first = Replay(seed)
        public = shown(first.drawn, sign(members[0], first), sign(members[1], Replay(seed)))
        a, b = (
            _steady([sign(j, Replay(seed, public, tape)) for _ in range(replays)]) for j in members
        )
        size = min(len(a), len(b))
        if len(telling := np.flatnonzero(a[:size] * b[:size] < 0)):
            summary = (
                f"Bit {telling[0] % 8} of byte {telling[0] // 8} of a signature tells member "
                f"{members[0]} from member {members[1]}, given the coins that the signature shows."
            )
            return Report(tried, [premise(subject.anonymity, summary, bits=len(telling))])
    return Report(tried)


def _steady(signatures: list[bytes]) -> Array:
    """For each bit: 1 if it is set in all, −1 if in none, and else 0."""
    size = min(map(len, signatures))
    rows = np.array([np.frombuffer(signature[:size], np.uint8) for signature in signatures])
    bits = np.unpackbits(rows, axis=1, bitorder="little")
    return bits.all(axis=0).astype(int) - (~bits.any(axis=0)).astype(int)
