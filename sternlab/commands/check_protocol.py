"""`check --protocol`, as a Python call."""

import shlex
from concurrent.futures import Executor
from functools import partial

import attrs

from games.engine.results import given_or_random
from games.engine.running.runner import Progress, Runner
from games.protocols.checks import THOROUGH, AllChecks
from games.protocols.findings import ProtocolResult
from games.protocols.subject import Given
from sternlab.files.user_code import load_object, spec_of


def check_protocol(
    protocol: str | Given,
    *,
    seed: int | None = None,
    thorough: bool = False,
    samples: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    timeout: float | None = None,
    progress: Progress | None = None,
) -> ProtocolResult:
    """Completeness, the simulator, special soundness and Fiat–Shamir extraction.

    `protocol` is a SigmaProtocol or a MultiRoundProtocol, its class, "FILE.py:NAME" or
    "MODULE:NAME". `thorough` does ten times the work. `samples` sets the size of the statistical
    check alone. `timeout` is in seconds for each call of the protocol's code.
    """
    runner = Runner(workers=workers, executor=executor, timeout=timeout, progress=progress)
    spec = protocol if isinstance(protocol, str) else spec_of(protocol)
    loaded = load_object(protocol) if isinstance(protocol, str) else protocol
    scale = THOROUGH if thorough else 1
    checks = AllChecks(lambda: loaded, given_or_random(seed), scale, samples, timeout)
    if isinstance(protocol, str) and not checks.can_travel():  # It holds a native object, perhaps.
        checks = attrs.evolve(checks, load=partial(load_object, protocol))
    result = checks.run(attrs.evolve(runner, timeout=None))
    if isinstance(protocol, str):
        result = attrs.evolve(result, protocol=protocol)
    if spec is None or samples is not None:
        return result
    words = ["sternlab", "check", "--protocol", spec, "--seed", str(result.seed)]
    if thorough:
        words.append("--thorough")
    return attrs.evolve(result, command=shlex.join(words))
