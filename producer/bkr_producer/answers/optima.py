"""Holds the answer to `minimize` or `maximize`."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from attrs import field, frozen
from flint import fmpz

from ..data import Data
from .sets import root_names
from .values import AlgebraicNumber, Number, Value, show_decimal, show_rational, show_value, to_fmpq

OptimumKind = Literal["attained", "approached", "unbounded", "infeasible", "enclosed"]

# The significant digits of the decimals around an irrational optimum.
DIGITS = 12
# A decimal whose first digit stands at another power of 10 is written with an exponent.
PLAIN_EXPONENTS = range(-6, 21)


def show_end(end: Fraction | float) -> str:
    """The exact text of an end: a decimal if it has a finite one, and else a fraction."""
    if isinstance(end, float):
        return str(end)
    places = end.denominator.bit_length()
    scaled = to_fmpq(abs(end)) * fmpz(10) ** places
    if scaled.q != 1 or not end:
        return show_rational(end)
    digits, exponent = str(scaled).rstrip("0"), len(str(scaled)) - 1 - places
    before, suffix = (exponent + 1, "") if exponent in PLAIN_EXPONENTS else (1, f"e{exponent}")
    digits, before = "0" * max(1 - before, 0) + digits.ljust(before, "0"), max(before, 1)
    return f"{'-' * (end < 0)}{digits[:before]}.{digits[before:]}".rstrip(".") + suffix


@frozen(eq=False, repr=False)
class Optimum(Data):
    """The least value of a term, or the greatest. It lies from `lower` to `upper`, which differ only in an enclosure.

    An infinite end is a float. Where there is no point at all, the least value is `inf` and the greatest `-inf`.
    """

    kind: OptimumKind
    is_maximum: bool
    lower: Number | float
    upper: Number | float
    point: dict[str, Value] | None = None
    """Where the optimum is attained, or a point that is at least as good as the enclosure's worse end."""
    is_guarded: bool = False
    """Whether points at which a term is undefined are left out."""
    taken: frozenset[str] = field(default=frozenset(), repr=False, eq=False)

    @property
    def value(self) -> Number | float | None:
        """The exact optimum, or None if it is only enclosed."""
        return None if self.kind == "enclosed" else self.lower

    def __str__(self) -> str:
        word = "supremum" if self.is_maximum else "infimum"
        if self.kind == "infeasible":
            return "infeasible"
        if self.kind == "enclosed":
            return f"{word} in [{', '.join(self.ends())}]"
        if self.kind == "attained":
            word = "maximum" if self.is_maximum else "minimum"
        return f"{word} {self._name() if isinstance(self.lower, AlgebraicNumber) else self.ends()[0]}"

    def _name(self) -> str:
        """What an irrational optimum is called: r1, unless a variable has that name."""
        return next(root_names(self.taken))

    def ends(self) -> tuple[str, str]:
        """The texts of a lower and an upper bound. Those of an irrational optimum are decimals on either side of it."""
        lower, upper = self.lower, self.upper
        if isinstance(lower, AlgebraicNumber):
            lower, upper = _decimals_around(lower)
        elif isinstance(lower, Fraction) and self.kind != "enclosed":
            return show_rational(lower), show_rational(lower)
        assert not isinstance(upper, AlgebraicNumber)
        return show_end(lower), show_end(upper)

    def progress(self) -> str:
        """An enclosure in a few characters, for a line that is soon replaced."""
        if not isinstance(self.lower, Fraction) or not isinstance(self.upper, Fraction):
            return str(self)
        return f"gap {show_decimal(self.upper - self.lower, 2)}, {self}"

    def details(self) -> Iterator[str]:
        """The lines under the answer: what an irrational optimum is, whether it is attained, and the best point."""
        if isinstance(self.lower, AlgebraicNumber):
            yield f"{self._name()} = {self.lower.describe('value')}"
        if self.kind == "approached":
            yield "it is not attained"
        if self.is_guarded:
            yield "points where the term or the constraint is undefined are left out"
        if self.point:
            most, worse = ("least", self.ends()[0]) if self.is_maximum else ("most", self.ends()[1])
            yield "attained at:" if self.kind == "attained" else f"the objective is at {most} {worse} at:"
            for name, value in self.point.items():
                if self.kind == "enclosed" and isinstance(value, Fraction):
                    yield f"  {name} = {show_end(value)}"
                else:
                    yield f"  {name} = {show_value(value, name)}"

    def to_sympy(self) -> Any:
        """The value, or the closed interval of an enclosure."""
        import sympy

        lower, upper = sympy.sympify(self.lower), sympy.sympify(self.upper)
        return sympy.Interval(lower, upper) if self.kind == "enclosed" else lower


def _decimals_around(number: AlgebraicNumber) -> tuple[Fraction, Fraction]:
    """The two neighbouring decimals of `DIGITS` significant digits between which the number lies."""
    near = Decimal(number.approximate(DIGITS))
    step = Fraction(10) ** (near.adjusted() + 1 - DIGITS)
    lower = Fraction(near) if number > Fraction(near) else Fraction(near) - step
    return lower, lower + step
