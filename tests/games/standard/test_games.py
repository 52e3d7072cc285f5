import hashlib
import hmac
import os

import pytest

import sternlab
from games import RuleViolation
from schemes import Vector
from tests.support import HERE, fits


def run(game, adversary, scheme, trials=24, **options):
    return sternlab.run(game, adversary, scheme=scheme, trials=trials, **options, **HERE)


class Mac:
    symmetric = True
    tag_bytes = 16

    def keygen(self, tape):
        return (key := tape.read(16)), key

    def sign(self, secret, message, tape):
        return hmac.digest(secret, message, "sha256")[: self.tag_bytes]

    def verify(self, public, message, signature):
        assert self.sign(public, message, None) == signature[: self.tag_bytes]
        return True


def padder(game):
    assert game.public is None and not game.verify(b"m", b"")
    return b"m", game.sign(b"m") + b"\0"


def test_a_second_signature_on_a_signed_message_wins_only_the_strong_game():
    assert (run("euf-cma", padder, Mac).wins, run("suf-cma", padder, Mac()).wins) == (0, 24)
    assert run("suf-cma", lambda game: (b"m", game.sign(b"m")), Mac).wins == 0


def test_a_schemes_attributes_are_parameters():
    result = run("euf-cma", lambda game: (b"m", b""), Mac, params={"tag_bytes": 0})
    assert result.wins == 24 and result.to_json()["parameters"] == {"tag_bytes": 0}


def test_a_result_says_whether_its_seed_replays_it():
    class OwnCoins(Mac):
        def keygen(self, tape):
            return (key := os.urandom(16)), key

    assert run("euf-cma", padder, Mac).replays
    assert "does not replay" in str(run("euf-cma", padder, OwnCoins))


def test_fixed_keys_are_made_once():
    class Slow(Mac):
        fixed_keys, calls = True, []

        def keygen(self, tape):
            self.calls.append(1)
            return super().keygen(tape)

    assert not run("euf-cma", padder, Slow).fresh_keys and len(Slow.calls) == 1


def add_a_codeword(game):
    c = Vector.from_int(int.from_bytes(game.challenge(b"\0", b"\1"), "little"), 64)
    return game.decrypt((c ^ game.public[0]).to_bytes())[0]


def test_McEliece_is_malleable():
    assert run("ind-cca", add_a_codeword, "mceliece").wins == 24
    low_bit = run("ind-cpa", lambda game: game.challenge(b"\0", b"\1")[0] & 1, "mceliece", 100)
    assert fits(low_bit.wins, 100, 0.5)


class Keyed:
    def keygen(self, tape):
        return tape.read(16)

    def evaluate(self, key, message):
        return hashlib.sha256(key + message.rstrip(b"\0")).digest()


def test_a_random_function_is_consistent_and_has_no_collision():
    assert run("prf", lambda g: int(g.evaluate(b"a") != g.evaluate(b"a\0")), Keyed).wins == 24
    same = run("prf", lambda g: int(g.evaluate(b"a") != g.evaluate(b"a")), Keyed, 100)
    assert fits(same.wins, 100, 0.5)


class NamedRing:
    """Each signature is the signer's secret, which is also its public key."""

    def keygen(self, members, tape):
        return (keys := [tape.read(8) for _ in range(members)]), keys

    def sign(self, ring, secret, message, tape):
        return secret

    def verify(self, ring, message, signature):
        return signature in ring


def compares(game):
    return int(game.challenge(0, 1, [0, 1, 2], b"m") == game.secrets[1])


def replays(game):
    return [0, 1], b"other", game.sign(0, [0, 1], b"m")


def insider(game):
    ring = game.publics[:2]
    return [0, 1], b"m", game.scheme.sign(ring, game.corrupt(0), b"m", game.tape)


def test_the_ring_games_are_won_against_a_broken_ring_and_not_against_ours():
    assert run("ring-anonymity", compares, NamedRing).wins == 24
    assert run("ring-unforgeability", replays, NamedRing).wins == 24
    assert fits(run("ring-anonymity", compares, "ring", 30, members=3).wins, 30, 0.5)
    for forger in (replays, insider, lambda game: ([1, 0], b"m", game.sign(0, [1, 0], b"m"))):
        assert run("ring-unforgeability", forger, "ring", 3).wins == 0


@pytest.mark.parametrize(
    "game, scheme, adversary, rule",
    [
        ("ind-cpa", "mceliece", lambda g: g.challenge(b"a", b"ab"), "one length"),
        ("ind-cpa", "mceliece", lambda g: g.challenge(b"ab", b"ab"), "has 1 bytes"),
        ("ind-cca", "mceliece", lambda g: g.decrypt(g.challenge(b"a", b"b")), "not be decrypted"),
        ("euf-cma", Mac, lambda g: b"m", "the output is"),
        ("ring-anonymity", "ring", lambda g: g.challenge(0, 1, [0, 2], b""), "in the ring"),
        ("ring-unforgeability", "ring", lambda g: ([0, 0], b"", b""), "distinct indexes"),
    ],
)
def test_the_rules(game, scheme, adversary, rule):
    with pytest.raises(RuleViolation, match=rule):
        run(game, adversary, scheme)


@pytest.mark.parametrize("scheme, cause", [(None, "give --scheme"), (Mac, "has no encrypt")])
def test_a_scheme_of_another_kind_is_refused(scheme, cause):
    with pytest.raises(ValueError, match=cause):
        run("ind-cpa", "guess", scheme)


def test_a_scheme_that_names_its_coins_gets_new_ones_in_each_call():
    class Salted(Mac):
        def sign(self, secret, message, tape):
            return tape.child("salt").read(16) + tape.read(16)

    def two_tags(game):
        first, second = game.sign(b"m"), game.sign(b"m")
        assert first[:16] != second[:16] and first[16:] != second[16:]
        return b"m", first

    assert run("euf-cma", two_tags, Salted, trials=2).wins == 0
