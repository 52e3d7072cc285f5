"""Encryption schemes to audit. BROKEN maps each to the probe that must catch it."""

import hashlib
import hmac
import os
import zlib

from Crypto.Cipher import AES
from Crypto.Util.number import getPrime
from Crypto.Util.Padding import pad, unpad

from adversaries.generic.edits import xor

P = 2**256 - 36113  # A safe prime.
Q = P // 2


def stream(key, nonce, size):
    return hashlib.shake_128(key + nonce).digest(size)


class Sealed:
    """Encrypt, then MAC, behind a constant header."""

    symmetric, header, nonce_bytes, tag_bytes = True, b"SEALED FORMAT 1\0", 16, 16

    def keygen(self, tape):
        key = tape.read(32)
        return key, key

    def nonce(self, tape):
        return tape.read(self.nonce_bytes)

    def mask(self, key, nonce, data):
        return xor(data, stream(key, nonce, len(data)))

    def tag(self, key, data):
        return hmac.digest(key, data, "sha256")[: self.tag_bytes]

    def encrypt(self, key, message, tape):
        nonce = self.nonce(tape)
        data = self.header + nonce + self.mask(key, nonce, message)
        return data + self.tag(key, data)

    def decrypt(self, key, ciphertext):
        data, tag = ciphertext[: -self.tag_bytes], ciphertext[-self.tag_bytes :]
        if self.tag(key, data) != tag:
            raise ValueError("bad tag")
        start = len(self.header) + self.nonce_bytes
        return self.mask(key, data[len(self.header) : start], data[start:])


class Counting(Sealed):
    count = 0

    def nonce(self, tape):
        self.count += 1
        return self.count.to_bytes(16)


class OwnCoins(Sealed):
    def nonce(self, tape):
        return os.urandom(16)


class Hexed(Sealed):
    """As text, and padded to a random length."""

    def encrypt(self, key, message, tape):
        padded = pad(message, 1 + tape.below(40))
        return super().encrypt(key, padded, tape).hex().encode()

    def decrypt(self, key, ciphertext):
        raw = bytes.fromhex(ciphertext.decode())
        padded = super().decrypt(key, raw)
        return padded[: -padded[-1]] if raw.hex().encode() == ciphertext else None


class ImplicitRejection(Sealed):
    def decrypt(self, key, ciphertext):
        try:
            return super().decrypt(key, ciphertext)
        except ValueError:
            return stream(key, b"rejected" + ciphertext, 32)


class OneByte(Sealed):
    """With no tag, a wrong key decrypts it one time in 256."""

    message_bytes, claims = 1, ["ind-cpa"]

    def tag(self, key, data):
        return bytes(self.tag_bytes)


