"""Claims about the schemes in their three experiments."""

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
        All(Rate(signing("toy", 5, b"message", 64)), Rate(signing("paper80", 256, b"message", 4))),
        Trips(Rate(signing("toy", 5, b"massage", 8), 1)),
    )


def _out_of_reach(game: str, scheme: str, place: str, statement: str, losing: float) -> Claim:
    attack = run(game, "decoder", 32, budget=32, scheme=scheme, params=PAPER80)
    name = game.removeprefix(f"{scheme}-")
    return Claim(
        f"{scheme}/{name}/paper80",
        place,
        f"{statement} The same work breaks `toy`.",
        Rate(attack, losing),
        Trips(Rate(attack.but(params=TOY, trials=64), losing)),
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


_HIDDEN = "At the paper's parameters, 32 iterations of Lee–Brickell do not find the signer."
_UNFORGED = "At the paper's parameters, 32 iterations of Lee–Brickell do not find a key."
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
    _out_of_reach("cpa-anonymity", "cpa", "Theorem 5", _HIDDEN, 0.5),
    _out_of_reach("cca-anonymity", "cca", "Theorem 8", _HIDDEN, 0.5),
    _out_of_reach("traceability", "cpa", "Theorem 5", _UNFORGED, 0),
    _out_of_reach("traceability", "cca", "Theorem 8", _UNFORGED, 0),
    Claim(
        "cca/traceability/insider",
        "Definition 5",
        "A corrupted member's signature is no forgery, and an honest one fits no other message.",
        All(Rate(run("traceability", "insider", 64)), Rate(run("traceability", "replayer", 64))),
        All(
            Trips(Rate(run("traceability", "framer", 64, flaw="unlinked-index"), 0)),
            Trips(Rate(run("traceability", "replayer", 64, flaw="unbound-message"), 0)),
        ),
    ),
]
