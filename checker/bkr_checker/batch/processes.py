"""Worker processes that can be stopped, that end with their parent, and whose death is never taken for an answer."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from contextlib import closing
from typing import Any, TypeVar

import pebble

from ..kernel.errors import CheckError, LimitReached

T = TypeVar("T")
_WATCH_SECONDS = 0.1
pebble.CONSTS.sleep_unit = 0.02  # closing a pool waits this long


class OutOfTime(LimitReached):
    def __str__(self) -> str:
        return "the time limit is reached; --timeout SECONDS raises it"


class Workers:
    """A pool, whose processes start with its first task. One that dies or runs out of time costs only its own task."""

    def __init__(self, count: int, start_method: str = "fork") -> None:
        self._count = count
        self._context: Any = multiprocessing.get_context(start_method)
        self._pool = self._new_pool()

    def submit(self, function: Callable[..., T], *arguments: object, seconds: float | None = None) -> Future[T]:
        if not self._pool.active:  # pebble gives up if a process dies while there is no task to blame
            self.close()
            self._pool = self._new_pool()
        return self._pool.schedule(function, arguments, timeout=seconds)

    def close(self) -> None:
        """Stop every process, whatever it is doing."""
        self._pool.stop()  # type: ignore[no-untyped-call]
        self._pool.join()

    def _new_pool(self) -> pebble.ProcessPool:
        return pebble.ProcessPool(self._count, initializer=settle_in, initargs=[os.getpid()], context=self._context)


def result(future: Future[T]) -> T:
    """What the task returned. What it raised is raised here, and so is the loss of its process."""
    try:
        return future.result()
    except TimeoutError:
        raise OutOfTime("time") from None
    except (pebble.ProcessExpired, BrokenExecutor):
        raise CheckError("a worker process died") from None


def in_time(seconds: float, function: Callable[..., T], *arguments: object) -> T:
    """Call the function under a time limit that is kept from outside, as not every operation can be interrupted."""
    with closing(Workers(1)) as workers:
        return result(workers.submit(function, *arguments, seconds=seconds))


def settle_in(parent: int) -> None:
    """Prepare a new worker."""

    def end_if_orphaned(*_: object) -> None:
        if os.getppid() != parent:
            os._exit(1)

    sys.stdout = None  # or it might print again what its parent had not yet flushed
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # pebble's own handler would wait for a long call into gmpy2
    # Unlike a thread, a signal handler also gets its turn inside a long multiplication.
    signal.signal(signal.SIGALRM, end_if_orphaned)
    signal.setitimer(signal.ITIMER_REAL, _WATCH_SECONDS, _WATCH_SECONDS)