class Paillier:
    message_bytes, claims = 8, ["ind-cpa"]

    def keygen(self, tape):
        p, q = getPrime(128, tape.read), getPrime(128, tape.read)
        return (p * q, (p * q) ** 2), (p, q)

    def encrypt(self, public, message, tape):
        n, square = public
        mask = pow(tape.below(n), n, square)
        return ((1 + n * int.from_bytes(message)) * mask % square).to_bytes(64)

    def decrypt(self, secret, ciphertext):
        p, q = secret
        n, phi = p * q, (p - 1) * (q - 1)
        return (pow(int.from_bytes(ciphertext), phi, n * n) // n * pow(phi, -1, n) % n).to_bytes(8)


class Cbc:
    symmetric, claims = True, ["ind-cpa"]
    keygen = Sealed.keygen

    def iv(self, tape):
        return tape.read(16)

    def encrypt(self, key, message, tape):
        iv = self.iv(tape)
        self.last = iv + AES.new(key, AES.MODE_CBC, iv=iv).encrypt(pad(message, 16))
        return self.last

    def decrypt(self, key, ciphertext):
        return unpad(AES.new(key, AES.MODE_CBC, iv=ciphertext[:16]).decrypt(ciphertext[16:]), 16)


class CbcAgainstCca(Cbc):
    claims = ("ind-cca",)


class Poodle(CbcAgainstCca):
    def encrypt(self, key, message, tape):
        return super().encrypt(key, message + hmac.digest(key, message, "sha1"), tape)

    def decrypt(self, key, ciphertext):
        plain = AES.new(key, AES.MODE_CBC, iv=ciphertext[:16]).decrypt(ciphertext[16:])
        plain = plain[: -plain[-1]]
        return plain[:-20] if hmac.digest(key, plain[:-20], "sha1") == plain[-20:] else None


class ChainedIv(Cbc):
    last = None

    def iv(self, tape):
        return self.last[-16:] if self.last else tape.read(16)


class CountingIv(Cbc):
    count = 0

    def iv(self, tape):
        self.count += 1
        return self.count.to_bytes(16)


class ShortNonce(OwnCoins):
    def nonce(self, tape):
        return os.urandom(2) + bytes(14)


class FourByteNonce(Sealed):
    def nonce(self, tape):
        return hashlib.md5(tape.read(16)[:4]).digest()


class WrappingCounter(Sealed):
    def mask(self, key, nonce, data):
        return xor(data, stream(key, nonce, 4096) * (1 + len(data) // 4096))


class Compressing(Sealed):
    def encrypt(self, key, message, tape):
        return super().encrypt(key, zlib.compress(message), tape)

    def decrypt(self, key, ciphertext):
        return zlib.decompress(super().decrypt(key, ciphertext))


class BiasedStream(Sealed):
    def mask(self, key, nonce, data):
        return xor(data, stream(key, nonce, len(data)).replace(b"\0", b"\1"))


class KeylessStream(Sealed):
    def mask(self, key, nonce, data):
        return super().mask(b"", nonce, data)


class UncheckedNonce(Sealed):
    def tag(self, key, data):
        return super().tag(key, data[:15] + data[16:])


class ShortTag(Sealed):
    tag_bytes = 4


class Wep(Sealed):
    def encrypt(self, key, message, tape):
        nonce = self.nonce(tape)
        return nonce + self.mask(key, nonce, message + zlib.crc32(message).to_bytes(4))

    def decrypt(self, key, ciphertext):
        plain = self.mask(key, ciphertext[:16], ciphertext[16:])
        return plain[:-4] if zlib.crc32(plain[:-4]).to_bytes(4) == plain[-4:] else None


class KeylessTag(Sealed):
    def tag(self, key, data):
        return hashlib.sha256(data).digest()[:16]


class LooseChunks(Sealed):
    def encrypt(self, key, message, tape):
        chunks = [message[at : at + 512] for at in range(0, len(message) + 1, 512)]
        return b"".join(Sealed.encrypt(self, key, chunk, tape) for chunk in chunks)

    def decrypt(self, key, ciphertext):
        chunks = [ciphertext[at : at + 560] for at in range(0, len(ciphertext), 560)]
        return b"".join(Sealed.decrypt(self, key, chunk) for chunk in chunks)


class StripsZeros(Sealed):
    def decrypt(self, key, ciphertext):
        return super().decrypt(key, ciphertext).rstrip(b"\0")


class RareFailure(Sealed):
    def encrypt(self, key, message, tape):
        return super().encrypt(key, message, tape).rstrip(b"\0")


class ShortKey(Sealed):
    def keygen(self, tape):
        key = hashlib.sha256(b"%d" % tape.below(2**32)).digest()
        return key, key


class KeyInHeader(Sealed):
    def encrypt(self, key, message, tape):
        return super().encrypt(key, message, tape) + key[::-1]

    def decrypt(self, key, ciphertext):
        return super().decrypt(key, ciphertext[:-32])


class ElGamal:
    """On squares, into which the message is mapped."""

    message_bytes, claims = 16, ["ind-cpa"]

    def keygen(self, tape):
        x = tape.below(Q)
        return pow(4, x, P), x

    def encode(self, m):
        return m if pow(m, Q, P) == 1 else P - m

    def encrypt(self, y, message, tape):
        k, m = tape.below(Q), self.encode(int.from_bytes(message) + 1)
        return pow(4, k, P).to_bytes(32) + (m * pow(y, k, P) % P).to_bytes(32)

    def decrypt(self, x, ciphertext):
        m = int.from_bytes(ciphertext[32:]) * pow(int.from_bytes(ciphertext[:32]), Q - x, P) % P
        return (min(m, P - m) - 1).to_bytes(16)


class ElGamalAgainstCca(ElGamal):
    claims = ("ind-cca",)


class ElGamalOnAnyResidue(ElGamal):
    def encode(self, m):
        return m


def rsa_keys(tape, e, bits=256):
    while True:
        p, q = getPrime(bits, tape.read), getPrime(bits, tape.read)
        if (p - 1) % e and (q - 1) % e and (p * q).bit_length() == 2 * bits:
            return (p * q, e), (p * q, pow(e, -1, (p - 1) * (q - 1)))


class Pkcs1:
    message_bytes, fixed_keys = 16, True

    def keygen(self, tape):
        return rsa_keys(tape, 65537)

    def encrypt(self, public, message, tape):
        block = b"\0\2" + tape.read(45).replace(b"\0", b"\1") + b"\0" + message
        return pow(int.from_bytes(block), public[1], public[0]).to_bytes(64)

    def decrypt(self, secret, ciphertext):
        c = int.from_bytes(ciphertext)
        block = pow(c, secret[1], secret[0]).to_bytes(64)
        if len(ciphertext) == 64 and c < secret[0] and block[:2] == b"\0\2":
            return block[2:].partition(b"\0")[2]


class SmallCube(Pkcs1):
    message_bytes = 8

    def keygen(self, tape):
        return rsa_keys(tape, 3)

    def encrypt(self, public, message, tape):
        return (int.from_bytes(tape.read(12) + message) ** 3).to_bytes(64)

    def decrypt(self, secret, ciphertext):
        return pow(int.from_bytes(ciphertext), secret[1], secret[0]).to_bytes(20)[12:]


BROKEN = {
    Poodle: "mauler/padding",
    SmallCube: "secrets/trapdoor",
    ChainedIv: "collider",
    CountingIv: "collider",
    ShortNonce: "collider",
    WrappingCounter: "collider",
    Compressing: "learner",
    BiasedStream: "learner",
    ElGamalOnAnyResidue: "learner",
    KeylessStream: "impostor/reading",
    Wep: "impostor/differences",
    CbcAgainstCca: "mauler/ciphertext",
    UncheckedNonce: "mauler/ciphertext",
    KeylessTag: "mauler/ciphertext",
    LooseChunks: "mauler/chunks",
    ElGamalAgainstCca: "mauler/numbers",
    Pkcs1: "mauler/numbers",
    FourByteNonce: "secrets/coins",
    ShortKey: "secrets/coins",
    ShortTag: "secrets/tags",
    KeyInHeader: "secrets/exposed",
    StripsZeros: "honest/messages",
    RareFailure: "honest/messages",
}
SOUND = [Counting, Hexed, ImplicitRejection, Cbc, ElGamal]
