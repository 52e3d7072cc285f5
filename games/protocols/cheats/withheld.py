"""The honest prover's code without its rejection step.

A cheat would not abort: it would send the response and hope. When `respond` returns None, that
response is still in its local variables. A run that does not abort shows which they are.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from typing import Any

from games.protocols.calls import Refused, profiled
from games.protocols.cheats.bench import Bench, Prover
from games.protocols.shapes import MISFIT, mapped, parts, rebuilt, scalars
from games.protocols.subject import Instance, Places, Subject
from schemes.tape import Tape

Locals = dict[tuple[Any, str], Any]
Recipe = Callable[[Locals], Any]


def never_aborting(bench: Bench) -> Callable[[Instance, Callable[[], Tape]], Prover]:
    subject = bench.subject

    @cache
    def recipes() -> list[Recipe]:
        for _ in range(100):
            places = subject.random_places(bench.tape)
            rounds = list(_rounds(subject, bench.instance, places, bench.tape))
            if places != (0,) * len(places) and all(each is not None for each, _ in rounds):
                return [_recipe(response, variables) for response, variables in rounds]
        return []

    def prover(instance: Instance, coins: Callable[[], Tape]) -> Prover:
        honest = bench.honest_code(instance, coins)

        def answers(places: Places) -> list[tuple[Any, ...]]:
            if found := list(honest.answers(places)):
                return found
            with suppress(Refused, *MISFIT):
                rounds = zip(_rounds(subject, instance, places, coins()), recipes(), strict=True)
                return [tuple(make(seen) if r is None else r for (r, seen), make in rounds)]
            return []

        return Prover(honest.commitment, answers)

    return prover


def _rounds(
    subject: Subject, instance: Instance, places: Places, tape: Tape
) -> Iterator[tuple[Any, Locals]]:
    """Each response, and the variables of the functions that made it, as they returned."""
    _, state = subject.commit(instance, tape)
    for i in range(len(places)):
        variables: Locals = {}

        def note(frame: Any, event: str, _: Any, variables: Locals = variables) -> None:
            if event == "return" and not frame.f_globals.get("__name__", "").startswith("games."):
                variables.update({(frame.f_code, k): v for k, v in frame.f_locals.items()})

        with profiled(note):
            response = subject.respond(state, places[: i + 1])
        yield response, variables


def _recipe(response: Any, variables: Locals) -> Recipe:
    """A part that is in no variable is sent as it was."""
    wanted = list(scalars(response))
    for name, value in reversed(variables.items()):
        with suppress(RecursionError, *MISFIT):
            if list(scalars(value)) == wanted:
                return lambda now: _refilled(response, scalars(now[name]))
    inner = [_recipe(part, variables) for part in parts(response) or ()]
    return lambda now: rebuilt(response, [make(now) for make in inner]) if inner else response


def _refilled(template: Any, values: Iterator[Any]) -> Any:
    waiting = list(values)[::-1]
    return mapped(lambda _: waiting.pop(), template)
