"""Claims that the verifiers and the extractor refuse each input that is wrong in one way."""

import itertools
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import attrs
import numpy as np

from extractors import Collision, extract, extract_from_signer, fork
from games.group.flaws import LaxEncoding, NoWeightCheck
from games.group.setting import Setting
from schemes import mceliece
from schemes.algebra.bits import Matrix, Vector
from schemes.arrays import Table
from schemes.errors import AlreadyAnswered, ExtractionError, FormatError, NotDeterministic
from schemes.group import GroupSignature
from schemes.hashing import Com
from schemes.params import Params
from schemes.stern import protocol
from schemes.stern.blocks import Block, FixedWeight
from schemes.stern.protocol import CHALLENGES, DEFAULT_COM, Coins, Transcript
from schemes.stern.relation import Relation, Values, Witness
from schemes.tape import Tape
from simulators import RandomOracle, honest_rounds
from sternlab.claims.model import All, Claim, Count, Fact, Lab, Reading, Trips

Cases = Iterator[tuple[str, Callable[[], object]]]
"""What is wrong, and a call that must answer False or None, or raise one of `_REFUSALS`."""

_REFUSALS = (ExtractionError, AlreadyAnswered, NotDeterministic)
_ROUNDS = 2
_CONSTANT_COM = Com(hash=lambda data: bytes(32))


def refuses(what: str, cases: Callable[[Tape], Cases]) -> Fact:
    def compute(lab: Lab) -> Reading:
        refused = 0
        for case in cases(lab.tape):
            if fault := _fault(*case):
                return Reading(False, f"of the {what}, {fault} (toy)")
            refused += 1
        return Reading(True, f"all {refused} {what} are refused (toy)", Count(refused, refused))

    return Fact(f"try {what}", "each is refused", compute, otherwise="some are accepted")


def _fault(wrong: str, call: Callable[[], object]) -> str | None:
    try:
        answer = call()
    except _REFUSALS:
        return None
    except Exception as error:  # That no other error escapes is part of the claim.
        return f"{wrong} raises {type(error).__name__}"
    return None if answer is None or answer is False else f"{wrong} is accepted"


def _statement(tape: Tape, scheme: str = "cca", flaw: Any = None) -> tuple[Relation, Witness]:
    built = Setting(scheme, flaw=flaw).build()
    gpk, _, gsk = built.keygen(4, "toy", tape)
    ciphertexts, witness = built.encrypt_index(gpk, 1, tape)
    return built.relation(gpk, ciphertexts), {"s": gsk[1].s, **witness}


def _flipped(vector: Vector, place: int = 0) -> Vector:
    return vector ^ Vector.from_support([place], len(vector))


def _false_witnesses(tape: Tape, flaw: Any = None) -> Cases:
    """Before the prover's own check, and on challenge 1 before the verifier of the figures."""
    for scheme in ("cca", "cca-log"):
        relation, witness = _statement(tape, scheme, flaw)
        yield "a witness without s", partial(relation.holds, {"x": witness["x"]})
        wrong_key = relation.sample(1, tape)["s"][0]
        yield "a key of another syndrome", partial(relation.holds, {**witness, "s": wrong_key})
    relation, witness = _statement(tape, "cca", flaw)
    for name in relation.shown:
        for bit in (0, 1):
            false = {**witness, name: _flipped(witness[name], list(witness[name]).index(bit))}
            wrong = f"{name} with a {bit} flipped"
            w, coins = Values.repeated(false, _ROUNDS), Coins.draw(relation, _ROUNDS, tape)
            transcript = honest_rounds(relation, w, coins, 1, DEFAULT_COM)
            yield wrong, partial(protocol.verify, relation, transcript)
            yield f"{wrong}, with equations to fit", partial(_fitted(relation, w).holds, false)


def _fitted(relation: Relation, w: Values) -> Relation:
    """The relation whose equations `w` solves."""
    sides = zip(relation.equations, relation.image(w), strict=True)
    return Relation(relation.blocks, [attrs.evolve(eq, target=side[0]) for eq, side in sides])


