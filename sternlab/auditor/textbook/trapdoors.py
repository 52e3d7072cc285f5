"""A public key hides its secret: the modulus is hard to factor, or the logarithm to find."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterator
from typing import Any

from Crypto.Util.number import sieve_base

from adversaries.generic.hashes import root
from adversaries.generic.numbers import Numbers, fields, integers_in, is_prime
from sternlab.auditor.probe import Effort, Finding, Report
from sternlab.auditor.textbook.subject import Subject, User

KEYS, SMALL_BITS = 64, 64
"""A prime factor or a logarithm of no more than SMALL_BITS is found in about 2³² steps or fewer."""
Weakness = tuple[str, dict[str, Any]]


def easy_problems(subject: Subject, effort: Effort) -> Report:
    tape = effort.tape
    users = [User(subject, tape.child("keys", 0))]
    count = 1 if users[0].fixed_keys else max(3, int(effort.times(KEYS) * subject.key_share))
    users += [User(subject, tape.child("keys", number)) for number in range(1, count)]
    message = tape.read(users[0].size(16))
    outputs = [users[0].make(message, tape.fork()) for _ in range(12)]
    found = itertools.chain(
        _logarithms(users[0], users[1:]),
        _roots(users[0], outputs[0]),
        _factored(users, [*map(int.from_bytes, outputs)]),
    )
    findings = [Finding(subject.games[0], *w, "premise") for w in itertools.islice(found, 1)]
    tried = (
        f"Keys given to the quick ways of factoring and of taking logarithms: {count}. It would "
        f"see a prime factor or an exponent of {SMALL_BITS} bits, and a group of smooth order."
    )
    return Report(tried, findings)


def _logarithms(user: User, others: list[User]) -> Iterator[Weakness]:
    """The secret key tells which numbers are a generator and its power."""
    numbers, public = Numbers.of(user.scheme, user.public), integers_in(user.public)[:8]
    common = {*public, *(x for other in others[:1] for x in integers_in(other.secret))}
    secrets = [x for x in integers_in(user.secret)[:8] if x not in common and x > 2]
    for p in (p for p in numbers.moduli.values() if p >> 32 and is_prime(p)):
        smooth = math.gcd(p - 1, pow(_smooth(), 64, p - 1))
        order = smooth if (p - 1) // smooth >> SMALL_BITS else p - 1
        for g, x in itertools.product([*numbers.integers, 2, 3, 4, 5, 7], secrets):
            is_short = not x >> SMALL_BITS
            if (y := pow(g, x, p)) >> 24 and y in public and (is_short or pow(g, order, p) == 1):
                why = "is short" if is_short else "is in a group whose order has no large factor"
                summary = f"The secret exponent {why}, so a discrete logarithm gives it away."
                yield summary, _shown(modulus=p, generator=g, exponent=x)


def _rsa_moduli(user: User) -> Iterator[int]:
    """Those whose factors, order or inverse exponent are secret. Any other number may factor."""
    public = integers_in(user.public)[:8]
    secret = [d for d in integers_in(user.secret)[:16] if d not in public and d > 2]
    exponents = [*public[:4], 3, 17, 65537]
    derived = {n**k for n in public for k in (2, 3, 4)}  # Such as Paillier's n².
    for n in (n for n in public if n >> 32 and n % 2 and n not in derived):
        if any(d >> 24 and n % d == 0 for d in secret):
            yield n
        elif powers := [pow(2, d, n) for d in secret]:
            is_order = 1 in powers and not is_prime(n)
            if is_order or any(pow(x, e, n) == 2 for x in powers for e in exponents):
                yield n


def _roots(user: User, ciphertext: bytes) -> Iterator[Weakness]:
    """A power that hardly passes the modulus is undone over the integers."""
    exponents = [e for e in Numbers.of(user.scheme, user.public).exponents if e <= 17]
    for n in () if user.signs else _rsa_moduli(user):
        for field, e, wraps in itertools.product(fields(ciphertext, n), exponents, range(16)):
            power = field.get(ciphertext) + wraps * n
            if power >> 128 and root(power, e) ** e == power:
                summary = f"What RSA encrypts is so small that a root of degree {e} reveals it."
                yield summary, {"ciphertext": ciphertext, **_shown(root=root(power, e))}


def _factored(users: list[User], outputs: list[int]) -> Iterator[Weakness]:
    keys = [integers_in(user.public)[:8] for user in users]
    shared = [("it shares a prime with another public number", m) for key in keys for m in key]
    gaps = [outputs[0], *(a - b for a, b in itertools.combinations(outputs, 2))]
    if not any(_rsa_moduli(users[0])):
        return
    for user, key in zip(users, keys, strict=True):
        is_first = user is users[0]
        for n in key:
            tries = [(how, m) for how, m in shared if math.gcd(n, m) >> 24 and m % n]
            if not (is_first or tries) or n not in _rsa_moduli(user):
                continue
            if is_prime(n):
                yield "The RSA modulus is a prime, so anyone can invert e.", _shown(modulus=n)
            if is_first:
                small = [d for d in integers_in(user.secret) if not d >> SMALL_BITS]
                tries += [("one of its primes is small", d) for d in small]
                tries += [(f"{user.output}s share a prime with it", gap) for gap in gaps]
            for how, multiple in itertools.chain(tries, _weaknesses(n, key) if is_first else []):
                if 1 < (p := math.gcd(n, multiple)) < n:
                    summary = f"A modulus in the public key can be factored: {how}."
                    yield summary, _shown(modulus=n, factor=p)


def _shown(**numbers: int) -> dict[str, str]:
    return {name: hex(number) for name, number in numbers.items()}


@functools.cache
def _smooth() -> int:
    """A multiple of nearly every number with no prime factor above 2¹⁶."""
    return math.prod(p ** int(math.log(2**24, p)) for p in sieve_base if p < 2**16)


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
    yield "one of its primes is one more than a smooth number", pow(2, _smooth(), n) - 1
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
