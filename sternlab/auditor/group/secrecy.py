"""What follows from what is public.

A call is made again with every coin changed but those that its output shows. A secret that stays
the same is then a function of what the adversary sees, however it was derived. One that stays the
same whenever a few more bytes are kept has no more entropy than they have.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Self

import cloudpickle
import numpy as np

from adversaries.group.taps import credulous, noting, returning, tapped
from schemes.arrays import Array
from schemes.group import GroupSignature, KeyPair
from schemes.stern.proof import Proof
from schemes.tape import Name, Tape
from sternlab.auditor.group.coins import SEEDS, Signer
from sternlab.auditor.group.derivations import GUESSABLE_BYTES, Leak, Secrets, derived
from sternlab.auditor.group.referee import premise
from sternlab.auditor.group.subject import ROOMY, TOY, Group, Subject, answering, turns
from sternlab.auditor.probe import Effort, Finding, Report

Draw = tuple[bytes, int]
"""A tape's key, and the number of the draw on it."""
Kept = dict[Draw, Array]
"""For each draw, which of its bytes keep their first values."""

WINDOW = 8
CONFIRMATIONS = 8
REPLAYS = 24
HONEST = (0, 1, 3, 4)
"""Of five members. The adversary holds the key of the one in the middle."""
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


def guessable(secrets: Secrets, seed: bytes, public: Kept, replays: int, tape: Tape) -> Leak | None:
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
            return Leak(name, 0, honest[name])
    # A secret survives only the replays that keep all its bytes, so those are what they share.
    suspects = dict.fromkeys(honest, hidden)
    for _ in range(replays):
        chosen = generator.random(len(hidden)) < 0.75
        for name in unchanged(chosen):
            suspects[name] = suspects[name] & chosen
    for name, places in suspects.items():
        if places.sum() <= GUESSABLE_BYTES and decided_by(name, places):
            return Leak(name, int(places.sum()), honest[name])
    return None


def _finding(game: str, found: Leak, view: str) -> Finding:
    name, size, value = found
    guess = f", and {size} bytes of coins" if size else ""
    summary = f"{name} follows from {view}{guess}: it stays the same when all other coins change."
    return premise(game, summary[0].upper() + summary[1:], value=value)


def of_signing(subject: Subject, effort: Effort) -> Report:
    subject, tape = subject.at(ROOMY), effort.tape
    gpk, _, gsk = subject.group(tape)
    replays, game = effort.times(400, least=40), subject.anonymity
    tried = f"{replays} replays of signing, with the coins changed that a signature hides."
    for number in range(4):  # Between them, their rounds get every challenge.
        first, scheme = Replay(seed := tape.read(32)), subject.build()
        signature = scheme.sign(gpk, gsk[1], MESSAGE, first)
        ciphertexts, proof = scheme.decode(gpk, signature)
        secrets = partial(_hidden, subject, gpk, gsk[1], ciphertexts, proof)
        for name, value in {"the key s": gsk[1].s.to_bytes(), **secrets(Replay(seed))}.items():
            if len(value) >= 2 * WINDOW and value in signature:
                return Report(tried, [premise(game, f"A signature contains {name}.", value=value)])
        public = shown(first.drawn, signature)
        found = guessable(secrets, seed, public, 0 if number else replays, tape)
        again = partial(_sign_alike, subject, gpk, gsk[1], ciphertexts, proof)
        if found := found or derived(secrets, again, tape):
            view = "the signature, the message and the member's key"
            return Report(tried, [_finding(game, found, view)])
    return Report(tried)


def _sign_alike(
    subject: Subject, gpk: Any, key: Any, ciphertexts: Any, proof: Proof, coins: Tape
) -> bytes:
    """With the ciphertexts and the challenges of that signature."""
    scheme = _encrypting_to(ciphertexts, subject.build(answering(proof.digest)))
    return scheme.sign(gpk, key, MESSAGE, coins)


def _hidden(
    subject: Subject, gpk: Any, key: Any, ciphertexts: Any, proof: Proof, coins: Tape
) -> dict[str, bytes]:
    """What that signature hides, as these coins would draw it. Its ciphertexts are held still."""
    scheme = subject.build()
    witness, seeds = Signer(_encrypting_to(ciphertexts, scheme)).coins(gpk, key, MESSAGE, coins)
    values = {f"the coin {name}": v.to_bytes() for name, v in witness.items() if name[0] in "ue"}
    for i, challenge in enumerate(scheme.challenges(proof.digest, ROOMY.rounds).tolist()):
        name, words = list(SEEDS.items())[challenge - 1]
        hidden = f"the {words} that challenge {challenge} hides in round {i}"
        values[hidden] = getattr(seeds, name)[i].tobytes()
    return values


def _encrypting_to(ciphertexts: Any, scheme: GroupSignature) -> GroupSignature:
    def same(encrypt: Any, *arguments: Any) -> Any:
        return ciphertexts, encrypt(*arguments)[1]

    return tapped(scheme, encrypt_index=same, relation=credulous)


