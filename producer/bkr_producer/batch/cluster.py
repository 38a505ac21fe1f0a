"""Runs a batch's tasks on a Dask cluster. It needs the package distributed, which the extra `dask` installs."""

import asyncio
import logging
import pickle
import time
import warnings
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from typing import Any

from ..errors import BkrError, InputError
from ..output.console import complain
from .engines import TASKS_PER_WORKER
from .identity import program_digest
from .tasks import Outcome, Task, crashed
from .workers import WorkerPool

RECOUNT_SECONDS = 2.0
ANSWER_SECONDS = 60.0

# In a Dask worker, these outlive the tasks, and end when it does.
_workers = WorkerPool()


def certify(task: bytes, program: str) -> Outcome:
    """The outcome of a pickled task, if this machine has the same `program` digest as the client.

    It runs in a thread of a Dask worker, which only waits: the work is done by a process of our own.
    """
    from distributed import get_worker

    if program != program_digest():
        raise InputError("a Dask worker has another version of bkr-cert or python-flint than this machine")
    host: Any = get_worker()
    state = host.state.tasks.get(host.get_current_task())
    # Dask cannot stop a running task whose client has gone. It only marks it.
    return _workers.attempt(pickle.loads(task), lambda: getattr(state, "state", None) != "cancelled")


def _require_same_dask(address: str) -> None:
    """Raise `InputError` unless the scheduler has our version of distributed.

    Dask's protocol changes between versions, and a client that has half connected never ends. So this asks without one.
    """
    import distributed

    dask: Any = distributed

    async def ask() -> Any:
        async with dask.rpc(address, connection_args=dask.Security().get_connection_args("client")) as scheduler:
            return await scheduler.versions()

    theirs = asyncio.run(asyncio.wait_for(ask(), ANSWER_SECONDS))["packages"]["distributed"]
    if theirs != dask.__version__:
        raise InputError(
            f"the Dask scheduler at {address} has another version of distributed: {theirs}, "
            f"where this machine has {dask.__version__}"
        )


class ClusterEngine:
    """The `Engine` that sends tasks to the Dask scheduler at an address."""

    def __init__(self, address: str, most_in_flight: int | None) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs Dask distributed; install the extra 'dask'") from None
        # Every failure that matters is reported in a line of our own.
        logging.disable()
        warnings.filterwarnings("ignore", "Sending large graph")
        warnings.filterwarnings("ignore", "Mismatched versions")
        self.address, self.most_in_flight = address, most_in_flight
        self.threads: int | None = None
        self.next_count = 0.0
        connect: Any = Client
        try:
            _require_same_dask(address)
            self.client = connect(address, set_as_default=False)
        except BkrError:
            raise
        except Exception as error:
            raise InputError(f"cannot reach the Dask scheduler at {address}: {str(error) or 'no answer'}") from None
        self.executor = self.client.get_executor(pure=False)

    def capacity(self) -> int:
        """How many tasks may be in flight: the number given, or else a few for each thread that the cluster now has."""
        if time.monotonic() >= self.next_count:
            self._count_threads()
        return self.most_in_flight or TASKS_PER_WORKER * (self.threads or 1)

    def _count_threads(self) -> None:
        """Count the cluster's threads anew, since workers come and go. Tell the user when none is left."""
        try:
            threads = sum(self.client.nthreads().values())
        except Exception:
            raise self._lost() from None
        if threads == 0 and self.threads != 0:
            complain(f"waiting for a worker to join the Dask scheduler at {self.address}")
        self.threads, self.next_count = threads, time.monotonic() + RECOUNT_SECONDS

    def submit(self, task: Task) -> Future[Outcome]:
        """Send the task to the cluster, with this program's digest for the worker to compare."""

        # A worker that cannot unpack a task dies of it. So nothing here names our modules: a local function
        # travels as code, and the task as bytes.
        def run(packed: bytes, program: str) -> Any:
            from importlib import import_module

            return import_module("bkr_producer.batch.cluster").certify(packed, program)

        try:
            future: Future[Outcome] = self.executor.submit(run, pickle.dumps(task), program_digest())
        except Exception:
            raise self._lost() from None
        return future

    def outcome(self, future: Future[Outcome]) -> Outcome:
        """The outcome of a finished task. Raises if the scheduler is lost, or the workers cannot run this program."""
        from distributed import KilledWorker

        try:
            return future.result()
        except KilledWorker:
            return crashed("every Dask worker that was given this problem died")
        except BkrError:
            raise
        except (CancelledError, OSError):
            raise self._lost() from None
        except Exception as error:
            cause = error.__cause__ or error
            raise InputError(
                f"the Dask cluster cannot run the batch; is bkr-cert installed on every worker? {cause!r}"
            ) from None

    def _lost(self) -> BkrError:
        """The error for a scheduler that no longer answers."""
        return BkrError(f"lost the Dask scheduler at {self.address}")

    def close(self) -> None:
        # The scheduler drops the tasks of a client that leaves.
        with suppress(Exception):
            self.client.close(timeout=RECOUNT_SECONDS)
