"""The project's McEliece encryption and ring signature, with the methods of the standard games."""

from typing import Any

import attrs

from schemes import identification, mceliece, ring
from schemes.algebra.bits import Matrix, Vector
from schemes.params import Params
from schemes.reader import Reader
from schemes.tape import Tape


@attrs.frozen(slots=False)
class McEliece:
    """Randomized McEliece on one byte. Its ciphertexts are malleable, so it claims only ind-cpa."""

    params: Params = attrs.field(default=Params.named("toy"))
    message_bytes = 1
    claims = ("ind-cpa",)

    def keygen(self, tape: Tape) -> tuple[Matrix, mceliece.SecretKey]:
        return mceliece.keygen(self.params, tape)

    def encrypt(self, public: Matrix, message: bytes, tape: Tape) -> bytes:
        c, _, _ = mceliece.encrypt(public, Vector.from_int(message[0], 8), self.params.t, tape)
        return c.to_bytes()

    def decrypt(self, secret: mceliece.SecretKey, ciphertext: bytes) -> bytes | None:
        reader = Reader(ciphertext)
        (c,) = reader.matrix(1, self.params.n)
        reader.finish()
        plaintext = mceliece.decrypt(secret, c, 8)
        return None if plaintext is None else plaintext.to_bytes()


@attrs.frozen(slots=False)
class Ring:
    """The ring signature of Section I-C. All its keys share one matrix H."""

    params: Params = attrs.field(default=Params.named("toy"))

    def keygen(self, members: int, tape: Tape) -> tuple[list[Any], list[Vector]]:
        H = tape.matrix(self.params.r, self.params.m)
        pairs = [identification.keygen(params=self.params, H=H, tape=tape) for _ in range(members)]
        return [public for public, _ in pairs], [secret for _, secret in pairs]

    def sign(self, keys: list[Any], secret: Vector, message: bytes, tape: Tape) -> bytes:
        return ring.sign(keys, secret, message, tape=tape)

    def verify(self, keys: list[Any], message: bytes, signature: bytes) -> bool:
        return ring.verify(keys, message, signature)


SCHEMES = {"mceliece": McEliece, "ring": Ring}
