"""Cheats that run the honest prover's code on a false witness, or on coins of their choice."""

from functools import partial

from games.protocols.cheats.bench import Bench, Prover
from games.protocols.cheats.edits import variants
from games.protocols.cheats.withheld import never_aborting
from games.protocols.steering import Coins, Draw, odd_values
from games.protocols.subject import Instance

EDITS = 40


def near_misses(bench: Bench) -> None:
    subject, (statement, witness), other = bench.subject, bench.instance, bench.other().witness
    misses = [("", each) for each in (*subject.false_witnesses(statement, bench.tape), other)]
    edits = variants(witness, other, bench.moduli, bench.tape, EDITS)
    misses += [(f": {part}the true one, {how}", new) for part, how, new in edits]
    prover = never_aborting(bench)
    for words, miss in misses:
        if not subject.holds(statement, miss):
            source = f"a prover with a false witness{words}"
            bench.attempt(source, prover(Instance(statement, miss), bench.tape.fork().child))


def odd_coins(bench: Bench) -> None:
    """A mask of zero, a scalar that has no inverse, a permutation that is none."""
    statement, places = bench.instance.statement, bench.honest[0].places
    coins = Coins(bench.tape.fork())
    bench.honest_code(bench.instance, coins.tape)
    false = Instance(statement, bench.other().witness)
    for words, changes in _choices(bench, coins):
        for instance, who in (bench.instance, "the true"), (false, "a false"):
            prover = bench.honest_code(instance, partial(coins.tape, changes))
            bench.attempt(f"a prover with {who} witness, and {words}", prover)
    coins = Coins(bench.tape.fork())
    bench.simulated(places, coins.tape())
    for words, changes in _choices(bench, coins):
        if run := bench.simulated(places, coins.tape(changes)):
            prover = Prover(run.commitment, lambda _, run=run: [run.responses])  # type: ignore[misc]
            bench.attempt(f"one simulated response for every challenge, with {words}", prover)


def _choices(bench: Bench, coins: Coins) -> list[tuple[str, dict[Draw, object]]]:
    sorts = coins.sorts()[:8]
    groups = {"every coin": list(coins.fair)}
    if len(sorts) > 1:
        groups |= {f"every {draws[0]}": draws for draws in sorts}
    for draws in sorts:
        if len(draws) > 1:
            draw = draws[bench.tape.below(len(draws))]
            groups[f"draw {draw.number} of {draw}"] = [draw]
    choices = []
    for which, draws in groups.items():
        odd = {draw: odd_values(draw) for draw in draws}
        for how in "least", "too low", "too high", "greatest", "middle", "repeat a value":
            if changes := {draw: values[how] for draw, values in odd.items() if how in values}:
                choices.append((f"{which} made {how}", changes))
    return choices
