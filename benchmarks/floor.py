"""The floor: the time just to generate and hash the bytes that a signature needs."""

import hashlib
from collections.abc import Callable
from functools import partial
from unittest import mock

from benchmarks.measuring import Timer, timer
from schemes.group import GroupSignature
from schemes.kernels import keccak, sha2, tree


def floor(scheme: GroupSignature, use: Callable[[GroupSignature], object]) -> Timer:
    """Repeats the calls of the hashing kernels and of hashlib's SHA-256 that `use` makes."""
    hashed: list[int] = []
    sha256 = hashlib.sha256

    def counted(data: bytes) -> object:
        hashed.append(len(data))
        return sha256(data)

    with (
        mock.patch.object(keccak, "sponge", wraps=keccak.sponge) as sponge,
        mock.patch.object(sha2, "hash_padded", wraps=sha2.hash_padded) as hash_padded,
        mock.patch.object(tree, "generate", wraps=tree.generate) as generate,
        mock.patch.object(tree, "descend", wraps=tree.descend) as descend,
        mock.patch.object(tree, "grow", wraps=tree.grow) as grow,
        mock.patch.object(hashlib, "sha256", counted),
    ):
        use(scheme)
    calls = [partial(keccak.sponge, *call.args) for call in sponge.call_args_list]
    calls += [partial(sha2.hash_padded, *call.args) for call in hash_padded.call_args_list]
    # Each call of one of these is the same work, and one call's arrays stay in the cache.
    for kernel, spy in ((tree.generate, generate), (tree.descend, descend), (tree.grow, grow)):
        calls += [partial(kernel, *spy.call_args.args) for _ in range(spy.call_count)]
    data = memoryview(b"\1" * max(hashed))

    def replay() -> None:
        for call in calls:
            call()
        for size in hashed:
            sha256(data[:size]).digest()

    return timer(replay)
