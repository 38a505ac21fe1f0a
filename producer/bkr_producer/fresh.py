"""Runs calls in a pool of fresh Python interpreters: for batches, and wherever there is no `fork`.

A fork of a threaded process is unsafe, and threads would share the recursion limit and FLINT's precision, which the
producer changes. A worker takes pickled calls on its standard input, and gives their outcomes on its standard output.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

from .packing import pack
from .processes import Death, Interim, Outcome, Outlet, die_with_parent, outcome_of, reap, receive, value_of

# The worker takes our import path, so that it runs this very code.
START = f"import sys; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(int(sys.argv[1]))"
READY = b"!"
IS_POSIX = os.name == "posix"


def serve(lifeline: int) -> None:
    """In the worker: make calls until the parent has gone. The lifeline is a pipe, or else the parent's id."""
    if IS_POSIX:
        die_with_parent(lifeline)
    else:
        threading.Thread(target=_end_after, args=[lifeline], daemon=True).start()
    outcomes = Outlet.stream = os.fdopen(os.dup(1), "wb")
    # FLINT prints as it aborts, which must not pass for an outcome.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    import_module(".api.deciding", __package__)
    with suppress(EOFError, OSError):
        outcomes.write(READY)
        outcomes.flush()
        while True:
            Outlet.send(outcome_of(pickle.load(sys.stdin.buffer)[-1]))
    os._exit(0)


def _end_after(parent: int) -> None:
    """End this process once the other has ended."""
    import psutil

    with suppress(psutil.NoSuchProcess):
        psutil.Process(parent).wait()
    os._exit(0)


class Worker:
    """The parent's handle on a fresh interpreter, which makes one call at a time."""

    def __init__(self) -> None:
        far_end, self.lifeline = os.pipe()
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-c", START, str(far_end if IS_POSIX else os.getpid()), *sys.path],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                pass_fds=[far_end] if IS_POSIX else [],
                # Ctrl-C is for the parent alone, which would otherwise report our death as a crash.
                start_new_session=True,
            )
        except OSError:
            os.close(self.lifeline)
            raise
        finally:
            os.close(far_end)
        assert self.process.stdin and self.process.stdout
        self.pid, self.calls, self.outcomes = self.process.pid, self.process.stdin, self.process.stdout
        self.calls_made = 0
        self.is_calling = False
        self.death: Death | None = None
        self.interim: Interim | None = None
        self._outcome: Outcome | None = None

    def begin(self, work: Callable[[], Any]) -> None:
        """Hand over a call, once the worker is up. Its start is thus no part of any time limit."""
        call = pack(work)
        self.is_calling, self.interim, self._outcome = True, None, None
        if not self.calls_made:
            self.outcomes.read(len(READY))
        self.calls_made += 1
        # Not every system can wait on a pipe for a limited time, but every one can so wait for a thread.
        self._exchange = threading.Thread(target=self._converse, args=[call], daemon=True)
        self._exchange.start()

    def _converse(self, call: bytes) -> None:
        """Send the call, and receive its interim results and its outcome. A worker that dies leaves no outcome."""
        with suppress(EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.calls.write(call)
            self.calls.flush()
            while isinstance(message := receive(self.outcomes.read), Interim):
                self.interim = message
            self._outcome = message

    def is_ready_within(self, seconds: float) -> bool:
        """Whether the call has an outcome by then, or the worker has died."""
        self._exchange.join(max(seconds, 0))
        return not self._exchange.is_alive()

    def value(self) -> Any:
        """The call's value. Raises what the call raised, or else what the worker died of."""
        self._exchange.join()
        if self._outcome is None:
            raise self.close().as_error()
        self.is_calling = False
        return value_of(self._outcome)

    def is_alive(self) -> bool:
        return self.process.poll() is None

    def kill(self) -> None:
        """End the process, but leave it to be reaped, as `Popen.kill` may not."""
        if self.process.returncode is None:
            with suppress(OSError):
                os.kill(self.pid, 9)

    def close(self) -> Death:
        """End the process if it still runs, and say how it ended."""
        if self.death is None:
            self.kill()
            if IS_POSIX and self.process.returncode is None:
                self.death = reap(self.pid)
                self.process.returncode = self.death.status or 0
            else:
                self.death = Death(self.process.wait())
            os.close(self.lifeline)
            for stream in (self.calls, self.outcomes):
                with suppress(OSError):
                    stream.close()
        return self.death


class Pool:
    """Lends a worker to each thread that asks. One is started only when none is idle."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.idle: list[Worker] = []
        self.busy: set[Worker] = set()

    @contextmanager
    def doing(self, work: Callable[[], Any]) -> Iterator[Worker]:
        """Lend a worker that has begun this call. It is ended afterwards, unless the call's value was taken."""
        worker = self._borrow()
        try:
            worker.begin(work)
            yield worker
        finally:
            # An outcome that is still to come must not be taken for that of the next call.
            if worker.is_calling:
                worker.close()
            with self.lock:
                self.busy.remove(worker)
                self.idle.append(worker)

    def _borrow(self) -> Worker:
        """An idle worker that still lives, or else a new one."""
        with self.lock:
            while self.idle and not self.idle[-1].is_alive():
                self.idle.pop().close()
            worker = self.idle.pop() if self.idle else Worker()
            self.busy.add(worker)
            return worker

    def stop(self) -> None:
        """End every worker. A busy one is cleared away by the thread that waits for it."""
        with self.lock:
            for worker in self.busy:
                worker.kill()
            while self.idle:
                self.idle.pop().close()


# The workers that stand in for forked children.
SPARES = Pool()
atexit.register(SPARES.stop)
