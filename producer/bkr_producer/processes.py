"""Work in forked processes: to stop a call that is stuck inside FLINT, and to use several cores."""

import os
import pickle
import select
import signal
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from typing import Any, TypeVar

from .errors import InputError, LimitError
from .failures import as_failure

Item = TypeVar("Item")
Value = TypeVar("Value")

CAN_FORK = hasattr(os, "fork")
# Wait in slices that `select` accepts, however long the limit is.
LONGEST_WAIT = 3600.0


class Child:
    """A forked process that calls a function, and sends back its value or its exception."""

    def __init__(self, work: Callable[[], Any]) -> None:
        (self.pipe, writer), (lifeline, self.lifeline) = os.pipe(), os.pipe()
        self.pid = os.fork()
        if self.pid == 0:
            try:
                os.close(self.lifeline)
                die_with_parent(lifeline)
                _serve(work, writer)
            finally:
                os._exit(0)
        os.close(writer)
        os.close(lifeline)

    def __enter__(self) -> "Child":
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self.pipe)
        os.close(self.lifeline)
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(self.pid, signal.SIGKILL)
            os.waitpid(self.pid, 0)

    def is_ready_within(self, seconds: float) -> bool:
        deadline, watcher = time.monotonic() + seconds, select.poll()
        watcher.register(self.pipe, select.POLLIN)
        while (left := deadline - time.monotonic()) > 0:
            if watcher.poll(1000 * min(left, LONGEST_WAIT)):
                return True
        return False

    def value(self) -> Any:
        try:
            with open(self.pipe, "rb", closefd=False) as stream:
                succeeded, outcome = pickle.load(stream)
        except (EOFError, pickle.UnpicklingError):
            raise LimitError("memory", "the computation was killed, most likely for want of memory") from None
        if not succeeded:
            raise outcome
        return outcome


def die_with_parent(lifeline: int) -> None:
    """End this process when the parent's end of a pipe closes, or on a signal, even inside FLINT.

    FLINT holds the interpreter until a call returns, so only a signal's default action can stop one. On Linux
    the pipe's closing raises SIGIO. Elsewhere a thread acts once FLINT has returned.
    """
    import fcntl

    fatal = (signal.SIGALRM, signal.SIGIO, signal.SIGINT, signal.SIGTERM)
    for number in fatal:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, fatal)
    with suppress(OSError):
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)

    def watch() -> None:
        os.read(lifeline, 1)
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


def _serve(work: Callable[[], Any], pipe: int) -> None:
    # FLINT prints a last message when it aborts, which must not pass for an answer.
    with suppress(OSError):
        os.dup2(2, 1)
    try:
        outcome = True, work()
    except Exception as error:
        outcome = False, as_failure(error)
    with open(pipe, "wb") as stream:
        pickle.dump(outcome, stream)


def within(seconds: float, work: Callable[[], Value]) -> Value | None:
    """The function's value, or None if it takes longer."""
    if not CAN_FORK:
        raise InputError("a time limit needs a system that can fork processes")
    with Child(work) as child:
        value: Value | None = child.value() if child.is_ready_within(seconds) else None
    return value


def parallel_map(
    function: Callable[[Item], Value], items: Sequence[Item], jobs: int, work: Callable[[Item], int]
) -> list[Value]:
    """The function's values, in order. Each process gets about the same share of the estimated work."""
    shares: list[list[int]] = [[] for _ in range(min(jobs, len(items)) if CAN_FORK else 1)]
    loads = [0] * len(shares)
    for place in sorted(range(len(items)), key=lambda place: -work(items[place])):
        lightest = loads.index(min(loads))
        shares[lightest].append(place)
        loads[lightest] += work(items[place])

    def run(share: list[int]) -> dict[int, Value]:
        return {place: function(items[place]) for place in share}

    with ExitStack() as stack:
        children = [stack.enter_context(Child(partial(run, share))) for share in shares[1:]]
        values = run(shares[0])
        for child in children:
            values.update(child.value())
    return [values[place] for place in range(len(items))]
