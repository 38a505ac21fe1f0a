"""A measure of work that does not depend on the machine, so that giving up is reproducible."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from flint import fmpq_mpoly, fmpz_mpoly, fmpz_poly


class Exhausted(Exception):
    """The budget is spent."""


class Budget:
    """Work left, in rough microseconds. Callers pay before they compute, as FLINT cannot be interrupted."""

    def __init__(self) -> None:
        self.left = math.inf
        self.spent = 0.0

    @property
    def is_limited(self) -> bool:
        return self.left < math.inf

    @contextmanager
    def limited(self, work: float) -> Iterator[None]:
        """Allow at most this much of what is left. The work done counts against the outer limit too."""
        outer = self.left
        self.left = allowed = min(work, outer)
        try:
            yield
        finally:
            self.left = outer - (allowed - max(self.left, 0))

    def charge(self, work: float) -> None:
        """Pay for work that must not be interrupted. If that overdraws the budget, the next `spend` raises."""
        self.left -= work
        self.spent += work

    def spend(self, work: float) -> None:
        """Pay for work, and raise `Exhausted` if the budget does not cover it."""
        self.left -= work
        self.spent += work
        if self.left < 0:
            raise Exhausted

    def spend_on_factoring(self, polynomial: fmpz_poly | fmpq_mpoly) -> None:
        """Pay an estimate of what it costs to factor the polynomial."""
        if isinstance(polynomial, fmpz_poly):
            self.spend(10 + polynomial.length() ** 2 * (1 + polynomial.height_bits() / 300))
        else:
            self.spend(50 + len(polynomial) * int(polynomial.total_degree()) * words(polynomial))


def words(polynomial: fmpz_mpoly | fmpq_mpoly) -> float:
    """Roughly, what a coefficient costs in comparison with a small one."""
    return 1 + polynomial.leading_coefficient().numerator.bit_length() / 200
