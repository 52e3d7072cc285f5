"""Keys work, are fresh, and stay secret."""

from __future__ import annotations

import copy
import itertools
import math
from collections.abc import Iterator
from typing import Any

from adversaries.generic.numbers import integers_in, is_prime, leaves, size_of
from schemes.errors import GameError
from schemes.tape import Tape
from sternlab.auditor.probe import Effort, Finding, Report, one_in
from sternlab.auditor.textbook.honest import failure
from sternlab.auditor.textbook.subject import Subject, User

KEYS, WINDOW = 800, 8
_SMALL_PRIMES = math.prod(p for p in range(2, 2000) if all(p % q for q in range(2, p)))


def many_keys(subject: Subject, effort: Effort) -> Report:
    tape, game = effort.tape, subject.games[0]
    users = [User(subject, tape.child("keys", 0))]
    count = 1 if users[0].fixed_keys else max(3, int(effort.times(KEYS) * subject.key_share))
    message = tape.read(users[0].size(16))
    seen: dict[object, User] = {}
    findings = []
    for number in range(count):
        user = User(subject, tape.child("keys", number)) if number else users.pop()
        users += [user] if number < 64 else []
        output = user.make(message, tape.child("same coins"))
        if not user.accepts(message, output):
            findings.append(failure(user, message, output, number + 1))
            break
        twins = [seen.setdefault(mark, user) for mark in (output, tuple(leaves(user.secret)))]
        if any(twin is not user and twin.accepts(message, output) for twin in twins):
            summary = f"Two of {number + 1} fresh keys are the same key in effect."
            findings.append(Finding(game, summary, {f"{user.output} for both": output}, "premise"))
            break
    if not users[0].symmetric:
        for how, n, p in itertools.islice(_factors([integers_in(u.public) for u in users]), 1):
            summary = f"A modulus in the public key can be factored: {how}."
            findings.append(
                Finding(game, summary, {"modulus": hex(n), "factor": hex(p)}, "premise")
            )
    tried = f"{count} keys, used, compared and given to the quick ways of factoring."
    if count > 10:
        tried += f" It would see one bad key in {one_in(count)}."
    return Report(tried, findings)


def _factors(keys: list[list[int]]) -> Iterator[tuple[str, int, int]]:
    everything = list(dict.fromkeys(n for key in keys for n in key[:8] if n >> 64))
    for place, key in enumerate(keys):
        for n in key[:8]:
            if n >> 64 and math.gcd(n, _SMALL_PRIMES) == 1:
                tries = [("it shares a prime with another public number", m) for m in everything]
                for how, multiple in [*tries, *(_weaknesses(n, key) if place < 3 else [])]:
                    p = math.gcd(n, multiple)
                    if p >> 24 and n // p >> 24 and is_prime(p) and is_prime(n // p):
                        yield how, n, p


def _weaknesses(n: int, key: list[int]) -> Iterator[tuple[str, int]]:
    """Numbers that may share a prime with n."""
    start = math.isqrt(n - 1) + 1
    for a in range(start, start + 1000):
        if (b := math.isqrt(a * a - n)) ** 2 == a * a - n:
            yield "its primes are close together (Fermat)", a - b
    for other in key[:8]:
        for phi in (other, n + 1 - other):
            yield "the key also holds φ(n), or the sum of its primes", _from_phi(n, phi)
        for k, d in _convergents(other, n):
            if k and (other * d - 1) % k == 0:
                yield "its secret exponent is small (Wiener)", _from_phi(n, (other * d - 1) // k)
    x = y = 2
    product = 1
    for _ in range(1 << 17 if n.bit_length() <= 1100 else 1 << 15):
        x, y = (x * x + 1) % n, (pow(y * y + 1, 2, n) + 1) % n
        product = product * (x - y) % n
    yield "one of its primes is small (Pollard)", product


def _from_phi(n: int, phi: int) -> int:
    total = n + 1 - phi
    return (total + math.isqrt(max(total * total - 4 * n, 0))) // 2


def _convergents(a: int, b: int) -> Iterator[tuple[int, int]]:
    (k0, d0), (k, d) = (0, 1), (1, 0)
    while b:
        whole, (a, b) = a // b, (b, a % b)
        (k0, d0), (k, d) = (k, d), (whole * k + k0, whole * d + d0)
        yield k, d


def exposed_secret(subject: Subject, effort: Effort) -> Report:
    """A secret often holds public parts, so it is exposed only if those are enough to use it."""
    tape = effort.tape
    user = User(subject, tape.child("keys"))
    count = effort.times(300, 10)
    messages = [tape.read(user.size(size % 40)) for size in range(count)]
    outputs = [user.make(message, tape) for message in messages]
    tried = f"The secret key, looked for in the public key and in {count} {user.output}s."
    places = {"the public key": published(user), f"{user.output}s": b"".join(outputs)}
    for shown in (*places.values(), b"".join(places.values())):
        if _serves(user, censored(user.secret, shown, tape), tape):
            if _serves(user, censored(user.secret, b"", tape), tape):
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


def _serves(user: User, secret: Any, tape: Tape) -> bool:
    thief = copy.copy(user)
    thief.secret = secret
    maker, checker = (thief, user) if user.signs else (user, thief)
    messages = [tape.read(user.size(16)) for _ in range(8)]
    try:
        return all(checker.accepts(message, maker.make(message, tape)) for message in messages)
    except GameError:
        return False
