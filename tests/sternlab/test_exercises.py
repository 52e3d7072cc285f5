"""Right answers pass in any form, and each plausible wrong one fails for its own reason."""

import contextlib
import inspect
import itertools
import json
import runpy
import sys
from pathlib import Path
from types import SimpleNamespace

import attrs
import pytest

import extractors
import simulators
import sternlab
from adversaries import anonymity, information_set_decoding
from adversaries.catalogue import ADVERSARIES
from games import Hop, Proof
from games.group import cca
from games.group.steps import random_key
from games.hybrids import decrypt_index
from schemes import Tape, Vector, identification, stern
from schemes.algebra.elimination import solve
from schemes.errors import BadInput
from sternlab.exercises import flaws, rounds, verifier
from sternlab.exercises.marking import EXERCISES
from tests.support import HERE

SOLUTIONS = Path(__file__).resolve().parents[2] / "examples" / "course" / "solutions"


def solution(exercise, name):
    return runpy.run_path(str(SOLUTIONS / f"{exercise}.py"))[name]


def why_it_fails(exercise, answer):
    mark = sternlab.mark(exercise, answer, seed=1)
    assert not mark and repr(mark).startswith("FAIL")
    return mark.findings[-1].why


def passes(exercise, answer):
    mark = sternlab.mark(exercise, answer, seed=1)
    return mark.passed and len(mark.findings) == len(EXERCISES[exercise])


def raising(error):
    def answer(*arguments):
        raise error

    return answer


@pytest.mark.parametrize("exercise", ["protocol", "simulation", "extraction", "cpa"])
def test_blanks_and_crashes_get_a_mark(exercise):
    assert "Not written yet" in why_it_fails(exercise, raising(NotImplementedError))
    assert "KeyError: 3" in why_it_fails(exercise, raising(KeyError(3)))
    assert "SystemExit" in why_it_fails(exercise, raising(SystemExit(0)))
    assert "AttributeError" not in why_it_fails(exercise, lambda *arguments: None)


def test_an_interrupt_is_not_a_mark():
    with pytest.raises(KeyboardInterrupt):
        sternlab.mark("cpa", raising(KeyboardInterrupt))


def test_a_bad_call_names_its_cause():
    with pytest.raises(ValueError, match="did you mean 'simulation'"):
        sternlab.mark("simulator", len)
    with pytest.raises(ValueError, match="not a bool"):
        sternlab.mark("protocol", True)


def test_a_mark_saves_repeats_and_keeps_text_as_text():
    mark = sternlab.mark("protocol", raising(ValueError("<script>")))
    assert "&lt;script&gt;" in mark._repr_html_() and "<script>" not in mark._repr_html_()
    assert json.loads(json.dumps(mark.to_json()))["passed"] is False
    seen = []
    for seed in (7, 7, None):
        sternlab.mark("extraction", lambda public, responses: seen.append(public.y), seed=seed)
    assert seen[0] == seen[1] != seen[2]


def test_the_librarys_verifier_agrees_on_which_rounds_are_cheats():
    tape = Tape(1)
    public, s = identification.keygen(params="toy", tape=tape)

    def accepts(round, challenge):
        transcript = rounds.as_transcript([round], challenge, tape)
        return stern.verify(identification.relation(public), transcript)

    assert all(accepts(rounds.honest_round(public, s, tape), ch) for ch in (1, 2, 3))
    assert [accepts(round, ch) for ch, round, _ in verifier.cheats(public, s, tape)] == [False] * 10


def verifier_skipping(skipped):
    def decide(public, envelopes, challenge, response):
        (c1, c2, c3), (a, b), omega = envelopes, response, public.params.omega
        if challenge == 1:
            tests = [a.weight <= omega, a.weight >= omega, c2 == b, c3 == a ^ b]
        elif challenge == 2:
            tests = [c1[0] == a, c1[1] == public.H @ b ^ public.y, c3 == b.take(a)]
        else:
            tests = [c1[0] == a, c1[1] == public.H @ b, c2 == b.take(a)]
        return all(test for i, test in enumerate(tests) if (challenge, i) != skipped)

    return decide


@pytest.mark.parametrize("skipped", [(1, 3), *itertools.product((1, 2, 3), range(3))])
def test_a_verifier_needs_every_comparison(skipped):
    why = why_it_fails("protocol", verifier_skipping(skipped))
    assert why.startswith(f"On challenge {skipped[0]} it accepted")


def test_a_verifier_must_tell_rounds_apart():
    assert passes("protocol", verifier_skipping(None))
    assert "rejected an honest" in why_it_fails("protocol", lambda *arguments: False)
    assert "it accepted" in why_it_fails("protocol", lambda *arguments: True)


def valid(public, tape):
    return tape.fixed_weight(public.params.m, public.params.omega)


