"""Model-written targets: a flaw for each probe, harmless changes, and schemes without our parts."""

import hashlib
import itertools

import attrs
import numpy as np

from schemes import cca
from schemes.algebra.bits import Matrix, Vector
from schemes.errors import FormatError
from schemes.group import GroupSignature
from schemes.hashing import Com, frame
from schemes.keys import GroupPublicKey, IssuerKey, ManagerKey
from schemes.stern.blocks import Block, FixedWeight, Index
from schemes.stern.relation import Relation, Values
from schemes.tape import Tape

TRIPS = {}
"""For each flaw, the probe that must find it, some words of the finding, and a budget."""


def trips(probe, words, budget=1600):
    def note(flaw):
        TRIPS[flaw] = probe, words, budget
        return flaw

    return note


def reissued(gpk, gmsk, seed, issuer=IssuerKey):
    """The same group, with the members' keys that this issuer makes from `seed`."""
    keys = issuer(gpk.setup, gpk.digest, seed)
    secrets = Matrix.stack(*(keys[j].s for j in range(gpk.members)))
    return with_syndromes(gpk, gmsk, keys, Matrix.stack(secrets @ gpk.H.T, gpk.y[gpk.members :]))


def with_syndromes(gpk, gmsk, gsk, y):
    gpk = GroupPublicKey(gpk.setup, gpk.G, gpk.H, y)
    return gpk, ManagerKey(gpk.setup, gpk.digest, gmsk.sk), attrs.evolve(gsk, group=gpk.digest)


class AnyWeight(FixedWeight):
    encoded_bytes, encode, decode = Block.encoded_bytes, Block.encode, Block.decode

    def contains(self, values):
        return True


def with_block(relation, block):
    blocks = [block if block.name in old.variables else old for old in relation.blocks]
    return Relation(blocks, relation.equations)


@trips("honest/once", "opens to 0")
class OpensToTheFirst(GroupSignature):
    def identify(self, gmsk, ciphertexts):
        return 0


@trips("honest/everyone", "member 16 opens to 0")
class IndexInFourBits(GroupSignature):
    def identify(self, gmsk, ciphertexts):
        return super().identify(gmsk, ciphertexts) % 16


@attrs.frozen
class SkippingCom(Com):
    def __call__(self, position, opening):
        return super().__call__(position, [opening[0][:, 1:], *opening[1:]])


@trips("binding/COM", "COM does not bind")
class ComSkipsAByte(GroupSignature):
    def com(self, params):
        return SkippingCom(params.commit_bits)


@trips("binding/seeds", "in rounds 0 and 128")
class RoundInSevenBits(GroupSignature):
    def expand(self, label, salt, rounds, seeds, size):
        return super().expand(label, salt, rounds % 128, seeds, size)


@trips("binding/H", "ciphertext 1 and ciphertext 2")
class CiphertextsHashedAsASum(GroupSignature):
    def context(self, gpk, message_digest, ciphertexts):
        return super().context(gpk, message_digest, [ciphertexts[0] ^ ciphertexts[1]])


@trips("secrecy/coins", "follows from the signature")
class MasksFromTheSalt(GroupSignature):
    def seeds(self, params, tape):
        seeds = super().seeds(params, tape)
        masks = Tape(seeds.salt).table(params.rounds, params.seed_bytes)
        return attrs.evolve(seeds, mask_seed=masks)


@trips("secrecy/coins", "follows from the signature")
class SeedsInAChain(GroupSignature):
    """No seed stands on the tape as it is."""

    def seeds(self, params, tape):
        seeds, link, chain = super().seeds(params, tape), tape.read(32), []
        for _ in range(2 * params.rounds):
            link = hashlib.blake2s(b"next" + link, digest_size=params.seed_bytes).digest()
            chain.append(list(link))
        rows = np.array(chain, np.uint8)
        return attrs.evolve(seeds, permutation_seed=rows[::2], mask_seed=rows[1::2])


@trips("secrecy/coins", "and 5 bytes of coins")
class CoinsThroughANarrowHash(GroupSignature):
    def signing_coins(self, key, message_digest, tape):
        return Tape(hashlib.sha256(tape.read(32) + message_digest).digest()[:5])


