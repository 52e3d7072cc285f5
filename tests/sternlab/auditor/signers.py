"""MACs and signatures to audit. BROKEN maps each to the probe that must catch it."""

import hashlib
import hmac
import math
import zlib

from Crypto.Cipher import AES
from Crypto.Hash import SHA256
from Crypto.PublicKey import ECC
from Crypto.Signature import DSS
from Crypto.Util.number import getPrime, isPrime
from Crypto.Util.Padding import pad

from adversaries.generic.edits import xor
from tests.sternlab.auditor.ciphers import P, Q, rsa_keys


class Hmac:
    symmetric = True

    def keygen(self, tape):
        key = tape.read(16)
        return key, key

    def tag(self, key, message):
        return hmac.digest(key, message, "sha256")

    def sign(self, key, message, tape):
        return self.tag(key, message)

    def verify(self, key, message, tag):
        return self.tag(key, message) == tag


class WithKeyId(Hmac):
    """Its secret holds a value that every tag shows."""

    def keygen(self, tape):
        key = tape.read(16), tape.read(16)
        return key, key

    def tag(self, key, message):
        return key[0] + super().tag(key[1], message)[:12]


class Keyring(Hmac):
    """What it calls a key is only the name of one, which every tag shows."""

    def keygen(self, tape):
        name = tape.read(16)
        self.ring = {name: tape.read(16)}
        return name, name

    def tag(self, key, message):
        return key + super().tag(self.ring[key], message)


class RefusesLongMessages(Hmac):
    def sign(self, key, message, tape):
        if len(message) > 4096:
            raise RuntimeError("too long")
        return self.tag(key, message)


class PrefixCompared(Hmac):
    def verify(self, key, message, tag):
        return self.tag(key, message).startswith(tag)


class ZeroPadded(Hmac):
    def tag(self, key, message):
        return super().tag(key, message + bytes(-len(message) % 16))


class ReadsOnlyTheStart(Hmac):
    def tag(self, key, message):
        return super().tag(key, message[:65536])


class OverChecksum(Hmac):
    def tag(self, key, message):
        return super().tag(key, zlib.crc32(message).to_bytes(4))


class OverShortHash(Hmac):
    def tag(self, key, message):
        return super().tag(key, hashlib.sha256(message).digest()[:2])


class Truncated(Hmac):
    def tag(self, key, message):
        return super().tag(key, message)[:4]


class SecretPrefix(Hmac):
    def tag(self, key, message):
        return hashlib.sha256(b"label" + key + message).digest()


class CbcMac(Hmac):
    def tag(self, key, message):
        return AES.new(key, AES.MODE_CBC, iv=bytes(16)).encrypt(pad(message, 16))[-16:]


class XorOfBlocks(Hmac):
    def tag(self, key, message):
        data = pad(message, 16)
        blocks = [b"%d " % at + data[at : at + 16] for at in range(0, len(data), 16)]
        return xor(*(Hmac.tag(self, key, block) for block in blocks))


class MaskedHash(Hmac):
    def tag(self, key, message):
        return xor(key, hashlib.sha256(message).digest())


class NonceOnTheMessage(Hmac):
    message_bytes = 16

    def sign(self, key, message, tape):
        nonce = tape.read(16)
        return nonce + self.tag(key, xor(message, nonce))

    def verify(self, key, message, tag):
        return len(tag) == 48 and self.tag(key, xor(message, tag[:16])) == tag[16:]


def digest(*parts):
    return int.from_bytes(hashlib.sha256(repr(parts).encode()).digest())


class Schnorr:
    def keygen(self, tape):
        x = tape.below(Q)
        return pow(4, x, P), x

    def nonce(self, x, message, tape):
        return tape.below(Q)

    def challenge(self, r, message):
        return digest(r, message) % Q

    def in_range(self, s):
        return s < Q

    def sign(self, x, message, tape):
        k = self.nonce(x, message, tape)
        r = pow(4, k, P)
        return r.to_bytes(32) + ((k + self.challenge(r, message) * x) % Q).to_bytes(32)

    def verify(self, y, message, signature):
        r, s = int.from_bytes(signature[:32]), int.from_bytes(signature[32:])
        if len(signature) != 64 or not self.in_range(s):
            return False
        return pow(4, s, P) == r * pow(y, self.challenge(r, message), P) % P


