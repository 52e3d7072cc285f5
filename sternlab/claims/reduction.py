"""Claims about the proof of traceability: forking, the reduction F, and Lemma 1."""

from math import comb, log2

from adversaries.keyless import grind
from extractors import Collision, ExtractionError, extract_from_signer
from games.group.leftover_hash import syndrome_distance
from games.group.reduction_f import stated_bound
from schemes import Tape, cca
from schemes.group import GroupSignature
from sternlab.claims import events
from sternlab.claims.calls import TOY, reduce
from sternlab.claims.model import All, Claim, Fact, Lab, Trips
from sternlab.claims.rates import Rate, Sample

GRINDER_IN_F = reduce(
    "sd", "grinder", 160, scheme="cpa", params=TOY.replace(rounds=8), budget=100, epsilon=0.98
)


def _useful(rounds: int) -> float:
    return 1 - (7 / 9) ** rounds


def _rewinding(has_key: bool) -> Fact:
    def compute(lab: Lab) -> tuple[bool, str]:
        tape = lab.tape
        gpk, _, gsk = cca.keygen(256, "paper80", tape)
        key = gsk[tape.below(256)]

        def signer(scheme: GroupSignature, coins: Tape) -> tuple[bytes, bytes]:
            if has_key:
                return b"", scheme.sign(gpk, key, b"", coins)
            ciphertexts, _ = scheme.encrypt_index(gpk, key.index, coins)
            return grind(scheme, gpk, ciphertexts, 100, coins) or (b"", b"")

        try:
            witness = extract_from_signer(gpk, signer, tape=tape)
        except ExtractionError:
            return False, "nothing to extract"
        found = not isinstance(witness, Collision) and witness["s"] == key.s
        return found, "exact: the member's key" if found else "another witness"

    runs = f"fork a {'signer' if has_key else 'keyless grinder'} at paper80, and extract"
    return Fact(runs, "the member's key comes out", compute, (7 / 9) ** 140)


def _leftover_hash(omega: int, m: int = 32, r: int = 2, level: int = 10) -> Fact:
    def compute(lab: Lab) -> tuple[bool, str]:
        distance = syndrome_distance(m, r, omega)
        return distance * 2**level <= 1, f"exact: 2^{log2(distance):.1f} at ω={omega}"

    margin = log2(comb(m, omega)) - r - 2 * level
    runs = f"every H and s at m={m}, r={r}, ω={omega}, λ={level}: a margin of {margin:+.1f} bits"
    return Fact(runs, f"(H, H·sᵀ) is within 2^−{level} of uniform", compute)


CLAIMS = [
    Claim(
        "forking/useful-round",
        "Section V-C",
        "A three-way fork has a round with all three challenges with probability 1 − (7/9)^κ.",
        All(
            *(
                Rate(Sample(events.fork_has_a_useful_round, (k, None), 1000, _useful(k)))
                for k in (1, 4)
            )
        ),
        Trips(Rate(Sample(events.fork_has_a_useful_round, (4, 2), 64, 0), _useful(4))),
    ),
    Claim(
        "forking/paper80",
        "Section V-C",
        "Rewinding a signer gives its key, at the paper's parameters.",
        _rewinding(True),
        Trips(_rewinding(False)),
    ),
    *(
        Claim(
            f"{scheme}/reduction-F",
            "Section V-C",
            "From a forger that decodes keys, F solves SD once in N tries, above the stated bound.",
            All(Rate(forger), Rate(forger, (stated_bound(4, 24), 1))),
            Trips(Rate(forger.but(adversary="insider", epsilon=None), (stated_bound(4, 24), 1))),
        )
        for scheme in ("cpa", "cca")
        for forger in [reduce("sd", "decoder", 160, scheme=scheme, epsilon=1.0)]
    ),
    Claim(
        "leftover-hash",
        "Lemma 1",
        "If r ≤ log C(m, ω) − 2λ, a member's syndrome is within 2^−λ of uniform.",
        _leftover_hash(omega=8),
        Trips(_leftover_hash(omega=1)),
    ),
]
