"""The audit of a signature, MAC or encryption scheme, from its methods alone."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from adversaries.generic import ciphertexts, collider, extension, forgers, impostor, learner, roots
from adversaries.generic.attacks import Forger, Search
from sternlab.auditor.probe import Effort, Probe, Report
from sternlab.auditor.textbook import guessing, honest, keys, nonces, trapdoors, wins
from sternlab.auditor.textbook.subject import Subject

_FORGERS: list[tuple[str, Forger, int, str]] = [
    (
        "mauler/signature",
        forgers.edited_signatures,
        3000,
        "A signature with bits flipped, cut, padded, spliced and reordered.",
    ),
    (
        "mauler/message",
        forgers.edited_messages,
        4000,
        "The same edits of messages short and long, and those that paddings and checksums miss.",
    ),
    (
        "mauler/numbers",
        forgers.edited_numbers,
        2500,
        "Each field x of a signature as x + q, q − x and multiples, for every known modulus q.",
    ),
    (
        "mauler/together",
        forgers.edited_together,
        700,
        "A message and its signature, edited alike.",
    ),
    (
        "mauler/afterwards",
        forgers.after_honest_use,
        400,
        "Edits of a message or its signature, each just after the honest pair has verified.",
    ),
    (
        "mauler/constants",
        forgers.from_nothing,
        2000,
        "Signatures that are empty, one byte long, or made of 0, 1, the moduli and the public key.",
    ),
    (
        "splicer/linear",
        forgers.rectangles,
        1500,
        "Three signatures combined into a fourth, by XOR, sums and products.",
    ),
    (
        "splicer/extension",
        extension.extensions,
        600,
        "A tag as the state of CBC, of a cascade, or of MD5, SHA-1 or SHA-2.",
    ),
    ("splicer/roots", roots.roots, 100, "Integer roots, if an RSA exponent is small."),
    (
        "impostor",
        impostor.forgeries,
        600,
        "Signatures under another key, their parts and their differences.",
    ),
]

_EAVESDROPPERS: list[tuple[str, Search, int, str]] = [
    (
        "learner",
        learner.leaks,
        5000,
        "One message against random ones: lengths, frequencies, linear relations and residues.",
    ),
    (
        "collider",
        collider.repeats,
        5000,
        "Messages that are zero, equal, counting or a foreseen IV. It would see 8 bytes repeat.",
    ),
    (
        "impostor/reading",
        impostor.readings,
        100,
        "Guesses encrypted on a ciphertext's own coins, and decryption under another key.",
    ),
]

_TAMPERERS: list[tuple[str, Search, int, str]] = [
    (
        "mauler/ciphertext",
        ciphertexts.edited_bytes,
        5000,
        "Ciphertexts short and long with bits flipped, cut, padded, spliced and reordered.",
    ),
    (
        "mauler/numbers",
        ciphertexts.edited_numbers,
        1000,
        "Each field x of a ciphertext as x + q, q − x and multiples, for every known modulus q.",
    ),
    (
        "mauler/padding",
        ciphertexts.edited_paddings,
        1000,
        "Noise in place of a last block that holds only padding, if there is one.",
    ),
    (
        "mauler/chunks",
        ciphertexts.edited_chunks,
        300,
        "Whole chunks dropped, repeated and swapped.",
    ),
    (
        "impostor/differences",
        impostor.differences,
        100,
        "The difference of two ciphertexts under another key, added to a real one.",
    ),
]


def probes(subject: Subject) -> list[Probe]:
    game = subject.games[0]

    def own(
        name: str, about: str, purpose: str, run: Callable[[Subject, Effort], Report], calls: int
    ) -> Probe:
        return Probe(name, about, purpose, partial(run, subject), calls, run is honest.first_use)

    works = "Honest use always works."
    found = [
        own("honest/first", "correctness", works, honest.first_use, 20),
        own("honest/messages", "correctness", works, honest.many_messages, 3600),
        own("honest/keys", "correctness", "Keys work, and are fresh.", keys.many_keys, 2400),
        *_attacks(subject),
        own("secrets/exposed", game, "The key stays secret.", keys.exposed_secret, 300),
        own("secrets/coins", game, "Coins cannot be guessed.", guessing.short_secrets, 300),
    ]
    if not subject.symmetric:
        purpose = "The public key hides the secret one."
        found.append(own("secrets/trapdoor", game, purpose, trapdoors.easy_problems, 100))
    if subject.games != ("ind-cpa",):
        calls = 1300 if subject.signs else 50
        found.append(
            own("secrets/tags", game, "Tags cannot be guessed.", guessing.short_tags, calls)
        )
    if subject.signs:
        found.append(own("secrets/nonces", game, "Nonces are uniform.", nonces.weak_nonces, 800))
    return found


def _attacks(subject: Subject) -> Iterator[Probe]:
    game = subject.games[0]
    if subject.signs:
        for name, forger, calls, tried in _FORGERS:
            run = partial(wins.forging, forger, tried, subject)
            yield Probe(name, game, "Nothing else verifies.", run, calls)
        return
    for name, search, calls, tried in _EAVESDROPPERS:
        run = partial(wins.distinguishing, search, tried, game, subject)
        yield Probe(name, game, "A ciphertext hides its message.", run, calls)
    for name, search, calls, tried in _TAMPERERS if "ind-cca" in subject.games else []:
        run = partial(wins.distinguishing, search, tried, "ind-cca", subject)
        yield Probe(name, "ind-cca", "No other ciphertext tells of the message.", run, calls)
