import contextlib
import dataclasses
import json
import subprocess
import sys

import numpy as np
import pytest

import sternlab
from games import Abort, Game, GameError, RuleViolation, oracle
from games.engine.play import play
from games.engine.views import first_difference, snapshot
from schemes import Tape
from tests.games.engine import toys
from tests.support import ENVIRONMENT, HERE, fits, sternlab_command

TOYS = toys.__file__


class Vault(Game):
    def setup(self):
        self.secret, self.log = self.coins("secret").read(16), [0]
        return {"log": self.log}

    @oracle
    def store(self, entry: list, note: bytes = b""):
        self.log.append(entry)
        return self.log

    @oracle
    def leak(self, why: str):
        self.require(why == "please", "one asks politely")
        return self.secret

    def wins(self, output):
        return output == self.secret and self.log[0] == 0


def test_a_search_game_counts_its_wins_and_has_no_advantage():
    result = sternlab.run(Vault, lambda game: game.leak("please"), trials=5, **HERE)
    assert (result.wins, result.advantage) == (5, None)
    assert sternlab.run(Vault, lambda game: bytes(16), trials=5, **HERE).wins == 0


def test_nothing_that_crosses_the_referee_is_shared():
    def vandal(game):
        entry = [1]
        game.log[0] = game.store(entry)[0] = entry[0] = 9
        return game.leak("please")

    played = play(Vault, vandal, Tape(1))
    assert played.won and played.game.log == [0, [1]]
    assert played.view[:2] == [("log", (0,)), ("store", (0, (1,)))]


def catches(game):
    with contextlib.suppress(BaseException):
        game.leak("now")
    with contextlib.suppress(BaseException):
        return game.leak("please")


@pytest.mark.parametrize(
    "adversary, rule",
    [
        (catches, r"one asks politely, in the call leak\('now'\)"),
        (lambda game: game.leak(3), "leak takes why as str"),
        (lambda game: game.store([], note="text"), "store takes note as bytes"),
        (lambda game: game.leak(), "must fit its parameters"),
        (lambda game: game.H("text"), "H takes query as bytes"),
        (lambda game: game.secret, "must not raise.*secret"),
        (lambda game: game.wins(b""), "must not raise.*wins"),
    ],
)
def test_the_adversarys_mistakes(adversary, rule):
    with pytest.raises(RuleViolation, match=rule):
        sternlab.run(Vault, adversary, **HERE)


