"""The trial runner. Trials are counted in order, so no result depends on who played which."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Generator
from concurrent.futures import Executor
from contextlib import AbstractContextManager, closing, nullcontext
from pathlib import Path
from typing import Any, TypeVar

import attrs

from games.engine.running import worker
from games.engine.running.checkpoint import Checkpoint, check_path, read_checkpoint
from games.engine.running.exits import exits_raised
from games.engine.running.local_pool import MAX_WORKERS
from games.engine.running.shipping import CannotShip, pack
from games.engine.running.stretches import Workers, in_this_process
from games.engine.running.tally import Kept, Tally
from games.engine.running.worker import Trial
from schemes.errors import BadInput, WorkerDied

Progress = Callable[[str, int], AbstractContextManager[Callable[[int], object]]]
"""From a label and a total, a context that yields a function to call with each amount done."""

Value = TypeVar("Value")

MAX_TRIALS = 10**12


@attrs.frozen(kw_only=True)
class Runner:
    """Where trials run, and how.

    `workers` local processes (default: one for each core; 1 means this process), or `executor`,
    where `workers` says how many tasks it runs at once. `timeout` is in seconds for each trial.
    `only` plays the one trial of that number, in this process.

    If the executor has a method `cut_short`, it is handed any WorkerDied, and the trials so far
    are returned as after Ctrl-C.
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
        if self.executor is None and (self.workers or 1) > MAX_WORKERS:
            raise BadInput(f"there can be at most {MAX_WORKERS} workers, not {self.workers}")
        if self.timeout is not None and not 0 < self.timeout < 1e6:
            raise BadInput(f"the timeout is 0 to 10⁶ seconds, not {self.timeout}")
        if self.checkpoint is not None:
            check_path(Path(self.checkpoint))
        if self.only is not None and not 0 <= self.only < MAX_TRIALS:
            raise BadInput(f"trials are numbered from 0 to 10¹² − 1: there is no trial {self.only}")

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
        if trials > MAX_TRIALS:
            raise BadInput(f"a run has at most 10¹² trials, not {trials}")
        if self.only is not None:
            with exits_raised():
                return worker.play(trial, range(self.only, self.only + 1), self.timeout)[0]
        checkpoint = None
        if self.checkpoint is not None:
            checkpoint = Checkpoint(Path(self.checkpoint), {"trials": trials, **describe()})
        tally = checkpoint.load() if checkpoint else Tally()
        bar = self.progress(label, trials) if self.progress else nullcontext(lambda amount: None)
        try:
            with bar as advance, closing(self._stretches(trial, tally.trials, trials)) as stretches:
                advance(tally.trials)
                for stretch in stretches:
                    tally = tally.then(stretch)
                    advance(stretch.trials)
                    if checkpoint:
                        checkpoint.save_if_due(tally)
        except KeyboardInterrupt:
            return attrs.evolve(tally, partial=True)
        except WorkerDied as death:
            if not hasattr(self.executor, "cut_short"):
                raise
            self.executor.cut_short(death)  # type: ignore[union-attr]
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
        if start == stop:
            return
        if self.executor is None and self.workers == 1 and self.timeout is None:
            yield from in_this_process(trial, start, stop, None)
            return
        if self.executor is None:
            worker.prepare(trial)  # Once here, and not once in every worker.
        obstacles = []
        for by_value in (True, False):
            try:
                packed = pack(trial, by_value=by_value)
                workers = Workers(packed, self.workers, self.executor, self.timeout)
                with closing(workers.stretches(start, stop)) as stretches:
                    for stretch in stretches:
                        start += stretch.trials
                        yield stretch
                return
            except CannotShip as obstacle:
                obstacles.append(obstacle)
        cause = f"your code cannot be sent to a worker ({obstacles[0]})"
        if self.executor is not None:
            raise BadInput(f"{cause}: make that object inside the function that uses it")
        warnings.warn(f"{cause}, so the trials run in this process", stacklevel=2)
        yield from in_this_process(trial, start, stop, self.timeout)


@attrs.frozen
class _Keeping:
    task: Callable[[int], Any]

    def prepare(self) -> None:
        worker.prepare(self.task)

    def __call__(self, number: int) -> Kept:
        return Kept(self.task(number))
