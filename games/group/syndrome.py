"""F on many random instances, or on one given instance until it is solved."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import attrs

from games.engine import plots
from games.engine.experiments import run_experiment, trial_tape
from games.engine.intervals import Interval, clopper_pearson
from games.engine.players import Player
from games.engine.results import CONFIDENCE, AttackResult, Sheet, check_confidence
from games.engine.running.fingerprint import describe
from games.engine.running.runner import Runner
from games.engine.running.tally import Tally
from games.engine.running.worker import play_one
from games.group.forger_to_solver import Attempt, F, Outcome, narrate, stated_bound
from games.group.problems import SyndromeDecoding
from games.group.setting import Setting
from schemes.errors import BadInput

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PILOT_TRIALS = 32


@attrs.frozen(kw_only=True, slots=False, repr=False)
class SyndromeResult(AttackResult):
    confidence: float
    epsilon: float
    measured_epsilon: Interval | None
    """None if ε was given."""
    tally: Tally
    story: list[str]
    """One run, told step by step, if that was asked for."""

    @property
    def trials(self) -> int:
        return self.tally.trials

    @property
    def successes(self) -> int:
        return self.tally[Outcome.SOLVED.name]

    @property
    def success_rate(self) -> Interval:
        return clopper_pearson(self.successes, self.trials, 1 - self.confidence)

    @property
    def aborts(self) -> dict[str, int]:
        return {o.value: self.tally[o.name] for o in Outcome if o is not Outcome.SOLVED}

    @property
    def bound(self) -> float:
        return stated_bound(self.setting.members, self.setting.params.rounds)

    def figure(self) -> Figure:
        bound = {"the paper's bound, times ε": max(0.0, self.bound * self.epsilon)}
        title = f"F, built from {self.adversary}"
        return plots.rows(title, {"success rate": self.success_rate}, bound)

    def _sheet(self) -> Sheet:
        epsilon = f"{self.epsilon:g}, as given"
        if self.measured_epsilon:
            epsilon = f"{self.measured_epsilon} in {PILOT_TRIALS} trials"
        rows = [
            ["solved", f"{self.successes} of {self.trials}"],
            ["success rate", str(self.success_rate)],
            ["the paper's bound ½(1/N − (2/3)^κ)(1 − (7/9)^κ)", f"{self.bound:.3f}"],
            ["the forger's own success rate ε", epsilon],
            *([f"abort: {cause}", str(count)] for cause, count in self.aborts.items() if count),
            ["reruns", f"{self.tally['reruns']} in {self.tally['forks']} forks"],
        ]
        notes = [
            f"The interval holds at {100 * self.confidence:g}% confidence. The bound presumes that "
            "the first run forges, so scale it by ε.",
            *self.story,
        ]
        title = f"F, built from {self.adversary}, on random instances of SD: {self.setting}"
        return Sheet(title, ["", ""], rows, notes)

    def _fields(self) -> dict[str, Any]:
        return {
            "problem": "sd",
            "confidence": self.confidence,
            "trials": self.trials,
            "successes": self.successes,
            "success_rate": self.success_rate.to_json(),
            "bound": self.bound,
            "epsilon": self.epsilon,
            "measured_epsilon": self.measured_epsilon and self.measured_epsilon.to_json(),
            "aborts": self.aborts,
            "forks": self.tally["forks"],
            "reruns": self.tally["reruns"],
            "story": self.story,
        }


@attrs.frozen(kw_only=True, slots=False, repr=False)
class SolutionResult(AttackResult):
    attempts: int
    solution: list[int] | None
    """The positions of its ones, or None if F gave up."""
    story: list[str]

    def _sheet(self) -> Sheet:
        p = self.setting.params
        title = f"F, built from {self.adversary}, on an instance of SD({p.m}, {p.r}, {p.omega})"
        outcome = f"No solution in {self.attempts} runs of F."
        if self.solution is not None:
            outcome = f"Solved after {self.attempts} run(s) of F. The ones are at {self.solution}."
        return Sheet(title, notes=[*self.story, outcome])

    def _fields(self) -> dict[str, Any]:
        return {
            "problem": "sd",
            "attempts": self.attempts,
            "solution": self.solution,
            "story": self.story,
        }


def run_reduction(
    forger: Callable[..., Any],
    setting: Setting,
    *,
    trials: int,
    seed: int,
    runner: Runner,
    confidence: float = CONFIDENCE,
    epsilon: float | None = None,
    verbose: bool = False,
) -> SyndromeResult:
    """Unless `epsilon` is given, a few trials of the real experiment estimate it first."""
    check_confidence(confidence)
    player = Player.of(forger)
    measured = None
    if epsilon is None:
        measured = measure_epsilon(player, setting, seed, runner)
        epsilon = measured.estimate
    _workable(epsilon, setting)  # Refuse a bad ε before any trial.
    trial = functools.partial(_trial, player, setting, epsilon, seed)
    experiment = describe("sd", player, setting, seed, epsilon=epsilon)
    tally = runner.tally(trial, trials, f"F: {player}", experiment)
    story = []
    if verbose and tally.trials:
        # The run that got furthest is the one worth telling.
        events = (Outcome.SOLVED.name, "forks", *tally.first)
        number = next(tally.first[event] for event in events if event in tally.first)
        story = [
            f"Trial {number}:",
            *narrate(random_attempt(player, setting, epsilon, seed, number)),
        ]
    return SyndromeResult(
        adversary=player,
        setting=setting,
        confidence=confidence,
        epsilon=epsilon,
        measured_epsilon=measured,
        tally=tally,
        story=story,
        seed=seed,
        partial=tally.partial,
    )


def solve_instance(
    instance: SyndromeDecoding,
    forger: Callable[..., Any],
    setting: Setting,
    *,
    trials: int,
    seed: int,
    runner: Runner,
    epsilon: float | None = None,
    verbose: bool = False,
) -> SolutionResult:
    """Repeat F, at most `trials` times, until it finds a solution of weight at most ω."""
    if trials < 1:
        raise BadInput(f"a run has at least one trial, not {trials}")
    if runner.checkpoint is not None:
        raise BadInput("solving one instance has no progress to keep, so it takes no checkpoint")
    player, (r, m) = Player.of(forger), instance.H.shape
    setting = attrs.evolve(setting, params=setting.params.replace(m=m, r=r, omega=instance.omega))
    result = functools.partial(SolutionResult, adversary=player, setting=setting, seed=seed)
    if instance.y.weight == 0:
        return result(attempts=0, solution=[], story=[])
    if epsilon is None:
        epsilon = measure_epsilon(player, setting, seed, runner).estimate
    chance = _workable(epsilon, setting)

    def run_F(number: int) -> Attempt:
        omega = _weight_to_try(instance.omega, number)
        lighter = attrs.evolve(setting, params=setting.params.replace(omega=omega))
        exact = attrs.evolve(instance, omega=omega)
        return F(exact, player, lighter, chance, trial_tape(seed, number))

    story: list[str] = []
    attempts = 0
    try:
        for number in range(trials) if runner.only is None else [runner.only]:
            attempt = play_one(run_F, number, runner.timeout)
            attempts, story = attempts + 1, narrate(attempt) if verbose else []
            if attempt.solution is not None:
                return result(attempts=attempts, solution=attempt.solution.support, story=story)
    except KeyboardInterrupt:
        return result(attempts=attempts, solution=None, story=story, partial=True)
    return result(attempts=attempts, solution=None, story=story)


def measure_epsilon(player: Player, setting: Setting, seed: int, runner: Runner) -> Interval:
    pilot = run_experiment(
        "traceability",
        player,
        setting,
        trials=PILOT_TRIALS,
        seed=seed,
        runner=attrs.evolve(runner, checkpoint=None, only=None),
    )
    if pilot.partial:
        raise KeyboardInterrupt
    return pilot.win_rate


def random_attempt(
    player: Player, setting: Setting, epsilon: float, seed: int, number: int
) -> Attempt:
    tape = trial_tape(seed, number)
    instance = SyndromeDecoding.random(setting.params, tape.child("instance"))
    return F(instance, player, setting, _workable(epsilon, setting), tape.child("F"))


def _trial(
    player: Player, setting: Setting, epsilon: float, seed: int, number: int
) -> dict[str, int]:
    attempt = random_attempt(player, setting, epsilon, seed, number)
    forked = attempt.tree.index is not None
    return {attempt.outcome.name: 1, "forks": forked, "reruns": len(attempt.tree.reruns)}


def _workable(epsilon: float, setting: Setting) -> float:
    """The budget needs ε > 3^−κ, which a short pilot can miss for a forger that does succeed."""
    if not 0 <= epsilon <= 1:
        raise BadInput(f"epsilon is a probability, not {epsilon}")
    return max(epsilon or 1 / PILOT_TRIALS, 2 * 3.0**-setting.params.rounds)


def _weight_to_try(omega: int, number: int) -> int:
    """The scheme needs an exact weight. The largest is likeliest, so it gets every other turn."""
    return omega if number % 2 == 0 or omega == 1 else omega - 1 - number // 2 % (omega - 1)
