"""Which built-in adversaries and checks catch a given flaw."""

from __future__ import annotations

import shlex
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import attrs

from extractors.signatures import expand
from games.engine.results import Result, Sheet, given_or_random
from games.engine.running.runner import Runner
from games.group.setting import Setting, Variant
from schemes.errors import BadInput, Stop, integer
from schemes.params import Params
from schemes.stern.protocol import CHALLENGES
from schemes.tape import Tape
from simulators import RandomOracle, simulate_signature
from simulators.statistical import compare_features, features
from sternlab.auditor import result as results
from sternlab.auditor.running import TIMEOUT, run_probes, usual_budget
from sternlab.auditor.targets import plan_for
from sternlab.claims import events
from sternlab.claims.calls import hybrids, reduce, run
from sternlab.claims.gallery import EXHIBITS
from sternlab.claims.model import ALPHA, Check, Fact, Finding, Lab
from sternlab.claims.rates import Rate, Sample
from sternlab.commands.check import attempt, finding_json, until_interrupted
from sternlab.commands.lookup import find_flaw
from sternlab.commands.progress import progress_bar

_ATTACKS = [
    *(exhibit.attack.but(flaw=None, scheme="cca") for exhibit in EXHIBITS.values()),
    run("cca-anonymity", "decoder", 64, budget=1),
    run("cca-anonymity", "decoder-2", 64, budget=1),
    run("traceability", "prange", 64, budget=1),
    run("traceability", "insider", 16),
]


@attrs.frozen
class Probe:
    id: str
    check: Check
    finding: Finding

    @property
    def as_expected(self) -> bool:
        """Whether the flawed scheme behaved as the real one does."""
        return self.finding.holds

    @property
    def mark(self) -> str:
        return "" if self.as_expected else "STOPPED" if self.finding.stopped else "CAUGHT"


@attrs.frozen(kw_only=True, slots=False, repr=False)
class AuditResult(Result):
    setting: Setting
    claims: list[Probe]

    @property
    def caught_by(self) -> list[str]:
        return [probe.id for probe in self.claims if probe.mark == "CAUGHT"]

    @property
    def as_expected(self) -> bool:
        return all(probe.as_expected for probe in self.claims)

    def _sheet(self) -> Sheet:
        rows = [[p.id, p.mark, p.finding.summary] for p in self.claims]
        note = "Nothing here caught it. That does not show that the scheme is secure."
        if self.caught_by:
            note = f"Caught by {', '.join(self.caught_by)}."
        columns = ["adversary or check", "", "measured, against what the real scheme allows"]
        return Sheet(f"Looking for the flaw in {self.setting}", columns, rows, [note])

    def _fields(self) -> dict[str, Any]:
        claims = [{"id": p.id, **finding_json(p.check, p.finding)} for p in self.claims]
        return {**self.setting.to_json(), "caught_by": self.caught_by, "claims": claims}


def check_flaw(
    flaw: str | Variant,
    *,
    thorough: bool = False,
    seed: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> AuditResult:
    """`flaw` is a built-in name, "FILE.py:CLASS", or a subclass of `games.GroupSignature`."""
    variant, spec = find_flaw(flaw)
    setting = Setting("cca", flaw=variant)
    lab = Lab(given_or_random(seed), thorough, Runner(workers=workers, executor=executor))
    checks = checks_against(setting)

    def probe(id: str) -> Probe:
        if id == "correctness":  # A scheme that cannot even run is bad input, not a catch.
            return Probe(id, checks[id], checks[id](lab))
        return Probe(id, checks[id], attempt(checks[id], lab))

    probes = until_interrupted(probe, list(checks), "checks" if progress else None)
    words = ["check", "--flaw", str(spec), *["--thorough"] * thorough, "--seed", str(lab.seed)]
    return AuditResult(
        setting=setting,
        claims=probes,
        seed=lab.seed,
        partial=len(probes) < len(checks),
        command=spec and shlex.join(["sternlab", *words]),
    )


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


THOROUGH = 4


def audit(
    target: Any,
    *,
    seed: int | None = None,
    thorough: bool = False,
    budget: int | None = None,
    timeout: float | None = None,
    probe: str | None = None,
    scheme: str | None = None,
    params: str | Path | Params | None = None,
    members: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> results.AuditResult:
    """Look for an attack on a scheme, a flaw, a `SigmaProtocol` or a `Proof`. See docs/audit.md."""
    if budget is not None and (budget := integer(budget, "budget")) < 1:
        raise BadInput(f"a budget is at least 1, not {budget}")
    if timeout is not None and not 0 < timeout < 1e6:
        raise BadInput(f"the timeout is 0 to 10⁶ seconds, not {timeout}")
    runner = Runner(workers=workers, executor=executor, progress=progress_bar if progress else None)
    seed = given_or_random(seed)
    options = {"scheme": scheme, "params": params, "members": members}
    plan = plan_for(target, {key: value for key, value in options.items() if value is not None})
    usual = usual_budget(plan.probes)
    budget = (budget or usual) * (THOROUGH if thorough else 1)
    outcomes, partial = run_probes(
        plan.probes, seed, runner, budget=budget, timeout=timeout or TIMEOUT, only=probe
    )

    def command(only: str | None) -> str | None:
        if plan.words is None:
            return None
        words = ["sternlab", "audit", *plan.words]
        for flag, value in [
            ("--budget", None if budget == usual else budget),
            ("--timeout", timeout),
            ("--probe", only),
            ("--seed", seed),
        ]:
            if value is not None:
                words += [flag, str(value)]
        return shlex.join(words)

    return results.AuditResult(
        target=plan.name,
        claims=[outcome.shown_by(command(outcome.id)) for outcome in outcomes],
        budget=budget,
        setting=plan.setting,
        seed=seed,
        partial=partial,
        command=command(probe),
    )
