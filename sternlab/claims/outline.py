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
_CONTROL = "{control.events} of {control.trials}"
_DID, _WON = (f"{_COUNT} {verb}; theory says {{expected}}" for verb in ("did", "won"))
_EQUAL = f"{_COUNT} views were equal"
_FOUND = f"found in {_COUNT}; at toy, {_CONTROL}"


# fmt: off
def _scheme(name: str, exact: str, assumed: str) -> list[Line]:
    lines = [
        Line("A signature verifies, and opens to its signer", f"{_COUNT} did", "correctness"),
        Line("At toy sizes, decoding helps to guess the signer", _WON, "anonymity/toy"),
        Line("At the paper's sizes, it does not find the signer", _FOUND, "anonymity/paper80"),
        Line("Exact hops change no view, and the last game hides b", _EQUAL, f"{exact} last-game"),
        Line("Other hops move no guess, unless their premise breaks",
             f"{_COUNT} moved; broken, {_CONTROL}", assumed),
        Line("At toy sizes, decoding finds a key and forges", _WON, "traceability/toy"),
        Line("At the paper's sizes, it does not find a key", _FOUND, "traceability/paper80"),
        Line("From a forger, F solves syndrome decoding 1 time in N", _DID, "reduction-F"),
    ]
    return [
        attrs.evolve(line, ids=" ".join(f"{name}/{id}" for id in line.ids.split()))
        for line in lines
    ]


SECTIONS = {
    "Preliminaries (Section II)": [
        Line("A member's syndrome is nearly uniform (Lemma 1)", "{summary}", "leftover-hash"),
    ],
    "Stern's protocol (Sections III and IV)": [
        Line("A prover with a key is always accepted", f"{_COUNT} were", "protocol/completeness"),
        Line("One without a key passes 2 rounds in 3", _DID, "protocol/soundness"),
        Line("It passes κ rounds with probability (2/3)^κ", _DID, "protocol/repetition"),
        Line("An input that is wrong in one place is refused", f"{_COUNT} were",
             "protocol/verifier extractor/refusals simulator/programming"),
        Line("Three responses give the key; two need none (Lemma 4)", f"so in {_COUNT} trials",
             "extractor/*-responses"),
        Line("The simulator aborts 1 time in 3 (Lemma 3)", _DID, "simulator/aborts"),
        Line("Its rounds are distributed exactly like real ones",
             f"distance 0 in {_COUNT} exact counts", "simulator/exact/*"),
        Line("Simulated rounds and signatures look real",
             "{events} of {trials:,} tests told them apart", "simulator/sampled/*"),
        Line("A simulated signature verifies, once H is programmed", f"{_COUNT} did",
             "simulator/signature"),
    ],
    "The CPA-anonymous scheme (Section V)": [
        *_scheme("cpa", "G4", "G1 G2 G3"),
        Line("The reductions play the games exactly (Lemmas 6 and 7)", _EQUAL, "reduction/*"),
        Line("A fork meets all three challenges in some round", _DID, "forking/useful-round"),
        Line("So rewinding a signer gives its key", "it did, at the paper's sizes",
             "forking/paper80"),
    ],
    "The CCA-anonymous scheme (Section VI)": [
        *_scheme("cca", "G1 G6 G11", "G2 G3 G4 G5 G7 G8 G9 G10"),
        Line("A blind guess at the signer wins half of the time", _WON, "cca/anonymity/guess"),
        Line("Corrupting a member, or replaying one, forges nothing", f"{_COUNT} won",
             "cca/traceability/insider"),
    ],
    "Beyond the paper's text": [
        Line("Each of our departures from it has a reason", "{claims} of {claims} were borne out",
             "departure/*"),
        Line("Each planted flaw lets in an attack and breaks a proof",
             "{claims} of {claims} did", "flaw/*"),
        Line("Signatures of logarithmic size verify and open", f"{_COUNT} did",
             "*-log/correctness"),
        Line("The paper's proofs carry over to them", "{claims} of {claims} steps held", "*-log/*"),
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
