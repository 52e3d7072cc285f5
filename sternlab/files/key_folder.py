"""The folder of a group's keys: what it holds, and which of its files may be replaced."""

import errno
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from schemes.errors import BadInput
from schemes.header import Kind
from schemes.keys import GroupPublicKey, IssuerKey, Key, ManagerKey, SecretKey
from schemes.reader import PIECE_BYTES
from sternlab.files import armor as armoring
from sternlab.files import atomic
from sternlab.files.reading import is_binary

MOST_MEMBER_FILES = 1024
"""A larger group gets no members/ folder: its keys are issued as they are needed."""

GROUP, MANAGER, ISSUER, MEMBERS = "group.pub", "manager.key", "issuer.key", "members"


def named(out: str | os.PathLike[str]) -> Path:
    """An empty name, as from an unset shell variable, would put secrets in the current folder."""
    if out == "":
        raise BadInput("the folder's name is empty: say . for the current one")
    return Path(out)


def encoded(kind: Kind, pieces: Iterable[bytes], *, armor: bool) -> Iterable[bytes]:
    return armoring.encode(kind, pieces) if armor else pieces


def write_group(
    folder: Path, gpk: GroupPublicKey, gmsk: ManagerKey, gsk: IssuerKey, *, armor: bool, force: bool
) -> list[Path]:
    def files() -> Iterator[atomic.NewFile]:
        for j in _members_with_files(gpk.members):
            yield _file(f"{MEMBERS}/{j}.key", gsk[j], armor)
        for name, key in ((ISSUER, gsk), (MANAGER, gmsk), (GROUP, gpk)):
            yield _file(name, key, armor)

    return atomic.write_set(folder, files(), lambda: old_group(folder, gpk.members, force=force))


def write_members(
    folder: Path, gsk: IssuerKey, indexes: list[int], *, armor: bool, force: bool
) -> list[Path]:
    names = [f"{j}.key" for j in indexes]
    with atomic.locked(folder):
        _in_the_way(folder, names, force)
    files = (_file(name, gsk[j], armor) for name, j in zip(names, indexes, strict=True))
    return atomic.write_set(folder, files, lambda: _in_the_way(folder, names, force))


def old_group(folder: Path, members: int, *, force: bool) -> list[str]:
    """The files that must go before a new group moves in, group.pub first."""
    wanted = [f"{MEMBERS}/{j}.key" for j in _members_with_files(members)]
    present = [
        f"{MEMBERS}/{path.name}"
        for path in (folder / MEMBERS).glob("*.key")
        if re.fullmatch("0|[1-9][0-9]*", path.stem) and _is_ours(path)
    ]
    if wanted:
        _check_folder(folder / MEMBERS)
    names = dict.fromkeys([GROUP, MANAGER, ISSUER, *wanted, *present])
    return _in_the_way(folder, names, force)


def _members_with_files(members: int) -> range:
    return range(members if members <= MOST_MEMBER_FILES else 0)


def _file(name: str, key: Key, armor: bool) -> atomic.NewFile:
    pieces = encoded(key.kind, key.pieces(), armor=armor)
    return atomic.NewFile(name, pieces, secret=isinstance(key, SecretKey))


def _in_the_way(folder: Path, names: Iterable[str], force: bool) -> list[str]:
    _check_folder(folder)
    found = [name for name in names if os.path.lexists(folder / name)]
    for path in (folder / name for name in found):
        if not _is_ours(path):
            cause = "already exists, and is not a sternlab key: move it away"
            raise FileExistsError(errno.EEXIST, cause, str(path))
        if not force:
            raise atomic.already_exists(path)
    return found


def _check_folder(path: Path) -> None:
    """It is a folder in which we may write, or can be made one."""
    nearest = next(place for place in (path, *path.parents) if os.path.lexists(place))
    if not nearest.is_dir():
        raise NotADirectoryError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), str(nearest))
    if not os.access(nearest, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(nearest))


def _is_ours(path: Path) -> bool:
    """Whether a file starts as ours do. A truncated or corrupted key still counts."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(PIECE_BYTES)
    return is_binary(start) or armoring.is_in(start)
