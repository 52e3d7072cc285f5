"""One run of the reduction F, to be drawn as a tree."""

import attrs

from extractors.lemma4 import useful_rounds
from games.group.reduction_f import Attempt
from games.group.reduction_f_runs import random_attempt
from sternlab.commands.invocation import Options
from sternlab.commands.reduce import read_forger

FORGER, EPSILON = "flaky-forger", 0.33
"""It forges one time in three, so that the tree has dead branches too."""
MAX_TRIALS = 400
"""F succeeds once in twelve, so all of them fail with probability 10⁻¹⁵."""


@attrs.frozen
class Fork:
    attempt: Attempt
    trial: int
    command: str | None

    @property
    def runs(self) -> list[list[int] | None]:
        """The challenges of each run in turn, or None where it did not forge on the same query."""
        tree = self.attempt.tree
        forged = (transcript.challenges.tolist() for transcript in self.attempt.transcripts)
        indexes = [tree.index, *(rerun.index for rerun in tree.reruns)]
        return [next(forged) if index == tree.index else None for index in indexes]

    @property
    def useful(self) -> list[int]:
        return useful_rounds(self.attempt.transcripts)


def first_solving_fork(seed: int) -> Fork | None:
    request = read_forger(FORGER, Options(seed=seed), None, EPSILON, verbose=True)
    for trial in range(MAX_TRIALS):
        attempt = random_attempt(request.experiment, EPSILON, trial)
        if attempt.solution is not None:
            return Fork(attempt, trial, request.command(trial))
    return None
