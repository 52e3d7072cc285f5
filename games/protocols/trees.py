"""Trees of transcripts, and the demand that each one gives a witness."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from games.protocols.calls import Refused
from games.protocols.findings import Refuted
from games.protocols.subject import Places, Run, Subject
from schemes.tape import Tape
from simulators.statistics.values import flatten, show

Tree = list[Any]
"""Lists nested once for each round, with a Run at each leaf."""
Grid = Sequence[Sequence[int]]
"""For each round, the challenges to ask."""

SHOWN_RUNS = 12


def ask(
    subject: Subject, answers: Callable[[Places], list[Run]], grid: Grid, asked: Places = ()
) -> list[Run]:
    """The answers to every path through the grid, or none as soon as they cannot make a tree."""
    if len(asked) == len(grid):
        return answers(asked)
    runs, spare = [], len(grid[len(asked)]) - subject.rounds[len(asked)].k
    for place in grid[len(asked)]:
        runs += (below := ask(subject, answers, grid, (*asked, place)))
        if not below and (spare := spare - 1) < 0:
            return []
    return runs


def grow(subject: Subject, runs: Sequence[Run], tape: Tape | None = None, depth: int = 0) -> Any:
    """A tree from runs with one commitment, or None. With a tape, any tree; without, the first."""
    if tape is not None:
        runs = [runs[i] for i in tape.permutation(len(runs))] if depth == 0 and runs else runs
    if depth == len(subject.rounds):
        return runs[0]
    is_last = depth == len(subject.rounds) - 1
    nodes = defaultdict(list)
    for run in runs:
        message = None if is_last else flatten(run.responses[depth], strict=False)
        nodes[run.places[depth], message].append(run)
    branches: dict[int, Any] = {}
    for (place, _), below in nodes.items():
        if place not in branches and (branch := grow(subject, below, tape, depth + 1)):
            branches[place] = branch
            if len(branches) == subject.rounds[depth].k:
                return list(branches.values())
    return None


def leaves(tree: Tree | Run, name: str = "") -> Iterator[tuple[str, Run]]:
    """Each is named by its way from the root, such as 2.1."""
    if isinstance(tree, Run):
        yield name[1:], tree
    else:
        for i, branch in enumerate(tree, 1):
            yield from leaves(branch, f"{name}.{i}")


def require_witness(subject: Subject, statement: Any, tree: Tree, source: str) -> None:
    try:
        found = subject.extract(statement, tree)
        if found is not None and subject.holds(statement, found):
            return
        outcome = show(found, "extracted")
    except Refused as error:
        outcome = [f"extract() raised {error}" if error.args else "extract() did not end"]
    runs = list(leaves(tree))
    lines = [*show(statement, "statement"), *show(runs[0][1].commitment, "commitment")]
    for name, run in runs[:SHOWN_RUNS]:
        _, challenge, response = subject.transcript(run)
        lines += [*show(challenge, f"challenge {name}"), *show(response, f"response {name}")]
    if len(runs) > SHOWN_RUNS:
        lines.append(f"… and {len(runs) - SHOWN_RUNS} more transcripts")
    raise Refuted(
        f"The extractor found no witness in {'a tree of ' * subject.has_rounds}{len(runs)} "
        f"accepted transcripts with one commitment. They came from {source}.",
        [*lines, *outcome],
    )
