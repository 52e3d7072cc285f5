"""`show`: a transcript of Stern's protocol or a fork tree, as a table for people."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from extractors.forking import ForkTree
from games.engine.results import Sheet
from schemes.algebra.bits import Vector
from schemes.stern.protocol import Response, Response1, Response2, Transcript

MAX_ROWS = 40
MAX_CHARACTERS = 64


def show(thing: Transcript | ForkTree[Any]) -> Sheet:
    """What the verifier saw in a `Transcript`, or the runs of a `ForkTree`, less their outputs."""
    if isinstance(thing, Transcript):
        return _transcript(thing)
    if isinstance(thing, ForkTree):
        return _tree(thing)
    raise TypeError(f"show takes a Transcript or a ForkTree, not {type(thing).__name__}")


def _transcript(transcript: Transcript) -> Sheet:
    rows = []
    for i in range(min(len(transcript), MAX_ROWS)):
        ((challenge, response),) = transcript[i].responses.items()
        digests = " ".join(c.tobytes()[:2].hex() for c in transcript.commitments[i])
        opened = ", ".join(f"c{position}" for position in (1, 2, 3) if position != challenge)
        lead = [str(i + 1), digests, str(challenge), opened]
        for name, value in _sent(response):
            cut = value if len(value) <= MAX_CHARACTERS else value[:MAX_CHARACTERS] + "…"
            rows.append([*lead, name, cut])
            lead = [""] * len(lead)
    notes = ["Each commitment is cut to two bytes, and the randomness ρ is left out."]
    columns = ["round", "c1 c2 c3", "challenge", "opens", "sent", ""]
    title = f"A transcript of {len(transcript)} round(s)"
    return Sheet(title, columns, rows, notes + _left_out(len(transcript), "rounds"))


def _sent(response: Response) -> Iterator[tuple[str, str]]:
    if isinstance(response, Response1):
        vectors = {"w": response.w, "v": response.v}
    else:
        for phi in response.phi:
            if phi.size:
                yield "permutation", " ".join(map(str, phi[0]))
        vectors = {"z": response.z} if isinstance(response, Response2) else {"y": response.y}
    for field, values in vectors.items():
        for name, vector in values.row(0).items():
            yield f"{field}_{name}", _bits(vector)


def _bits(vector: Vector) -> str:
    return "".join(map(str, np.asarray(vector)[: MAX_CHARACTERS + 1]))


def _tree(tree: ForkTree[Any]) -> Sheet:
    def row(name: str, queries: int, index: int | None) -> list[str]:
        kept = index is not None and index == tree.index
        return [name, str(queries), "none" if index is None else str(index + 1), "✓" * kept]

    rows = [row("first run", len(tree.first.queries), tree.index)]
    for number, rerun in enumerate(tree.reruns[:MAX_ROWS], 1):
        twig = "└" if number == len(tree.reruns) else "├"
        rows.append(row(f"{twig} rerun {number}", rerun.queries, rerun.index))
    title = "No fork: the first run gave no output that hangs on a query"
    if tree.index is not None:
        title = f"A fork at query {tree.index + 1}, with {len(tree.branches)} branch(es)"
        title += "" if tree.complete else ": the reruns ran out"
    notes = [f"{tree.executions} of the {tree.budget} executions allowed were used."]
    columns = ["run", "queries to H", "query that its output hangs on", "a branch"]
    return Sheet(title, columns, rows, notes + _left_out(len(tree.reruns), "reruns"))


def _left_out(count: int, things: str) -> list[str]:
    return [f"{count - MAX_ROWS} more {things} are not shown."] * (count > MAX_ROWS)
