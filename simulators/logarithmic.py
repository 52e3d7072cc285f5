"""The simulator of the logarithmic argument: Lemma 3, with keys for a random point."""

from collections.abc import Callable

import attrs
import numpy as np

from schemes.arrays import Array, Table, table
from schemes.point_function import PointFunction
from schemes.stern.logarithmic import LogArgument
from schemes.stern.proof import Proof, Statement
from schemes.stern.protocol import by_challenge
from schemes.stern.shares import SplitRelation
from schemes.tape import Tape


@attrs.frozen(eq=False, repr=False)
class ShownKeys:
    """The rounds with challenge 2 or 3. Each shows its pad b, and the root of one side."""

    function: PointFunction
    sides: Array
    roots: Table
    pads: Array

    def words(self, argument: LogArgument, points: Array, tape: Tape) -> Table:
        """Correction words for these points. The roots that stay hidden are drawn from `tape`."""
        count, size = self.roots.shape
        hidden = table(b"".join(tape.read(size) for _ in range(count)), count, size)
        shows_k0 = self.sides[:, None] == 0
        k0, k1 = np.where(shows_k0, self.roots, hidden), np.where(shows_k0, hidden, self.roots)
        return argument.correction_words(self.function, points, k0, k1)

    def random_points(self, tape: Tape) -> Array:
        return np.array([tape.below(1 << self.function.ell) for _ in self.roots])


WordsFor = Callable[[ShownKeys], Table]


def proof_for_digest(
    argument: LogArgument,
    statement: Statement,
    digest: bytes,
    tape: Tape,
    words_for: WordsFor | None = None,
) -> Proof:
    """Responses to the challenges of `digest`. The commitments that they open follow from them.

    Challenge 1 shows a uniform b₁ and uniform valid values, as it does for any witness. On the
    other two, the words are for a random point, unless `words_for` makes them.
    """
    relation, params = statement.relation, statement.params
    challenges, seeds = argument.challenges(digest, params.rounds), argument.seeds(params, tape)
    w = argument.stand_in_rows(statement, tape.child("stand-in"))
    proof: Proof = argument.first_move(statement, w, seeds).answer(digest, challenges)
    if not len(rounds := np.flatnonzero(challenges != 1)):
        return proof
    parts, salt, sides = SplitRelation(relation), seeds.salt, 3 - challenges[rounds]
    b, _ = parts.split(
        argument.permutations(relation, salt, rounds, seeds.permutation_seed[rounds])[0]
    )
    _, k0 = argument.permuted_masks(parts.masked, salt, rounds, seeds.mask_seed[rounds])
    roots = np.where(sides[:, None] == 0, k0, seeds.rho3[rounds])
    shown = ShownKeys(argument.point_function(parts.index.ell, salt, rounds), sides, roots, b)
    if words_for:
        words = words_for(shown)
    else:
        words = shown.words(
            argument, shown.random_points(tape.child("points")), tape.child("roots")
        )
    for challenge, places in by_challenge(challenges[rounds]).items():
        proof.records[challenge]["words"] = words[places]
    return proof
