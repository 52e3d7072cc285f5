import pytest
from games.engine.hop import Chain, Reason
from games.engine.measure import run_chain

import sternlab
from adversaries import anonymity as attacks
from games import GroupSignature, Runner
from games.engine.proof import Hop
from games.engine.views import first_difference
from games.group import cca
from games.group.anonymity import anonymity
from games.group.catalogue import PROOFS
from games.group.setting import Setting
from games.group.wrong import WRONG_HOPS
from games.hybrids import decrypt_index
from schemes import Params, Tape, mceliece
from tests.support import HERE

FEW_ROUNDS = Params.named("toy").replace(rounds=4)


def measure(chain, adversary, setting=Setting(), trials=24):  # noqa: B008
    return run_chain(chain, adversary, setting, trials=trials, seed=1, runner=Runner(workers=1))


@pytest.mark.parametrize("scheme, length", [("cpa", 5), ("cca", 12)])
def test_each_game_is_the_one_before_with_one_step_replaced(scheme, length):
    chain = PROOFS[scheme]
    assert [game.__name__ for game in chain.games] == [f"G{i}" for i in range(length)]
    for hop in chain.hops:
        assert hop.after.__bases__ == (hop.before,)
        assert len([name for name in vars(hop.after) if not name.startswith("__")]) == 1


@pytest.mark.parametrize("scheme", PROOFS)
def test_G0_is_the_experiment_that_run_plays(scheme):
    def play(*variants):
        options = {"with_opening": scheme == "cca", "variants": variants}
        return anonymity(attacks.explorer, Setting(scheme), 1, Tape(1), **options)

    assert play() == play(PROOFS[scheme].games[0]) != play(PROOFS[scheme].games[-1])


def test_the_games_cannot_be_told_apart_by_types_or_attributes():
    def shape(game):
        found = []

        def adversary(given):
            signature = given.challenge(0, 1, b"")
            things = [given, given.scheme, given.scheme.oracle, given.gpk, given.tape, *given.gpk.G]
            found.extend((type(thing), dir(thing)) for thing in things)
            found.extend((G.words.flags.num, G.words.base is None) for G in given.gpk.G)
            return int(given.scheme.verify(given.gpk, b"", signature))

        return anonymity(adversary, Setting(), 0, Tape(1), with_opening=True, variants=[game])[
            0
        ], found

    first, *rest = map(shape, PROOFS["cca"].games)
    assert first[0] == 1 and rest == [first] * 11


def test_the_decoders_advantage_disappears_at_DLPN():
    result = sternlab.hybrids("cpa", "decoder", trials=24, **HERE)
    saved = result.to_json()
    assert [hop["to"] for hop in saved["hops"] if hop["distinguished"]] == ["G3"]
    assert (saved["advantage_disappears_at"], saved["breaks"]) == ("G2→G3", ["DLPN, ciphertext 1"])
    assert 0.2 < saved["advantage"]["estimate"] <= saved["sum_of_gaps"]["estimate"]
    assert result.exact_checks_hold and "disappears at G2→G3" in str(result)


def test_a_distinguisher_of_keys_opens_a_hop_without_any_advantage():
    result = sternlab.hybrids("cpa", "square-code", params="high-rate", trials=24, **HERE)
    assert result.breaks == ["DMcE, key 1"] and result.advantage_disappears_at is None
    assert result.games[0].advantage.estimate == 0


@pytest.mark.parametrize("game", ["G2", "G8"])
def test_views_differ_only_where_the_bad_event_is_flagged(game):
    """One try at four rounds works a fifth of the time, so both kinds of trial occur."""
    result = sternlab.hybrids(
        "cca", "grinder", hop=game, params=FEW_ROUNDS, budget=1, trials=80, **HERE
    )
    (hop,) = result.hops
    assert hop.exact.holds and 0 < hop.bad_event.estimate == hop.gap.estimate < 1


def test_a_difference_that_the_bad_event_does_not_explain_is_caught():
    class Forgetful(cca.G1):
        def identify(self, gmsk, ciphertexts):
            return None

    hop = Hop(cca.G1, Forgetful, Reason.SOUNDNESS, bad_event="F2")
    result = measure(Chain("cca", [hop]), attacks.explorer, trials=2)
    assert result.hops[0].exact.first == "trial 0, b=0, message 6 (open): 1 against None"
    assert "MISMATCH in G1→Forgetful" in str(result)


@pytest.mark.parametrize("name", WRONG_HOPS)
def test_each_wrong_hop_is_caught_with_its_first_difference(name):
    result = measure(WRONG_HOPS[name], attacks.explorer)
    assert not result.exact_checks_hold and "message" in result.hops[0].exact.first


def test_a_last_game_that_depends_on_b_is_caught():
    result = sternlab.hybrids("cpa", "guess", flaw="repeated-coins", trials=2, **HERE)
    assert "(challenge): from byte" in result.last_game_ignores_b.first


def test_where_views_first_differ():
    view = [("gpk", b"k"), ("challenge", b"abc")]
    assert first_difference(view, view) is None
    assert first_difference(view, [("gpk", b"K")]) == ("message 1 (gpk)", "another key")
    assert first_difference(view, view[:1]) == ("message 2", "challenge against nothing")
    assert first_difference(view, [view[0], ("challenge", b"ab")])[1] == "from byte 2"


def test_a_flaw_in_one_key_stays_until_that_key_is_replaced():
    class Marked(GroupSignature):
        def encryption_key(self, i, setup, tape):
            return super().encryption_key(i, setup, Tape(0) if i == 2 else tape)

    def adversary(game):
        return int(game.gpk.G[1] == mceliece.keygen(game.gpk.params, Tape(0))[0])

    result = sternlab.hybrids("cca", adversary, flaw=Marked, trials=1, **HERE)
    assert [game.outputs_one[0].estimate for game in result.games] == [1] * 9 + [0] * 3


def test_keys_count_from_1():
    _, gmsk, _ = Setting().build().keygen(2, "toy", Tape(1))
    with pytest.raises(ValueError, match="no key 0"):
        decrypt_index(gmsk, [Tape(1).vector(64)] * 2, 0)
