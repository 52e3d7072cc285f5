"""CPA-anonymity (Section V-B). Each game replaces one step of the challenger before it."""

from games.engine.hop import Chain, Hop, Reason
from games.group.steps import index_codeword, random_key
from schemes.algebra.bits import Vector
from schemes.group import GroupSignature, KeyPair
from schemes.header import Setup
from schemes.keys import GroupPublicKey
from schemes.stern.proof import Proof, Statement
from schemes.stern.relation import Witness
from schemes.tape import Tape
from simulators.signatures import simulate_proof


class G0(GroupSignature):
    """The real CPA-anonymity experiment: nothing is replaced."""


class G1(G0):
    """The proof in Σ* is simulated, and H is programmed to accept it. By Lemma 3 the simulated
    proof is distributed like a real one. From here on the challenger needs no witness.
    """

    def prove(self, statement: Statement, witness: Witness, tape: Tape) -> Proof:
        return simulate_proof(self, statement, tape)


class G2(G1):
    """The McEliece key becomes a uniform matrix. Nothing is decrypted in this game, so whoever
    notices the change tells a Goppa key from a random one (Lemma 6).
    """

    def encryption_key(self, i: int, setup: Setup, tape: Tape) -> KeyPair:
        return random_key(setup, tape), None


class G3(G2):
    """In c = (u·G₁ ⊕ e) ⊕ I2B(j)·G₂, the bracket becomes a uniform v. As G₁ is uniform, the
    bracket is an LPN sample, and whoever notices the change solves DLPN (Lemma 7).
    """

    def ciphertext(self, i: int, gpk: GroupPublicKey, j: int, tape: Tape) -> tuple[Vector, Witness]:
        v = tape.vector(gpk.params.n)
        return v ^ index_codeword(gpk, i, j), {}


class G4(G3):
    """The ciphertext becomes a uniform r. It already was one: v is a one-time pad, and
    r = v ⊕ I2B(j)·G₂ only renames the coins. Now nothing depends on b.
    """

    def ciphertext(self, i: int, gpk: GroupPublicKey, j: int, tape: Tape) -> tuple[Vector, Witness]:
        r = tape.vector(gpk.params.n)
        return r, {}


CHAIN = Chain(
    "cpa",
    [
        Hop(G0, G1, Reason.ZERO_KNOWLEDGE),
        Hop(G1, G2, Reason.DMCE, i=1),
        Hop(G2, G3, Reason.DLPN, i=1),
        Hop(G3, G4, Reason.ONE_TIME_PAD, i=1),
    ],
)
