"""Forgers that make life hard for the reduction F. All of them end by decoding a key."""

from adversaries.traceability import FAILURE, Output, forge_by_decoding, victim
from games.group.traceability import TraceabilityGame


def flaky_forger(game: TraceabilityGame) -> Output:
    """Forge, but keep the result only if its first challenge is 1: most reruns fail as well."""
    message, signature = forge_by_decoding(game, victim(game))
    if not signature:
        return FAILURE
    _, proof = game.scheme.decode(game.gpk, signature)
    first_challenge = game.scheme.challenges(proof.digest, game.gpk.params.rounds)[0]
    return (message, signature) if first_challenge == 1 else FAILURE


def decoy_forger(game: TraceabilityGame) -> Output:
    """Hide the query that matters among 200 that do not."""
    for number in range(100):
        game.scheme.oracle(b"before %d" % number)
    output = forge_by_decoding(game, victim(game))
    for number in range(100):
        game.scheme.oracle(b"after %d" % number)
    return output


def curious_forger(game: TraceabilityGame) -> Output:
    """First ask for signatures of the victim, and give up unless they verify and open to it."""
    j = victim(game)
    for message in (b"one", b"two"):
        if game.scheme.open(game.gpk, game.gmsk, message, game.sign(j, message)) != j:
            return FAILURE
    return forge_by_decoding(game, j)


def coalition_forger(game: TraceabilityGame) -> Output:
    """Corrupt everyone but the victim."""
    j = victim(game)
    for other in range(game.gpk.members):
        if other != j:
            game.corrupt(other)
    return forge_by_decoding(game, j)


def adaptive_forger(game: TraceabilityGame) -> Output:
    """Let answers of H choose whom to corrupt, once before the forgery and once after it."""
    j, N = victim(game), game.gpk.members

    def corrupt_someone_else(query: bytes) -> None:
        game.corrupt((j + 1 + int.from_bytes(game.scheme.oracle(query)) % (N - 1)) % N)

    corrupt_someone_else(b"whom first?")
    message, signature = forge_by_decoding(game, j)
    corrupt_someone_else(signature)
    return message, signature
