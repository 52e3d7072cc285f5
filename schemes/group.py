"""The group signatures of Sections V and VI. The CCA scheme is the CPA one with two ciphertexts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, SupportsIndex

import attrs

from schemes import mceliece
from schemes.algebra.bits import Matrix, Vector
from schemes.errors import BadInput, FormatError, integer
from schemes.hashing import Message, frame, message_digest
from schemes.header import SCHEME_NAMES, Kind, Setup, scheme_byte
from schemes.keys import (
    ISSUER_SEED_BYTES,
    GroupPublicKey,
    IssuerKey,
    Key,
    ManagerKey,
    MemberKey,
    SecretKey,
    check_size,
    member_secrets,
)
from schemes.params import Params
from schemes.reader import Reader
from schemes.stern.blocks import Block, FixedWeight, Free, Index
from schemes.stern.fiat_shamir import FiatShamir
from schemes.stern.indexes import B2I, I2B, insert_zero_rows
from schemes.stern.proof import Proof, Statement
from schemes.stern.relation import Equation, Relation, Values, Witness
from schemes.tape import Tape, given_or_fresh

Ciphertexts = Sequence[Vector]
KeyPair = tuple[Matrix, mceliece.SecretKey | None]
"""The secret is missing in the games of the proofs that publish a random matrix."""
Progress = Callable[[int], object]
"""Told how many more members have been done."""

_MEMBERS_AT_A_TIME = 1 << 12


@attrs.frozen(kw_only=True, slots=False)
class GroupSignature(FiatShamir):
    """KeyGen, Sign, Verify and Open, then the parts that they are made of.

    Ciphertexts and their keys are numbered i = 1, 2, as in the paper.
    """

    ciphertexts: int
    logarithmic: ClassVar[bool] = False

    @property
    def name(self) -> str:
        return SCHEME_NAMES[scheme_byte(self.ciphertexts, self.logarithmic)]

    def keygen(
        self,
        members: SupportsIndex,
        params: str | Params = "std128",
        tape: Tape | None = None,
        *,
        progress: Progress | None = None,
    ) -> tuple[GroupPublicKey, ManagerKey, IssuerKey]:
        """KeyGen: (gpk, gmsk, gsk) for a group of 2 to 2**24 members."""
        setup = self.group_setup(params, members)
        check_size(setup)
        coins = given_or_fresh(tape).fork(setup.header(Kind.GROUP_PUBLIC_KEY))
        pairs = [self.encryption_key(i, setup, coins.child("key", i)) for i in self._numbers]
        G, sk = zip(*pairs, strict=True)
        H = coins.child("H").matrix(setup.params.r, setup.params.m)
        seed = coins.child("members").read(ISSUER_SEED_BYTES)
        y = _syndromes(setup, H, seed, coins.child("padding"), progress)
        gpk = GroupPublicKey(setup, G, H, y)
        return gpk, ManagerKey(setup, gpk.digest, self.keep(sk)), IssuerKey(setup, gpk.digest, seed)

    def sign(
        self, gpk: GroupPublicKey, key: MemberKey, message: Message, tape: Tape | None = None
    ) -> bytes:
        """Sign: encrypt the signer's index, and prove that it is the index of the key."""
        self._check_keys(gpk, key, MemberKey)
        digest = message_digest(message)
        coins = self.signing_coins(key, digest, given_or_fresh(tape))
        ciphertexts, witness = self.encrypt_index(gpk, key.index, coins)
        statement = self.statement(gpk, digest, ciphertexts)
        proof = self.prove(statement, {"s": key.s, **witness}, coins.child("proof"))
        return self.encode(gpk, ciphertexts, proof)

    def verify(self, gpk: GroupPublicKey, message: Message, signature: bytes) -> bool:
        """Verify. False, and never an exception, for any malformed signature."""
        self._check_keys(gpk)
        digest = message_digest(message)
        try:
            ciphertexts, proof = self.decode(gpk, signature)
        except FormatError:
            return False
        return self.accepts(self.statement(gpk, digest, ciphertexts), proof)

    def open(
        self, gpk: GroupPublicKey, gmsk: ManagerKey, message: Message, signature: bytes
    ) -> int | None:
        """Open: the signer's index, or None for ⊥. Unlike the paper's, it verifies first."""
        self._check_keys(gpk, gmsk, ManagerKey)
        if not self.verify(gpk, message, signature):
            return None
        return self.identify(gmsk, self.decode(gpk, signature)[0])

    def group_setup(self, params: str | Params, members: SupportsIndex) -> Setup:
        size = integer(members, "members")
        return Setup(self.ciphertexts, Params.named(params), size, self.logarithmic)

    def encryption_key(self, i: int, setup: Setup, tape: Tape) -> KeyPair:
        return mceliece.keygen(setup.params, tape)

    def keep(self, secret_keys: tuple[mceliece.SecretKey, ...]) -> tuple[mceliece.SecretKey, ...]:
        return secret_keys[:1]

    def signing_coins(self, key: MemberKey, message_digest: bytes, tape: Tape) -> Tape:
        """Even a tape that repeats gives unrelated coins to another signer or message."""
        return tape.fork(key.digest, message_digest)

    def ciphertext(self, i: int, gpk: GroupPublicKey, j: int, tape: Tape) -> tuple[Vector, Witness]:
        c, u, e = mceliece.encrypt(gpk.G[i - 1], I2B(j, gpk.setup.ell), gpk.params.t, tape)
        return c, {f"u{i}": u, f"e{i}": e}

    def encrypt_index(self, gpk: GroupPublicKey, j: int, tape: Tape) -> tuple[Ciphertexts, Witness]:
        """The ciphertexts of j, and all of the witness but s."""
        ciphertexts, witness = [], Values(Index(gpk.setup.ell).values_of([j])).row(0)
        for i in self._numbers:
            c, coins = self.ciphertext(i, gpk, j, tape.child("ciphertext", i))
            ciphertexts.append(c)
            witness.update(coins)
        return ciphertexts, witness

    def identify(self, gmsk: ManagerKey, ciphertexts: Ciphertexts) -> int | None:
        return decrypt_index(gmsk, ciphertexts, 1)

    def key_block(self, params: Params) -> Block:
        return FixedWeight("s", params.m, params.omega)

    def index_blocks(self, ell: int) -> list[Block]:
        return [Index(ell)]

    def relation(self, gpk: GroupPublicKey, ciphertexts: Ciphertexts) -> Relation:
        """H·sᵀ ⊕ A·xᵀ = 0, and (u ‖ f)·Ĝ ⊕ e = c for each ciphertext."""
        p, ell = gpk.params, gpk.setup.ell
        blocks = [self.key_block(p), *self.index_blocks(ell)]
        equations = [Equation({"s": gpk.H_transposed, "x": gpk.y}, Vector.zeros(p.r))]
        for i, G, c in zip(self._numbers, gpk.G, ciphertexts, strict=True):
            blocks += [Free(f"u{i}", p.k - ell), FixedWeight(f"e{i}", p.n, p.t)]
            terms = {f"u{i}": G[:-ell], "f": insert_zero_rows(G[-ell:]), f"e{i}": None}
            equations.append(Equation(terms, c))
        return Relation(blocks, equations)

    def context(
        self, gpk: GroupPublicKey, message_digest: bytes, ciphertexts: Ciphertexts
    ) -> bytes:
        """What H binds besides the commitments."""
        return frame(b"group", gpk.digest, message_digest, *(c.to_bytes() for c in ciphertexts))

    def statement(
        self, gpk: GroupPublicKey, message_digest: bytes, ciphertexts: Ciphertexts
    ) -> Statement:
        context = self.context(gpk, message_digest, ciphertexts)
        return Statement(self.relation(gpk, ciphertexts), gpk.params, context)

    def encode(self, gpk: GroupPublicKey, ciphertexts: Ciphertexts, proof: Proof) -> bytes:
        header = gpk.setup.header(Kind.SIGNATURE)
        return b"".join([header, *(c.to_bytes() for c in ciphertexts), proof.to_bytes()])

    def decode(self, gpk: GroupPublicKey, signature: bytes) -> tuple[Ciphertexts, Proof]:
        if not isinstance(signature, bytes | bytearray | memoryview):
            raise FormatError(f"a signature is bytes, not {type(signature).__name__}")
        reader, header = Reader(bytes(signature)), gpk.setup.header(Kind.SIGNATURE)
        if reader.take(len(header)) != header:
            raise FormatError("the data is not a signature for this kind of group")
        ciphertexts = list(reader.matrix(self.ciphertexts, gpk.params.n))
        return ciphertexts, self.read_proof(self.relation(gpk, ciphertexts), gpk.params, reader)

    @property
    def _numbers(self) -> range:
        return range(1, self.ciphertexts + 1)

    def _check_keys(
        self, gpk: GroupPublicKey, key: Any = None, kind: type[SecretKey] | None = None
    ) -> None:
        _check_kind(gpk, GroupPublicKey)
        if gpk.setup.scheme != self.name:
            raise BadInput(f"the group uses the {gpk.setup.scheme} scheme, not {self.name}")
        if kind is not None:
            _check_kind(key, kind)
            key.check_belongs_to(gpk)


