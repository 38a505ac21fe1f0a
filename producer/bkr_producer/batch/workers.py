"""Runs a batch's tasks in long-lived worker processes, and holds each task to its limits on time and memory."""

import math
import time
from collections.abc import Callable
from functools import partial

from attrs import evolve

from ..errors import BkrError, LimitError
from ..fresh import Pool, Worker
from ..processes import CAN_FORK
from ..supervision import SECONDS_BETWEEN_LOOKS, memory_of, out_of_time, require_memory
from .tasks import Outcome, Task, crashed, failed, perform

POLL_SECONDS = 1.0
GRACE_SECONDS = 2.0


class WorkerPool(Pool):
    """A pool of fresh interpreters that perform tasks."""

    def attempt(self, task: Task, is_wanted: Callable[[], bool]) -> Outcome:
        """The task's outcome, whatever becomes of its worker. The worker is killed once `is_wanted` returns false."""
        # Only the worker can make a certificate of an optimum's best bounds, so there it keeps the time itself.
        timeout = task.options.timeout if task.may_optimise else None
        work = partial(perform, task.source, evolve(task.options, timeout=timeout, jobs=1))
        while True:
            try:
                with self.doing(work) as worker:
                    outcome = _outcome(worker, task, is_wanted)
            except OSError as error:
                return crashed(f"cannot start a worker: {error.strerror}")
            # The system counts a process's time over all its tasks, and this one must not pay for the others.
            if not (worker.calls_made > 1 and worker.death and worker.death.is_out_of_time()):
                return outcome


def _outcome(worker: Worker, task: Task, is_wanted: Callable[[], bool]) -> Outcome:
    """Wait for the outcome of the task that the worker has begun. A limit or the worker's death gives one too."""
    start = time.monotonic()
    try:
        _watch(worker, task, is_wanted)
        outcome: Outcome = worker.value()
        return outcome
    except BkrError as error:
        seconds = time.monotonic() - start
        if worker.death and not worker.death.is_out_of_time():
            return crashed(f"the worker {worker.death}", seconds)
        if isinstance(error, LimitError) and error.limit == "memory":
            return Outcome("unknown", seconds=seconds, reason=str(error))
        return failed(error, seconds)


def _watch(worker: Worker, task: Task, is_wanted: Callable[[], bool]) -> None:
    """Return when the worker has an outcome, or has died. Raise `Stopped` at a limit."""
    seconds = task.options.timeout or math.inf
    deadline = time.monotonic() + seconds + GRACE_SECONDS * task.may_optimise
    # A worker that can fork watches its own memory.
    memory = 0 if CAN_FORK else task.options.limits.memory
    pause = SECONDS_BETWEEN_LOOKS if memory else POLL_SECONDS
    while not worker.is_ready_within(min(pause, deadline - time.monotonic())):
        if time.monotonic() >= deadline:
            raise out_of_time(seconds)
        if memory:
            require_memory(memory_of(worker.pid), memory)
        if not is_wanted():
            worker.kill()
