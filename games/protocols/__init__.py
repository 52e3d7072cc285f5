"""Checks for a public-coin protocol of one's own.

Subclass `SigmaProtocol` for three moves, `MultiRoundProtocol` for more, or `Stern` for a new
relation. Each check returns what it found, or raises `CheckFailed` with a counterexample.
`sternlab.check_protocol` runs all four.
"""

from games.protocols.checks import (
    check_completeness,
    check_fiat_shamir,
    check_simulator,
    check_special_soundness,
)
from games.protocols.findings import CheckFailed
from games.protocols.interface import MultiRoundProtocol, SigmaProtocol, Transcript
from games.protocols.stern import Stern

__all__ = [
    "CheckFailed",
    "MultiRoundProtocol",
    "SigmaProtocol",
    "Stern",
    "Transcript",
    "check_completeness",
    "check_fiat_shamir",
    "check_simulator",
    "check_special_soundness",
]
