"""Child processes that end with their parent, and whose silence is never taken for an answer."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn

from .errors import CheckError, LimitReached

_WATCH_SECONDS = 0.1


class Crashed(CheckError):
    def __str__(self) -> str:
        return "a worker process died"


class OutOfTime(LimitReached):
    def __str__(self) -> str:
        return "the time limit is reached; --timeout SECONDS raises it"


def send(connection: Connection, message: object) -> None:
    try:
        connection.send(message)
    except OSError:
        raise Crashed from None


def receive(connection: Connection, seconds: float | None = None) -> bytes:
    try:
        if not connection.poll(seconds):
            raise OutOfTime("time")
        return connection.recv_bytes()
    except (EOFError, OSError):
        raise Crashed from None


def attempt(function: Callable[..., Any], *arguments: Any) -> tuple[Any, Exception | None]:
    """The result or the error, for the parent to return or raise."""
    try:
        return function(*arguments), None
    except Exception as error:
        return None, error


@contextmanager
def forked(work: Callable[[Connection], None]) -> Iterator[Connection]:
    """A connection to a copy of this process that runs `work`. The copy is killed on the way out."""
    (ours, theirs), parent = Pipe(), os.getpid()
    child = os.fork() or live_as_child(work, theirs, parent, ours)
    try:
        theirs.close()
        yield ours
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        ours.close()


def live_as_child(work: Callable[[Connection], None], own: Connection, parent: int, *unused: Connection) -> NoReturn:
    """Never return, not even on Ctrl-C: a copy that did would go on to print a verdict of its own."""

    def end_if_orphaned(*_: object) -> None:
        if os.getppid() != parent:
            os._exit(1)

    try:
        for connection in unused:
            connection.close()
        # Unlike a thread, a signal handler also gets its turn inside a long multiplication.
        signal.signal(signal.SIGALRM, end_if_orphaned)
        signal.setitimer(signal.ITIMER_REAL, _WATCH_SECONDS, _WATCH_SECONDS)
        work(own)
    finally:
        os._exit(1)
