"""Experiments, hybrids, reductions and flawed schemes, and the runner that measures them.

`sternlab.run`, `sternlab.hybrids` and `sternlab.reduce` start them. Exported here is what it
takes to write an adversary, a flaw, or an experiment of one's own.
"""

from games.engine.intervals import Interval, clopper_pearson, paired_difference
from games.engine.running.runner import Runner
from games.group.anonymity import CcaGame, CpaGame
from games.group.traceability import TraceabilityGame
from schemes.errors import RuleViolation, WorkerDied
from schemes.group import GroupSignature

__all__ = [
    "CcaGame",
    "CpaGame",
    "GroupSignature",
    "Interval",
    "RuleViolation",
    "Runner",
    "TraceabilityGame",
    "WorkerDied",
    "clopper_pearson",
    "paired_difference",
]
