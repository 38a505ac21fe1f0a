"""Conjunctions of sign conditions (literals) on polynomials, as a proof assumes them."""

from __future__ import annotations

import math
from functools import partial

from attrs import Factory, define

from ..algebra.parametric import Parametric
from ..algebra.points import Point
from ..algebra.polynomials import Factors, Polynomial
from ..signs import ANY, NONZERO, ONLY, ZERO

# For each polynomial, the signs that it is confined to.
Literals = dict[Polynomial, int]


@define(eq=False, repr=False)
class Conditions:
    """Literals on squarefree polynomials, and the factorisations that lead from them to other polynomials."""

    literals: Literals = Factory(dict)
    factorisations: dict[Polynomial, Factors] = Factory(dict)

    def assume(self, polynomial: Polynomial, signs: int) -> None:
        """Add a literal as it stands. An earlier one on the same polynomial is narrowed by it."""
        self.literals[polynomial] = self.literals.get(polynomial, ANY) & signs

    def adopt(self, other: Conditions, bound: int = 0) -> None:
        """Take over other conditions, except for their literals on the variables in the mask `bound`."""
        for polynomial, signs in other.literals.items():
            if not polynomial.variables & bound:
                self.assume(polynomial, signs)
        self.factorisations.update(other.factorisations)

    def mentions(self, variable: int) -> bool:
        """Whether the variable occurs in some literal."""
        return any(polynomial.variables >> variable & 1 for polynomial in self.literals)

    def holds_at(self, point: Point) -> bool:
        return point.satisfies(self.literals)

    def confine(self, polynomial: Polynomial, signs: int, point: Point) -> None:
        """Add literals on the factors, true at the point, that confine the polynomial to these signs."""
        factors = self.factorisations[polynomial] = polynomial.factors
        if signs == NONZERO:
            for factor, _ in factors:
                self.assume(factor, NONZERO)
            return
        if signs & ZERO and not _odd_factors_suffice(factors, signs, point):
            vanishing = (f for f, _ in factors if not f.variables & ~point.assigned and point.sign(f) == 0)
            self.assume(next(vanishing), ZERO)
            return
        for factor, exponent in factors:
            if exponent % 2:
                self.assume(factor, ONLY[point.sign(factor)] | signs & ZERO if point.sign(factor) else signs)
            elif not signs & ZERO:
                self.assume(factor, NONZERO)

    def arithmetic(self, variable: int, point: Point) -> Parametric:
        """Arithmetic in the variable, which assumes here each sign at the point that it relies on."""
        return Parametric(variable, point.ring, partial(self.establish, point=point))

    def establish(self, polynomial: Polynomial, point: Point) -> int:
        """Return the polynomial's sign at the point, and add literals on its factors that imply this sign."""
        sign = 1
        for factor, exponent in polynomial.factors:
            sign *= point.sign(factor) ** exponent
            if not sign:
                break
        self.confine(polynomial, ONLY[sign], point)
        return sign


def _odd_factors_suffice(factors: Factors, signs: int, point: Point) -> bool:
    """Whether weak signs of the factors with odd exponents confine the product to a weak sign."""
    odd = [factor for factor, exponent in factors if exponent % 2]
    if signs == ZERO or any(factor.variables & ~point.assigned for factor in odd):
        return False
    product = math.prod([point.sign(factor) for factor in odd])
    return bool(ONLY[product] & signs) and (product != 0 or len(odd) == 1)
