"""The exact values that answers are made of. They are plain data, and print as a person would write them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from attrs import frozen
from flint import fmpq, fmpz, fmpz_poly

from ..algebra.reals import Algebraic


def show_rational(number: Fraction) -> str:
    # FLINT prints long numbers quickly, and without Python's limit on digits.
    return str(fmpq(number.numerator, number.denominator))


def show_terms(terms: Iterable[tuple[int | fmpz, str]]) -> str:
    """A sum of coefficients times monomials, in the plain language. The constant's monomial is empty."""
    text = ""
    for coefficient, monomial in terms:
        if coefficient:
            size = str(abs(fmpz(coefficient)))
            text += (" - " if text else "-") if coefficient < 0 else " + " if text else ""
            text += size if not monomial else monomial if size == "1" else f"{size}*{monomial}"
    return text or "0"


def show_power(name: str, exponent: int) -> str:
    return "" if exponent == 0 else name if exponent == 1 else f"{name}^{exponent}"


def show_polynomial(coefficients: Sequence[int], name: str) -> str:
    return show_terms((coefficients[k], show_power(name, k)) for k in reversed(range(len(coefficients))))


@frozen
class AlgebraicNumber:
    """The only root strictly between `lower` and `upper` of a polynomial, whose constant term comes first."""

    coefficients: tuple[int, ...]
    lower: Fraction
    upper: Fraction

    def approximate(self, digits: int = 10) -> str:
        """A decimal with this many significant digits."""
        from decimal import Context, Decimal

        ends = (fmpq(end.numerator, end.denominator) for end in (self.lower, self.upper))
        number = Algebraic(fmpz_poly(list(self.coefficients)), *ends)
        while (number.upper - number.lower) * 10 ** (digits + 3) > min(abs(number.lower), abs(number.upper)):
            number.refine()
        top, bottom = (Decimal(str(part)) for part in (number.lower.p, number.lower.q))
        return f"{Context(prec=digits, Emin=-(10**9), Emax=10**9).divide(top, bottom):g}"

    def __float__(self) -> float:
        return float(self.approximate(20))

    def rank(self) -> int:
        """How many real roots of the polynomial are smaller."""
        from ..algebra.isolation import real_roots
        from ..algebra.reals import position

        polynomial = fmpz_poly(list(self.coefficients))
        return position(real_roots(polynomial), fmpq(self.lower.numerator, self.lower.denominator))[0]

    def to_sympy(self) -> Any:
        import sympy

        return sympy.CRootOf(sympy.Poly(self.coefficients[::-1], sympy.Symbol("x")), self.rank())

    def describe(self, name: str = "x") -> str:
        interval = f"({show_rational(self.lower)}, {show_rational(self.upper)})"
        polynomial = show_polynomial(self.coefficients, name)
        return f"the root of {polynomial} in {interval}, approximately {self.approximate()}"

    def __str__(self) -> str:
        return self.describe()


Number = Fraction | AlgebraicNumber


def show_value(value: Number | bool, name: str = "x") -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return value.describe(name) if isinstance(value, AlgebraicNumber) else show_rational(value)


@frozen
class Interval:
    """An interval, or a single point. An end that is None is infinite."""

    lower: Number | None
    upper: Number | None
    lower_closed: bool
    upper_closed: bool

    @property
    def is_point(self) -> bool:
        return self.lower is not None and self.lower == self.upper


@frozen
class SolutionSet:
    """Maximal intervals from left to right. For a polynomial equation, `roots` has their multiplicities."""

    variable: str
    intervals: tuple[Interval, ...]
    roots: tuple[tuple[Number, int], ...] | None = None

    def names(self) -> dict[AlgebraicNumber, str]:
        """What the irrational ends are called when the set is printed."""
        ends = (end for interval in self.intervals for end in (interval.lower, interval.upper))
        irrational = dict.fromkeys(end for end in ends if isinstance(end, AlgebraicNumber))
        return {end: f"r{count}" for count, end in enumerate(irrational, 1)}

    def __str__(self) -> str:
        names, parts = self.names(), [""]

        def show(end: Number | None, infinite: str) -> str:
            return infinite if end is None else names[end] if isinstance(end, AlgebraicNumber) else show_rational(end)

        for interval in self.intervals:
            lower, upper = show(interval.lower, "-inf"), show(interval.upper, "inf")
            if not interval.is_point:
                parts.append(f"{'(['[interval.lower_closed]}{lower}, {upper}{')]'[interval.upper_closed]}")
            elif parts[-1].endswith("}"):
                parts[-1] = f"{parts[-1][:-1]}, {lower}}}"
            else:
                parts.append(f"{{{lower}}}")
        return " U ".join(parts[1:]) or "{}"


@frozen
class SignChart:
    """The signs of some polynomials from left to right: rows alternate between intervals and the points."""

    variable: str
    polynomials: tuple[tuple[int, ...], ...]  # coefficients, the constant first
    points: tuple[Number, ...]
    rows: tuple[tuple[int, ...], ...]

    @property
    def assignments(self) -> list[tuple[int, ...]]:
        """All consistent sign assignments."""
        return list(dict.fromkeys(self.rows))
