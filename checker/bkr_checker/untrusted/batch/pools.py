"""Where tasks run: on this machine, or on the workers of a Dask scheduler."""

import logging
import os
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from importlib import import_module
from typing import NamedTuple

from ..errors import CheckError
from .judging import Outcome, Task
from .workers import Workers

_CONNECT_SECONDS = 10
_FIRST_WORKER_SECONDS = 60
_ON_THIS_DASK_WORKER = Workers()


class Pool(NamedTuple):
    submit: Callable[[Task], Future[Outcome]]
    capacity: int  # how many tasks in flight keep every process busy


@contextmanager
def local(jobs: int | None, seconds: float | None) -> Iterator[Pool]:
    jobs = jobs or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
    with ThreadPoolExecutor(jobs) as threads, closing(Workers()) as workers:
        yield Pool(lambda task: threads.submit(workers.judge, task, seconds), 2 * jobs)


@contextmanager
def cluster(address: str, jobs: int | None, seconds: float | None) -> Iterator[Pool]:
    """A task carries its files, so no disk is shared."""
    distributed = import_module("distributed")
    for logger in "distributed", "distributed.client":
        logging.getLogger(logger).setLevel(logging.CRITICAL)  # what goes wrong is reported once, by us
    warnings.filterwarnings("ignore", "Sending large graph")
    try:
        distributed.comm.resolve_address(address)  # a client that is given a bad one takes long to clean up
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise CheckError(f"cannot reach the scheduler at {address}: {error}") from None
    with closing(client):
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise CheckError(f"the scheduler at {address} has no worker") from None
        executor = client.get_executor(pure=False)

        def submit(task: Task) -> Future[Outcome]:
            if client.status != "running":
                raise CheckError(f"the connection to the scheduler at {address} is lost")
            future: Future[Outcome] = executor.submit(judge_on_dask_worker, task, seconds)
            return future

        yield Pool(submit, 4 * (jobs or sum(client.nthreads().values()) or 1))


def judge_on_dask_worker(task: Task, seconds: float | None) -> Outcome:
    return _ON_THIS_DASK_WORKER.judge(task, seconds)
