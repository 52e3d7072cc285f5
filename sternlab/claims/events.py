"""Single trials about the protocol. A docstring is shown to users, with the arguments filled in."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from adversaries.anonymity import decoder, explorer
from extractors import Collision, extract, fork
from extractors.lemma4 import useful_rounds
from games.engine.game import Game
from games.engine.play import play
from games.group.catalogue import GAMES
from games.group.setting import Setting
from schemes import cca
from schemes.hashing import Com, Oracle, sha256
from schemes.params import Params
from schemes.stern import protocol
from schemes.stern.protocol import DEFAULT_COM, Coins, Commitments, Transcript, verify
from schemes.stern.relation import Relation, Values, Witness
from schemes.tape import Tape
from simulators import RandomOracle, lemma3, simulate, simulate_signature, with_oracle
from simulators.exact import IdealCom
from sternlab.claims.rates import counting


def true_statement(tape: Tape, params: str | Params = "toy") -> tuple[Relation, Witness]:
    """The relation of Figure 2 for a random member of a fresh group."""
    gpk, _, gsk = cca.keygen(4, params, tape)
    key = gsk[tape.below(4)]
    ciphertexts, witness = cca.SCHEME.encrypt_index(gpk, key.index, tape)
    return cca.SCHEME.relation(gpk, ciphertexts), {"s": key.s, **witness}


@counting("signatures, shown for {1}, verify and open to their signer ({0})")
def opens_to_its_signer(tape: Tape, setting: Setting, presented: bytes) -> bool:
    """Sign b'message' ({0}), present the signature for {1}, and open it."""
    scheme = setting.build()
    gpk, gmsk, gsk = scheme.keygen(setting.members, setting.params, tape)
    j = tape.below(setting.members)
    signature = scheme.sign(gpk, gsk[j], b"message", tape)
    opened = scheme.open(gpk, gmsk, presented, signature)
    return scheme.verify(gpk, presented, signature) and opened == j


@counting("provers with {0} key are accepted (toy)")
def prover_convinces(tape: Tape, key: str) -> bool:
    """A prover with {0} key plays 24 rounds of Figure 2."""
    relation, witness = true_statement(tape)
    if key != "the right":
        witness = {**witness, "s": relation.sample(1, tape)["s"][0]}
    w, coins = Values.repeated(witness, 24), Coins.draw(relation, 24, tape)
    commitments = protocol.commit(relation, w, coins, DEFAULT_COM)
    challenges = protocol.random_challenges(24, tape)
    responses = protocol.respond(relation, w, coins, challenges)
    return verify(relation, Transcript(commitments, challenges, responses))


@counting("rounds are passed by a keyless prover ready for {0} and asked one of {1} (toy)")
def keyless_prover_passes(tape: Tape, ready: tuple[int, int], asked: tuple[int, ...]) -> bool:
    """A keyless prover, ready for {0}, plays one round with a challenge from {1}."""
    relation, _ = true_statement(tape)
    return _keyless_answers(relation, ready, [asked[tape.below(len(asked))]], tape)


@counting("keyless provers ready for {0} answer all of {1} on one commitment (toy)")
def keyless_prover_answers(tape: Tape, ready: tuple[int, int], asked: tuple[int, ...]) -> bool:
    """A keyless prover, ready for {0}, commits once and answers each of {1}."""
    relation, _ = true_statement(tape)
    return _keyless_answers(relation, ready, asked, tape)


def _keyless_answers(
    relation: Relation, ready: tuple[int, int], asked: Sequence[int], tape: Tape
) -> bool:
    (guess,) = set(protocol.CHALLENGES) - set(ready)
    valid, coins = relation.sample(1, tape), Coins.draw(relation, 1, tape)
    rounds = (
        lemma3.simulated_rounds(relation, guess, valid, coins, ch, DEFAULT_COM) for ch in asked
    )
    return all(verify(relation, transcript) for transcript in rounds)


@counting("runs of the simulator abort, with {0} commitments (toy)")
def simulator_aborts(tape: Tape, commitments: str) -> bool:
    """The simulator faces a verifier who studies its {0} commitments before choosing."""
    relation, _ = true_statement(tape)

    def verifier(seen: Commitments) -> int:
        # If COM hid nothing, c₂ ⊕ c₃ would start with π(s′), whose weight gives case 1 away.
        weight = np.bitwise_count(seen[0, 1, :12] ^ seen[0, 2, :12]).sum()
        return 2 + sha256(seen.tobytes())[0] % 2 if weight == 12 else 1

    com: Com = DEFAULT_COM if commitments == "hiding" else IdealCom(8 * 512)
    return simulate(relation, verifier, com=com, tape=tape) is None


@counting("simulated signatures verify under the {0} H (cca at toy)")
def simulated_signature_verifies(tape: Tape, oracle: str) -> bool:
    """Simulate a signature on random ciphertexts, and verify it under the {0} H."""
    gpk, _, _ = cca.keygen(4, "toy", tape)
    scheme = with_oracle("cca", RandomOracle(tape.child("H")))
    signature = simulate_signature(scheme, gpk, b"", list(tape.matrix(2, gpk.params.n)), tape)
    return (scheme if oracle == "programmed" else cca.SCHEME).verify(gpk, b"", signature)


@counting("extractions from {0} give the witness (toy)")
def extractor_finds_the_witness(tape: Tape, prover: str) -> bool:
    """The extractor gets three responses from {0}."""
    relation, witness = true_statement(tape)
    w, com = Values.repeated(witness, 1), DEFAULT_COM
    if prover != "an honest prover":
        w, com = relation.sample(1, tape), Com(hash=lambda data: bytes(32))
    coins = Coins.draw(relation, 1, tape)
    commitments = protocol.commit(relation, w, coins, com)
    answers = [{ch: protocol.answer(relation, w, coins, ch)} for ch in (1, 2, 3)]
    found = extract(relation, [Transcript(commitments, list(a), a) for a in answers], com)
    return not isinstance(found, Collision) and found == witness


@counting("forks have a round with all three challenges (κ = {0}, the prover answers {1})")
def fork_has_a_useful_round(tape: Tape, rounds: int, answered: tuple[int, ...]) -> bool:
    """Fork three ways a prover that asks H for {0} challenge(s), and can answer {1}."""

    def algorithm(coins: Tape, H: Oracle) -> tuple[bytes, Transcript] | None:
        challenges = cca.SCHEME.challenges(H(query := coins.read(8)), rounds)
        failed = not set(challenges.tolist()) <= set(answered)
        return None if failed else (query, Transcript(np.empty(0), challenges, {}))

    epsilon = (len(answered) / 3) ** rounds
    while not (tree := fork(algorithm, epsilon=epsilon, tape=tape)).complete:
        pass
    return bool(useful_rounds(tree.outputs))


@counting("trials of {1} give one view for b = 0 and b = 1 ({0} at toy)")
def view_ignores_b(tape: Tape, scheme: str, game: type[Game]) -> bool:
    """Play {1} of the {0} chain for b = 0 and b = 1 on the same coins, and compare the views."""
    zero, one = (play(game, explorer, tape, Setting(scheme), b).view for b in (0, 1))
    return zero == one


@counting("trials, each played for both signers, change decoder's guess ({0}, budget 32)")
def guess_follows_b(tape: Tape, setting: Setting) -> bool:
    """Play decoder for b = 0 and b = 1 on the same coins ({0}), and compare its guesses."""
    game, adversary = GAMES[f"{setting.name}-anonymity"], partial(decoder, budget=32)
    zero, one = (play(game, adversary, tape, setting, b).output for b in (0, 1))
    return bool(zero != one)
