"""Notebook 6: a `Proof` that CBC mode hides its messages, up to the birthday bound."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from typing import Any

from games.engine.game import Game, oracle
from games.engine.play import Play, play
from games.engine.proof import Proof
from games.engine.views import first_difference
from schemes.tape import Tape
from sternlab.commands.audit import audit
from sternlab.commands.hybrids import hybrids
from sternlab.exercises.checks import Check, Wrong, expect

SHAPES = [(0, 1), (4,), (4, 4), (3, 40, 3), (200, 200)]
"""The lengths of the messages of one trial."""
PLAYS, TRIALS, AUDIT_CALLS = 3, 600, 20_000
CONFIDENCE = 1 - 1e-6


class Cbc(Game):
    """The notebook's first game: CBC on blocks of one byte, under a random permutation."""

    def setup(self) -> None:
        self.table: dict[int, int] = {}

    @oracle
    def challenge(self, m0: bytes, m1: bytes) -> bytes:
        self.require(len(m0) == len(m1), "the two messages have one length")
        c = [self.coins("IV").below(256)]
        for block in (m0, m1)[self.b]:
            c.append(self.E(c[-1] ^ block))
        return bytes(c)

    def E(self, x: int) -> int:
        while x not in self.table:
            if (y := self.coins("E").below(256)) not in self.table.values():
                self.table[x] = y
        return self.table[x]


def birthday(shape: tuple[int, ...], game: Any) -> int:
    """Zeros against noise. With zeros, equal blocks come only after equal blocks."""
    ciphertexts = [game.challenge(bytes(size), game.tape.read(size)) for size in shape]
    steps = {(c[i], c[i + 1]) for c in ciphertexts for i in range(len(c) - 1)}
    return int(any(one[1] == other[1] for one, other in combinations(steps, 2)))


def starts_with_cbc(proof: Any, tape: Tape) -> str:
    """It starts with the game Cbc, as the notebook gives it."""
    expect(isinstance(proof, Proof), "Pass the Proof, and not one of its games.")
    proof.check()
    for b in (0, 1):
        yours, given = (_plays(game, b, tape) for game in (proof.hops[0].before, Cbc))
        _expect_same(yours, given, "Your first game and Cbc differ at")
    return "The views were identical."


def ends_without_b(proof: Proof, tape: Tape) -> str:
    """On the same coins, its last game gives the same view for both values of b."""
    left, right = (_plays(proof.hops[-1].after, b, tape) for b in (0, 1))
    _expect_same(left, right, "In your last game, b = 0 and b = 1 differ at")
    return "The views were identical."


def costs_little(proof: Proof, tape: Tape) -> str:
    """It assumes nothing, and for σ blocks its bounds add up to at most σ²/128."""
    for hop in proof.hops:
        expect(not (hop.assumes or hop.coupled), f"{hop.name} takes something on trust.")
        has_bound = hop.until is None or callable(hop.bound)
        expect(has_bound, f"Give {hop.name} a bound that is a function of the game.")
    for shape in (4,), (4, 4):
        blocks, total = sum(shape), 0.0
        for hop in (hop for hop in proof.hops if hop.until):
            before, after = (
                play(game, partial(birthday, shape), tape) for game in (hop.before, hop.after)
            )
            watcher = before if hop.until in before.watched - after.watched else after
            total += hop.bound_in(watcher.game)
        limit = blocks**2 / 128
        expect(total <= limit, f"For {blocks} blocks they add up to {total:.3g}, above {limit}.")
    return f"For {blocks} blocks they add up to {total:.3g}."


def survives_the_birthday_attack(proof: Proof, tape: Tape) -> str:
    """The birthday attack refutes no hop and no bound."""
    attack, options = partial(birthday, (6, 6)), _here(tape)
    result = hybrids(proof, attack, trials=TRIALS, confidence=CONFIDENCE, **options)
    if result.partial:
        raise KeyboardInterrupt
    for hop, why in result.refutations.items():
        raise Wrong(f"{hop}: {why}")
    return f"Nothing was refuted in {TRIALS} trials of 12 blocks."


def survives_an_audit(proof: Proof, tape: Tape) -> str:
    """A short audit finds nothing."""
    result = audit(proof, budget=AUDIT_CALLS, first=True, **_here(tape))
    if result.partial:
        raise KeyboardInterrupt
    for finding in result.findings:
        calls = "; ".join(finding.evidence.get("calls", []))
        raise Wrong(f"{finding.game}: {finding.summary} {calls:.300}")
    expect(result, "The audit could not finish. Run sternlab.audit(proof) to see why.")
    return f"Nothing was found in about {AUDIT_CALLS} made-up calls."


def _here(tape: Tape) -> dict[str, Any]:
    return {"seed": tape.below(1 << 48), "workers": 1, "progress": False}


def _plays(game: type[Game], b: int, tape: Tape) -> Iterator[Play]:
    for number, shape in enumerate(SHAPES * PLAYS):
        yield play(game, partial(birthday, shape), tape.child(number), b=b)


def _expect_same(first: Iterator[Play], second: Iterator[Play], where: str) -> None:
    for one, other in zip(first, second, strict=True):
        difference = first_difference(one.view, other.view)
        expect(not difference, f"{where} {difference}.")


CHECKS: list[Check] = [
    starts_with_cbc,
    ends_without_b,
    costs_little,
    survives_the_birthday_attack,
    survives_an_audit,
]
