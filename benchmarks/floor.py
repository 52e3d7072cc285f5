"""The floor: the time just to generate and hash the bytes that a signature needs."""

import hashlib
from collections.abc import Callable

import attrs

from benchmarks.measuring import Timer, timer
from schemes.arrays import Array, Table
from schemes.group import GroupSignature
from schemes.hashing import Com, sha256
from schemes.params import Params


@attrs.frozen(kw_only=True, slots=False)
class Counted(GroupSignature):
    """The scheme, noting the size of every expansion and of every input of COM."""

    generated: list[int] = attrs.Factory(list)
    hashed: list[int] = attrs.Factory(list)

    def expand(self, label: bytes, salt: bytes, rounds: Array, seeds: Table, size: int) -> Table:
        self.generated.extend([size] * len(rounds))
        return super().expand(label, salt, rounds, seeds, size)

    def com(self, params: Params) -> Com:
        def counted(data: bytes) -> bytes:
            self.hashed.append(len(data))
            return sha256(data)

        return Com(params.commit_bits, counted)


def floor(use: Callable[[GroupSignature], object]) -> Timer:
    """Repeats the calls of SHAKE128 and SHA-256 that `use` makes through the CPA scheme."""
    use(scheme := Counted(ciphertexts=1))
    data = memoryview(b"\1" * max(scheme.hashed))

    def replay() -> None:
        for size in scheme.generated:
            hashlib.shake_128(b"").digest(size)
        for size in scheme.hashed:
            hashlib.sha256(data[:size]).digest()

    return timer(replay)
