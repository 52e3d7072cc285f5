"""Claims about the logarithmic schemes, all in groups large enough to have a tree."""

import itertools
from collections.abc import Callable
from functools import partial
from types import SimpleNamespace
from typing import Any

import attrs

from adversaries.anonymity import explorer
from adversaries.keyless import grind
from adversaries.point_function import forge_without_a_point
from adversaries.predictions import decoding_a_key
from adversaries.traceability import DECODING_BUDGET, forge_by_decoding
from extractors import Collision, ExtractionError, extract_from_signer
from games.engine.experiment import Experiment
from games.engine.proof_trial import Plays
from games.engine.stage import Pair, both_bits_of, pairs_of
from games.group.catalogue import PROOFS
from games.group.reduction_f import F, Outcome, attempt, padded
from games.group.setting import Setting
from schemes import Tape, Vector, cca_log
from schemes.group import GroupSignature
from sternlab.claims import events
from sternlab.claims.calls import TOY, Call, hybrids, run
from sternlab.claims.model import All, Claim, Fact, Lab, Trips
from sternlab.claims.proof_checks import Opens, Quiet
from sternlab.claims.rates import Rate, Sample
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
        All(Rate(signing("toy", b"message", 16)), Rate(signing("paper80", b"message", 1))),
        Trips(Rate(signing("toy", b"massage", 4), 1)),
    )


def _views_agree(scheme: str, *, heedless: bool = False) -> Fact:
    """The exact hops, the hops up to an event, D₁, D₂, D₃ and the last game, on shared coins."""

    def compute(lab: Lab) -> tuple[bool, str]:
        proof = PROOFS[scheme]
        if heedless:
            hiding = next(hop for hop in proof.hops if hop.assumption == "DPF")
            pairs = list(pairs_of(attrs.evolve(hiding, reduction=hiding.before)))
        else:
            pairs = [pair for hop in proof.hops for pair in pairs_of(hop)]
            pairs.append(both_bits_of(proof.hops[-1].after))
        setting, trials = Setting(scheme, members=MEMBERS), lab.trials(1)
        played = Experiment(explorer, setting, trials=trials, seed=lab.seed, runner=lab.runner)
        wrong = sum(played.gather(partial(_mismatches, played, pairs), trials, scheme))
        total = trials * len(pairs)
        return (
            not wrong,
            f"{wrong}/{total} views differ" if wrong else f"exact: {total} views agree",
        )

    who = "a D₃ that ignores its challenger" if heedless else f"every hop of {scheme}"
    return Fact(f"the explorer against {who}", "views that should be equal are", compute)


def _mismatches(played: Experiment, pairs: list[Pair], number: int) -> int:
    return len(Plays(played, number).mismatches(pairs))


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


def _rewinding(has_key: bool) -> Fact:
    def compute(lab: Lab) -> tuple[bool, str]:
        gpk, _, gsk = cca_log.keygen(MEMBERS, "paper80", tape := lab.tape)
        key = gsk[tape.below(MEMBERS)]

        def signer(scheme: GroupSignature, coins: Tape) -> tuple[bytes, bytes]:
            if has_key:
                return b"", scheme.sign(gpk, key, b"", coins)
            ciphertexts, _ = scheme.encrypt_index(gpk, key.index, coins)
            return grind(scheme, gpk, ciphertexts, 100, coins) or (b"", b"")

        try:
            witness = extract_from_signer(gpk, signer, tape=tape)
        except ExtractionError:
            return False, "nothing to extract"
        if isinstance(witness, Collision):
            return False, "a collision"
        found = witness["s"] == key.s and witness["x"].support == [key.index]
        return found, "exact: the member's key and index" if found else "another witness"

    runs = f"fork a {'signer' if has_key else 'keyless grinder'} of cca-log at paper80, and extract"
    return Fact(runs, "the member's key and index come out", compute, (7 / 9) ** 140)


class _GuessingRight(F):
    """F, on coins with which it guesses the victim. In a group with a tree, few coins do."""

    def __call__(self, game: Any) -> Vector:
        tapes, N = map(game.tape.child, itertools.count()), padded(self.setting.members)
        tape = next(tape for tape in tapes if tape.child("target").below(N) == VICTIM)
        return super().__call__(SimpleNamespace(instance=game.instance, tape=tape))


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


def _loses_to_the_real_scheme(attack: Call) -> All:
    real = attack.but(flaw=None)
    return All(Trips(Rate(real, attack.predicted)), Rate(real))


_USEFUL_FORK = 1 - (7 / 9) ** TOY.rounds
_DECODES = decoding_a_key(1, Setting(members=MEMBERS), DECODING_BUDGET) * _USEFUL_FORK
_FLIPPER = run(
    "cca-anonymity", "word-flipper", 40, scheme="cca-log", members=MEMBERS, flaw="unbound-words"
)
_POINTLESS = run(
    "traceability", "pointless-forger", 12, scheme="cpa-log", members=MEMBERS, flaw="trusted-keys"
)
_PRANGE = run("traceability", "prange", 64, budget=13, scheme="cca-log", members=MEMBERS)

CLAIMS = [
    *map(_correctness, ("cpa-log", "cca-log")),
    *map(_chain, ("cpa-log", "cca-log")),
    _hop("cpa-log", "G1a", "witness-reader", flaw="shared-seed"),
    _hop("cpa-log", "G1", "root-guesser", params=SHORT_SEEDS),
    _hop("cca-log", "G3a", "witness-reader", flaw="shared-seed"),
    _hop("cca-log", "G3", "root-guesser", params=SHORT_SEEDS),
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
        _rewinding(True),
        Trips(_rewinding(False)),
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
        _loses_to_the_real_scheme(_FLIPPER),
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
        _loses_to_the_real_scheme(_POINTLESS),
    ),
]
