"""Experiments, hybrids, reductions and flawed schemes, and the runner that measures them.

`sternlab.run`, `sternlab.hybrids` and `sternlab.reduce` start them. Exported here is what it
takes to write an adversary, a flaw, or an experiment of one's own.
"""

from games.anonymity import CcaGame, CpaGame
from games.intervals import Interval, clopper_pearson, paired_difference
from games.rules import RuleViolation
from games.running.runner import Runner, WorkerDied
from games.traceability import TraceabilityGame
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
