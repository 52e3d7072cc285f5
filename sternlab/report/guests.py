"""A user's own adversaries, each put through every game that it can play."""

import inspect
from collections.abc import Sequence
from typing import Any

import attrs

import sternlab
from games.group.catalogue import GAMES
from schemes.errors import BadInput
from sternlab.commands.lookup import find_adversary
from sternlab.report.saved import Record, record_of

RUN_TRIALS, CHAIN_TRIALS = 100, 32


@attrs.define
class Guest:
    name: str
    description: str = ""
    runs: list[Record] = attrs.Factory(list)
    hybrids: list[Record] = attrs.Factory(list)
    stopped: list[tuple[str, str]] = attrs.Factory(list)
    """What it could not play, and why."""


def play(adversary: str, flaws: Sequence[str], **how: Any) -> Guest:
    """A function does not say which game it is for, so the games that stop it are left out."""
    guest = Guest(adversary)
    for flaw in (None, *flaws):
        for game in GAMES:
            chain, _, anonymity = game.partition("-")
            options = {"flaw": flaw, **how}
            what = game + f" under {flaw}" * bool(flaw)
            try:
                player = find_adversary(adversary, GAMES[game])
                guest.description = inspect.getdoc(player[0].function) or ""
                run = sternlab.run(game, adversary, trials=RUN_TRIALS, **options)
                guest.runs.append(record_of(run))
                if anonymity:
                    what = f"the hybrids of {what}"
                    hybrids = sternlab.hybrids(chain, adversary, trials=CHAIN_TRIALS, **options)
                    guest.hybrids.append(record_of(hybrids))
            except BadInput as error:
                guest.stopped.append((what, str(error).partition("\n")[0]))
    if not guest.runs:
        causes = {cause: game for game, cause in guest.stopped[: len(GAMES)]}
        if len(causes) == 1:
            raise BadInput(f"{adversary} can play no game: {next(iter(causes))}")
        told = "; ".join(f"in {game}, {cause}" for cause, game in causes.items())
        raise BadInput(f"{adversary} can play no game: {told}")
    return guest