def _changed(thing: Any, misshapen: bool) -> Iterator[tuple[str, Any]]:
    """Copies with one part changed: in a value, or if `misshapen` in its type, size or range."""
    if misshapen:
        yield "missing", None
    if isinstance(thing, np.ndarray):
        yield from _misshapen_arrays(thing) if misshapen else _edited_arrays(thing)
    elif isinstance(thing, Matrix):
        for how, words in _changed(thing.words, misshapen):
            if words is not None:
                yield how, Matrix.from_words(words, thing.length)
    elif isinstance(thing, list):
        if misshapen:
            yield from (("too short", thing[:-1]), ("as a tuple", tuple(thing)))
        for i, item in enumerate(thing):
            for how, other in _changed(item, misshapen):
                yield f"{i} {how}", [*thing[:i], other, *thing[i + 1 :]]
    elif isinstance(thing, dict):
        if misshapen:
            yield "too short", type(thing)(list(thing.items())[:-1])
        for key, item in thing.items():
            for how, other in _changed(item, misshapen):
                yield f"{key} {how}", type(thing)({**thing, key: other})
    else:
        for name in (name for name in thing.__match_args__ if name != "challenges"):
            for how, other in _changed(getattr(thing, name), misshapen):
                yield f"{name} {how}", attrs.evolve(thing, **{name: other})


def _edited_arrays(array: Any) -> Iterator[tuple[str, Any]]:
    if array.size and array.ndim == 3:  # The commitments, of which one is not opened.
        yield "changed", array ^ 1
    elif array.size:
        edited = array.copy()
        edited[-1, 0] ^= 1
        yield "changed", edited


def _misshapen_arrays(array: Any) -> Iterator[tuple[str, Any]]:
    yield "with a row less", array[:-1]
    yield "flat", array[:, 0] if array.size else np.zeros(len(array), array.dtype)
    if array.ndim == 2:  # Commitments are only compared, so their type does not matter.
        yield "of another type", array.astype(np.int64)
    if array.dtype == np.uint8 and array.size:  # Any bytes will do for ρ.
        return
    yield "with a column more", np.hstack([array, np.zeros((len(array), 1), array.dtype)])
    if array.dtype != np.uint64 and array.size:  # A permutation.
        yield "out of range", array + array.dtype.type(1024)
        yield "strided", array.repeat(2, axis=0)[::2]


def _transcripts(tape: Tape, *, misshapen: bool, com: Com) -> Cases:
    relation, witness = _statement(tape)
    w, coins = Values.repeated(witness, _ROUNDS), Coins.draw(relation, _ROUNDS, tape)
    for challenge in CHALLENGES:
        honest = honest_rounds(relation, w, coins, challenge, com)
        changed = list(_changed(honest, misshapen))[misshapen:]
        if misshapen:
            changed += _with_a_spare_bit(honest, challenge)
        for how, transcript in changed:
            yield (
                f"one for challenge {challenge} with {how}",
                partial(protocol.verify, relation, transcript, com),
            )


def _with_a_spare_bit(honest: Transcript, challenge: int) -> Iterator[tuple[str, Transcript]]:
    response: Any = honest.responses[challenge]
    field = "vzy"[challenge - 1]
    values = Values(getattr(response, field))
    values["s"] = Matrix.from_words(values["s"].words | np.uint64(1 << 63), values["s"].length)
    changed = attrs.evolve(response, **{field: values})
    yield "a bit past the end of s", attrs.evolve(honest, responses={challenge: changed})


