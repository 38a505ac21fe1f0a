"""Long-lived processes that judge tasks, for any number of threads.

They are fresh interpreters, as a process with threads must not fork. Each takes one task at a time, so killing
it at the time limit costs no other.
"""

import os
import pickle
import subprocess
import sys
import time
from multiprocessing.connection import Connection, Pipe
from threading import Lock

from ..errors import CheckError
from ..processes import live_as_child, receive, send
from .judging import Outcome, Task, failed, judge, source_hash

# The worker takes its parent's import path, and so its checker. With -P the current folder adds nothing to it.
_START = f"import sys; sys.path[:] = sys.argv[3:]; import {__name__} as w; w.main(*map(int, sys.argv[1:3]))"


def main(descriptor: int, parent: int) -> None:
    live_as_child(serve, Connection(descriptor), parent)


def serve(parent: Connection) -> None:
    parent.send_bytes(source_hash().encode())
    while True:
        parent.send(judge(parent.recv()))


class _Worker:
    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        self.source: str | None = None
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, str(theirs.fileno()), str(os.getpid()), *sys.path],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                process_group=0,  # Ctrl-C is for the parent to handle
            )

    def await_start(self, source: str) -> None:
        self.source = self.source or receive(self.connection).decode()
        if self.source != source:
            raise CheckError("the worker has another version of the checker")

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        self.connection.close()


class Workers:
    def __init__(self) -> None:
        self._lock, self._is_closed = Lock(), False
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()

    def judge(self, task: Task, seconds: float | None) -> Outcome:
        worker, start = self._take(), time.perf_counter()
        try:
            worker.await_start(task.settings.source)
            send(worker.connection, task)
            outcome: Outcome = pickle.loads(receive(worker.connection, seconds))
        except CheckError as error:
            worker.stop()
            outcome = failed(error, time.perf_counter() - start)
        with self._lock:
            self._busy.remove(worker)
            self._idle.append(worker)
        return outcome

    def _take(self) -> _Worker:
        with self._lock:
            if self._is_closed:
                raise CheckError("the batch has ended")
            while self._idle and self._idle[-1].process.poll() is not None:
                self._idle.pop().stop()
            self._busy.add(worker := self._idle.pop() if self._idle else _Worker())
            return worker

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for worker in self._idle:
                worker.stop()
            for worker in self._busy:
                worker.process.kill()  # its thread wakes up, and does the rest
