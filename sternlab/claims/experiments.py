"""Claims about the schemes in their three experiments."""

from adversaries.predictions import decoding_a_ciphertext
from games.group.setting import Setting
from sternlab.claims import events
from sternlab.claims.calls import PAPER80, TOY, run
from sternlab.claims.model import All, Claim, Trips
from sternlab.claims.rates import Rate, Sample


def _correctness(scheme: str, place: str) -> Claim:
    def signing(params: str, members: int, presented: bytes, trials: int) -> Sample:
        arguments = (Setting(scheme, params, members), presented)
        return Sample(events.opens_to_its_signer, arguments, trials, presented == b"message")

    return Claim(
        f"{scheme}/correctness",
        place,
        "An honest signature verifies, and opens to its signer.",
        All(
            Rate(signing("toy", 5, b"message", 64)),
            Rate(signing("paper80", 256, b"message", 4)),
            alike=True,
        ),
        Trips(Rate(signing("toy", 5, b"massage", 8), 1)),
    )


def _hidden(scheme: str, place: str) -> Claim:
    """Counting wins would have to tell a rate from 1/2. One changed guess tells it from 0."""

    def both_signers(params: str) -> Sample:
        setting = Setting(scheme, params)
        decodes = 2 * decoding_a_ciphertext(1, setting, 32) - 1
        return Sample(events.guess_follows_b, (setting,), 32, decodes)

    return Claim(
        f"{scheme}/anonymity/paper80",
        place,
        f"{_OUT_OF_REACH} the signer. The same work breaks `toy`.",
        Rate(both_signers("paper80"), 0),
        Trips(Rate(both_signers("toy"), 0)),
    )


def _unforged(scheme: str, place: str) -> Claim:
    attack = run("traceability", "decoder", 32, budget=32, scheme=scheme, params=PAPER80)
    return Claim(
        f"{scheme}/traceability/paper80",
        place,
        f"{_OUT_OF_REACH} a key. The same work breaks `toy`.",
        Rate(attack, 0),
        Trips(Rate(attack.but(params=TOY), 0)),
    )


def _as_predicted(game: str, scheme: str, adversary: str, budget: int, statement: str) -> Claim:
    attack = run(game, adversary, 300, budget=budget, scheme=scheme)
    name = game.removeprefix(f"{scheme}-")
    return Claim(
        f"{scheme}/{name}/toy",
        "Definition 5",
        statement,
        Rate(attack),
        Trips(Rate(attack.but(budget=8 * budget, trials=100), attack.predicted)),
    )


_OUT_OF_REACH = "At the paper's parameters, 32 iterations of Lee–Brickell do not find"
_DECODED = "At `toy`, decoding the ciphertext finds the signer as often as theory says."
_FORGED = "At `toy`, Prange's algorithm finds a member's key as often as theory says."

CLAIMS = [
    _correctness("cpa", "Theorem 5"),
    _correctness("cca", "Theorem 8"),
    Claim(
        "cca/anonymity/guess",
        "Definition 5",
        "A blind guess wins half of the time.",
        Rate(run("cca-anonymity", "guess", 300)),
        Trips(Rate(run("cca-anonymity", "decoder", 64), 0.5)),
    ),
    _as_predicted("cpa-anonymity", "cpa", "decoder", 3, _DECODED),
    _as_predicted("cca-anonymity", "cca", "decoder", 3, _DECODED),
    _as_predicted("traceability", "cpa", "prange", 13, _FORGED),
    _as_predicted("traceability", "cca", "prange", 13, _FORGED),
    _hidden("cpa", "Theorem 5"),
    _hidden("cca", "Theorem 8"),
    _unforged("cpa", "Theorem 5"),
    _unforged("cca", "Theorem 8"),
    Claim(
        "cca/traceability/insider",
        "Definition 5",
        "A corrupted member's signature is no forgery, and an honest one fits no other message.",
        All(
            Rate(run("traceability", "insider", 64)),
            Rate(run("traceability", "replayer", 64)),
            alike=True,
        ),
        All(
            Trips(Rate(run("traceability", "framer", 64, flaw="unlinked-index"), 0)),
            Trips(Rate(run("traceability", "replayer", 64, flaw="unbound-message"), 0)),
        ),
    ),
]
