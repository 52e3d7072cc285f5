"""Claims about Stern's protocol: Theorem 2, and Lemmas 3 and 4."""

from functools import partial
from typing import Any

from schemes.tape import Tape
from simulators import compare_transcripts, exact_distance, subjects
from simulators.exact import tiny_statement
from sternlab.claims import events
from sternlab.claims.calls import TOY, run
from sternlab.claims.model import ALPHA, All, Check, Claim, Fact, Lab, Thoroughly, Trips
from sternlab.claims.rates import Rate, Sample

_BROKEN: dict[str, dict[str, Any]] = {
    "a prover who skips π": {"prover": subjects.skips_a_permutation},
    "a prover who reuses a mask": {"prover": subjects.reuses_a_mask},
    "a simulator of the wrong weight": {"simulator": subjects.has_the_wrong_weight},
}


def _exactly(figure: int, sizes: dict[str, int], who: str = "") -> Fact:
    def compute(lab: Lab) -> tuple[bool, str]:
        statement = tiny_statement(figure, Tape(lab.seed), **sizes)
        # A broken prover shows on challenge 3, and a broken simulator on challenge 1.
        asked = [3 if "prover" in _BROKEN[who] else 1] if who else [1, 2, 3]
        distances = exact_distance(*statement, challenges=asked, **_BROKEN.get(who, {})).values()
        summary = ("distance " if who else "exact: distances ") + ", ".join(map(str, distances))
        return not any(distances), summary

    shape = ", ".join(f"{name}={value}" for name, value in sizes.items())
    runs = f"every coin of Figure {figure} at {shape}" + f", with {who}" * bool(who)
    return Fact(runs, "the statistical distance is 0", compute)


def _statistically(params: str, samples: int, who: str = "") -> Fact:
    def compute(lab: Lab) -> tuple[bool, str]:
        tape = lab.tape
        found = compare_transcripts(
            *events.true_statement(tape, params),
            samples=lab.trials(samples),
            alpha=ALPHA,
            tape=tape,
            **_BROKEN.get(who, {}),
        )
        quiet = f"{found.tests} tests under {found.threshold:.2f}"
        return not found.distinguished, f"gap {found.gap:.2f}" if found.distinguished else quiet

    runs = f"{samples} real and simulated rounds a challenge at {params}" + f", with {who}" * bool(
        who
    )
    return Fact(runs, "no two-sample test tells them apart", compute, ALPHA)


def _each_is_caught(check: partial[Fact]) -> Check:
    return All(*(Trips(check(who=who)) for who in _BROKEN))


_FIGURE_1, _FIGURE_2 = {"m": 3, "n": 2, "k": 2}, {"m": 2, "n": 2, "k": 1}
_CHEATING = [
    run("traceability", "grinder", 200, scheme="cpa", params=TOY.replace(rounds=rounds), budget=1)
    for rounds in (1, 2, 3, 5, 8)
]
_GRINDING = run(
    "traceability", "grinder", 300, scheme="cpa", params=TOY.replace(rounds=8), budget=10
)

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
        "A keyless prover passes one round with probability 2/3.",
        Rate(Sample(events.keyless_prover_passes, ((1, 2, 3),), 400, 2 / 3)),
        Trips(Rate(Sample(events.keyless_prover_passes, ((1, 3),), 64, 1), 2 / 3)),
    ),
    Claim(
        "protocol/repetition",
        "Section V-A",
        "Over κ rounds that is (2/3)^κ, and with Q queries to H it is 1 − (1 − (2/3)^κ)^Q.",
        All(*map(Rate, _CHEATING), Rate(_GRINDING)),
        Trips(Rate(_GRINDING.but(flaw="biased-challenge"), _GRINDING.predicted)),
    ),
    Claim(
        "simulator/aborts",
        "Lemma 3",
        "Against a cheating verifier the simulator aborts with probability 1/3.",
        Rate(Sample(events.simulator_aborts, ("hiding",), 400, 1 / 3)),
        Trips(Rate(Sample(events.simulator_aborts, ("transparent",), 250, 2 / 3), 1 / 3)),
    ),
    Claim(
        "simulator/exact/figure-1",
        "Lemma 3",
        "With ideal commitments, real and simulated views of Figure 1 are identically distributed.",
        _exactly(1, _FIGURE_1),
        _each_is_caught(partial(_exactly, 1, _FIGURE_1 | {"m": 2})),
    ),
    Claim(
        "simulator/exact/figure-2",
        "Section IV",
        "The same holds for Figure 2.",
        Thoroughly(_exactly(2, _FIGURE_2), _exactly(2, _FIGURE_2 | {"k": 2})),
        _each_is_caught(partial(_exactly, 2, _FIGURE_2)),
    ),
    *(
        Claim(
            f"simulator/sampled/{params}",
            "Lemma 3",
            f"At `{params}`, no measured feature tells real transcripts from simulated ones.",
            _statistically(params, samples),
            _each_is_caught(partial(_statistically, params, 100)),
        )
        for params, samples in (("toy", 4000), ("paper80", 600))
    ),
    Claim(
        "simulator/signature",
        "Section V-B",
        "A simulated signature verifies under the programmed H, even for a false statement.",
        Rate(Sample(events.simulated_signature_verifies, ("programmed",), 32, 1)),
        Trips(Rate(Sample(events.simulated_signature_verifies, ("real",), 32, 0), 1)),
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
                    ("a keyless prover, COM being constant",),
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
        Rate(Sample(events.keyless_prover_answers, (2,), 16, 1)),
        Trips(Rate(Sample(events.keyless_prover_answers, (3,), 16, 0), 1)),
    ),
]
