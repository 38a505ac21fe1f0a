"""Work in forked processes: to stop a call that is stuck inside FLINT, and to use several cores."""

import os
import pickle
import select
import signal
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from typing import Any, TypeVar

from .errors import InputError, LimitError

Item = TypeVar("Item")
Value = TypeVar("Value")

CAN_FORK = hasattr(os, "fork")
# Wait in slices that `select` accepts, however long the limit is.
LONGEST_WAIT = 3600.0


class Child:
    """A forked process that calls a function, and sends back its value or its exception."""

    def __init__(self, work: Callable[[], Any], seconds: float | None = None) -> None:
        parent = os.getpid()
        self.pipe, writer = os.pipe()
        self.pid = os.fork()
        if self.pid == 0:
            try:
                os.close(self.pipe)
                _serve(work, writer, parent, seconds)
            finally:
                os._exit(0)
        os.close(writer)

    def __enter__(self) -> "Child":
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self.pipe)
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


def _serve(work: Callable[[], Any], pipe: int, parent: int, seconds: float | None) -> None:
    # These signals must end the process even inside FLINT, where Python's handlers never run.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGALRM):
        signal.signal(number, signal.SIG_DFL)
    if seconds is not None:
        # The parent enforces the limit. This ends the work if the parent itself was killed.
        signal.alarm(int(min(seconds, 10**8)) + 2)
    try:
        outcome = True, work()
    except MemoryError:
        outcome = False, LimitError("memory", "the machine's memory is used up")
    except Exception as error:
        outcome = False, error
    signal.alarm(0)
    if os.getppid() == parent:
        with open(pipe, "wb") as stream:
            pickle.dump(outcome, stream)


def within(seconds: float, work: Callable[[], Value]) -> Value | None:
    """The function's value, or None if it takes longer."""
    if not CAN_FORK:
        raise InputError("a time limit needs a system that can fork processes")
    with Child(work, seconds) as child:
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
    parent = os.getpid()

    def run(share: list[int]) -> dict[int, Value]:
        # A helper whose parent has been stopped gives up.
        return {place: function(items[place]) for place in share if parent in (os.getpid(), os.getppid())}

    with ExitStack() as stack:
        children = [stack.enter_context(Child(partial(run, share))) for share in shares[1:]]
        values = run(shares[0])
        for child in children:
            values.update(child.value())
    return [values[place] for place in range(len(items))]
