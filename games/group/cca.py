"""CCA-anonymity (Section VI-B). Each game replaces one step of the challenger before it."""

from typing import ClassVar

from games.engine.proof import Hop, Proof
from games.group.anonymity import CcaAnonymity
from games.group.challenger import Encrypted
from games.group.distinguishers import by_dlpn, by_dmce
from games.group.steps import disagree, index_codeword, random_key, renaming_the_pad
from schemes import mceliece
from schemes.group import Ciphertexts, KeyPair, decrypt_index
from schemes.header import Setup
from schemes.keys import GroupPublicKey, ManagerKey
from schemes.stern.proof import Proof as SternProof
from schemes.stern.proof import Statement
from schemes.stern.relation import Witness
from schemes.tape import Tape
from simulators.signatures import simulate_proof


class G0(CcaAnonymity):
    """The real CCA-anonymity experiment: nothing is replaced."""

    events: ClassVar = {
        "F2": "Open decrypts a valid signature whose two ciphertexts disagree",
        "F8": "Open decrypts such a signature, when Σ* is already one",
    }


class G1(G0):
    """The challenger keeps the second decryption key. It does not use it, so the adversary sees
    exactly what it saw before.
    """

    def keep(self, secret_keys: tuple[mceliece.SecretKey, ...]) -> tuple[mceliece.SecretKey, ...]:
        """Both."""
        return secret_keys


class G2(G1):
    """Open decrypts the second ciphertext. The answers are the same until the event F₂: a valid
    signature whose ciphertexts name different members. That is a proof of a false statement.
    """

    def identify(self, gmsk: ManagerKey, ciphertexts: Ciphertexts) -> int | None:
        """From c₂."""
        self.bad("F2", disagree(gmsk, ciphertexts))
        return decrypt_index(gmsk, ciphertexts, 2)


class G3(G2):
    """The proof in Σ* is simulated, and H is programmed to accept it. The statement is still true,
    so by Lemma 3 the simulated proof is distributed like a real one.
    """

    def prove(self, statement: Statement, witness: Witness, tape: Tape) -> SternProof:
        """Simulated."""
        return simulate_proof(self.GS, statement, tape)


class G4(G3):
    """The first key becomes a uniform matrix. Open no longer uses its secret, so whoever notices
    the change tells a Goppa key from a random one.
    """

    def first_key(self, setup: Setup, tape: Tape) -> KeyPair:
        """Uniform."""
        return random_key(setup, tape), None


class G5(G4):
    """In the first ciphertext, u·G₁ ⊕ e becomes a uniform v. Whoever notices solves DLPN. The
    paper's event F₅ plays no part, since both games open with the second key.
    """

    def first_ciphertext(self, gpk: GroupPublicKey, j: int, tape: Tape) -> Encrypted:
        """Padded j."""
        v = tape.vector(gpk.params.n)
        return v ^ index_codeword(gpk, 1, j), {}


class G6(G5):
    """The first ciphertext becomes a uniform r. It already was one: r = v ⊕ I2B(j)·G₂ only renames
    the coins.
    """

    def first_ciphertext(self, gpk: GroupPublicKey, j: int, tape: Tape) -> Encrypted:
        """Uniform."""
        r = tape.vector(gpk.params.n)
        return r, {}


class G7(G6):
    """The first key is a Goppa key again, so that Open can return to it. Its secret is still
    unused, so whoever notices the change tells a Goppa key from a random one.
    """

    def first_key(self, setup: Setup, tape: Tape) -> KeyPair:
        """Goppa."""
        return self.real.encryption_key(1, setup, tape)


class G8(G7):
    """Open decrypts the first ciphertext again. The answers are the same until the event F₈: a
    valid signature whose ciphertexts disagree. The adversary has seen one, Σ* itself, so it takes
    simulation soundness to say that it cannot make another.
    """

    def identify(self, gmsk: ManagerKey, ciphertexts: Ciphertexts) -> int | None:
        """From c₁."""
        self.bad("F8", disagree(gmsk, ciphertexts))
        return decrypt_index(gmsk, ciphertexts, 1)


class G9(G8):
    """The second key becomes a uniform matrix. Open no longer uses its secret, so whoever notices
    the change tells a Goppa key from a random one.
    """

    def second_key(self, setup: Setup, tape: Tape) -> KeyPair:
        """Uniform."""
        return random_key(setup, tape), None


class G10(G9):
    """In the second ciphertext, u·G₁ ⊕ e becomes a uniform v. Whoever notices solves DLPN."""

    def second_ciphertext(self, gpk: GroupPublicKey, j: int, tape: Tape) -> Encrypted:
        """Padded j."""
        v = tape.vector(gpk.params.n)
        return v ^ index_codeword(gpk, 2, j), {}


class G11(G10):
    """The second ciphertext becomes a uniform r, by the same renaming of coins. Now nothing
    depends on b.
    """

    def second_ciphertext(self, gpk: GroupPublicKey, j: int, tape: Tape) -> Encrypted:
        """Uniform."""
        r = tape.vector(gpk.params.n)
        return r, {}


PROOF = Proof(
    Hop(G0, G1),
    Hop(G1, G2, until="F2", reason="soundness"),
    Hop(G2, G3, assumes="zero knowledge"),
    by_dmce(G3, G4, key=1),
    by_dlpn(G4, G5, ciphertext=1),
    Hop(G5, G6, reason="one-time pad", coupled=renaming_the_pad(G5, 1)),
    by_dmce(G6, G7, key=1, backwards=True),
    Hop(G7, G8, until="F8", reason="simulation soundness"),
    by_dmce(G8, G9, key=2),
    by_dlpn(G9, G10, ciphertext=2),
    Hop(G10, G11, reason="one-time pad", coupled=renaming_the_pad(G10, 2)),
    hides_b=True,
)
