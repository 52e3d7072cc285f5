"""The reduction F of Section V-C: a forger, seen only from outside, becomes a solver of SD."""

from __future__ import annotations

import enum
from collections.abc import Callable
from typing import Any

import attrs

from extractors.forking import ForkTree
from extractors.lemma4 import Collision, useful_rounds
from extractors.signatures import expand, extract_from_branches
from games.engine.play import Play, play
from games.engine.rewinding import NO_FRESH_QUERY, OUT_OF_RERUNS, rewind
from games.group.game import Keys
from games.group.problems import SD, SyndromeDecoding
from games.group.setting import Setting
from games.group.traceability import Traceability
from schemes import mceliece
from schemes.algebra.bits import Matrix, Vector
from schemes.errors import Abort, AlreadyAnswered
from schemes.keys import MemberKey, member_secrets
from schemes.stern.indexes import I2B
from schemes.stern.protocol import Transcript
from schemes.tape import Tape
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


_REWINDING = {NO_FRESH_QUERY: Outcome.PROGRAMMED_POINT, OUT_OF_RERUNS: Outcome.BUDGET_SPENT}


class Planted(Traceability):
    """The game that F plays with the forger. It has no key for `target`, the paper's j*."""

    keys: Keys
    target: int

    def keygen(self, tape: Tape) -> Keys:
        return self.keys

    def corrupt(self, j: int) -> MemberKey:
        self.require_member(j)
        if j == self.target:
            raise Abort(Outcome.CORRUPTED_TARGET.value)
        return super().corrupt(j)

    def signature_of(self, j: int, message: bytes) -> bytes:
        if j != self.target:
            return super().signature_of(j, message)
        try:
            return simulate_signature(self.GS, self.gpk, message, j, self.coins("sign"))
        except AlreadyAnswered:
            raise Abort(Outcome.CANNOT_PROGRAM.value) from None

    def wins(self, output: Any) -> bool:
        if not super().wins(output):
            raise Abort(Outcome.NO_FORGERY.value)
        self.forgery = expand(self.GS, self.gpk, *map(bytes, output))
        if not self.names_the_target(self.forgery.signature):
            raise Abort(Outcome.OTHER_SIGNER.value)
        return True

    def critical_query(self, output: Any) -> bytes:
        return self.forgery.query

    def names_the_target(self, signature: bytes) -> bool:
        """Open says ⊥ for all the padding, so there F looks at the plaintext itself."""
        if self.target < self.members:
            return self.signer == self.target
        (c, *_), _ = self.GS.decode(self.gpk, signature)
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


@attrs.define
class F:
    """A forger in, an adversary of the game SD out. `epsilon`, the forger's chance of success, sets
    the number of reruns. `target` and `tree` are kept to tell the story of the last run.
    """

    forger: Callable[[Any], Any]
    setting: Setting
    epsilon: float
    target: int = attrs.field(init=False)
    tree: ForkTree[Play] = attrs.field(init=False)

    def __call__(self, game: Any) -> Vector:
        setting, tape = self.setting, game.tape
        self.target = tape.child("target").below(padded(setting.members))
        plays = rewind(
            Planted,
            self.forger,
            tape,
            branches=3,
            epsilon=self.epsilon,
            guessing=3.0**-setting.params.rounds,
            watch=lambda tree: setattr(self, "tree", tree),
            parameters=setting,
            keys=plant(game.instance, self.target, setting, tape.child("keygen")),
            target=self.target,
        )
        forgeries = [play.game.forgery for play in plays]
        if not useful_rounds([forgery.transcript for forgery in forgeries]):
            raise Abort(Outcome.NO_USEFUL_ROUND.value)
        witness = extract_from_branches(forgeries)
        if isinstance(witness, Collision):
            raise Abort(Outcome.COLLISION.value)
        return witness["s"]


@attrs.frozen
class Attempt:
    """One run of F. A `solution` has been checked against the instance."""

    outcome: Outcome
    target: int
    tree: ForkTree[Play]
    solution: Vector | None = None

    @property
    def transcripts(self) -> list[Transcript]:
        return [branch.game.forgery.transcript for branch in self.tree.outputs]


def attempt(solver: F, tape: Tape, instance: SyndromeDecoding | None = None) -> Attempt:
    """F plays SD, on a random instance unless one is given."""

    class Given(SD):
        def setup(self) -> dict[str, Any]:
            assert instance is not None
            self.instance = instance
            return {"instance": instance, "tape": self.coins()}

    played = play(SD if instance is None else Given, solver, tape, solver.setting)
    if played.won:
        return Attempt(Outcome.SOLVED, solver.target, solver.tree, played.output)
    known = _REWINDING | {outcome.value: outcome for outcome in Outcome}
    cause = known.get(played.aborted or Outcome.NOT_A_SOLUTION.value, Outcome.NO_FORGERY)
    return Attempt(cause, solver.target, solver.tree)


def stated_bound(members: int, rounds: int) -> float:
    """The paper's lower bound on F's success: ½(1/N − (2/3)^κ)(1 − (7/9)^κ)."""
    return (1 / padded(members) - (2 / 3) ** rounds) * (1 - (7 / 9) ** rounds) / 2


def narrate(attempt: Attempt) -> list[str]:
    """One run of F, step by step."""
    tree, j = attempt.tree, attempt.target
    lines = [
        f"F guesses j* = {j} and publishes the instance as H and y[{j}]. It has no key for {j}.",
        f"F runs the forger, and counts its distinct queries to H: {len(tree.first.queries)}.",
    ]
    if tree.index is not None:
        lines += [
            f"The forgery opens to j*, and hangs on query {tree.index + 1}.",
            f"F rewinds to that query and answers afresh, within {tree.budget} runs in all.",
            f"{len(tree.branches) - 1} of {len(tree.reruns)} reruns forge on the same query.",
        ]
    if tree.complete:
        transcripts = attempt.transcripts
        for number, transcript in enumerate(transcripts, 1):
            challenges = "".join(map(str, transcript.challenges[:72]))
            lines.append(
                f"Challenges of branch {number}: {challenges}{'…' * (len(transcript) > 72)}"
            )
        if rounds := useful_rounds(transcripts):
            lines.append(
                f"Round {rounds[0] + 1} is the first of {len(rounds)} with all three challenges. "
                "Lemma 4 adds z_s from challenge 2 to y_s from challenge 3."
            )
    if attempt.solution is None:
        return [*lines, f"F aborts: {attempt.outcome.value}."]
    s = attempt.solution
    return [*lines, f"F checks that s has weight {s.weight} and syndrome y[{j}]: s = {s.support}."]
