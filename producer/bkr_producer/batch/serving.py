"""The inside of a worker process. The time limit arrives as a signal, which stops even a call into FLINT."""

import signal
from contextlib import suppress
from multiprocessing.connection import Connection

from attrs import evolve

from ..processes import die_with_parent
from .tasks import Task, perform

# Standard input is a pipe that the parent holds open and never writes to.
LIFELINE = 0
LONGEST_TIMER = 1e8


def serve(descriptor: int) -> None:
    die_with_parent(LIFELINE)
    with Connection(descriptor) as connection, suppress(EOFError, OSError):
        while True:
            _serve_one(connection)


def _serve_one(connection: Connection) -> None:
    task: Task = connection.recv()
    signal.setitimer(signal.ITIMER_REAL, min(task.options.timeout or 0, LONGEST_TIMER))
    outcome = perform(task.source, evolve(task.options, timeout=None, jobs=1))
    signal.setitimer(signal.ITIMER_REAL, 0)
    connection.send(outcome)
