"""The trial runner. Trials are counted in order, so no result depends on who played which."""

from __future__ import annotations

import sys
import time
import warnings
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import AbstractContextManager, closing, nullcontext
from pathlib import Path
from typing import Any, TypeVar

import attrs
import cloudpickle
import loky

from games.engine.running import worker
from games.engine.running.tally import Checkpoint, Kept, Tally, read_checkpoint
from games.engine.running.worker import Trial
from schemes.errors import BadInput, Stop, WorkerDied

Progress = Callable[[str, int], AbstractContextManager[Callable[[int], object]]]
"""From a label and a total, a context that yields a function to call with each amount done."""

Value = TypeVar("Value")

STRETCH_SECONDS = 0.1
CHECKPOINT_SECONDS = 1.0


@attrs.frozen(kw_only=True)
class Runner:
    """Where trials run, and how.

    `workers` local processes (default: one for each core; 1 means this process), or `executor`,
    where `workers` says how many tasks it runs at once. `timeout` is in seconds for each trial.
    `only` plays the one trial of that number, in this process.
    """

    workers: int | None = None
    executor: Executor | None = None
    timeout: float | None = None
    checkpoint: str | Path | None = None
    only: int | None = None
    progress: Progress | None = None

    def __attrs_post_init__(self) -> None:
        if self.workers is not None and self.workers < 1:
            raise BadInput(f"there must be at least one worker, not {self.workers}")
        if self.timeout is not None and not 0 < self.timeout < 1e6:
            raise BadInput(f"the timeout is 0 to 10⁶ seconds, not {self.timeout}")
        if self.checkpoint is not None and not (folder := Path(self.checkpoint).parent).is_dir():
            raise BadInput(f"cannot keep a checkpoint: there is no folder {folder}")
        if self.only is not None and self.only < 0:
            raise BadInput(f"trials are numbered from 0, so there is no trial {self.only}")

    def saved_seed(self) -> int | None:
        """The seed of the run that the checkpoint belongs to, if there is one."""
        if self.checkpoint is None or not Path(self.checkpoint).exists():
            return None
        return read_checkpoint(Path(self.checkpoint))[0].get("seed")

    def tally(
        self,
        trial: Trial,
        trials: int,
        label: str = "",
        describe: Callable[[], dict[str, Any]] = dict,
    ) -> Tally:
        """Count the events of trials 0, 1, …. On Ctrl-C, return those so far, marked as partial.

        `describe` identifies the run, so that a checkpoint can tell whether it belongs to it.

        >>> Runner(workers=1).tally(lambda number: ["odd"] * (number % 2), 10)["odd"]
        5
        """
        if trials < 1:
            raise BadInput(f"a run has at least one trial, not {trials}")
        if self.only is not None:
            return worker.play(trial, range(self.only, self.only + 1), self.timeout)[0]
        checkpoint = None
        if self.checkpoint is not None:
            checkpoint = Checkpoint(Path(self.checkpoint), {"trials": trials, **describe()})
        tally, saved_at = checkpoint.load() if checkpoint else Tally(), 0.0
        bar = self.progress(label, trials) if self.progress else nullcontext(lambda amount: None)
        try:
            with bar as advance, closing(self._stretches(trial, tally.trials, trials)) as stretches:
                advance(tally.trials)
                for stretch in stretches:
                    tally = tally.then(stretch)
                    advance(stretch.trials)
                    if checkpoint and time.monotonic() > saved_at + CHECKPOINT_SECONDS:
                        checkpoint.save(tally)
                        saved_at = time.monotonic()
        except KeyboardInterrupt:
            return attrs.evolve(tally, partial=True)
        finally:
            if checkpoint:
                checkpoint.save(tally)
        return tally

    def gather(self, task: Callable[[int], Value], count: int, label: str = "") -> list[Value]:
        """`task(0)`, `task(1)`, … in order, played like trials. It keeps no checkpoint.

        >>> Runner(workers=1).gather(lambda number: number * number, 4)
        [0, 1, 4, 9]
        """
        runner = attrs.evolve(self, checkpoint=None, only=None)
        tally = runner.tally(_Keeping(task), count, label)
        if tally.partial:
            raise KeyboardInterrupt
        return tally.kept

    def _stretches(self, trial: Trial, start: int, stop: int) -> Generator[Tally, None, None]:
        if self.executor is None and self.workers == 1 and self.timeout is None:
            return _in_this_process(trial, start, stop)
        if self.executor is None:
            worker.prepare(trial)  # Once here, and not once in every worker.
        return self._on_workers(cloudpickle.dumps(trial), start, stop)

    def _on_workers(self, pickled: bytes, start: int, stop: int) -> Generator[Tally, None, None]:
        workers, size = self.workers or loky.cpu_count(), 1
        pending: deque[tuple[range, Future[tuple[Tally, float]]]] = deque()
        pool = self._pool()
        try:
            while pending or start < stop:
                try:
                    while start < stop and len(pending) < 3 * workers:
                        numbers = range(
                            start, start + min(size, 1 + (stop - start) // workers // 2)
                        )
                        task = pool.submit(worker.play_pickled, pickled, numbers, self.timeout)
                        pending.append((numbers, task))
                        start = numbers.stop
                    stretch, seconds = pending[0][1].result()
                except BrokenExecutor:
                    if self.executor is not None:
                        raise WorkerDied("a worker of the given executor died") from None
                    suspects = range(pending[0][0].start if pending else start, start)
                    pending.clear()
                    yield from self._one_at_a_time(pickled, suspects)
                    pool = self._pool()
                    continue
                pending.popleft()
                size = _next_size(stretch.trials, seconds)
                yield stretch
        except BaseException:
            if self.executor is None:
                self._pool().shutdown(kill_workers=True)
            else:
                for _, task in pending:
                    task.cancel()
            raise

    def _one_at_a_time(self, pickled: bytes, suspects: range) -> Generator[Tally, None, None]:
        """A worker died in one of these trials. If the trial is to blame, it will die again."""
        for number in suspects:
            started = time.monotonic()
            task = self._pool().submit(
                worker.play_pickled, pickled, range(number, number + 1), self.timeout
            )
            try:
                yield task.result()[0]
            except BrokenExecutor:
                stop: Stop = WorkerDied("the worker died in this trial, and again on a second try")
                if (
                    self.timeout
                    and time.monotonic() - started > self.timeout + worker.GRACE_SECONDS
                ):
                    stop = worker.too_slow(self.timeout)
                stop.trial = number
                raise stop from None
        if suspects:
            warnings.warn(
                f"a worker died in one of trials {suspects[0]} to {suspects[-1]}; "
                "they were played again, and the result is unaffected",
                stacklevel=2,
            )

    def _pool(self) -> Any:
        """loky starts clean processes, needs no `__main__` guard, and keeps them between runs."""
        return self.executor or loky.get_reusable_executor(
            self.workers, timeout=30, initializer=worker.start_local_worker, initargs=(sys.path[:],)
        )


@attrs.frozen
class _Keeping:
    task: Callable[[int], Any]

    def prepare(self) -> None:
        worker.prepare(self.task)

    def __call__(self, number: int) -> Kept:
        return Kept(self.task(number))


def _in_this_process(trial: Trial, start: int, stop: int) -> Generator[Tally, None, None]:
    size = 1
    while start < stop:
        stretch, seconds = worker.play(trial, range(start, min(start + size, stop)), None)
        start, size = start + stretch.trials, _next_size(stretch.trials, seconds)
        yield stretch


def _next_size(trials: int, seconds: float) -> int:
    return max(1, min(4 * trials, int(trials * STRETCH_SECONDS / max(seconds, 1e-6))))
