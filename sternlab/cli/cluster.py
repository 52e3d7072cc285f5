"""Trials on a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from sternlab.cli.terminal import bad_usage

CONNECT_SECONDS = 10


@contextmanager
def dask_executor(address: str) -> Iterator[tuple[Executor, int]]:
    """An executor on the scheduler at `address`, and how many trials it can play at once."""
    try:
        from distributed import Client
    except ImportError:
        raise bad_usage(
            "--scheduler needs Dask: run `pip install '.[dask]'` in sternlab's folder"
        ) from None
    with Client(address, timeout=CONNECT_SECONDS, set_as_default=False) as client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise bad_usage(f"the Dask scheduler at {address} has no workers") from None
        yield client.get_executor(pure=False), sum(client.nthreads().values())
