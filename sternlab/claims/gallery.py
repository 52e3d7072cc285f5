"""For each flaw: the attack that it lets in, and the step of the proof that it breaks."""

import attrs

from games.group.reduction_f import Outcome
from sternlab.claims.calls import Call, hybrids, reduce, run
from sternlab.claims.model import All, Claim, Trips
from sternlab.claims.proof_checks import Aborts, Opens
from sternlab.claims.rates import Rate


@attrs.frozen
class Exhibit:
    attack: Call
    broken_step: Opens | Aborts

    @property
    def claim(self) -> Claim:
        flaw, adversary = self.attack.flaw, self.attack.adversary
        return Claim(
            f"flaw/{flaw}",
            "Sections V and VI",
            f"Under {flaw}, {adversary} wins as predicted, and a step of the proof fails.",
            All(Rate(self.attack), self.broken_step),
            loses_to_the_real_scheme(self.attack),
        )


def loses_to_the_real_scheme(attack: Call) -> All:
    real = attack.but(flaw=None)
    return All(Trips(Rate(real, attack.predicted, stops_early=False)), Rate(real))


def _of_anonymity(flaw: str, chain: str, adversary: str, game: str, gap: float = 0.98) -> Exhibit:
    attack = run(f"{chain}-anonymity", adversary, 64 if gap > 0.9 else 100, flaw=flaw)
    return Exhibit(
        attack,
        Opens(hybrids(chain, adversary, 24 if gap > 0.9 else 40, hop=game, flaw=flaw), game, gap),
    )


def _of_traceability(flaw: str, adversary: str, outcome: Outcome, trials: int = 64) -> Exhibit:
    F = reduce("sd", adversary, 24, scheme="cpa", members=2, flaw=flaw, epsilon=1.0)
    return Exhibit(run("traceability", adversary, trials, flaw=flaw), Aborts(F, outcome))


EXHIBITS = {
    exhibit.attack.flaw: exhibit
    for exhibit in (
        _of_anonymity("open-unverified", "cca", "replayer", "G8"),
        _of_anonymity("weak-fiat-shamir", "cca", "mauler", "G8"),
        _of_traceability("unbound-message", "replayer", Outcome.PROGRAMMED_POINT),
        _of_anonymity("lax-encoding", "cca", "padder", "G8"),
        _of_traceability("short-commitments", "collision-forger", Outcome.COLLISION, 10),
        _of_traceability("no-weight-check", "linear-forger", Outcome.NOT_A_SOLUTION),
        _of_traceability("unlinked-index", "framer", Outcome.NOT_A_SOLUTION),
        Exhibit(
            run("traceability", "grinder", 72, flaw="biased-challenge", budget=1000),
            Opens(
                hybrids("cca", "grinder", 24, hop="G2", flaw="biased-challenge", budget=4000), "G2"
            ),
        ),
        _of_anonymity("shared-seed", "cpa", "witness-reader", "G1"),
        _of_anonymity("unsalted-seeds", "cpa", "seed-guesser", "G1", gap=0.87),
        _of_traceability("repeated-coins", "coin-collector", Outcome.NO_FORGERY),
        _of_anonymity("textbook-mceliece", "cpa", "weigher", "G3"),
    )
}

CLAIMS = [exhibit.claim for exhibit in EXHIBITS.values()]
