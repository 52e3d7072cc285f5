import json
import math
import random
from fractions import Fraction

import pytest

import sternlab
from games import Abort, Game, GameError, Hop, Proof, oracle
from games.engine.coins import trial_tape
from games.standard import IndCpa
from tests.games.engine import toys
from tests.games.engine.toys import (
    AnyPad,
    Doubling,
    Embedding,
    EvenPad,
    Function,
    NeverZero,
    Padded,
    Permutation,
    Uniform,
    birthday,
    is_zero,
    parity,
)
from tests.support import HERE, fits, sternlab_command

COLLISION = 1 - math.perm(256, 12) / 256**12


def check(hop, adversary, **options):
    return sternlab.hybrids(Proof(hop), adversary, **options, **HERE)


def test_the_switching_lemma_holds_and_its_gap_is_its_event():
    result = sternlab.hybrids(toys.switching, birthday, trials=500, **HERE)
    (hop,) = result.hops
    assert result.exact_checks_hold and hop.gap.estimate == hop.bad_event.estimate
    assert fits(round(500 * hop.bad_event.estimate), 500, COLLISION)
    assert result.bound.formula == "Gap[Permutation, Function] ≤ Pr[collision]"
    assert result.bound.terms[0].stated == pytest.approx(66 / 256)


@pytest.mark.parametrize(
    "bound, holds",
    [(0.02, False), (lambda game: 6 / game.size, False), (lambda game: 66 / game.size, True)],
)
def test_a_bound_below_the_rate_is_refuted(bound, holds):
    result = check(Hop(Permutation, Function, until="collision", bound=bound), birthday, trials=300)
    assert result.exact_checks_hold is holds and ("above its bound" in str(result)) is not holds


def test_views_that_differ_without_the_event_refute_the_hop():
    class Late(Permutation):
        def fresh(self):
            y = self.coins("y").below(self.size)
            self.bad("collision", y in list(self.table.values())[1:])
            return y

    (hop,) = check(Hop(Permutation, Late, until="collision"), birthday, trials=400).hops
    assert "did not happen" in hop.refutation and "(f): " in hop.exact.first


def test_an_event_may_be_noted_by_either_game():
    assert check(Hop(Function, Permutation, until="collision"), birthday).exact_checks_hold


def test_a_change_of_variables_is_settled_by_counting_all_coins():
    assert check(Hop(Padded, Uniform), is_zero).bound.formula == "Adv[Padded] ≤ Adv[Uniform]"
    result = sternlab.hybrids(Proof(Hop(Padded, Uniform), hides_b=True), is_zero, **HERE)
    views = result.hops[0].exact
    assert result.exact_checks_hold and (views.method, views.distance) == ("all coins", 0)
    assert result.bound.formula == "Adv[Padded] ≤ 0"


def test_counting_finds_a_distance_that_the_adversary_does_not_notice():
    views = check(Hop(Padded, NeverZero), lambda game: 0, params={"q": 1000}).hops[0].exact
    assert not views.holds and views.distance == Fraction(1, 1000)


def test_counting_refutes_even_where_the_adversarys_coins_are_many():
    views = check(Hop(Padded, NeverZero), lambda game: game.tape.read(32)[0] % 2).hops[0].exact
    assert not views.holds and views.distance == Fraction(1, 7)


@pytest.mark.parametrize("after, holds", [(Uniform, True), (EvenPad, False)])
def test_many_coins_are_settled_by_samples(after, holds):
    result = check(Hop(Padded, after), lambda game: 0, params={"q": 2**40})
    views = result.hops[0].exact
    assert (views.method, views.holds) == ("samples", holds)
    assert ("could have missed" in " ".join(str(result).split())) is holds


def test_a_hop_that_changes_only_who_wins_is_refuted():
    class Lottery(Game):
        def wins(self, output):
            return self.coins("ticket").below(8) == output

    class Generous(Lottery):
        def wins(self, output):
            return self.coins("ticket").below(8) <= output

    result = check(Hop(Lottery, Generous), lambda game: 3)
    assert "(wins)" in result.hops[0].exact.first and not result.exact_checks_hold
    assert result.bound.formula == "Win[Lottery] ≤ Win[Generous]"


def test_a_game_with_coins_of_its_own_is_not_refuted_for_that():
    class Noisy(Function):
        def fresh(self):
            return random.getrandbits(64)

    result = check(Hop(Noisy, type("Twin", (Noisy,), {}), until="collision"), birthday, trials=3)
    assert result.exact_checks_hold and result.hops[0].exact.method == "none"


