"""CCA-anonymity (Section VI-B). Each game replaces one step of the challenger before it."""

from games.engine.hop import Chain, Hop, Reason
from games.group.steps import index_codeword, random_key
from schemes import mceliece
from schemes.algebra.bits import Vector
from schemes.group import Ciphertexts, GroupSignature, KeyPair, decrypt_index
from schemes.header import Setup
from schemes.keys import GroupPublicKey, ManagerKey
from schemes.stern.proof import Proof, Statement
from schemes.stern.relation import Witness
from schemes.tape import Tape
from simulators.signatures import simulate_proof


class G0(GroupSignature):
    """The real CCA-anonymity experiment: nothing is replaced."""


class G1(G0):
    """The challenger keeps the second decryption key. It does not use it, so the adversary sees
    exactly what it saw before.
    """

    def keep(self, secret_keys: tuple[mceliece.SecretKey, ...]) -> tuple[mceliece.SecretKey, ...]:
        return secret_keys


class G2(G1):
    """Open decrypts the second ciphertext. The answers are the same until the event F₂: a valid
    signature whose ciphertexts name different members. That is a proof of a false statement.
    """

    def identify(self, gmsk: ManagerKey, ciphertexts: Ciphertexts) -> int | None:
        return decrypt_index(gmsk, ciphertexts, 2)


class G3(G2):
    """The proof in Σ* is simulated, and H is programmed to accept it. The statement is still true,
    so by Lemma 3 the simulated proof is distributed like a real one.
    """

    def prove(self, statement: Statement, witness: Witness, tape: Tape) -> Proof:
        return simulate_proof(self, statement, tape)


class G4(G3):
    """The first key becomes a uniform matrix. Open no longer uses its secret, so whoever notices
    the change tells a Goppa key from a random one.
    """

    def encryption_key(self, i: int, setup: Setup, tape: Tape) -> KeyPair:
        if i == 1:
            return random_key(setup, tape), None
        return super().encryption_key(i, setup, tape)


class G5(G4):
    """In the first ciphertext, u·G₁ ⊕ e becomes a uniform v. Whoever notices solves DLPN. The
    paper's event F₅ plays no part, since both games open with the second key.
    """

    def ciphertext(self, i: int, gpk: GroupPublicKey, j: int, tape: Tape) -> tuple[Vector, Witness]:
        if i == 1:
            v = tape.vector(gpk.params.n)
            return v ^ index_codeword(gpk, i, j), {}
        return super().ciphertext(i, gpk, j, tape)


class G6(G5):
    """The first ciphertext becomes a uniform r. It already was one: r = v ⊕ I2B(j)·G₂ only renames
    the coins.
    """

    def ciphertext(self, i: int, gpk: GroupPublicKey, j: int, tape: Tape) -> tuple[Vector, Witness]:
        if i == 1:
            r = tape.vector(gpk.params.n)
            return r, {}
        return super().ciphertext(i, gpk, j, tape)


class G7(G6):
    """The first key is a Goppa key again, so that Open can return to it. Its secret is still
    unused, so whoever notices the change tells a Goppa key from a random one.
    """

    def encryption_key(self, i: int, setup: Setup, tape: Tape) -> KeyPair:
        return super(G4, self).encryption_key(i, setup, tape)  # As before G4.


class G8(G7):
    """Open decrypts the first ciphertext again. The answers are the same until the event F₈: a
    valid signature whose ciphertexts disagree. The adversary has seen one, Σ* itself, so it takes
    simulation soundness to say that it cannot make another.
    """

    def identify(self, gmsk: ManagerKey, ciphertexts: Ciphertexts) -> int | None:
        return decrypt_index(gmsk, ciphertexts, 1)


class G9(G8):
    """The second key becomes a uniform matrix. Open no longer uses its secret, so whoever notices
    the change tells a Goppa key from a random one.
    """

    def encryption_key(self, i: int, setup: Setup, tape: Tape) -> KeyPair:
        if i == 2:
            return random_key(setup, tape), None
        return super().encryption_key(i, setup, tape)


class G10(G9):
    """In the second ciphertext, u·G₁ ⊕ e becomes a uniform v. Whoever notices solves DLPN."""

    def ciphertext(self, i: int, gpk: GroupPublicKey, j: int, tape: Tape) -> tuple[Vector, Witness]:
        if i == 2:
            v = tape.vector(gpk.params.n)
            return v ^ index_codeword(gpk, i, j), {}
        r = tape.vector(gpk.params.n)
        return r, {}


class G11(G10):
    """The second ciphertext becomes a uniform r, by the same renaming of coins. Now nothing
    depends on b.
    """

    def ciphertext(self, i: int, gpk: GroupPublicKey, j: int, tape: Tape) -> tuple[Vector, Witness]:
        r = tape.vector(gpk.params.n)
        return r, {}


CHAIN = Chain(
    "cca",
    [
        Hop(G0, G1, Reason.UNSEEN_CHANGE),
        Hop(G1, G2, Reason.SOUNDNESS, bad_event="F2"),
        Hop(G2, G3, Reason.ZERO_KNOWLEDGE),
        Hop(G3, G4, Reason.DMCE, i=1),
        Hop(G4, G5, Reason.DLPN, i=1),
        Hop(G5, G6, Reason.ONE_TIME_PAD, i=1),
        Hop(G6, G7, Reason.DMCE, i=1),
        Hop(G7, G8, Reason.SIMULATION_SOUNDNESS, bad_event="F8"),
        Hop(G8, G9, Reason.DMCE, i=2),
        Hop(G9, G10, Reason.DLPN, i=2),
        Hop(G10, G11, Reason.ONE_TIME_PAD, i=2),
    ],
)
