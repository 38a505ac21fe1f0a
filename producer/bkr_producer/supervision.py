"""Limits on time and memory, and signs of life.

FLINT cannot be interrupted, and aborts when it is refused memory. So the work is done by a child process, which
this one watches and may kill. What counts is resident memory: numerical libraries reserve far more than they use.
"""

import math
import signal
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from types import FrameType
from typing import Any, Protocol, TypeVar

from .errors import LimitError
from .processes import CAN_FORK, Child, Interim

Value = TypeVar("Value")

MIB = 1 << 20
# A fork takes longer than most small problems. Work without a time limit has this much processor time before one.
SECONDS_BEFORE_FORK = 0.1
SECONDS_BETWEEN_TRIES = 0.005
SECONDS_BEFORE_WATCH = 0.1
SECONDS_BETWEEN_LOOKS = 0.05
SECONDS_BEFORE_PROGRESS = 2
PROGRESS_BYTES = 200


class Stopped(LimitError):
    """The work ran out of time or memory."""

    interim: Any = None  # the last value that it posted


class _Moved(BaseException):
    """Unwinds the work in this process, once a child carries it on."""


class Helper(Protocol):
    """Another process, which is doing some work."""

    pid: int
    interim: Interim | None

    def is_ready_within(self, seconds: float) -> bool: ...

    def value(self) -> Any: ...


def elsewhere(work: Callable[[], Any]) -> AbstractContextManager[Helper]:
    """A process that has begun the work. Where it cannot be forked, the work must bear pickling."""
    if CAN_FORK:
        return Child.doing(work)
    from .fresh import SPARES

    return SPARES.doing(work)


class Supervisor:
    """Runs one piece of work within so many seconds (None: any) and MiB (0: any)."""

    board: Any = None  # memory that a forked child shares, and writes its progress to
    followed: list[Callable[[], dict[str, int]]] = []  # in that child, what it last asked to have posted

    def __init__(self, seconds: float | None, memory: int, jobs: int, show: Callable[[str], None] | None) -> None:
        self.seconds, self.memory, self.jobs, self.show = seconds, memory, jobs, show
        self.child: Child | None = None
        self.helper: Helper | None = None

    def run(self, work: Callable[[], Value]) -> Value:
        """The work's value. Raises `Stopped` at a limit."""
        try:
            return self._run(work)
        except MemoryError:
            stop = Stopped("memory", "the machine's memory is used up")
        except LimitError as error:
            if error.limit not in ("time", "memory"):
                raise
            stop = Stopped(error.limit, error.cause)
        if self.helper and self.helper.interim:
            stop.interim = self.helper.interim.value
        raise stop

    def _run(self, work: Callable[[], Value]) -> Value:
        """The work's value. Another process does the work if it has a time limit, or once memory needs watching."""
        if self.seconds is None and not (self.memory and CAN_FORK):
            return work()
        if self.seconds is None and _Timer.is_free():
            with suppress(_Moved):
                return self._begin_here(work)
        if self.show:
            import mmap

            Supervisor.board = mmap.mmap(-1, PROGRESS_BYTES)
        with self.child or elsewhere(work) as child:
            self.helper = child
            self._watch(child)
            value: Value = child.value()
        return value

    def _begin_here(self, work: Callable[[], Value]) -> Value:
        """Do the work in this process. If it takes long, fork in the middle of it, and leave the rest to the child."""
        try:
            _Timer.start(self._move)
            try:
                value = work()
            finally:
                _Timer.stop()
        except BaseException as error:
            if self.child and self.child.is_this_process:
                self.child.serve(_raising(error))
            raise
        if self.child:
            self.child.serve(lambda: value)
        return value

    def _move(self, frame: FrameType | None) -> None:
        """When the timer rings: fork, and unwind the parent, so that the child alone goes on with the work."""
        # Another library's code may not bear being abandoned, least of all while it is imported.
        if _is_ours(frame):
            _Timer.stop()
            self.child = Child()
            if not self.child.is_this_process:
                raise _Moved

    @classmethod
    def follow(cls, progress: Callable[[], dict[str, int]]) -> None:
        """For the work to call: post these counts now and then, in place of any others, if anybody looks."""

        def post() -> None:
            """Write the counts to the board twice a second."""
            while True:
                time.sleep(0.5)
                text = "".join(f", {count:,} {name}" for name, count in cls.followed[0]().items())
                cls.board[:] = text.encode()[:PROGRESS_BYTES].ljust(PROGRESS_BYTES, b"\0")

        if cls.board is not None:
            is_first, cls.followed = not cls.followed, [progress]
            if is_first:
                threading.Thread(target=post, daemon=True).start()

    def _watch(self, child: Helper) -> None:
        """Return when the child has an outcome, or has died."""
        start, limit, shown = time.monotonic(), self.seconds or math.inf, 0
        if child.is_ready_within(min(SECONDS_BEFORE_WATCH, limit)):
            return
        try:
            while (spent := time.monotonic() - start) < limit:
                used = memory_of(child.pid, self.jobs > 1)
                require_memory(used, self.memory)
                if self.show and spent >= max(SECONDS_BEFORE_PROGRESS, shown + 1):
                    shown, counts = int(spent), self.board[:].rstrip(b"\0").decode()
                    news = child.interim.summary if child.interim else f"{used:,} MiB{counts}"
                    self.show(f"searching for {shown} s: {news}")
                if child.is_ready_within(min(SECONDS_BETWEEN_LOOKS, limit - spent)):
                    return
            raise out_of_time(limit)
        finally:
            if self.show and shown:
                self.show("")


