"""Forgeries that carry on from a tag, because the tag is the whole state of the MAC."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from adversaries.generic.attacks import Forgery
from adversaries.generic.edits import xor
from adversaries.generic.hashes import HASHES
from adversaries.generic.oracles import Oracles
from adversaries.generic.synonyms import block_paddings

LONGEST_PREFIX = 160
"""How many bytes of key, label and nonce may stand before the message."""


def extensions(oracles: Oracles) -> Iterator[Forgery]:
    if oracles.fixed is None:
        yield from _chained_blocks(oracles)
        yield from _hash_states(oracles)
        yield from _tag_as_key(oracles)


def _chained_blocks(oracles: Oracles) -> Iterator[Forgery]:
    """In CBC-MAC, a tag XORed into the next block starts the chain again."""
    how = "Two signed messages, joined with the first tag XORed in, verify under the second tag."
    for block in (16, 8, 32):
        for size in (block, block - 1):
            first, second, third = (oracles.tape.read(size) for _ in range(3))
            tags = oracles.sign(first), oracles.sign(second)
            made_from = {"messages": [first, second], "signatures": list(tags)}
            padded = [first, *(pad(first) for pad in block_paddings())]
            for start in padded:
                yield Forgery(start + xor(second, tags[0][-block:]), tags[1], how, made_from)
            # If the chain ends in the length, two messages of one length still swap states.
            for ending in dict.fromkeys(start[size:] for start in padded):
                if (size + len(ending)) % block == 0:
                    joint = third.ljust(block, b"\0")
                    tag = oracles.sign(first + ending + joint)
                    swapped = second + ending + xor(joint, tags[0][-block:], tags[1][-block:])
                    how_so = "The tags of two messages show how to exchange them inside a third."
                    yield Forgery(swapped, tag, how_so, made_from)


def _hash_states(oracles: Oracles) -> Iterator[Forgery]:
    """The digest of key ‖ message is the state from which the hash would go on."""
    message, more = oracles.tape.read(4), b"more"
    tag = oracles.sign(message)
    for name, function in HASHES.items():
        size = function.digest_size
        for start in {0, len(tag) - size} if size <= len(tag) <= size + 32 else ():
            for prefix in range(LONGEST_PREFIX):
                glue, digest = function.extend(tag[start : start + size], prefix + 4, more)
                how = f"The tag is a state of {name} after {prefix} secret bytes, and extends."
                forged = tag[:start] + digest + tag[start + size :]
                yield Forgery(message + glue + more, forged, how, {"message": message, "tag": tag})


def _tag_as_key(oracles: Oracles) -> Iterator[Forgery]:
    """In a cascade, the tag of one message is the key for whatever follows it."""
    for size in (16, 32, 64):
        message, more = oracles.tape.read(size), oracles.tape.read(size)
        tag, forged = oracles.sign(message), None
        with contextlib.suppress(Exception):  # The tag need not have the form of a key.
            forged = oracles.scheme.sign(tag, more, oracles.tape.child("cascade"))
        if isinstance(forged, bytes):
            for start in (message, *(pad(message) for pad in block_paddings())):
                how = "The tag of a message is the key that signs its continuation."
                yield Forgery(start + more, forged, how, {"message": message, "tag": tag})
