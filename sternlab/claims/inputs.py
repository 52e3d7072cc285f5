"""Claims that each hash depends on all of its inputs, and that each coin is fresh.

A part is a function whose arguments are seeds, each of which draws one input. They are changed in
turn, and every value that the part returns must change with them. `fixed` draws all the rest.
"""

import inspect
import io
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import attrs
import numpy as np

from adversaries.group.taps import tapped
from extractors import fork
from games.group.flaws import RepeatedCoins, UnboundMessage
from games.group.setting import Setting
from schemes import mceliece
from schemes.algebra.bits import Matrix
from schemes.arrays import Array
from schemes.hashing import message_digest
from schemes.keys import member_secrets
from schemes.point_function import PointFunction
from schemes.stern import protocol
from schemes.stern.blocks import FixedWeight, Free
from schemes.stern.protocol import DEFAULT_COM, Coins
from schemes.stern.relation import Equation, Relation
from schemes.tape import Tape
from simulators import RandomOracle, simulate_signature, simulate_with_rewinding
from sternlab.claims.calls import TOY
from sternlab.claims.events import true_statement
from sternlab.claims.model import Claim, Count, Fact, Lab, Reading, Trips

Outputs = Mapping[str, Any]
Part = Callable[..., Outputs]

ROUNDS = 32
"""So many that even challenges and pads repeat with probability below 10⁻¹⁵."""
CHANCE = 1e-8
"""Every input and every output has at least 32 bits of entropy."""


def all_matter(what: str, *parts: Part) -> Fact:
    def compute(lab: Lab) -> Reading:
        faults = [fault for part in parts for fault in _faults(part, lab.tape)]
        count = Count(faults.count(None), len(faults))
        summary = f"{count.events} of {count.trials} outputs follow their input, in {what} (toy)"
        if first := next(filter(None, faults), None):
            summary += f", but {first}"
        return Reading(not first, summary, count)

    runs, otherwise = f"change each input of {what} in turn", "some output stays the same"
    return Fact(runs, "every output changes", compute, CHANCE, otherwise=otherwise, slow=True)


def _faults(part: Part, tape: Tape) -> Iterator[str | None]:
    """For each input and each output: None, or that the one does not move the other."""
    parameters = inspect.signature(part).parameters.values()
    inputs = [parameter.name for parameter in parameters if parameter.default is parameter.empty]

    def outputs(changed: str | None) -> dict[str, bytes]:
        values = part(*(tape.child(name, name == changed).read(16) for name in inputs))
        return {name: np.asarray(value).tobytes() for name, value in values.items()}

    usual = outputs(None)
    for name in (name for name in inputs if name != "fixed"):
        for output, value in outputs(name).items():
            fault = f"{output} ignores the {name.replace('_', ' ')}"
            yield fault if value == usual[output] else None


# The hashes.


def _round_numbers(seed: bytes) -> Array:
    return Tape(seed).table(1, 8).view("<u2")[0].astype(int)


def _commitments(fixed: bytes, permutations: bytes, masks: bytes, rho: bytes) -> Outputs:
    relation, _ = true_statement(Tape(fixed))
    phi, r, rhos = (Coins.draw(relation, ROUNDS, Tape(seed)) for seed in (permutations, masks, rho))
    w, coins = relation.sample(ROUNDS, Tape(fixed)), attrs.evolve(rhos, phi=phi.phi, r=r.r)
    commitments = protocol.commit(relation, w, coins, DEFAULT_COM)
    return {f"c{'₁₂₃'[i]}": commitments[:, i] for i in range(3)}


def _log_commitment(position: int, salt: bytes, number: bytes, **fields: bytes) -> Outputs:
    scheme: Any = Setting("cca-log").build()
    rounds = _round_numbers(number)
    names = ("permutation_seed", "image", "mask_seed", "words", "rho3", "z")
    rows = {name: Tape(fields.get(name, b"")).table(1, 16) for name in names}
    known = {name: np.broadcast_to(row, (1 << 16, 16)) for name, row in rows.items()}
    commitments = scheme.com(TOY)(position, scheme.opening(position, salt, rounds, known))
    return {f"c{'₀₁₂₃'[position]} of cca-log": commitments}


def _log_c1(salt: bytes, round_number: bytes, seed: bytes, image: bytes) -> Outputs:
    return _log_commitment(1, salt, round_number, permutation_seed=seed, image=image)


def _log_c2(salt: bytes, round_number: bytes, seed: bytes, words: bytes) -> Outputs:
    return _log_commitment(2, salt, round_number, mask_seed=seed, words=words)


