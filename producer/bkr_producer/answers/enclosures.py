"""Holds a solution set that is known only up to a few narrow gaps, by an inner and an outer approximation."""

from collections.abc import Iterator
from fractions import Fraction

from attrs import frozen

from ..data import Data
from .optima import show_end
from .sets import Names, SolutionSet
from .values import Number


class _Decimals(Names):
    """Writes the rational ends of intervals as decimals, where that is exact."""

    def show(self, end: Number | None, infinite: str = "") -> str:
        return show_end(end) if isinstance(end, Fraction) else infinite


def _show(points: SolutionSet) -> str:
    return _Decimals((), ()).show_set(points.intervals)


@frozen(eq=False, repr=False)
class Enclosure(Data):
    """The formula is true on `at_least`, and not true outside `at_most`. Nothing is proved about the `gaps` between."""

    at_least: SolutionSet
    at_most: SolutionSet
    gaps: SolutionSet
    undefined: SolutionSet | None = None

    def __str__(self) -> str:
        return f"at least {_show(self.at_least)}, at most {_show(self.at_most)}"

    def details(self) -> Iterator[str]:
        """The lines under the answer: the gaps, and where the formula is undefined."""
        yield f"nothing is proved about {_show(self.gaps)}"
        if self.undefined:
            yield f"undefined on {_show(self.undefined)}"