@trips("secrecy/signer", "tells member")
class IndexDigitsUnmasked(GroupSignature):
    def permuted_masks(self, relation, salt, rounds, seeds):
        v, rho = super().permuted_masks(relation, salt, rounds, seeds)
        return Values({**v, "f": Matrix.zeros(len(seeds), v["f"].length)}), rho


@trips("secrecy/keys", "follows from gpk")
class MembersFromTheMatrix(GroupSignature):
    def keygen(self, *arguments, **keywords):
        gpk, gmsk, _ = super().keygen(*arguments, **keywords)
        return reissued(gpk, gmsk, hashlib.sha256(gpk.H[0].to_bytes()).digest())


class ChainedIssuer(IssuerKey):
    def __getitem__(self, j):
        key = super().__getitem__(j)
        if j == 0:
            return key
        coins = Tape(self[j - 1].s.to_bytes())
        return attrs.evolve(key, s=coins.fixed_weight(self.params.m, self.params.omega))


@trips("secrecy/keys", "The key of member 3 follows")
class EachKeyFromTheLast(GroupSignature):
    def keygen(self, *arguments, **keywords):
        gpk, gmsk, gsk = super().keygen(*arguments, **keywords)
        return reissued(gpk, gmsk, gsk.seed, ChainedIssuer)


@trips("learner/challenges", "challenges are not uniform")
class ChallengesInPairs(GroupSignature):
    def challenges(self, digest, rounds):
        return super().challenges(digest, rounds).repeat(2)[:rounds]


class Rotating(FixedWeight):
    def permutations(self, coins):
        start = super().permutations(coins)[:, :1]
        return ((start + np.arange(self.length)) % self.length).astype(np.uint16)


@trips("learner/masks", "permutations are not uniform")
class KeyOnlyRotated(GroupSignature):
    def key_block(self, params):
        return Rotating("s", params.m, params.omega)


class ShortPad(Index):
    def permutations(self, coins):
        return super().permutations(coins) & 0xFFFF


@trips("learner/masks", "the index that φ", budget=6400)
class PadOfTwoBytes(GroupSignature):
    def index_blocks(self, ell):
        return [ShortPad(ell)]


@trips("learner/codes", "public matrices are not uniform")
class ParityCheckRepeatsARow(GroupSignature):
    def keygen(self, *arguments, **keywords):
        gpk, gmsk, gsk = super().keygen(*arguments, **keywords)
        H = Matrix.stack(gpk.H[:-1], gpk.H[:1])
        return reissued(attrs.evolve(gpk, H=H), gmsk, gsk.seed)


@trips("cheater/witness", "an error e2")
class SecondErrorOfAnyWeight(GroupSignature):
    def relation(self, gpk, ciphertexts):
        lax = AnyWeight("e2", gpk.params.n, gpk.params.t)
        return with_block(super().relation(gpk, ciphertexts), lax)


@trips("cheater/witness", "c₁ made to fit challenge 2. That won 8 of 8")
class FirstCommitmentTakenOnTrust(GroupSignature):
    """Challenge 3 sends c₁ along, and the verifier believes it."""

    def prove(self, statement, witness, tape):
        seeds = self.seeds(statement.params, tape)
        prover = self.first_move(statement, self.witness_rows(statement, witness), seeds)
        digest = self.oracle(self.query(statement, seeds.salt, prover.commitments))
        challenges = self.challenges(digest, statement.params.rounds)
        proof = prover.answer(digest, challenges)
        if 3 in proof.records:
            proof.records[3]["first"] = prover.commitments[challenges == 3, 0]
        return proof

    def record_fields(self, relation, params, challenge):
        first = {"first": self.com(params).size} if challenge == 3 else {}
        return super().record_fields(relation, params, challenge) | first

    def transcript(self, statement, proof):
        transcript = super().transcript(statement, proof)
        if 3 in proof.records:
            transcript.commitments[transcript.challenges == 3, 0] = proof.records[3]["first"]
        return transcript


