"""Completeness, soundness and forking, and what becomes of mistakes in a protocol's code."""

import dataclasses
import inspect
import itertools
import json

import attrs
import pytest

import sternlab
from games.protocols import (
    SigmaProtocol,
    check_completeness,
    check_fiat_shamir,
    check_simulator,
    check_special_soundness,
)
from games.protocols.cost import work_share
from games.protocols.fiat_shamir import BAD_LUCK, plan
from games.protocols.subject import Subject
from tests.games.protocols.toys import Large, Small, failure

EXTRACTING = [check_special_soundness, check_fiat_shamir]


def variant(base=Large, **parts):
    return type("Variant", (base,), parts)


@pytest.fixture
def little_work(monkeypatch):
    monkeypatch.setattr("games.protocols.checks.work_share", lambda subject: 1 / 8)


@pytest.mark.parametrize("check", [check_completeness, *EXTRACTING])
@pytest.mark.parametrize("protocol", [Small, Large(), variant(challenges=(5, 9))])
def test_an_honest_protocol_passes(check, protocol):
    assert check(protocol, seed=1).as_expected


@pytest.mark.parametrize("unlucky", [0, Large.q - 1])
def test_completeness_tries_both_ends_of_a_large_space(unlucky):
    broken = variant(respond=lambda self, state, c: Large().respond(state, c) + (c == unlucky))
    assert f"challenge = {unlucky}" in failure(check_completeness, broken).counterexample


@pytest.mark.parametrize("check", EXTRACTING)
@pytest.mark.parametrize("extract", [lambda *_: None, lambda _, X, ts: ts[0].response + 1])
def test_a_wrong_extractor_is_shown_with_its_input_and_output(check, extract):
    names = [x.split(" = ")[0] for x in failure(check, variant(extract=extract)).counterexample]
    assert names[-5:] == ["challenge 1", "response 1", "challenge 2", "response 2", "extracted"]


def test_challenges_that_differ_only_by_the_order_are_not_sound():
    def extract(self, X, transcripts):
        distinct = (transcripts[0].challenge - transcripts[1].challenge) % self.q
        return Small().extract(X, transcripts) if distinct else None

    broken = variant(Small, challenges=range(12), extract=extract)
    assert "challenge 2 = 11" in failure(check_special_soundness, broken).counterexample


@pytest.mark.parametrize(
    "verify",
    [lambda *_: True, lambda self, X, t: t.challenge == 1 or Large().verify(X, t)],
)
def test_a_lax_verifier_is_caught_by_a_cheat(verify):
    lax = variant(challenges=(0, 1), verify=verify)
    check_completeness(lax, seed=1)
    assert "rewound" not in failure(check_special_soundness, lax).summary


def test_a_verifier_that_ignores_half_of_the_response_is_caught():
    class Both(Large):
        def respond(self, state, c):
            return (super().respond(state, c),) * 2

        def verify(self, X, t):
            return super().verify(X, t._replace(response=t.response[0]))

        def extract(self, X, ts):
            return super().extract(X, [t._replace(response=t.response[1]) for t in ts])

    assert "part [1] of response" in failure(check_special_soundness, Both).summary


def test_a_nonce_kept_on_self_fails_only_in_parallel_rounds():
    class Forgetful(Small):
        def commit(self, X, x, tape):
            R, self.state = super().commit(X, x, tape)
            return R, None

        def respond(self, state, c):
            return super().respond(self.state, c)

    check_special_soundness(Forgetful, seed=1)
    assert "parallel" in failure(check_fiat_shamir, Forgetful).summary


@pytest.mark.parametrize("check", [check_simulator, *EXTRACTING])
def test_coins_from_elsewhere_are_an_error_and_not_a_leak(check):
    counter = itertools.count()
    broken = variant(nonce=lambda self, tape: next(counter))
    assert "draw every coin" in failure(check, broken, "error").summary


@pytest.mark.parametrize("check", [check_simulator, *EXTRACTING])
def test_the_witness_does_not_reach_simulator_or_extractor_through_self(check):
    class Smuggler(Small):
        def commit(self, X, x, tape):
            self.x = x
            return super().commit(X, x, tape)

        def simulate(self, X, c, tape):
            R, state = self.commit(X, self.x, tape)
            return R, self.respond(state, c)

        def extract(self, X, transcripts):
            return self.x

    protocol = Smuggler()
    check_completeness(protocol, seed=1)
    assert "AttributeError" in failure(check, protocol, "error").summary


def test_the_plan_of_a_fork_agrees_with_a_count():
    rounds, (branches,) = plan([(4, 3)])

    def misses(b):
        draws = list(itertools.product(range(4), repeat=b))
        return (sum(len(set(draw)) < 3 for draw in draws) / len(draws)) ** rounds

    assert rounds == 30
    assert misses(branches) <= BAD_LUCK < misses(branches - 1)


def test_an_exception_is_reported_with_its_line_and_arguments():
    def respond(self, state, c):
        return 1 // c

    finding = failure(check_completeness, variant(respond=respond), "error")
    assert finding.summary.startswith("respond() raised ZeroDivisionError")
    assert finding.details == {"file": __file__, "line": inspect.getsourcelines(respond)[1] + 1}
    assert {"in respond: return 1 // c", "c = 0"} <= set(finding.counterexample)


