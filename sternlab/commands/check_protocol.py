"""`check --protocol`, as a Python call."""

import shlex

import attrs

from games.protocols.checks import Given, check_all
from games.protocols.findings import ProtocolResult
from sternlab.files.user_code import load_object, spec_of


def check_protocol(
    protocol: str | Given,
    *,
    seed: int | None = None,
    thorough: bool = False,
    samples: int | None = None,
) -> ProtocolResult:
    """Completeness, the simulator, special soundness and Fiat–Shamir extraction.

    `protocol` is a SigmaProtocol, its class, "FILE.py:NAME" or "MODULE:NAME". `thorough` does ten
    times the work. `samples` sets the size of the statistical check alone.
    """
    spec = protocol if isinstance(protocol, str) else spec_of(protocol)
    loaded = load_object(protocol) if isinstance(protocol, str) else protocol
    result = check_all(loaded, seed, thorough, samples)
    if isinstance(protocol, str):
        result = attrs.evolve(result, protocol=protocol)
    if spec is None or samples is not None:
        return result
    words = ["sternlab", "check", "--protocol", spec, "--seed", str(result.seed)]
    return attrs.evolve(result, command=shlex.join(words + ["--thorough"] * thorough))
