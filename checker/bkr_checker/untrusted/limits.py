"""The limits of spec/statement.md. Sizes are estimated before they are computed."""

import re
import sys
from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager, contextmanager
from decimal import Decimal
from itertools import accumulate
from threading import RLock

from attrs import evolve, frozen

from .errors import LimitReached

_FRAMES_PER_LEVEL = 20  # more calls than reading or evaluating one level of nesting takes
_RECURSION_LOCK = RLock()  # all threads share one recursion limit
_COMMENT = re.compile("#[^\n\u2028\u2029]*")
_TOWERS = re.compile(r"(?:(?:\^|\*\*)[-+−–\s\u200b\ufeff\x1a]*+[\w.'()\s\u200b\ufeff\x1a]*+)++")
_LARGE_EXPONENT = re.compile(r"(?<![\w'.])[0-9.]++[eE][+-]?+0*+([1-9][0-9]{3,17})(?![0-9])")
_MONOMIAL_ROOM = 4_000_000  # in units of 1024 bits, so half a gibibyte
_PREFIXES = re.compile(r"(?:(?:[-+−–!~¬]|(?i:not)\b)[\s\u200b\ufeff\x1a]*+)++")


@frozen
class Limits:
    input: int = 5_000_000
    nesting: int = 50_000
    degree: int = 10_000
    digits: int = 100_000
    expansion: int = 2_000_000

    def for_proof(self) -> "Limits":
        return evolve(self, degree=100 * self.degree, digits=100 * self.digits, expansion=100 * self.expansion)

    def check(self, name: str, size: int) -> None:
        if size > getattr(self, name):
            raise LimitReached(name)

    def check_number(self, text: str) -> None:
        mantissa, _, exponent = text.lower().partition("e")
        self.check("digits", len(text))
        if exponent:
            self.check("digits", len(mantissa) + abs(int(Decimal(exponent))))

    def check_product(self, p: Collection[tuple[int, int]], q: Collection[tuple[int, int]]) -> None:
        """The arguments are the monomials and coefficients of two polynomials that are not zero."""
        (p_lead, p_bits), (q_lead, q_bits) = _extent(p), _extent(q)
        if (p_bits + q_bits) * 3 // 10 > self.digits:
            raise LimitReached("digits")
        pairs, width = len(p) * len(q), (p_lead + q_lead).bit_length() // 1024
        if pairs * ((1 + p_bits // 1024) * (1 + q_bits // 1024) + width) > self.expansion:
            raise LimitReached("expansion")
        if width and pairs * width > max(_MONOMIAL_ROOM, self.expansion // 50):  # memory runs out before time does
            raise LimitReached("expansion")

    def check_value(self, degree: int, height: int) -> None:
        """Before a polynomial is evaluated at a rational, whose numerator and denominator are at most `height`."""
        if (bits := degree * (height.bit_length() - 1)) * 3 // 10 > self.digits:
            raise LimitReached("digits")
        if (bits // 1024) ** 2 > self.expansion:
            raise LimitReached("expansion")

    def check_plain(self, *texts: str) -> None:
        """Refuse long runs of brackets, signs and powers, and many huge numbers, before a token is made of each."""
        self.check("input", sum(map(len, texts)))
        for text in texts:
            text = _COMMENT.sub("", text)
            exponents = list(map(int, _LARGE_EXPONENT.findall(text)))
            self.check("digits", max(exponents, default=0))
            self.check("expansion", sum(exponent**2 for exponent in exponents) // 10**6)
            if len(text) > self.nesting:
                towers = (run.count("^") + run.count("**") for run in _TOWERS.findall(text))
                self.check("nesting", max(towers, default=0))
                depths = accumulate(1 if c in "([{" else -1 for c in re.findall(r"[][(){}]", text))
                self.check("nesting", max(depths, default=0))
                longest = [run for run in _PREFIXES.findall(text) if len(run) > self.nesting]
                for run in longest:
                    self.check("nesting", sum(map(run.count, "-+−–!~¬nN")))

    def deep_stack(self) -> AbstractContextManager[None]:
        """Direct calls between Python functions use no machine stack, so they may go as deep as `nesting` asks.

        A call through a generator or a built-in does use it: walks over formulas must never recurse that way.
        """
        return recursion_limit(1000 + _FRAMES_PER_LEVEL * self.nesting)


def _extent(terms: Collection[tuple[int, int]]) -> tuple[int, int]:
    """The largest monomial, and the bits of the largest coefficient."""
    if len(terms) == 1:  # as in most products that a statement holds
        ((monomial, coefficient),) = terms
        return monomial, coefficient.bit_length()
    monomials, coefficients = zip(*terms, strict=True)
    return max(monomials), max(max(coefficients), -min(coefficients)).bit_length()


@contextmanager
def recursion_limit(frames: int) -> Iterator[None]:
    with _RECURSION_LOCK:
        previous = sys.getrecursionlimit()
        sys.setrecursionlimit(min(frames, 2**30))
        try:
            yield
        except RecursionError:
            raise LimitReached("nesting") from None
        finally:
            sys.setrecursionlimit(previous)
