"""The inside of a worker process.

FLINT holds the interpreter until a call returns, so no Python code can be relied on to stop one. Both the
time limit and the parent's death therefore arrive as signals whose default action ends the process.
"""

import fcntl
import os
import signal
import threading
from contextlib import suppress
from multiprocessing.connection import Connection

from attrs import evolve

from .tasks import Task, perform

# Standard input is a pipe that the parent holds open and never writes to.
LIFELINE = 0
LONGEST_TIMER = 1e8


def serve(descriptor: int) -> None:
    fatal = (signal.SIGALRM, signal.SIGIO, signal.SIGINT)
    for number in fatal:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, fatal)
    _die_with_parent()
    with Connection(descriptor) as connection, suppress(EOFError, OSError):
        while True:
            _serve_one(connection)


def _serve_one(connection: Connection) -> None:
    task: Task = connection.recv()
    signal.setitimer(signal.ITIMER_REAL, min(task.options.timeout or 0, LONGEST_TIMER))
    outcome = perform(task.source, evolve(task.options, timeout=None, jobs=1))
    signal.setitimer(signal.ITIMER_REAL, 0)
    connection.send(outcome)


def _die_with_parent() -> None:
    """On Linux, the lifeline's closing raises SIGIO. Elsewhere a thread acts once FLINT has returned."""
    with suppress(OSError):
        fcntl.fcntl(LIFELINE, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(LIFELINE, fcntl.F_SETFL, os.O_ASYNC)

    def watch() -> None:
        os.read(LIFELINE, 1)
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
