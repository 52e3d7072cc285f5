"""The collider: a signer's coins are uniform, and never repeat, whoever signs whatever."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from adversaries.group.taps import noting, tapped
from schemes.algebra.bits import Matrix
from schemes.arrays import Array, Table, table
from schemes.params import Params
from schemes.stern.proof import Seeds
from schemes.tape import Tape
from sternlab.auditor.group.collisions import birthday_bits
from sternlab.auditor.group.ideal import (
    Ideal,
    bits_of,
    dimension,
    repeated,
    resolution,
    sparse_fields,
    unlike,
)
from sternlab.auditor.group.referee import premise
from sternlab.auditor.group.subject import (
    ENOUGH,
    LONG,
    ROOMY,
    TALL,
    TOY,
    Subject,
    arguments_reached,
    stopping,
)
from sternlab.auditor.probe import Effort, Finding, Report

SEEDS = {"permutation_seed": "permutation seed", "mask_seed": "mask seed", "rho3": "ρ₃"}
ENOUGH_TO_COMPARE = 128
Call = tuple[int, bytes, Tape | None]
"""The signer, the message and the tape."""


class Signer:
    """Signs only as far as the coins, and hands them over."""

    def __init__(self, scheme: Any) -> None:
        self.encrypted: list[Any] = []
        last = "first_move" if scheme.logarithmic else "coins"
        self.scheme = tapped(scheme, encrypt_index=noting(self.encrypted), **{last: stopping})

    def coins(self, gpk: Any, key: Any, message: bytes, tape: Tape | None) -> tuple[Any, Seeds]:
        """The witness but for s, and the seeds."""
        self.encrypted.clear()
        seeds = arguments_reached(self.scheme.sign, gpk, key, message, tape)[-1]
        return self.encrypted[-1][1], seeds


def _drawn(subject: Subject, calls: Iterator[Call], tape: Tape) -> dict[str, Array]:
    """A row for each signature. Seeds have an axis for the rounds as well."""
    signer, (gpk, _, gsk), fields = Signer(subject.build()), subject.group(tape), defaultdict(list)
    keys = list(gsk)
    for j, message, coins in calls:
        witness, seeds = signer.coins(gpk, keys[j], message, coins)
        for name in ("u1", "e1", "u2", "e2"):
            if name in witness:
                fields[name].append(witness[name])
        fields["salt"].append(table(seeds.salt, 1, -1)[0])
        for name, words in SEEDS.items():
            fields[words].append(getattr(seeds, name))
    return {
        name: bits_of(Matrix.stack(*rows)) if name[0] in "ue" else np.array(rows)
        for name, rows in fields.items()
    }


def _calls(count: int, members: int, tape: Tape) -> Iterator[Call]:
    """As in the games, many come from one tape."""
    shared = tape.fork()
    for number in range(count):
        if number % 3:
            yield number // 3 % members, b"%d" % (number // 3 // members * 3 + number % 3), shared
        else:
            yield number // 6 % 2, b"", tape.fork()


def signing(subject: Subject, effort: Effort) -> Report:
    tape, alpha, game = effort.tape, effort.alpha / 3, subject.anonymity
    count = effort.times(1200, least=160)
    tried = f"u, e, salts and seeds of {2 * count} signatures. {resolution(count, alpha)}"
    plan: list[tuple[Params, int, Iterator[Call]]] = [
        (ROOMY.replace(rounds=2), 4, _calls(count, 4, tape)),
        (TOY.replace(rounds=3), 6, ((5, b"again", tape.fork()) for _ in range(count))),
        (LONG, 4, _calls(min(count // 50, ENOUGH_TO_COMPARE - 1), 4, tape)),
    ]
    if effort.scale > 0.5:
        plan.append((TALL, 4, _calls(ENOUGH_TO_COMPARE, 4, tape)))
    # A user passes no tape. The seed cannot replay these, so they come last and alone.
    plan.append((ROOMY, 4, ((number % 2, b"", None) for number in range(8))))
    for params, members, calls in plan:
        drawn = _drawn(subject.at(params, members), calls, tape)
        finding = _repeats(game, drawn, params)
        if len(drawn["salt"]) >= ENOUGH_TO_COMPARE:
            finding = finding or _not_uniform(game, drawn, params, alpha, tape)
        if finding:
            return Report(tried, [finding])
    return Report(tried)


def _repeats(game: str, drawn: dict[str, Array], params: Params) -> Finding | None:
    values = {name: drawn[name].reshape(-1, drawn[name].shape[-1]) for name in SEEDS.values()}
    values["the salt"] = drawn["salt"]
    if params.n >= ROOMY.n:
        values |= {name: rows for name, rows in drawn.items() if name[0] in "ue"}
    return repeated(game, values)


def _not_uniform(
    game: str, drawn: dict[str, Array], params: Params, alpha: float, tape: Tape
) -> Finding | None:
    real = {name: rows for name, rows in drawn.items() if name[0] in "ue"}
    strings: dict[str, Table] = {"the salt": drawn["salt"]}
    for name in SEEDS.values():
        for i in range(min(params.rounds, drawn[name].shape[1])):
            strings[f"the {name} of round {i}"] = drawn[name][:, i]
    for name, rows in strings.items():
        bits = bits_of(rows)
        if (has := dimension(bits[:320])) < ENOUGH * params.seed_bits:
            summary = f"{name.capitalize()} spans {has} bits, and λ is {params.seed_bits}."
            return premise(game, summary, two_of_them=[row.tobytes() for row in rows[:2]])
        real[name] = bits[:, bits.min(axis=0) < bits.max(axis=0)]  # A constant tag does no harm.
    draw = Ideal(len(drawn["salt"]), tape)
    ideal = {name: draw.bits(rows.shape[1]) for name, rows in real.items()}
    ideal |= {name: draw.fixed_weight(params.n, params.t) for name in real if name[0] == "e"}
    for side in (real, ideal):
        side |= sparse_fields({name: side[name] for name in side if name[0] == "e"}, params.t)
    return unlike(game, "The signer's coins", real, ideal, alpha)


def sources(subject: Subject, effort: Effort) -> Report:
    """Each source of coins alone is cheap enough for a birthday search."""
    subject, tape = subject.at(ROOMY.replace(rounds=1)), effort.tape
    scheme, (gpk, _, gsk) = subject.build(), subject.group(tape)
    key, params, digest = gsk[1], gpk.params, tape.read(32)

    def signing_coins(coins: Tape) -> list[bytes]:
        return [scheme.signing_coins(key, digest, coins).read(16)]

    def seeds(coins: Tape) -> list[bytes]:
        drawn = scheme.seeds(params, coins)
        return [getattr(drawn, name)[0].tobytes() for name in SEEDS]

    def ciphertext(coins: Tape) -> list[bytes]:
        return [part.to_bytes() for part in scheme.ciphertext(1, gpk, 1, coins)[1].values()]

    searches = {
        "signing_coins": (signing_coins, 16_000),
        "seeds": (seeds, 4000),
        "ciphertext": (ciphertext, 1500),
    }
    bits = []
    for part, (draw, usual) in searches.items():
        count = effort.times(usual * 12 if subject.replaces(part) else usual // 2, least=64)
        bits.append(f"{birthday_bits(count)} bits in `{part}`")
        seen: dict[bytes, int] = {}
        for number in range(count):
            for value in draw(tape.child(part, number)):
                if len(value) >= 12 and seen.setdefault(value, number) != number:
                    summary = f"`{part}` gives one value on tapes {seen[value]} and {number}."
                    finding = premise(subject.anonymity, summary, value=value)
                    return Report("It stopped at the first repeat.", [finding])
    return Report(f"A birthday search, which would see coins cut to {', '.join(bits)}.")
