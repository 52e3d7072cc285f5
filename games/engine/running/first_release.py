"""The fingerprints in checkpoints of release 0.1, and when they are enough to resume.

They hash the files beside a function, but not the globals that it reads. So they identify code
that comes whole from those files, and nothing from a notebook or a script.
"""

import functools
import hashlib
import inspect
from collections.abc import Iterable
from pathlib import Path
from types import CodeType, FunctionType, MethodType
from typing import Any

from games.engine.running.identity import Identity
from games.engine.running.origins import file_of, loaded, users_modules

_BUILT_IN = """
0d6e60256bb7be59 0f09a9029ba06fde 16bae1167da6c348 1c2912c65bdefef7 20f83aea2fc5a11d
40f0431c71a467a6 414f97ba595e81c6 41d6b52d679b44cc 4a39e06ef2ec4071 4c6e03cf46490889
611e0364561f6878 657c2319d69c82a2 67bc4c54417893dd 6b8a79a1e8a349ee 6ffada036cff9262
7448bf8364c80ba9 78278d5d7310428f 7d0ff2504c0def9c 894aa1473fcada75 8e67ba8313be91f4
8e96458e103bc039 8f635ae4c7bc7eac 946adfc3a7a37c06 9f53def4755f25ee a335b4de48b660e2
a338b65137dfffc7 b86dd522b3bffbb9 c2c150a9f06e9cd1 c6485d1b6c8772f6 c64f4b9a5add163f
c671ce5b89d3bec8 c8e33feaacad59ff cc3560121b841e3a cf60026c496db7ce d622665a8bacb4d0
dc937b59892604f5 dffbe03ae668b2ff e368f9a3cd02e2f1 ed796cb7a7bfc785 f0d8118f76d908cc
f1ae4a0f26b1985f f708f175272a39cc fbae40fda896bb0f
"""
"""How those of its own adversaries and flaws begin, under Python 3.11. Their files have changed
since, but a name and a seed still give the same counts."""


def matches(saved: object, thing: Any, identity: Identity) -> bool:
    """`identity` has walked `thing`."""
    if not identity.users_files and (saved is None or str(saved)[:16] in _BUILT_IN.split()):
        return True
    home = inspect.getmodule(thing)
    file = file_of(home)
    if home is None or file is None or home.__name__ == "__main__":
        return False
    is_top_level = getattr(home, getattr(thing, "__name__", ""), None) is thing
    # A program that imported the file may have changed its values, then or now.
    if home.__name__ not in loaded and (identity.reads_users_data or not is_top_level):
        return False
    beside = users_modules([Path(file).parent])
    files = {name for module in (home, *beside) if (name := file_of(module))}
    if not identity.users_files <= files:
        return False
    sources = sorted({Path(name).read_bytes() for name in files if Path(name).is_file()})
    text = b"".join(sources) + _spelled_out(thing, depth=6).encode()
    return saved == hashlib.sha256(text).hexdigest()


def _spelled_out(thing: Any, depth: int) -> str:
    """A text that is the same in every process, which a pickle is not."""
    parts: Iterable[Any]
    if isinstance(thing, FunctionType):
        cells = [cell.cell_contents for cell in thing.__closure__ or ()]
        parts = [thing.__code__, thing.__defaults__, thing.__kwdefaults__, cells]
    elif isinstance(thing, CodeType):
        parts = [thing.co_code, thing.co_names, thing.co_consts]
    elif isinstance(thing, functools.partial):
        parts = [thing.func, thing.args, thing.keywords]
    elif isinstance(thing, MethodType):
        parts = [thing.__func__, thing.__self__]
    elif isinstance(thing, type):
        parts = [value for value in vars(thing).values() if isinstance(value, FunctionType | int)]
    elif isinstance(thing, dict | list | tuple):
        parts = thing.items() if isinstance(thing, dict) else thing
    elif isinstance(thing, set | frozenset):
        parts = sorted(map(repr, thing))
    elif " at 0x" in repr(thing):
        parts = [type(thing), getattr(thing, "__dict__", None)]
    else:
        return repr(thing)
    return f"({','.join(_spelled_out(part, depth - 1) for part in parts)})" if depth else ""
