"""Signatures of Schnorr's or ElGamal's kind: the nonce that masks the secret must be uniform.

What `verify` computes is public, and what only `sign` computes is not. Among those numbers we
look for the signing equation, s = k ± e·x or s·k = h ± e·x, which tells us which is the nonce k.
"""

from __future__ import annotations

import functools
import itertools
import operator
from collections.abc import Iterator
from typing import Any

import attrs

from adversaries.generic.numbers import CURVES, Numbers, integers_in, is_prime
from schemes.errors import GameError
from schemes.tape import Tape
from sternlab.auditor.probe import Effort, Finding, Report
from sternlab.auditor.textbook.keys import censored, published
from sternlab.auditor.textbook.subject import WEAK_BITS, Subject, User
from sternlab.auditor.textbook.tracing import Trace, traced

SIGNATURES, MOST_COLUMNS = 400, 40
Weakness = tuple[str, dict[str, Any]]


@attrs.frozen
class Row:
    message: bytes
    signature: bytes
    private: Trace
    public: Trace


@attrs.frozen
class Equation:
    """The names of its terms. Only ElGamal's form has `h`."""

    q: int
    sign: int
    s: str
    e: str
    h: str | None
    k: str
    x: str

    def holds(self, row: Row) -> bool:
        try:
            s, e, k = row.public[self.s], row.public[self.e], row.private[self.k]
            masked = self.sign * e * row.private[self.x]
            rest = s * k - row.public[self.h] if self.h else s - k
        except KeyError:
            return False
        return (rest - masked) % self.q == 0

    def __str__(self) -> str:
        left = "s·k = h" if self.h else "s = k"
        return f"{left} {'+' if self.sign > 0 else '−'} e·x, where k is {self.k} and x is {self.x}"


def weak_nonces(subject: Subject, effort: Effort) -> Report:
    tape = effort.tape
    user = User(subject, tape.child("keys"))
    rows = [_row(user, tape.read(user.size(16)), tape) for _ in range(4)]
    stranger = User(subject, tape.child("other keys"))
    constants = (
        set() if user.fixed_keys else {*_row(stranger, rows[0].message, tape).private.values()}
    )
    equation = None if user.symmetric else next(_equations(user, rows, constants), None)
    if equation is None:
        return Report("It found no signing equation of Schnorr's or ElGamal's kind to test.")
    count = effort.times(SIGNATURES, 64)
    rows += [_row(user, tape.read(user.size(16)), tape) for _ in range(count)]
    rows += [_row(user, message, tape) for message in _related(rows[0].message, user)]
    rows = [row for row in rows if equation.holds(row)]
    found = itertools.chain(
        _repeats(equation, rows),
        _biases(equation, list({row.signature: row for row in rows}.values())),
        _foreseen(equation, rows[0], subject, user, tape),
    )
    findings = [
        Finding(subject.games[0], summary, {"equation": str(equation), **evidence}, "premise")
        for summary, evidence in itertools.islice(found, 1)
    ]
    tried = (
        f"The nonces of {len(rows)} signatures, with {equation}. It would see a repeat, two fixed "
        "bits, a linear recurrence, or a nonce that needs neither the secret nor fresh coins."
    )
    return Report(tried, findings)


def _related(message: bytes, user: User) -> list[bytes]:
    """The same again, and messages that a nonce made from a part of one would confuse."""
    related = [message, message, message[:-1] + b"?", b"?" + message[1:]]
    if user.fixed is None:
        related += [message + b"\0", message * 20 + b"a", message * 20 + b"b"]
    return related


def _row(user: User, message: bytes, tape: Tape) -> Row:
    signature, private = traced(functools.partial(user.make, message, tape.fork()))
    _, public = traced(lambda: user.accepts(message, signature))
    return Row(message, signature, private, public)


def _columns(traces: list[Trace]) -> dict[str, tuple[int, ...]]:
    """The values that every trace has, each under its last name, which is the outermost."""
    names = [name for name in traces[0] if all(name in trace for trace in traces)]
    columns = {tuple(trace[name] for trace in traces): name for name in names}
    return {name: values for values, name in list(columns.items())[-4 * MOST_COLUMNS :]}


