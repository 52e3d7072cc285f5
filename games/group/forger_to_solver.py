"""The reduction F of Section V-C: a forger, seen only from outside, becomes a solver of SD."""

from __future__ import annotations

import enum
from collections.abc import Callable
from typing import Any

import attrs

from extractors.forking import ForkTree, fork
from extractors.lemma4 import Collision, useful_rounds
from extractors.signatures import Expanded, expand, extract_from_branches
from games.group.anonymity import Keys
from games.group.problems import SyndromeDecoding
from games.group.setting import Setting
from games.group.traceability import Forgery, Traceability
from schemes import mceliece
from schemes.algebra.bits import Matrix, Vector
from schemes.errors import AlreadyAnswered, NotDeterministic, RuleViolation, Stop
from schemes.hashing import Oracle
from schemes.keys import MemberKey, member_secrets
from schemes.stern.indexes import I2B
from schemes.tape import Tape
from simulators.oracle import RandomOracle
from simulators.signatures import simulate_signature


class Outcome(enum.Enum):
    SOLVED = "solved"
    CORRUPTED_TARGET = "the forger corrupted j*"
    NO_FORGERY = "the forger did not forge"
    OTHER_SIGNER = "the forgery did not open to j*"
    CANNOT_PROGRAM = "H was already fixed where F had to program it"
    PROGRAMMED_POINT = "the forgery reused a point that F had programmed"
    BUDGET_SPENT = "the reruns ran out before a 3-fork"
    NO_USEFUL_ROUND = "no round had all three challenges"
    COLLISION = "the extractor found a collision in COM"
    NOT_A_SOLUTION = "the witness does not solve the instance"


class Abort(Stop):
    def __init__(self, outcome: Outcome) -> None:
        super().__init__(outcome)
        self.outcome = outcome


@attrs.frozen
class Attempt:
    """One run of F. A `solution` has been checked against the instance."""

    outcome: Outcome
    target: int
    tree: ForkTree[Expanded]
    solution: Vector | None = None


class Planted(Traceability):
    """The challenger that F plays. It has no key for `target`, the paper's j*."""

    def __init__(self, setting: Setting, keys: Keys, tape: Tape, H: Oracle, target: int) -> None:
        super().__init__(setting, keys, tape, RandomOracle(base=H))
        self.target = target

    def corrupt(self, j: int) -> MemberKey:
        if j == self.target:
            raise Abort(Outcome.CORRUPTED_TARGET)
        return super().corrupt(j)

    def sign(self, j: int, message: bytes, tape: Tape) -> bytes:
        if j != self.target:
            return super().sign(j, message, tape)
        try:
            return simulate_signature(self.scheme, self.gpk, message, j, tape)
        except AlreadyAnswered:
            raise Abort(Outcome.CANNOT_PROGRAM) from None

    def names_the_target(self, forgery: Forgery) -> bool:
        """Open says ⊥ for all the padding, so there F looks at the plaintext itself."""
        if self.target < self.setting.members:
            return forgery.signer == self.target
        (c, *_), _ = self.scheme.decode(self.gpk, forgery.signature)
        ell = self.gpk.setup.ell
        return mceliece.decrypt(self.gmsk.sk[0], c, ell) == I2B(self.target, ell)


def padded(members: int) -> int:
    """The paper's N = 2^ℓ. A forgery may name a padding index, so j* ranges over those too."""
    return 1 << (members - 1).bit_length()


def plant(instance: SyndromeDecoding, target: int, setting: Setting, tape: Tape) -> Keys:
    """Keys as KeyGen makes them, but with H = H̃ and y_{j*} = ỹ."""
    gpk, gmsk, gsk = setting.build().keygen(setting.members, setting.params, tape)
    y = member_secrets(gpk.params, gsk.seed, range(gpk.members)) @ instance.H.T
    y = Matrix.stack(y, gpk.y[gpk.members :])
    gpk = attrs.evolve(gpk, H=instance.H, y=Matrix.stack(y[:target], instance.y, y[target + 1 :]))
    return gpk, attrs.evolve(gmsk, group=gpk.digest), attrs.evolve(gsk, group=gpk.digest)


