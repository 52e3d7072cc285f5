"""Claims about the proof of traceability: forking, the reduction F, and Lemma 1."""

from math import comb, log2

from adversaries.keyless import grind
from extractors import Collision, ExtractionError, extract_from_signer
from games.group.leftover_hash import syndrome_distance
from games.group.reduction_f import stated_bound
from schemes import Tape
from schemes.catalogue import scheme_named
from schemes.group import GroupSignature
from sternlab.claims import events
from sternlab.claims.calls import reduce
from sternlab.claims.model import All, Claim, Fact, Lab, Trips
from sternlab.claims.rates import Rate, Sample


def _useful(rounds: int) -> float:
    return 1 - (7 / 9) ** rounds


def rewinding(scheme_name: str, members: int, *, has_key: bool) -> Fact:
    who = "a signer" if has_key else "a keyless grinder"

    def compute(lab: Lab) -> tuple[bool, str]:
        tape, where = lab.tape, f"({scheme_name} at paper80, {members} members)"
        gpk, _, gsk = scheme_named(scheme_name).keygen(members, "paper80", tape)
        key = gsk[tape.below(members)]

        def signer(scheme: GroupSignature, coins: Tape) -> tuple[bytes, bytes]:
            if has_key:
                return b"", scheme.sign(gpk, key, b"", coins)
            ciphertexts, _ = scheme.encrypt_index(gpk, key.index, coins)
            return grind(scheme, gpk, ciphertexts, 100, coins) or (b"", b"")

        try:
            witness = extract_from_signer(gpk, signer, tape=tape)
        except ExtractionError:
            return False, f"rewinding {who} gives nothing {where}"
        if isinstance(witness, Collision):
            return False, f"rewinding {who} gives a collision in COM {where}"
        found = witness["s"] == key.s and witness["x"].support == [key.index]
        what = "the member's key and index" if found else "another witness"
        return found, f"rewinding {who} gives {what} {where}"

    runs = f"fork {who} of {scheme_name} at paper80, and extract"
    expected, otherwise = "the member's key and index come out", "nothing comes out"
    return Fact(runs, expected, compute, (7 / 9) ** 140, otherwise=otherwise, slow=True)


def _leftover_hash(omega: int, m: int = 32, r: int = 2, level: int = 10) -> Fact:
    def compute(lab: Lab) -> tuple[bool, str]:
        distance = syndrome_distance(m, r, omega)
        return (
            distance * 2**level <= 1,
            f"the distance is 2^{log2(distance):.1f} at m={m}, ω={omega}",
        )

    margin = log2(comb(m, omega)) - r - 2 * level
    runs = f"every H and s at m={m}, r={r}, ω={omega}, λ={level}: a margin of {margin:+.1f} bits"
    near, far = (f"(H, H·sᵀ) is {how} 2^−{level} of uniform" for how in ("within", "not within"))
    return Fact(runs, near, compute, otherwise=far)


CLAIMS = [
    Claim(
        "forking/useful-round",
        "Section V-C",
        "A three-way fork has a round with all three challenges with probability 1 − (7/9)^κ.",
        All(
            *(
                Rate(Sample(events.fork_has_a_useful_round, (k, (1, 2, 3)), 1000, _useful(k)))
                for k in (1, 4)
            ),
            alike=True,
        ),
        Trips(Rate(Sample(events.fork_has_a_useful_round, (4, (1, 3)), 64, 0), _useful(4))),
    ),
    Claim(
        "forking/paper80",
        "Section V-C",
        "Rewinding a signer gives its key, at the paper's parameters.",
        rewinding("cca", 256, has_key=True),
        Trips(rewinding("cca", 256, has_key=False)),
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
