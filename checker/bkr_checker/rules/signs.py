"""What is known of signs."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from ..polynomial import MASK, WIDTH, Polynomial, Shape, check_degree, product, sign
from ..records import Answer, Factorisation, Terms
from ..untrusted.limits import Limits
from . import Integer, check_each, lookup, require

Signs = frozenset[int]
Fact = tuple[Polynomial, Signs]
ONLY, ANY = {s: frozenset([s]) for s in (-1, 0, 1)}, frozenset([-1, 0, 1])
SATISFYING = {"<": ONLY[-1], "=": ONLY[0], ">": ONLY[1], ">=": ANY - {-1}, "!=": ANY - {0}, "<=": ANY - {1}}


class Context:
    """The polynomials of one answer, and their checked factorisations."""

    def __init__(self, answer: Answer, variables: int, limits: Limits, integer: Integer) -> None:
        self.variables, self.limits, self.integer = variables, limits, integer
        self.polynomials = check_each("polynomials", self.load, answer.polynomials)
        self.factorisations: dict[Shape, list[tuple[Shape, int]]] = {}
        check_each("factorisations", self.check_factorisation, answer.factorisations)

    def polynomial(self, index: int) -> Polynomial:
        return lookup(self.polynomials, index, "polynomial")

    def load(self, terms: Terms) -> Polynomial:
        variables, degree_limit = self.variables, self.limits.degree
        return Polynomial({_pack(m, variables, degree_limit): self.integer(c) for m, c in terms.items() if c})

    def check_factorisation(self, record: Factorisation) -> None:
        shape, _ = (whole := self.polynomial(record.polynomial)).normal
        factors = [(self.polynomial(index), exponent) for index, exponent in record.factors]
        require(all(e >= 1 and not f.is_constant() for f, e in factors), "factorisation", "a factor is trivial")
        require(sum(e for _, e in factors) >= 2, "factorisation", "the exponents add up to less than 2")
        require(sum(e * f.total_degree() for f, e in factors) == whole.total_degree(), "factorisation", "wrong degree")
        expanded = product([f.power(e, self.limits) for f, e in factors], self.limits)
        require(expanded.normal[0] == shape, "factorisation", "the product is not alike to the polynomial")
        require(shape not in self.factorisations, "factorisation", "an alike polynomial already has one")
        # Shapes have positive leads, so the shape is a positive multiple of the product of its factors' shapes.
        self.factorisations[shape] = [(f.normal[0], e) for f, e in factors]


@lru_cache(maxsize=4096)
def _pack(monomial: str, variables: int, degree_limit: int) -> int:
    powers = [(int(x), int(e or 1)) for x, e in re.findall(r"x([0-9]+)\^?([0-9]*)", monomial)]
    check_degree(sum(e for _, e in powers), degree_limit)
    return sum(e << WIDTH * lookup(range(variables), x, "variable") for x, e in powers)


@cache
def _times(left: Signs, right: Signs, exponent_is_even: bool = False) -> Signs:
    return frozenset(s * (t * t if exponent_is_even else t) for s in left for t in right)


class Trimmed(NamedTuple):
    polynomial: Polynomial
    degree: int
    far_left: int  # the sign of the leading term at minus infinity
    far_right: int


class Case:
    def __init__(self, context: Context, facts: Iterable[Fact] = ()) -> None:
        self.context, self.allowed, self.known = context, dict[Shape, Signs](), dict[Shape, Signs]()
        for p, signs in facts:
            shape, orientation = p.normal
            self.allowed[shape] = self.allowed.get(shape, ANY) & _times(signs, ONLY[orientation])

    def possible(self, p: Polynomial) -> Signs:
        if p.is_constant():
            return ONLY[sign(p.get(0, 0))]
        shape, orientation = p.normal
        return _times(self._possible(shape), ONLY[orientation])

    def _possible(self, shape: Shape) -> Signs:
        signs = ONLY[1] if shape in self.context.factorisations else ANY
        for factor, exponent in self.context.factorisations.get(shape, ()):
            if factor not in self.known:  # factorisations may share factors, at any depth
                self.known[factor] = self._possible(factor)
            signs = _times(signs, self.known[factor], exponent % 2 == 0)
        return signs & self.allowed.get(shape, ANY)

    def established(self, p: Polynomial) -> int | None:
        return min(signs) if len(signs := self.possible(p)) == 1 else None

    def trim(self, p: Polynomial, x: int) -> Trimmed:
        """Rule `leading`."""
        while p:
            degree, coefficient = p.leading(x)
            if lead := self.established(coefficient):
                return Trimmed(p, degree, -lead if degree % 2 else lead, lead)
            require(lead == 0, "leading", f"the sign of the coefficient of degree {degree} is not established")
            p = Polynomial({m: c for m, c in p.items() if m >> WIDTH * x & MASK < degree})
        return Trimmed(p, -1, 0, 0)