def _log_c3(salt: bytes, round_number: bytes, rho: bytes, words: bytes, z: bytes) -> Outputs:
    return _log_commitment(3, salt, round_number, rho3=rho, words=words, z=z)


def _point_function(salt: bytes, round_number: bytes, k0: bytes, k1: bytes) -> Outputs:
    rounds = _round_numbers(round_number)
    roots = (Tape(seed).table(4, 16) for seed in (k0, k1))
    return {"a correction word": PointFunction(11, salt, rounds).generate(np.arange(4), *roots)}


def _expansion(label: bytes, salt: bytes, round_number: bytes, seed: bytes) -> Outputs:
    rounds = _round_numbers(round_number)
    expand = Setting().build().expand
    return {"a seed's expansion": expand(label, salt, rounds, Tape(seed).table(4, 16), 16)}


def _challenge_hash(
    fixed: bytes, message: bytes, c1: bytes, c2: bytes, salt: bytes, rounds: bytes, flaw: Any = None
) -> Outputs:
    scheme = Setting(flaw=flaw).build()
    gpk, _, _ = scheme.keygen(4, TOY, Tape(fixed))
    ciphertexts = [Tape(seed).vector(TOY.n) for seed in (c1, c2)]
    statement = scheme.statement(gpk, message_digest(message), ciphertexts)
    return {"H's input": scheme.query(statement, salt, Tape(rounds).table(TOY.rounds, 96))}


def _relation_digest(weights: bytes, matrix: bytes, target: bytes) -> Outputs:
    """It binds the statement in the ring signature and in verifiable encryption."""
    draw = Tape(weights)
    blocks = [FixedWeight(f"v{i}", 64, 1 + draw.below(63)) for i in range(8)]
    equation = Equation({"v0": Tape(matrix).matrix(64, 64)}, Tape(target).vector(64))
    return {"a relation's digest": Relation(blocks, [equation]).digest}


def _relation_shape(terms: bytes, lengths: bytes) -> Outputs:
    present, bits = Tape(terms).vector(64), Tape(lengths).table(1, 16)[0] % 8 + 1
    blocks = [FixedWeight("v", 8, 1), *(Free(f"u{i}", 8) for i in range(64))]
    summed = {"v": None} | {f"u{i}": None for i in present.support}
    sides = [Matrix.zeros(8, int(size)) for size in (*bits, 8)]
    equations = [*(Equation({"v": M}, M[0]) for M in sides), Equation(summed, sides[-1][0])]
    return {"a relation's digest": Relation(blocks, equations).digest}


def _message_digest(message: bytes) -> Outputs:
    forms = {"bytes": message, "a file": io.BytesIO(message)}
    return {f"the digest of {name}": message_digest(form) for name, form in forms.items()}  # type: ignore[arg-type]


def _member_keys(issuer_seed: bytes, index: bytes) -> Outputs:
    indexes = Tape(index).table(1, 8)[0]
    return {"a member's key": member_secrets(TOY, issuer_seed, indexes)}


def _random_oracle(tape: bytes, query: bytes) -> Outputs:
    return {"the random oracle": RandomOracle(Tape(tape))(query)}


# The coins.


def _keygen(tape: bytes) -> Outputs:
    gpk, gmsk, gsk = Setting().build().keygen(5, TOY, Tape(tape))
    secret = {"S": gmsk.sk[0].S, "P": gmsk.sk[0].P, "the Goppa code": gmsk.sk[0].code.generator}
    public = {"the second key": gpk.G[1], "H": gpk.H, "the padding": gpk.y[5:]}
    return {**secret, **public, "a member's key": gsk[0].s}


def _keygen_on_one_tape(fixed: bytes, parameters: bytes) -> Outputs:
    """Two groups from one tape would otherwise share their members' keys."""
    draw = Tape(parameters)
    settings = (TOY.replace(rounds=1 + draw.below(256)) for _ in range(5))
    keygen = Setting("cpa").build().keygen
    return {"the issuer's seed": [keygen(2, params, Tape(fixed))[2].seed for params in settings]}


def _encryption(tape: bytes, key: bytes, plaintext: bytes) -> Outputs:
    G, m = Tape(key).matrix(128, 256), Tape(plaintext).vector(64)
    _, u, e = mceliece.encrypt(G, m, 16, Tape(tape))
    return {"u": u, "e": e}


