"""One claim for each hop of both chains, and the claims that close the argument."""

from typing import Any

import attrs

from adversaries.anonymity import explorer
from games.engine.hop import Hop
from games.engine.referee import View
from games.group.anonymity import anonymity
from games.group.chains import CHAINS
from games.group.decisional import run_distinguisher
from games.group.distinguishers import Distinguisher
from games.group.setting import Setting
from sternlab.claims import events
from sternlab.claims.calls import HIGH_RATE, PAPER80, TOY, Call, hybrids, reduce
from sternlab.claims.model import All, Check, Claim, Fact, Lab, Thoroughly, Trips
from sternlab.claims.proof_checks import Identical, Opens, Quiet, WrongHop
from sternlab.claims.rates import Rate, Sample

_UNDECODABLE = TOY.replace(n=512, t=12)
"""32 iterations decode a ciphertext of this size with probability below 10⁻⁴."""


@attrs.frozen
class Attack:
    """`weakened` opens the hops into `opens` and no others. The flags `sound` close them again."""

    weakened: Call
    opens: tuple[str, ...]
    sound: dict[str, Any]


_NO_FLAW, _MANY_ROUNDS = {"flaw": None}, {"params": TOY.replace(rounds=64)}
_LOW_RATE, _LONG_CODE = {"params": TOY}, {"params": _UNDECODABLE}

ATTACKS = [
    Attack(hybrids("cpa", "witness-reader", flaw="shared-seed"), ("G1",), _NO_FLAW),
    Attack(hybrids("cpa", "square-code", params=HIGH_RATE), ("G2",), _LOW_RATE),
    Attack(hybrids("cpa", "decoder"), ("G3",), _LONG_CODE),
    Attack(hybrids("cca", "grinder", params=TOY.replace(rounds=4)), ("G2", "G8"), _MANY_ROUNDS),
    Attack(hybrids("cca", "witness-reader", flaw="shared-seed"), ("G3",), _NO_FLAW),
    Attack(hybrids("cca", "square-code", params=HIGH_RATE), ("G4", "G7"), _LOW_RATE),
    Attack(hybrids("cca", "decoder"), ("G5",), _LONG_CODE),
    Attack(hybrids("cca", "mauler", flaw="weak-fiat-shamir"), ("G8",), _NO_FLAW),
    Attack(hybrids("cca", "square-code-2", params=HIGH_RATE), ("G9",), _LOW_RATE),
    Attack(hybrids("cca", "decoder-2"), ("G10",), _LONG_CODE),
]


def _hop_claim(scheme: str, hop: Hop) -> Claim:
    game, place = hop.after.__name__, "Section V-B" if scheme == "cpa" else "Section VI-B"
    name = f"{scheme}/{game}"
    if hop.rests_on_nothing:
        test = Identical(hybrids(scheme, "explorer", 16, hop=game))
        statement = f"{hop.name} changes nothing that the adversary sees."
        return Claim(name, place, statement, test, Trips(Identical(WrongHop(name))))
    tests: list[Check] = []
    controls: list[Check] = []
    for attack in ATTACKS:
        if attack.weakened.subject == scheme and game in attack.opens:
            one_hop = attack.weakened.but(hop=game)
            full_size = one_hop.but(params=PAPER80, flaw=None)
            tests.append(Thoroughly(Quiet(one_hop.but(**attack.sound)), Quiet(full_size)))
            controls += [Opens(attack.weakened, game), Quiet(attack.weakened, attack.opens)]
    statement = f"{hop.name} rests on {hop.rests_on}: it shows a gap only where that is broken."
    return Claim(name, place, statement, All(*tests), All(*controls))


class _Heedless(Distinguisher):
    def play(self, instance: Any) -> tuple[int, View]:
        opening, game = self.setting.scheme == "cca", [self.hop.before]
        return anonymity(
            self.adversary, self.setting, self.b, self.tape, with_opening=opening, variants=game
        )


def _simulates_both_sides(problem: str, distinguisher: type[Distinguisher]) -> Fact:
    def compute(lab: Lab) -> tuple[bool, str]:
        how: dict[str, Any] = {"trials": lab.trials(2), "seed": lab.seed, "runner": lab.runner}
        results = [
            run_distinguisher(
                problem, explorer, Setting(scheme), distinguisher=distinguisher, **how
            )
            for scheme in CHAINS
        ]
        if any(result.partial for result in results):
            raise KeyboardInterrupt
        wrong = sum(hop.views.mismatches for result in results for hop in result.hops)
        total = sum(4 * result.trials * len(result.hops) for result in results)
        return (
            not wrong,
            f"{wrong}/{total} views differ" if wrong else f"exact: {total} views agree",
        )

    who = "the distinguisher" if distinguisher is Distinguisher else "one that ignores its instance"
    expected = "its view equals the game's, on real and on random instances"
    return Fact(f"{who}, at every {problem} hop of both chains", expected, compute)


def _inherits_the_gap(call: Call) -> Fact:
    def compute(lab: Lab) -> tuple[bool, str]:
        (hop,) = lab(call).hops
        return hop.advantage.low > 0, f"advantage {hop.advantage.estimate:.2f}"

    return Fact(str(call), "the distinguisher has an advantage", compute, chance=1e-9)


def _distinguisher_claim(place: str, D: str, call: Call) -> Claim:
    return Claim(
        f"reduction/{call.subject}",
        place,
        f"{D} gives the adversary exactly the view of the game on either side of its hop.",
        All(_simulates_both_sides(call.subject, Distinguisher), _inherits_the_gap(call)),
        Trips(_simulates_both_sides(call.subject, _Heedless)),
    )


CLAIMS = [
    *(_hop_claim(scheme, hop) for scheme, chain in CHAINS.items() for hop in chain.hops),
    *(
        Claim(
            f"{scheme}/last-game",
            place,
            f"In {chain.games[-1].__name__} the view is the same for b = 0 and b = 1.",
            Rate(Sample(events.view_ignores_b, (scheme, chain.games[-1]), 32, 1)),
            Trips(Rate(Sample(events.view_ignores_b, (scheme, chain.games[-3]), 8, 0), 1)),
        )
        for (scheme, chain), place in zip(
            CHAINS.items(), ("Section V-B", "Section VI-B"), strict=True
        )
    ),
    _distinguisher_claim(
        "Lemma 6", "D₁", reduce("dmce", "square-code", 32, scheme="cpa", params=HIGH_RATE)
    ),
    _distinguisher_claim("Lemma 7", "D₂", reduce("dlpn", "decoder", 32, scheme="cpa")),
]
