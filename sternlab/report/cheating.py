"""How often a prover with no key gets through: the measurements, and the curves of theory."""

from collections.abc import Sequence

import attrs

from sternlab.report.saved import Record

MAX_ROUNDS = 26


@attrs.frozen
class Series:
    queries: int
    runs: list[Record]

    def theory(self, rounds: float) -> float:
        return 1 - (1 - (2 / 3) ** rounds) ** self.queries

    @property
    def curve(self) -> list[tuple[float, float]]:
        return [(i / 4, self.theory(i / 4)) for i in range(4 * MAX_ROUNDS + 1)]


def cheating_series(runs: Sequence[Record]) -> list[Series]:
    by_queries: dict[int, list[Record]] = {}
    for run in runs:
        is_grinder = (run.game, run.adversary, run.flaw) == ("traceability", "grinder", None)
        if is_grinder and run.budget and run.parameters.rounds <= MAX_ROUNDS:
            by_queries.setdefault(run.budget, []).append(run)
    return [Series(queries, by_queries[queries]) for queries in sorted(by_queries)]