def test_a_reduction_gives_both_views_and_a_gap_on_an_assumption_is_no_refutation():
    hop = Hop(EvenPad, AnyPad, assumes=Doubling, reduction=Embedding)
    result = check(hop, parity)
    assert result.hops[0].reduction.mismatches == 0 and result.exact_checks_hold
    assert result.breaks == ["Doubling"]
    assert result.bound.formula == "Adv[EvenPad] ≤ ε[Doubling](Embedding) + Adv[AnyPad]"
    (measured,) = sternlab.reduce(Proof(hop), parity, trials=200, **HERE).hops
    odd_pads = sum(trial_tape(1, n).child("k").below(8) % 2 for n in range(200))
    assert measured.gap.estimate == pytest.approx(odd_pads / 200)
    assert fits(round(200 * measured.advantage.estimate), 200, 0.5)


class Peeking(AnyPad):
    """Would give AnyPad's view with no help from its challenger, if it could read their coins."""

    def pad(self):
        return self.challenger.x - self.challenger.x % 2 + (self.coins("k").below(8) % 2)


class Mimic(AnyPad):
    def pad(self):
        k = self.coins("k").below(8)
        return k if k == self.challenger.x else 0


@pytest.mark.parametrize("reduction", [EvenPad, AnyPad, Peeking, Mimic])
def test_a_wrong_reduction_is_refuted(reduction):
    (hop,) = check(Hop(EvenPad, AnyPad, assumes=Doubling, reduction=reduction), parity).hops
    assert "does not give the game's view" in hop.refutation and hop.reduction.distance > 0


@pytest.mark.parametrize("backwards", [False, True])
def test_the_sides_of_a_reduction_matter(backwards):
    hop = Hop(AnyPad, EvenPad, assumes=Doubling, reduction=Embedding, backwards=backwards)
    assert check(hop, parity).exact_checks_hold is backwards


def test_a_reduction_that_breaks_its_challengers_rule_is_at_fault():
    class Strict(Doubling):
        @oracle
        def ask(self):
            self.require(False, "no questions")

    class Nosy(AnyPad):
        def pad(self):
            return self.challenger.ask()

    with pytest.raises(GameError, match=r"Nosy is a reduction that breaks .* no questions"):
        check(Hop(EvenPad, AnyPad, assumes=Strict, reduction=Nosy), parity)


def test_hybrids_of_one_name_are_told_apart():
    def shifted(i):
        return type("Hybrid", (Uniform,), {"pad": lambda self: i})

    a, b, c = map(shifted, (0, 0, 1))
    result = sternlab.hybrids(Proof(Hop(a, b), Hop(b, c)), is_zero, trials=5, **HERE)
    assert list(result.refutations) == ["Hybrid#2→Hybrid#3"]


class Search(Padded):
    def wins(self, output):
        return False


@pytest.mark.parametrize(
    "proof, cause",
    [
        (Proof(), "with a hop or more"),
        (Proof(Padded, Uniform), "with a hop or more"),
        (Proof(Hop(Padded, Uniform), Hop(Padded, AnyPad)), "does not join"),
        (Proof(Hop(Padded, is_zero)), "takes subclasses of Game"),
        (Proof(Hop(Padded, Search)), "mixes games"),
        (Proof(Hop(Search, Search), hides_b=True), "a bit to guess"),
        (Proof(Hop(Padded, Uniform, until="never")), "unknown event 'never'"),
        (Proof(Hop(Padded, Uniform, bound=0.1)), "no event to bound"),
        (Proof(Hop(Padded, Uniform, until="e", bound=-1)), "no probability"),
        (Proof(Hop(Padded, Uniform, until="e", bound=lambda game: game.p)), "bound .* crashed"),
        (Proof(Hop(Padded, Uniform, until="e", assumes="X")), "both until and assumes"),
        (Proof(Hop(Padded, Uniform, reduction=Embedding)), "must assume a game"),
        (Proof(Hop(Padded, Uniform, coupled=Doubling)), "subclass of Padded"),
        (Proof(Hop(Padded, type("Mute", (Padded,), {"setup": lambda self: None}))), "no c"),
    ],
)
def test_a_malformed_proof_names_its_cause_and_its_line(proof, cause):
    with pytest.raises(GameError, match=f"{cause}.*test_proof.py, line"):
        sternlab.hybrids(proof, is_zero, trials=2, **HERE)


def test_the_exit_status_tells_a_sound_proof_from_a_refuted_and_a_malformed_one(tmp_path):
    (path := tmp_path / "proofs.py").write_text(
        "from games import Hop, Proof\n"
        "from tests.games.engine.toys import *\n"
        "refuted = Proof(Hop(Permutation, Function, until='collision', bound=0.001))\n"
        "apart = Proof(Hop(Permutation, Function), Hop(Permutation, Function))\n"
    )
    flags = ["--adversary", f"{path}:birthday", "--seed", 1, "--workers", 2, "--json"]
    outcomes = [
        sternlab_command("hybrids", f"{path}:{name}", *flags)
        for name in ("switching", "refuted", "apart")
    ]
    assert [status for status, _, _ in outcomes] == [0, 1, 2]
    assert json.loads(outcomes[1][1])["refuted"] == ["Permutation→Function"]
    assert outcomes[2][2].count("\n") == 1 and "proofs.py, line 4" in outcomes[2][2]


