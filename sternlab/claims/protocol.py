"""Claims about Stern's protocol: Theorem 2 and Lemma 4."""

from sternlab.claims import events
from sternlab.claims.calls import TOY, run
from sternlab.claims.model import All, Claim, Trips
from sternlab.claims.rates import Rate, Sample

_PAIRS = [(1, 2), (1, 3), (2, 3)]
"""The challenges for which each of the three cheating provers is ready."""
_ALL = (1, 2, 3)
_CHEATING = [
    run("traceability", "grinder", 200, scheme="cpa", params=TOY.replace(rounds=rounds), budget=1)
    for rounds in (1, 2, 3, 5, 8)
]
_GRINDING = run(
    "traceability", "grinder", 300, scheme="cpa", params=TOY.replace(rounds=8), budget=10
)


def _one_round(ready: tuple[int, int], asked: tuple[int, ...], trials: int, rate: float) -> Sample:
    return Sample(events.keyless_prover_passes, (ready, asked), trials, rate)


def _one_commitment(ready: tuple[int, int], asked: tuple[int, ...]) -> Sample:
    return Sample(events.keyless_prover_answers, (ready, asked), 24, asked == ready)


CLAIMS = [
    Claim(
        "protocol/completeness",
        "Theorem 2",
        "A prover who holds a witness is always accepted.",
        Rate(Sample(events.prover_convinces, ("the right",), 64, 1)),
        Trips(Rate(Sample(events.prover_convinces, ("a wrong",), 8, (2 / 3) ** 24), 1)),
    ),
    Claim(
        "protocol/soundness",
        "Theorem 2",
        "Each of the three keyless provers passes one round with probability 2/3.",
        All(*(Rate(_one_round(ready, _ALL, 240, 2 / 3)) for ready in _PAIRS), alike=True),
        All(*(Trips(Rate(_one_round(ready, ready, 64, 1), 2 / 3)) for ready in _PAIRS)),
    ),
    Claim(
        "protocol/repetition",
        "Section V-A",
        "Over κ rounds that is (2/3)^κ, and with Q queries to H it is 1 − (1 − (2/3)^κ)^Q.",
        All(*map(Rate, _CHEATING), Rate(_GRINDING), alike=True),
        Trips(Rate(_GRINDING.but(flaw="biased-challenge"), _GRINDING.predicted)),
    ),
    Claim(
        "extractor/three-responses",
        "Lemma 4",
        "Three responses to one commitment give the witness, unless COM has a collision.",
        Rate(Sample(events.extractor_finds_the_witness, ("an honest prover",), 64, 1)),
        Trips(
            Rate(
                Sample(
                    events.extractor_finds_the_witness,
                    ("a keyless prover under a constant COM",),
                    8,
                    0,
                ),
                1,
            )
        ),
    ),
    Claim(
        "extractor/two-responses",
        "Lemma 4",
        "Two responses show nothing: for each pair of challenges a keyless prover answers both.",
        All(*(Rate(_one_commitment(ready, ready)) for ready in _PAIRS), alike=True),
        All(*(Trips(Rate(_one_commitment(ready, _ALL), (0.5, 1))) for ready in _PAIRS)),
    ),
]