def third_case(
    fake=valid, pi=lambda tape: tape.permutation(96), r=lambda tape: tape.vector(96), lie=True
):
    def answer(public, tape):
        s, p, mask = fake(public, tape), pi(tape), r(tape)
        syndrome = public.H @ (s ^ mask) ^ public.y if lie else public.H @ mask
        envelopes = (p, syndrome), mask.take(p), (s ^ mask).take(p)
        return envelopes, {1: (s.take(p), mask.take(p)), 2: (p, s ^ mask)}

    return answer


def decoded(public, tape):
    found = information_set_decoding(public.H, public.y, 12, p=2, budget=20, tape=tape)
    return found or valid(public, tape)


def rotation(tape):
    shift = tape.below(96)
    return [(i + shift) % 96 for i in range(96)]


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        (third_case(lie=False), "challenge 2 was rejected"),
        (third_case(lambda key, tape: solve(key.H, key.y)), "challenge 1 was rejected"),
        (third_case(pi=lambda tape: list(range(96))), "told apart"),
        (third_case(pi=rotation), "told apart"),
        (third_case(r=lambda tape: Vector.zeros(96)), "told apart"),
        (third_case(r=lambda tape: tape.fixed_weight(96, 48)), "told apart"),
        (third_case(pi=lambda tape: Tape(tape.below(20_000)).permutation(96)), "π repeats"),
        (third_case(pi=lambda tape: [0] * 96), "each of 0 to 95 once"),
        (lambda public, tape: ((([], 0), 0, 0), {1: (0, 0), 2: ([], 0)}), "a Vector of 32 bits"),
    ],
)
def test_a_wrong_third_case_fails(answer, why):
    assert why in why_it_fails("simulation", answer)


def test_a_third_case_that_finds_a_witness_fails():
    mark = sternlab.mark("simulation", third_case(decoded, lie=False), seed=1)
    assert [finding.passed for finding in mark.findings] == [True, False]


def test_a_third_case_may_keep_one_fake_secret():
    """π hides it, so this differs from the paper's simulator and is just as right."""
    assert passes("simulation", third_case(lambda key, tape: Vector.from_support(range(12), 96)))


def test_an_extractor_must_undo_the_permutation():
    right = solution("extraction", "recover")

    def permutes_again(public, responses):
        if 1 not in responses:
            return right(public, responses)
        return responses[1][0].take(responses[max(responses)][0])

    assert passes("extraction", right)
    assert "H·s is not y" in why_it_fails("extraction", permutes_again)
    assert "has weight" in why_it_fails("extraction", lambda key, _: solve(key.H, key.y))


def test_an_adversary_must_use_the_flaw():
    def backwards(game):
        return 1 - anonymity.weigher(game)

    def peeks(game):
        frame = sys._getframe()
        while "coins" not in frame.f_locals:
            frame = frame.f_back
        return frame.f_locals["coins"].b

    assert "of 30 games" in why_it_fails("cpa", lambda game: game.tape.bit())
    assert "of 30 games" in why_it_fails("cpa", lambda game: anonymity.prange(game, budget=1))
    assert "swap" in why_it_fails("cpa", backwards)
    assert "outside `game`" in why_it_fails("cpa", peeks)


def test_an_adversary_need_not_cope_with_the_real_scheme():
    def strict(game):
        (c,), _ = game.scheme.decode(game.gpk, game.challenge(0, 1, b""))
        weights = [c.weight, (c ^ game.gpk.G[0][-1]).weight]
        return weights.index(game.gpk.params.t)

    assert passes("cpa", strict)


class RandomKeyTooSoon(cca.G7):
    def encryption_key(self, i, setup, tape):
        if i == 2:
            return random_key(setup, tape), None
        return super().encryption_key(i, setup, tape)


class OpensNothing(cca.G7):
    def identify(self, gmsk, ciphertexts):
        return None


class UsesWhicheverKeyThereIs(cca.G7):
    def identify(self, gmsk, ciphertexts):
        return decrypt_index(gmsk, ciphertexts, 1 if gmsk.sk[1] is None else 2)


class SkipsVerifying(cca.G8):
    def open(self, message, signature):
        return self.identify(self.gmsk, self.GS.decode(self.gpk, signature)[0])


@pytest.mark.parametrize(
    ("game", "why"),
    [
        (cca.G7, "still uses the second secret"),
        (cca.G9, "G7's view differs at message 1 (gpk)"),
        (cca.G6, "subclass of cca.G7"),
        (RandomKeyTooSoon, "the oracle open of the game RandomKeyTooSoon"),
        (OpensNothing, "(open): None against 0"),
        (UsesWhicheverKeyThereIs, "Goppa key, yet the view in your game differs"),
        (SkipsVerifying, "(open): 0 against None"),
    ],
)
def test_a_wrong_hop_fails(game, why):
    assert why in why_it_fails("cca", game)


class Renamed(cca.G8):
    pass


class Borrowing(cca.G7):
    identify = cca.G8.identify


