"""Claims that the audit finds nothing in the schemes that ship: one for each family of probes."""

import attrs

import sternlab
from schemes.group import Ciphertexts, GroupSignature
from schemes.keys import ManagerKey
from sternlab.auditor.probe import FALSE_ALARMS
from sternlab.claims.model import ALPHA, All, Claim, Count, Fact, Lab, Reading, Trips

BUDGET = 1600
"""An eighth of what `sternlab audit` spends, so a bias or a rare failure must be larger to show."""
SCHEMES = ("cca", "cca-log")
"""Each runs all the code of its CPA twin, which differs only in the number of ciphertexts."""


class OpensToNobody(GroupSignature):
    """Open names nobody, whoever signed."""

    def identify(self, gmsk: ManagerKey, ciphertexts: Ciphertexts) -> int | None:
        return None


@attrs.frozen
class Family:
    """`probe` is one of its probes that finds `flaw`."""

    name: str
    statement: str
    flaw: str
    probe: str


FAMILIES = [
    Family(
        "binding",
        "H, COM and the expansion of seeds depend on all of their inputs.",
        "weak-fiat-shamir",
        "binding/H",
    ),
    Family(
        "secrecy",
        "No secret follows from what a signature or a key shows.",
        "shared-seed",
        "secrecy/coins",
    ),
    Family(
        "cheater",
        "Only a witness of the paper's relation convinces the verifier, in every round.",
        "no-weight-check",
        "cheater/witness",
    ),
    Family(
        "collider",
        "Keys and coins are uniform, and never repeat.",
        "repeated-coins",
        "collider/sources",
    ),
    Family(
        "mauler",
        "No edit of a signature, of its message or of the group's key verifies.",
        "lax-encoding",
        "mauler/signature",
    ),
    Family(
        "honest",
        "Honest use works for every member, in groups of many sizes and with awkward messages.",
        f"{__name__}:OpensToNobody",
        "honest/once",
    ),
    Family(
        "learner",
        "What is public looks like its ideal, whoever made it.",
        "biased-challenge",
        "learner/challenges",
    ),
]


def _nothing_found(target: str, probe: str, chance: float) -> Fact:
    def compute(lab: Lab) -> Reading:
        how = {"thorough": lab.thorough, "seed": lab.seed, "progress": False}
        where = {"workers": lab.runner.workers, "executor": lab.runner.executor}
        result = sternlab.audit(target, probe=probe, budget=BUDGET, **how, **where)  # type: ignore[arg-type]
        if result.partial:
            raise KeyboardInterrupt
        errors = [outcome.tried for outcome in result.claims if outcome.stopped]
        errors += [found.summary for found in result.findings if found.kind in ("crash", "hang")]
        said = errors or [found.summary for found in result.findings]
        summary = f"{probe} on {result.target}: " + " ".join(
            said or [outcome.tried for outcome in result.claims]
        )
        count = Count(len(result.caught_by), len(result.claims))
        commands = (str(result.command),)
        return Reading(not said, summary.replace("; ", ", "), count, commands, bool(errors))

    runs = f"sternlab audit {target} --budget {BUDGET} --probe {probe}"
    return Fact(runs, "it finds nothing", compute, chance, otherwise="it finds the flaw", slow=True)


CLAIMS = [
    Claim(
        f"audit/{family.name}",
        "The audit",
        family.statement,
        All(
            *(_nothing_found(name, family.name, FALSE_ALARMS / len(FAMILIES)) for name in SCHEMES),
            alike=True,
        ),
        Trips(_nothing_found(family.flaw, family.probe, ALPHA)),
    )
    for family in FAMILIES
]
