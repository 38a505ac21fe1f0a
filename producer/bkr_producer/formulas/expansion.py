"""Arithmetic on a statement's polynomials, which bounds each result's size before computing it."""

from typing import Any

from flint import fmpq, fmpq_poly

from ..algebra.polynomials import Raw, Ring
from ..limits import Limits
from ..syntax import Monomial

# A coefficient counts as one small term for each so many bits.
SMALL_BITS = 1024

# A numerator and a positive denominator, formed as spec/certificate.md says.
Fraction = tuple[Raw, Raw]


class Expander:
    """Multiplies out polynomials and fractions, and raises `LimitError` rather than exceed a limit."""

    def __init__(self, ring: Ring, limits: Limits) -> None:
        self.ring, self.limits = ring, limits
        self.one = self.monomials([Monomial(fmpq(1))])

    def monomials(self, monomials: list[Monomial]) -> Raw:
        """The sum of the monomials, which is dense if the ring has just one variable."""
        ring = self.ring
        if ring.single:
            coefficients: list[Any] = [0] * (max([m.exponent for m in monomials], default=0) + 1)
            for monomial in monomials:
                coefficients[monomial.exponent] += monomial.coefficient
            return fmpq_poly(coefficients)
        total = ring.rationals.constant(0)
        for monomial in monomials:
            if monomial.variable:
                total += ring.rationals.gen(ring.index[monomial.variable]) ** monomial.exponent * monomial.coefficient
            else:
                total += monomial.coefficient
        return total

    def multiply(self, left: Any, right: Any) -> Any:
        """The product of two raw polynomials, if its degree, its coefficients and the work are within the limits."""
        (left_terms, left_bits), (right_terms, right_bits) = _size(left), _size(right)
        self.limits.require("degree", _degree(left) + _degree(right))
        self.limits.require_bits(left_bits + right_bits)
        weight = (1 + left_bits // SMALL_BITS) * (1 + right_bits // SMALL_BITS)
        if left_terms * right_terms * weight > self.limits.expansion:
            self.limits.require("expansion", _nonzero_terms(left) * _nonzero_terms(right) * weight)
        return left * right

    def power(self, base: Raw, exponent: int) -> Raw:
        """The power for an exponent of at least 1, by repeated squaring."""
        self.limits.require("degree", _degree(base) * exponent)
        result = base
        for bit in bin(exponent)[3:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, base)
        return result

    def added(self, left: Fraction, right: Fraction) -> Fraction:
        """The sum of two fractions, over the product of their denominators. As in the checker, nothing is cancelled."""
        top = self.multiply(left[0], right[1]) + self.multiply(right[0], left[1])
        return top, self.multiply(left[1], right[1])

    def multiplied(self, left: Fraction, right: Fraction) -> Fraction:
        return self.multiply(left[0], right[0]), self.multiply(left[1], right[1])

    def raised(self, base: Fraction, exponent: int) -> Fraction:
        return self.power(base[0], exponent), self.power(base[1], exponent)

    def variables(self, raw: Raw) -> int:
        """The mask of the variables that occur."""
        degrees = (raw.degree(),) if isinstance(raw, fmpq_poly) else raw.degrees()
        return sum(1 << variable for variable, degree in enumerate(degrees) if degree > 0)


def _degree(raw: Raw) -> int:
    return raw.degree() if isinstance(raw, fmpq_poly) else int(raw.total_degree())


def _size(raw: Raw) -> tuple[int, int]:
    """A quick bound on the number of terms, and the bits of the largest coefficient."""
    if isinstance(raw, fmpq_poly):
        return raw.length(), max(raw.numer().height_bits(), raw.denom().bit_length())
    return len(raw), max([c.height_bits() for c in raw.coeffs()], default=0)


def _nonzero_terms(raw: Raw) -> int:
    return len([coefficient for coefficient in raw.coeffs() if coefficient])
