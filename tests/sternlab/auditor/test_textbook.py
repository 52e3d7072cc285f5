import pytest

import sternlab
from tests.sternlab.auditor import ciphers, signers
from tests.support import HERE, ROOT

BROKEN = {**ciphers.BROKEN, **signers.BROKEN}
USUAL_BUDGET = 24_000


def name(value):
    return getattr(value, "__name__", value)


@pytest.mark.parametrize("scheme, probe", BROKEN.items(), ids=name)
def test_each_broken_scheme_is_caught_with_evidence(scheme, probe):
    result = sternlab.audit(scheme, probe=probe, budget=USUAL_BUDGET, **HERE)
    (finding, *_) = result.findings
    assert finding.kind in ("win", "premise") and finding.evidence and not result


@pytest.mark.parametrize("scheme", [*ciphers.SOUND, *signers.SOUND], ids=name)
def test_a_sound_scheme_that_looks_suspicious_is_left_alone(scheme):
    sternlab.audit(scheme, budget=500, **HERE).assert_clean()


@pytest.mark.parametrize(
    "scheme, probe",
    [
        (ciphers.OneByte, "honest/keys"),
        (ciphers.Paillier, "secrets/trapdoor"),
        (signers.NamedCoins, "secrets/nonces"),
        (signers.LibraryEcdsa, "secrets/nonces"),
        (signers.Keyring, "secrets/exposed"),
        (signers.RefusesLongMessages, "honest/messages"),
    ],
    ids=name,
)
def test_a_sound_scheme_passes_the_probe_that_it_tempts(scheme, probe):
    sternlab.audit(scheme, probe=probe, budget=4000, **HERE).assert_clean()


@pytest.mark.parametrize("adapter", ["aes_gcm.py:AesGcm", "ed25519.py:Ed25519"])
def test_nothing_is_found_in_pycryptodome(adapter):
    sternlab.audit(str(ROOT / "examples" / "audit" / adapter), budget=200, **HERE).assert_clean()


def test_the_evidence_of_a_forgery_verifies():
    class OneKey(signers.ZeroPadded):
        def keygen(self, tape):
            return b"key", b"key"

    (finding,) = sternlab.audit(OneKey, probe="mauler/message", **HERE).findings
    message, forged, tag = finding.evidence.values()
    assert finding.game == "euf-cma" and forged == message + b"\0"
    assert OneKey().verify(b"key", forged, tag)


def test_a_forgery_is_filed_under_the_weakest_game_that_it_wins():
    (finding,) = sternlab.audit(signers.Unreduced, probe="mauler/numbers", **HERE).findings
    assert finding.game == "suf-cma"


def test_a_forgery_that_the_referee_does_not_accept_is_no_finding():
    class Fickle(signers.Hmac):
        """It accepts a longer tag, but never twice running."""

        last = None

        def verify(self, key, message, tag):
            is_new, self.last = tag != self.last, tag
            return tag == self.tag(key, message) or (is_new and len(tag) == 33)

    assert sternlab.audit(Fickle, probe="mauler/signature", budget=500, **HERE)


def test_a_public_number_that_happens_to_factor_is_no_modulus():
    class Labelled(signers.Schnorr):
        def keygen(self, tape):
            y, x = super().keygen(tape)
            return (y, (2**31 - 1) * (2**127 - 1)), x

    assert sternlab.audit(Labelled, probe="secrets/trapdoor", budget=500, **HERE)


def test_a_scheme_with_coins_of_its_own_is_told_that_the_seed_does_not_replay_it():
    result = sternlab.audit(ciphers.OwnCoins, probe="honest/first", **HERE)
    assert "does not replay" in str(result)


@pytest.mark.parametrize(
    "game, adversary, broken, sound",
    [
        ("suf-cma", "mauler", signers.PrefixCompared, signers.Hmac),
        ("euf-cma", "splicer", signers.CbcMac, signers.Hmac),
        ("euf-cma", "impostor", signers.MaskedHash, signers.Hmac),
        ("ind-cca", "mauler", ciphers.UncheckedNonce, None),
        ("ind-cpa", "collider", ciphers.ChainedIv, None),
        ("ind-cpa", "learner", ciphers.Compressing, None),
        ("ind-cca", "impostor", ciphers.KeylessStream, None),
    ],
    ids=name,
)
def test_run_plays_each_generic_attack(game, adversary, broken, sound):
    def wins(scheme, trials):
        return sternlab.run(game, adversary, scheme=scheme, trials=trials, budget=500, **HERE).wins

    assert wins(broken, 10) == 10
    assert sound is None or wins(sound, 1) == 0
