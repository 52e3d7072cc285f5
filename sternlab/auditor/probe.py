"""What an audit is made of: probes, the effort that each may spend, and findings."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal

import attrs

from schemes.errors import GameError
from schemes.tape import Tape

FALSE_ALARMS = 5e-5
"""The chance that an audit of a sound target has a finding. Its probes share it equally."""


@attrs.frozen
class Finding:
    """A game that was won, or a premise of the proof that the code lacks.

    `summary` says which in one sentence. `evidence` names the smallest values that show it: bytes,
    numbers, text, and lists of them. The audit fills in `probe` and `command`.
    """

    game: str
    summary: str
    evidence: Mapping[str, Any]
    kind: Literal["win", "premise", "crash", "hang"] = "win"
    probe: str = ""
    command: str | None = None

    def to_json(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False) | {"evidence": plain(self.evidence)}


@attrs.frozen
class Effort:
    """What one probe is given."""

    tape: Tape
    alpha: float
    """All its tests together may accuse a sound target with this probability."""
    scale: float = 1.0
    """The budget of this audit, as a multiple of the usual one."""
    timeout: float | None = None
    """In seconds for each call, for a probe that calls the target from threads of its own."""

    def times(self, usual: int, least: int = 1) -> int:
        """A count that follows the budget."""
        return max(least, round(usual * self.scale))


@attrs.frozen
class Report:
    """`tried` says what ran, with its counts, and what size of effect it would have seen."""

    tried: str
    findings: Sequence[Finding] = ()
    applies: bool = True
    """False if the target is built so that the probe could test nothing."""


@attrs.frozen
class Probe:
    """One search. It is sent to a worker, and must depend on nothing but its `Effort`."""

    name: str
    game: str
    """The game or premise that it is about. A crash or a hang is filed under it."""
    purpose: str
    """What a sound target does, in one sentence."""
    run: Callable[[Effort], Report]
    calls: int = 1000
    """About how often it calls the target on the usual budget, which is the sum of these."""
    first: bool = False
    """It runs before the others, which are skipped if the target crashes or hangs in it."""


@contextmanager
def honestly(doing: str, **inputs: bytes) -> Iterator[None]:
    """Around calls that a sound target must survive. A `GameError` in a probe is a finding."""
    try:
        yield
    except (GameError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        failure = GameError.because_of(error, f"{doing} failed")
        vars(failure)["inputs"] = inputs
        raise failure from None


def inputs_of(failure: GameError) -> dict[str, bytes]:
    """Of the honest call that failed."""
    return dict(vars(failure).get("inputs", {}))


def plain(value: Any) -> Any:
    """As JSON can hold it, with bytes in hexadecimal."""
    if isinstance(value, bytes | bytearray):
        return value.hex()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays.
        return plain(value.tolist())
    return value if value is None or isinstance(value, str | int | float) else repr(value)


def one_in(runs: int) -> int:
    """The rarest event that so many runs show 99 times in 100.

    >>> one_in(1000)
    217
    """
    return max(1, int(runs / math.log(100)))
