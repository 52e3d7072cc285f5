"""One claim for each hop of both chains, and the claims that close the argument."""

from collections.abc import Iterator
from typing import Any

import attrs

from games.engine.proof import Hop
from games.engine.stage import Pair, pairs_of
from games.group.catalogue import PAPER_PROOFS, PROBLEMS
from games.group.setting import Setting
from games.group.wrong import WRONG_HOPS
from sternlab.claims import events
from sternlab.claims.calls import HIGH_RATE, PAPER80, TOY, Call, hybrids, reduce
from sternlab.claims.model import All, Check, Claim, Fact, Lab, Reading, Thoroughly, Trips
from sternlab.claims.proof_checks import Identical, Opens, Quiet, same_views
from sternlab.claims.rates import Rate, Sample

WHOLE_CHAIN_TRIALS = 24
"""Enough to see a gap of nearly 1. The hop that should have none gets more."""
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
        return Claim(name, place, statement, test, Trips(_wrong_hop(scheme, name)))
    tests: list[Check] = []
    controls: list[Check] = []
    for attack in ATTACKS:
        if attack.weakened.subject == scheme and game in attack.opens:
            one_hop = attack.weakened.but(hop=game)
            full_size = one_hop.but(params=PAPER80, flaw=None)
            tests.append(Thoroughly(Quiet(one_hop.but(**attack.sound)), Quiet(full_size)))
            whole = attack.weakened.but(trials=WHOLE_CHAIN_TRIALS)
            controls += [Opens(whole, game), Quiet(whole, attack.opens)]
    statement = f"{hop.name} rests on {hop.rests_on}: it shows a gap only where that is broken."
    return Claim(name, place, statement, All(*tests), All(*controls))


def _wrong_hop(scheme: str, name: str) -> Fact:
    """Each wrong hop shows in half of the trials or more."""
    (hop,) = WRONG_HOPS[name].hops
    what = f"a wrong hop, where {hop.justification[0].lower()}{hop.justification[1:].rstrip('.')}"
    return same_views(what, lambda: [(Setting(scheme), list(pairs_of(hop)))], 24, 2.0**-24)


def _simulates_both_sides(problem: str, *, heedless: bool = False) -> Fact:
    def pairs() -> Iterator[tuple[Setting, list[Pair]]]:
        for scheme, proof in PAPER_PROOFS.items():
            hops = [hop for hop in proof.hops if hop.assumes is PROBLEMS[problem]]
            if heedless:
                hops = [attrs.evolve(hop, reduction=hop.before) for hop in hops]
            yield Setting(scheme), [pair for hop in hops for pair in pairs_of(hop)]

    who = "a distinguisher that ignores its instance" if heedless else "the distinguisher"
    return same_views(f"each {PROBLEMS[problem].__name__} hop and {who}", pairs, 2)


def _inherits_the_gap(call: Call) -> Fact:
    def compute(lab: Lab) -> Reading:
        result = lab(call)
        advantage = result.hops[0].advantage
        summary = f"built on {call.adversary}, it has advantage {advantage.estimate:.2f}"
        summary += f" in {result.trials} trials ({call.setting})"
        return Reading(advantage.low > 0, summary, commands=(result.command,))

    return Fact(str(call), "the distinguisher has an advantage", compute, chance=1e-9)


def _distinguisher_claim(place: str, D: str, call: Call) -> Claim:
    return Claim(
        f"reduction/{call.subject}",
        place,
        f"{D} gives the adversary exactly the view of the game on either side of its hop.",
        All(_simulates_both_sides(call.subject), _inherits_the_gap(call)),
        Trips(_simulates_both_sides(call.subject, heedless=True)),
    )


CLAIMS = [
    *(_hop_claim(scheme, hop) for scheme, chain in PAPER_PROOFS.items() for hop in chain.hops),
    *(
        Claim(
            f"{scheme}/last-game",
            place,
            f"In {list(chain.games)[-1]} the view is the same for b = 0 and b = 1.",
            Rate(Sample(events.view_ignores_b, (scheme, list(chain.games.values())[-1]), 32, 1)),
            Trips(
                Rate(
                    Sample(events.view_ignores_b, (scheme, list(chain.games.values())[-3]), 8, 0), 1
                )
            ),
        )
        for (scheme, chain), place in zip(
            PAPER_PROOFS.items(), ("Section V-B", "Section VI-B"), strict=True
        )
    ),
    _distinguisher_claim(
        "Lemma 6", "D₁", reduce("dmce", "square-code", 32, scheme="cpa", params=HIGH_RATE)
    ),
    _distinguisher_claim("Lemma 7", "D₂", reduce("dlpn", "decoder", 32, scheme="cpa")),
]
