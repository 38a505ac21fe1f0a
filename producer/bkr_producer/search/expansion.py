"""Arithmetic on a statement's polynomials, which bounds each result's size before computing it."""

from typing import Any

from flint import fmpq, fmpq_poly

from ..algebra.polynomials import Raw, Ring
from ..limits import Limits
from ..syntax import Monomial

# Coefficients whose sizes in bits multiply to this cost as much again as a product of small terms.
BITS_SQUARED_PER_PRODUCT = 500_000


class Expander:
    def __init__(self, ring: Ring, limits: Limits) -> None:
        self.ring, self.limits = ring, limits
        self.one = self.monomials([Monomial(fmpq(1))])

    def monomials(self, monomials: list[Monomial]) -> Raw:
        """Their sum."""
        ring = self.ring
        if ring.single:
            coefficients: list[Any] = [0] * (max([m.exponent for m in monomials], default=0) + 1)
            for monomial in monomials:
                coefficients[monomial.exponent] += monomial.coefficient
            return fmpq_poly(coefficients)
        terms: dict[tuple[int, ...], fmpq] = {}
        for monomial in monomials:
            exponents = [0] * (len(ring.variables) + 1)
            if monomial.variable:
                exponents[ring.index[monomial.variable]] = monomial.exponent
            key = tuple(exponents)
            terms[key] = terms.get(key, 0) + monomial.coefficient
        return ring.rationals.from_dict(terms)

    def add(self, left: Any, right: Any) -> Any:
        return left + right

    def multiply(self, left: Any, right: Any) -> Any:
        (left_terms, left_bits), (right_terms, right_bits) = _size(left), _size(right)
        degrees = [a + b for a, b in zip(_degrees(left), _degrees(right), strict=True)]
        self.limits.require("degree", int(max(degrees)))
        self.limits.require_bits(left_bits + right_bits)
        weight = 1 + left_bits * right_bits // BITS_SQUARED_PER_PRODUCT
        if left_terms * right_terms * weight > self.limits.expansion:
            self.limits.require("expansion", _nonzero_terms(left) * _nonzero_terms(right) * weight)
        return left * right

    def power(self, base: Raw, exponent: int) -> Raw:
        self.limits.require("degree", int(max(_degrees(base))) * exponent)
        result = base
        for bit in bin(exponent)[3:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, base)
        return result

    def variables(self, raw: Raw) -> int:
        return sum(1 << variable for variable, degree in enumerate(_degrees(raw)) if degree > 0)


def _degrees(raw: Raw) -> tuple[int, ...]:
    return (raw.degree(),) if isinstance(raw, fmpq_poly) else raw.degrees()


def _size(raw: Raw) -> tuple[int, int]:
    """A quick bound on the number of terms, and the bits of the largest coefficient."""
    if isinstance(raw, fmpq_poly):
        return raw.length(), max(raw.numer().height_bits(), raw.denom().bit_length())
    return len(raw), max([c.height_bits() for c in raw.coeffs()], default=0)


def _nonzero_terms(raw: Raw) -> int:
    return sum(1 for coefficient in raw.coeffs() if coefficient)