def asks_the_library_to_verify(public, envelopes, challenge, response):
    blank = (list(range(96)), Vector.zeros(32)), Vector.zeros(96), Vector.zeros(96)
    filled = tuple(b if c is None else c for c, b in zip(envelopes, blank, strict=True))
    transcript = rounds.as_transcript([(filled, {challenge: response})], challenge, Tape(1))
    return stern.verify(identification.relation(public), transcript)


def after_calling(borrowed, right):
    def answer(public, *arguments):
        borrowed(identification.relation(public))
        return right(public, *arguments)

    return answer


def simulating(relation):
    simulators.simulate(relation, lambda commitments: 1, tape=Tape(1))


def extracting(relation):
    with pytest.raises(extractors.ExtractionError):
        extractors.extract(relation, [])


@pytest.mark.parametrize(
    ("exercise", "answer", "borrowed"),
    [
        ("protocol", asks_the_library_to_verify, "verify"),
        ("simulation", after_calling(simulating, third_case()), "simulate"),
        ("extraction", after_calling(extracting, solution("extraction", "recover")), "extract"),
        ("cpa", lambda game: anonymity.weigher(game), "weigher"),
        ("cca", cca.G8, "G8.identify"),
        ("cca", Renamed, "G8.identify"),
        ("cca", Borrowing, "G8.identify"),
    ],
)
def test_an_imported_answer_fails(exercise, answer, borrowed):
    assert f"the library's {borrowed}." in why_it_fails(exercise, answer)
    assert sys.getprofile() is None


@pytest.mark.parametrize(
    ("game", "flaw"),
    [("cpa-anonymity", flaws.ShortPadding), ("cca-anonymity", flaws.RemembersProofs)],
)
def test_no_built_in_adversary_answers_the_exercises_of_their_own_flaws(game, flaw):
    """Those with a budget search, which the marker's size rules out."""
    wins, options = {}, {"flaw": flaw, "trials": 20, "fresh_keys": False, **HERE}
    for attack in ADVERSARIES:
        if game in attack.games and "budget" not in inspect.signature(attack.function).parameters:
            with contextlib.suppress(BadInput):  # It is for another scheme.
                wins[attack.name] = sternlab.run(game, attack.name, **options).wins
    assert {"weigher", "explorer"} <= wins.keys() and max(wins.values()) < 20


CBC = SimpleNamespace(**runpy.run_path(str(SOLUTIONS / "proof.py")))
SWITCH, FORGET = CBC.proof.hops


def with_last(**changes):
    return Proof(SWITCH, attrs.evolve(FORGET, **changes))


class BothEvents(CBC.Cbc):
    def E(self, x):
        y = self.coins("E").below(256)
        self.bad("bad", x in self.table or y in self.table.values())
        self.table[x] = y
        return y


class Silent(CBC.Fresh):
    def bad(self, name, happened=True):
        super().bad(name, False)


class NoEmptyMessage(CBC.Fresh):
    def challenge(self, m0, m1):
        return super().challenge(m0, m1) if m0 else b""


def test_a_proof_may_take_one_hop():
    hop = Hop(CBC.Cbc, BothEvents, until="bad", bound=lambda game: game.blocks**2 / 256)
    assert passes("proof", Proof(hop))


@pytest.mark.parametrize(
    ("proof", "why"),
    [
        (CBC.Fresh, "Pass the Proof"),
        (Proof(FORGET, SWITCH), "does not join"),
        (Proof(FORGET), "Your first game and Cbc differ at message"),
        (cca.PROOF, "rule broken"),
        (Proof(SWITCH), "b = 0 and b = 1 differ"),
        (with_last(until=None, bound=None, assumes="luck"), "on trust"),
        (with_last(coupled=CBC.Fresh), "on trust"),
        (with_last(bound=0.1), "a function of the game"),
        (with_last(bound=lambda game: 1), "above 0.125"),
        (with_last(bound=lambda game: game.blocks / 256), "above its bound"),
        (with_last(after=Silent), "The event repeat did not happen"),
        (with_last(after=NoEmptyMessage), "game.challenge(b''"),
    ],
)
def test_a_wrong_proof_fails(proof, why):
    assert why in why_it_fails("proof", proof)


def test_chained_ivs_break_the_bound_on_repeats():
    """The question that ends notebook 6."""

    class Chained:
        last = None

        def iv(self):
            return super().iv() if self.last is None else self.last

        def challenge(self, m0, m1):
            c = super().challenge(m0, m1)
            self.last = c[-1]
            return c

    def beast(game):
        iv, c = game.challenge(b"\0", b"\0")
        return int(game.challenge(bytes([iv ^ c]), bytes([iv ^ c ^ 1]))[1] != c)

    before, after = (type(g.__name__, (Chained, g), {}) for g in (CBC.RandomFunction, CBC.Fresh))
    result = sternlab.hybrids(
        Proof(attrs.evolve(FORGET, before=before, after=after)), beast, **HERE
    )
    assert "above its bound" in result.refutations["RandomFunction→Fresh"]
