"""Trials on a Dask cluster."""

import logging
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from typing import Any

from sternlab.cli import terminal
from sternlab.cli.terminal import bad_usage

CONNECT_SECONDS = 10
DESERTED_SECONDS = 60
"""How long a run waits for a cluster that has lost every worker, or that does not answer."""


@contextmanager
def dask_executor(address: str) -> Iterator[tuple[Executor, int]]:
    """An executor on the scheduler at `address`, and how many trials it can play at once."""
    try:
        from distributed import Client
    except ImportError:
        raise bad_usage(
            "--scheduler needs Dask: run `pip install '.[dask]'` in sternlab's folder"
        ) from None
    with _quiet("distributed.client"), _quiet("distributed.batched"):
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise bad_usage(f"cannot reach a Dask scheduler at {address}: {error}") from None
        with client:
            try:
                client.wait_for_workers(1, timeout=CONNECT_SECONDS)
            except TimeoutError:
                raise bad_usage(f"the Dask scheduler at {address} has no workers") from None
            with _Cluster(client) as cluster:
                yield cluster, sum(client.nthreads().values())


class _Cluster(Executor):
    """Dask would wait for ever for workers that do not come back. This gives up on them."""

    def __init__(self, client: Any) -> None:
        self._client, self._executor = client, client.get_executor(pure=False)
        self._tasks: set[Future[Any]] = set()
        self._over, self._is_lost = threading.Event(), False
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, function: Any, /, *arguments: Any, **keywords: Any) -> Future[Any]:
        if self._is_lost:
            raise ConnectionError
        task: Future[Any] = self._executor.submit(function, *arguments, **keywords)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._over.set()

    def cut_short(self, cause: Exception) -> None:
        """The runner calls this, and goes on to the partial result."""
        terminal.postponed.append(cause)

    def _watch(self) -> None:
        seen = time.monotonic()
        while not self._over.wait(1):
            with suppress(Exception):
                ask = self._client.scheduler.ncores
                if self._client.sync(ask, callback_timeout=CONNECT_SECONDS):
                    seen = time.monotonic()
            self._is_lost = (
                self._client.status == "closed" or time.monotonic() > seen + DESERTED_SECONDS
            )
            if self._is_lost:
                for task in list(self._tasks):
                    task.cancel()


@contextmanager
def _quiet(name: str) -> Iterator[None]:
    """Dask logs with a traceback what we report in a line."""
    log = logging.getLogger(name)
    was_disabled, log.disabled = log.disabled, True
    try:
        yield
    finally:
        log.disabled = was_disabled
