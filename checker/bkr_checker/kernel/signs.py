"""What is known of signs in a case (spec/certificate.md, "What is known of signs")."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from .errors import Rejected
from .formula import Relation
from .polynomial import Polynomial, Shape, sign
from .table import Table

Signs = frozenset[int]

ANY: Signs = frozenset({-1, 0, 1})
ONLY: dict[int, Signs] = {-1: frozenset({-1}), 0: frozenset({0}), 1: frozenset({1})}
SATISFYING: dict[Relation, Signs] = {
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
    "=": frozenset({0}),
    "!=": frozenset({-1, 1}),
    ">=": frozenset({0, 1}),
    ">": frozenset({1}),
}

_STEPS_PER_LOOKUP = 5


class Fact(NamedTuple):
    """The polynomial has one of these signs."""

    polynomial: Polynomial
    signs: Signs


class Trimmed(NamedTuple):
    """A polynomial in x whose leading coefficient has an established sign. Zero has degree -1, and the signs 0."""

    polynomial: Polynomial
    degree: int
    far_left: int  # the sign of the leading term at minus infinity
    far_right: int


@cache
def signs_of_product(left: Signs, right: Signs) -> Signs:
    """The signs that a product can have."""
    return frozenset(s * t for s in left for t in right)


def signs_of_power(base: Signs, exponent: int) -> Signs:
    """The signs that a power can have, if its exponent is at least 1."""
    if exponent % 2 == 1:
        return base
    return frozenset(s * s for s in base)


class Case:
    """A list of facts. At a point that satisfies them, every polynomial has one of its possible signs.

    Contradictory facts can leave no possible sign. Whatever is concluded then is harmless, as there is no such point.
    """

    def __init__(self, table: Table, facts: Iterable[Fact] = ()) -> None:
        self.table = table
        self.allowed: dict[Shape, Signs] = {}  # by the facts alone
        self._possible: dict[Shape, Signs] = {}  # by the facts and the factorisations, as far as they were asked for
        for fact in facts:
            self.add(fact)

    def add(self, fact: Fact) -> None:
        """Take in one more fact."""
        shape, orientation = fact.polynomial.normal()
        self.table.budget.spend(_STEPS_PER_LOOKUP + len(shape))
        signs_of_shape = signs_of_product(fact.signs, ONLY[orientation])
        self.allowed[shape] = self.allowed.get(shape, ANY) & signs_of_shape
        self._possible.clear()

    def possible(self, polynomial: Polynomial) -> Signs:
        """The possible signs of a polynomial."""
        self.table.budget.spend(_STEPS_PER_LOOKUP + len(polynomial.terms))
        if polynomial.is_constant():
            return ONLY[sign(polynomial.constant_term())]
        shape, orientation = polynomial.normal()
        return signs_of_product(self._possible_for(shape), ONLY[orientation])

    def _possible_for(self, shape: Shape) -> Signs:
        """The signs that the facts on a shape allow, and its factorisation too."""
        signs = self.allowed.get(shape, ANY)
        factors = self.table.factorisations.get(shape)
        if factors is None:
            return signs
        if shape not in self._possible:  # factorisations may share factors, at any depth
            self.table.budget.spend(_STEPS_PER_LOOKUP * len(factors) + len(shape))
            product = ONLY[1]
            for base, exponent in factors:
                product = signs_of_product(product, signs_of_power(self._possible_for(base), exponent))
            self._possible[shape] = signs & product
        return self._possible[shape]

    def implies(self, fact: Fact) -> bool:
        """Whether every possible sign of the fact's polynomial is one of the fact's."""
        return self.possible(fact.polynomial) <= fact.signs

    def established(self, polynomial: Polynomial) -> int | None:
        """The only possible sign, if there is just one."""
        signs = self.possible(polynomial)
        if len(signs) != 1:
            return None
        [only] = signs
        return only

    def trim(self, polynomial: Polynomial, x: int) -> Trimmed:
        """Rule `leading`: once the leading terms in x that vanish are dropped, the next one has an established sign."""
        while not polynomial.is_zero():
            degree, coefficient = polynomial.leading(x)
            lead = self.established(coefficient)
            if lead is None:
                raise Rejected("leading", f"the sign of the coefficient of degree {degree} is not established")
            if lead != 0:
                return Trimmed(polynomial, degree, far_left=lead * (-1) ** degree, far_right=lead)
            polynomial = polynomial.below(x, degree)
        return Trimmed(polynomial, degree=-1, far_left=0, far_right=0)
