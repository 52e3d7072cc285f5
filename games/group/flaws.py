"""Broken schemes, each the real one with one part replaced. Each docstring gives the attack."""

import attrs
import numpy as np

from games.group.log_flaws import LOG_FLAWS
from games.group.setting import Variant
from schemes import hashing
from schemes.algebra.bits import Vector
from schemes.arrays import Array, Table
from schemes.errors import FormatError
from schemes.group import Ciphertexts, GroupSignature
from schemes.hashing import Com, Message, frame
from schemes.keys import GroupPublicKey, ManagerKey, MemberKey
from schemes.params import Params
from schemes.reader import Reader
from schemes.stern.blocks import Batches, Block, FixedWeight, Index
from schemes.stern.indexes import I2B
from schemes.stern.proof import Seeds
from schemes.stern.relation import Witness
from schemes.tape import Tape

SHORT_COMMITMENT_BITS = 10
SHORT_SEED_BITS = 12


class OpenUnverified(GroupSignature):
    """Open decrypts without verifying, as the paper prints it. The CCA game bars only the pair
    (M*, Σ*), so Σ* with any other message is a legal query, and its answer is the signer.
    """

    flaw_name = "open-unverified"

    def open(
        self, gpk: GroupPublicKey, gmsk: ManagerKey, message: Message, signature: bytes
    ) -> int | None:
        try:
            return self.identify(gmsk, self.decode(gpk, signature)[0])
        except FormatError:
            return None


class WeakFiatShamir(GroupSignature):
    """H omits the ciphertexts. Add (δ ‖ 0)·G to c and δ to each z_u: the two changes cancel inside
    c₁, so every commitment stands. That is a new valid signature by the same signer, and the
    opening oracle will answer it.
    """

    flaw_name = "weak-fiat-shamir"

    def context(
        self, gpk: GroupPublicKey, message_digest: bytes, ciphertexts: Ciphertexts
    ) -> bytes:
        return frame(b"group", gpk.digest, message_digest)


class UnboundMessage(GroupSignature):
    """H omits the message. A signature then fits every message: ask a member to sign one, and
    present the result for another, which that member never signed.
    """

    flaw_name = "unbound-message"

    def context(
        self, gpk: GroupPublicKey, message_digest: bytes, ciphertexts: Ciphertexts
    ) -> bytes:
        return frame(b"group", gpk.digest, *(c.to_bytes() for c in ciphertexts))


class LaxEncoding(GroupSignature):
    """Bytes after the end of a signature are ignored. Σ* with one more byte is not Σ*, so the
    opening oracle must answer it.
    """

    flaw_name = "lax-encoding"

    def check_end(self, reader: Reader) -> None:
        pass


class ShortCommitments(GroupSignature):
    """COM has 10 bits. A keyless prover needs c₁ to open one way on challenge 2 and another way on
    challenge 3. It tries permutation seeds until the two kinds of opening collide, which takes
    about 2^(bits/2) tries a round, and can then answer all three challenges.
    """

    flaw_name = "short-commitments"

    def com(self, params: Params) -> Com:
        return Com(min(params.commit_bits, SHORT_COMMITMENT_BITS))


class _AnyWeight(FixedWeight):
    """Permuted like a vector of fixed weight, but written out in full and never checked."""

    def contains(self, values: Batches) -> bool:
        return True

    encoded_bytes, encode, decode = Block.encoded_bytes, Block.encode, Block.decode


class NoWeightCheck(GroupSignature):
    """The verifier skips wt(w_s) = ω. Without the weight, H·sᵀ = y_jᵀ is a linear system, and
    Gaussian elimination gives a key for any member.
    """

    flaw_name = "no-weight-check"

    def key_block(self, params: Params) -> Block:
        return _AnyWeight("s", params.m, params.omega)


