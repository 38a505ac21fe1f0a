"""The constraints of a box's relaxation: products that are at least 0 wherever the literals hold in the box.

Products of faces and literals are those of Sherali and Adams's reformulation-linearisation technique (RLT). For a
monomial x*y they are the McCormick envelope. Products with squares give some of the moment and localising matrices of
Lasserre's hierarchy.

Each literal is multiplied by each face, since several times as many boxes are needed otherwise. Only the monomials that
the problem needs are squared: with all squares of degree 4, one box in eight variables takes seconds.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement

from attrs import define

from .frame import Frame
from .monomials import (
    Faces,
    FloatTerms,
    Monomial,
    degree,
    divisors,
    expanded,
    exponents,
    face_products,
    halves,
    maximal,
    monomial_of,
    unit,
)

# Beyond this, only linear polynomials are squared.
MOST_ROWS = 40


@define
class Condition:
    """A literal or 1, times a polynomial, times the square of any combination of the basis, is at least 0.

    The polynomial is the product of the faces. For an equation it is a monomial, once with each sign.
    """

    literal: int | None
    faces: Faces
    terms: FloatTerms
    basis: Sequence[Monomial] = (0,)

    @property
    def norm(self) -> float:
        """The 1-norm of the polynomial's coefficients, by which the condition is scaled."""
        return sum(map(abs, self.terms.values()))


class Conditions:
    """All the conditions of a relaxation. They have the same shape for all boxes in the same variables.

    The monomials are those that the literals need, and their products by one variable. With these products the error
    near a constrained optimum is of the third order, and else only of the second. The first literal is left out of
    them, since it is mostly an objective, and long.
    """

    def __init__(self, frame: Frame) -> None:
        self.is_equation = frame.is_equation
        self.units = [unit(place) for place in range(len(frame.variables))]
        self.supports = [divisors(monomial_of(m[v] for v in frame.variables) for m in f.monoms()) for f in frame.scaled]
        self.tops = [maximal(support) for support in self.supports]
        own = [monomial for top in self.tops for monomial in top]
        self.basis = divisors([*self.units, *(half for top in maximal(divisors(own)) for half in halves(top))])
        if len(self.basis) > MOST_ROWS:
            self.basis = [0, *self.units]
        raised = [monomial + z for top in [self.units, *self.tops[1:]] for monomial in top for z in self.units]
        self.multiplied = maximal(divisors([*own, *raised]))
        self.monomials = divisors([*self.multiplied, *map(sum, combinations_with_replacement(self.basis, 2))])
        self.places = {monomial: place for place, monomial in enumerate(self.monomials)}

    def size(self) -> int:
        """Roughly, the number of terms in all the products of faces."""
        return sum(math.prod([e + 1 for e in exponents(monomial).values()]) ** 2 for monomial in self.multiplied)

    def __iter__(self) -> Iterator[Condition]:
        """The moment matrix, the products of faces, a localising matrix for each 1 - z^2, and the literals' own."""
        yield Condition(None, (), {0: 1.0}, self.basis)
        for monomial in self.multiplied:
            yield from (Condition(None, faces, terms) for faces, terms in face_products(monomial))
        for place, z in enumerate(self.units):
            faces = (place, 1, 1), (place, -1, 1)
            yield Condition(None, faces, expanded(faces), [m for m in self.basis if m + z in self.basis])
        for literal in range(len(self.tops)):
            yield from self._of_literal(literal)

    def _of_literal(self, literal: int) -> Iterator[Condition]:
        """A literal's products with those monomials, squares and faces that bring in no new monomial."""
        room = [m for m in self.monomials if all(m + top in self.places for top in self.tops[literal])]
        if self.is_equation[literal]:
            yield from (Condition(literal, (), {monomial: side}) for monomial in room for side in (1.0, -1.0))
            return
        basis: list[Monomial] = []
        for monomial in self.basis:
            if all(monomial + other in room for other in (monomial, *basis)):
                basis.append(monomial)
        yield Condition(literal, (), {0: 1.0}, basis)
        for monomial in filter(None, maximal([m for m in room if degree(m) <= 2])):
            yield from (Condition(literal, faces, terms) for faces, terms in face_products(monomial))
