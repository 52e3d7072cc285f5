"""No output of a command may replace one of its inputs, a user's code, a key or another output."""

import errno
import itertools
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from games.engine.running.origins import users_modules
from schemes.errors import BadInput
from sternlab.files import atomic
from sternlab.files.reading import holds_a_key


def check_outputs(
    outputs: Mapping[str, str | os.PathLike[str] | None], inputs: Iterable[object] = ()
) -> None:
    """Call it before the work, so that a slip costs no result.

    `outputs` maps a flag to its path, to None, or to "-" for standard output. `inputs` are what
    the user gave: paths and FILE.py:NAME count, and anything else is passed over.
    """
    files = {
        flag: Path(path)
        for flag, path in outputs.items()
        if path is not None and str(path) != "-" and not atomic.is_stream(Path(path))
    }
    for (flag, path), (other_flag, other) in itertools.combinations(files.items(), 2):
        if _same(path, other):
            raise BadInput(f"{flag} and {other_flag} both name {path}: give each its own file")
    read = [Path(module.__file__ or "") for module in users_modules()]
    for given in inputs:
        if isinstance(given, str | os.PathLike):
            read += [Path(given), Path(os.fspath(given).rpartition(":")[0])]
    for flag, path in files.items():
        if path.is_file() and (what := _precious(path, read)):
            raise BadInput(f"{flag} would replace {path}, which is {what}: give another file")
        _check_writable(path)


def _precious(path: Path, read: list[Path]) -> str | None:
    if any(os.path.isfile(source) and _same(path, source) for source in read):
        return "an input of this command"
    if path.resolve().suffix == ".py":  # A trial may be the first to import it.
        return "Python code"
    return "a key" if holds_a_key(path) else None


def _same(first: Path, second: Path) -> bool:
    if first.exists() and second.exists():
        return first.samefile(second)
    return os.path.normcase(os.path.realpath(first)) == os.path.normcase(os.path.realpath(second))


def _check_writable(path: Path) -> None:
    folder = Path(os.path.realpath(path)).parent
    if not folder.is_dir():
        raise BadInput(f"cannot write {path}: there is no folder {path.parent}")
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))
    if not os.access(path if path.exists() else folder, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
