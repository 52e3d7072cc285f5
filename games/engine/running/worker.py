"""The worker's side: play a stretch of trials and count what happens."""

import ctypes
import faulthandler
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from games.engine.running.shipping import pack_result, unpack
from games.engine.running.tally import Events, Kept, Tally
from schemes.errors import RuleViolation, Stop

Trial = Callable[[int], Events | Kept]
"""Plays the trial of that number. It must depend on nothing else that changes.

If it has a method `prepare`, that is called before the clock of a timeout starts.
"""

Outcome = TypeVar("Outcome")

GRACE_SECONDS = 5
is_expendable = False
"""Whether this process is a local worker, which may be killed."""


def play_packed(packed: bytes, numbers: range, timeout: float | None) -> bytes:
    return pack_result(play(unpack(packed), numbers, timeout))


def play(trial: Trial, numbers: range, timeout: float | None) -> tuple[Tally, float]:
    """The tally, and the seconds that it took."""
    started = time.monotonic()
    counts: Counter[str] = Counter()
    first: dict[str, int] = {}
    kept = []
    if timeout is not None:
        prepare(trial)
    for number in numbers:
        outcome = play_one(lambda n: _counted(trial(n)), number, timeout)
        if isinstance(outcome, Kept):
            kept.append(outcome.value)
            continue
        for event, count in outcome.items():
            counts[event] += int(count)
            first.setdefault(event, number)
    return Tally(len(numbers), counts, first, kept=kept), time.monotonic() - started


def prepare(trial: Trial) -> None:
    if hasattr(trial, "prepare"):
        trial.prepare()


def _counted(outcome: Events | Kept) -> Counter[str] | Kept:
    return outcome if isinstance(outcome, Kept) else +Counter(outcome)


def play_one(trial: Callable[[int], Outcome], number: int, timeout: float | None) -> Outcome:
    """Whatever goes wrong is reported as a `Stop` with the trial's number."""
    try:
        try:
            return trial(number) if timeout is None else _timed(trial, number, timeout)
        except (Stop, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            raise Stop.because_of(error, "the trial could not be played") from None
    except Stop as stop:
        stop.trial = number
        raise


def too_slow(timeout: float) -> RuleViolation:
    return RuleViolation(f"rule broken: a trial ends within the timeout ({timeout:g} s passed)")


def die_if_stuck(seconds: float | None) -> None:
    """End a local worker soon after that time, unless this is called again. None calls it off.

    Native code that never lets go of the interpreter's lock can only be killed.
    """
    if not is_expendable:
        return
    if seconds is None:
        faulthandler.cancel_dump_traceback_later()
    else:
        faulthandler.dump_traceback_later(seconds + GRACE_SECONDS, exit=True, file=2)


def _timed(trial: Callable[[int], Outcome], number: int, timeout: float) -> Outcome:
    """A thread, since signals work only in a main thread and Dask's workers have none to offer."""
    outcome: Future[Outcome] = Future()

    def attempt() -> None:
        try:
            outcome.set_result(trial(number))
        except BaseException as error:
            outcome.set_exception(error)

    die_if_stuck(timeout)
    thread = threading.Thread(target=attempt, daemon=True)
    thread.start()
    finished, _ = wait([outcome], timeout)
    die_if_stuck(None)
    if not finished:
        # Do not leave it spinning on a worker that belongs to someone else.
        ident, unwind = ctypes.c_ulong(thread.ident or 0), ctypes.py_object(SystemExit)
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ident, unwind)
        raise too_slow(timeout)
    return outcome.result()
