"""Boxes: an interval for each variable, which may be unbounded, and whose ends are literals that a proof can cite."""

from __future__ import annotations

from collections.abc import Iterable

from attrs import define
from flint import fmpq, fmpq_mpoly

from ...algebra.polynomials import Polynomial, Ring, indices
from ...bkr.conditions import Literals
from ...bkr.identities import Product, contradiction, zero_sum
from ...bkr.reasons import Lemma
from ...signs import AT_LEAST, AT_MOST, NEGATIVE, POSITIVE, ZERO


@define(eq=False)
class Face:
    """A bound on a variable at `value`, and the literal that states it. `distance` is at least 0 inside the bound."""

    value: fmpq
    polynomial: Polynomial
    signs: int
    distance: fmpq_mpoly

    @staticmethod
    def of(polynomial: Polynomial, signs: int) -> Face:
        """The face for a literal of degree 1 in one variable, whose signs are not both negative and positive."""
        constant, lead = polynomial.univariate.coeffs()
        distance = polynomial.rational / (-lead if signs & NEGATIVE else lead)
        return Face(fmpq(-constant, lead), polynomial, signs, distance)

    @property
    def is_strict(self) -> bool:
        return not self.signs & ZERO


def is_bound(polynomial: Polynomial) -> bool:
    """Whether the polynomial is linear in a single variable, so that a literal on it can be a face."""
    return polynomial.degree == 1 and polynomial.dense is not None


@define(eq=False)
class Box:
    """The tightest known lower and upper face of each variable. Either may be missing."""

    ring: Ring
    variables: list[int]
    lower: dict[int, Face]
    upper: dict[int, Face]

    @staticmethod
    def of(literals: Literals, others: Iterable[Polynomial], ring: Ring) -> Box:
        """The box that the bounds among the literals give to the variables of some other polynomials."""
        box = Box(ring, sorted({variable for f in others for variable in indices(f.variables)}), {}, {})
        for f, signs in literals.items():
            if is_bound(f) and not signs & NEGATIVE:
                box = box.within(f, signs if signs != ZERO else AT_LEAST)
            if is_bound(f) and not signs & POSITIVE:
                box = box.within(f, signs if signs != ZERO else AT_MOST)
        return box

    def within(self, bound: Polynomial, signs: int) -> Box:
        """The part of the box in which a bound has these signs."""
        variable, face = bound.variables.bit_length() - 1, Face.of(bound, signs)
        lower, upper = dict(self.lower), dict(self.upper)
        faces, inwards = (upper, -1) if signs & NEGATIVE else (lower, 1)
        if variable not in faces or inwards * (face.value - faces[variable].value) > 0:
            faces[variable] = face
        return Box(self.ring, self.variables, lower, upper)

    def literals(self) -> Literals:
        """The literals that state the faces."""
        literals: Literals = {}
        for face in *self.lower.values(), *self.upper.values():
            literals[face.polynomial] = literals.get(face.polynomial, face.signs) & face.signs
        return literals

    def unbounded(self) -> list[int]:
        """The variables that lack a lower or an upper face."""
        return [variable for variable in self.variables if variable not in self.lower or variable not in self.upper]

    def width(self, variable: int) -> fmpq:
        return self.upper[variable].value - self.lower[variable].value

    def middle(self, variable: int) -> fmpq:
        """The variable's value at the centre, or else some value that it may have."""
        lower, upper = self.lower.get(variable), self.upper.get(variable)
        if lower and upper:
            return (lower.value + upper.value) / 2
        return lower.value + 1 if lower else upper.value - 1 if upper else fmpq(0)

    def centre(self) -> list[fmpq]:
        """The `middle` of each variable of the ring."""
        return [self.middle(variable) for variable in range(self.ring.rationals.nvars())]

    def has_zero_inside(self, variable: int) -> bool:
        """Whether the variable takes both negative and positive values in the box."""
        lower, upper = self.lower.get(variable), self.upper.get(variable)
        return (not lower or lower.value < 0) and (not upper or upper.value > 0)

    def refutation(self, products: list[Product], literals: Literals, quantifier: int | None) -> Lemma | None:
        """The lemma for products that add up to 0, although the literals and the faces make each at least 0.

        None unless one of them is strictly positive, because none of its factors can be 0.
        """
        assumed, total = literals | self.literals(), zero_sum(products, self.ring)
        self.ring.budget.charge(30 * len(products))
        if any(all(not assumed.get(f, ZERO) & ZERO for f, _ in factors) for _, factors in total.terms):
            return contradiction(assumed, total, quantifier)
        return None
