"""Claims for the places where we do not follow the paper's text (docs/departures.md)."""

from games.group.reduction_f import stated_bound
from schemes.header import Setup
from sternlab.claims.calls import PAPER80, TOY, hybrids, reduce, run
from sternlab.claims.gallery import EXHIBITS
from sternlab.claims.hops import WHOLE_CHAIN_TRIALS
from sternlab.claims.model import All, Claim, Fact, Lab, Trips
from sternlab.claims.proof_checks import Opens, Quiet
from sternlab.claims.rates import Rate
from sternlab.parameters import formulas

_REPLAY = run("cca-anonymity", "replayer", 24, params=PAPER80, flaw="open-unverified")
_COLLIDE = run(
    "traceability",
    "collision-forger",
    6,
    params=TOY.replace(seed_bits=16, commit_bits=16),
    budget=768,
)
_SHARED, _UNSALTED = (EXHIBITS[flaw].attack for flaw in ("shared-seed", "unsalted-seeds"))
_SALTED = _UNSALTED.but(flaw="games.group.flaws:ShortSaltedSeeds", trials=150)
_MISMATCH = hybrids("cca", "grinder", WHOLE_CHAIN_TRIALS, params=TOY.replace(rounds=4))
_RARE_FORGER = reduce("sd", "prange", 450, scheme="cpa", budget=1, epsilon=0.05)
_GRINDER_IN_F = reduce(
    "sd",
    "grinder",
    108,
    scheme="cpa",
    params=TOY.replace(rounds=5),
    members=2,
    budget=28,
    epsilon=0.98,
)
_STOWAWAY = run("traceability", "stowaway", 32, members=5)
_F_MEETS_ITS_BOUND = Rate(
    reduce("sd", "decoder", 160, scheme="cpa", epsilon=1.0), (stated_bound(4, 24), 1)
)


def _table_1(ciphertexts: int, printed: float) -> Fact:
    def compute(lab: Lab) -> tuple[bool, str]:
        bits = formulas.paper_signature_bound_bits(Setup(ciphertexts, PAPER80, 256))
        summary = f"the formula gives {bits:.3g} bits, and the table {printed:.3g}"
        return abs(bits / printed - 1) < 0.005, summary

    runs = f"the formula of Theorem {5 if ciphertexts == 1 else 8} at N=2⁸"
    size = f"the {printed:.3g} bits of Table I"
    return Fact(runs, f"it gives {size}", compute, otherwise=f"it does not give {size}")


def _within_the_level(syndromes: int) -> Fact:
    def compute(lab: Lab) -> tuple[bool, str]:
        bits = formulas.syndrome_distance_bits(PAPER80, syndromes)
        return bits >= 80, f"the bound is 2^-{bits:.1f} for {syndromes} syndrome(s) at paper80"

    runs = f"Lemma 1's bound at paper80, summed over {syndromes} syndrome(s)"
    return Fact(runs, "it is at most 2^−80", compute, otherwise="it is above 2^−80")


CLAIMS = [
    Claim(
        "departure/open",
        "Section VI-A",
        "Open as printed never verifies: at `paper80`, Σ* under another message names the signer.",
        Rate(_REPLAY.but(trials=12), 1),
        Trips(Rate(_REPLAY.but(flaw=None), 1)),
    ),
    Claim(
        "departure/commitments",
        "Section III-A",
        "With λ output bits, about 2^(λ/2) tries a round break COM, and with 2λ they do not.",
        Rate(_COLLIDE),
        Trips(
            Rate(_COLLIDE.but(params=_COLLIDE.params.replace(commit_bits=32)), _COLLIDE.predicted)
        ),
    ),
    Claim(
        "departure/hash-queries",
        "Section V-C",
        "At κ=5 a grinder with 28 queries forges 98% of the time, yet F stays below its bound.",
        All(
            Rate(run("traceability", "grinder", 64, params=_GRINDER_IN_F.params, budget=28)),
            Trips(Rate(_GRINDER_IN_F, (stated_bound(2, 5), 1))),
        ),
        _F_MEETS_ITS_BOUND,
    ),
    Claim(
        "departure/seeds",
        "Section VII-B",
        "Sending seeds is safe only if masks have their own, and every expansion is salted.",
        All(Rate(_SHARED), Rate(_UNSALTED)),
        All(
            Trips(Rate(_SHARED.but(flaw=None), _SHARED.predicted)),
            Trips(Rate(_SALTED, _UNSALTED.predicted)),
        ),
    ),
    Claim(
        "departure/table-1",
        "Table I",
        "The CCA signature sizes of Table I are below Theorem 8's formula; the CPA ones fit.",
        Trips(_table_1(2, 9.99e6)),
        _table_1(1, 8.57e6),
    ),
    Claim(
        "departure/all-syndromes",
        "Remark 1",
        "Lemma 1 puts one syndrome within 2^−80 of uniform, and does not do so for 256 together.",
        Trips(_within_the_level(256)),
        _within_the_level(1),
    ),
    Claim(
        "departure/event-F5",
        "Section VI-B",
        "G4→G5 needs no event F₅: D₂ is exact even when mismatched ciphertexts are opened.",
        Quiet(_MISMATCH.but(hop="G5", reductions=True)),
        Opens(_MISMATCH, "G2"),
    ),
    Claim(
        "departure/padding",
        "Definition 5",
        "A group of 5 is padded to 8, and a valid signature that opens to ⊥ counts as a forgery.",
        Rate(_STOWAWAY),
        Trips(Rate(_STOWAWAY.but(members=8), _STOWAWAY.predicted)),
    ),
    Claim(
        "departure/epsilon",
        "Section V-C",
        "F runs the forger once before it forks, so its bound needs the factor ε.",
        All(
            Rate(_RARE_FORGER),
            Trips(Rate(_RARE_FORGER, (stated_bound(4, 24), 1), stops_early=False)),
        ),
        _F_MEETS_ITS_BOUND,
    ),
]
