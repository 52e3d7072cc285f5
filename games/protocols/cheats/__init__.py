"""Cheating provers that know no protocol.

None of them has to be clever enough to do without a witness. Special soundness says that every
tree of accepted transcripts gives one, so a cheat may start from the honest prover's own run.
"""

from games.protocols.cheats import messages, mixtures, repairs, statements, witnesses

CHEATS = [
    witnesses.near_misses,
    mixtures.one_response_for_all,
    messages.edited_responses,
    messages.degenerate_messages,
    statements.spliced_statements,
    statements.instances_out_of_range,
    statements.sums_of_instances,
    statements.malformed_statements,
    witnesses.odd_coins,
    mixtures.mixed_provers,
    mixtures.joined_simulators,
    repairs.repaired_responses,
    messages.shifted_shares,
    messages.guessed_responses,
]
"""Each takes a Bench, and makes its attempts on it."""
