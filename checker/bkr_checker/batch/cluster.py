"""Running a batch on the workers of a Dask scheduler. A task carries its files, so no disk is shared."""

import asyncio
import logging
import multiprocessing
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import closing, contextmanager
from importlib import import_module
from typing import Any

from ..kernel.errors import CheckError
from .judging import Outcome, Pool, Task, judge, outcome_of, source_hash
from .processes import Workers

_CONNECT_SECONDS = 10
_FIRST_WORKER_SECONDS = 60
_THIS_THREAD = threading.local()


@contextmanager
def cluster_pool(address: str, jobs: int | None, seconds: float | None) -> Iterator[Pool]:
    with closing(_connect(address)) as client:
        _require_same_checker(lambda: [client.run_on_scheduler(source_hash)], f"the scheduler at {address}")
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise CheckError(f"the scheduler at {address} has no worker") from None
        _require_same_checker(lambda: client.run(source_hash).values(), f"a worker of the scheduler at {address}")
        executor = client.get_executor(pure=False)

        def submit(task: Task) -> Future[Outcome]:
            if client.status != "running":
                raise CheckError(f"the connection to the scheduler at {address} is lost")
            future: Future[Outcome] = executor.submit(judge_on_dask_worker, task, seconds)
            return future

        yield Pool(submit, 4 * (jobs or sum(client.nthreads().values()) or 1))


def _connect(address: str) -> Any:
    distributed = import_module("distributed")
    # What goes wrong is reported once, by us.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", module="distributed")
    try:
        # A client that fails to start takes long to clean up, and is noisy about it. So ask first, without one.
        theirs = asyncio.run(_dask_version(distributed, address))
        if theirs != distributed.__version__:
            raise CheckError(
                f"the scheduler at {address} has Dask {theirs}, and this machine has {distributed.__version__}; "
                "install the same version on both"
            )
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise CheckError(f"cannot reach the scheduler at {address}: {str(error) or 'it does not answer'}") from None


async def _dask_version(distributed: Any, address: str) -> str:
    async with distributed.rpc(address, timeout=_CONNECT_SECONDS) as scheduler:
        versions = await asyncio.wait_for(scheduler.versions(), _CONNECT_SECONDS)
    return str(versions["packages"]["distributed"])


def _require_same_checker(ask: Callable[[], Iterable[str]], who: str) -> None:
    """Ask before the first task: a worker that cannot unpack one dies, and the batch would wait for another."""
    try:
        is_same = set(ask()) <= {source_hash()}
    except Exception:  # whatever was raised there, in looking for the function
        is_same = False
    if not is_same:
        raise CheckError(f"{who} has another version of bkr-cert, or none")


def judge_on_dask_worker(task: Task, seconds: float | None) -> Outcome:
    """Each of Dask's threads hands its tasks to a process of its own, which can be stopped at the time limit."""
    if not hasattr(_THIS_THREAD, "workers"):
        # Dask's nanny makes its worker a daemon, which may start no process. Ours end with their parent all the same.
        multiprocessing.current_process().daemon = False
        _THIS_THREAD.workers = Workers(1, "spawn")  # a fork would share Dask's sockets
    return outcome_of(_THIS_THREAD.workers.submit(judge, task, seconds=seconds), seconds)