class UnlinkedIndex(GroupSignature):
    """x and f have separate pads. The proof then shows that x picks some member's syndrome and
    that c encrypts some index, but not that they agree: a member signs with its own key and
    encrypts another's index.
    """

    flaw_name = "unlinked-index"

    def index_blocks(self, ell: int) -> list[Block]:
        return [Index(ell, f=None), Index(ell, x=None)]


class BiasedChallenge(GroupSignature):
    """A challenge is two bits modulo 3, so 1 comes up half the time. A keyless prover who prepares
    for 1 and 3 passes a round with probability 3/4 in place of 2/3. Over 24 rounds that makes
    grinding 17 times cheaper, and the paper's 140 rounds give 58 bits in place of 82.
    """

    flaw_name = "biased-challenge"

    def challenges(self, digest: bytes, rounds: int) -> Array:
        stream = hashing.expand(frame(b"sternlab/1/challenges"), [digest], rounds)[0]
        return (stream & 0b11) % 3 + 1


class SharedSeed(GroupSignature):
    """One seed gives both the permutations and the masks. Challenge 2 sends that seed beside the
    masked witness, so anyone can take the mask off and read s and j.
    """

    flaw_name = "shared-seed"

    def seeds(self, params: Params, tape: Tape) -> Seeds:
        seeds = super().seeds(params, tape)
        return attrs.evolve(seeds, mask_seed=seeds.permutation_seed)


class UnsaltedSeeds(GroupSignature):
    """Expansion takes 12 bits of the seed, and neither the salt nor the round. One guess at a mask
    seed can then be held against c₂ of every round at once. A hit in any round with challenge 2
    takes the mask off the witness, so the search is κ/3 times cheaper than the seeds' length says.
    """

    flaw_name = "unsalted-seeds"

    def expand(self, label: bytes, salt: bytes, rounds: Array, seeds: Table, size: int) -> Table:
        return super().expand(label, b"", 0 * rounds, first_12_bits(seeds), size)


class ShortSaltedSeeds(GroupSignature):
    """The same 12 bits with the salt and the round, to show what those two are worth."""

    flaw_name = "short-salted-seeds"

    def expand(self, label: bytes, salt: bytes, rounds: Array, seeds: Table, size: int) -> Table:
        return super().expand(label, salt, rounds, first_12_bits(seeds), size)


def first_12_bits(seeds: Table) -> Table:
    return np.packbits(np.unpackbits(seeds, 1, SHORT_SEED_BITS, "little"), 1, "little")


class RepeatedCoins(GroupSignature):
    """A signer's coins depend on its key alone. Two messages then get the same commitments and
    different challenges. A round that shows π(s) in one signature and π in the other gives s.
    """

    flaw_name = "repeated-coins"

    def signing_coins(self, key: MemberKey, message_digest: bytes, tape: Tape) -> Tape:
        return Tape(key.digest)


class TextbookMcEliece(GroupSignature):
    """u = 0, so c = I2B(j)·G₂ ⊕ e. Subtract each candidate's codeword from c: the one that leaves
    weight t is the signer.
    """

    flaw_name = "textbook-mceliece"

    def ciphertext(self, i: int, gpk: GroupPublicKey, j: int, tape: Tape) -> tuple[Vector, Witness]:
        p, ell = gpk.params, gpk.setup.ell
        u, e = Vector.zeros(p.k - ell), tape.child("e").fixed_weight(p.n, p.t)
        return u.join(I2B(j, ell)) @ gpk.G[i - 1] ^ e, {f"u{i}": u, f"e{i}": e}


PAPER_FLAWS: dict[str, Variant] = {
    flaw.flaw_name: flaw
    for flaw in (
        OpenUnverified,
        WeakFiatShamir,
        UnboundMessage,
        LaxEncoding,
        ShortCommitments,
        NoWeightCheck,
        UnlinkedIndex,
        BiasedChallenge,
        SharedSeed,
        UnsaltedSeeds,
        RepeatedCoins,
        TextbookMcEliece,
    )
}
"""Those of the paper's schemes."""
FLAWS: dict[str, Variant] = {**PAPER_FLAWS, **LOG_FLAWS}
