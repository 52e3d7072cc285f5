import pytest

import sternlab
from adversaries import anonymity as attacks
from games import CcaAnonymity, CpaAnonymity, GameError, GroupSignature, Hop, Proof
from games.engine.play import play
from games.group.catalogue import PROOFS
from games.group.setting import Setting
from games.group.wrong import WRONG_HOPS
from games.hybrids import cca, decrypt_index
from schemes import Params, Tape, mceliece
from tests.support import HERE

FEW_ROUNDS = Params.named("toy").replace(rounds=4)


@pytest.mark.parametrize("scheme, length", [("cpa", 5), ("cca", 12)])
def test_each_game_is_the_one_before_with_one_step_replaced(scheme, length):
    proof = PROOFS[scheme]
    assert list(proof.games) == [f"G{i}" for i in range(length)]
    for hop in proof.hops:
        assert hop.after.__bases__ == (hop.before,)
        assert len([name for name in vars(hop.after) if not name.startswith("__")]) == 1


@pytest.mark.parametrize("scheme, experiment", [("cpa", CpaAnonymity), ("cca", CcaAnonymity)])
def test_G0_is_the_experiment_that_run_plays(scheme, experiment):
    first, *_, last = PROOFS[scheme].games.values()
    views = [play(game, attacks.explorer, Tape(1), b=1).view for game in (experiment, first, last)]
    assert views[0] == views[1] != views[2]


def test_the_games_cannot_be_told_apart_by_types_or_attributes():
    def shape(game):
        found = []

        def adversary(given):
            signature = given.challenge(0, 1, b"")
            things = [given, given.scheme, given.scheme.oracle, given.gpk, given.tape, *given.gpk.G]
            found.extend((type(thing), dir(thing)) for thing in things)
            found.extend((G.words.flags.num, G.words.base is None) for G in given.gpk.G)
            return int(given.scheme.verify(given.gpk, b"", signature))

        return play(game, adversary, Tape(1), b=0).output, found

    first, *rest = map(shape, PROOFS["cca"].games.values())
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
            self.bad("F2", False)
            return None

    result = sternlab.hybrids(
        Proof(Hop(cca.G1, Forgetful, until="F2")), "explorer", trials=2, **HERE
    )
    assert result.hops[0].exact.first == "trial 0, b=0, message 6 (open): 1 against None"
    assert "REFUTED: G1→Forgetful" in str(result)


@pytest.mark.parametrize("name", ["cpa/G4", "cca/G1"])
def test_a_wrong_hop_is_refuted_with_its_first_difference(name):
    result = sternlab.hybrids(WRONG_HOPS[name], "explorer", trials=24, **HERE)
    assert not result.exact_checks_hold and "message" in result.hops[0].exact.first


def test_a_last_game_that_depends_on_b_is_refuted():
    proof = Proof(PROOFS["cpa"].hops[0], hides_b=True)
    result = sternlab.hybrids(proof, "weigher", flaw="textbook-mceliece", trials=2, **HERE)
    assert "(challenge): from byte" in result.last_game_ignores_b.first
    assert list(result.refutations) == ["G1 hiding b"]


def test_coins_that_cannot_be_shared_are_no_refutation():
    class Hedged(GroupSignature):
        def signing_coins(self, key, message_digest, tape):
            return Tape(tape.read(32) + key.digest + message_digest)

    options = {"flaw": Hedged, "params": FEW_ROUNDS, "hop": "G4", "trials": 2}
    result = sternlab.hybrids("cpa", "guess", **options, **HERE)
    assert result.exact_checks_hold and result.last_game_ignores_b.method == "samples"
    assert "cannot be shared" in " ".join(str(result).split())


def test_a_hybrid_of_ones_own_fits_into_the_chain_with_its_own_event():
    class Picky(cca.G0):
        def accepts(self, statement, proof):
            self.bad("odd digest", proof.digest[0] % 2)
            return super().accepts(statement, proof) and not proof.digest[0] % 2

    detour = Hop(cca.G0, Picky, until="odd digest"), Hop(Picky, cca.G1, until="odd digest")
    proof = cca.PROOF.replacing(cca.G1, *detour)
    result = sternlab.hybrids(proof, "explorer", hop="Picky", trials=24, **HERE)
    assert len(proof.hops) == 12 and result.exact_checks_hold
    assert 0 < result.hops[0].bad_event.estimate < 1


class Plain:
    """A group signature that names its signer, and that anybody can forge."""

    def keygen(self, members, params, tape):
        return "gpk", "gmsk", list(range(members))

    def sign(self, gpk, key, message, tape):
        return bytes([key])

    def verify(self, gpk, message, signature):
        return len(signature) == 1

    def open(self, gpk, gmsk, message, signature):
        return signature[0]


