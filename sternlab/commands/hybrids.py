"""`sternlab hybrids`: every game of a proof, against one adversary."""

from functools import partial
from typing import Unpack

from games.engine.game import Game
from games.engine.hybrids import run_proof
from games.engine.proof import Proof
from games.engine.proof_result import HybridsResult
from sternlab.commands.command_line import CommandLine
from sternlab.commands.invocation import Invocation, Options
from sternlab.commands.lookup import AdversarySpec, find_proof


def hybrids(
    chain: str | Proof,
    adversary: AdversarySpec,
    *,
    hop: str | None = None,
    reductions: bool = True,
    **options: Unpack[Options],
) -> HybridsResult:
    """Measure and check every hop of a proof, or only the `hop` that ends in that game.

    `chain` is a `Proof`, "FILE.py:NAME", or a built-in name such as "cca". Without `reductions`,
    the gaps of the hops that have one are only measured, which is quicker.
    """
    found = find_proof(chain)
    if hop is not None:
        found.thing.hop_into(hop)
    start = CommandLine.of("hybrids", found.spec).plus(hop=hop, no_reductions=not reductions)
    invocation = Invocation.read(
        start, found, all_games(found.thing), adversary, options, default_trials=100
    )
    return invocation.perform(
        partial(run_proof, found.thing, name=found.name, hop=hop, reductions=reductions)
    )


def all_games(proof: Proof) -> list[type[Game]]:
    """Those of the chain, then those of its reductions and their problems."""
    others = (game for hop in proof.hops if hop.reduction for game in (hop.reduction, hop.assumes))
    return [*proof.games.values(), *(game for game in others if isinstance(game, type))]
