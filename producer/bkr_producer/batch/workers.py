"""Long-lived worker processes, seen from outside.

They are fresh interpreters: a fork of a threaded process is unsafe, and threads would share the recursion
limit and FLINT's precision, which the producer changes.
"""

import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from multiprocessing import Pipe

from ..errors import LimitError
from .tasks import Outcome, Task, crashed, failed

# The worker takes our import path, so that it runs this very code.
START = f"""import sys; sys.path[:] = sys.argv[2:]
from {__package__}.serving import serve; serve(int(sys.argv[1]))"""
POLL_SECONDS = 1.0


class Worker:
    def __init__(self) -> None:
        self.connection, far_end = Pipe()
        with far_end:
            self.process = subprocess.Popen(
                [sys.executable, "-c", START, str(far_end.fileno()), *sys.path],
                stdin=subprocess.PIPE,
                # FLINT prints here as it aborts, which would spoil the batch's lines.
                stdout=subprocess.DEVNULL,
                pass_fds=[far_end.fileno()],
                # Ctrl-C is for the parent alone, which would otherwise report our death as a crash.
                start_new_session=True,
            )

    def is_alive(self) -> bool:
        return self.process.poll() is None

    def attempt(self, task: Task, is_wanted: Callable[[], bool]) -> Outcome:
        start = time.monotonic()
        try:
            self.connection.send(task)
            while not self.connection.poll(POLL_SECONDS):
                if not is_wanted():
                    self.process.kill()
            outcome: Outcome = self.connection.recv()
            return outcome
        except (EOFError, OSError):
            self.close()
        status, seconds = self.process.returncode, time.monotonic() - start
        if status == -signal.SIGALRM and task.options.timeout:
            return failed(LimitError("time", f"no answer in {task.options.timeout:g} s"), seconds)
        return crashed(_cause_of_death(status), seconds)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self.connection.close()
        if self.process.stdin:
            self.process.stdin.close()


def _cause_of_death(status: int) -> str:
    if status >= 0:
        return f"the worker exited with status {status}"
    hint = ", perhaps for want of memory" if -status in (signal.SIGKILL, signal.SIGABRT) else ""
    return f"the worker was ended by signal {-status} ({signal.strsignal(-status)}){hint}"


class WorkerPool:
    """Lends a worker to each thread that asks. One is started only when none is idle."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.idle: list[Worker] = []
        self.busy: set[Worker] = set()

    def attempt(self, task: Task, is_wanted: Callable[[], bool]) -> Outcome:
        try:
            worker = self._borrow()
        except OSError as error:
            return crashed(f"cannot start a worker: {error.strerror}")
        try:
            return worker.attempt(task, is_wanted)
        except BaseException:
            # Its answer, still to come, must not be taken for that of the next task.
            worker.close()
            raise
        finally:
            with self.lock:
                self.busy.remove(worker)
                self.idle.append(worker)

    def _borrow(self) -> Worker:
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
                worker.process.kill()
            while self.idle:
                self.idle.pop().close()
