"""Says when an enclosure is narrow enough."""

from fractions import Fraction

from attrs import frozen
from flint import fmpq

from ..data import Data
from .values import to_fmpq

MILLIONTH = Fraction(1, 10**6)


@frozen(eq=False, repr=False)
class Tolerance(Data):
    """The absolute and the relative width that an enclosure may have. It need meet only one of the two."""

    absolute: Fraction = MILLIONTH
    relative: Fraction = MILLIONTH

    def at(self, end: fmpq) -> fmpq:
        """The width that an enclosure with this end may have. Its other end may be that much nearer to 0."""
        relative = to_fmpq(self.relative)
        return max(to_fmpq(self.absolute), abs(end) * relative / (1 + relative))
