"""Notebook 4: 8 bits of u give only 256 codewords. If member 0 signed, one of them is t from c."""

from schemes import Vector


def adversary(game):
    (c,), _ = game.scheme.decode(game.gpk, game.challenge(0, 1, b"who signed this?"))
    rows = game.gpk.G[0][:8]
    distances = {(c ^ Vector.from_int(u, 8) @ rows).weight for u in range(256)}
    return 0 if game.gpk.params.t in distances else 1
