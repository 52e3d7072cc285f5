"""The columns of the matrix of flaws."""

from __future__ import annotations

from extractors.signatures import expand
from games.group.setting import Setting
from schemes.errors import Stop
from schemes.stern.protocol import CHALLENGES
from schemes.tape import Tape
from simulators import RandomOracle, simulate_signature
from simulators.statistical import compare_features, features
from sternlab.claims import events
from sternlab.claims.calls import hybrids, reduce, run
from sternlab.claims.gallery import EXHIBITS
from sternlab.claims.model import ALPHA, Check, Fact, Lab
from sternlab.claims.rates import Rate, Sample

_ATTACKS = [
    *(exhibit.attack.but(flaw=None, scheme="cca") for exhibit in EXHIBITS.values()),
    run("cca-anonymity", "decoder", 64, budget=1),
    run("cca-anonymity", "decoder-2", 64, budget=1),
    run("traceability", "prange", 64, budget=1),
    run("traceability", "insider", 16),
]


def checks_against(setting: Setting) -> dict[str, Check]:
    flaw, checks = setting.flaw, {}
    checks["correctness"] = Rate(Sample(events.opens_to_its_signer, (setting, b"message"), 16, 1))
    for attack in _ATTACKS:
        name = f"{attack.subject.rpartition('-')[2]}/{attack.adversary}"
        checks[name] = Rate(attack.but(flaw=flaw), (0, attack.predicted))
    forger = reduce("sd", "decoder", 24, members=2, epsilon=1.0)
    checks["reduction-F"] = Rate(forger.but(flaw=flaw), (Rate(forger).theory, 1))
    chain = hybrids("cca", "explorer", 2, flaw=flaw)

    def exact_hops(lab: Lab) -> tuple[bool, str]:
        holds = lab(chain).exact_checks_hold
        return holds, "views agree" if holds else "views differ"

    return {
        **checks,
        "one-encoding": Rate(Sample(_survives_a_flipped_bit, (setting,), 16, 0)),
        "exact-hops": Fact(str(chain), "every exact comparison of views holds", exact_hops),
        "zero-knowledge": Fact(
            "the rounds of 24 real signatures against those of 24 simulated ones",
            "no two-sample test tells them apart",
            lambda lab: _compare_signatures(setting, lab.trials(24), lab.tape),
        ),
    }


def _survives_a_flipped_bit(tape: Tape, setting: Setting) -> bool:
    """Flip a random bit of a signature, eight times over, and see if any result verifies."""
    scheme = setting.build()
    gpk, _, gsk = scheme.keygen(setting.members, setting.params, tape)
    signature = scheme.sign(gpk, gsk[0], b"", tape)
    flips = (1 << tape.below(8 * len(signature)) for _ in range(8))
    altered = ((int.from_bytes(signature) ^ flip).to_bytes(len(signature)) for flip in flips)
    return any(scheme.verify(gpk, b"", candidate) for candidate in altered)


def _compare_signatures(setting: Setting, count: int, tape: Tape) -> tuple[bool, str]:
    scheme = setting.build(oracle=RandomOracle(tape.child("H")))
    messages = [b"%d" % number for number in range(count)]
    try:
        gpk, _, gsk = scheme.keygen(setting.members, setting.params, tape)
        real = [scheme.sign(gpk, gsk[0], message, tape) for message in messages]
        simulated = [simulate_signature(scheme, gpk, message, 0, tape) for message in messages]
        sides = []
        for signatures in (real, simulated):
            pairs = zip(messages, signatures, strict=True)
            rounds = [expand(scheme, gpk, *pair).transcript for pair in pairs]
            sides.append({k: v for ch in CHALLENGES for k, v in features(rounds, ch).items()})
    except Exception as error:  # The flaw is the user's code, and may break anything.
        raise Stop.because_of(error, "signing or simulating failed") from None
    found = compare_features(sides[0], sides[1], ALPHA)
    if found.distinguished:
        return False, f"gap {found.gap:.2f} in {found.feature}"
    return True, f"{found.tests} tests under {found.threshold:.2f}"
