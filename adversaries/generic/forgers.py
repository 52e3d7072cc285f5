"""The mauler of signatures and tags: edits of a signature, of its message, and of both."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from functools import partial

from adversaries.generic import algebra, edits, synonyms
from adversaries.generic.attacks import Forgery
from adversaries.generic.edits import Edit, flip, xor
from adversaries.generic.numbers import size_of
from adversaries.generic.oracles import Oracles

TEXT = b"Pay 100 to  Alice,\r\nand 20 to Bob. caf\xc3\xa9 "


def edited_signatures(oracles: Oracles) -> Iterator[Forgery]:
    tape = oracles.tape
    message = tape.read(oracles.size(8))
    length = len(oracles.sign(message))
    yield from _on_signature(oracles, message, edits.paddings())
    yield from _on_signature(oracles, message, edits.flips(length, oracles.times(2400, 600), tape))
    tried = [
        *edits.every_edit(length, oracles.times(400, 100), tape),
        *edits.cuts(length, oracles.times(300, 64), tape),
        *edits.mixes(length, oracles.times(100, 20), tape),
        *edits.sweeps(oracles.times(256, 16)),
        *edits.double_flips(length, oracles.times(200, 20), tape),
    ]
    yield from _on_signature(oracles, message, tried)
    for _ in range(oracles.times(600)):  # One signature in 256 has a zero byte to spare.
        signature = oracles.sign(message := tape.read(oracles.size(8)))
        for at in {0, len(signature) // 2, len(signature) - 1}:
            if signature[at : at + 1] == b"\0":
                how = f"This signature without its zero byte {at} verifies."
                shorter = edits.replace(signature, at, at + 1, b"")
                yield Forgery(message, shorter, how, {"signature": signature})


def after_honest_use(oracles: Oracles) -> Iterator[Forgery]:
    """A verifier that remembers what it accepted may take something else for it."""
    tape, limit = oracles.tape, oracles.times(32, 4)
    message = tape.read(oracles.size(100))
    signature = oracles.sign(message)

    def some_edits(data: bytes) -> list[Edit]:
        return [*itertools.islice(edits.paddings(), 2), *edits.flips(len(data), 2 * limit, tape)]

    attempts = [(edit(message), signature, "message", edit) for edit in some_edits(message)]
    attempts += [(message, edit(signature), "signature", edit) for edit in some_edits(signature)]
    for new_message, new_signature, part, edit in attempts:
        oracles.verify(message, signature)
        how = f"Once a signature has verified, so does the pair that has its {part} {edit.name}."
        yield Forgery(new_message, new_signature, how, {"message": message, "signature": signature})


def edited_numbers(oracles: Oracles) -> Iterator[Forgery]:
    """Several samples, since x + q may fit into its field only now and then."""
    numbers, start = oracles.numbers, oracles.calls
    message = oracles.tape.read(oracles.size(8))
    sample = oracles.sign(message)
    yield from _on_signature(oracles, message, algebra.homomorphisms(sample, numbers))
    for _ in range(oracles.times(40, 4)):
        message = oracles.tape.read(oracles.size(8))
        yield from _on_signature(oracles, message, algebra.rewritings(sample, numbers))
        if oracles.calls - start > oracles.times(2500, 600):
            return


def from_nothing(oracles: Oracles) -> Iterator[Forgery]:
    """Signatures that may verify for any message, or for one that needs no key."""
    size, numbers = oracles.size(8), oracles.numbers
    sample = oracles.sign(oracles.tape.read(size))
    tried = [
        Edit("of another message", lambda data: data),
        *edits.cuts(len(sample), 8, oracles.tape),
        *edits.constants(len(sample)),
        *algebra.trivial(sample, numbers),
    ]
    messages = [oracles.tape.read(size), bytes(size), (1).to_bytes(size or 1), b""]
    for message in messages[: oracles.times(4, 2)]:
        for edit in tried:
            how = f"A signature {edit.name} verifies for a message that was never signed."
            yield Forgery(message, edit(sample), how)
    for byte in range(min(256, oracles.times(2048))):
        how = "A signature of one byte, found by trying all, verifies."
        yield Forgery(messages[0], bytes([byte]), how)
    for _ in range(oracles.times(1000)):  # A comparison may stop at the first zero byte.
        how = "A signature of zeros verifies for some messages that were never signed."
        yield Forgery(oracles.tape.read(size), bytes(len(sample)), how)
    for value, edit in itertools.islice(algebra.keyless(sample, numbers), oracles.times(600, 150)):
        how = f"A signature {edit.name} verifies for a message computed from the public key."
        yield Forgery(value.to_bytes(max(oracles.fixed or 1, size_of(value))), edit(sample), how)
    for name, n in numbers.moduli.items():
        for e in numbers.exponents:
            power = pow(2, e, n)
            how = f"The signature 2 verifies for the message 2^{e} modulo {name}."
            message = power.to_bytes(max(oracles.fixed or 0, size_of(power)))
            yield Forgery(message, (2).to_bytes(len(sample) or 1), how)


def edited_messages(oracles: Oracles) -> Iterator[Forgery]:
    tape = oracles.tape
    for size in oracles.sizes(15, 16, 0, 1, 3, 7, 31, 32, 55, 64)[: oracles.times(40, 3)]:
        message = tape.read(size)
        yield from _on_message(oracles, message, [*edits.paddings(), *synonyms.block_paddings()])
    plan = zip(oracles.sizes(48, 13, 300, oracles.longest), (500, 104, 300, 60), strict=False)
    for size, limit in plan:
        limit = oracles.times(limit, limit // 12)
        tried = [*edits.every_edit(size, limit, tape), *synonyms.checksum_edits(size)]
        yield from _on_message(oracles, tape.read(size), tried)
    text = (TEXT * (1 + oracles.size(0) // len(TEXT)))[: oracles.size(len(TEXT))]
    yield from _on_message(oracles, text, synonyms.text_edits())
    sizes = {size_of(q) + extra for q in oracles.numbers.moduli.values() for extra in (0, 1)}
    for size in oracles.sizes(32, *sorted(sizes)):
        message = tape.read(min(size, 4)).rjust(size, b"\0")
        tried = list(algebra.rewritings(message, oracles.numbers))
        yield from _on_message(oracles, message, tried[: oracles.times(150, 40)])


def edited_together(oracles: Oracles) -> Iterator[Forgery]:
    """A change of the message that a change of the signature makes up for."""
    message = oracles.tape.read(oracles.size(32))
    signature = oracles.sign(message)
    made_from = {"message": message, "signature": signature}
    for at in edits.spread(len(signature), oracles.times(160, 40), oracles.tape):
        for place in {0, max(len(message) - 1, 0), at % max(len(message), 1)}:
            how = f"A bit flipped in byte {place} of the message and byte {at} of its signature"
            pair = flip(message, 8 * place), flip(signature, 8 * at)
            yield Forgery(*pair, f"{how} goes unnoticed.", made_from)
        how = f"The boundary between the message and byte {at} of its signature can be moved."
        for byte, rest in ((message[:1], message[1:]), (message[-1:], message[:-1])):
            yield Forgery(rest, edits.replace(signature, at, at, byte), how, made_from)
    for chunk in edits.chunk_sizes(oracles.longest if oracles.fixed is None else 0):
        one, two = (len(oracles.sign(oracles.tape.read(count * chunk))) for count in (1, 2))
        messages = [oracles.tape.read(4 * chunk) for _ in range(2)]
        signatures = [oracles.sign(message) for message in messages]
        on_message = list(edits.chunk_edits(chunk, 2 * chunk, trailers=[0]))
        for index, edit in enumerate(edits.chunk_edits(one, two)):
            alike = on_message[index % len(on_message)]
            how = f"A message {alike.name} verifies under its signature {edit.name}."
            made_from = {"message": messages[0], "signature": signatures[0]}
            yield Forgery(alike(*messages), edit(*signatures), how, made_from)


def rectangles(oracles: Oracles) -> Iterator[Forgery]:
    """Three signatures give the fourth, if signing is linear or works piece by piece."""
    for a, b, c, d in _rectangles(oracles):
        corners = oracles.sign(a), oracles.sign(b), oracles.sign(c)
        made_from = {"messages": [a, b, c], "signatures": list(corners)}
        for group, signature in algebra.completions(*corners, oracles.numbers):
            yield Forgery(d, signature, f"Three signatures give a fourth, by {group}.", made_from)
    size = oracles.size(16)
    messages = [oracles.tape.read(size) for _ in range(oracles.times(800))]
    signed = [(oracles.sign(message), message) for message in messages]
    for order in (1, -1):  # Sorting brings together those that share a nonce.
        signed.sort(key=partial(lambda order, pair: pair[0][::order], order))
        for three in zip(signed, signed[1:], signed[2:], strict=False):
            signatures, messages = [s for s, _ in three], [m for _, m in three]
            if len({signature[::order][:1] for signature in signatures}) == 1:
                how = "Three signatures that share a nonce give a fourth, by XOR."
                made_from = {"messages": messages, "signatures": signatures}
                yield Forgery(xor(*messages), xor(*signatures), how, made_from)


def _rectangles(oracles: Oracles) -> Iterator[tuple[bytes, bytes, bytes, bytes]]:
    """Messages a, b, c and d, where d is to c as b is to a."""
    read = oracles.tape.read
    for size in oracles.sizes(2, 32, 64, 128, 16):
        if size >= 2:
            (x, y), (u, v) = [(read(size // 2), read(size - size // 2)) for _ in range(2)]
            yield x + y, x + v, u + y, u + v
    size = oracles.size(1)
    if size:
        yield (1).to_bytes(size), (2).to_bytes(size), (3).to_bytes(size), (6).to_bytes(size)
    if oracles.fixed is None:
        x, y = read(4), read(4)
        yield x, x + b"\0", y, y + b"\0"


def _on_signature(oracles: Oracles, message: bytes, tried: Iterable[Edit]) -> Iterator[Forgery]:
    samples = [oracles.sign(message) for _ in range(3)]
    for edit in tried:
        how = f"This signature {edit.name} verifies."
        yield Forgery(message, edit(*samples), how, {"signature": samples[0]})


def _on_message(oracles: Oracles, message: bytes, tried: Iterable[Edit]) -> Iterator[Forgery]:
    signature = oracles.sign(message)
    for edit in tried:
        how = f"The signature of a message also verifies for that message {edit.name}."
        yield Forgery(edit(message), signature, how, {"message": message})
