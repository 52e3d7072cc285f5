"""Keys, nonces and tags that are short enough to guess, though not within an audit's budget.

The scheme runs twice on the same coins with one thing changed, and the bits that matter are
counted. One that ignores its tape shows nothing here.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from adversaries.generic.coins import Draws, OpenTape
from adversaries.generic.edits import flip, xor
from adversaries.generic.numbers import Numbers, is_prime, size_of
from schemes.errors import GameError
from schemes.tape import Tape
from sternlab.auditor.probe import Effort, Finding, Report
from sternlab.auditor.textbook.subject import WEAK_BITS, Subject, User

SAMPLES, MOST_FLIPS, MESSAGES = 48, 600, 1200


def short_secrets(subject: Subject, effort: Effort) -> Report:
    tape = effort.tape
    user = User(subject, tape.child("keys"))
    message = tape.read(user.size(32))
    findings = []

    def under_new_keys(coins: Tape) -> bytes:
        return User(subject, coins).make(message, tape.child("same coins"))

    flips = effort.times(MOST_FLIPS, 2 * WEAK_BITS)
    if not user.fixed_keys:
        key_flips = int(flips * subject.key_share)
        bits = _bits_that_matter(under_new_keys, key_flips, tape.child("keygen"))
        if bits is not None:
            summary = f"A key depends on only {bits} bits of coins, so all keys can be tried."
            evidence = {"bits": bits, "keys to try": 2**bits}
            findings.append(Finding(subject.games[0], summary, evidence, "premise"))
    if not user.signs:
        bits = _bits_that_matter(lambda coins: user.make(message, coins), flips, tape.child("e"))
        if bits:
            summary = f"A ciphertext depends on only {bits} bits of coins, so they soon repeat."
            evidence = {"bits": bits, "encryptions until a repeat": round(2 ** (bits / 2))}
            findings.append(Finding(subject.games[0], summary, evidence, "premise"))
    tried = f"Each coin flipped in turn. It would see that {WEAK_BITS} bits or fewer matter."
    return Report(tried, findings)


def _bits_that_matter(run: Callable[[Tape], bytes], most_flips: int, tape: Tape) -> int | None:
    """None if they are many, or cannot be counted."""
    seed = tape.read(32)
    output = run(first := OpenTape(seed))
    drawn = first.drawn
    if run(OpenTape(seed)) != output:
        return None
    if (total := 8 * sum(map(len, drawn.values()))) <= WEAK_BITS and total > most_flips:
        return total

    def changes(coins: Draws) -> bool:
        try:
            return run(OpenTape(seed, coins)) != output
        except GameError:  # These coins were not drawn honestly.
            return True

    bits = [(place, bit) for place, coins in drawn.items() for bit in range(8 * len(coins))]
    if min(len(bits), WEAK_BITS + 1) > most_flips:
        return None
    matter: list[tuple[tuple[bytes, int], int]] = []
    for count, (place, bit) in enumerate(bits):
        if count >= most_flips or len(matter) > WEAK_BITS:
            return None
        if changes({place: flip(drawn[place], bit)}):
            matter.append((place, bit))
    for _ in range(16):  # The others might matter together, though none does alone.
        coins = {place: tape.read(len(value)) for place, value in drawn.items()}
        for place, bit in matter:
            if xor(coins[place], drawn[place])[bit // 8] >> bit % 8 & 1:
                coins[place] = flip(coins[place], bit)
        if changes(coins):
            return None
    return len(matter) if len(matter) <= WEAK_BITS else None


def short_tags(subject: Subject, effort: Effort) -> Report:
    user = User(subject, effort.tape.child("keys"))
    tried = f"The same coins with other messages. It would see a check of {WEAK_BITS} bits or fewer"
    if not user.signs:
        return Report(f"{tried}.", list(_short_integrity_check(user, effort.tape))[:1])
    count = effort.times(MESSAGES, SAMPLES)
    messages = list(dict.fromkeys(effort.tape.read(user.size(24)) for _ in range(count)))
    signed = {message: user.make(message, effort.tape.child("same")) for message in messages}
    found = [*_short_signature(user, signed, effort.tape), *_collisions(user, signed)]
    findings = [Finding(subject.games[0], *finding, "premise") for finding in found[:1]]
    return Report(f"{tried}, or a collision among {len(signed)} messages.", findings)


def _varying(samples: list[bytes]) -> int:
    """A mask of the bits in which some sample differs from the first."""
    mask = 0
    for sample in samples:
        mask |= int.from_bytes(sample, "little") ^ int.from_bytes(samples[0], "little")
    return mask


def _short_signature(
    user: User, signed: dict[bytes, bytes], tape: Tape
) -> Iterator[tuple[str, dict[str, object]]]:
    samples = list(signed.values())[: 4 * SAMPLES]
    message, signature = next(iter(signed.items()))
    mask = _varying(samples)
    places = range(len(signature)) if len(signature) <= 128 else range(0)
    ignored = [at for at in places if user.accepts(message, flip(signature, 8 * at))]
    noise = bytes(tape.below(255) + 1 if at in ignored else 0 for at in places)
    if ignored and user.accepts(message, xor(signature, noise)):
        mask &= ~sum(0xFF << 8 * at for at in ignored)
    if (bits := mask.bit_count()) <= WEAK_BITS:
        summary = f"Only {bits} checked bits of a signature depend on the message: a guess forges."
        yield summary, {"bits": bits, "signatures of two messages": samples[:2]}
    numbers = Numbers.of(user.scheme, None if user.symmetric else user.public)
    for n in (n for n in numbers.moduli.values() if n >> 128 and n % 2 and not is_prime(n)):
        for e in numbers.exponents:
            blocks = [pow(int.from_bytes(s), e, n).to_bytes(size_of(n)) for s in samples[:SAMPLES]]
            if (bits := _varying(blocks).bit_count()) <= WEAK_BITS < 8 * len(message):
                summary = (
                    f"What RSA signs has only {bits} bits of the message, so two soon collide."
                )
                yield summary, {"bits": bits, f"two signatures to the power {e}": blocks[:2]}


def _collisions(user: User, signed: dict[bytes, bytes]) -> Iterator[tuple[str, dict[str, object]]]:
    first: dict[bytes, bytes] = {}
    for message, signature in signed.items():
        other = first.setdefault(signature, message)
        if other != message and user.accepts(message, signature) and user.accepts(other, signature):
            summary = f"Among {len(signed)} random messages, two have one signature."
            yield summary, {"messages": [other, message], "signature": signature}


def _short_integrity_check(user: User, tape: Tape) -> Iterator[Finding]:
    for size in dict.fromkeys(map(user.size, (32, 5))):
        for bit in (8 * size - 8, 0):
            mask = 0
            for number in range(SAMPLES):
                message = tape.read(size)
                pair = [user.make(m, tape.child(number)) for m in (message, flip(message, bit))]
                mask |= _varying(pair)
                if mask.bit_count() > WEAK_BITS + 1:
                    break
            else:
                summary = (
                    f"A flipped bit of the message changes only {mask.bit_count()} bits of its "
                    "ciphertext, so a guess at those decrypts."
                )
                evidence = {"messages": [message, flip(message, bit)], "ciphertexts": pair}
                yield Finding("ind-cca", summary, evidence, "premise")
