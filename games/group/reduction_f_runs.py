"""F on many random instances, or on one given instance until it is solved."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Any

import attrs

from games.engine import plots
from games.engine.coins import trial_tape
from games.engine.experiment import CONFIDENCE, Experiment
from games.engine.intervals import Interval, clopper_pearson
from games.engine.results import AttackResult, Sheet, TallyResult
from games.engine.running.tally import Tally
from games.engine.running.worker import play_one
from games.engine.win_rate import run_game
from games.group.problems import SyndromeDecoding
from games.group.reduction_f import Attempt, F, Outcome, attempt, narrate, stated_bound
from games.group.setting import Setting
from games.group.traceability import Traceability
from schemes.errors import BadInput

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PILOT_TRIALS = 32
STORY_TRIALS = 48
"""Among four members, F misses the victim this often in a row once in a million runs."""


@attrs.frozen(kw_only=True, slots=False, repr=False)
class SyndromeResult(TallyResult):
    epsilon: float
    measured_epsilon: Interval | None
    """None if ε was given."""
    story: list[str]
    """One run, told step by step, if that was asked for."""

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
    run: Experiment, *, epsilon: float | None = None, verbose: bool = False
) -> SyndromeResult:
    """Unless `epsilon` is given, a few trials of the real experiment estimate it first."""
    measured = None
    if epsilon is None:
        measured = measure_epsilon(run)
        epsilon = measured.estimate
    _workable(epsilon, run.setting)  # Refuse a bad ε before any trial.
    tally = run.tally("sd", functools.partial(_trial, run, epsilon), epsilon=epsilon)
    return SyndromeResult(
        epsilon=epsilon,
        measured_epsilon=measured,
        story=_story(run, epsilon, tally) if verbose and tally.trials else [],
        **run.outcome(tally),
    )


def _story(run: Experiment, epsilon: float, tally: Tally) -> list[str]:
    """The run that got furthest. If none forked though the forger can forge, look further on."""
    first, beyond = tally.first, ""
    if Outcome.SOLVED.name not in first and epsilon and run.runner.only is None:
        runner = attrs.evolve(run.runner, checkpoint=None)
        longer = attrs.evolve(run, trials=STORY_TRIALS, runner=runner)
        if run.trials < STORY_TRIALS and not tally.partial:
            further = longer.tally("sd", functools.partial(_trial, run, epsilon)).first
            if Outcome.SOLVED.name in further:
                first, beyond = further, ", the first to succeed, which is not among those counted"
    number = next(
        first[event] for event in (Outcome.SOLVED.name, "forks", *first) if event in first
    )
    return [f"Trial {number}{beyond}:", *narrate(random_attempt(run, epsilon, number))]


def solve_instance(
    instance: SyndromeDecoding,
    run: Experiment,
    *,
    epsilon: float | None = None,
    verbose: bool = False,
) -> SolutionResult:
    """Repeat F, at most `run.trials` times, until it finds a solution of weight at most ω."""
    runner, (r, m) = run.runner, instance.H.shape
    if run.trials < 1:
        raise BadInput(f"a run has at least one trial, not {run.trials}")
    if runner.checkpoint is not None:
        raise BadInput("solving one instance has no progress to keep, so it takes no checkpoint")
    params = run.setting.params.replace(m=m, r=r, omega=instance.omega)
    setting = attrs.evolve(run.setting, params=params)
    result = functools.partial(SolutionResult, adversary=run.player, setting=setting, seed=run.seed)
    if instance.y.weight == 0:
        return result(attempts=0, solution=[], story=[])
    if epsilon is None:
        epsilon = measure_epsilon(attrs.evolve(run, setting=setting)).estimate
    chance = _workable(epsilon, setting)

    def run_F(number: int) -> Attempt:
        omega = _weight_to_try(instance.omega, number)
        lighter = attrs.evolve(setting, params=params.replace(omega=omega))
        exact = attrs.evolve(instance, omega=omega)
        return attempt(F(run.player, lighter, chance), trial_tape(run.seed, number), exact)

    story: list[str] = []
    attempts = 0
    setting.prepare()
    try:
        for number in range(run.trials) if runner.only is None else [runner.only]:
            tried = play_one(run_F, number, runner.timeout)
            attempts, story = attempts + 1, narrate(tried) if verbose else []
            if tried.solution is not None:
                return result(attempts=attempts, solution=tried.solution.support, story=story)
    except KeyboardInterrupt:
        return result(attempts=attempts, solution=None, story=story, partial=True)
    return result(attempts=attempts, solution=None, story=story)


def measure_epsilon(run: Experiment) -> Interval:
    runner = attrs.evolve(run.runner, checkpoint=None, only=None)
    pilot = attrs.evolve(run, trials=PILOT_TRIALS, runner=runner, confidence=CONFIDENCE)
    result = run_game(Traceability, pilot, "traceability")
    if result.partial:
        raise KeyboardInterrupt
    return result.win_rate


def random_attempt(run: Experiment, epsilon: float, number: int) -> Attempt:
    solver = F(run.player, run.setting, _workable(epsilon, run.setting))
    return attempt(solver, trial_tape(run.seed, number))


def _trial(run: Experiment, epsilon: float, number: int) -> dict[str, int]:
    tried = random_attempt(run, epsilon, number)
    forked = tried.tree.index is not None
    return {tried.outcome.name: 1, "forks": forked, "reruns": len(tried.tree.reruns)}


def _workable(epsilon: float, setting: Setting) -> float:
    """The budget needs ε > 3^−κ, which a short pilot can miss for a forger that does succeed."""
    if not 0 <= epsilon <= 1:
        raise BadInput(f"epsilon is a probability, not {epsilon}")
    return max(epsilon or 1 / PILOT_TRIALS, 2 * 3.0**-setting.params.rounds)


def _weight_to_try(omega: int, number: int) -> int:
    """The scheme needs an exact weight. The largest is likeliest, so it gets every other turn."""
    return omega if number % 2 == 0 or omega == 1 else omega - 1 - number // 2 % (omega - 1)
