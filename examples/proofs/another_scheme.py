"""Another group signature in the paper's games: any object with the four methods will do.

This one is the obvious design, a ring signature on the message and an encryption of the signer's
index. Nothing proves that the index is hers, and the two attacks show why the paper's scheme does.
"""

from schemes import Vector, identification, mceliece, ring


class RingAndIndex:
    def keygen(self, members, params, tape):
        G, gmsk = mceliece.keygen(params, tape)
        H = tape.matrix(params.r, params.m)
        pairs = [identification.keygen(params=params, H=H, tape=tape) for _ in range(members)]
        gsk = [(j, s) for j, (_, s) in enumerate(pairs)]
        return (G, [public for public, _ in pairs]), gmsk, gsk

    def sign(self, gpk, key, message, tape):
        (G, keys), (j, s) = gpk, key
        c, _, _ = mceliece.encrypt(G, Vector.from_int(j, 8), keys[0].params.t, tape)
        return self.endorse(gpk, s, message, c.to_bytes(), tape)

    def endorse(self, gpk, s, message, c, tape):
        return c + ring.sign(gpk[1], s, c + message, tape=tape)

    def split(self, gpk, signature):
        size = (gpk[0].shape[1] + 7) // 8
        return signature[:size], signature[size:]

    def verify(self, gpk, message, signature):
        c, endorsement = self.split(gpk, signature)
        return ring.verify(gpk[1], c + message, endorsement)

    def open(self, gpk, gmsk, message, signature):
        if not self.verify(gpk, message, signature):
            return None
        c, _ = self.split(gpk, signature)
        word = Vector.from_int(int.from_bytes(c, "little"), gpk[0].shape[1])
        index = mceliece.decrypt(gmsk, word, 8)
        return None if index is None else index.to_int()


def framer(game):
    """Traceability: sign with member 0's secret and member 1's index."""
    _, s = game.corrupt(0)
    return b"it was 1", game.scheme.sign(game.gpk, (1, s), b"it was 1", game.tape)


def copier(game):
    """CCA-anonymity: put the challenge's ciphertext into a signature of one's own, and open it."""
    c, _ = game.scheme.split(game.gpk, game.challenge(0, 1, b"who signed this?"))
    _, s = game.gsk[0]
    return game.open(b"mine", game.scheme.endorse(game.gpk, s, b"mine", c, game.tape))