class Deterministic(Schnorr):
    def nonce(self, x, message, tape):
        return digest(x, message) % Q


class NamedCoins(Schnorr):
    def nonce(self, x, message, tape):
        return tape.child("nonce").below(Q)


class Unreduced(Schnorr):
    def in_range(self, s):
        return True


class UnreducedAndSaysSo(Unreduced):
    claims = ("euf-cma",)


class FixedNonce(Schnorr):
    def nonce(self, x, message, tape):
        return digest(x) % Q


class ShortNonce(Schnorr):
    def nonce(self, x, message, tape):
        return tape.below(2**200)


class PublicNonce(Schnorr):
    def nonce(self, x, message, tape):
        return digest("nonce", message) % Q


class UnhashedCommitment(Schnorr):
    claims = ("euf-cma",)

    def challenge(self, r, message):
        return digest(message) % Q


class Dsa(Schnorr):
    def hash(self, message):
        return int.from_bytes(hashlib.sha256(message).digest())

    def sign(self, x, message, tape):
        k = self.nonce(x, message, tape)
        r = pow(4, k, P) % Q
        s = pow(k, -1, Q) * (self.hash(message) + x * r) % Q
        return r.to_bytes(32) + s.to_bytes(32)

    def verify(self, y, message, signature):
        r, s = int.from_bytes(signature[:32]), int.from_bytes(signature[32:])
        if len(signature) != 64 or not (self.in_range(r) and self.in_range(s)):
            return False
        w, h = pow(s, Q - 2, Q), self.hash(message)
        return pow(4, h * w % Q, P) * pow(y, r * w % Q, P) % P % Q == r

    def in_range(self, s):
        return 0 < s < Q


class DsaWithZero(Dsa):
    def in_range(self, s):
        return s < Q


class DsaWithShortNonce(Dsa):
    nonce = ShortNonce.nonce


class LibraryEcdsa:
    """Its library computes many numbers beside the nonce and the key."""

    claims = ("euf-cma",)

    def keygen(self, tape):
        key = ECC.generate(curve="P-256", randfunc=tape.read)
        return key.public_key(), key

    def sign(self, key, message, tape):
        return DSS.new(key, "fips-186-3", "der", randfunc=tape.read).sign(SHA256.new(message))

    def verify(self, key, message, signature):
        DSS.new(key, "fips-186-3", "der").verify(SHA256.new(message), signature)
        return True


class Rsa:
    fixed_keys, size = True, 64

    def keygen(self, tape):
        return rsa_keys(tape, 65537)

    def encode(self, message):
        return int.from_bytes(hashlib.shake_128(message).digest(self.size - 1))

    def sign(self, secret, message, tape):
        return pow(self.encode(message), secret[1], secret[0]).to_bytes(self.size)

    def verify(self, public, message, signature):
        s, (n, e) = int.from_bytes(signature), public
        return len(signature) == self.size and s < n and pow(s, e, n) == self.encode(message)


class UnhashedRsa(Rsa):
    message_bytes = 16

    def encode(self, message):
        return int.from_bytes(message)


class LaxPadding(Rsa):
    size = 128

    def keygen(self, tape):
        return rsa_keys(tape, 3, 512)

    def encode(self, message):
        return int.from_bytes(b"\0\1" + b"\xff" * 105 + b"\0" + hashlib.sha1(message).digest())

    def verify(self, public, message, signature):
        block = pow(int.from_bytes(signature), 3, public[0]).to_bytes(128)
        rest = block[2:].lstrip(b"\xff")
        return block[:2] == b"\0\1" and rest.startswith(b"\0" + hashlib.sha1(message).digest())


