"""`sternlab explain`: what one game, hop, proof, adversary, flaw, claim or term is."""

from __future__ import annotations

import difflib
import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import attrs

from adversaries.catalogue import ADVERSARIES
from games.engine.game import Game, is_game
from games.engine.oracles import oracles_of
from games.engine.proof import Hop, Proof
from games.group.catalogue import PROOFS
from games.group.flaws import FLAWS
from schemes.errors import BadInput, unknown
from schemes.group import GroupSignature
from schemes.params import PARAMETER_SETS
from sternlab.claims.catalogue import CLAIMS
from sternlab.commands.listing import parameters_in_words
from sternlab.commands.lookup import GAMES, find_flaw, names_a_file
from sternlab.explaining.blocks import Block, Figure
from sternlab.explaining.chain import Chain, legend_of
from sternlab.explaining.collecting import procedures_from, procedures_of
from sternlab.explaining.explanation import Explanation, changes_between
from sternlab.explaining.glossary import TERMS, term_named
from sternlab.explaining.plumbing import is_ours
from sternlab.explaining.procedures import compared
from sternlab.explaining.source import function_in, prose_of, python_of
from sternlab.files.user_code import load_object


def explain(name: Any) -> Explanation:
    """A name from `listing()`, "FILE.py:NAME", or a game, `Hop`, `Proof`, flaw or adversary itself.

    In a proof, "cca/G4" is one game with its changes marked, and "cca/G3-G4" is only the hop.
    """
    if not isinstance(name, str):
        known = {**GAMES, **PROOFS, **FLAWS}
        builtin = next((key for key, thing in known.items() if thing is name), None)
        return explain(builtin) if builtin else _thing(name, None)
    if names_a_file(name):
        file, colon, inside = name.rpartition(":")
        first, slash, part = inside.partition("/") if colon else (inside, "", "")
        thing = load_object(spec := file + colon + first)
        if slash and not isinstance(thing, Proof):
            raise BadInput(f"only a proof has games to name after a /, and {first} is not one")
        return _part_of(thing, spec, part) if slash else _thing(thing, spec)
    if found := _builtin(name):
        return found
    games = [f"{scheme}/{game}" for scheme, proof in PROOFS.items() for game in proof.games]
    terms = [word for term in TERMS for word in term.names]
    names = [*GAMES, *PROOFS, *games, *FLAWS, *CLAIMS, *(a.name for a in ADVERSARIES), *terms]
    in_a_proof = [game for game in games if game.endswith(f"/{name}")][:1]
    (nearest,) = in_a_proof or difflib.get_close_matches(name, names, n=1, cutoff=0.6) or [None]
    hint = f": did you mean {nearest!r}?" if nearest else "."
    raise BadInput(f"nothing is called {name!r}{hint} See `sternlab list`")


def _builtin(name: str) -> Explanation | None:
    scheme, _, part = name.partition("/")
    if name in PROOFS:
        return _proof(PROOFS[name], name, name)
    if scheme in PROOFS and re.match(r"G\d", part):
        return attrs.evolve(_part_of(PROOFS[scheme], scheme, part), claim=CLAIMS.get(name))
    if name.removeprefix("flaw/") in FLAWS:
        name = name.removeprefix("flaw/")
        return _flaw(find_flaw(name)[0], name)
    if claim := CLAIMS.get(name):
        return Explanation(name, f"a claim from {claim.place}", claim.statement, claim=claim)
    if forms := [adversary for adversary in ADVERSARIES if adversary.name == name]:
        text = " ".join(f"In {' and '.join(form.games)}: {form.summary}" for form in forms)
        source = "\n\n".join(python_of(form.function) for form in forms)
        functions = [function for form in forms if (function := function_in(form.function))]
        figures = partial(map, lambda function: Figure(procedures_from(function, name)), functions)
        return Explanation(name, "an adversary", text, source=source, on_paper=figures)
    if name in PARAMETER_SETS:
        return Explanation(name, "a set of parameters", parameters_in_words(name))
    term = term_named(name)
    if name.lower() in GAMES:
        game = _game(GAMES[name.lower()], name)
        return attrs.evolve(game, heading=term.title, text=term.text) if term else game
    return Explanation(name, term.title, term.text) if term else None