@attrs.frozen
class EmptyThirdCom(Com):
    def __call__(self, position, opening):
        return super().__call__(position, opening[-1:] if position == 3 else opening)


class MaskedWitnessUncommitted(GroupSignature):
    def com(self, params):
        return EmptyThirdCom(params.commit_bits)


@trips("cheater/relation", "ciphertext 2")
class SecondCiphertextUnproved(GroupSignature):
    def relation(self, gpk, ciphertexts):
        relation = super().relation(gpk, ciphertexts)
        return Relation(relation.blocks, relation.equations[:2])


class MostlyOfOneWeight(AnyWeight):
    def contains(self, values):
        return (values[self.name].weight != self.weight).sum() <= 1


@trips("cheater/rounds", "passes all three challenges")
class OneRoundForgiven(GroupSignature):
    def key_block(self, params):
        return MostlyOfOneWeight("s", params.m, params.omega)


@trips("cheater/shortcuts", "answer of H is wrong in bit")
class HalfTheAnswerCompared(GroupSignature):
    def accepts(self, statement, proof):
        commitments = self.transcript(statement, proof).commitments
        return self.oracle(self.query(statement, proof.salt, commitments))[:16] == proof.digest[:16]


@trips("mauler/message", "won 8 of 8")
class MessageInLowerCase(GroupSignature):
    def sign(self, gpk, key, message, tape=None):
        return super().sign(gpk, key, message.lower(), tape)

    def verify(self, gpk, message, signature):
        return super().verify(gpk, message.lower(), signature)


@trips("mauler/signature", "with a zero byte in front still verifies. That won")
class LeadingZerosDropped(GroupSignature):
    def decode(self, gpk, signature):
        return super().decode(gpk, signature.lstrip(b"\0"))


@trips("mauler/signature", "and else with a LookupError")
class OpenComplainsOfGarbage(GroupSignature):
    def open(self, gpk, gmsk, message, signature):
        if self.identify(gmsk, self.decode(gpk, signature)[0]) is None:
            raise LookupError("the ciphertext does not decrypt")
        return super().open(gpk, gmsk, message, signature)


@trips("mauler/message", "a byte moves between message and signature")
class RemembersThePairAsOneString(GroupSignature):
    def verify(self, gpk, message, signature):
        good = vars(self).setdefault("good", set())
        if super().verify(gpk, message, signature):
            good.add(gpk.digest + message + signature)
        return gpk.digest + message + signature in good


class TopBitIgnored(Index):
    def decode(self, packed):
        return super().decode(packed & 0x7F)


@trips("mauler/bits", "with bit 7 of byte", budget=3200)
class SpareBitIgnored(GroupSignature):
    def index_blocks(self, ell):
        return [TopBitIgnored(ell)]


@trips("collider/sources", "`signing_coins` gives one value")
class CoinsOfSixteenBits(GroupSignature):
    def signing_coins(self, key, message_digest, tape):
        return Tape(super().signing_coins(key, message_digest, tape).read(2))


@trips("collider/keys", "member 0's key fits index 5")
class PaddedWithTheFirstMember(GroupSignature):
    def keygen(self, *arguments, **keywords):
        gpk, gmsk, gsk = super().keygen(*arguments, **keywords)
        y = Matrix.stack(gpk.y)
        y.words[gpk.members :] = y.words[0]
        return with_syndromes(gpk, gmsk, gsk, y)


@trips("collider/coins", "A secret repeats")
class OneTapeForBothCiphertexts(GroupSignature):
    def encrypt_index(self, gpk, j, tape):
        ciphertexts, witness = super().encrypt_index(gpk, j, tape)
        ciphertexts[1] ^= witness["e1"] ^ witness["e2"]
        return ciphertexts, {**witness, "e2": witness["e1"]}


@trips("collider/coins", "coins are not uniform", budget=6400)
class ErrorPositionsOfOneByte(GroupSignature):
    def ciphertext(self, i, gpk, j, tape):
        (c, coins), p = super().ciphertext(i, gpk, j, tape), gpk.params
        e = Vector.from_support(tape.fixed_weight(min(p.n, 256), p.t).support, p.n)
        return c ^ coins[f"e{i}"] ^ e, {**coins, f"e{i}": e}


