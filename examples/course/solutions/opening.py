"""Notebook 5: a proof speaks of its own ciphertexts, and the verifier forgets which those were.

The hop G1→G2 breaks: anyone can have Open decrypt two ciphertexts that disagree.
"""


def adversary(game):
    scheme, gpk = game.scheme, game.gpk
    own = scheme.sign(gpk, game.gsk[0], b"mine", game.tape)
    game.open(b"mine", own)
    _, known_proof = scheme.decode(gpk, own)
    ciphertexts, _ = scheme.decode(gpk, game.challenge(0, 1, b"who signed this?"))
    return int(game.open(b"mine", scheme.encode(gpk, ciphertexts, known_proof)) == 1)
