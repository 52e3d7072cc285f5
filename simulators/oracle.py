"""The random oracle H, as a reduction holds it."""

from schemes.errors import AlreadyAnswered, BadInput
from schemes.hashing import DIGEST_BYTES, Oracle
from schemes.tape import Tape, given_or_fresh


class RandomOracle:
    """A lazily sampled function to 32 bytes, which records its queries and can be programmed.

    A new point takes its value from `tape`, whatever the order of the queries, or from the
    function `base` if one is given.

    >>> H = RandomOracle(Tape(1))
    >>> H.program(b"x", bytes(32))
    >>> H(b"x") == bytes(32), H(b"y") == H(b"y"), H.queries
    (True, True, [b'x', b'y'])
    """

    def __init__(self, tape: Tape | None = None, *, base: Oracle | None = None) -> None:
        coins = given_or_fresh(tape)
        self._base = base or (lambda query: coins.child(query).read(DIGEST_BYTES))
        self._programmed: dict[bytes, bytes] = {}
        self._answered: dict[bytes, bytes] = {}

    @property
    def queries(self) -> list[bytes]:
        """The distinct points asked so far, in order."""
        return list(self._answered)

    def __call__(self, query: bytes) -> bytes:
        query = bytes(query)
        if query not in self._answered:
            self._answered[query] = self._programmed.get(query) or self._base(query)
        return self._answered[query]

    def program(self, query: bytes, answer: bytes) -> None:
        if len(answer) != DIGEST_BYTES:
            raise BadInput(f"an answer of H has {DIGEST_BYTES} bytes, not {len(answer)}")
        if query in self._answered or query in self._programmed:
            how = "asked" if query in self._answered else "programmed"
            raise AlreadyAnswered(f"H cannot be programmed at a point that was already {how}")
        self._programmed[query] = bytes(answer)
