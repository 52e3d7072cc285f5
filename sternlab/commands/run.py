"""`run`, `hybrids` and `reduce`, as Python calls.

An adversary is a function, a built-in name, "FILE.py:FUNCTION" or "MODULE:FUNCTION".
"""

from pathlib import Path
from typing import Unpack

import attrs

from games.engine.experiments import RunResult, run_experiment
from games.engine.measure import HybridsResult, run_chain
from games.group.chains import chain_named
from games.group.decisional import PROBLEMS, DecisionalResult, run_distinguisher
from games.group.syndrome import SolutionResult, SyndromeResult, run_reduction, solve_instance
from schemes.errors import BadInput, unknown
from sternlab.commands.invocation import AdversarySpec, Options, Request
from sternlab.files.instance_file import read_instance


def run(
    game: str,
    adversary: AdversarySpec,
    *,
    scheme: str | None = None,
    fresh_keys: bool = True,
    **options: Unpack[Options],
) -> RunResult:
    """Play "cpa-anonymity", "cca-anonymity" or "traceability" many times."""
    request = run_request(game, adversary, scheme, fresh_keys, options)
    with request.naming_the_replay():
        result = run_experiment(
            game,
            request.player,
            request.setting,
            fresh_keys=fresh_keys,
            confidence=request.confidence,
            **request.how,
        )
    return request.signed(attrs.evolve(result, predicted=request.predicted))


def run_request(
    game: str, adversary: AdversarySpec, scheme: str | None, fresh_keys: bool, options: Options
) -> Request:
    usual = "cpa" if game == "cpa-anonymity" else "cca"
    command = ["run", game, *["--scheme", str(scheme)] * (scheme not in (None, usual))]
    command += ["--fixed-keys"] * (not fresh_keys)
    return Request.read(command, game, scheme or usual, adversary, 1000, options)


def hybrids(
    chain: str, adversary: AdversarySpec, *, hop: str | None = None, **options: Unpack[Options]
) -> HybridsResult:
    """Measure every hop of the "cpa" or "cca" chain, or only the `hop` that ends in that game."""
    hops = chain_named(chain) if hop is None else chain_named(chain).only(hop)
    command = ["hybrids", chain, *(["--hop", hop] if hop else [])]
    request = Request.read(command, f"{chain}-anonymity", chain, adversary, 100, options)
    with request.naming_the_replay():
        player, setting = request.player, request.setting
        result = run_chain(hops, player, setting, confidence=request.confidence, **request.how)
    return request.signed(result)


def reduce(
    problem: str,
    adversary: AdversarySpec | None = None,
    *,
    scheme: str = "cca",
    instance: str | Path | None = None,
    epsilon: float | None = None,
    verbose: bool = False,
    **options: Unpack[Options],
) -> SyndromeResult | SolutionResult | DecisionalResult:
    """Turn the adversary into a solver of "sd", or a distinguisher for "dmce" or "dlpn".

    For "sd" only: `instance` is a file to solve, `epsilon` is the forger's chance of success if
    it is known, and `verbose` tells the story of one run.
    """
    if problem != "sd" and problem not in PROBLEMS:
        raise unknown("problem", problem, ["sd", *PROBLEMS])
    if problem != "sd" and (instance or epsilon is not None or verbose):
        raise BadInput("instance, epsilon and verbose apply only to the problem sd")
    if adversary is None and instance is None:
        raise BadInput("name an adversary: `sternlab list` shows the built-in ones")
    command = ["reduce", problem, *["--scheme", scheme] * (scheme != "cca")]
    command += ["--instance", str(instance)] * (instance is not None)
    command += ["--epsilon", str(epsilon)] * (epsilon is not None) + ["--verbose"] * verbose
    game = "traceability" if problem == "sd" else f"{scheme}-anonymity"
    trials = 1000 if instance else 100
    request = Request.read(command, game, scheme, adversary or "deep-decoder", trials, options)
    player, setting, how = request.player, request.setting, request.how
    with request.naming_the_replay():
        if problem != "sd":
            how |= {"confidence": request.confidence}
            return request.signed(run_distinguisher(problem, player, setting, **how))
        how |= {"epsilon": epsilon, "verbose": verbose}
        if instance is not None:
            return request.signed(solve_instance(read_instance(instance), player, setting, **how))
        return request.signed(run_reduction(player, setting, confidence=request.confidence, **how))
