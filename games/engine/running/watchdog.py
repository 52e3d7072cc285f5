"""Run as a script beside each local worker: it kills the worker if the parent is killed outright.

It is a process and not a thread, since an adversary may never let go of the interpreter's lock.
"""

import os
import sys
import threading
import time
from contextlib import suppress

import psutil


def watch(parent_id: int, worker_id: int) -> None:
    worker = psutil.Process(worker_id)
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(parent_id)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.25)
    for process in [worker, *worker.children(recursive=True)]:
        if process.pid != os.getpid():
            with suppress(psutil.Error):
                process.kill()


def _end_with_the_worker() -> None:
    os.read(0, 1)  # The worker holds the other end, and never writes.
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_end_with_the_worker, daemon=True).start()
    watch(*map(int, sys.argv[1:]))
