"""Games, proofs about them, and the runner that measures both.

A game is a class, a hybrid is a subclass, and an adversary is a function. `sternlab.run`,
`sternlab.hybrids` and `sternlab.reduce` start them.
"""

from games.engine.game import Game, oracle
from games.engine.intervals import Interval, clopper_pearson, paired_difference
from games.engine.proof import Hop, Proof
from games.engine.rewinding import rewind
from games.engine.running.runner import Runner
from games.group.anonymity import CcaAnonymity, CcaGame, CpaAnonymity, CpaGame
from games.group.problems import DLPN, DMcE
from games.group.traceability import Traceability, TraceabilityGame
from schemes.errors import Abort, GameError, RuleViolation, WorkerDied
from schemes.group import GroupSignature

__all__ = [
    "DLPN",
    "Abort",
    "CcaAnonymity",
    "CcaGame",
    "CpaAnonymity",
    "CpaGame",
    "DMcE",
    "Game",
    "GameError",
    "GroupSignature",
    "Hop",
    "Interval",
    "Proof",
    "RuleViolation",
    "Runner",
    "Traceability",
    "TraceabilityGame",
    "WorkerDied",
    "clopper_pearson",
    "oracle",
    "paired_difference",
    "rewind",
]