def decrypt_index(gmsk: ManagerKey, ciphertexts: Ciphertexts, i: int) -> int | None:
    """The member whom ciphertext i names, or None: it does not decrypt, or it names padding."""
    if not 1 <= i <= len(gmsk.sk):
        raise BadInput(f"keys count from 1, and this manager holds {len(gmsk.sk)}: no key {i}")
    if gmsk.sk[i - 1] is None:
        raise BadInput(f"key {i} is a random matrix in this game, so nothing decrypts under it")
    plaintext = mceliece.decrypt(gmsk.sk[i - 1], ciphertexts[i - 1], gmsk.setup.ell)
    return None if plaintext is None or (j := B2I(plaintext)) >= gmsk.members else j


def _check_kind(key: object, expected: type[Key]) -> None:
    if not isinstance(key, expected):
        given = str(key.kind) if isinstance(key, Key) else type(key).__name__
        raise TypeError(f"expected the {expected.kind!s}, but got the {given}")


def _syndromes(
    setup: Setup, H: Matrix, seed: bytes, padding: Tape, progress: Progress | None
) -> Matrix:
    """y_j = H·s_jᵀ for the members, then uniform rows, for which nobody holds a key, up to 2^ℓ."""
    y, H_transposed = Matrix.zeros(1 << setup.ell, len(H)), H.T
    for start in range(0, len(y), _MEMBERS_AT_A_TIME):
        rows = y.words[start : start + _MEMBERS_AT_A_TIME]
        members = range(start, min(start + len(rows), setup.members))
        rows[: len(members)] = (member_secrets(setup.params, seed, members) @ H_transposed).words
        if len(members) < len(rows):
            rows[len(members) :] = padding.matrix(len(rows) - len(members), len(H)).words
        if progress:
            progress(len(members))
    return y