@pytest.mark.parametrize(
    "members, cause",
    [
        ({"setup": lambda self: 1 // 0}, "setup of the game Broken crashed"),
        ({"setup": lambda self: 5}, "returns int from setup"),
        ({"setup": lambda self: {"leak": 1}}, "under the name 'leak'"),
        ({"leak": lambda self, why: self.typo}, "the oracle leak of the game Broken crashed"),
        ({"wins": lambda self, output: None}, "returns None from wins"),
        ({"wins": lambda self, output: output + 1}, "wins of the game Broken crashed"),
    ],
)
def test_the_games_mistakes_are_not_the_adversarys(members, cause):
    def forgiving(game):
        with contextlib.suppress(Exception):
            return game.leak("please")

    with pytest.raises(GameError, match=f"{cause}.*test_game.py, line"):
        sternlab.run(type("Broken", (Vault,), members), forgiving, **HERE)


def test_a_game_may_not_overwrite_its_hidden_bit():
    class Clash(Game):
        def setup(self):
            self.b = 17

    with pytest.raises(GameError, match="assigns to b"):
        sternlab.run(Clash, "guess", **HERE)


@pytest.mark.parametrize("name", ["b", "adversary"])
def test_no_name_leads_to_the_hidden_bit_or_the_adversarys_coins(name):
    class Exponent(Game):
        def setup(self):
            return {"shown": self.coins(name).bit(), "b": self.b}

    def agrees(game):
        same = game.shown == (game.b if name == "b" else game.tape.bit())
        return game.b if same else 1 - game.b

    assert fits(sternlab.run(Exponent, agrees, trials=200, **HERE).wins, 200, 0.5)


def test_H_is_fresh_in_each_trial_and_can_be_programmed():
    class Programming(Game):
        def setup(self):
            self.H.program(b"x", bytes(32))

        def wins(self, output):
            return output == (bytes(32), self.H(b"y"))

    plays = [play(Programming, lambda g: (g.H(b"x"), g.H(b"y")), Tape(i)) for i in (1, 2)]
    assert plays[0].won and plays[1].won and plays[0].output != plays[1].output


def test_aborts_are_counted_by_cause_and_give_no_advantage():
    def quitter(game):
        raise Abort("odd" if game.c % 2 else "even")

    result = sternlab.run(toys.Padded, quitter, trials=400, **HERE)
    assert result.aborts.keys() == {"odd", "even"} and sum(result.aborts.values()) == 400
    assert fits(result.wins, 400, 0.5)


def test_parameters_are_set_swept_and_repeated_by_the_command():
    words = ["run", f"{TOYS}:NeverZero", "--adversary", f"{TOYS}:is_zero", "--workers", 1, "--json"]
    first = json.loads(sternlab_command(*words, "--set", "q=2", "--trials", 30)[1])
    assert (first["parameters"], first["wins"]) == ({"q": 2}, 30)
    again = sternlab_command(*first["command"].split()[1:], "--workers", 1, "--json")
    assert json.loads(again[1]) == first
    sweep = sternlab.sweep(toys.NeverZero, toys.is_zero, "q", [2, 3], trials=400, **HERE)
    assert sweep.runs[0].wins == 400 and fits(sweep.runs[1].wins, 400, 3 / 4)
    assert sweep.figure() is not None


@pytest.mark.parametrize(
    "flags, cause",
    [
        ("--set qq=3", "did you mean 'q'"),
        ("--set q=many", "q takes an integer"),
        ("--members 3", "unknown parameter 'members'"),
        ("--params toy", "no named sets"),
        ("--flaw shared-seed", "a flaw is for the games of group signatures"),
        ("--scheme ring", "takes no scheme"),
        ("--fixed-keys", "has no keys to fix"),
    ],
)
def test_a_flag_that_does_not_fit_the_game_is_refused(flags, cause):
    words = ["run", f"{TOYS}:Padded", "--adversary", "guess", "--workers", 1, *flags.split()]
    status, _, err = sternlab_command(*words)
    assert status == 2 and cause in err


def test_a_users_game_runs_on_workers_with_a_checkpoint_and_loads_no_kernel(tmp_path):
    script = (
        "import sys, sternlab\n"
        f"run = lambda **how: sternlab.run({TOYS!r} + ':NeverZero', {TOYS!r} + ':is_zero', **how)\n"
        "far = run(seed=1, workers=2, timeout=30, checkpoint='saved')\n"
        "assert far.wins == run(seed=1, workers=1).wins == run(checkpoint='saved').wins\n"
        "assert 'numba' not in sys.modules\n"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=tmp_path, env=ENVIRONMENT)


def test_objects_are_compared_by_what_they_hold():
    class Point:
        def __init__(self, x):
            self.x = np.array([x, 1])

    assert snapshot(Point(1)) == snapshot(Point(1)) != snapshot(Point(2))
    assert snapshot({1: 2, 3: 4}) == snapshot({3: 4, 1: 2})


def test_where_views_first_differ():
    view = [("key", (1, 2)), ("challenge", b"abc")]
    assert first_difference(view, view) is None
    assert first_difference(view, [("key", (1, 3))]) == "message 1 (key): part 2, 2 against 3"
    assert first_difference(view, view[:1]) == "message 2: challenge against nothing"
    assert first_difference(view, [view[0], ("challenge", b"ab")]).endswith("from byte 2")


def test_an_adversary_that_asks_for_what_is_not_there_learns_what_is():
    with pytest.raises(RuleViolation, match="gives no 'g', only tape, H, f"):
        sternlab.run(toys.Permutation, lambda game: game.g(0), trials=1, **HERE)


def test_a_setup_that_wants_arguments_is_named_with_its_line():
    class Needy(Game):
        def setup(self, size):
            pass

    with pytest.raises(GameError, match=r"Needy cannot be set up.*test_game.py, line"):
        sternlab.run(Needy, lambda game: 0, trials=1, **HERE)


def test_a_parameter_reaches_a_dataclass_and_is_never_silently_overwritten():
    @dataclasses.dataclass
    class Typed(Game):
        q: int = 7

        def wins(self, output):
            return self.q == output

    class Stubborn(Typed):
        def __init__(self):
            self.q = 7

    assert sternlab.run(Typed, lambda game: 3, params={"q": 3}, trials=2, **HERE).wins == 2
    with pytest.raises(GameError, match="overwrites its parameter q"):
        sternlab.run(Stubborn, lambda game: 3, params={"q": 3}, trials=2, **HERE)