def out_of_time(seconds: float) -> Stopped:
    return Stopped("time", f"no answer in {seconds:g} s")


def require_memory(used: int, most: int) -> None:
    """Establish that no more MiB are used than the limit allows, unless that is 0."""
    if most and used > most:
        raise Stopped("memory", f"more than {most:,} MiB; raise it with --limit memory=MIB")


def _raising(error: BaseException) -> Callable[[], None]:
    """Work that only raises this error."""

    def fail() -> None:
        raise error

    return fail


def memory_of(pid: int, has_helpers: bool = False) -> int:
    """The MiB of a child, or of the largest of its own. A forked one began with this process's, which do not count."""
    import psutil

    sizes = [0]
    with suppress(psutil.Error):
        child = psutil.Process(pid)
        for process in [child, *child.children()] if has_helpers else [child]:
            sizes.append(process.memory_info().rss)
    inherited = int(psutil.Process().memory_info().rss) if CAN_FORK else 0
    return max(max(sizes) - inherited, 0) // MIB


def _is_ours(frame: FrameType | None) -> bool:
    """Whether the frame is one of the work's, in the producer's own code."""
    module: str = frame.f_globals.get("__name__", "") if frame else ""
    return module.startswith(f"{__package__}.") and module != __name__


class _Timer:
    """The timer of processor time, which programs seldom use. Its handler stays, as a late signal would be fatal."""

    action: Callable[[FrameType | None], None] | None = None

    @classmethod
    def is_free(cls) -> bool:
        """Whether the timer can be used: in the main thread, if neither we nor the calling program use it already."""
        is_main = threading.current_thread() is threading.main_thread()
        return is_main and cls.action is None and signal.getsignal(signal.SIGVTALRM) in (signal.SIG_DFL, cls.ring)

    @classmethod
    def start(cls, action: Callable[[FrameType | None], None]) -> None:
        """Call the action after `SECONDS_BEFORE_FORK`, and again at short intervals until the timer is stopped."""
        signal.signal(signal.SIGVTALRM, cls.ring)
        cls.action = action
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_BEFORE_FORK, SECONDS_BETWEEN_TRIES)

    @classmethod
    def stop(cls) -> None:
        cls.action = None
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)

    @classmethod
    def ring(cls, _number: int, frame: FrameType | None) -> None:
        """The signal's handler, which does nothing once the timer is stopped."""
        if cls.action:
            cls.action(frame)
