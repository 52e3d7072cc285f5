"""The built-in adversaries by name, with what they need and what theory expects of them."""

import inspect
import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import attrs

from adversaries import anonymity, awkward, traceability
from adversaries import point_function as dpf
from adversaries import predictions as rate
from adversaries.generic import players as generic
from adversaries.group import learning, lying, mauling
from games.group.setting import Setting

Prediction = Callable[[Setting, int], float | None]

BOTH = ("cpa-anonymity", "cca-anonymity")
CCA = ("cca-anonymity",)
TRACE = ("traceability",)
CMA = ("euf-cma", "suf-cma")
IND = ("ind-cpa", "ind-cca")
ANY_DECISION_GAME = "any game with a hidden bit"


@attrs.frozen
class Adversary:
    name: str
    games: tuple[str, ...]
    function: Callable[..., Any]
    on_the_real_scheme: Prediction | None = None
    on_flaws: Mapping[str, Prediction] = attrs.Factory(dict)
    needs_two_ciphertexts: bool = False
    logarithmic: bool | None = None
    """Whether it needs a logarithmic scheme, or one of the paper's. None is for any."""

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.function) or "").splitlines()[0]

    @property
    def default_budget(self) -> int | None:
        parameter = inspect.signature(self.function).parameters.get("budget")
        return parameter.default if parameter else None

    def unmet_need(self, setting: Any) -> str | None:
        if self.needs_two_ciphertexts and getattr(setting.build(), "ciphertexts", 0) != 2:
            return "two ciphertexts, which only the cca schemes have"
        if self.logarithmic is None:
            return None
        if getattr(setting.build(), "logarithmic", None) is not self.logarithmic:
            return f"the scheme {'cpa-log or cca-log' if self.logarithmic else 'cpa or cca'}"
        return None

    def predict(self, setting: Any, budget: int | None) -> float | None:
        prediction: Prediction | None = self.on_the_real_scheme
        if getattr(setting, "flaw", None) is not None:
            prediction = self.on_flaws.get(setting.flaw_name or "")
        return prediction(setting, budget or self.default_budget or 0) if prediction else None


def coin_toss(game: Any) -> int:
    """Ask nothing, and toss a coin."""
    return game.tape.bit()


def _flaky(setting: Setting, budget: int) -> float:
    return _awkward(setting, budget) / 3


def _stowaway(setting: Setting, budget: int) -> float | None:
    """A padding syndrome is as good as a member's only if keys far outnumber syndromes."""
    p = setting.params
    if setting.members.bit_count() == 1:
        return 0.0
    return _awkward(setting, budget) if math.comb(p.m, p.omega) >> p.r > 1000 else None


def _awkward(setting: Setting, budget: int) -> float:
    return rate.decoding_a_key(1, setting, traceability.DECODING_BUDGET)


_LEE_BRICKELL, _PRANGE = (partial(rate.decoding_a_ciphertext, p) for p in (1, 0))

ADVERSARIES = [
    Adversary("guess", BOTH, anonymity.guess, rate.blind),
    Adversary("guess", (ANY_DECISION_GAME,), coin_toss, rate.blind),
    Adversary("explorer", BOTH, anonymity.explorer, rate.blind),
    Adversary("decoder", BOTH, anonymity.decoder, _LEE_BRICKELL),
    Adversary("decoder-2", BOTH, anonymity.second_decoder, _LEE_BRICKELL, {}, True),
    Adversary("prange", BOTH, anonymity.prange, _PRANGE),
    Adversary("square-code", BOTH, anonymity.square_code, rate.blind),
    Adversary("square-code-2", BOTH, anonymity.second_square_code, rate.blind, {}, True),
    Adversary("grinder", CCA, anonymity.grinder, rate.blind, {}, True),
    Adversary("replayer", CCA, anonymity.replayer, rate.blind, {"open-unverified": rate.always}),
    Adversary("padder", CCA, anonymity.padder, rate.blind, {"lax-encoding": rate.always}),
    Adversary("mauler", CCA, anonymity.mauler, rate.blind, {"weak-fiat-shamir": rate.always}),
    Adversary("weigher", BOTH, anonymity.weigher, rate.blind, {"textbook-mceliece": rate.always}),
    Adversary(
        "witness-reader",
        BOTH,
        anonymity.witness_reader,
        rate.blind,
        {"shared-seed": rate.finding_challenge_2},
    ),
    Adversary(
        "seed-guesser",
        BOTH,
        anonymity.seed_guesser,
        rate.guessing_a_seed,
        dict.fromkeys(["unsalted-seeds", "short-salted-seeds"], rate.guessing_a_seed),
        logarithmic=False,
    ),
    Adversary("root-guesser", BOTH, dpf.root_guesser, dpf.guessing_a_root, logarithmic=True),
    Adversary(
        "word-flipper",
        CCA,
        dpf.word_flipper,
        rate.blind,
        {"unbound-words": dpf.finding_challenge_3},
        logarithmic=True,
    ),
    Adversary(
        "pointless-forger",
        TRACE,
        dpf.pointless_forger,
        dpf.avoiding_challenge_1,
        {"trusted-keys": dpf.solving_within_a_leaf},
        logarithmic=True,
    ),
    Adversary("editor", CCA, mauling.editor, rate.blind),
    Adversary("learner", BOTH, learning.learner, rate.blind),
    Adversary("message-editor", TRACE, mauling.message_editor, rate.never),
    Adversary("liar", TRACE, lying.liar),
    Adversary("decoder", TRACE, traceability.decoder, partial(rate.decoding_a_key, 1)),
    Adversary("deep-decoder", TRACE, traceability.deep_decoder, partial(rate.decoding_a_key, 2)),
    Adversary("prange", TRACE, traceability.prange, partial(rate.decoding_a_key, 0)),
    Adversary(
        "grinder", TRACE, traceability.grinder, rate.grinding, {"biased-challenge": rate.grinding}
    ),
    Adversary("stowaway", TRACE, traceability.stowaway, _stowaway),
    Adversary("insider", TRACE, traceability.insider, rate.never),
    Adversary(
        "replayer", TRACE, traceability.replayer, rate.never, {"unbound-message": rate.always}
    ),
    Adversary(
        "collision-forger",
        TRACE,
        traceability.collision_forger,
        rate.colliding,
        {"short-commitments": rate.colliding},
        logarithmic=False,
    ),
    Adversary(
        "linear-forger",
        TRACE,
        traceability.linear_forger,
        rate.hitting_the_weight,
        {"no-weight-check": rate.always},
    ),
    Adversary("framer", TRACE, traceability.framer, rate.never, {"unlinked-index": rate.always}),
    Adversary(
        "coin-collector",
        TRACE,
        traceability.coin_collector,
        rate.never,
        {"repeated-coins": rate.pairing_challenges},
    ),
    Adversary("flaky-forger", TRACE, awkward.flaky_forger, _flaky),
    Adversary("decoy-forger", TRACE, awkward.decoy_forger, _awkward),
    Adversary("curious-forger", TRACE, awkward.curious_forger, _awkward),
    Adversary("coalition-forger", TRACE, awkward.coalition_forger, _awkward),
    Adversary("adaptive-forger", TRACE, awkward.adaptive_forger, _awkward),
    Adversary("mauler", CMA, generic.signature_mauler),
    Adversary("splicer", CMA, generic.splicer),
    Adversary("impostor", CMA, generic.signing_impostor),
    Adversary("mauler", ("ind-cca",), generic.ciphertext_mauler),
    Adversary("learner", IND, generic.learner),
    Adversary("collider", IND, generic.collider),
    Adversary("impostor", IND, generic.encrypting_impostor),
]
