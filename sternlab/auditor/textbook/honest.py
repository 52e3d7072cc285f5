"""The honest user: whatever is signed verifies, and whatever is encrypted comes back."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from schemes.tape import Tape
from sternlab.auditor.probe import Effort, Finding, Report, one_in
from sternlab.auditor.textbook.subject import Subject, User

RUNS = 1500
_ENDS = [b"\0", b"\0\0", b"\x80", b"\x80\0", b"\1", b"\2\2", b"\x10" * 16, b"\xff", b" ", b"\r\n"]


def first_use(subject: Subject, effort: Effort) -> Report:
    user = User(subject, effort.tape.child("keys"))
    sizes = dict.fromkeys(user.size(size) for size in (16, 0, 1, 33, 300, 1024))
    messages = [effort.tape.read(size) for size in sizes]
    lengths = ", ".join(map(str, sizes))
    return Report(f"Messages of {lengths} bytes.", _failures(user, messages, effort.tape))


def many_messages(subject: Subject, effort: Effort) -> Report:
    tape = effort.tape
    user = User(subject, tape.child("keys"))
    awkward = list(dict.fromkeys(_awkward(user, subject.longest, effort)))
    runs = effort.times(RUNS, 50)
    usual = [tape.read(user.size(1 + number % 40)) for number in range(runs)]
    tried = (
        f"{len(awkward)} awkward messages of up to {max(map(len, awkward))} bytes, and {runs} "
        f"random ones. It would see one failure in {one_in(runs)}."
    )
    return Report(tried, _failures(user, [*awkward, *usual], tape))


def failure(user: User, message: bytes, output: bytes, run: int) -> Finding:
    answer = user.answer(message, output)
    evidence = {"run": run, "message": message, user.output: output}
    if isinstance(answer, Exception):
        evidence["raised"] = f"{type(answer).__name__}: {answer}"
    elif not user.signs:
        evidence["decrypts to"] = answer
    what = "does not verify" if user.signs else "does not decrypt to its message"
    summary = f"An honest {user.output} of a {len(message)}-byte message {what}."
    return Finding("correctness", summary, evidence, "premise")


def _failures(user: User, messages: Iterable[bytes], tape: Tape) -> list[Finding]:
    for run, message in enumerate(messages, 1):
        output = user.make(message, tape.fork())
        if not user.accepts(message, output):
            return [failure(user, message, output, run)]
    return []


def _awkward(user: User, longest: int, effort: Effort) -> Iterator[bytes]:
    """Shortest first: every small length, lengths around the powers of two, and odd contents."""
    read = effort.tape.read
    for size in dict.fromkeys(map(user.size, (1, 2, 15, 16, 17, 32))):
        yield from (bytes(size), b"\xff" * size, (1).to_bytes(size), b"a" * size)
        is_spared = effort.scale < 0.1 and size != user.size(16)
        for end in (end for end in _ENDS if len(end) <= size and not is_spared):
            yield from (read(size - len(end)) + end, end + read(size - len(end)))
    if user.fixed is None:
        yield bytes(range(256))
        yield "é ✓ 語".encode()
        yield from map(read, range(effort.times(140, 34)))
        edges = [2**power + step for power in (8, 9, 10, 12, 16) for step in (-1, 0, 1)]
        yield from (read(size) for size in [*edges, longest] if size <= longest)
