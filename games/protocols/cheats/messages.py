"""Cheats that change the messages of a run."""

import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from games.protocols.calls import Refused
from games.protocols.cheats.bench import Bench, Prover
from games.protocols.cheats.edits import Change, constant, cut, each_leaf, variants
from games.protocols.shapes import MISFIT, Node, at, nodes, parts, replaced
from games.protocols.subject import Run
from simulators.statistics.values import brief

EDITS, GUESSES, RANDOM_SUBSETS = 60, 200, 30


def edited_responses(bench: Bench) -> None:
    """A verifier that skips a check accepts a wrong response, and the extractor trips on it."""
    for place, run in list(enumerate(bench.honest, 1))[:4]:
        foreign = [*bench.honest_code(bench.instance).answers(run.places), run.responses][0]
        for i, response in enumerate(run.responses):
            edits = variants(response, foreign[i], bench.moduli, bench.tape, EDITS)
            for part, how, new in itertools.chain(edits, [("", "replaced by None", None)]):
                _try_response(bench, run, i, new, f"{part}response {place} {how}")


def guessed_responses(bench: Bench) -> None:
    """A verifier that compares only a few bits accepts a random response before long."""
    run, tape = bench.honest[bench.tape.below(len(bench.honest))], bench.tape
    guess = each_leaf(lambda x: tape.below(abs(x) + 2))
    found = [node for node in nodes(run.responses[-1], tape) if parts(node.value) is None]
    for node in itertools.islice(itertools.cycle(found), GUESSES):
        with suppress(*MISFIT):
            new = replaced(run.responses[-1], node.path, guess(node.value))
            _try_response(bench, run, len(run.places) - 1, new, f"response{node.name} guessed")


def _try_response(bench: Bench, target: Run, i: int, new: Any, words: str) -> None:
    """Every run that has been asked the same so far gives the new response in round i."""
    bench.charge()
    edited, others = [], []
    for run in bench.honest:
        if run.places[: i + 1] != target.places[: i + 1]:
            others.append(run)
            continue
        run = run._replace(responses=(*run.responses[:i], new, *run.responses[i + 1 :]))
        if bench.subject.verify(bench.instance.statement, run):
            edited.append(run)
    if edited:
        bench.extract(f"the honest prover, with {words}", edited + others)


def degenerate_messages(bench: Bench) -> None:
    """Zero, one, a modulus or nothing at all, in several fields at once, as in 0ᵉ = 0·Xᶜ."""
    tape, first = bench.tape, bench.honest[0]
    values = _degenerate_values(bench.moduli)
    in_commitment = nodes((first.commitment,), tape)[1:]
    in_responses = nodes(first.responses, tape)[len(first.responses) == 1 :]
    pairs = sorted(
        itertools.product(in_commitment, in_responses),
        key=lambda pair: len(pair[0].path) + len(pair[1].path),
    )
    for a, b in itertools.product(values, repeat=2):
        _try_degenerate(bench, [(pairs[0][0], a)], [(pairs[0][1], b)], values)
    for value in values:
        _try_degenerate(bench, [(in_commitment[0], value)], [], values)
        for ours, theirs in pairs[1 : 60 if value == "0" else 12]:
            _try_degenerate(bench, [(ours, value)], [(theirs, value)], values)
    names = list(values)
    for _ in range(RANDOM_SUBSETS if len(pairs) > 1 else 0):
        two = ["0", names[tape.below(len(names))]]
        chosen = [
            [(node, two[tape.bit()]) for node in found[:12] if not tape.below(3)]
            for found in (in_commitment, in_responses)
        ]
        _try_degenerate(bench, chosen[0], chosen[1], values)


def _degenerate_values(moduli: Sequence[int]) -> dict[str, Change]:
    numbers = [0, 1, *moduli[:3], *(m - 1 for m in moduli[:1]), -1]
    values = {brief(number): constant(number) for number in numbers}
    return values | {"None": lambda _: None, "empty": cut(0), "cut to one entry": cut(1)}


def _try_degenerate(
    bench: Bench,
    in_commitment: list[tuple[Node, str]],
    in_responses: list[tuple[Node, str]],
    values: dict[str, Change],
) -> None:
    def changed(value: Any, chosen: list[tuple[Node, str]]) -> Any:
        for node, name in chosen:
            value = replaced(value, node.path, values[name](at(value, node.path)))
        return value

    honest = {run.places: run.responses for run in bench.honest}

    def answers(places: Any) -> Iterator[Any]:
        if places in honest:
            responses = changed(honest[places], in_responses)
            if responses is not None and len(responses) == len(places):
                yield responses

    skip = 0 if bench.subject.has_rounds else len("[0]")
    words = [f"commitment{node.name[3:]} = {name}" for node, name in in_commitment]
    words += [f"response{node.name[skip:]} = {name}" for node, name in in_responses]
    # A short list may happen to stand for one that ends in zeros.
    is_cut = any(name in ("empty", "cut to one entry") for _, name in in_commitment + in_responses)
    with suppress(*MISFIT):
        (commitment,) = changed((bench.honest[0].commitment,), in_commitment)
        source = f"degenerate messages, with {' and '.join(words)} throughout"
        bench.attempt(source, Prover(commitment, answers), always=is_cut)


def shifted_shares(bench: Bench) -> None:
    """In a proof of a disjunction, move a share of the challenge, and the challenge with it."""
    subject, statement = bench.subject, bench.instance.statement
    challenges, size = subject.rounds[0].challenges, subject.size
    run = bench.simulated(subject.random_places(bench.tape))
    if len(subject.rounds) > 1 or run is None or not subject.verify(statement, run):
        return
    if not isinstance(c := challenges[run.places[0]], int):
        return
    for node in nodes(run.responses, bench.tape)[:40]:
        if not isinstance(old := node.value, int):
            continue
        accepted = [run]
        steps = [1, -1, 2, *bench.moduli, *(2 * m for m in bench.moduli)]
        for new in dict.fromkeys([old ^ 1, *(old + step for step in steps)]):
            moved = [c + new - old, c - new + old, c ^ new ^ old]
            for challenge in dict.fromkeys([*(x % size for x in moved), *moved]):
                if challenge != c and (place := _place(challenges, challenge)) is not None:
                    bench.charge()
                    with suppress(Refused, *MISFIT):
                        edited = Run(
                            run.commitment, (place,), replaced(run.responses, node.path, new)
                        )
                        if subject.verify(statement, edited):
                            accepted.append(edited)
        source = f"the simulator, with response{node.name[3:]} moved to suit another challenge"
        bench.extract(source, accepted)


def _place(challenges: Sequence[Any], challenge: int) -> int | None:
    if isinstance(challenges, range | tuple | list) and challenge in challenges:
        return challenges.index(challenge)
    return None
