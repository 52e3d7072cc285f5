"""Games, proofs, schemes, flaws and adversaries: by a built-in name, from a file, or as given."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import attrs

from adversaries.catalogue import ADVERSARIES, ANY_DECISION_GAME, Adversary
from games import standard
from games.engine.game import Game, is_game, is_search
from games.engine.players import Player
from games.engine.proof import Proof
from games.group import catalogue as paper
from games.group.flaws import FLAWS
from schemes.errors import BadInput, integer, unknown
from sternlab.files.user_code import load_object, spec_of

AdversarySpec = str | Callable[..., Any]

GAMES: dict[str, type[Game]] = {**paper.GAMES, **standard.GAMES, **paper.PROBLEMS}


@attrs.frozen
class Found:
    """`spec` is how the command line names it, or None if it lives in no file."""

    thing: Any
    name: str
    spec: str | None
    is_builtin: bool = False
    given: str | None = None
    """The file and the name, if that is how it was asked for."""


def names_a_file(text: str) -> bool:
    return ":" in text or text.endswith(".py")


def find(kind: str, given: Any, builtins: Mapping[str, Any]) -> Found:
    if not isinstance(given, str):
        if name := next((name for name, known in builtins.items() if known is given), None):
            return Found(given, name, name, True)
        return Found(given, getattr(given, "__name__", type(given).__name__), spec_of(given))
    if names_a_file(given):
        return Found(load_object(given), given.rpartition(":")[2], given, given=given)
    if given not in builtins:
        raise unknown(kind, given, builtins)
    return Found(builtins[given], given, given, True)


def find_game(game: str | type[Game]) -> Found:
    found = find("game", game, GAMES)
    if not is_game(found.thing):
        hint = ": `hybrids` plays a proof" if isinstance(found.thing, Proof) else ""
        raise BadInput(f"a game is a subclass of games.Game, and {found.name} is not one{hint}")
    return found


def find_proof(proof: str | Proof) -> Found:
    found = find("chain", proof, paper.PROOFS)
    if not isinstance(found.thing, Proof):
        hint = ": `run` plays a game" if is_game(found.thing) else ""
        raise BadInput(f"a chain is a games.Proof, and {found.name} is not one{hint}")
    found.thing.check()
    return found


def find_flaw(flaw: Any) -> tuple[Any, str | None]:
    if flaw is None:
        return None, None
    found = find("flaw", flaw, FLAWS)
    return found.thing, found.spec


def beside(name: AdversarySpec, *specs: object) -> AdversarySpec:
    """A bare name is first looked for in the files that the game, proof or scheme came from."""
    if isinstance(name, str) and name.isidentifier():
        for spec in specs:
            if isinstance(spec, str) and ":" in spec:
                with suppress(BadInput):
                    if inspect.isfunction(load_object(own := f"{spec.rpartition(':')[0]}:{name}")):
                        return own
    return name


def find_adversary(
    adversary: AdversarySpec, game: type[Game], budget: int | None = None
) -> tuple[Player, Adversary | None, str | None]:
    builtin, spec = None, adversary if isinstance(adversary, str) else spec_of(adversary)
    if not isinstance(adversary, str):
        player = Player.of(adversary)
    elif names_a_file(adversary):
        player = attrs.evolve(Player.of(load_object(adversary)), name=adversary)
    else:
        builtin = _builtin(adversary, game)
        player = Player(builtin.function, adversary)
    if budget is not None:
        if "budget" not in inspect.signature(player.function).parameters:
            raise BadInput(f"the adversary {player.name} takes no budget")
        if (budget := integer(budget, "budget")) < 1:
            raise BadInput(f"a budget is at least 1, not {budget}")
        player = attrs.evolve(player, budget=budget)
    return player, builtin, spec


def _builtin(name: str, game: type[Game]) -> Adversary:
    """An attack on a built-in game plays that game's subclasses too."""
    kinds = [kind for base in game.__mro__ for kind, known in GAMES.items() if known is base]
    if not is_search(game):
        kinds.append(ANY_DECISION_GAME)
    playing = [a for kind in kinds for a in ADVERSARIES if kind in a.games]
    if found := next((adversary for adversary in playing if adversary.name == name), None):
        return found
    if games := [kind for a in ADVERSARIES if a.name == name for kind in a.games]:
        this = kinds[0] if kinds and kinds[0] in GAMES else game.__name__
        raise BadInput(f"{name} does not play {this}, only {', '.join(games)}")
    raise unknown("adversary", name, [*dict.fromkeys(a.name for a in playing), "FILE.py:FUNCTION"])
