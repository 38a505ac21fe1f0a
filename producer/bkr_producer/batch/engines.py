"""Defines the interface of an engine, which runs a batch's tasks, and the engine for this machine's cores."""

import os
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol

from .tasks import Outcome, Task
from .workers import WorkerPool

# With a task waiting behind each running one, no worker idles while certificates are written.
TASKS_PER_WORKER = 2


class Engine(Protocol):
    """Runs tasks concurrently, on this machine or elsewhere."""

    def capacity(self) -> int:
        """How many tasks may be in flight now."""

    def submit(self, task: Task) -> Future[Outcome]: ...

    def outcome(self, future: Future[Outcome]) -> Outcome:
        """The outcome of a finished task. Raises only if the batch cannot go on."""

    def close(self) -> None: ...


def usable_cores() -> int:
    """The number of cores on which this process may run."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalEngine:
    """The `Engine` with `jobs` worker processes on this machine, each watched by a thread."""

    def __init__(self, jobs: int) -> None:
        self.jobs, self.is_open = jobs, True
        self.workers, self.threads = WorkerPool(), ThreadPoolExecutor(jobs)

    def capacity(self) -> int:
        return TASKS_PER_WORKER * self.jobs

    def submit(self, task: Task) -> Future[Outcome]:
        return self.threads.submit(self.workers.attempt, task, lambda: self.is_open)

    def outcome(self, future: Future[Outcome]) -> Outcome:
        return future.result()

    def close(self) -> None:
        """Drop the tasks that wait, and end every worker."""
        self.is_open = False
        self.threads.shutdown(wait=False, cancel_futures=True)
        self.workers.stop()
        self.threads.shutdown()
        # A thread may have started one more in the meantime.
        self.workers.stop()