def test_another_group_signature_plays_the_experiments_but_has_no_steps_to_replace():
    options = {"scheme": Plain, "trials": 20, **HERE}
    reads = sternlab.run("cca-anonymity", lambda game: game.challenge(0, 1, b"")[0], **options)
    forges = sternlab.run("traceability", lambda game: (b"", bytes(1)), **options)
    assert (reads.wins, forges.wins, reads.to_json()["scheme"]) == (20, 20, "Plain")
    with pytest.raises(GameError, match="G1 replaces a part of our schemes"):
        sternlab.hybrids("cpa", "guess", **options)


def test_a_hybrid_still_serves_as_a_scheme_and_as_a_flaw():
    scheme = cca.G2(ciphertexts=2)
    gpk, gmsk, gsk = scheme.keygen(4, "toy", Tape(1))
    assert isinstance(scheme, GroupSignature) and len(gmsk.sk) == 2
    assert scheme.open(gpk, gmsk, b"", scheme.sign(gpk, gsk[3], b"")) == 3
    result = sternlab.run("cca-anonymity", "decoder", flaw=cca.G1, trials=3, **HERE)
    assert result.to_json()["flaw"] == "G1" and result.wins == 3


def test_a_flaw_in_one_key_stays_until_that_key_is_replaced():
    class Marked(GroupSignature):
        def encryption_key(self, i, setup, tape):
            return super().encryption_key(i, setup, Tape(0) if i == 2 else tape)

    def adversary(game):
        return int(game.gpk.G[1] == mceliece.keygen(game.gpk.params, Tape(0))[0])

    result = sternlab.hybrids("cca", adversary, flaw=Marked, reductions=False, trials=1, **HERE)
    assert [game.outputs_one[0].estimate for game in result.games] == [1] * 9 + [0] * 3


def test_keys_count_from_1():
    _, gmsk, _ = Setting().build().keygen(2, "toy", Tape(1))
    with pytest.raises(ValueError, match="no key 0"):
        decrypt_index(gmsk, [Tape(1).vector(64)] * 2, 0)


def test_a_hybrid_that_changes_the_size_of_the_group_is_played_so():
    hop = Hop(cca.G0, type("Larger", (cca.G0,), {"members": 8}))
    result = sternlab.hybrids(Proof(hop), "guess", trials=1, **HERE)
    assert "message 1 (gpk)" in result.refutations["G0→Larger"]


class OpensWithKey1(cca.G7):
    def open(self, gpk, gmsk, message, signature):
        if super().open(gpk, gmsk, message, signature) is None:
            return None
        return decrypt_index(gmsk, self.decode(gpk, signature)[0], 1)


class OpensNothing(OpensWithKey1):
    def verify(self, gpk, message, signature):
        return False


@pytest.mark.parametrize("game, holds", [(OpensWithKey1, True), (OpensNothing, False)])
def test_a_hybrid_may_override_an_algorithm_as_a_subclass_of_the_scheme_does(game, holds):
    result = sternlab.hybrids(Proof(Hop(cca.G8, game, until="F8")), "explorer", trials=2, **HERE)
    assert result.exact_checks_hold is holds


def test_a_hybrid_that_decrypts_under_a_random_key_is_told_so():
    class TooEarly(cca.G2):
        def second_key(self, setup, tape):
            return cca.G9.second_key(self, setup, tape)

    with pytest.raises(GameError, match="key 2 is a random matrix"):
        sternlab.hybrids(Proof(Hop(cca.G2, TooEarly, assumes="X")), "explorer", trials=1, **HERE)


def test_a_problem_that_no_hop_rests_on_is_refused():
    with pytest.raises(ValueError, match="no hop of the proof of cca rests on dpf"):
        sternlab.reduce("dpf", "guess", scheme="cca", **HERE)


def test_a_hybrid_and_a_flaw_combine_by_inheritance():
    class Refusing(GroupSignature):
        def accepts(self, statement, proof):
            return False

    class Both(Refusing, cca.G1):
        pass

    result = sternlab.hybrids(Proof(Hop(cca.G1, Both, assumes="X")), is_opened, trials=2, **HERE)
    assert result.hops[0].gap.estimate == 1
    assert sternlab.run("cca-anonymity", "guess", flaw=Both, trials=2, **HERE).trials == 2


def is_opened(game):
    signature = game.scheme.sign(game.gpk, game.gsk[0], b"m", game.tape)
    return int(game.open(b"m", signature) == 0)
