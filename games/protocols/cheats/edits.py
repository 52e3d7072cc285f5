"""Small changes to a value of any shape."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from games.protocols.shapes import MISFIT, at, mapped, nodes, parts, rebuilt, replaced
from schemes.tape import Tape
from simulators.statistics.values import brief, flatten

Change = Callable[[Any], Any]


def each_leaf(number: Callable[[int], int], point: Change | None = None) -> Change:
    """Bytes are read as a big-endian number. Any other object is taken for a point of a curve."""

    def change(leaf: Any) -> Any:
        if isinstance(leaf, bool):
            return bool(number(leaf) % 2)
        if isinstance(leaf, int):
            return number(leaf)
        if isinstance(leaf, bytes):
            return (number(int.from_bytes(leaf)) % 256 ** len(leaf)).to_bytes(len(leaf))
        return leaf if point is None or leaf is None or isinstance(leaf, str) else point(leaf)

    return partial(mapped, change)


def constant(value: int) -> Change:
    return each_leaf(lambda _: value, lambda point: point * 0)


def cut(length: int) -> Change:
    def change(value: Any) -> Any:
        if isinstance(value, bytes):
            return value[:length]
        return rebuilt(value, (parts(value) or [])[:length])

    return change


def arithmetic(moduli: Sequence[int]) -> dict[str, Change]:
    changes = {
        "plus 1": each_leaf(lambda x: x + 1, lambda point: point + point),
        "set to 0": constant(0),
        "set to 1": constant(1),
        "negated": each_leaf(lambda x: -x, lambda point: -point),
        "minus 1": each_leaf(lambda x: x - 1),
        "with the lowest bit flipped": each_leaf(lambda x: x ^ 1),
        "with the highest bit cleared": each_leaf(lambda x: x ^ (1 << x.bit_length() >> 1)),
        "plus 2": each_leaf(lambda x: x + 2),
        "plus 2¹⁶": each_leaf(lambda x: x + 2**16),
        "doubled": each_leaf(lambda x: 2 * x),
    }
    for m in moduli:
        changes |= _modular(m)
    return changes


def _modular(m: int) -> dict[str, Change]:
    return {
        f"negated mod {brief(m)}": each_leaf(lambda x: -x % m),
        f"plus {brief(m)}": each_leaf(lambda x: x + m),
        f"minus {brief(m)}": each_leaf(lambda x: x - m),
        f"plus {brief(m // 2)}, mod {brief(m)}": each_leaf(lambda x: (x + m // 2) % m),
        f"plus 2¹⁶·{brief(m)}": each_leaf(lambda x: x + (m << 16)),
    }


def _rearrangements(tape: Tape) -> dict[str, Change]:
    def two_parts(change: Callable[[Any, Any], tuple[Any, Any]]) -> Change:
        def changed(value: Any) -> Any:
            inner = parts(value) or []
            i, j = map(int, tape.permutation(max(2, len(inner)))[:2])
            inner[i], inner[j] = change(inner[i], inner[j])
            return rebuilt(value, inner)

        return changed

    up, down = each_leaf(lambda x: x + 1), each_leaf(lambda x: x - 1)
    return {
        "with two parts swapped": two_parts(lambda a, b: (b, a)),
        "with one part copied over another": two_parts(lambda a, b: (a, a)),
        "with 1 moved from one part to another": two_parts(lambda a, b: (up(a), down(b))),
        "reversed": lambda value: rebuilt(value, (parts(value) or [])[::-1]),
    }


def variants(
    value: Any, foreign: Any, moduli: Sequence[int], tape: Tape, limit: int
) -> Iterator[tuple[str, str, Any]]:
    """Which part was changed, how, and the whole new value. `foreign` is of the same kind."""
    found = nodes(value, tape)
    changes = arithmetic(moduli) | _rearrangements(tape)
    edits = [(node, how, change) for node in found for how, change in changes.items()]
    edits = [edits[i] for i in tape.permutation(len(edits))]
    taken = [(n, "taken from another run", lambda _, n=n: at(foreign, n.path)) for n in found]
    seen = {flatten(value, strict=False)}
    for node, how, change in [*taken[: limit // 2], *edits]:
        if len(seen) > limit:
            return
        new: list[Any] = []
        with suppress(*MISFIT):
            new.append(replaced(value, node.path, change(node.value)))
        if new and (fields := flatten(new[0], strict=False)) not in seen:
            seen.add(fields)
            yield f"part {node.name} of " if node.name else "", how, new[0]