def _thing(thing: Any, spec: str | None) -> Explanation:
    name = spec or getattr(thing, "__name__", type(thing).__name__.lower())
    if isinstance(thing, Proof):
        return _proof(thing, name, spec)
    if isinstance(thing, Hop):
        (proof := Proof(thing)).check()
        return _hop(Chain(proof), proof.hops[0], spec or thing.name)
    if is_game(thing):
        for proof in _proofs_beside(thing):
            for title, game in proof.games.items():
                if game is thing:
                    return _game_of(Chain(proof), title, name)
        return _game(thing, name)
    if isinstance(thing, type) and issubclass(thing, GroupSignature):
        return _flaw(thing, name)
    if function := function_in(thing):
        figure = Figure(procedures_from(function, name.rpartition(":")[2]))
        source = python_of(function)
        return Explanation(name, "an adversary", prose_of(function), source=source, blocks=[figure])
    kinds = "a game, a hop, a proof, an adversary's function, or a flaw"
    raise BadInput(f"explain takes {kinds} (a subclass of GroupSignature), and {name} is none")


def _proofs_beside(game: type[Game]) -> Iterator[Proof]:
    """The well-formed ones of the file or notebook that defines it."""
    for proof in list(getattr(sys.modules.get(game.__module__), "__dict__", {}).values()):
        if isinstance(proof, Proof):
            try:
                proof.check()
            except BadInput:
                continue
            yield proof


def _proof(proof: Proof, name: str, spec: str | None) -> Explanation:
    proof.check()
    chain, first, last = Chain(proof), proof.hops[0].names[0], proof.hops[-1].names[1]
    count = "one hop" if len(proof.hops) == 1 else f"{len(proof.hops)} hops"
    before, after = proof.hops[0].names
    commands = spec and [
        f"sternlab explain {shlex.quote(f'{spec}/{after}')}  # a whole game",
        f"sternlab explain {shlex.quote(f'{spec}/{before}-{after}')}  # only a hop",
    ]
    return Explanation(
        name,
        f"a proof in {count}, from {first} to {last}",
        chain.opening,
        blocks=list(chain.overview()),
        on_paper=chain.in_full,
        commands=commands or [],
    )


def _part_of(proof: Proof, spec: str, part: str) -> Explanation:
    proof.check()
    chain, name = Chain(proof), f"{spec}/{part}"
    hops = {arrow.join(hop.names): hop for arrow in ("-", "→", "->") for hop in proof.hops}
    if part in chain.games:
        return _game_of(chain, part, name)
    if part in hops:
        return _hop(chain, hops[part], name)
    raise unknown(f"game or hop of {spec}:", part, [*chain.games, *[*hops][: len(proof.hops)]])


def _game_of(chain: Chain, title: str, name: str) -> Explanation:
    if title == next(iter(chain.games)):
        figure, text = chain.first, chain.opening
        heading = "the experiment itself" if is_ours(chain.games[title]) else "a proof's first game"
        return Explanation(name, heading, text, [], figure.python, blocks=[figure])
    hop = chain.proof.hop_into(title)
    return _about(hop, name, chain.whole(hop), [chain.whole(hop)])


def _hop(chain: Chain, hop: Hop, name: str) -> Explanation:
    """A slide has no room for what the symbols mean."""
    blocks = list(chain.hop(hop))
    about = _about(hop, name, chain.whole(hop), [*blocks, legend_of(hop)])
    return attrs.evolve(about, on_paper=lambda: blocks)


def _about(hop: Hop, name: str, game: Figure, blocks: Sequence[Block]) -> Explanation:
    heading = f"the hop {hop.name}, which rests on {hop.rests_on}"
    changes = changes_between(hop.before, hop.after)
    return Explanation(name, heading, hop.justification, changes, game.python, blocks=blocks)


def _game(game: type[Game], name: str) -> Explanation:
    """A user's game that is in no proof is compared with the game that it extends."""
    title = name if is_ours(game) else game.__name__
    base: Any = next((base for base in game.__mro__[1:] if is_game(base)), Game)
    if is_ours(game) or not (oracles_of(base) or base.setup is not Game.setup):
        figure = Figure(procedures_of(game, title))
        return Explanation(name, "a game", prose_of(game), [], figure.python, blocks=[figure])
    before, after = (procedures_of(one, title, [base, game]) for one in (base, game))
    figure = Figure(compared(before, after), (base.__name__, title))
    heading, changes = f"a game that extends {base.__name__}", changes_between(base, game)
    return Explanation(name, heading, prose_of(game), changes, figure.python, blocks=[figure])


def _flaw(flaw: type[GroupSignature], name: str) -> Explanation:
    base = next(base for base in flaw.__mro__[1:] if is_ours(base) and base not in FLAWS.values())
    changes = changes_between(base, flaw)
    claim, commands = CLAIMS.get(f"flaw/{name}"), [f"sternlab audit {shlex.quote(name)}"]
    is_named = name in FLAWS or names_a_file(name)
    return Explanation(
        name, "a flaw", prose_of(flaw), changes, claim=claim, commands=commands if is_named else []
    )
