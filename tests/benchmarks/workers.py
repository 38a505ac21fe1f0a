"""A process of its own for each engine, so that a run can be stopped and no engine's heap slows another."""

import multiprocessing
import signal
from collections.abc import Callable
from multiprocessing.connection import Connection

from . import engines
from .measuring import Run

Engine = Callable[..., Run]

WARM_UP_SECONDS = 60
PLAIN_WARM_UPS = ("exists w. w^2 = 2 and w^3 > 1", "forall w. w^2 = 2 -> w^3 < 3")


class Worker:
    """Starts on first use, and again after a run that ended it."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.process = None

    def __enter__(self) -> "Worker":
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def run(self, limit: float, *arguments: object) -> Run:
        if self.process is None:
            self._start()
        try:
            self.connection.send((limit, *arguments))
            return self.connection.recv()
        except (EOFError, ConnectionError):
            self.process.join()
            status = self.process.exitcode
            self._stop()
            return Run(limit, cut_off=True) if status == -signal.SIGALRM else Run(0, error=f"exit {status}")

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(self.engine, theirs), daemon=True)
        self.process.start()
        theirs.close()

    def _stop(self) -> None:
        if self.process is not None:
            self.process.kill()
            self.process.join()
            self.connection.close()
            self.process = None


def _serve(engine: Engine, connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _warm_up(engine)
    while True:
        try:
            request = connection.recv()
        except EOFError:
            return
        try:
            run = engine(*request)
        except Exception as error:
            run = Run(0, error=f"{type(error).__name__}: {str(error)[:300]}")
        connection.send(run)


def _warm_up(engine: Engine) -> None:
    """Unrelated small problems set off the late imports, which a slow problem's only run would pay for."""
    if engine in (engines.z3, engines.cvc5):
        engine(WARM_UP_SECONDS, engines.WARM_UP)
    elif engine in (engines.produce, engines.check):
        for text in (*PLAIN_WARM_UPS, engines.WARM_UP):
            certificate = engines.produce(WARM_UP_SECONDS, text).certificate
            if engine is engines.check:
                engine(WARM_UP_SECONDS, certificate)