def F(
    instance: SyndromeDecoding,
    forger: Callable[[Any], Any],
    setting: Setting,
    epsilon: float,
    tape: Tape,
) -> Attempt:
    """`epsilon` is the forger's chance of success. It sets the number of reruns."""
    target = tape.child("target").below(padded(setting.members))
    keys = plant(instance, target, setting, tape.child("keygen"))
    aborts: list[Outcome] = []

    def run_forger(coins: Tape, H: Oracle) -> tuple[bytes, Expanded] | None:
        game = Planted(setting, keys, coins, H, target)
        try:
            forgery = game.play(forger)
            if forgery is None or not game.names_the_target(forgery):
                raise Abort(Outcome.OTHER_SIGNER if forgery else Outcome.NO_FORGERY)
        except Abort as abort:
            aborts.append(abort.outcome)
            return None
        expanded = expand(game.scheme, game.gpk, forgery.message, forgery.signature)
        return expanded.query, expanded

    try:
        tree = fork(run_forger, 3, epsilon=epsilon, guessing=3.0**-setting.params.rounds, tape=tape)
    except NotDeterministic as error:
        raise RuleViolation(str(error)) from None
    if tree.index is None:
        return Attempt(aborts[0] if aborts else Outcome.PROGRAMMED_POINT, target, tree)
    if not tree.complete:
        return Attempt(Outcome.BUDGET_SPENT, target, tree)
    if not useful_rounds([branch.transcript for branch in tree.outputs]):
        return Attempt(Outcome.NO_USEFUL_ROUND, target, tree)
    witness = extract_from_branches(tree.outputs)
    if isinstance(witness, Collision):
        return Attempt(Outcome.COLLISION, target, tree)
    if not instance.is_solved_by(witness["s"]):
        return Attempt(Outcome.NOT_A_SOLUTION, target, tree)
    return Attempt(Outcome.SOLVED, target, tree, witness["s"])


def stated_bound(members: int, rounds: int) -> float:
    """The paper's lower bound on F's success: ½(1/N − (2/3)^κ)(1 − (7/9)^κ)."""
    return (1 / padded(members) - (2 / 3) ** rounds) * (1 - (7 / 9) ** rounds) / 2


def narrate(attempt: Attempt) -> list[str]:
    """One run of F, step by step."""
    tree, j = attempt.tree, attempt.target
    lines = [
        f"F guesses j* = {j} and publishes the instance as H and y[{j}]. It has no key for {j}.",
        f"F runs the forger; the run makes {len(tree.first.queries)} distinct queries to H.",
    ]
    if tree.index is not None:
        lines += [
            f"The forgery opens to j*, and hangs on query {tree.index + 1}.",
            f"F rewinds to that query and answers afresh, within {tree.budget} runs in all.",
            f"{len(tree.branches) - 1} of {len(tree.reruns)} reruns forge on the same query.",
        ]
    if tree.complete:
        transcripts = [branch.transcript for branch in tree.outputs]
        for number, transcript in enumerate(transcripts, 1):
            challenges = "".join(map(str, transcript.challenges[:72]))
            lines.append(
                f"Challenges of branch {number}: {challenges}{'…' * (len(transcript) > 72)}"
            )
        if rounds := useful_rounds(transcripts):
            lines.append(
                f"{len(rounds)} round(s) got all three challenges, the first being round "
                f"{rounds[0] + 1}. Lemma 4 adds z_s from challenge 2 to y_s from challenge 3."
            )
    if attempt.solution is None:
        return [*lines, f"F aborts: {attempt.outcome.value}."]
    s = attempt.solution
    return [*lines, f"F checks that s has weight {s.weight} and syndrome y[{j}]: s = {s.support}."]
