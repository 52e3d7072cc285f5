"""Writes that happen whole or not at all: files are made in a hidden folder, then moved."""

import errno
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from sternlab.files import interrupts

STAGE_PREFIX = ".sternlab-partial-"


class NewFile(NamedTuple):
    name: str
    """The path within the folder."""
    pieces: Iterable[bytes]
    secret: bool


def already_exists(path: Path) -> FileExistsError:
    return FileExistsError(errno.EEXIST, "already exists (--force replaces it)", str(path))


def is_stream(path: Path) -> bool:
    """Such as /dev/null or a pipe, which must be written to and never replaced."""
    return path.is_char_device() or path.is_fifo()


def check_writable(path: Path, *, force: bool) -> None:
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))
    if os.path.lexists(path) and not is_stream(path) and not (force and path.is_file()):
        raise already_exists(path)


def write_file(path: Path, pieces: Iterable[bytes], *, force: bool) -> None:
    """Write one public file. With `force`, a symbolic link is written through."""
    check_writable(path, force=force)
    if is_stream(path):
        with _blamed_on(path), open(path, "wb") as stream:
            stream.writelines(pieces)
        return
    target = Path(os.path.realpath(path))
    with _blamed_on(path), _stage(target.parent) as stage:
        _create(stage / "new", pieces, secret=False)
        (os.replace if force else _move)(stage / "new", target)
        _sync_folder(target.parent)


def write_set(
    folder: Path, files: Iterable[NewFile], outgoing: Callable[[], Sequence[str]]
) -> list[Path]:
    """Put `files` into `folder` in place of those that `outgoing` names. Nothing else is touched.

    All old files leave, in order, before the new ones arrive, in order. So even a power cut
    leaves no mixture, and the last file to arrive shows that the set is whole.
    """
    existed = folder.is_dir()
    with _blamed_on(folder):
        folder.parent.mkdir(parents=True, exist_ok=True)
    with _blamed_on(folder), _stage(folder if existed else folder.parent) as stage:
        new, names = stage / "new", []
        new.mkdir()
        for file in files:
            (new / file.name).parent.mkdir(exist_ok=True)
            _create(new / file.name, file.pieces, secret=file.secret)
            names.append(file.name)
        if existed:
            with locked(folder), interrupts.deferred():
                _swap(folder, outgoing(), new, names)
        else:
            _sync_parents(new, names)
            new.rename(folder)
            _sync_folder(folder.parent)
    return [folder / name for name in names]


def _swap(folder: Path, old_names: Sequence[str], new: Path, names: Sequence[str]) -> None:
    # Outside the stage, which is always removed: if undoing fails too, the old keys survive.
    old = Path(tempfile.mkdtemp(prefix=".sternlab-replaced-", dir=folder))
    moves = [(folder / name, old / name) for name in old_names]
    moves += [(new / name, folder / name) for name in names]
    done = []
    try:
        for source, target in moves:
            target.parent.mkdir(exist_ok=True)
            _move(source, target)
            done.append((source, target))
        _sync_parents(folder, names)
    except BaseException:
        for source, target in reversed(done):
            target.rename(source)
        shutil.rmtree(old)
        raise
    shutil.rmtree(old)


def _create(path: Path, pieces: Iterable[bytes], *, secret: bool) -> None:
    mode = 0o600 if secret else 0o666
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        file.writelines(pieces)
        file.flush()
        _sync(file.fileno())


def _move(source: Path, target: Path) -> None:
    """Like a rename, but it fails if the target exists, however lately that came about."""
    try:
        os.link(source, target, follow_symlinks=False)
    except (OSError, NotImplementedError):
        if os.path.lexists(target):
            raise already_exists(target) from None
        source.rename(target)  # Some file systems, such as FAT, have no hard links.
    else:
        source.unlink()


@contextmanager
def _stage(parent: Path) -> Iterator[Path]:
    stage = None
    with interrupts.raised():
        try:
            with interrupts.deferred():
                stage = Path(tempfile.mkdtemp(prefix=STAGE_PREFIX, dir=parent))
            yield stage
        finally:
            if stage is not None:
                with interrupts.deferred():
                    shutil.rmtree(stage, ignore_errors=True)


@contextmanager
def _blamed_on(path: Path) -> Iterator[None]:
    """An error names what the user asked for, and not the hidden folder."""
    try:
        yield
    except OSError as error:
        if error.filename is None or STAGE_PREFIX in str(error.filename):
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Two processes that replace one set take turns, where the system has such locks."""
    if sys.platform == "win32" or not folder.is_dir():
        yield
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def _sync_parents(folder: Path, names: Iterable[str]) -> None:
    for parent in {(folder / name).parent for name in names}:
        _sync_folder(parent)


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Not every system can sync a folder.
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            _sync(descriptor)
        finally:
            os.close(descriptor)


def _sync(descriptor: int) -> None:
    """On macOS, fsync leaves the data in the drive's own cache, where a power cut loses it."""
    os.fsync(descriptor)
    if sys.platform != "win32":
        import fcntl

        if hasattr(fcntl, "F_FULLFSYNC"):
            with suppress(OSError):  # A network drive may not know it.
                fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
