"""Proofs without a witness, the programmable oracle, and two checks of zero knowledge."""

from schemes.errors import AlreadyAnswered
from simulators.exact import exact_distance
from simulators.lemma3 import simulate, simulate_with_rewinding, simulated_rounds
from simulators.oracle import RandomOracle
from simulators.signatures import simulate_signature, with_oracle
from simulators.statistical import compare_transcripts
from simulators.subjects import honest_rounds

__all__ = [
    "AlreadyAnswered",
    "RandomOracle",
    "compare_transcripts",
    "exact_distance",
    "honest_rounds",
    "simulate",
    "simulate_signature",
    "simulate_with_rewinding",
    "simulated_rounds",
    "with_oracle",
]
