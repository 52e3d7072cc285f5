"""The claims as `sternlab check` tells them: by section of the paper, a few to a line."""

import attrs


@attrs.frozen
class Line:
    """`happened` is shown if all the claims held, filled in with the sum of their tests' counts.

    That is `events`, `trials` and `expected`, with `control.events` and so on for the controls,
    and `claims` for their number. `ids` has the claims' ids, or patterns for them.
    """

    claimed: str
    happened: str
    ids: str


_COUNT = "{events} of {trials}"
_NOTICED = "noticed in " + _COUNT + "; broken, {control.events} of {control.trials}"
_AT_TOY = _COUNT + "; at toy, {control.events} of {control.trials}"


def _as_theory(verb: str) -> str:
    return f"{_COUNT} {verb}; theory says {{expected}}"


def _scheme(name: str, exact: str, assumed: str) -> list[Line]:
    def hops(games: str) -> str:
        return " ".join(f"{name}/{game}" for game in games.split())

    return [
        Line(
            "A signature verifies, and opens to its signer", f"{_COUNT} did", f"{name}/correctness"
        ),
        Line(
            "At toy sizes, decoding guesses the signer", _as_theory("won"), f"{name}/anonymity/toy"
        ),
        Line(
            "At the paper's sizes, it does not", f"found in {_AT_TOY}", f"{name}/anonymity/paper80"
        ),
        Line(
            "Exact hops change nothing, and the last game hides b",
            f"{_COUNT} views were equal",
            hops(f"{exact} last-game"),
        ),
        Line("Other hops show only if their assumption is broken", _NOTICED, hops(assumed)),
        Line("At toy sizes, decoding finds a key", _as_theory("won"), f"{name}/traceability/toy"),
        Line(
            "At the paper's sizes, it does not",
            f"found in {_AT_TOY}",
            f"{name}/traceability/paper80",
        ),
        Line(
            "F turns a forger into a decoder, once in N runs",
            _as_theory("did"),
            f"{name}/reduction-F",
        ),
    ]


# fmt: off
SECTIONS = {
    "Preliminaries (Section II)": [
        Line("A member's syndrome is nearly uniform (Lemma 1)", "{summary}", "leftover-hash"),
    ],
    "Stern's protocol (Sections III and IV)": [
        Line("A prover with a key is always accepted", f"{_COUNT} were", "protocol/completeness"),
        Line("One without a key passes 2 rounds in 3", _as_theory("did"), "protocol/soundness"),
        Line("Over κ rounds, that falls to (2/3)^κ", _as_theory("did"), "protocol/repetition"),
        Line("Whatever is wrong in one place is refused", f"{_COUNT} inputs were",
             "protocol/verifier extractor/refusals simulator/programming"),
        Line("Three responses give the witness; two need none (Lemma 4)", f"{_COUNT} agreed",
             "extractor/*-responses"),
        Line("The simulator aborts 1 time in 3 (Lemma 3)", _as_theory("did"), "simulator/aborts"),
        Line("Its rounds are distributed exactly like real ones",
             f"distance 0 in {_COUNT} exact counts", "simulator/exact/*"),
        Line("Simulated rounds and signatures look real", f"{_COUNT} tests saw a difference",
             "simulator/sampled/*"),
        Line("A simulated signature verifies, once H is programmed", f"{_COUNT} did",
             "simulator/signature"),
    ],
    "The CPA-anonymous scheme (Section V)": [
        *_scheme("cpa", "G4", "G1 G2 G3"),
        Line("D₁ and D₂ simulate the games exactly (Lemmas 6 and 7)", f"{_COUNT} views were equal",
             "reduction/*"),
        Line("Forking gives all three challenges, and so the key", _as_theory("did"), "forking/*"),
    ],
    "The CCA-anonymous scheme (Section VI)": [
        *_scheme("cca", "G1 G6 G11", "G2 G3 G4 G5 G7 G8 G9 G10"),
        Line("Guessing, corrupting and replaying gain nothing", _as_theory("won"),
             "cca/anonymity/guess cca/traceability/insider"),
    ],
    "Beyond the paper's text": [
        Line("Each place where we depart from it has a reason", "{claims} reasons were shown",
             "departure/*"),
        Line("Each planted flaw lets in an attack, and breaks the proof",
             "{claims} did, with " + f"{_COUNT} games won", "flaw/*"),
        Line("Signatures of logarithmic size work too", f"{_COUNT} did", "*-log/correctness"),
        Line("Their proofs hold, hop by hop and by rewinding", "{claims} steps held", "*-log/*"),
    ],
    "An audit of the code that ships": [
        Line("Each hash takes all its inputs, and each coin is fresh",
             f"{_COUNT} outputs followed them", "audit/hashes audit/coins"),
        Line("What is no signature is refused, with no crash", f"{_COUNT} inputs were",
             "audit/malformed"),
        Line("A search for attacks that nobody wrote finds none", f"{_COUNT} probes found one",
             "audit/*"),
    ],
}
"""A claim belongs to the first line that names it."""
# fmt: on
