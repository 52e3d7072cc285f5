"""What each role does with files: make a group, issue keys, sign, verify and open.

Wherever these read, they take a path, bytes, or a file opened in binary mode. A `str` is always a
path. A `seed` is for experiments only: whoever guesses it has every key made from it.
"""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import SupportsIndex

from schemes.catalogue import scheme_named
from schemes.errors import BadInput, FormatError, InvalidSignature, integer
from schemes.group import Progress
from schemes.header import Kind, Setup
from schemes.keys import GroupPublicKey, IssuerKey, ManagerKey, MemberKey
from schemes.params import Params
from schemes.tape import Tape
from sternlab.files import atomic, key_folder
from sternlab.files.reading import Source, holds_a_key, load, load_signature, opened
from sternlab.parameters.params_file import load_params

_MISMATCH = "the signature does not match this message and group"


def keygen(
    members: SupportsIndex,
    out: str | os.PathLike[str],
    *,
    scheme: str = "cca",
    params: str | Path | Params = "std128",
    armor: bool = False,
    force: bool = False,
    seed: int | None = None,
    progress: Progress | None = None,
) -> list[Path]:
    """Make a group in the folder `out`, and return the files written, group.pub last.

    `progress` is called with the number of members done since its last call.
    """
    algorithms, folder = scheme_named(scheme), _folder(out)
    setup = Setup(algorithms.ciphertexts, load_params(params), integer(members, "members"))
    with atomic.locked(folder):  # Refuse before minutes of work.
        key_folder.old_group(folder, setup.members, force=force)
    keys = algorithms.keygen(setup.members, setup.params, Tape(seed), progress=progress)
    return key_folder.write_group(folder, *keys, armor=armor, force=force)


def issue(
    key: Source,
    members: Iterable[SupportsIndex],
    out: str | os.PathLike[str],
    *,
    armor: bool = False,
    force: bool = False,
) -> list[Path]:
    """From the issuer key, write J.key in the folder `out` for each member J. Return the files."""
    gsk = load(key, IssuerKey)
    indexes = list(dict.fromkeys(member_index(gsk, j) for j in members))
    return key_folder.write_members(_folder(out), gsk, indexes, armor=armor, force=force)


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


def verify(group: Source, message: Source, signature: Source) -> bool:
    """Whether a member signed the message. Only an unusable key or path raises an exception."""
    try:
        require_valid(group, message, signature)
    except InvalidSignature:
        return False
    return True


def open(group: Source, key: Source, message: Source, signature: Source) -> int | None:
    """The member who signed, by the manager's key. None unless the signature verifies."""
    try:
        return require_signer(group, key, message, signature)
    except InvalidSignature:
        return None


def require_valid(group: Source, message: Source, signature: Source) -> None:
    gpk = load(group, GroupPublicKey)
    with opened(message) as stream:
        if not scheme_named(gpk.setup.scheme).verify(
            gpk, stream, data := _signature(signature, gpk)
        ):
            raise InvalidSignature(_malformed(gpk, data) or _MISMATCH)


def require_signer(group: Source, key: Source, message: Source, signature: Source) -> int:
    gmsk, gpk = load(key, ManagerKey), load(group, GroupPublicKey)
    gmsk.check_belongs_to(gpk)
    with opened(message) as stream:
        data = _signature(signature, gpk)
        signer = scheme_named(gpk.setup.scheme).open(gpk, gmsk, stream, data)
    if signer is None:
        raise InvalidSignature(_malformed(gpk, data) or f"{_MISMATCH}, or it names no member")
    return signer


def member_index(gsk: IssuerKey, index: SupportsIndex) -> int:
    if not 0 <= (j := integer(index, "a member's index")) < len(gsk):
        raise BadInput(f"there is no member {j}: the group has members 0 to {len(gsk) - 1}")
    return j


def _signature(source: Source, gpk: GroupPublicKey) -> bytes:
    try:
        return load_signature(source, gpk.setup)
    except FormatError as error:
        raise InvalidSignature(str(error)) from None


def _malformed(gpk: GroupPublicKey, signature: bytes) -> str | None:
    try:
        scheme_named(gpk.setup.scheme).decode(gpk, signature)
    except FormatError as error:
        return f"the signature is malformed: {error}"
    return None


def _folder(out: str | os.PathLike[str]) -> Path:
    """An empty name, as from an unset shell variable, would put secrets in the current folder."""
    if out == "":
        raise BadInput("the folder's name is empty: say . for the current one")
    return Path(out)


def _check_output(name: str | os.PathLike[str], inputs: list[Source], force: bool) -> None:
    if os.fspath(name).endswith(("/", os.sep)):
        raise BadInput(f"{name}: a signature is a file, and this names a folder")
    out = Path(name)
    paths = [source for source in inputs if isinstance(source, str | os.PathLike)]
    if out.is_file() and (any(out.samefile(path) for path in paths) or holds_a_key(out)):
        raise BadInput(f"{out}: the signature would replace the message or a key")
    atomic.check_writable(out, force=force)
