"""Numba's cache of machine code, made safe against damage and upgrades.

Numba trusts whatever it reads, fails if it cannot write, and looks only at a kernel's own file,
although the machine code holds that of every kernel it calls.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any


def guard(dispatcher: Any) -> None:
    """This reaches into Numba, and raises if what it expects is not there."""
    from numba.core.serialize import dumps

    store = dispatcher._cache
    store._cache_file = _SealedFiles(store._cache_file, dumps)
    store.load_overload = _forgiving(store.load_overload)
    store.save_overload = _forgiving(store.save_overload)


def _forgiving(action: Callable[..., Any]) -> Callable[..., Any]:
    """A failed read is a miss, and a failed write costs only a later compilation."""

    def attempt(*arguments: Any) -> Any:
        with suppress(Exception):
            return action(*arguments)

    return attempt


class _SealedFiles:
    """Each entry is sealed with a hash of itself and of the source of all the kernels."""

    def __init__(self, files: Any, dumps: Callable[[Any], bytes]) -> None:
        self._load, self._save, self.flush, self._dumps = files.load, files.save, files.flush, dumps

    def load(self, key: Any) -> Any:
        seal, entry = self._load(key) or (None, b"")
        if seal != _seal(entry):
            return None
        # Two processes that compile at once can leave the index pointing at each other's entry.
        saved_key, code = pickle.loads(entry)
        return code if saved_key == key else None

    def save(self, key: Any, code: Any) -> None:
        entry = self._dumps((key, code))
        try:
            self._save(key, (_seal(entry), entry))
        except Exception:  # Saving reads the index first, which may be what is damaged.
            self.flush()
            self._save(key, (_seal(entry), entry))


def _seal(entry: bytes) -> bytes:
    return hashlib.sha256(_SOURCES + entry).digest()


def _sources() -> bytes:
    files = sorted(Path(__file__).parent.glob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).digest()


_SOURCES = _sources()
"""Read on import, so that an upgrade under a running process cannot vouch for its old code."""
