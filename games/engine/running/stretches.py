"""Trials in stretches of about a tenth of a second, played here or handed to workers."""

from __future__ import annotations

import pickle
import time
import warnings
from collections import deque
from collections.abc import Generator
from concurrent.futures import BrokenExecutor, Executor, Future

import loky

from games.engine.running import worker
from games.engine.running.exits import exits_raised
from games.engine.running.local_pool import LocalPool
from games.engine.running.shipping import CannotShip
from games.engine.running.tally import Tally
from games.engine.running.worker import Trial
from schemes.errors import BadInput, Stop, WorkerDied

STRETCH_SECONDS = 0.1

Stretches = Generator[Tally, None, None]


class ExecutorLost(WorkerDied):
    """The executor can play no more trials, and nothing shows that a trial is to blame."""

    exit_status = 3


class _Killed(Exception):
    """A worker died, and the others can go on."""


def in_this_process(trial: Trial, start: int, stop: int, timeout: float | None) -> Stretches:
    size = 1
    while start < stop:
        with exits_raised():
            stretch, seconds = worker.play(trial, range(start, min(start + size, stop)), timeout)
        start, size = start + stretch.trials, _next_size(stretch.trials, seconds)
        yield stretch


class Workers:
    """Those of `executor`, or else `count` local ones."""

    def __init__(
        self, packed: bytes, count: int | None, executor: Executor | None, timeout: float | None
    ) -> None:
        self._packed, self._timeout = packed, timeout
        self._count: int = count or loky.cpu_count()
        self._pool = executor or LocalPool(count)
        self._pending: deque[tuple[range, Future[bytes]]] = deque()

    def stretches(self, start: int, stop: int) -> Stretches:
        size = 1
        try:
            while self._pending or start < stop:
                while start < stop and len(self._pending) < 3 * self._count:
                    fair_share = 1 + (stop - start) // self._count // 2
                    start = self._submit(range(start, start + min(size, fair_share)))
                suspects = range(self._pending[0][0].start, start)
                try:
                    stretch, seconds = self._next_result()
                except _Killed:
                    self._abandon()
                    yield from self._one_at_a_time(suspects)
                    continue
                size = _next_size(stretch.trials, seconds)
                yield stretch
        except BaseException:
            self._abandon()
            raise

    def _submit(self, numbers: range) -> int:
        """A failure to submit is kept for its turn, so that no earlier result is lost."""
        task: Future[bytes]
        try:
            task = self._pool.submit(worker.play_packed, self._packed, numbers, self._timeout)
        except Exception as error:
            task = Future()
            task.set_exception(error)
        self._pending.append((numbers, task))
        return numbers.stop

    def _next_result(self) -> tuple[Tally, float]:
        numbers, task = self._pending[0]
        try:
            result = task.result()
        except (BadInput, CannotShip, MemoryError):
            raise
        except Exception as error:
            if isinstance(self._pool, LocalPool):
                if isinstance(error, BrokenExecutor):
                    raise _Killed from None
                raise
            if type(error).__name__ == "KilledWorker":  # Dask's, once its own retries are spent.
                raise _Killed from None
            raise _lost(error, numbers.start) from None
        self._pending.popleft()
        return pickle.loads(result)

    def _abandon(self) -> None:
        if isinstance(self._pool, LocalPool):
            self._pool.kill()
        else:
            for _, task in self._pending:
                task.cancel()
        self._pending.clear()

    def _one_at_a_time(self, suspects: range) -> Stretches:
        """A worker died in one of these trials. If the trial is to blame, it will die again."""
        for number in suspects:
            started = time.monotonic()
            self._submit(range(number, number + 1))
            try:
                yield self._next_result()[0]
            except _Killed:
                stop: Stop = WorkerDied("the worker died in this trial, and again on a second try")
                limit = self._timeout
                if limit and time.monotonic() - started > limit + worker.GRACE_SECONDS:
                    stop = worker.too_slow(limit)
                stop.trial = number
                raise stop from None
        warnings.warn(
            f"a worker died in one of trials {suspects[0]} to {suspects[-1]}; "
            "they were played again, and the result is unaffected",
            stacklevel=2,
        )


def _lost(error: Exception, number: int) -> ExecutorLost:
    cause = "a worker of the given executor died"
    if not isinstance(error, BrokenExecutor):
        cause = f"the executor stopped answering ({type(error).__name__})"
    return ExecutorLost(f"{cause}, and trial {number} is the first that has no result")


def _next_size(trials: int, seconds: float) -> int:
    return max(1, min(4 * trials, int(trials * STRETCH_SECONDS / max(seconds, 1e-6))))
