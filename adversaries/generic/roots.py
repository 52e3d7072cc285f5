"""RSA with a small exponent: a verifier that reads only part of the padding accepts a root."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator

from adversaries.generic.attacks import Forgery
from adversaries.generic.hashes import root
from adversaries.generic.oracles import Oracles


def roots(oracles: Oracles) -> Iterator[Forgery]:
    signed = oracles.tape.read(oracles.size(8))
    signature = oracles.sign(signed)
    size = len(signature)
    for n in oracles.numbers.moduli.values():
        for e in (e for e in oracles.numbers.exponents if e <= 17):
            block = pow(int.from_bytes(signature), e, n).to_bytes(n.bit_length() // 8 + 1)[-size:]
            for name in ("sha256", "sha1", "md5", "sha512", "sha384", "sha3_256"):
                before, found, _ = block.partition(hashlib.new(name, signed).digest())
                for _ in range(16 if found else 0):
                    message = oracles.tape.read(len(signed))
                    for forged in _near_roots(before, hashlib.new(name, message).digest(), size, e):
                        how = f"A root of degree {e}, whose power is right only in part, verifies."
                        yield Forgery(message, (forged % 256**size).to_bytes(size), how)


def _near_roots(before: bytes, digest: bytes, size: int, e: int) -> Iterator[int]:
    """Numbers whose e-th power has the digest after a short padding, or at its very end."""
    for run in (8, 1, 0):
        start = re.sub(rb"\xff{8,}", b"\xff" * run, before) + digest
        yield root(int.from_bytes(start.ljust(size, b"\xff")), e)
    for ending in (digest, before.rpartition(b"\xff")[2][-24:] + digest):
        modulus = 256 ** len(ending)
        if ending[-1] % 2:  # Odd numbers have one root modulo a power of two.
            low = pow(int.from_bytes(ending), pow(e, -1, modulus), modulus)
            yield low
            for kept in (2, 10):
                high = root(int.from_bytes(before[:kept].ljust(size, b"\x80")), e)
                yield high - high % modulus + low
