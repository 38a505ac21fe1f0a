"""Holds and prints semialgebraic sets of real numbers, which are finite unions of points and intervals."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from itertools import count
from numbers import Rational
from typing import Any

from attrs import field, frozen

from ..data import Data
from .values import AlgebraicNumber, Number, as_fraction, show_rational


def _exact(number: object) -> Number | None:
    """The exact value of a number from Python or SymPy, or None if it is infinite or not real."""
    if isinstance(number, AlgebraicNumber):
        return number
    if isinstance(number, float) and not math.isfinite(number):
        return None
    if isinstance(number, Rational | float):
        return as_fraction(number)
    from .symbolic import from_sympy_number

    return from_sympy_number(number)


@frozen(eq=False, repr=False)
class Interval(Data):
    """An interval, or a single point. An end that is None is infinite."""

    lower: Number | None
    upper: Number | None
    lower_closed: bool
    upper_closed: bool

    @property
    def is_point(self) -> bool:
        return self.lower_closed and self.upper_closed and self.lower == self.upper

    def __contains__(self, number: object) -> bool:
        value = _exact(number)
        if value is None:
            return False
        above = self.lower is None or (self.lower <= value if self.lower_closed else self.lower < value)
        below = self.upper is None or (value <= self.upper if self.upper_closed else value < self.upper)
        return above and below

    def to_sympy(self) -> Any:
        """The SymPy set with the same exact ends."""
        import sympy

        lower = -sympy.oo if self.lower is None else sympy.sympify(self.lower)
        upper = sympy.oo if self.upper is None else sympy.sympify(self.upper)
        return sympy.Interval(lower, upper, not self.lower_closed, not self.upper_closed)


@frozen(eq=False, repr=False)
class SolutionSet(Data):
    """Maximal intervals from left to right. For a polynomial equation, `roots` has their multiplicities.

    If the formula is undefined somewhere, `undefined` is the set of those numbers.
    """

    variable: str
    intervals: tuple[Interval, ...]
    roots: tuple[tuple[Number, int], ...] | None = None
    undefined: SolutionSet | None = None
    taken: frozenset[str] = field(default=frozenset(), repr=False, eq=False)
    """The names of the statement's variables, which no end gets."""

    def __contains__(self, number: object) -> bool:
        value = _exact(number)
        return value is not None and any(value in interval for interval in self.intervals)

    def to_sympy(self) -> Any:
        """The union of the intervals as a SymPy set."""
        import sympy

        return sympy.Union(*(interval.to_sympy() for interval in self.intervals))

    def points(self) -> list[dict[str, Number]] | None:
        """The members, if they are finitely many."""
        ends = [interval.lower for interval in self.intervals if interval.is_point]
        return [{self.variable: end} for end in ends if end is not None] if len(ends) == len(self.intervals) else None

    def names(self) -> dict[AlgebraicNumber, str]:
        """What the irrational ends are called when the set is printed."""
        return dict(Names(self.intervals, self.taken).given.values())

    def __str__(self) -> str:
        return Names(self.intervals, self.taken).show_set(self.intervals)

    def lines(self) -> list[str]:
        """The set, and what its irrational ends are."""
        names = Names(self.intervals, self.taken)
        return [names.show_set(self.intervals), *names.definitions(self.variable)]

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text("\n".join(self.lines()))


def root_names(taken: Collection[str]) -> Iterator[str]:
    """r1, r2 and so on, without the names that variables have."""
    return (name for number in count(1) if (name := f"r{number}") not in taken)


class Names:
    """The names r1, r2, ... of the irrational ends of some intervals."""

    def __init__(self, intervals: Iterable[Interval], taken: Collection[str]) -> None:
        # The ends come from one chart, so their bounds tell them apart, and hash faster than their values do.
        self.given: dict[tuple[Fraction, Fraction], tuple[AlgebraicNumber, str]] = {}
        unused = root_names(taken)
        for interval in intervals:
            for end in (interval.lower, interval.upper):
                if isinstance(end, AlgebraicNumber) and (end.lower, end.upper) not in self.given:
                    self.given[end.lower, end.upper] = end, next(unused)

    def show(self, end: Number | None, infinite: str = "") -> str:
        """An end as a fraction or by its name. None gives the text `infinite`."""
        if end is None:
            return infinite
        return self.given[end.lower, end.upper][1] if isinstance(end, AlgebraicNumber) else show_rational(end)

    def show_set(self, intervals: Iterable[Interval]) -> str:
        """A text such as `(-inf, 0) U {1, r1}`, in which neighbouring points share their braces."""
        parts = [""]
        for interval in intervals:
            lower, upper = self.show(interval.lower, "-inf"), self.show(interval.upper, "inf")
            if lower != upper:
                parts.append(f"{'(['[interval.lower_closed]}{lower}, {upper}{')]'[interval.upper_closed]}")
            elif parts[-1].endswith("}"):
                parts[-1] = f"{parts[-1][:-1]}, {lower}}}"
            else:
                parts.append(f"{{{lower}}}")
        return " U ".join(parts[1:]) or "{}"

    def definitions(self, variable: str) -> list[str]:
        """A line for each name that says which root of which polynomial it is."""
        return [f"{name} = {number.describe(variable, brief=True)}" for number, name in self.given.values()]
