"""Exact, sparse polynomials over the integers.

A monomial is one integer, with the exponent of variable i in its i-th field of 32 bits. So monomials
multiply by adding, and compare lexicographically. Every total degree passes `check_degree` before the
monomial is made, so a field never overflows, and a monomial modulo 2^32 - 1 is its total degree.
"""

from fractions import Fraction
from functools import cached_property, reduce
from math import gcd
from operator import or_

from .untrusted.errors import LimitReached
from .untrusted.limits import Limits

WIDTH = 32
MASK = 2**WIDTH - 1
Shape = frozenset[tuple[int, int]]


class Polynomial(dict[int, int]):
    """Monomials with their non-zero coefficients. It never changes once it is built."""

    @cached_property
    def normal(self) -> tuple[Shape, int]:
        """The primitive multiple with a positive lead, which alike polynomials share; and the lead's sign."""
        content = gcd(*self.values()) * sign(self[max(self)]) if self else 0
        return frozenset([(m, c // content) for m, c in self.items()]), sign(content)

    def is_constant(self) -> bool:
        return not any(self)

    def variables(self) -> set[int]:
        fields = reduce(or_, self, 0)
        return {x for x in range(fields.bit_length() // WIDTH + 1) if fields >> WIDTH * x & MASK}

    def total_degree(self) -> int:
        return max([m % MASK for m in self]) if self else 0

    def scale(self, factor: int) -> "Polynomial":
        """The product with a non-zero integer."""
        return self if factor == 1 else Polynomial({m: c * factor for m, c in self.items()})

    def times(self, other: "Polynomial", limits: Limits) -> "Polynomial":
        if not self or not other:
            return ZERO
        limits.check_product(self.items(), other.items())
        if self.is_constant():
            return other.scale(self[0])
        check_degree(self.total_degree() + other.total_degree(), limits.degree)
        terms: dict[int, int] = {}
        for m, c in self.items():
            for n, d in other.items():
                terms[m + n] = terms.get(m + n, 0) + c * d
        return Polynomial(terms if all(terms.values()) else {m: c for m, c in terms.items() if c})

    def power(self, exponent: int, limits: Limits) -> "Polynomial":
        check_degree(self.total_degree() * exponent, limits.degree)
        if exponent and list(self.values()) in ([], [1], [-1]):  # no limit bounds the exponent of 0, 1 or -1
            return Polynomial({m * exponent: c if exponent % 2 else 1 for m, c in self.items()})
        result = ONE
        for bit in f"{exponent:b}":
            result = result.times(result, limits).times(self if bit == "1" else ONE, limits)
        return result

    def derivative(self, x: int) -> "Polynomial":
        shift = WIDTH * x
        return Polynomial({m - (1 << shift): c * e for m, c in self.items() if (e := m >> shift & MASK)})

    def leading(self, x: int) -> tuple[int, "Polynomial"]:
        """The degree in x, which is -1 for zero, and the coefficient of that power."""
        shift = WIDTH * x
        degree = max([m >> shift & MASK for m in self]) if self else -1
        return degree, Polynomial({m - (degree << shift): c for m, c in self.items() if m >> shift & MASK == degree})

    def sign_at(self, point: Fraction, limits: Limits) -> int:
        """The sign of a polynomial in one variable, by Horner's rule with the denominator cleared."""
        (n, d), degree = point.as_integer_ratio(), self.total_degree()
        limits.check_value(degree, max(abs(n), d))
        value, cleared = 0, 1
        for m in sorted(self, reverse=True):
            gap, degree = degree - m % MASK, m % MASK
            cleared *= d**gap
            value = value * n**gap + self[m] * cleared
        return sign(value * n**degree)


ZERO, ONE = Polynomial(), Polynomial({0: 1})


def sign(number: int) -> int:
    return (number > 0) - (number < 0)


def check_degree(degree: int, limit: int) -> None:
    if degree > limit or degree >= MASK:
        raise LimitReached("degree")


def add(*summands: Polynomial) -> Polynomial:
    *others, longest = sorted(summands, key=len)
    total = Polynomial(longest)
    for p in others:
        for m, c in p.items():
            if coefficient := total.pop(m, 0) + c:
                total[m] = coefficient
    return total


def product(factors: list[Polynomial], limits: Limits) -> Polynomial:
    return reduce(lambda p, q: p.times(q, limits), factors)
