"""Claims about the logarithmic schemes, all in groups large enough to have a tree."""

import itertools
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import attrs

from adversaries.point_function import forge_without_a_point
from adversaries.predictions import decoding_a_key
from adversaries.traceability import DECODING_BUDGET, forge_by_decoding
from games.engine.stage import Pair, both_bits_of, pairs_of
from games.group.catalogue import PROOFS
from games.group.reduction_f import F, Outcome, attempt, padded
from games.group.setting import Setting
from schemes import Tape, Vector
from sternlab.claims import events
from sternlab.claims.calls import TOY, hybrids, run
from sternlab.claims.gallery import loses_to_the_real_scheme
from sternlab.claims.model import All, Claim, Fact, Trips
from sternlab.claims.proof_checks import Opens, Quiet, same_views
from sternlab.claims.rates import Rate, Sample, counting
from sternlab.claims.reduction import rewinding
from sternlab.commands.lookup import find_flaw

PLACE = "Logarithmic size"
MEMBERS = 1025
"""The fewest for a tree of two levels."""
VICTIM = 700
SHORT_SEEDS = TOY.replace(seed_bits=8)


def _correctness(scheme: str) -> Claim:
    def signing(params: str, presented: bytes, trials: int) -> Sample:
        arguments = (Setting(scheme, params, MEMBERS), presented)
        return Sample(events.opens_to_its_signer, arguments, trials, presented == b"message")

    return Claim(
        f"{scheme}/correctness",
        PLACE,
        "An honest signature verifies, and opens to its signer.",
        All(
            Rate(signing("toy", b"message", 16)),
            Rate(signing("paper80", b"message", 1)),
            alike=True,
        ),
        Trips(Rate(signing("toy", b"massage", 4), 1)),
    )


def _views_agree(scheme: str, *, heedless: bool = False) -> Fact:
    """The exact hops, the hops up to an event, D₁, D₂, D₃ and the last game, on shared coins."""

    def pairs() -> list[Pair]:
        hops = PROOFS[scheme].hops
        if heedless:
            hiding = next(hop for hop in hops if hop.assumption == "DPF")
            return list(pairs_of(attrs.evolve(hiding, reduction=hiding.before)))
        return [*(pair for hop in hops for pair in pairs_of(hop)), both_bits_of(hops[-1].after)]

    who = "a D₃ that ignores its challenger" if heedless else f"every hop of {scheme}"
    return same_views(who, lambda: [(Setting(scheme, members=MEMBERS), pairs())], 1)


def _chain(scheme: str) -> Claim:
    return Claim(
        f"{scheme}/chain",
        PLACE,
        "The paper's exact hops and reductions carry over, D₃ is exact, and the last game hides b.",
        _views_agree(scheme),
        Trips(_views_agree(scheme, heedless=True)),
    )


def _hop(scheme: str, game: str, adversary: str, **weakness: Any) -> Claim:
    hop = PROOFS[scheme].hop_into(game)
    sound = hybrids(scheme, adversary, 12, hop=game, members=MEMBERS)
    return Claim(
        f"{scheme}/{game}",
        PLACE,
        f"{hop.name} rests on {hop.rests_on}: it shows a gap only where that is broken.",
        Quiet(sound),
        Opens(sound.but(trials=18, **weakness), game, gap=0.999),
    )


class _GuessingRight(F):
    """F, on coins with which it guesses the victim. In a group with a tree, few coins do."""

    def __call__(self, game: Any) -> Vector:
        tapes, N = map(game.tape.child, itertools.count()), padded(self.setting.members)
        tape = next(tape for tape in tapes if tape.child("target").below(N) == VICTIM)
        return super().__call__(SimpleNamespace(instance=game.instance, tape=tape))


@counting("runs of F on {1}, given that it guesses the victim, end as {2} ({0})")
def _reduction_ends(
    tape: Tape, setting: Setting, forge: Callable[..., Any], outcome: Outcome
) -> bool:
    """Run F on {1} against {0}, given that it guesses the victim; does it end as {2}."""
    solver = _GuessingRight(lambda game: forge(game, VICTIM), setting, epsilon=1.0)
    return attempt(solver, tape).outcome is outcome


