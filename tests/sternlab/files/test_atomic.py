"""Whatever goes wrong, a folder holds the old keys or the new ones, and nobody's file is lost."""

import errno
import itertools
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import sternlab
from sternlab.files import atomic


def keygen(folder, members=2, **options):
    return sternlab.keygen(members, folder, params="toy", **options)


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def groups(folder):
    """The group of each key in sight."""
    paths = [*folder.glob("*.pub"), *folder.glob("*.key"), *folder.glob("members/*.key")]
    return [sternlab.inspect(path)["group"] for path in paths]


def before_call(monkeypatch, name, number, action):
    """Run `action` just before that call of the function `name` in `os`."""
    real, calls = getattr(os, name), itertools.count()

    def hooked(*arguments, **options):
        if next(calls) == number:
            action()
        return real(*arguments, **options)

    monkeypatch.setattr(os, name, hooked)


def disk_full():
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def ctrl_c():
    signal.raise_signal(signal.SIGINT)


def terminate():
    assert signal.getsignal(signal.SIGTERM) != signal.SIG_DFL
    signal.raise_signal(signal.SIGTERM)


@pytest.fixture(autouse=True)
def ctrl_c_works():
    """A shell starts background jobs with SIGINT ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


FAILURES = {disk_full: OSError, ctrl_c: KeyboardInterrupt, terminate: SystemExit}


@pytest.mark.parametrize("failure", FAILURES)
@pytest.mark.parametrize("replacing", [False, True])
def test_a_failure_at_any_file_changes_nothing(tmp_path, monkeypatch, replacing, failure):
    if replacing:
        keygen(tmp_path / "g", 3)
    before = snapshot(tmp_path)
    for number in range(5):
        with monkeypatch.context() as patch, pytest.raises(FAILURES[failure]):
            before_call(patch, "fsync", number, failure)
            keygen(tmp_path / "g", force=True)
        assert snapshot(tmp_path) == before


# Six old files leave, and five new ones arrive.
@pytest.mark.parametrize("move", range(11))
def test_a_failure_at_any_move_is_undone(tmp_path, monkeypatch, move):
    keygen(tmp_path, 3)
    before, real, calls = snapshot(tmp_path), atomic._move, itertools.count()

    def failing(source, target):
        # What a power cut would leave at this moment.
        assert len(set(groups(tmp_path))) <= 1
        assert len(groups(tmp_path)) == 6 or not (tmp_path / "group.pub").exists()
        return disk_full() if next(calls) == move else real(source, target)

    monkeypatch.setattr(atomic, "_move", failing)
    with pytest.raises(OSError, match="No space") as caught:
        keygen(tmp_path, force=True)
    assert snapshot(tmp_path) == before
    assert caught.value.filename == str(tmp_path)


def test_ctrl_c_waits_for_the_last_move(tmp_path, monkeypatch):
    keygen(tmp_path, 3)
    old = groups(tmp_path)[0]
    before_call(monkeypatch, "link", 7, ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        keygen(tmp_path, force=True)
    assert groups(tmp_path) == [groups(tmp_path)[0]] * 5 and old not in groups(tmp_path)
    assert not list(tmp_path.glob(".*"))


@pytest.mark.parametrize("has_links", [True, False])
def test_force_removes_old_keys_and_nothing_else(tmp_path, monkeypatch, has_links):
    keygen(tmp_path, 6, armor=True)
    (tmp_path / "members/5.key").rename(tmp_path / "members/alice.key")
    (tmp_path / "manager.key").write_bytes(b"stern")
    for name in ("notes.txt", "members/notes.txt", "members/9.key"):
        (tmp_path / name).write_text("mine")
    if not has_links:
        monkeypatch.setattr(os, "link", lambda *_, **__: disk_full())
    kept = {p: p.read_bytes() for p in tmp_path.rglob("*") if p.stem in ("notes", "9", "alice")}
    written = keygen(tmp_path, force=True)
    assert {path for path in tmp_path.rglob("*") if path.is_file()} == {*written, *kept}
    assert len(kept) == 4 and all(path.read_bytes() == data for path, data in kept.items())


@pytest.mark.parametrize("name", ["manager.key", "members/1.key", "group.pub/inner", "members"])
def test_force_never_replaces_what_is_not_a_key(tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("-----BEGIN PRIVATE KEY-----")
    before = snapshot(tmp_path)
    with pytest.raises(OSError, match=r"not a sternlab key|Not a directory"):
        keygen(tmp_path, force=True)
    assert snapshot(tmp_path) == before


def test_a_stray_member_key_is_not_mixed_into_a_new_group(tmp_path):
    keygen(tmp_path / "old", 6)
    sternlab.issue(tmp_path / "old/issuer.key", [5], tmp_path / "new/members")
    with pytest.raises(FileExistsError, match=r"5\.key"):
        keygen(tmp_path / "new")


def test_writers_take_turns(tmp_path):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda members: keygen(tmp_path, members, force=True), range(2, 14)))
    assert len(set(groups(tmp_path))) == 1
    assert len(groups(tmp_path)) == 3 + sternlab.inspect(tmp_path / "group.pub")["members"]


def test_a_file_that_appears_meanwhile_is_not_overwritten(tmp_path, monkeypatch):
    before_call(monkeypatch, "fsync", 0, lambda: (tmp_path / "s").write_bytes(b"theirs"))
    with pytest.raises(FileExistsError):
        atomic.write_file(tmp_path / "s", [b"ours"], force=False)
    assert snapshot(tmp_path) == {tmp_path / "s": b"theirs"}


def test_a_file_is_replaced_whole_or_not_at_all(tmp_path, monkeypatch):
    (path := tmp_path / "s").write_bytes(b"old")
    before_call(monkeypatch, "fsync", 0, disk_full)
    with pytest.raises(OSError, match="No space"):
        atomic.write_file(path, [b"new"], force=True)
    assert snapshot(tmp_path) == {path: b"old"}
    (link := tmp_path / "link").symlink_to(path)
    atomic.write_file(link, [b"new"], force=True)
    assert link.is_symlink() and path.read_bytes() == b"new"


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with ThreadPoolExecutor(1) as pool:
        received = pool.submit(Path.read_bytes, pipe)
        atomic.write_file(pipe, [b"a", b"b"], force=True)
    assert received.result() == b"ab" and pipe.is_fifo()


def test_where_fsync_stops_at_the_drive_a_full_sync_follows(tmp_path, monkeypatch):
    fcntl, asked = pytest.importorskip("fcntl"), []
    monkeypatch.setattr(fcntl, "F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr(fcntl, "fcntl", lambda descriptor, request: asked.append(request))
    atomic.write_file(tmp_path / "file", [b"data"], force=False)
    assert asked == [51, 51]  # The file, then its folder.