@pytest.mark.parametrize(
    ("method", "output", "complaint"),
    [
        ("instance", 5, "a pair (statement, witness), but gave int"),
        ("instance", (5, 5), "holds() refuses"),
        ("holds", 1, "True or False, but gave int"),
        ("commit", (1, 2, 3), "a pair (commitment, state), but gave a tuple of 3"),
        ("respond", None, "a response"),
        ("verify", None, "True or False, but gave None"),
        ("simulate", None, "a pair (commitment, response)"),
        ("view", None, "what the verifier sees"),
        ("features", [1], "a dict of numbers"),
        ("features", {"a": "b"}, "int or float, but gave str"),
        ("false_witnesses", 3, "a list of witnesses"),
    ],
)
def test_a_wrong_return_type_is_reported_with_its_place(method, output, complaint):
    check = check_special_soundness if method == "false_witnesses" else check_simulator
    finding = failure(check, variant(**{method: lambda *_: output}), "error")
    assert complaint in finding.summary
    assert f"{__file__}, line" in finding.summary


def test_a_message_that_cannot_be_read_is_named():
    broken = variant(respond=lambda *_: [1, object()])
    assert "response[1] has the type object" in failure(check_simulator, broken, "error").summary


@pytest.mark.parametrize(
    ("protocol", "complaint"),
    [
        (len, "len is neither"),
        (SigmaProtocol, "does not define commit, extract"),
        (variant(__init__=lambda self, size: None), "cannot make Variant"),
        (variant(challenges={0, 1}), "not set"),
        (variant(challenges=range(0)), "empty"),
        (variant(challenges=[1, 2, 1]), "twice"),
        (variant(challenges=[1, 2], responses_needed=3), "responses_needed"),
        (variant(simulation_error=-1), "simulation_error"),
    ],
)
def test_what_is_no_protocol_is_refused(protocol, complaint):
    with pytest.raises(ValueError, match=complaint):
        sternlab.check_protocol(protocol)


@pytest.mark.parametrize(
    ("check", "option"),
    [
        *((check, {"trials": 0}) for check in (check_completeness, *EXTRACTING)),
        (check_simulator, {"samples": 10}),
        (check_simulator, {"alpha": 0}),
        (check_simulator, {"max_outcomes": 0}),
    ],
)
def test_a_check_that_could_not_fail_is_refused(check, option):
    with pytest.raises(ValueError, match=next(iter(option))):
        check(Small, **option)


def test_a_slow_protocol_is_given_less_work():
    def verify(self, X, transcript):
        return all(Small().verify(X, transcript) for _ in range(2000))

    assert work_share(Subject(Small)) == 4 > 1 > work_share(Subject(variant(Small, verify=verify)))


def test_the_result_replays_from_its_seed_and_saves_as_json(little_work):
    result = sternlab.check_protocol(Small(), workers=1)
    saved = json.loads(json.dumps(result.to_json()))
    assert saved == sternlab.check_protocol(Small(), seed=result.seed, workers=1).to_json()
    ids = ["completeness", "simulator", "special-soundness", "fiat-shamir"]
    assert [(c["id"], c["as_expected"]) for c in saved["claims"]] == [(i, True) for i in ids]
    assert result.as_expected and saved["as_expected"]


def test_thorough_does_more_and_says_so_in_the_command(monkeypatch):
    monkeypatch.setattr("games.protocols.checks.work_share", lambda subject: 1 / 40)
    result = sternlab.check_protocol(Small, seed=3, thorough=True, workers=1)
    assert result.claims[0].details["trials"] == 10 * 1200 / 40
    assert result.command.endswith("toys.py:Small --seed 3 --thorough")


def test_one_error_spares_the_other_checks_and_its_text_stays_text(little_work):
    def simulate(*_):
        raise SystemExit("<b>[red]\x1b[2J")

    result = sternlab.check_protocol(variant(Small, simulate=simulate), seed=1, workers=1)
    assert [claim.outcome for claim in result.claims] == ["passed", "error", "passed", "passed"]
    assert not result.as_expected
    assert "<b>[red]" in str(result) and "\x1b" not in str(result)
    assert "&lt;b&gt;[red]" in result._repr_html_()


@pytest.mark.parametrize(
    "pair",
    [dict, dataclasses.make_dataclass("D", "ab", frozen=True), attrs.make_class("A", ["a", "b"])],
)
def test_an_unchecked_field_is_caught_in_a_dict_or_a_record_too(pair):
    def only(field, t):
        return t._replace(
            response=t.response[field] if pair is dict else getattr(t.response, field)
        )

    class Both(Large):
        def respond(self, state, c):
            return pair(**dict.fromkeys("ab", super().respond(state, c)))

        def verify(self, X, t):
            return super().verify(X, only("a", t))

        def extract(self, X, ts):
            return super().extract(X, [only("b", t) for t in ts])

    assert "part ['b']" in failure(check_special_soundness, Both()).summary