def _signing(fixed: bytes, tape: bytes, key: bytes, message: bytes, flaw: Any = None) -> Outputs:
    scheme = Setting(flaw=flaw).build()
    _, _, gsk = scheme.keygen(4, TOY, Tape(fixed))
    member = attrs.evolve(gsk[0], s=Tape(key).fixed_weight(TOY.m, TOY.omega))
    coins = scheme.signing_coins(member, message_digest(message), Tape(tape))
    return {"a signer's tape": coins.read(16)}


def _signatures(fixed: bytes, tape: bytes) -> Outputs:
    outputs: dict[str, Any] = {}
    for name in ("cca", "cca-log"):
        scheme = Setting(name).build(oracle=RandomOracle(Tape(fixed)))
        gpk, _, gsk = scheme.keygen(4, TOY, Tape(fixed))
        real = scheme.sign(gpk, gsk[0], b"", Tape(tape))
        simulated = simulate_signature(scheme, gpk, b"", 0, Tape(tape).child("simulated"))
        for kind, signature in (("real", real), ("simulated", simulated)):
            (c1, c2), proof = scheme.decode(gpk, signature)
            fields = {"c₁": c1, "c₂": c2, "the salt": proof.salt, "H's answer": proof.digest}
            outputs |= {f"{field} of a {kind} {name} signature": v for field, v in fields.items()}
    return outputs | attrs.asdict(scheme.seeds(TOY, Tape(tape)))


def _simulated_keys(fixed: bytes, tape: bytes) -> Outputs:
    """No signature shows these coins, so they are read on their way into Gen."""
    calls: list[Any] = []

    def noting(generate: Any, *arguments: Any) -> Any:
        calls.append(arguments)
        return generate(*arguments)

    scheme = Setting("cca-log").build(oracle=RandomOracle(Tape(fixed)))
    gpk, _, _ = scheme.keygen(1025, TOY, Tape(fixed))
    signature = simulate_signature(tapped(scheme, correction_words=noting), gpk, b"", 0, Tape(tape))
    function, points, k0, k1 = calls[-1]
    challenges = scheme.challenges(scheme.decode(gpk, signature)[1].digest, TOY.rounds)
    hidden = k0 if challenges[function.rounds[0]] == 2 else k1
    return {"a simulated key's point": points[:4], "a simulated key's hidden root": hidden[0]}


def _interaction(fixed: bytes, tape: bytes) -> Outputs:
    relation, witness = true_statement(Tape(fixed))
    coins = Coins.draw(relation, ROUNDS, Tape(tape))
    simulated, _ = simulate_with_rewinding(relation, lambda seen: 3, tape=Tape(tape))
    return {
        **{f"permutation {i}": phi for i, phi in enumerate(coins.phi) if phi.size},
        **{f"the mask of {name}": mask for name, mask in coins.r.items()},
        **{f"a random {name}": w for name, w in relation.sample(ROUNDS, Tape(tape)).items()},
        **{"ρ₁": coins.rho1, "ρ₂": coins.rho2, "ρ₃": coins.rho3},
        "the prover's first move": protocol.Prover(relation, witness, tape=Tape(tape)).commit(),
        "the verifier's challenges": protocol.random_challenges(ROUNDS, Tape(tape)),
        "the simulator's c₂": simulated.commitments[:, 1],
    }


def _forking(tape: bytes) -> Outputs:
    tree = fork(lambda coins, H: (query := coins.read(16), H(query)), tape=Tape(tape))
    answers = {f"H's answer in branch {i}": output for i, output in enumerate(tree.outputs, 1)}
    return {"the tape of a forked run": tree.first.queries, **answers}


_HASHES: list[Part] = [_challenge_hash, _commitments, _log_c1, _log_c2, _log_c3, _point_function]
_HASHES += [
    _expansion,
    _relation_digest,
    _relation_shape,
    _message_digest,
    _member_keys,
    _random_oracle,
]
_COINS: list[Part] = [_keygen, _keygen_on_one_tape, _encryption, _signing, _signatures]
_COINS += [_simulated_keys, _interaction, _forking]

CLAIMS = [
    Claim(
        "audit/hashes",
        "The audit",
        "Each hash is given all that the construction puts into it.",
        all_matter("each hash", *_HASHES),
        Trips(all_matter("H under unbound-message", partial(_challenge_hash, flaw=UnboundMessage))),
    ),
    Claim(
        "audit/coins",
        "The audit",
        "Each coin follows the tape, and a tape that repeats gives other coins for other inputs.",
        all_matter("each algorithm with coins", *_COINS),
        Trips(all_matter("signing under repeated-coins", partial(_signing, flaw=RepeatedCoins))),
    ),
]