def test_a_hybrid_that_changes_a_parameter_keeps_its_own_value():
    class Smaller(Uniform):
        q = 3

    class Restated(Uniform):
        q = 7

    assert not check(Hop(Uniform, Smaller), is_zero, params={"q": 5}).exact_checks_hold
    assert check(Hop(Uniform, Restated), is_zero, params={"q": 5}).exact_checks_hold


def test_a_hybrid_that_changes_the_scheme_keeps_its_own():
    class Identity:
        def keygen(self, tape):
            return None, None

        def encrypt(self, public, message, tape):
            return message

    class Zeros(Identity):
        def encrypt(self, public, message, tape):
            return bytes(len(message))

    G0 = type("G0", (IndCpa,), {"scheme": Identity})
    hop = Hop(G0, type("G1", (G0,), {"scheme": Zeros}))
    for workers in (1, 2):
        result = sternlab.hybrids(
            Proof(hop), lambda game: game.challenge(b"\0", b"\1")[0], trials=4, workers=workers
        )
        assert result.hops[0].exact.distance == 1


def test_an_adversary_is_looked_for_in_the_file_of_its_proof():
    result = sternlab.hybrids(f"{toys.__file__}:switching", "birthday", trials=2, **HERE)
    assert f"--adversary {toys.__file__}:birthday" in result.command
    assert "--adversary guess" in sternlab.run(f"{toys.__file__}:Padded", "guess", **HERE).command


def test_the_order_in_which_setup_names_its_values_is_no_part_of_the_view():
    A = type("A", (Game,), {"setup": lambda self: {"x": float("nan"), "y": 2}})
    B = type("B", (Game,), {"setup": lambda self: {"y": 2, "x": float("nan")}})
    assert check(Hop(A, B), lambda game: 0, trials=2).hops[0].exact.mismatches == 0


def test_a_gap_refutes_a_hop_even_where_the_views_compare_equal():
    A = type("A", (Game,), {"setup": lambda self: {"x": 1}})
    B = type("B", (Game,), {"setup": lambda self: {"x": True}})
    (hop,) = check(Hop(A, B), lambda game: int(game.x is True), trials=40).hops
    assert "their types" in hop.refutation


def test_both_bits_are_compared_though_the_first_mismatch_never_read_b():
    class Tells(Game):
        def setup(self):
            return {"x": self.coins("x").bit()}

        @oracle
        def hint(self):
            return self.b

    class Lies(Tells):
        def setup(self):
            return {"x": 1 - self.coins("x").bit()}

        def hint(self):
            return 0

    def seldom(game):
        return game.hint() if game.tape.below(64) == 0 else 0

    views = check(Hop(Tells, Lies), seldom, trials=2).hops[0].exact
    assert views.distance == Fraction(1, 64)


def test_coupled_alone_does_not_show_a_reduction_its_challengers_coins():
    same = type("Same", (Doubling,), {})
    hop = Hop(EvenPad, AnyPad, assumes=Doubling, reduction=Peeking, coupled=same)
    result = check(hop, parity)
    assert result.hops[0].reduction.mismatches and not result.exact_checks_hold


def test_an_advantage_in_the_last_game_refutes_hides_b_whatever_the_views():
    A = type("A", (Game,), {"setup": lambda self: {"d": dict.fromkeys([self.b, 1 - self.b])}})
    proof = Proof(Hop(A, type("B", (A,), {})), hides_b=True)
    result = sternlab.hybrids(proof, lambda game: next(iter(game.d)), **HERE)
    assert list(result.refutations) == ["B hiding b"] and "Adv[B]" in result.bound.formula


def test_an_abort_is_a_coin_toss_in_a_proof_as_in_a_run():
    class Quits(Game):
        def setup(self):
            if self.b:
                raise Abort

    result = check(Hop(Quits, type("Twin", (Quits,), {})), lambda game: 0, trials=400)
    assert fits(round(400 * result.games[0].outputs_one[1].estimate), 400, 0.5)


def test_a_rare_event_may_be_numbered_and_noted_only_when_it_happens():
    class Watching(Uniform):
        def pad(self, number=0):
            self.calls = 1
            if (k := super().pad()) < 0:
                self.bad(f"hit{number}")
            return k

    hop = Hop(Watching, Uniform, until="hit0", bound=lambda game: game.calls / 8)
    assert check(hop, is_zero, trials=2).hops[0].bound == 1 / 8
