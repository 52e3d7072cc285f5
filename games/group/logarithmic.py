"""Anonymity of the logarithmic schemes: the paper's two proofs, each with one more hop.

Lemma 3 no longer covers all of the simulator, since the key that a round shows hides its point
only computationally. So the hop to the simulated proof is cut in two. All other games, and D₁ and
D₂, are the very classes of the paper's proofs.
"""

from typing import Any

import attrs
import numpy as np

from games.engine.game import oracle
from games.engine.proof import Hop, Proof
from games.group import cca, cpa
from games.group.game import GroupGame
from games.group.shared_coins import shared_coins
from schemes.arrays import Table, table
from schemes.errors import BadInput
from schemes.stern.logarithmic import LogArgument
from schemes.stern.proof import Proof as SternProof
from schemes.stern.proof import Statement
from schemes.stern.relation import Witness
from schemes.tape import Name, Tape
from simulators.logarithmic import ShownKeys
from simulators.signatures import simulate_proof


class DPF(GroupGame):
    """Hiding of the distributed point function: choose one root and a point, and tell whether the
    correction words are for that point or for a uniform one. The other root stays secret.
    """

    scheme = "cpa-log"

    def setup(self) -> None:
        self.roots, self.points = self.coins("roots"), self.coins("points")

    @oracle
    def words(self, salt: bytes, round: int, side: int, root: bytes, point: int) -> bytes:
        scheme, ell, size = _logarithmic(self), self.params.index_bits(self.members), len(root)
        self.require(len(salt) == 2 * size == 2 * self.params.seed_bytes, "a root is a seed")
        self.require(0 <= round < self.params.rounds and side in (0, 1), "round and side exist")
        self.require(0 <= point < 2**ell, "the point has ℓ bits")
        function = scheme.point_function(ell, salt, np.array([round]))
        key = ShownKeys(function, np.array([side]), table(root, 1, size), np.array([0]))
        points = np.array([point]) if self.b == 0 else key.random_points(self.points)
        return key.words(scheme, points, self.roots).tobytes()


class G1a(cpa.G0):
    """The proof in Σ* is simulated, but its keys are still for the true point j ⊕ b. As in Lemma 3,
    s and e are not needed. The root that a round hides is drawn afresh, which shows only to one who
    guesses a hidden seed.
    """

    def prove(self: Any, statement: Statement, witness: Witness, tape: Tape) -> SternProof:
        """Keys real."""
        (j,) = witness["x"].support

        def words_for(shown: ShownKeys) -> Table:
            return shown.words(self.GS, shown.pads ^ j, tape.child("roots"))

        return simulate_proof(_logarithmic(self), statement, tape, words_for)


class G3a(cca.G2):
    __doc__ = G1a.__doc__
    prove = G1a.prove


def by_hiding(before: Any, after: Any) -> Hop:
    """The hop in which the keys are for a uniform point, so that the proof needs no witness."""

    class D3(before):  # type: ignore[misc]
        """The correction words of each round with challenge 2 or 3 come from the challenger."""

        def prove(self, statement: Statement, witness: Witness, tape: Tape) -> SternProof:
            (j,) = witness["x"].support

            def words_for(shown: ShownKeys) -> Table:
                salt, rounds = shown.function.salt, shown.function.rounds
                words = [
                    self.challenger.words(salt, int(i), int(side), root.tobytes(), int(b ^ j))
                    for i, side, root, b in zip(
                        rounds, shown.sides, shown.roots, shown.pads, strict=True
                    )
                ]
                return table(b"".join(words), len(words), -1)

            return simulate_proof(self.GS, statement, tape, words_for)

    class OnTheGamesCoins(DPF):
        def coins(self, *name: Name) -> Tape:
            if "proof" not in vars(self):
                self.proof = shared_coins(super().coins("sign")).child("proof")
            return self.proof.child(*name)

    reason = "hiding of the point function"
    return Hop(before, after, assumes=DPF, reduction=D3, reason=reason, coupled=OnTheGamesCoins)


def _logarithmic(game: GroupGame) -> LogArgument:
    if not isinstance(game.GS, LogArgument):
        raise BadInput(f"this game is for cpa-log and cca-log, not for {game.setting.name}")
    return game.GS


def _for_the_log_scheme(proof: Proof, scheme: str, between: Any, simulated: str) -> Proof:
    """The paper's proof, with the game `between` before the one of the simulated proof."""
    hop = proof.hop_into(simulated)
    first, *rest = proof.replacing(
        simulated, Hop(hop.before, between, assumes=hop.assumes), by_hiding(between, hop.after)
    ).hops

    class G0(first.before):  # type: ignore[name-defined,misc]
        """The real experiment, on the logarithmic scheme: nothing is replaced."""

    G0.scheme = scheme  # The first game sets the scheme of a whole proof.
    return Proof(attrs.evolve(first, before=G0), *rest, hides_b=True)


CPA_PROOF = _for_the_log_scheme(cpa.PROOF, "cpa-log", G1a, simulated="G1")
CCA_PROOF = _for_the_log_scheme(cca.PROOF, "cca-log", G3a, simulated="G3")