def _equations(user: User, rows: list[Row], constants: set[int]) -> Iterator[Equation]:
    """`constants` turn up under another key too, so none of them is the secret."""
    public, private = _columns([r.public for r in rows]), _columns([r.private for r in rows])
    varying = {n: v[0] for n, v in list(public.items())[::-1] if len(set(v)) > 2}
    varying = dict(list(varying.items())[:MOST_COLUMNS])
    known = {*rows[0].public.values(), *integers_in(user.public), *constants}
    secrets = {n: v[0] for n, v in private.items() if len(set(v)) == 1 and v[0] not in known}
    moduli = {*Numbers.of(user.scheme, user.public).moduli.values(), *CURVES.values()}
    moduli |= {v[0] for v in public.values() if len(set(v)) == 1 and is_prime(v[0])}
    for q in sorted(q for q in moduli if q >> 32):
        below = {name: value for name, value in varying.items() if value < q}
        left: dict[int, list[tuple[str, str | None, str]]] = {}
        for (s, s0), (k, k0) in itertools.product(below.items(), private.items()):
            left.setdefault((s0 - k0[0]) % q, []).append((s, None, k))
        products = {s0 * k0[0] % q: (s, k) for s, s0 in below.items() for k, k0 in private.items()}
        for (e, e0), (x, x0), sign in itertools.product(varying.items(), secrets.items(), (1, -1)):
            if not min(x0 % q, -x0 % q) >> 16:  # Such as q − 2, which fits −s = s − 2s.
                continue
            masked = sign * e0 * x0 % q
            forms = list(left.get(masked, []))
            for h, h0 in varying.items():
                if found := products.get((h0 + masked) % q):
                    forms.append((found[0], h, found[1]))
            for s, hashed, k in forms:
                equation = Equation(q, sign, s, e, hashed, k, x)
                if all(map(equation.holds, rows)):
                    yield equation


def _shown(*rows: Row) -> dict[str, Any]:
    return {"messages": [r.message for r in rows], "signatures": [r.signature for r in rows]}


def _repeats(equation: Equation, rows: list[Row]) -> Iterator[Weakness]:
    by_nonce: dict[int, Row] = {}
    by_challenge: dict[int, Row] = {}
    s, q = equation.s, equation.q
    for row in rows:
        other = by_nonce.setdefault(row.private[equation.k] % q, row)
        if (other.public[s] - row.public[s]) % q:
            yield "Two signatures share a nonce, which gives away the key.", _shown(other, row)
        other = by_challenge.setdefault(row.public[equation.e], row)
        if not equation.h and other.message == row.message and other.public[s] != row.public[s]:
            summary = "The challenge does not depend on the commitment, so anyone can answer it."
            yield summary, _shown(other, row)


def _biases(equation: Equation, rows: list[Row]) -> Iterator[Weakness]:
    if len(rows) < 60:  # Two fixed bits would be chance more often than once in 2^100.
        return
    q, nonces = equation.q, [row.private[equation.k] for row in rows]
    hashed = max(abs(row.public[equation.h or equation.e]) for row in rows).bit_length()
    if hashed <= WEAK_BITS:
        yield f"The hash in a signature has only {hashed} bits.", _shown(*rows[:2])
    # A nonce far longer than what it masks needs no reduction, and need not fill the modulus.
    masked = max(abs(row.public[equation.e] * row.private[equation.x]) for row in rows)
    needed = (q if equation.h else min(q, masked << 40)).bit_length() - 1
    steps = [(b - a) % q for a, b in itertools.pairwise(nonces)]
    distances = [min(step, q - step) for step in steps]
    for what, values, allowed in (("nonce", nonces, 1), ("step between nonces", distances, 8)):
        varying = functools.reduce(operator.or_, (value ^ values[0] for value in values))
        if (fixed := needed - (varying % 2**needed).bit_count()) > allowed:
            summary = f"{fixed} of the {needed} bits of each {what} are fixed, which leaks the key."
            yield summary, {f"each {what}": [hex(value) for value in values[:3]]}
    triples = list(zip(steps, steps[1:], steps[2:], strict=False))
    if sum((a * c - b * b) % q == 0 for a, b, c in triples) > len(triples) // 2:
        yield "Each nonce is a linear function of the last, which leaks the key.", _shown(*rows[:4])


def _foreseen(
    equation: Equation, first: Row, subject: Subject, user: User, tape: Tape
) -> Iterator[Weakness]:
    """The first signature again, with other coins and with another secret."""
    if user.fixed_keys:
        return
    stranger = User(subject, tape.child("other keys"))
    half_known = User(subject, tape.child("third keys"))
    half_known.secret = censored(user.secret, published(user), tape)
    for signer in (stranger, half_known):
        try:
            _, trace = traced(functools.partial(signer.make, first.message, tape.fork()))
        except GameError:
            continue
        same = [trace.get(name) == first.private[name] for name in (equation.k, equation.x)]
        if same == [True, False] and equation.x in trace:
            summary = (
                "The nonce needs neither the secret nor fresh coins, so it gives away the key."
            )
            yield summary, {**_shown(first), "nonce": hex(first.private[equation.k])}
