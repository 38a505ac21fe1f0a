"""The limits of spec/statement.md."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from attrs import evolve, frozen

from .errors import LimitReached

_RECURSION_LOCK = RLock()  # all threads share one recursion limit


@frozen
class Limits:
    input: int = 5_000_000
    nesting: int = 50_000
    degree: int = 10_000
    digits: int = 100_000
    expansion: int = 2_000_000

    def check(self, name: str, size: int) -> None:
        if size > getattr(self, name):
            raise LimitReached(name)

    def for_proof(self) -> "Limits":
        return evolve(self, degree=100 * self.degree, digits=100 * self.digits, expansion=100 * self.expansion)


@contextmanager
def recursion_limit(frames: int) -> Iterator[None]:
    """Direct calls between Python functions use no machine stack, so they may go as deep as `nesting` asks.

    A call through a generator or a built-in does use it: walks over formulas must never recurse that way.
    """
    with _RECURSION_LOCK:
        previous = sys.getrecursionlimit()
        sys.setrecursionlimit(min(frames, 2**30))
        try:
            yield
        except RecursionError:
            raise LimitReached("nesting") from None
        finally:
            sys.setrecursionlimit(previous)
