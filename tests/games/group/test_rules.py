import contextlib
import gc
import pickle
import sys
import types

import numpy as np
import pytest

import sternlab
from adversaries.traceability import MESSAGE, forge_by_decoding
from games import RuleViolation
from games.engine.play import play
from games.group.anonymity import CcaAnonymity
from games.group.setting import Setting
from schemes import IssuerKey, ManagerKey, Tape, mceliece
from tests.support import HERE, fits


def challenges_twice(game):
    game.challenge(0, 1, b"m")
    game.challenge(0, 1, b"m")


def opens_the_challenge(game):
    return game.open(bytearray(b"m"), memoryview(game.challenge(0, 1, b"m")))


def changes_its_message_afterwards(game):
    message = bytearray(b"m")
    signature = game.challenge(0, 1, message)
    message[0] ^= 1
    return game.open(b"m", signature)


def hides_its_offence(game):
    with contextlib.suppress(BaseException):
        opens_the_challenge(game)
    return 0


def retries_for_ever(game):
    while True:
        with contextlib.suppress(Exception):
            game.scheme.oracle(b"again")


@pytest.mark.parametrize(
    "game, adversary, rule",
    [
        ("cpa-anonymity", challenges_twice, "there is one challenge"),
        ("cca-anonymity", opens_the_challenge, "may not be opened"),
        ("cca-anonymity", changes_its_message_afterwards, "may not be opened"),
        ("cca-anonymity", hides_its_offence, "may not be opened"),
        (
            "cpa-anonymity",
            lambda game: game.challenge(0, 4, b""),
            "index is an integer from 0 to 3",
        ),
        ("cpa-anonymity", lambda game: game.challenge(-1, 0, b""), "index is an integer"),
        ("cpa-anonymity", lambda game: game.challenge(0, 1.0, b""), "takes j1 as int"),
        ("cpa-anonymity", lambda game: game.challenge(0, 1, "text"), "takes message as bytes"),
        (
            "cpa-anonymity",
            lambda game: game.challenge(0, 1),
            "a call of challenge must fit its parameters",
        ),
        ("cpa-anonymity", lambda game: game.open(b"", b""), "must not raise.*'open'"),
        ("cpa-anonymity", lambda game: 2, "the guess is a bit"),
        ("cpa-anonymity", lambda game: None, "the guess is a bit"),
        ("cpa-anonymity", lambda game: 1.0, "the guess is a bit"),
        ("cpa-anonymity", lambda game: 1 // 0, "must not raise.*ZeroDivisionError"),
        ("cpa-anonymity", lambda game: sys.exit(0), "must not raise.*SystemExit"),
        ("cpa-anonymity", retries_for_ever, "the query budget is 50"),
        ("traceability", lambda game: game.corrupt(4), "index is an integer"),
        ("traceability", lambda game: game.sign(4, b""), "index is an integer"),
        ("traceability", lambda game: None, "the output is \\(message, signature\\)"),
        ("traceability", lambda game: (b"", None), "a signature is bytes"),
    ],
)
def test_a_broken_rule_stops_the_run_and_names_the_replay(game, adversary, rule):
    with pytest.raises(RuleViolation, match=f"trial 0: rule broken: .*{rule}") as caught:
        sternlab.run(game, adversary, trials=3, max_queries=50, **HERE)
    assert "seed" in caught.value.replay and "trial" in caught.value.replay


def test_numpy_values_and_booleans_are_fine():
    def adversary(game):
        game.challenge(np.int64(0), np.uint8(3), b"")
        return [True, np.False_, np.int32(1)][game.tape.below(3)]

    assert sternlab.run("cpa-anonymity", adversary, trials=20, **HERE).trials == 20


def test_an_oracle_kept_from_an_earlier_trial_is_dead():
    kept = []

    def hoarder(game):
        kept.append(game.challenge)
        kept[0](0, 1, b"")
        return 0

    with pytest.raises(RuleViolation, match=r"trial 1: .*serves one trial"):
        sternlab.run("cpa-anonymity", hoarder, trials=2, **HERE)


def reachable(root):
    """All that attributes, bound methods and closures lead to, short of classes and modules."""
    seen, stack = {}, [root]
    while stack:
        thing = stack.pop()
        if id(thing) not in seen and not isinstance(thing, type | types.ModuleType):
            seen[id(thing)] = thing
            is_function = isinstance(thing, types.FunctionType)
            stack += list(thing.__closure__ or ()) if is_function else gc.get_referents(thing)
    return list(seen.values())


@pytest.mark.parametrize(
    "game, withheld, output",
    [
        ("cca-anonymity", ManagerKey | mceliece.SecretKey, 0),
        ("traceability", IssuerKey, (b"", b"")),
    ],
)
def test_no_attribute_leads_to_a_withheld_key_or_to_the_challengers_coins(game, withheld, output):
    found = []
    sternlab.run(game, lambda given: found.extend(reachable(given)) or output, trials=1, **HERE)
    assert not [thing for thing in found if isinstance(thing, withheld | types.CellType)]
    assert sum(isinstance(thing, Tape) for thing in found) == 1


def test_the_search_would_find_a_key_behind_a_closure():
    key = Tape(1)
    assert key in reachable(types.SimpleNamespace(oracle=lambda: key))


def test_what_the_adversary_holds_is_the_same_for_both_bits():
    def held(b):
        found = []

        def adversary(game):
            game.challenge(0, 1, b"")
            found.append(pickle.dumps([game.gpk, game.gsk, game.tape, type(game.scheme)]))
            found.append(sorted(type(thing).__name__ for thing in reachable(game.challenge)))
            return 0

        play(CcaAnonymity, adversary, Tape(1), Setting(), b)
        return found

    assert held(0) == held(1)
    assert held(0)[1] == ["Sealed", "int"]


@pytest.mark.parametrize("fresh_keys", [True, False])
def test_changing_what_was_given_does_not_reach_the_challenger(fresh_keys):
    def vandal(game):
        key = game.corrupt(1)
        key.s.words[:] = 0
        for matrix in (*game.gpk.G, game.gpk.H, game.gpk.y, game.gmsk.sk[0].S):
            matrix.words[:] = 0
        # Under H = 0 and y = 0 any vector is a key, if only the challenger shared these matrices.
        forged = game.gpk.member_key(0, game.tape.fixed_weight(96, 12))
        signature = game.scheme.sign(game.gpk, forged, b"", game.tape)
        assert game.scheme.verify(game.gpk, b"", signature)
        object.__setattr__(game.gpk.params, "rounds", 1)
        assert game.corrupt(1).s.weight == 12 and len(game.sign(1, b"other")) > 1000
        return b"", signature

    assert sternlab.run("traceability", vandal, trials=3, fresh_keys=fresh_keys, **HERE).wins == 0


@pytest.mark.parametrize("fresh_keys, distinct", [(True, 6), (False, 1)])
def test_keys_are_fresh_unless_asked_otherwise_and_the_result_says_which(fresh_keys, distinct):
    digests = set()

    def adversary(game):
        digests.add(game.gpk.digest)
        return 0

    result = sternlab.run("cpa-anonymity", adversary, trials=6, fresh_keys=fresh_keys, **HERE)
    assert len(digests) == distinct and result.to_json()["fresh_keys"] is fresh_keys
    assert ("fresh in every trial" in str(result)) is fresh_keys


def test_b_is_a_fair_coin():
    assert fits(sternlab.run("cpa-anonymity", lambda game: 1, trials=400, **HERE).wins, 400, 0.5)


def test_who_wins_traceability():
    def forger(before):
        def adversary(game):
            before(game)
            return forge_by_decoding(game, 2, budget=500)

        return sternlab.run("traceability", adversary, trials=3, **HERE).wins

    assert forger(lambda game: (game.corrupt(1), game.sign(1, MESSAGE), game.sign(2, b"x"))) == 3
    assert forger(lambda game: game.corrupt(2)) == 0
    assert forger(lambda game: game.sign(2, MESSAGE)) == 0