def _signatures(tape: Tape, flaw: Any = None) -> Cases:
    for name in ("cpa", "cca", "cpa-log", "cca-log"):
        scheme = Setting(name, flaw=flaw).build()
        gpk, gmsk, gsk = scheme.keygen(4, "toy", tape)
        signature = scheme.sign(gpk, gsk[1], b"", tape)
        wrong: dict[str, Any] = {"None": None, "a list of its bytes": list(signature)}
        wrong |= {"a byte more": signature + b"\0", "a byte less": signature[:-1]}
        wrong |= {"the first half": signature[: len(signature) // 2]}
        wrong |= {"another header": b"?" + signature[1:]}
        wrong |= {"another message's": scheme.sign(gpk, gsk[1], b"other", tape)}
        for how, data in wrong.items():
            yield f"Verify of {name} on {how}", partial(scheme.verify, gpk, b"", data)
            yield f"Open of {name} on {how}", partial(scheme.open, gpk, gmsk, b"", data)
    yield from _misspellings()
    # A random word of this length decodes with probability below 2⁻⁴⁰.
    _, sk = mceliece.keygen(Params.named("toy").replace(n=512, t=16), tape)
    yield "a random word as a ciphertext", partial(mceliece.decrypt, sk, tape.vector(512), 1)


def _misspellings() -> Cases:
    """Every byte that writes no value of a tiny block: in the short form, and written in full."""
    block = FixedWeight("s", 6, 2)
    for form in (FixedWeight, Block):
        (valid,) = form.encode(block, block.elements())
        for byte in sorted(set(range(256)) - set(valid[:, 0].tolist())):
            wrong = f"the byte {byte} as a vector of weight 2"
            yield wrong, partial(_decodes, partial(form.decode, block), byte)


def _decodes(decode: Callable[[Table], object], byte: int) -> bool:
    try:
        return bool(decode(np.array([[byte]], np.uint8)))
    except FormatError:
        return False


def _extractions(tape: Tape, com: Com = DEFAULT_COM) -> Cases:
    relation, witness = _statement(tape)
    w, keyless = Values.repeated(witness, 1), relation.sample(1, tape)
    coins, other_coins = (Coins.draw(relation, 1, tape) for _ in range(2))
    one, two, three = (honest_rounds(relation, w, coins, ch, com) for ch in CHALLENGES)
    wrong = {
        "four responses": [one, two, three, three],
        "the same challenge twice": [one, two, two],
        "another commitment": [honest_rounds(relation, w, other_coins, 1, com), two, three],
        "a keyless prover": [honest_rounds(relation, keyless, coins, ch, com) for ch in CHALLENGES],
    }
    for how, transcripts in wrong.items():
        yield f"extraction from {how}", partial(extract, relation, transcripts, com)
    for how, second in (("equal inputs", b"one"), ("unequal commitments", b"two")):
        yield f"a collision of {how}", partial(Collision(1, b"one", second).holds_for, com)
    runs = itertools.count()
    yield "a prover that cannot be rewound", partial(fork, lambda _, H: (b"", (H(b""), next(runs))))
    gpk, _, gsk = Setting().build().keygen(4, "toy", tape)

    def misquoted(scheme: GroupSignature, coins: Tape) -> tuple[bytes, bytes]:
        return b"one", scheme.sign(gpk, gsk[0], b"two", coins)

    yield "a signer of another message", partial(extract_from_signer, gpk, misquoted, tape=tape)


def _reprogrammings(tape: Tape, point: bytes = b"taken") -> Cases:
    asked, programmed = RandomOracle(tape), RandomOracle(tape)
    asked(b"taken")
    programmed.program(b"taken", bytes(32))
    for how, H in (("asked", asked), ("programmed", programmed)):
        yield f"programming after H was {how}", partial(_programs, H, point)


def _programs(H: RandomOracle, point: bytes) -> bool:
    H.program(point, b"1" * 32)
    return True


_EDITED = partial(_transcripts, misshapen=False)

CLAIMS = [
    Claim(
        "protocol/verifier",
        "Figures 1 and 2",
        "The verifier refuses a value outside its set, and a transcript with any part changed.",
        All(
            refuses("false witnesses", _false_witnesses),
            refuses("edited transcripts", partial(_EDITED, com=DEFAULT_COM)),
            # Under a constant COM, only the checks of form stand in their way.
            refuses(
                "misshapen transcripts", partial(_transcripts, misshapen=True, com=_CONSTANT_COM)
            ),
            alike=True,
        ),
        All(
            Trips(
                refuses(
                    "false witnesses under no-weight-check",
                    partial(_false_witnesses, flaw=NoWeightCheck),
                )
            ),
            Trips(
                refuses(
                    "edited transcripts under a constant COM", partial(_EDITED, com=_CONSTANT_COM)
                )
            ),
        ),
    ),
    Claim(
        "extractor/refusals",
        "Lemma 4",
        "The extractor takes only three accepted responses to one commitment.",
        refuses("unfit inputs of the extractor", _extractions),
        Trips(
            refuses("unfit inputs under a constant COM", partial(_extractions, com=_CONSTANT_COM))
        ),
    ),
    Claim(
        "simulator/programming",
        "Section V-B",
        "H cannot be programmed where it already has a value.",
        refuses("attempts at a point that is taken", _reprogrammings),
        Trips(refuses("attempts at a fresh point", partial(_reprogrammings, point=b"fresh"))),
    ),
    Claim(
        "audit/malformed",
        "The audit",
        "Verify and Open refuse what is no signature, and never raise an error.",
        refuses("malformed inputs", _signatures),
        Trips(
            refuses("malformed inputs under lax-encoding", partial(_signatures, flaw=LaxEncoding))
        ),
    ),
]
