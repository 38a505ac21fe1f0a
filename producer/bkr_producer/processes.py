"""Work in a forked process, to stop a call that is stuck inside FLINT; and how a process has ended."""

import _pickle as pickle  # the C half alone, as the other takes a fiftieth of a small run to load
import os
import select
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, BinaryIO, NamedTuple, NoReturn

from flint import ctx

from .errors import BkrError, LimitError
from .failures import InternalError, as_failure

CAN_FORK = hasattr(os, "fork")
# FLINT aborts when it is refused memory, and the system kills a process when it has none left.
SIGNALS_OF_MEMORY = (signal.SIGABRT, 9)
# The system enforces a limit on processor time by a coarser count than the one that it reports.
SHARE_REPORTED = 0.8

Outcome = tuple[bool, Any]  # whether a call succeeded, and its value or exception
LENGTH_BYTES = 8


class Interim(NamedTuple):
    """What some work has so far, which is better than nothing if a limit stops it; and the same in a few words."""

    value: Any
    summary: str


class Outlet:
    """Where this process sends its messages, if another one watches it: any number of interims, and an outcome."""

    stream: BinaryIO | None = None

    @classmethod
    def send(cls, message: Interim | Outcome) -> None:
        """Write the pickled message after its length. It is dropped if nobody watches."""
        if cls.stream:
            data = pickle.dumps(message)
            cls.stream.write(len(data).to_bytes(LENGTH_BYTES) + data)
            cls.stream.flush()


def post(value: Any, summary: str) -> None:
    """Tell the watching process, if there is one, what the work has so far."""
    Outlet.send(Interim(value, summary))


def receive(read: Callable[[int], bytes]) -> Interim | Outcome | None:
    """The next message, or None if its sender has died. Nothing beyond it is read."""

    def exactly(count: int) -> bytes:
        """So many bytes, in however many reads. Raises `EOFError` if they never come."""
        data = bytearray()
        while len(data) < count:
            if not (chunk := read(count - len(data))):
                raise EOFError
            data += chunk
        return bytes(data)

    with suppress(EOFError):
        message: Interim | Outcome = pickle.loads(exactly(int.from_bytes(exactly(LENGTH_BYTES))))
        return message
    return None


def outcome_of(work: Callable[[], Any]) -> Outcome:
    """The work's value, or its exception as an error of ours, which can be sent to another process."""
    try:
        return True, work()
    except Exception as error:
        return False, as_failure(error)


def value_of(outcome: Outcome) -> Any:
    """The outcome's value. Raises its error if it has one."""
    succeeded, value = outcome
    if not succeeded:
        raise value
    return value


class Death(NamedTuple):
    """How a process ended: its exit status or negated signal, if that is known, and the processor time it had used."""

    status: int | None
    seconds: float = 0.0

    def is_out_of_time(self) -> bool:
        """Whether the system's limit on processor time ended it. The hard one kills just as want of memory does."""
        if self.status is None or self.status >= 0:
            return False
        import resource

        hard = resource.getrlimit(resource.RLIMIT_CPU)[1]
        has_reached_hard = hard != resource.RLIM_INFINITY and self.seconds >= SHARE_REPORTED * hard
        return -self.status == signal.SIGXCPU or -self.status == signal.SIGKILL and has_reached_hard

    def as_error(self) -> BkrError:
        """What to say of a computation that ended so, without an outcome."""
        if self.is_out_of_time():
            return LimitError("time", "the system's limit on processor time ended the computation")
        if not self.status or -self.status in SIGNALS_OF_MEMORY:
            return LimitError("memory", "the computation was killed, most likely for want of memory")
        return InternalError(f"the computation {self}")

    def __str__(self) -> str:
        if self.status is None or self.status >= 0:
            return f"exited with status {self.status}"
        hint = ", perhaps for want of memory" if -self.status in SIGNALS_OF_MEMORY else ""
        return f"was ended by signal {-self.status} ({signal.strsignal(-self.status)}){hint}"


def reap(pid: int) -> Death:
    """Wait for a child's end."""
    try:
        _, status, usage = os.wait4(pid, 0)
    except ChildProcessError:  # a program that ignores SIGCHLD is told nothing
        return Death(None)
    return Death(os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime)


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
        self.death: Death | None = None
        self.interim: Interim | None = None
        self._outcome: Outcome | None = None
        self._is_over = False
        if self.is_this_process:
            self._settle_in(lifeline)
        else:
            ctx.threads = threads
            os.close(self.writer)
            os.close(lifeline)

    @classmethod
    def doing(cls, work: Callable[[], Any]) -> "Child":
        """A child that has begun the work. Only the parent returns."""
        child = cls()
        if child.is_this_process:
            child.serve(work)
        return child

    @property
    def is_this_process(self) -> bool:
        """Whether we are on the child's side of the fork."""
        return self.pid == 0

    def _settle_in(self, lifeline: int) -> None:
        """In the child: tie its life to the parent's, and send its messages down the pipe."""
        try:
            os.close(self.lifeline)
            die_with_parent(lifeline)
            Outlet.stream = os.fdopen(self.writer, "wb")
        except BaseException:
            os._exit(1)
        # FLINT prints a last message when it aborts, which must not pass for an answer.
        with suppress(OSError):
            os.dup2(2, 1)

    def serve(self, work: Callable[[], Any]) -> NoReturn:
        """In the child: send the work's outcome, and end."""
        try:
            Outlet.send(outcome_of(work))
        finally:
            os._exit(0)

    def __enter__(self) -> "Child":
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self.pipe)
        os.close(self.lifeline)
        self._end()

    def _end(self) -> Death:
        """Stop the child if it still runs, and say how it ended."""
        if self.death is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)
            self.death = reap(self.pid)
        return self.death

    def is_ready_within(self, seconds: float) -> bool:
        """Whether the work has an outcome by then, or the child has died."""
        deadline = time.monotonic() + seconds
        while not self._is_over and _is_readable_within(self.pipe, deadline - time.monotonic()):
            self._receive()
            if time.monotonic() > deadline:
                break
        return self._is_over

    def _receive(self) -> None:
        """Wait for one message, and keep it as the latest interim or as the outcome."""
        message = receive(partial(os.read, self.pipe))
        if isinstance(message, Interim):
            self.interim = message
        else:
            self._outcome, self._is_over = message, True

    def value(self) -> Any:
        """Wait for the work's value. Raises what the work raised, or else what the child died of."""
        while not self._is_over:
            self._receive()
        if self._outcome is None:
            raise self._end().as_error()
        return value_of(self._outcome)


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
    is_signalled = False
    with suppress(OSError):
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
        is_signalled = sys.platform == "linux"

    def watch() -> None:
        """End this process once the lifeline is closed."""
        os.read(lifeline, 1)
        os._exit(0)

    if not is_signalled:
        # Only where it is needed: a thread takes 70 MiB of address space, which may be capped.
        threading.Thread(target=watch, daemon=True).start()
    elif _is_readable_within(lifeline, 0):
        watch()


def _is_readable_within(pipe: int, seconds: float) -> bool:
    """Whether by then the pipe holds data, or its other end is closed."""
    watcher = select.poll()
    watcher.register(pipe, select.POLLIN)
    return bool(watcher.poll(1000 * max(seconds, 0)))
