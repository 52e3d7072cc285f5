"""Rewinding a whole game, for reductions to search problems."""

from collections.abc import Callable
from typing import Any

import attrs

from extractors.forking import ForkTree, fork
from games.engine.coins import Coins
from games.engine.game import Game, is_game, is_search
from games.engine.parameters import Parameters
from games.engine.play import DEFAULTS, Adversary, Play, Table
from games.engine.views import snapshot
from schemes.errors import Abort, GameError, NotDeterministic, RuleViolation, definition_line
from schemes.tape import Tape

LOST = "the adversary did not win"
NO_FRESH_QUERY = "its output hangs on no query that H answered afresh"
OUT_OF_RERUNS = "the reruns ran out"
NOT_DETERMINISTIC = (
    "the adversary is not deterministic in its tape: with the same tape and the same answers it "
    "gave another output. Draw every coin from game.tape, and keep no state"
)


def rewind(
    game: type[Game],
    adversary: Adversary,
    tape: Tape,
    *,
    branches: int = 2,
    epsilon: float = 1.0,
    guessing: float = 0.0,
    watch: Callable[[ForkTree[Play]], object] | None = None,
    parameters: Parameters = DEFAULTS,
    **attributes: Any,
) -> list[Play]:
    """Winning plays that share all coins, and H's answers up to the query that they hang on.

    The game names that query with a method `critical_query(self, output)`, and gets `attributes`
    as its own. Each play has the adversary's `output` and the `game` as it ended. If there are not
    enough, this raises `Abort` with the cause. `epsilon` and `guessing` set the number of reruns,
    as for `extractors.fork`, whose tree is shown to `watch`.
    """
    if not (is_game(game) and is_search(game) and hasattr(game, "critical_query")):
        needs = "a game with the methods wins and critical_query"
        raise GameError(f"rewind takes {needs}, not {game!r}{definition_line(game)}")
    parameters = attrs.evolve(parameters, changes={**parameters.changes, **attributes})
    plays: list[Play] = []

    def algorithm(coins: Tape, H: Callable[[bytes], bytes]) -> tuple[bytes, Play] | None:
        played = Table(game, Coins(coins), parameters, record=False, hash=H).play(adversary)
        plays.append(played)
        # The second run is fork's replay of the first. It cannot compare plays, which hold a game.
        if len(plays) == 2 and snapshot(played.output) != snapshot(plays[0].output):
            raise RuleViolation(NOT_DETERMINISTIC)
        return (_critical_query(played), played) if played.won else None

    try:
        tree = fork(algorithm, branches, epsilon=epsilon, guessing=guessing, tape=tape)
    except NotDeterministic as error:
        raise RuleViolation(str(error)) from None
    if watch:
        watch(tree)
    if tree.index is None:
        raise Abort(NO_FRESH_QUERY if plays[0].won else plays[0].aborted or LOST)
    if not tree.complete:
        raise Abort(OUT_OF_RERUNS)
    return tree.outputs


def _critical_query(played: Play) -> bytes:
    try:
        return bytes(memoryview(played.game.critical_query(played.output)))
    except Exception as error:
        heading = f"critical_query of the game {type(played.game).__name__} gave no bytes"
        raise GameError.because_of(error, heading) from None
