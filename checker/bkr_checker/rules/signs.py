"""What is known of signs."""

from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from attrs import Factory, define

from ..limits import Limits
from ..loader import read_monomial
from ..polynomial import (
    MASK,
    WIDTH,
    Polynomial,
    Shape,
    check_degree,
    is_constant,
    leading,
    power,
    product,
    sign,
)
from ..records import Factorisation, Terms
from . import lookup, require

Signs = frozenset[int]
Fact = tuple[Polynomial, Signs]
ONLY = {s: frozenset([s]) for s in (-1, 0, 1)}
ANY = frozenset(ONLY)
SATISFYING = {"<": ONLY[-1], "=": ONLY[0], ">": ONLY[1]}
SATISFYING |= {">=": ANY - ONLY[-1], "!=": ANY - ONLY[0], "<=": ANY - ONLY[1]}


@define
class Context:
    """What the records of one answer share."""

    variables: int
    limits: Limits
    integer: Callable[[int], int]
    polynomials: list[Polynomial] = Factory(list)
    factorisations: dict[Shape, list[tuple[Shape, int]]] = Factory(dict)

    def polynomial(self, index: int) -> Polynomial:
        return lookup(self.polynomials, index, "polynomial")

    def load(self, terms: Terms) -> Polynomial:
        return Polynomial({_pack(m, self.variables, self.limits.degree): self.integer(c) for m, c in terms.items()})


@lru_cache(maxsize=4096)
def _pack(monomial: str, variables: int, degree_limit: int) -> int:
    exponents = read_monomial(monomial)
    check_degree(sum(exponents.values()), degree_limit)
    return sum(e << WIDTH * lookup(range(variables), x, "variable") for x, e in exponents.items())


def check_factorisation(record: Factorisation, context: Context) -> None:
    shape, _ = context.polynomial(record.polynomial).normal
    factors = [(context.polynomial(index), exponent) for index, exponent in record.factors]
    require(all(e >= 1 and not is_constant(f) for f, e in factors), "factorisation", "a factor is trivial")
    require(sum(e for _, e in factors) >= 2, "factorisation", "the exponents add up to less than 2")
    expanded = product([power(f, e, context.limits) for f, e in factors], context.limits)
    require(expanded.normal[0] == shape, "factorisation", "the product is not alike to the polynomial")
    require(shape not in context.factorisations, "factorisation", "an alike polynomial already has one")
    # Shapes have positive leads, so the shape is a positive multiple of the product of its factors' shapes.
    context.factorisations[shape] = [(f.normal[0], e) for f, e in factors]


@cache
def _times(left: Signs, right: Signs, exponent_is_even: bool = False) -> Signs:
    return frozenset(s * (t * t if exponent_is_even else t) for s in left for t in right)


@define
class Case:
    context: Context
    allowed: dict[Shape, Signs] = Factory(dict)

    def adding(self, facts: Iterable[Fact]) -> "Case":
        allowed = dict(self.allowed)
        for p, signs in facts:
            shape, orientation = p.normal
            allowed[shape] = allowed.get(shape, ANY) & _times(signs, ONLY[orientation])
        return Case(self.context, allowed)

    def possible(self, p: Polynomial) -> Signs:
        if is_constant(p):
            return ONLY[sign(p.get(0, 0))]
        shape, orientation = p.normal
        return _times(self._possible(shape), ONLY[orientation])

    def _possible(self, shape: Shape) -> Signs:
        signs = ONLY[1] if shape in self.context.factorisations else ANY
        for factor, exponent in self.context.factorisations.get(shape, ()):
            signs = _times(signs, self._possible(factor), exponent % 2 == 0)
        return signs & self.allowed.get(shape, ANY)

    def established(self, p: Polynomial) -> int | None:
        signs = self.possible(p)
        return min(signs) if len(signs) == 1 else None


class Trimmed(NamedTuple):
    polynomial: Polynomial
    degree: int
    far_left: int  # the sign of the leading term at minus infinity
    far_right: int


def trim(p: Polynomial, x: int, case: Case) -> Trimmed:
    """Rule `leading`."""
    while p:
        degree, coefficient = leading(p, x)
        if lead := case.established(coefficient):
            return Trimmed(p, degree, -lead if degree % 2 else lead, lead)
        require(lead == 0, "leading", f"the sign of the coefficient of degree {degree} is not established")
        p = Polynomial({m: c for m, c in p.items() if m >> WIDTH * x & MASK < degree})
    return Trimmed(p, -1, 0, 0)
