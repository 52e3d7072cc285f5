"""Right answers pass in any form, and each plausible wrong one fails for its own reason."""

import itertools
import json
import runpy
import sys
from pathlib import Path

import pytest

import sternlab
from adversaries import anonymity, information_set_decoding
from games.group import cca
from games.group.flaws import OpenUnverified
from games.group.steps import random_key
from games.hybrids import decrypt_index
from schemes import Tape, Vector, identification, stern
from schemes.algebra.elimination import solve
from sternlab.exercises import adversary, rounds, verifier
from sternlab.exercises.marking import EXERCISES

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
        while frame.f_code is not adversary.anonymity.__code__:
            frame = frame.f_back
        return frame.f_locals["b"]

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


class SkipsVerifying(OpenUnverified, cca.G8):
    pass


@pytest.mark.parametrize(
    ("game", "why"),
    [
        (cca.G7, "still uses the second secret"),
        (cca.G9, "G7's view differs at message 1 (gpk)"),
        (cca.G6, "subclass of cca.G7"),
        (RandomKeyTooSoon, "open must succeed"),
        (OpensNothing, "(open): None against 0"),
        (UsesWhicheverKeyThereIs, "Goppa key, yet the view in your game differs"),
        (SkipsVerifying, "(open): 0 against None"),
    ],
)
def test_a_wrong_hop_fails(game, why):
    assert why in why_it_fails("cca", game)


def test_the_papers_hop_passes():
    assert passes("cca", cca.G8)
