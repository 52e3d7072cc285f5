import itertools
from collections import Counter
from fractions import Fraction

import pytest

import sternlab
from adversaries import information_set_decoding, traceability
from adversaries.anonymity import explorer
from games import RuleViolation, TraceabilityGame
from games.engine.play import play
from games.group.leftover_hash import syndrome_distance
from games.group.problems import DLPN, DMcE, SyndromeDecoding
from games.group.reduction_f import F, Outcome, attempt, stated_bound
from games.group.setting import Setting
from schemes import Matrix, Params, Tape, Vector
from schemes.algebra.elimination import null_space
from simulators.exact import statistical_distance
from tests.support import HERE, fits

TOY = Params.named("toy")


@pytest.mark.parametrize("scheme", ["cpa", "cca"])
def test_F_returns_a_solution_of_the_instance_exactly_when_it_guessed_the_victim(scheme):
    def forger(game):
        assert type(game) is TraceabilityGame and game.gpk.H == instance.H
        return traceability.forge_by_decoding(game, 2, budget=500)

    setting, outcomes = Setting(scheme, TOY.replace(rounds=80), 3), set()
    for seed in range(50):  # F misses member 2 fifty times running with probability 6·10⁻⁷.
        instance = SyndromeDecoding.random(TOY, Tape(seed))
        tried = attempt(F(forger, setting, 1.0), Tape(seed).child("F"), instance)
        assert tried.outcome is (Outcome.SOLVED if tried.target == 2 else Outcome.OTHER_SIGNER)
        if tried.solution is not None:
            assert tried.solution.weight == 12 and instance.H @ tried.solution == instance.y
        outcomes.add(tried.outcome)
    assert len(outcomes) == 2


@pytest.mark.parametrize(
    "forger, trials, rate, abort",
    [
        ("flaky-forger", 80, 1 / 6, Outcome.NO_FORGERY),
        ("decoy-forger", 24, 1 / 2, Outcome.OTHER_SIGNER),
        ("curious-forger", 24, 1 / 2, Outcome.OTHER_SIGNER),
        ("coalition-forger", 24, 1 / 2, Outcome.CORRUPTED_TARGET),
        ("adaptive-forger", 24, 1 / 2, Outcome.CORRUPTED_TARGET),
    ],
)
def test_F_copes_with_awkward_forgers(forger, trials, rate, abort):
    options = {"scheme": "cpa", "members": 2, "epsilon": 2 * rate, "trials": trials}
    result = sternlab.reduce("sd", forger, **options, **HERE)
    assert result.successes > 0 and fits(result.successes, trials, rate)
    assert result.aborts[abort.value] > 0
    assert result.successes + sum(result.aborts.values()) == trials


def test_a_forger_that_corrupts_after_the_fork_makes_some_reruns_abort():
    def forger(game):
        message, signature = traceability.forge_by_decoding(game, 0)
        if game.scheme.oracle(signature)[0] % 2:
            game.corrupt(0)
        return message, signature

    result = sternlab.reduce("sd", forger, members=2, trials=60, **HERE).to_json()
    assert 0 < result["epsilon"] < 1 and result["successes"] > 0
    assert result["reruns"] > 2 * result["forks"]


def test_a_keyless_grinder_gives_F_forks_but_nothing_to_extract():
    options = {"params": TOY.replace(rounds=2), "members": 2, "epsilon": 1.0, "trials": 24}
    result = sternlab.reduce("sd", "grinder", **options, **HERE)
    assert result.successes == 0 < result.aborts[Outcome.NO_USEFUL_ROUND.value]


def test_a_forger_with_coins_of_its_own_is_named():
    def forger(game):
        fresh = TraceabilityGame(game.gpk, game.gmsk, game.scheme, Tape(), game.corrupt, game.sign)
        return traceability.forge_by_decoding(fresh, 0)

    with pytest.raises(RuleViolation, match="not deterministic in its tape"):
        sternlab.reduce("sd", forger, members=2, epsilon=1.0, trials=24, **HERE)


def test_the_story_tells_a_run_that_succeeded():
    result = sternlab.reduce("sd", "decoder", members=2, verbose=True, trials=24, **HERE)
    assert "rewinds" in str(result) and "weight 12" in result.story[-1]


def test_a_forgery_on_the_padding_solves_the_instance_too():
    result = sternlab.reduce("sd", "stowaway", members=3, epsilon=1.0, trials=50, **HERE)
    assert result.successes > 0 and fits(result.successes, 50, 1 / 4)


def test_the_stated_bound():
    assert stated_bound(5, 24) == stated_bound(8, 24)
    assert stated_bound(4, 8) == pytest.approx(0.0914, abs=1e-4)


@pytest.mark.parametrize("problem, hops", [("dmce", 3), ("dlpn", 2)])
@pytest.mark.parametrize("scheme", ["cpa", "cca"])
def test_the_distinguishers_give_exactly_the_views_of_both_games(scheme, problem, hops):
    result = sternlab.reduce(problem, explorer, scheme=scheme, members=5, trials=2, **HERE)
    assert result.exact_checks_hold and len(result.hops) == (hops if scheme == "cca" else 1)


def test_the_problems_are_games_of_their_own():
    def is_near_the_code(game):
        B, v = game.B, game.v
        checks, _ = null_space(B)
        assert B.shape == (32, 64)
        found = information_set_decoding(checks, checks @ v, 5, p=2, budget=40, tape=Tape(0))
        return int(found is not None)

    def says_near(b):
        return sum(play(DLPN, is_near_the_code, Tape(i), b=b).output for i in range(20))

    assert fits(says_near(0), 20, 1) and fits(says_near(1), 20, 0.002)
    for b in (0, 1):
        assert play(DMcE, lambda game: game.G.shape == (34, 64), Tape(0), b=b).output


def test_a_story_shows_a_success_even_if_the_few_trials_had_none():
    options = {"trials": 1, "epsilon": 1.0, "verbose": True, "workers": 1}
    results = (sternlab.reduce("sd", "decoder", seed=seed, **options) for seed in range(10))
    unlucky = next(result for result in results if not result.successes)
    assert "not among those counted" in unlucky.story[0] and "weight 12" in unlucky.story[-1]


@pytest.mark.parametrize("m, r, omega", [(4, 1, 2), (4, 2, 1), (5, 2, 2), (3, 3, 2)])
def test_the_distance_of_lemma_1_equals_brute_force(m, r, omega):
    secrets = [Vector.from_support(ones, m) for ones in itertools.combinations(range(m), omega)]
    real, uniform = Counter(), Counter()
    for entries in itertools.product((0, 1), repeat=m * r):
        H = Matrix([entries[i * m : (i + 1) * m] for i in range(r)])
        real.update((entries, tuple(y)) for y in Matrix.stack(*secrets) @ H.T)
        uniform.update((entries, y) for y in itertools.product((0, 1), repeat=r))
    assert syndrome_distance(m, r, omega) == statistical_distance(real, uniform) > Fraction(0)
