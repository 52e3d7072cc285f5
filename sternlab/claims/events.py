"""Single trials about the protocol. A docstring is shown to users, with the arguments filled in."""

import numpy as np

from adversaries.anonymity import explorer
from extractors import Collision, extract, fork
from extractors.lemma4 import useful_rounds
from games.engine.game import Game
from games.engine.play import play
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


def true_statement(tape: Tape, params: str | Params = "toy") -> tuple[Relation, Witness]:
    """The relation of Figure 2 for a random member of a fresh group."""
    gpk, _, gsk = cca.keygen(4, params, tape)
    key = gsk[tape.below(4)]
    ciphertexts, witness = cca.SCHEME.encrypt_index(gpk, key.index, tape)
    return cca.SCHEME.relation(gpk, ciphertexts), {"s": key.s, **witness}


def opens_to_its_signer(tape: Tape, setting: Setting, presented: bytes) -> bool:
    """Sign b'message' ({0}), present the signature for {1}, and open it."""
    scheme = setting.build()
    gpk, gmsk, gsk = scheme.keygen(setting.members, setting.params, tape)
    j = tape.below(setting.members)
    signature = scheme.sign(gpk, gsk[j], b"message", tape)
    opened = scheme.open(gpk, gmsk, presented, signature)
    return scheme.verify(gpk, presented, signature) and opened == j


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


def keyless_prover_passes(tape: Tape, asked: tuple[int, ...]) -> bool:
    """A keyless prover, ready for 1 and 3, plays one round with a challenge from {0}."""
    relation, _ = true_statement(tape)
    return all(_keyless_answers(relation, 2, [asked[tape.below(len(asked))]], tape))


def keyless_prover_answers(tape: Tape, count: int) -> bool:
    """For each pair of challenges, a keyless prover commits once and answers {0} challenges."""
    relation, _ = true_statement(tape)
    orders = ([2, 3, 1], [1, 3, 2], [1, 2, 3])
    return all(all(_keyless_answers(relation, order[2], order[:count], tape)) for order in orders)


def _keyless_answers(relation: Relation, guess: int, asked: list[int], tape: Tape) -> list[bool]:
    valid, coins = relation.sample(1, tape), Coins.draw(relation, 1, tape)
    rounds = (
        lemma3.simulated_rounds(relation, guess, valid, coins, ch, DEFAULT_COM) for ch in asked
    )
    return [verify(relation, transcript) for transcript in rounds]


def simulator_aborts(tape: Tape, commitments: str) -> bool:
    """The simulator faces a verifier who studies its {0} commitments before choosing."""
    relation, _ = true_statement(tape)

    def verifier(seen: Commitments) -> int:
        # If COM hid nothing, c₂ ⊕ c₃ would start with π(s′), whose weight gives case 1 away.
        weight = np.bitwise_count(seen[0, 1, :12] ^ seen[0, 2, :12]).sum()
        return 2 + sha256(seen.tobytes())[0] % 2 if weight == 12 else 1

    com: Com = DEFAULT_COM if commitments == "hiding" else IdealCom(8 * 512)
    return simulate(relation, verifier, com=com, tape=tape) is None


def simulated_signature_verifies(tape: Tape, oracle: str) -> bool:
    """Simulate a signature on random ciphertexts, and verify it under the {0} H."""
    gpk, _, _ = cca.keygen(4, "toy", tape)
    scheme = with_oracle("cca", RandomOracle(tape.child("H")))
    signature = simulate_signature(scheme, gpk, b"", list(tape.matrix(2, gpk.params.n)), tape)
    return (scheme if oracle == "programmed" else cca.SCHEME).verify(gpk, b"", signature)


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


def fork_has_a_useful_round(tape: Tape, rounds: int, avoided: int | None) -> bool:
    """Fork three ways an algorithm that asks H for {0} challenges and fails on a {1}."""

    def algorithm(coins: Tape, H: Oracle) -> tuple[bytes, Transcript] | None:
        challenges = cca.SCHEME.challenges(H(query := coins.read(8)), rounds)
        failed = avoided in challenges.tolist()
        return None if failed else (query, Transcript(np.empty(0), challenges, {}))

    epsilon = 1 if avoided is None else (2 / 3) ** rounds
    while not (tree := fork(algorithm, epsilon=epsilon, tape=tape)).complete:
        pass
    return bool(useful_rounds(tree.outputs))


def view_ignores_b(tape: Tape, scheme: str, game: type[Game]) -> bool:
    """Play {1} of the {0} chain for b = 0 and b = 1 on the same coins, and compare the views."""
    zero, one = (play(game, explorer, tape, Setting(scheme), b).view for b in (0, 1))
    return zero == one
