"""Computes with rational functions: quotients of multivariate polynomials over the rationals, in lowest terms."""

from __future__ import annotations

import math

from attrs import frozen
from flint import fmpq, fmpq_mpoly, fmpz

# Prime factors with more bits than this are not looked for in a number under a root.
SMALL_PRIME_BITS = 20


@frozen
class Ratio:
    """The rational function top/bottom. The bottom's leading coefficient is 1, so equal ratios have equal parts."""

    top: fmpq_mpoly
    bottom: fmpq_mpoly

    @staticmethod
    def of(top: fmpq_mpoly, bottom: fmpq_mpoly | None = None) -> Ratio:
        """top/bottom in lowest terms, or else the polynomial top as a ratio."""
        if bottom is None:
            return Ratio(top, top.context().constant(1))
        if bottom.is_zero():
            raise ZeroDivisionError
        common = top.gcd(bottom)
        common *= (bottom / common).leading_coefficient()
        return Ratio(top / common, bottom / common)

    def __add__(self, other: Ratio) -> Ratio:
        return Ratio.of(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __neg__(self) -> Ratio:
        return Ratio(-self.top, self.bottom)

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio.of(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: Ratio) -> Ratio:
        return Ratio.of(self.top * other.bottom, self.bottom * other.top)

    def __pow__(self, exponent: int) -> Ratio:
        return Ratio(self.top**exponent, self.bottom**exponent)

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def number(self, value: int | fmpq) -> Ratio:
        """A constant in the same variables."""
        return Ratio.of(self.top.context().constant(value))

    def is_number(self) -> bool:
        return self.top.is_constant() and self.bottom.is_constant()

    def mentions(self, variable: int) -> bool:
        return self.top.degrees()[variable] > 0 or self.bottom.degrees()[variable] > 0

    def powers(self, degree: int) -> tuple[Ratio, Ratio]:
        """q and t such that this nonzero ratio is q^degree * t, with as little in t as factoring allows."""
        (top_number, top_factors), (bottom_number, bottom_factors) = self.top.factor(), self.bottom.factor()
        number = top_number / bottom_number
        outside = self.number(fmpq(_whole_root(number.p, degree), _whole_root(number.q, degree)))
        for factor, exponent in top_factors:
            outside *= Ratio.of(factor) ** (int(exponent) // degree)
        for factor, exponent in bottom_factors:
            outside /= Ratio.of(factor) ** (int(exponent) // degree)
        inside = self / outside**degree
        if degree == 2 and inside.is_number():
            # People write sqrt(2)/2, and not sqrt(1/2).
            outside /= self.number(fmpq(inside.top.leading_coefficient().q))
        return outside, self / outside**degree

    def as_power(self, coprime: int) -> tuple[Ratio, int]:
        """This ratio as a base and the highest exponent that shares no factor with `coprime`."""
        highest = 0 if self.is_number() else math.gcd(int(self.top.total_degree()), int(self.bottom.total_degree()))
        for exponent in range(highest, 1, -1):
            if math.gcd(exponent, coprime) == 1 and highest % exponent == 0:
                base, rest = self.powers(exponent)
                if rest == self.number(1):
                    return base, exponent
        return self, 1

    def shared_part(self, other: Ratio) -> Ratio:
        """The part of this ratio that is made of the irreducible factors which the other has too, above or below."""
        part = self.number(1)
        for polynomial, is_above in (self.top, True), (self.bottom, False):
            for factor, exponent in polynomial.factor()[1]:
                if (other.top * other.bottom % factor).is_zero():
                    power = Ratio.of(factor) ** int(exponent)
                    part = part * power if is_above else part / power
        return part


def coefficients(polynomial: fmpq_mpoly, variable: int) -> list[fmpq_mpoly]:
    """The polynomial's coefficients in one variable, from the constant term up."""
    found, generator = [], polynomial.context().gen(variable)
    while not polynomial.is_zero():
        polynomial, lowest = divmod(polynomial, generator)
        found.append(lowest)
    return found


def _whole_root(number: fmpz, degree: int) -> fmpz:
    """A positive integer whose `degree`-th power divides the number, as large as a partial factorisation shows."""
    root = fmpz(1)
    for factor, exponent in abs(number).factor_smooth(SMALL_PRIME_BITS):
        power = factor**exponent
        is_power = power.root(degree) ** degree == power
        root *= power.root(degree) if is_power else factor ** (exponent // degree)
    return root
