"""Notebook 4: with u = 0, member 0's plaintext is all zeros, so its ciphertext is the bare error.

The advantage dies at G2→G3. That hop needs u·G₁ ⊕ e to look uniform, and e alone does not.
"""


def adversary(game):
    signature = game.challenge(0, 1, b"who signed this?")
    (c,), _ = game.scheme.decode(game.gpk, signature)
    return 0 if c.weight == game.gpk.params.t else 1
