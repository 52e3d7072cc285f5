"""The audit of group signatures: each need of the proofs, against an ideal of our own."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from games.group.setting import Setting
from schemes.errors import GameError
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
from sternlab.auditor.probe import Effort, Probe, Report

Search = Callable[[Subject, Effort], Report]


def probes(setting: Setting) -> list[Probe]:
    """Those that need only bytes, and for a `GroupSignature` those that look at its parts."""
    subject = Subject(setting)
    hiding, tracing = subject.anonymity, "traceability"

    def probe(name: str, game: str, search: Search, calls: int, purpose: str) -> Probe:
        return Probe(name, game, purpose, partial(search, subject), calls, name == "honest/once")

    def inner(name: str, game: str, search: Search, calls: int, purpose: str) -> Probe:
        return probe(name, game, partial(_where_it_applies, search), calls, purpose)

    # fmt: off
    outer = [
        probe("honest/once", "correctness", honest.once, 4, "An honest signature opens."),
        probe("honest/everyone", "correctness", honest.everyone, 2000,
              "Every member's signature verifies, and opens to that member."),
        probe("learner/signers", "cpa-anonymity", learner.signers, 1000,
              "Signatures look the same whoever made them."),
        probe("mauler/message", tracing, mauler.messages, 700,
              "A signature fits one message and one group."),
        probe("mauler/signature", "cca-anonymity", mauler.signatures, 1700,
              "No edit of a signature verifies or opens."),
    ]
    parts = [
        inner("mauler/bits", "cca-anonymity", mauler.every_bit, 1500,
              "Every bit of a signature counts, the spare ones too."),
        inner("cheater/witness", tracing, cheater.lies, 700,
              "No false witness convinces the verifier."),
        inner("cheater/rounds", tracing, cheater.rounds, 100, "Every round is checked."),
        inner("cheater/shortcuts", tracing, shortcuts.shortcuts, 500,
              "A proof needs all its rounds, and all of H's answer."),
        inner("cheater/relation", tracing, relation.relation, 200,
              "The relation that is proved is the paper's."),
        inner("binding/H", tracing, binding.challenge_hash, 600,
              "H depends on the key, the message, the ciphertexts and the commitments."),
        inner("binding/COM", tracing, binding.commitments, 300,
              "COM depends on all that it holds, and has as many bits as promised."),
        inner("binding/seeds", hiding, expansion.dependence, 300,
              "An expansion depends on all of its seed, on the salt and on the round."),
        inner("learner/challenges", tracing, expansion.challenges, 400,
              "The challenges are uniform and independent."),
        inner("learner/masks", hiding, expansion.uniformity, 600,
              "Permutations and masks are uniform and independent."),
        inner("learner/simulated", "cpa-anonymity", learner.simulated, 300,
              "Simulated signatures look like real ones."),
        inner("learner/codes", hiding, keys.codes, 300, "The public codes look random."),
        inner("collider/coins", hiding, coins.signing, 1000,
              "A signer's coins are uniform, and never repeat."),
        inner("collider/sources", hiding, coins.sources, 200, "No source of coins is narrow."),
        inner("collider/keys", tracing, keys.members, 600,
              "Members' keys are uniform, and no key repeats."),
        inner("secrecy/coins", hiding, secrecy.of_signing, 300,
              "What a signature hides does not follow from what it shows."),
        inner("secrecy/keys", tracing, secrecy.of_keys, 600,
              "No secret key follows from the keys that an adversary is given."),
        inner("secrecy/signer", hiding, secrecy.of_signer, 350,
              "No bit of a signature is a function of the signer and of what is public."),
    ]
    # fmt: on
    chosen = outer + parts if subject.has_parts else outer
    # Without an opening oracle, a second signature on the same message wins nothing.
    malleability = () if subject.claims_cca else ("mauler/signature", "mauler/bits")
    return [probe for probe in chosen if probe.name not in malleability]


def _where_it_applies(search: Search, subject: Subject, effort: Effort) -> Report:
    """A subclass may be built so differently that a probe of its parts has nothing to hold."""
    try:
        return search(subject, effort)
    except Exception as error:
        if not subject.replaces_anything:
            raise
        cause = error if isinstance(error, GameError) else f"{type(error).__name__}: {error}"
        return Report(f"It does not apply to this scheme ({cause}).")
