"""The axioms of incremental linearisation: facts on products, added as the linear values get them wrong.

Every fact has one form, that the sign of a product follows from the signs of its factors. Multiplied out, the product
is linear in the monomials. Factors x give sign axioms, a factor x - a that is 0 makes a product linear, and factors x -
a and y - b give McCormick envelopes.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq

from ...algebra.intervals import Box, enclosure
from ...algebra.polynomials import Polynomial
from ...algebra.reals import sign
from ...algebra.terms import Monomial, degree_of, divided
from ...bkr.reasons import Sum
from ...signs import ANY, AT_LEAST, AT_MOST, NONZERO, ONLY, POSITIVE, ZERO, product_signs
from .cubes import Cube
from .search import Cases

# A polynomial, its exponent, and the signs that it is taken to have.
Factor = tuple[Polynomial, int, int]
# Bounds from floats are widened to fractions with this denominator, relative to their size.
GRID = 64


class Products:
    """Adds facts on products to a search, each just once."""

    def __init__(self, cases: Cases) -> None:
        self.cases, self.ring = cases, cases.goal.ring
        self.told: set[tuple[Factor, ...]] = set()
        self.shifts: dict[tuple[Monomial, fmpq], Polynomial] = {}

    def shifted(self, monomial: Monomial, constant: fmpq) -> Polynomial:
        """The polynomial that has the sign of the monomial less the constant."""
        if (monomial, constant) not in self.shifts:
            self.shifts[monomial, constant] = self.ring.of_raw(self.ring.power_product(monomial) - constant)
        return self.shifts[monomial, constant]

    def tell(self, factors: Sequence[Factor]) -> None:
        """Add the cube that the factors have their signs while the product has one that these do not allow."""
        if tuple(factors) in self.told:
            return
        self.told.add(tuple(factors))
        product, signs = self.ring.rationals.constant(1), POSITIVE
        for factor, exponent, allowed in factors:
            product *= factor.rational**exponent
            signs = product_signs(signs, allowed, exponent)
        total = self.ring.of_raw(product)
        self.ring.budget.charge(100)
        literals = [self.cases.literal(factor, allowed) for factor, _, allowed in factors if allowed != ANY]
        proof = Sum.of(total, [(fmpq(1), [(factor, exponent) for factor, exponent, _ in factors])])
        self.cases.exclude(Cube([*literals, self.cases.literal(total, ANY ^ signs)], lambda: [proof]))

    def mend_sign(self, monomial: Monomial) -> None:
        """Rule out the monomial's value, if its sign is not that of its variables' product."""
        value = self.cases.linear.value
        signs = [sign(value(((variable, 1),))) for variable, _ in monomial]
        wanted = math.prod([side**exponent for side, (_, exponent) in zip(signs, monomial, strict=True)])
        found = sign(value(monomial))
        if found == wanted:
            return
        if not wanted:
            self.mend_at(monomial, monomial[signs.index(0)][0], fmpq(0))
            return
        factors = []
        for side, (variable, exponent) in zip(signs, monomial, strict=True):
            allowed = ONLY[side] if exponent % 2 else NONZERO
            factors.append((self.ring.generator(variable), exponent, allowed | ZERO if found else allowed))
        self.tell(factors)

    def mend_at(self, monomial: Monomial, variable: int, value: fmpq) -> None:
        """Add the fact that, where the variable has this value, the monomial is that multiple of its other factors."""
        rest = divided(monomial, variable)
        self.tell([(self.shifted(((variable, 1),), value), 1, ZERO), (self.shifted(rest, fmpq(0)), 1, ANY)])

    def enclose(self, monomial: Monomial, box: Box) -> None:
        """Add the McCormick envelope of the monomial as its last variable times the rest, and so on for the rest."""
        while degree_of(monomial) > 1:
            last, rest = ((monomial[-1][0], 1),), divided(monomial, monomial[-1][0])
            for first, first_signs in self._bounds(last, box):
                for second, second_signs in self._bounds(rest, box):
                    if () not in first.terms and () not in second.terms:
                        continue  # this is about signs alone
                    if first is not second:
                        self.tell([(first, 1, first_signs), (second, 1, second_signs)])
                    elif first_signs == second_signs:
                        self.tell([(first, 2, ANY)])
            if last == rest:
                self.tell([(self.shifted(last, fmpq(0)), 2, ANY)])
            monomial = rest

    def _bounds(self, monomial: Monomial, box: Box) -> list[tuple[Polynomial, int]]:
        """Literals for the monomial's finite bounds in the box, rounded to simple fractions."""
        low, high = enclosure(monomial, box)
        ends = [(-rounded_up(-low), AT_LEAST)] if math.isfinite(low) else []
        ends += [(rounded_up(high), AT_MOST)] if math.isfinite(high) else []
        return [(self.shifted(monomial, end), signs) for end, signs in ends]


def rounded_up(number: float) -> fmpq:
    """The simple fraction that the float stands for, or else one a little above it."""
    simple = Fraction(number).limit_denominator(1000)
    if not math.isclose(simple, number, rel_tol=1e-12):
        step = Fraction(2) ** math.frexp(number)[1] / GRID
        simple = math.ceil(Fraction(number) / step) * step
    return fmpq(simple.numerator, simple.denominator)