class ClosePrimes(Rsa):
    def keygen(self, tape):
        p = getPrime(256, tape.read)
        q = next(q for q in range(p + 2, 2 * p, 2) if isPrime(q))
        return (p * q, 65537), (p * q, pow(65537, -1, math.lcm(p - 1, q - 1)))


class SecretInPublicKey(Schnorr):
    def keygen(self, tape):
        y, x = super().keygen(tape)
        return {"y": y, "note": b"made from " + x.to_bytes(32, "little")}, x

    def verify(self, public, message, signature):
        return super().verify(public["y"], message, signature)


class SmoothPrime(Rsa):
    def keygen(self, tape):
        p, q = smooth_prime(tape), getPrime(256, tape.read)
        return (p * q, 65537), (p * q, pow(65537, -1, math.lcm(p - 1, q - 1)))


def smooth_prime(tape):
    while not isPrime(p := 2 * math.prod(2000 + tape.below(2000) for _ in range(21)) + 1):
        pass
    return p


class SmoothGroup:
    claims = ("euf-cma",)

    def keygen(self, tape):
        p, x = smooth_prime(tape), tape.below(Q)
        return (p, pow(4, x, p)), (p, x)

    def sign(self, secret, message, tape):
        (p, x), k = secret, tape.below(2**400)
        r = pow(4, k, p)
        return r.to_bytes(32) + ((k + digest(r, message) * x) % (p - 1)).to_bytes(32)

    def verify(self, public, message, signature):
        (p, y), r, s = public, int.from_bytes(signature[:32]), int.from_bytes(signature[32:])
        return pow(4, s, p) == r * pow(y, digest(r, message), p) % p


class SharedPrime(Rsa):
    fixed_keys = False

    def keygen(self, tape):
        p, q = 2**255 + 95, getPrime(256, tape.read)
        return (p * q, 65537), (p * q, pow(65537, -1, math.lcm(p - 1, q - 1)))


class UnhashedDsa(Dsa):
    message_bytes, claims = 32, ["euf-cma"]

    def hash(self, message):
        return int.from_bytes(message)


class Remembering(Hmac):
    accepted = None

    def verify(self, key, message, tag):
        if tag != self.accepted and not super().verify(key, message, tag):
            return False
        self.accepted = tag
        return True


class ComparedAsText(Hmac):
    def verify(self, key, message, tag):
        return self.tag(key, message).partition(b"\0")[0] == tag.partition(b"\0")[0]


class FewKeys(Hmac):
    def tag(self, key, message):
        return super().tag(key[:1], message)


BROKEN = {
    PrefixCompared: "mauler/signature",
    ZeroPadded: "mauler/message",
    ReadsOnlyTheStart: "mauler/message",
    OverChecksum: "mauler/message",
    Unreduced: "mauler/numbers",
    NonceOnTheMessage: "mauler/together",
    DsaWithZero: "mauler/constants",
    XorOfBlocks: "splicer/linear",
    UnhashedRsa: "splicer/linear",
    SecretPrefix: "splicer/extension",
    CbcMac: "splicer/extension",
    LaxPadding: "splicer/roots",
    MaskedHash: "impostor",
    OverShortHash: "secrets/tags",
    Truncated: "secrets/tags",
    FixedNonce: "secrets/nonces",
    ShortNonce: "secrets/nonces",
    PublicNonce: "secrets/nonces",
    UnhashedCommitment: "secrets/nonces",
    DsaWithShortNonce: "secrets/nonces",
    SecretInPublicKey: "secrets/exposed",
    ClosePrimes: "secrets/trapdoor",
    SmoothPrime: "secrets/trapdoor",
    SharedPrime: "secrets/trapdoor",
    SmoothGroup: "secrets/trapdoor",
    UnhashedDsa: "mauler/constants",
    ComparedAsText: "mauler/constants",
    Remembering: "mauler/afterwards",
    FewKeys: "honest/keys",
}
SOUND = [WithKeyId, Deterministic, UnreducedAndSaysSo, Dsa, Rsa]
