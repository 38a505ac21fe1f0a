"""Exact, sparse polynomials over the integers.

A monomial is one integer, with the exponent of variable i in its i-th field of 32 bits. So monomials
multiply by adding, and compare lexicographically. Every total degree passes `check_degree` before the
monomial is made, so a field never overflows, and a monomial modulo 2^32 - 1 is its total degree.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, reduce
from heapq import heappop, heappush
from math import gcd
from operator import or_

from .errors import LimitReached
from .limits import Limits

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


def sign(number: int) -> int:
    return (number > 0) - (number < 0)


def constant(number: int) -> Polynomial:
    return Polynomial({0: number} if number else {})


def is_constant(p: Polynomial) -> bool:
    return not any(p)


def powers(monomial: int) -> dict[int, int]:
    """The exponent of each variable that occurs."""
    exponents = {}
    while monomial:
        x = (monomial.bit_length() - 1) // WIDTH
        exponents[x] = monomial >> WIDTH * x
        monomial -= exponents[x] << WIDTH * x
    return exponents


def variables(p: Polynomial) -> set[int]:
    return set(powers(reduce(or_, p, 0)))


def total_degree(p: Polynomial) -> int:
    return max([m % MASK for m in p], default=0)


def check_degree(degree: int, limit: int) -> None:
    if degree > limit or degree >= MASK:
        raise LimitReached("degree")


def scale(p: Polynomial, factor: int) -> Polynomial:
    """p times a non-zero integer."""
    return p if factor == 1 else Polynomial({m: c * factor for m, c in p.items()})


def add(*summands: Polynomial) -> Polynomial:
    *others, longest = sorted(summands, key=len)
    total = Polynomial(longest)
    for p in others:
        for m, c in p.items():
            if coefficient := total.pop(m, 0) + c:
                total[m] = coefficient
    return total


def multiply(p: Polynomial, q: Polynomial, limits: Limits) -> Polynomial:
    if p == ONE or not q:
        return q
    if q == ONE or not p:
        return p
    check_degree(total_degree(p) + total_degree(q), limits.degree)
    p_bits, q_bits = max(map(abs, p.values())).bit_length(), max(map(abs, q.values())).bit_length()
    limits.check("digits", (p_bits + q_bits) * 3 // 10)
    size = (1 + p_bits // 1024) * (1 + q_bits // 1024) + (max(p) + max(q)).bit_length() // 1024
    limits.check("expansion", len(p) * len(q) * size)
    terms: dict[int, int] = {}
    for m, c in p.items():
        for n, d in q.items():
            terms[m + n] = terms.get(m + n, 0) + c * d
    return Polynomial(terms if all(terms.values()) else {m: c for m, c in terms.items() if c})


def product(factors: Iterable[Polynomial], limits: Limits) -> Polynomial:
    return reduce(lambda p, q: multiply(p, q, limits), factors, ONE)


def power(p: Polynomial, exponent: int, limits: Limits) -> Polynomial:
    check_degree(total_degree(p) * exponent, limits.degree)
    if list(p.values()) == [1]:
        return Polynomial({max(p) * exponent: 1})
    result = ONE
    for bit in f"{exponent:b}":
        result = product([result, result, p if bit == "1" else ONE], limits)
    return result


def divide(p: Polynomial, divisor: Polynomial, limits: Limits) -> Polynomial | None:
    """The exact quotient by a non-zero divisor, or None if there is none."""
    lead = max(divisor)
    if lead == 0:  # the only case in one variable, where long division would be the bottleneck
        parts = {m: divmod(c, divisor[0]) for m, c in p.items()}
        return None if any(r for _, r in parts.values()) else Polynomial({m: q for m, (q, _) in parts.items()})
    quotient, rest, pending = Polynomial(), dict(p), sorted(-m for m in p)
    needed, room = powers(lead).items(), total_degree(p) - total_degree(divisor)
    while pending:
        if rest[m := -heappop(pending)]:
            c, left = divmod(rest[m], divisor[lead])
            if left or any(m >> WIDTH * x & MASK < e for x, e in needed) or (m - lead) % MASK > room:
                return None
            quotient[m - lead] = c
            limits.check("expansion", len(quotient) * len(divisor) * (1 + c.bit_length() // 1024))
            for n, d in divisor.items():
                if (target := m - lead + n) not in rest:
                    heappush(pending, -target)
                rest[target] = rest.get(target, 0) - c * d
    return quotient


def derivative(p: Polynomial, x: int) -> Polynomial:
    shift = WIDTH * x
    return Polynomial({m - (1 << shift): c * e for m, c in p.items() if (e := m >> shift & MASK)})


def leading(p: Polynomial, x: int) -> tuple[int, Polynomial]:
    """The degree in x, which is -1 for zero, and the coefficient of that power."""
    shift = WIDTH * x
    degree = max([m >> shift & MASK for m in p], default=-1)
    return degree, Polynomial({m - (degree << shift): c for m, c in p.items() if m >> shift & MASK == degree})


def sign_at(p: Polynomial, point: Fraction, limits: Limits) -> int:
    """The sign of a polynomial in one variable, by Horner's rule with the denominator cleared."""
    (n, d), degree = point.as_integer_ratio(), total_degree(p)
    limits.check("digits", degree * (max(abs(n), d).bit_length() - 1) * 3 // 10)
    value, cleared = 0, 1
    for m in sorted(p, reverse=True):
        gap, degree = degree - m % MASK, m % MASK
        cleared *= d**gap
        value = value * n**gap + p[m] * cleared
    return sign(value * n**degree)


ZERO, ONE = constant(0), constant(1)
