"""`sternlab reduce`: an adversary becomes a solver of a hard problem."""

from functools import partial
from pathlib import Path
from typing import Unpack

from games.engine.proof import Proof
from games.engine.reductions import DecisionalResult, run_reductions
from games.group.catalogue import PROBLEMS, PROOFS
from games.group.reduction_f_runs import (
    SolutionResult,
    SyndromeResult,
    run_reduction,
    solve_instance,
)
from schemes.errors import BadInput, unknown
from sternlab.commands.command_line import CommandLine, unless
from sternlab.commands.hybrids import all_games
from sternlab.commands.invocation import Invocation, Options
from sternlab.commands.lookup import AdversarySpec, find_game, find_proof, names_a_file
from sternlab.files.instance_file import read_instance


def reduce(
    problem: str | Proof,
    adversary: AdversarySpec | None = None,
    *,
    instance: str | Path | None = None,
    epsilon: float | None = None,
    verbose: bool = False,
    **options: Unpack[Options],
) -> SyndromeResult | SolutionResult | DecisionalResult:
    """Turn the adversary into a solver of "sd", or a distinguisher for "dmce" or "dlpn".

    For a proof of your own, it plays each of the proof's reductions against its problem.

    For "sd" only: `instance` is a file to solve, `epsilon` is the forger's chance of success if
    it is known, and `verbose` tells the story of one run.
    """
    if isinstance(problem, str) and not names_a_file(problem) and problem not in PROBLEMS:
        raise unknown("problem", problem, PROBLEMS)
    if problem != "sd" and (instance or epsilon is not None or verbose):
        raise BadInput("instance, epsilon and verbose apply only to the problem sd")
    if adversary is None and instance is None:
        raise BadInput("name an adversary: `sternlab list adversaries` shows the built-in ones")
    adversary = adversary or "deep-decoder"
    if problem != "sd":
        return _decide(problem, adversary, options)

    invocation = read_forger(adversary, options, instance, epsilon, verbose)
    if not invocation.experiment.setting.has_parts:
        raise BadInput("F simulates Stern's protocol, so it takes only our schemes and their flaws")
    if instance is None:
        return invocation.perform(partial(run_reduction, epsilon=epsilon, verbose=verbose))
    solve = partial(solve_instance, read_instance(instance), epsilon=epsilon, verbose=verbose)
    return invocation.perform(solve)


def read_forger(
    forger: AdversarySpec,
    options: Options,
    instance: str | Path | None,
    epsilon: float | None,
    verbose: bool,
) -> Invocation:
    start = CommandLine.of("reduce", "sd").plus(instance=instance, epsilon=epsilon, verbose=verbose)
    game, trials = find_game("traceability"), 1000 if instance else 100
    return Invocation.read(start, game, [game.thing], forger, options, default_trials=trials)


def _decide(problem: str | Proof, adversary: AdversarySpec, options: Options) -> DecisionalResult:
    if isinstance(problem, str) and problem in PROBLEMS:
        usual = "cca-log" if problem == "dpf" else "cca"
        scheme = options.pop("scheme", None) or usual
        if scheme not in PROOFS:
            raise unknown("scheme", scheme, PROOFS)
        found, name = find_proof(scheme), problem
        start = CommandLine.of("reduce", problem).plus(scheme=unless(usual, scheme))
        hops = tuple(hop for hop in found.thing.hops if hop.assumes is PROBLEMS[problem])
        if not hops:
            raise BadInput(f"no hop of the proof of {scheme} rests on {problem}")
    else:
        found = find_proof(problem)
        name, start = found.name, CommandLine.of("reduce", found.spec)
        if not (hops := tuple(hop for hop in found.thing.hops if hop.reduction)):
            raise BadInput(f"no hop of {name} has a reduction")
    games = all_games(found.thing)
    invocation = Invocation.read(start, found, games, adversary, options, default_trials=100)
    return invocation.perform(partial(run_reductions, hops, problem=name))
