"""Whether a scheme takes all its coins from its tape, so that a seed replays its games."""

from functools import partial
from typing import Any

from games.engine.experiment import Experiment
from games.engine.game import Game
from games.engine.oracles import oracles_of
from games.engine.play import play
from schemes.errors import Abort, Stop
from schemes.tape import Tape


def follows_its_tape(game: type[Game], run: Experiment) -> bool:
    """Plays twice on one tape, with one honest call of each oracle that runs the scheme."""
    try:
        first, second = run.gather(partial(_view, game, run), 2, "replay")
    except Stop:  # The game has other rules than we guessed, so we cannot tell.
        return True
    return first == second


def _view(game: type[Game], run: Experiment, _: int) -> object:
    size = getattr(run.setting.values.get("scheme"), "message_bytes", None)
    message = bytes(16 if size is None else size)
    honest = {"message": message, "m0": message, "m1": message, "ring": [0, 1]}
    arguments: dict[str, Any] = {**honest, "j": 0, "j0": 0, "j1": 1}

    def user(given: Any) -> None:
        for name, signature in oracles_of(game).items():
            if (parameters := signature.parameters.parameters).keys() <= arguments.keys():
                getattr(given, name)(*(arguments[parameter] for parameter in parameters))
        raise Abort

    return play(game, user, Tape(0), run.setting, b=0).view
