"""D₁ or D₂ against its problem, beside the gap of the hop that it justifies."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import attrs

from games.engine import plots
from games.engine.experiments import trial_tape
from games.engine.hop import Chain, Hop, Reason
from games.engine.intervals import Interval, largest, paired_difference
from games.engine.measure import Exactness
from games.engine.players import Player
from games.engine.results import CONFIDENCE, AttackResult, Sheet, check_confidence
from games.engine.running.fingerprint import describe
from games.engine.running.runner import Runner
from games.engine.running.tally import Tally
from games.engine.trial import ChainTrial, mismatch
from games.group import cca
from games.group.chains import CHAINS
from games.group.distinguishers import Distinguisher
from games.group.problems import dlpn, dlpn_instance, dmce, dmce_instance
from games.group.setting import Setting, shared_coins
from schemes.header import Setup
from schemes.tape import Tape

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PROBLEMS = {"dmce": Reason.DMCE, "dlpn": Reason.DLPN}


@attrs.frozen
class ReductionMeasure:
    hop: Hop
    advantage: Interval
    """|Pr[D outputs 1 | real] − Pr[D outputs 1 | random]|, for the b where it is larger."""
    gap: Interval
    views: Exactness

    def to_json(self) -> dict[str, Any]:
        return {
            **self.hop.to_json(),
            "advantage": self.advantage.to_json(),
            "gap": self.gap.to_json(),
            "exact": self.views.to_json(),
        }


@attrs.frozen(kw_only=True, slots=False, repr=False)
class DecisionalResult(AttackResult):
    problem: str
    chain: Chain
    confidence: float
    tally: Tally

    @property
    def trials(self) -> int:
        return self.tally.trials

    @property
    def hops(self) -> list[ReductionMeasure]:
        return [
            ReductionMeasure(
                hop,
                self._gap(f"{hop.name}/D"),
                self._gap(f"{hop.name}/games"),
                Exactness.read(self.tally, hop.name),
            )
            for hop in self.chain.hops
        ]

    @property
    def exact_checks_hold(self) -> bool:
        return all(measure.views.holds for measure in self.hops)

    def _gap(self, name: str) -> Interval:
        alpha = (1 - self.confidence) / (4 * len(self.chain.hops))
        pairs = ((self.tally[f"{name}/{b}/10"], self.tally[f"{name}/{b}/01"]) for b in (0, 1))
        return largest(*(abs(paired_difference(*pair, self.trials, alpha)) for pair in pairs))

    def figure(self) -> Figure:
        measured = {}
        for measure in self.hops:
            measured[f"{measure.hop.name}: the distinguisher's advantage"] = measure.advantage
            measured[f"{measure.hop.name}: the gap of the hop"] = measure.gap
        return plots.rows(f"{self.problem}: {self.adversary}", measured, {})

    def _sheet(self) -> Sheet:
        D = "D₁" if self.problem == "dmce" else "D₂"
        rows = [
            [
                m.hop.name,
                m.hop.rests_on,
                str(m.advantage),
                str(m.gap),
                "identical" if m.views.holds else "MISMATCH",
            ]
            for m in self.hops
        ]
        notes = [
            f"{D} played {self.trials} real and as many random instances for each b. Its "
            "advantage is the difference in how often it outputs 1; it guesses right with "
            "probability 1/2 plus half of that. "
            f"All intervals hold together at {100 * self.confidence:g}% confidence.",
            *(f"MISMATCH in {m.hop.name}: {m.views.first}." for m in self.hops if m.views.first),
        ]
        columns = ["hop", "rests on", f"advantage of {D}", "gap of the hop", "views"]
        title = f"{D}, built from {self.adversary}, against {self.setting}"
        return Sheet(title, columns, rows, notes)

    def _fields(self) -> dict[str, Any]:
        return {
            "problem": self.problem,
            "confidence": self.confidence,
            "trials": self.trials,
            "hops": [measure.to_json() for measure in self.hops],
        }


def run_distinguisher(
    problem: str,
    adversary: Callable[..., Any],
    setting: Setting,
    *,
    trials: int,
    seed: int,
    runner: Runner,
    confidence: float = CONFIDENCE,
    distinguisher: type[Distinguisher] = Distinguisher,
) -> DecisionalResult:
    check_confidence(confidence)
    player = Player.of(adversary)
    hops = [hop for hop in CHAINS[setting.scheme].hops if hop.reason is PROBLEMS[problem]]
    chain = Chain(setting.scheme, hops)
    trial = _Trial(ChainTrial(chain, player, setting, seed), distinguisher)
    experiment = describe(problem, player, setting, seed)
    tally = runner.tally(trial, trials, f"{problem}: {player}", experiment)
    return DecisionalResult(
        problem=problem,
        chain=chain,
        adversary=player,
        setting=setting,
        confidence=confidence,
        tally=tally,
        seed=seed,
        partial=tally.partial,
    )


@attrs.frozen
class _Trial:
    games: ChainTrial
    distinguisher: type[Distinguisher]

    def __call__(self, number: int) -> list[str]:
        return [
            e for hop in self.games.chain.hops for b in (0, 1) for e in self._hop(hop, b, number)
        ]

    def _hop(self, hop: Hop, b: int, number: int) -> list[str]:
        setting, tape = self.games.setting, trial_tape(self.games.seed, number)
        setup = Setup(setting.build().ciphertexts, setting.params, setting.members)
        D = self.distinguisher(hop, self.games.player, setting, b, tape)
        problem = dmce if hop.reason is Reason.DMCE else dlpn
        # Only G6→G7 goes from the random side to the real one.
        sides = (hop.after, hop.before) if hop.after is cca.G7 else (hop.before, hop.after)
        events, answers, outputs = [], "", ""
        for real, game in zip((True, False), sides, strict=True):
            # D holds the trial's tape, so its challenge comes from another one.
            answers += str(problem(D, setup, real, Tape(self.games.seed).child("problem", number)))
            played = self.games.play(number, b, game)
            outputs += str(played.output)
            _, view = D.play(_instance_on_the_coins_of_the_game(hop, setup, real, tape))
            events += mismatch(hop.name, played.view, view, f"{game.__name__}, b={b}, ")
        return [*events, f"{hop.name}/D/{b}/{answers}", f"{hop.name}/games/{b}/{outputs}"]


def _instance_on_the_coins_of_the_game(hop: Hop, setup: Setup, real: bool, tape: Tape) -> Any:
    """The problem's own sampler, on the coins that the game spends on the same values."""
    assert hop.i is not None
    key_coins = shared_coins(tape, "keygen").child("key", hop.i)
    if hop.reason is Reason.DMCE:
        return dmce_instance(setup, real, key_coins)
    noise_coins = shared_coins(tape, "sign").child("ciphertext", hop.i)
    return dlpn_instance(setup, real, key_coins.child("G1"), noise_coins)
