"""Work in forked processes: to stop a call that is stuck inside FLINT, and to use several cores."""

import os
import pickle
import select
import signal
import threading
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from typing import Any, NoReturn, TypeVar

from flint import ctx

from .errors import LimitError
from .failures import InternalError, as_failure

Item = TypeVar("Item")
Value = TypeVar("Value")

CAN_FORK = hasattr(os, "fork")


class Child:
    """A forked process that sends back one value or exception. As with `fork`, both processes go on from here."""

    def __init__(self) -> None:
        (self.pipe, self.writer), (lifeline, self.lifeline) = os.pipe(), os.pipe()
        # Threads do not survive a fork, and FLINT would wait for its own for ever.
        threads, ctx.threads = ctx.threads, 1
        try:
            self.pid = os.fork()
        except OSError:
            ctx.threads = threads
            for descriptor in (self.pipe, self.writer, lifeline, self.lifeline):
                os.close(descriptor)
            raise
        self.has_ended = False
        if self.is_this_process:
            self._settle_in(lifeline)
        else:
            ctx.threads = threads
            os.close(self.writer)
            os.close(lifeline)

    @classmethod
    def doing(cls, work: Callable[[], Any]) -> "Child":
        child = cls()
        if child.is_this_process:
            child.serve(work)
        return child

    @property
    def is_this_process(self) -> bool:
        return self.pid == 0

    def _settle_in(self, lifeline: int) -> None:
        try:
            os.close(self.lifeline)
            die_with_parent(lifeline)
        except BaseException:
            os._exit(1)
        # FLINT prints a last message when it aborts, which must not pass for an answer.
        with suppress(OSError):
            os.dup2(2, 1)

    def serve(self, work: Callable[[], Any]) -> NoReturn:
        """In the child: send the work's outcome, and end."""
        try:
            try:
                outcome = True, work()
            except Exception as error:
                outcome = False, as_failure(error)
            with open(self.writer, "wb") as stream:
                pickle.dump(outcome, stream)
        finally:
            os._exit(0)

    def __enter__(self) -> "Child":
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self.pipe)
        os.close(self.lifeline)
        self._end()

    def _end(self) -> int | None:
        """Stop the child if it still runs. Return the signal that ended it, if that is known."""
        if not self.has_ended:
            self.has_ended = True
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(self.pid, signal.SIGKILL)
                return -os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return None

    def is_ready_within(self, seconds: float) -> bool:
        watcher = select.poll()
        watcher.register(self.pipe, select.POLLIN)
        return bool(watcher.poll(1000 * max(seconds, 0)))

    def value(self) -> Any:
        try:
            with open(self.pipe, "rb", closefd=False) as stream:
                succeeded, outcome = pickle.load(stream)
        except (EOFError, pickle.UnpicklingError):
            # FLINT aborts when it is refused memory, and the system kills a process when it has none left.
            if (number := self._end()) in (None, 0, signal.SIGABRT, signal.SIGKILL):
                raise LimitError("memory", "the computation was killed, most likely for want of memory") from None
            raise InternalError(f"the computation was ended by signal {number}") from None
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
        children = [stack.enter_context(Child.doing(partial(run, share))) for share in shares[1:]]
        values = run(shares[0])
        for child in children:
            values.update(child.value())
    return [values[place] for place in range(len(items))]
