"""The size limits of spec/statement.md, and the producer's own limits on memory and work."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from attrs import fields, frozen

from .data import Data
from .errors import LimitError

FRAMES_PER_LEVEL = 12


@frozen(eq=False, repr=False)
class Limits(Data):
    """Bounds on a problem's size, past which the producer raises `LimitError`; and on what a search may take."""

    input: int = 5_000_000
    nesting: int = 50_000
    degree: int = 10_000
    digits: int = 100_000
    expansion: int = 2_000_000
    memory: int = 2048
    """The MiB that a question may take before its answer is `unknown`. 0 is no limit."""
    listing: int = 20_000
    """The work, in rough milliseconds, to spend on listing a system's solutions before doing without."""

    @classmethod
    def unbounded(cls) -> "Limits":
        """For text that the producer wrote itself."""
        return cls(*[sys.maxsize] * len(fields(cls)))

    def exceeded(self, name: str) -> LimitError:
        """The error for passing this limit, which says how to raise it."""
        return LimitError(name, f"more than {getattr(self, name):,}; raise it with --limit {name}=VALUE")

    def require(self, name: str, size: int) -> None:
        """Establish that the size is within the limit of this name."""
        if size > getattr(self, name):
            raise self.exceeded(name)

    def require_bits(self, bits: int) -> None:
        """Establish that a number of so many bits is within `digits`, at 0.3 digits to a bit."""
        if bits * 3 > self.digits * 10:
            raise self.exceeded("digits")

    @contextmanager
    def deep_recursion(self) -> Iterator[None]:
        """Let plain recursion go as deep as `nesting` allows.

        Calls from Python to Python take no machine stack. Code that recurses on the input's depth must
        therefore never do so through a builtin, a generator or a special method.
        """
        before = sys.getrecursionlimit()
        sys.setrecursionlimit(min(before + FRAMES_PER_LEVEL * self.nesting, 2**31 - 1))
        try:
            yield
        except RecursionError:
            raise self.exceeded("nesting") from None
        finally:
            sys.setrecursionlimit(before)
