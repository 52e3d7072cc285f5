"""`sign`: sign a message on behalf of a group."""

import os
from contextlib import suppress
from pathlib import Path

from schemes.catalogue import scheme_named
from schemes.errors import BadInput
from schemes.header import Kind
from schemes.keys import GroupPublicKey, MemberKey
from schemes.tape import Tape
from sternlab.files import atomic, key_folder
from sternlab.files.reading import Source, holds_a_key, load, opened


def sign(
    group: Source,
    key: Source,
    message: Source,
    out: str | os.PathLike[str] | None = None,
    *,
    armor: bool = False,
    force: bool = False,
    seed: int | None = None,
) -> bytes:
    """Sign with a member's key. The bytes returned are also written to `out`, if it is given."""
    if out is not None:
        _check_output(out, [group, key, message], force)
    with opened(message) as stream:
        member, gpk = load(key, MemberKey), load(group, GroupPublicKey)
        signature = scheme_named(gpk.setup.scheme).sign(gpk, member, stream, Tape(seed))
    data = b"".join(key_folder.encoded(Kind.SIGNATURE, [signature], armor=armor))
    if out is not None:
        atomic.write_file(Path(out), [data], force=force)
    return data


def _check_output(name: str | os.PathLike[str], inputs: list[Source], force: bool) -> None:
    if os.fspath(name).endswith(("/", os.sep)):
        raise BadInput(f"{name}: a signature is a file, and this names a folder")
    out = Path(name)
    if out.is_file() and (any(_is_read_from(out, source) for source in inputs) or holds_a_key(out)):
        raise BadInput(f"{out}: the signature would replace the message or a key")
    atomic.check_writable(out, force=force)


def _is_read_from(path: Path, source: Source) -> bool:
    if isinstance(source, str | os.PathLike):
        return path.samefile(source)
    with suppress(AttributeError, OSError):  # Standard input, too, may come from a file.
        return os.path.samestat(path.stat(), os.fstat(source.fileno()))  # type: ignore[union-attr]
    return False
