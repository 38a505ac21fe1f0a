"""Sample points with real algebraic coordinates: exact signs at them, and roots above them."""

from __future__ import annotations

import math
from functools import cmp_to_key
from typing import Any

from flint import arb, ctx, fmpq, fmpq_mpoly, fmpz_mpoly, fmpz_poly

from .budget import words
from .polynomials import Polynomial, Ring, indices
from .reals import Algebraic, Real, compare, separators, sign


class Point:
    """Values for some variables. A point extends its parent by one variable.

    What is computed at a point is kept by the ancestor nearest the root that has all the variables
    concerned, so that siblings share it.
    """

    __slots__ = ("assigned", "fibres", "irrational", "parent", "ring", "signs", "values", "variable")

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.parent: Point = self
        self.variable = -1
        self.assigned = self.irrational = 0
        self.values: dict[int, Real] = {}
        self.signs: dict[Polynomial, int] = {}
        self.fibres: dict[tuple[Polynomial, int], list[Real]] = {}

    def extend(self, variable: int, value: Real) -> Point:
        point = Point(self.ring)
        point.parent, point.variable = self, variable
        point.assigned = self.assigned | 1 << variable
        point.irrational = self.irrational | isinstance(value, Algebraic) << variable
        point.values = {**self.values, variable: value}
        return point

    def _keeper(self, variables: int) -> Point:
        point = self
        while point.assigned and not variables >> point.variable & 1:
            point = point.parent
        return point

    def sign(self, polynomial: Polynomial) -> int:
        """The sign of a polynomial, all of whose variables have values."""
        keeper = self if polynomial.variables >> self.variable & 1 else self._keeper(polynomial.variables)
        known = keeper.signs.get(polynomial)
        if known is None:
            known = keeper.signs[polynomial] = keeper._compute_sign(polynomial)
        return known

    def _compute_sign(self, polynomial: Polynomial) -> int:
        if polynomial.dense is not None:
            return sign_at(polynomial.dense, self.values[self.variable])
        self.ring.budget.spend(10 + len(polynomial.rational) * words(polynomial.rational) / 2)
        if polynomial.variables & self.irrational:
            return self._algebraic_sign(self._specialise(polynomial))
        return sign(self.substituted(polynomial).leading_coefficient())

    def substituted(self, polynomial: Polynomial) -> fmpq_mpoly:
        """The polynomial with the rational coordinates put in."""
        rational = polynomial.variables & self.assigned & ~self.irrational
        values: dict[Any, Any] = {variable: self.values[variable] for variable in indices(rational)}
        return polynomial.rational.subs(values)

    def _specialise(self, polynomial: Polynomial) -> fmpz_mpoly:
        """A positive multiple of the polynomial with the rational coordinates put in."""
        if polynomial.variables & self.assigned & ~self.irrational:
            return self.ring.cleared(self.substituted(polynomial))
        return polynomial.sparse

    def _irrationals(self, f: fmpz_mpoly) -> dict[int, Algebraic]:
        degrees = f.degrees()
        return {v: x for v, x in self.values.items() if isinstance(x, Algebraic) and degrees[v] > 0}

    def _algebraic_sign(self, f: fmpz_mpoly) -> int:
        """The sign of a polynomial whose variables all have irrational values."""
        numbers = self._irrationals(f)
        if not numbers:
            return sign(f.leading_coefficient())
        if len(numbers) == 1:
            [number] = numbers.values()
            self.ring.budget.spend(30 + len(f) * number.polynomial.length() * words(f))
            return sign_at(self.ring.lower(f), number)
        # A value that is not 0 is at least 2^-gap, so a small enough ball around 0 proves that it is 0.
        gap, bits = _liouville_bits(f, numbers), 32
        terms = [(c, [int(m[v]) for v in numbers]) for m, c in zip(f.monoms(), f.coeffs(), strict=True)]
        while True:
            degrees = sum(number.polynomial.degree() for number in numbers.values())
            self.ring.budget.spend((len(terms) + degrees**2) * (3 + (bits / 300) ** 1.5))
            for number in numbers.values():
                number.narrow(bits)
            with ctx.workprec(bits + 64):
                balls = [number.ball() for number in numbers.values()]
                value = arb(0)
                for coefficient, exponents in terms:
                    value += math.prod(
                        (b**e for b, e in zip(balls, exponents, strict=True) if e), start=arb(coefficient)
                    )
                if not value.contains(0):
                    return 1 if value > 0 else -1
                if value.abs_upper() < arb(2) ** -gap:
                    return 0
            bits = min(4 * bits, max(gap + 256, 2 * bits))

    def roots(self, polynomial: Polynomial, variable: int) -> list[Real]:
        """The rising real roots in the one variable without a value; none if the polynomial vanishes."""
        if polynomial.dense is not None:
            return polynomial.roots()
        keeper = self._keeper(polynomial.variables)
        if (polynomial, variable) not in keeper.fibres:
            keeper.fibres[polynomial, variable] = keeper._compute_roots(polynomial, variable)
        return keeper.fibres[polynomial, variable]

    def _compute_roots(self, polynomial: Polynomial, variable: int) -> list[Real]:
        ring = self.ring
        ring.budget.spend(50 + 2 * len(polynomial.sparse) * words(polynomial.sparse))
        f = self._specialise(polynomial)
        if polynomial.variables & self.irrational:
            coefficients = ring.split(f, variable)
            while coefficients and self._algebraic_sign(coefficients[-1]) == 0:
                f -= coefficients.pop() * ring.integers.gen(variable) ** len(coefficients)
            if len(coefficients) < 2:
                return []
        numbers = self._irrationals(f)
        norm = ring.intern_sparse(self._norm(f, numbers))[1]
        roots = [root for factor, _ in norm.factors for root in factor.roots()] if norm else []
        roots.sort(key=cmp_to_key(compare))
        return self._true_roots(f, variable, roots) if numbers else roots

    def _true_roots(self, f: fmpz_mpoly, variable: int, candidates: list[Real]) -> list[Real]:
        """Those of the rising roots of f's norm that are roots of f here, and not of a conjugate."""
        rational = fmpq_mpoly(f, self.ring.rationals)

        def sign_at_value(value: Real) -> int:
            if isinstance(value, Algebraic):
                return self.extend(variable, value)._algebraic_sign(f)
            return self._algebraic_sign(self.ring.cleared(rational.subs({variable: value})))

        # A change of sign shows a root far more cheaply than the test for 0 does.
        signs = [sign_at_value(cut) for cut in separators(candidates)]
        return [c for k, c in enumerate(candidates) if signs[k] != signs[k + 1] or sign_at_value(c) == 0]

    def _norm(self, f: fmpz_mpoly, numbers: dict[int, Algebraic]) -> fmpz_mpoly:
        """The product of f's conjugates that are not zero, up to a constant."""
        ring, spare = self.ring, len(self.ring.variables)

        def eliminate(g: fmpz_mpoly) -> fmpz_mpoly:
            for variable, number in numbers.items():
                size = number.polynomial.degree() * (words(g) + number.polynomial.height_bits() / 200)
                ring.budget.spend(20 + len(g) * size * number.polynomial.degree() ** 2 * int(g.total_degree()) / 30)
                g = g.resultant(ring.lift(number.polynomial, variable), variable)
            return g

        norm = eliminate(f)
        if numbers and norm.is_zero():
            shifted = ring.split(eliminate(f + ring.integers.gen(spare)), spare)
            return next(coefficient for coefficient in shifted if not coefficient.is_zero())
        return norm


def _liouville_bits(f: fmpz_mpoly, numbers: dict[int, Algebraic]) -> int:
    """Liouville's inequality: f at these numbers is 0, or at least 2 to the minus this in magnitude."""
    field_degree, degrees = math.prod(x.polynomial.degree() for x in numbers.values()), f.degrees()
    bits = field_degree * sum(map(abs, f.coeffs())).bit_length()
    for variable, number in numbers.items():
        height = sum(map(abs, number.polynomial.coeffs())).bit_length()
        bits += field_degree // number.polynomial.degree() * int(degrees[variable]) * height
    return bits


def sign_at(dense: fmpz_poly, number: Real) -> int:
    if not isinstance(number, Algebraic):
        return sign(dense(number))
    if dense.degree() < 1:
        return sign(dense[0])
    if dense.degree() == 1:
        return sign(dense[1]) * number.compare(fmpq(-dense[0], dense[1]))
    if number.is_root_of(dense):
        return 0
    bits = 8
    while True:
        number.narrow(bits)
        with ctx.workprec(bits + 64):
            value = dense(number.ball())
            if not value.contains(0):
                return 1 if value > 0 else -1
        bits *= 2