@trips("learner/signers", "show who made them")
class SignsAgainUntilTheLastBitFits(GroupSignature):
    def sign(self, gpk, key, message, tape=None):
        while (signature := super().sign(gpk, key, message, tape))[-1] % 2 != key.index % 2:
            pass
        return signature


@trips("learner/simulated", "unlike real ones")
class OneBitOfCoins(GroupSignature):
    def signing_coins(self, key, message_digest, tape):
        return Tape(tape.bit()).child(key.digest, message_digest)


# Harmless, though each replaces a part that a probe looks at closely.


class OtherHashes(GroupSignature):
    def context(self, gpk, message_digest, ciphertexts):
        fields = frame(*(c.to_bytes() for c in ciphertexts), message_digest, gpk.digest)
        return hashlib.blake2b(fields).digest()

    def com(self, params):
        return Com(params.commit_bits, lambda data: hashlib.sha3_256(data).digest())

    def challenges(self, digest, rounds):
        number = int.from_bytes(hashlib.shake_256(digest).digest(rounds + 16))
        return np.array([number // 3**i % 3 + 1 for i in range(rounds)], np.uint8)


class NearlyAsGood(GroupSignature):
    """The digest keeps 224 bits, and a challenge is a byte modulo 3."""

    def context(self, gpk, message_digest, ciphertexts):
        return super().context(gpk, message_digest[:28], ciphertexts)

    def challenges(self, digest, rounds):
        return np.frombuffer(hashlib.shake_256(digest).digest(rounds), np.uint8) % 3 + 1


class SeedsFromOneSecret(GroupSignature):
    """The salt has a constant tag too."""

    def seeds(self, params, tape):
        seeds = super().seeds(params, Tape(hashlib.sha256(tape.read(32)).digest()))
        return attrs.evolve(seeds, salt=b"v2" + seeds.salt[2:])


class Armoured(GroupSignature):
    def encode(self, gpk, ciphertexts, proof):
        return super().encode(gpk, ciphertexts, proof)[::-1] + b"END"

    def decode(self, gpk, signature):
        if not signature.endswith(b"END"):
            raise FormatError("the trailer is missing")
        return super().decode(gpk, signature[:-3][::-1])


class Numbered(GroupSignature):
    """Harmless without an opening oracle: the count is the same whoever signs."""

    serials = itertools.count()

    def encode(self, *parts):
        return next(self.serials).to_bytes(4) + super().encode(*parts)

    def decode(self, gpk, signature):
        return super().decode(gpk, signature[4:])


class Wrapped(GroupSignature):
    """Its `decode` cannot read what its `sign` returns."""

    def sign(self, *given):
        return b"v1" + super().sign(*given)

    def verify(self, gpk, message, signature):
        return signature[:2] == b"v1" and super().verify(gpk, message, signature[2:])

    def open(self, gpk, gmsk, message, signature):
        if self.verify(gpk, message, signature):
            return self.identify(gmsk, self.decode(gpk, signature[2:])[0])
        return None


# With the four methods alone.


class Foreign:
    def keygen(self, members, params, tape):
        return cca.keygen(members, params, tape)

    def sign(self, gpk, key, message, tape):
        return cca.sign(gpk, key, message, tape)

    def verify(self, gpk, message, signature):
        return cca.verify(gpk, message, signature)

    def open(self, gpk, gmsk, message, signature):
        return cca.open(gpk, gmsk, message, signature)


class ForeignWithOneGroup(Foreign):
    def keygen(self, members, params, tape):
        return super().keygen(members, params, Tape(0))


class ForeignWithAHint(Foreign):
    """The last byte names the signer, and nothing checks it."""

    def sign(self, gpk, key, message, tape):
        return super().sign(gpk, key, message, tape) + bytes([key.index])

    def verify(self, gpk, message, signature):
        return super().verify(gpk, message, signature[:-1])

    def open(self, gpk, gmsk, message, signature):
        return super().open(gpk, gmsk, message, signature[:-1])
