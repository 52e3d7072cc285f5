"""`sternlab run`: one game, many times."""

from typing import Unpack

import attrs

from games.engine.experiment import Experiment
from games.engine.game import Game
from games.engine.win_rate import RunResult, run_game
from games.standard.replays import follows_its_tape
from sternlab.commands.command_line import CommandLine
from sternlab.commands.invocation import Invocation, Options
from sternlab.commands.lookup import AdversarySpec, Found, find_game


def run(
    game: str | type[Game],
    adversary: AdversarySpec,
    *,
    fresh_keys: bool = True,
    **options: Unpack[Options],
) -> RunResult:
    """Play a game many times, and measure how often the adversary wins.

    The game, the adversary and the `scheme` are each a built-in name, "FILE.py:NAME",
    "MODULE:NAME", or the class or function itself.
    """
    found = find_game(game)
    invocation = read_run(found, adversary, fresh_keys, options)

    def work(experiment: Experiment) -> RunResult:
        result = run_game(found.thing, experiment, found.name)
        if scheme := experiment.setting.users_code.get("scheme's code"):
            result = attrs.evolve(
                result,
                replays=result.partial or follows_its_tape(found.thing, experiment),
                fresh_keys=fresh_keys and not getattr(scheme, "fixed_keys", False),
            )
        return attrs.evolve(result, predicted=predicted(found, invocation))

    return invocation.perform(work)


def read_run(
    game: Found, adversary: AdversarySpec, fresh_keys: bool, options: Options
) -> Invocation:
    start = CommandLine.of("run", game.spec).plus(fixed_keys=not fresh_keys)
    return Invocation.read(
        start, game, [game.thing], adversary, options, default_trials=1000, fresh_keys=fresh_keys
    )


def predicted(game: Found, invocation: Invocation) -> float | None:
    """The win rate by theory, for a built-in attack on a built-in game and scheme."""
    attack, experiment = invocation.builtin, invocation.experiment
    if attack and game.is_builtin and not experiment.setting.users_code.get("scheme's code"):
        return attack.predict(experiment.setting, experiment.player.budget)
    return None
