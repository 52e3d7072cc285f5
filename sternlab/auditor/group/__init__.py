"""The audit of group signatures: each need of the proofs, against an ideal of our own."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from games.group.setting import Setting
from schemes.errors import GameError
from schemes.tape import Tape
from sternlab.auditor.group import (
    binding,
    cheater,
    coins,
    expansion,
    honest,
    keys,
    learner,
    mauler,
    relation,
    secrecy,
    shortcuts,
)
from sternlab.auditor.group.subject import Subject
from sternlab.auditor.pace import Pace, seconds, share
from sternlab.auditor.probe import Effort, Probe, Report

Search = Callable[[Subject, Effort], Report]

USUAL_SECONDS = 0.008
"""For one signature, made and opened."""


def probes(setting: Setting) -> list[Probe]:
    """Those that need only bytes, and for a `GroupSignature` those that look at its parts."""
    subject = Subject(setting).with_a_tree()
    hiding, tracing = subject.anonymity, "traceability"

    def probe(name: str, game: str, search: Search, calls: int, purpose: str) -> Probe:
        return Probe(name, game, purpose, partial(search, subject), calls, name == "honest/once")

    def inner(name: str, game: str, search: Search, calls: int, purpose: str) -> Probe | None:
        if not subject.has_parts:
            return None
        return probe(name, game, partial(_where_it_applies, search), calls, purpose)

    # The cheapest come first, for an audit that stops at its first finding.
    # fmt: off
    every = [
        probe("honest/once", "correctness", honest.once, 4, "An honest signature opens."),
        inner("binding/COM", tracing, binding.commitments, 100,
              "COM depends on all that it holds, and has as many bits as promised."),
        inner("binding/seeds", hiding, expansion.dependence, 100,
              "An expansion depends on all of its seed, on the salt and on the round."),
        inner("binding/H", tracing, binding.challenge_hash, 400,
              "H depends on the key, the message, the ciphertexts and the commitments."),
        inner("secrecy/coins", hiding, secrecy.of_signing, 300,
              "What a signature hides does not follow from what it shows."),
        inner("secrecy/signer", hiding, secrecy.of_signer, 400,
              "No bit of a signature is a function of the signer and of what is public."),
        inner("secrecy/keys", tracing, secrecy.of_keys, 600,
              "No secret key follows from the keys that an adversary is given."),
        inner("learner/challenges", tracing, expansion.challenges, 300,
              "The challenges are uniform and independent."),
        inner("learner/masks", hiding, expansion.uniformity, 600,
              "Permutations and masks are uniform and independent."),
        inner("learner/codes", hiding, keys.codes, 200, "The public codes look random."),
        inner("cheater/witness", tracing, cheater.lies, 800,
              "No false witness convinces the verifier."),
        inner("cheater/relation", tracing, relation.relation, 300,
              "The relation that is proved is the paper's."),
        inner("cheater/rounds", tracing, cheater.rounds, 100, "Every round is checked."),
        inner("cheater/shortcuts", tracing, shortcuts.shortcuts, 600,
              "A proof needs all its rounds, and all of H's answer."),
        probe("mauler/message", tracing, mauler.messages, 700,
              "A signature fits one message and one group."),
        probe("mauler/signature", "cca-anonymity", mauler.signatures, 1400,
              "No edit of a signature verifies or opens."),
        inner("mauler/bits", "cca-anonymity", mauler.every_bit, 1200,
              "Every bit of a signature counts, the spare ones too."),
        inner("collider/sources", hiding, coins.sources, 100, "No source of coins is narrow."),
        inner("collider/keys", tracing, keys.members, 500,
              "Members' keys are uniform, and no key repeats."),
        inner("collider/coins", hiding, coins.signing, 1000,
              "A signer's coins are uniform, and never repeat."),
        probe("honest/everyone", "correctness", honest.everyone, 2000,
              "Every member's signature verifies, and opens to that member."),
        probe("learner/signers", "cpa-anonymity", learner.signers, 800,
              "Signatures look the same whoever made them."),
        inner("learner/simulated", "cpa-anonymity", learner.simulated, 150,
              "Simulated signatures look like real ones."),
    ]
    # fmt: on
    # Without an opening oracle, a second signature on the same message wins nothing.
    unclaimed = None if subject.claims_cca else "cca-anonymity"
    return [probe for probe in every if probe and probe.game != unclaimed]


def pace(setting: Setting) -> Pace:
    """Our schemes are audited at small parameters. Any other may be slow, and get fewer calls."""
    if setting.has_parts:
        return Pace()
    scheme, (gpk, gmsk, gsk) = setting.build(), Subject(setting).group(Tape(0))
    taken = seconds(lambda: scheme.open(gpk, gmsk, b"", scheme.sign(gpk, gsk[0], b"", Tape(1))))
    return Pace(calls=share(taken, USUAL_SECONDS))


def _where_it_applies(search: Search, subject: Subject, effort: Effort) -> Report:
    """A subclass may be built so differently that a probe of its parts has nothing to hold."""
    try:
        return search(subject, effort)
    except Exception as error:
        if not subject.replaces_anything:
            raise
        cause = error if isinstance(error, GameError) else f"{type(error).__name__}: {error}"
        return Report(f"It does not apply to this scheme ({cause}).", applies=False)
