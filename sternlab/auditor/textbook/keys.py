"""Keys work, are fresh, and stay secret."""

from __future__ import annotations

import copy
from typing import Any

from adversaries.generic.numbers import leaves, size_of
from schemes.errors import GameError
from schemes.tape import Tape
from sternlab.auditor.probe import Effort, Finding, Report, one_in
from sternlab.auditor.textbook.honest import failure
from sternlab.auditor.textbook.subject import Subject, User

KEYS, WINDOW = 800, 8


def many_keys(subject: Subject, effort: Effort) -> Report:
    tape, game = effort.tape, subject.games[0]
    first = User(subject, tape.child("keys", 0))
    count = 1 if first.fixed_keys else max(3, int(effort.times(KEYS) * subject.key_share))
    message = tape.read(first.size(16))
    seen: dict[object, User] = {}
    findings = []
    for number in range(count):
        user = User(subject, tape.child("keys", number)) if number else first
        output = user.make(message, tape.child("same coins"))
        if not user.accepts(message, output):
            findings.append(failure(user, message, output, number + 1))
            break
        twins = [seen.setdefault(mark, user) for mark in (output, tuple(leaves(user.secret)))]
        if any(twin is not user and _fit(user, twin, tape) for twin in twins):
            summary = f"Two of {number + 1} fresh keys are the same key in effect."
            findings.append(Finding(game, summary, {f"{user.output} for both": output}, "premise"))
            break
    tried = f"Keys made, used and compared: {count}."
    if count > 10:
        tried += f" It would see one bad key in {one_in(count)}."
    return Report(tried, findings)


def exposed_secret(subject: Subject, effort: Effort) -> Report:
    """A secret often holds public parts, so it is exposed only if those are enough to use it."""
    tape = effort.tape
    user = User(subject, tape.child("keys"))
    count = effort.times(300, 10)
    messages = [tape.read(user.size(size % 40)) for size in range(count)]
    outputs = [user.make(message, tape.fork()) for message in messages]
    thief = User(subject, tape.child("other keys"))  # The user's object may hold a ring of keys.
    tried = f"The secret key, looked for in the public key and in {count} {user.output}s."
    places = {"the public key": published(user), f"{user.output}s": b"".join(outputs)}
    for shown in (*places.values(), b"".join(places.values())):
        if _serves(thief, user, censored(user.secret, shown, tape), tape):
            if _serves(thief, user, censored(user.secret, b"", tape), tape):
                break  # The scheme keeps its key somewhere else.
            where = " and ".join(name for name, place in places.items() if place and place in shown)
            parts = [data for leaf in leaves(user.secret) for data in _spellings(leaf)]
            evidence = {"exposed": [part for part in parts if part[:WINDOW] in shown][:4]}
            summary = f"Enough of the secret key to use it stands in {where}."
            return Report(tried, [Finding(subject.games[0], summary, evidence, "premise")])
    return Report(tried)


def published(user: User) -> bytes:
    public = [] if user.symmetric else leaves(user.public)
    return b"".join(leaf if isinstance(leaf, bytes) else _spellings(leaf)[0] for leaf in public)


def _spellings(leaf: int | bytes) -> list[bytes]:
    data = leaf if isinstance(leaf, bytes) else abs(leaf).to_bytes(size_of(leaf))
    return [data, data[::-1], data.hex().encode()] if len(data) >= WINDOW else [data]


def censored(secret: Any, shown: bytes, tape: Tape) -> Any:
    """The secret, with noise in place of every part that does not stand in `shown`."""
    small = [leaf for leaf in leaves(secret) if isinstance(leaf, int) and not leaf >> 20]

    def is_shown(data: bytes) -> bool:
        return len(set(data)) >= WINDOW - 2 and any(s in shown for s in _spellings(data))

    def rebuilt(value: Any, depth: int) -> Any:
        if isinstance(value, bytes | bytearray):
            kept = bytearray(tape.read(len(value)))
            for at in range(min(len(value), 4096)):
                if is_shown(window := bytes(value[at : at + WINDOW])):
                    kept[at : at + WINDOW] = window
            return bytes(kept)
        if isinstance(value, int):
            is_setting = len(small) <= 2 and value in small  # Such as the exponent 65537.
            if is_setting or is_shown(_spellings(value)[0]):
                return value
            return tape.below(abs(value) + 2)
        if not depth or callable(value):
            return None
        if isinstance(value, dict):
            return {name: rebuilt(part, depth - 1) for name, part in value.items()}
        if isinstance(value, list | tuple):
            parts = [rebuilt(part, depth - 1) for part in value]
            return getattr(type(value), "_make", type(value))(parts)
        if not hasattr(value, "__dict__") or hasattr(value, "__del__"):
            return None  # A copy of a handle would free the native memory twice.
        twin = copy.copy(value)
        vars(twin).update(rebuilt(vars(value), depth) if twin is not value else {})
        return twin if twin is not value else None

    try:
        return rebuilt(secret, 4)
    except Exception:  # A library's key need not let itself be copied.
        return None


def _serves(thief: User, user: User, secret: Any, tape: Tape) -> bool:
    thief.secret = secret
    return _fit(thief, user, tape) if user.signs else _fit(user, thief, tape)


def _fit(maker: User, checker: User, tape: Tape) -> bool:
    """Eight messages, since a wrong key may decrypt a short one by luck."""
    messages = [tape.read(maker.size(16)) for _ in range(8)]
    try:
        return all(checker.accepts(m, maker.make(m, tape.fork())) for m in messages)
    except GameError:
        return False