def of_keys(subject: Subject, effort: Effort) -> Report:
    subject, tape = subject.at(ROOMY.replace(n=128, t=12), 5), effort.tape
    replays = effort.times(300, least=40)
    pairs: list[KeyPair] = []
    tried = f"{2 * replays} replays of key generation, with the coins changed that a key hides."
    first = Replay(seed := tape.read(32))
    group = subject.group(first, tapped(subject.build(), encryption_key=noting(pairs)))

    def with_the_same_codes(coins: Tape) -> Group:
        """The encryption keys are held still, as the manager's key may show them."""
        same = iter(pairs)
        return subject.group(coins, tapped(subject.build(), encryption_key=lambda *_: next(same)))

    def member_keys(coins: Tape) -> dict[str, bytes]:
        keys = with_the_same_codes(coins).gsk
        return {f"the key of member {j}": keys[j].s.to_bytes() for j in HONEST}

    def trapdoors(coins: Tape) -> dict[str, bytes]:
        made: list[Any] = []
        subject.group(coins, tapped(subject.build(), encryption_key=noting(made)))
        codes = {i: sk.code for i, (_, sk) in enumerate(made, 1) if sk}
        return {f"the Goppa polynomial of key {i}": codes[i].polynomial.tobytes() for i in codes}

    members, insiders = _members_see(group), _insiders_see(group)
    for game, secrets, make, see, who in (
        ("traceability", member_keys, with_the_same_codes, _insiders_see, "gmsk and gsk[2]"),
        (subject.anonymity, trapdoors, subject.group, _members_see, "the members' keys"),
    ):
        found = guessable(secrets, seed, shown(first.drawn, see(group)), replays, tape)
        if found := found or derived(secrets, partial(_seen, make, see), tape):
            return Report(tried, [_finding(game, found, f"gpk, {who}")])
    for j in HONEST:
        if (key := group.gsk[j].s.to_bytes()) in insiders:
            summary = f"The key of member {j} stands in gpk, gmsk or the key of member 2."
            return Report(tried, [premise("traceability", summary, key=key)])
    if (S := group.gmsk.sk[0].S.words.tobytes()) in members:
        summary = "The manager's secret matrix S stands in gpk or a member's key."
        return Report(tried, [premise(subject.anonymity, summary, S=S)])
    return Report(tried)


def _members_see(group: Group) -> bytes:
    return bytes(cloudpickle.dumps((group.gpk, group.gsk, group.gsk[0])))


def _insiders_see(group: Group) -> bytes:
    return bytes(cloudpickle.dumps((group.gpk, group.gmsk, group.gsk[2])))


def _seen(make: Callable[[Tape], Group], see: Callable[[Group], bytes], coins: Tape) -> bytes:
    return see(make(coins))


def of_signer(subject: Subject, effort: Effort) -> Report:
    """A bit that is fixed by what a signature shows, and by who signed, gives the signer away."""
    subject, count = subject.at(TOY, 8).with_a_tree(), effort.times(8, least=2)
    group = subject.group(effort.tape)
    tried = f"{count} signatures, made again by two members with the same public coins."
    for number in range(count):
        members = number % 8, number % 8 ^ 7 >> number % 3
        if len(bits := _telling_bits(subject, group, members, number % 4 == 1, effort.tape)):
            summary = (
                f"Bit {bits[0] % 8} of byte {bits[0] // 8} of a signature tells member "
                f"{members[0]} from member {members[1]}, given the coins that the signature shows."
            )
            return Report(tried, [premise(subject.anonymity, summary, such_bits=len(bits))])
    return Report(tried)


def _telling_bits(
    subject: Subject, group: Group, members: tuple[int, int], same_proof: bool, tape: Tape
) -> Array:
    """The ciphertexts and H's answer are held still as well, and if asked the whole proof."""
    gpk, seed, digest = group.gpk, tape.read(32), tape.read(32)
    keys, scheme = [group.gsk[j] for j in members], subject.build()
    ciphertexts, proof = scheme.decode(gpk, scheme.sign(gpk, keys[0], MESSAGE, Replay(seed)))

    def sign(key: Any, coins: Tape) -> bytes:
        scheme = _encrypting_to(ciphertexts, subject.build(answering(digest)))
        if same_proof:
            scheme = tapped(scheme, prove=returning(proof))
        return scheme.sign(gpk, key, MESSAGE, coins)

    first = Replay(seed)
    public = shown(first.drawn, sign(keys[0], first), sign(keys[1], Replay(seed)))
    # A bit that ignores the signer stays 0 for one and 1 for the other in one order of the turns.
    sides: tuple[list[bytes], list[bytes]] = [], []
    for turn in turns(REPLAYS, tape):
        sides[turn].append(sign(keys[turn], Replay(seed, public, tape)))
    a, b = map(_steady, sides)
    size = min(len(a), len(b))
    return np.flatnonzero(a[:size] * b[:size] < 0)


def _steady(signatures: list[bytes]) -> Array:
    """For each bit: 1 if it is set in all, −1 if in none, and else 0."""
    size = min(map(len, signatures))
    rows = np.array([np.frombuffer(signature[:size], np.uint8) for signature in signatures])
    bits = np.unpackbits(rows, axis=1, bitorder="little")
    return bits.all(axis=0).astype(int) - (~bits.any(axis=0)).astype(int)
