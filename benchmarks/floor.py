"""The floor: the time just to generate and hash the bytes that a signature needs."""

import hashlib
from collections.abc import Callable
from unittest import mock

from benchmarks.measuring import Timer, timer
from schemes.group import GroupSignature
from schemes.hashing import Com, sha256
from schemes.kernels import keccak
from schemes.params import Params


def floor(scheme: GroupSignature, use: Callable[[GroupSignature], object]) -> Timer:
    """Repeats the calls of the SHAKE128 kernel and of COM's SHA-256 that `use` makes."""
    hashed: list[int] = []

    def counted(data: bytes) -> bytes:
        hashed.append(len(data))
        return sha256(data)

    def com(self: GroupSignature, params: Params) -> Com:
        return Com(params.commit_bits, counted)

    with (
        mock.patch.object(keccak, "sponge", wraps=keccak.sponge) as sponge,
        mock.patch.object(type(scheme), "com", com),
    ):
        use(scheme)
    # Calls of one shape share their arrays, which then stay in the cache.
    shapes = [(call.args[0].shape, call.args[2].shape) for call in sponge.call_args_list]
    arguments = dict(zip(shapes, (call.args for call in sponge.call_args_list), strict=True))
    data = memoryview(b"\1" * max(hashed))

    def replay() -> None:
        for shape in shapes:
            keccak.sponge(*arguments[shape])
        for size in hashed:
            hashlib.sha256(data[:size]).digest()

    return timer(replay)