def _in_F(
    scheme: str, forge: Any, outcome: Outcome, rate: float, flaw: str | None = None
) -> Sample:
    setting = Setting(scheme, members=MEMBERS, flaw=find_flaw(flaw)[0])
    return Sample(_reduction_ends, (setting, forge, outcome), 12, rate)


_USEFUL_FORK = 1 - (7 / 9) ** TOY.rounds
_DECODES = decoding_a_key(1, Setting(members=MEMBERS), DECODING_BUDGET) * _USEFUL_FORK
_FLIPPER = run(
    "cca-anonymity", "word-flipper", 40, scheme="cca-log", members=MEMBERS, flaw="unbound-words"
)
_POINTLESS = run(
    "traceability", "pointless-forger", 12, scheme="cpa-log", members=MEMBERS, flaw="trusted-keys"
)
_DECODER = run("cpa-anonymity", "decoder", 64, budget=1, scheme="cpa-log", members=MEMBERS)
_PRANGE = run("traceability", "prange", 64, budget=13, scheme="cca-log", members=MEMBERS)

CLAIMS = [
    *map(_correctness, ("cpa-log", "cca-log")),
    *map(_chain, ("cpa-log", "cca-log")),
    _hop("cpa-log", "G1a", "witness-reader", flaw="shared-seed"),
    _hop("cpa-log", "G1", "root-guesser", params=SHORT_SEEDS),
    _hop("cca-log", "G3a", "witness-reader", flaw="shared-seed"),
    _hop("cca-log", "G3", "root-guesser", params=SHORT_SEEDS),
    Claim(
        "cpa-log/anonymity/toy",
        PLACE,
        "At `toy`, decoding the ciphertext finds the signer as often as theory says.",
        Rate(_DECODER),
        Trips(Rate(_DECODER.but(budget=1000), _DECODER.predicted)),
    ),
    Claim(
        "cca-log/traceability/toy",
        PLACE,
        "At `toy`, Prange's algorithm finds a member's key as often as theory says.",
        Rate(_PRANGE),
        Trips(Rate(_PRANGE.but(budget=1000, trials=28), _PRANGE.predicted)),
    ),
    Claim(
        "cca-log/forking",
        PLACE,
        "Rewinding a signer gives its key and its index, at the paper's parameters.",
        rewinding("cca-log", MEMBERS, has_key=True),
        Trips(rewinding("cca-log", MEMBERS, has_key=False)),
    ),
    Claim(
        "cpa-log/reduction-F",
        PLACE,
        "From a forger that decodes keys, F solves SD whenever it has guessed the victim.",
        Rate(_in_F("cpa-log", forge_by_decoding, Outcome.SOLVED, _DECODES)),
        Trips(Rate(_in_F("cpa-log", forge_without_a_point, Outcome.SOLVED, 0), _DECODES)),
    ),
    Claim(
        "flaw/unbound-words",
        PLACE,
        "Under unbound-words, word-flipper wins as predicted, and a step of the proof fails.",
        All(
            Rate(_FLIPPER),
            Opens(
                hybrids("cca-log", "word-flipper", 18, hop="G8", members=MEMBERS).but(
                    flaw="unbound-words"
                ),
                "G8",
                gap=0.99,
            ),
        ),
        loses_to_the_real_scheme(_FLIPPER),
    ),
    Claim(
        "flaw/trusted-keys",
        PLACE,
        "Under trusted-keys, pointless-forger wins with no key, and F extracts no solution.",
        All(
            Rate(_POINTLESS),
            Rate(
                _in_F(
                    "cpa-log",
                    forge_without_a_point,
                    Outcome.NOT_A_SOLUTION,
                    _USEFUL_FORK,
                    "trusted-keys",
                )
            ),
        ),
        loses_to_the_real_scheme(_POINTLESS),
    ),
]
