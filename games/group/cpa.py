"""CPA-anonymity (Section V-B). Each game replaces one step of the challenger before it."""

from games.engine.proof import Hop, Proof
from games.group.anonymity import CpaAnonymity
from games.group.challenger import Encrypted
from games.group.distinguishers import by_dlpn, by_dmce
from games.group.steps import index_codeword, random_key, renaming_the_pad
from schemes.group import KeyPair
from schemes.header import Setup
from schemes.keys import GroupPublicKey
from schemes.stern.proof import Proof as SternProof
from schemes.stern.proof import Statement
from schemes.stern.relation import Witness
from schemes.tape import Tape
from simulators.signatures import simulate_proof


class G0(CpaAnonymity):
    """The real CPA-anonymity experiment: nothing is replaced."""


class G1(G0):
    """The proof in Σ* is simulated, and H is programmed to accept it. By Lemma 3 the simulated
    proof is distributed like a real one. From here on the challenger needs no witness.
    """

    def prove(self, statement: Statement, witness: Witness, tape: Tape) -> SternProof:
        """Simulated."""
        return simulate_proof(self.GS, statement, tape)


class G2(G1):
    """The McEliece key becomes a uniform matrix. Nothing is decrypted in this game, so whoever
    notices the change tells a Goppa key from a random one (Lemma 6).
    """

    def first_key(self, setup: Setup, tape: Tape) -> KeyPair:
        """Uniform."""
        return random_key(setup, tape), None


class G3(G2):
    """In c = (u·G₁ ⊕ e) ⊕ I2B(j)·G₂, the bracket becomes a uniform v. As G₁ is uniform, the
    bracket is an LPN sample, and whoever notices the change solves DLPN (Lemma 7).
    """

    def first_ciphertext(self, gpk: GroupPublicKey, j: int, tape: Tape) -> Encrypted:
        """Padded j."""
        v = tape.vector(gpk.params.n)
        return v ^ index_codeword(gpk, 1, j), {}


class G4(G3):
    """The ciphertext becomes a uniform r. It already was one: v is a one-time pad, and
    r = v ⊕ I2B(j)·G₂ only renames the coins. Now nothing depends on b.
    """

    def first_ciphertext(self, gpk: GroupPublicKey, j: int, tape: Tape) -> Encrypted:
        """Uniform."""
        r = tape.vector(gpk.params.n)
        return r, {}


PROOF = Proof(
    Hop(G0, G1, assumes="zero knowledge"),
    by_dmce(G1, G2, key=1),
    by_dlpn(G2, G3, ciphertext=1),
    Hop(G3, G4, reason="one-time pad", coupled=renaming_the_pad(G3, 1)),
    hides_b=True,
)
