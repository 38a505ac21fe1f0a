"""Sample points with real algebraic coordinates: exact signs at them, and real roots above them.

The roots *above* a point are those in one more variable, once the point's values are put in. Finding them is the
lifting step of cylindrical algebraic decomposition (CAD). Each coordinate has its own polynomial over the integers;
there is no primitive element. Instead resultants eliminate the irrational coordinates, which gives a *norm* whose roots
include those sought, and ball arithmetic and Sturm's theorem pick them out.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cmp_to_key
from typing import Any

from flint import arb, ctx, fmpq, fmpq_mpoly, fmpz_mpoly, fmpz_poly

from ..signs import ONLY
from .budget import words
from .parametric import Parametric
from .polynomials import Polynomial, Ring, indices
from .reals import Algebraic, Real, compare, position, separators, sign
from .remainders import cauchy_index

# A sign that this precision does not show is probably 0, which exact means then test.
QUICK_BITS = 128


class Point:
    """Values for some variables. A point extends its parent by one variable.

    What is computed at a point is kept by the ancestor nearest the root that has all the variables
    concerned, so that siblings share it.
    """

    __slots__ = ("assigned", "equations", "fibres", "irrational", "parent", "ring", "signs", "values", "variable")

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.parent: Point = self
        self.variable = -1
        self.assigned = self.irrational = 0
        self.values: dict[int, Real] = {}
        self.signs: dict[Polynomial, int] = {}
        self.fibres: dict[tuple[Polynomial, int], list[Real]] = {}
        # For a variable and an irrational value, a polynomial linear in the variable with that root above this point.
        self.equations: dict[tuple[int, Algebraic], Polynomial] = {}

    def extend(self, variable: int, value: Real) -> Point:
        """A child of this point, which gives a value to one more variable."""
        point = Point(self.ring)
        point.parent, point.variable = self, variable
        point.assigned = self.assigned | 1 << variable
        point.irrational = self.irrational | isinstance(value, Algebraic) << variable
        point.values = {**self.values, variable: value}
        return point

    def _keeper(self, variables: int) -> Point:
        """The earliest of this point and its ancestors that has all its values for the variables in the mask."""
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

    def satisfies(self, literals: Mapping[Polynomial, int]) -> bool:
        """Whether each polynomial has one of its given signs here. All their variables must have values."""
        known = self.signs
        for polynomial, signs in literals.items():
            found = known.get(polynomial)
            if found is None:
                found = known[polynomial] = self.sign(polynomial)
            if not ONLY[found] & signs:
                return False
        return True

    def _compute_sign(self, polynomial: Polynomial) -> int:
        """The sign, by exact evaluation where that is cheap, and else by ball arithmetic with an exact test for 0."""
        if polynomial.dense is not None:
            return sign_at(polynomial.dense, self.values[self.variable])
        self.ring.budget.spend(10 + len(polynomial.rational) * words(polynomial.rational) / 2)
        if not polynomial.variables & self.irrational:
            return sign(self.substituted(polynomial).leading_coefficient())
        if polynomial.variables & ~self.irrational:
            scale, rest = self.ring.intern(self.substituted(polynomial))
            return sign(scale) * (self.sign(rest) if rest else 1)
        if side := self._ball_sign(polynomial, QUICK_BITS):
            return side
        return 0 if self._vanishes(polynomial) else self._ball_sign(polynomial, math.inf)

    def _irrationals(self, polynomial: Polynomial) -> dict[int, Algebraic]:
        """The values of those of the polynomial's variables that are held as `Algebraic` numbers."""
        return {v: x for v in indices(polynomial.variables) if isinstance(x := self.values.get(v), Algebraic)}

    def _equation(self) -> Polynomial | None:
        """The linear equation that gives the last coordinate from earlier irrational ones, if one is known."""
        value, point = self.values[self.variable], self
        while isinstance(value, Algebraic) and point.assigned:
            point = point.parent
            if equation := point.equations.get((self.variable, value)):
                return equation
        return None

    def _solved(self, f: fmpz_mpoly) -> fmpz_mpoly:
        """The polynomial without the coordinates that linear equations give, times something that is not 0 here.

        Those lie in the field of the earlier ones, so a norm that took them for independent would be far too large.
        """
        point = self
        while point.irrational:
            if (equation := point._equation()) and (degree := int(f.degrees()[point.variable])) > 0:
                self.ring.budget.spend(50 + len(f) * len(equation.sparse) * degree**2 * words(f) / 10)
                f = f.resultant(equation.sparse, point.variable)
            point = point.parent
        return f

    def _vanishes(self, polynomial: Polynomial) -> bool:
        """Whether the polynomial is exactly 0 here, that is, whether one coordinate is a root above the others.

        Unless roots or a linear equation are at hand, the coordinate is the one that leaves the norm of least degree.
        """
        if (known := self.parent._keeper(polynomial.variables).fibres.get((polynomial, self.variable))) is not None:
            return position(known, self.values[self.variable])[1] or self.parent.degree(polynomial, self.variable) < 0
        if (solved := self._solved(polynomial.sparse)) is not polynomial.sparse:
            scale, rest = self.ring.intern_sparse(solved)
            return not (self.sign(rest) if rest else scale)
        numbers, degrees = self._irrationals(polynomial), polynomial.degrees()
        variable = max(numbers, key=lambda v: (numbers[v].polynomial.degree() / degrees[v], v == self.variable))
        base = self.parent
        if variable != self.variable:
            base = Point(self.ring)
            for other in [other for other in numbers if other != variable]:
                base = base.extend(other, numbers[other])
        return base.degree(polynomial, variable) < 0 or position(base.roots(polynomial, variable), numbers[variable])[1]

    def substituted(self, polynomial: Polynomial) -> fmpq_mpoly:
        """The polynomial with the rational coordinates put in."""
        rational = polynomial.variables & self.assigned & ~self.irrational
        values: dict[Any, Any] = {variable: self.values[variable] for variable in indices(rational)}
        return polynomial.rational.subs(values)

    def _ball_sign(self, polynomial: Polynomial, most_bits: float) -> int:
        """The sign, or 0 if ball arithmetic with so many bits leaves it open."""
        numbers = {variable: self.values[variable] for variable in indices(polynomial.variables)}
        bits = 32
        while bits <= most_bits:
            self.ring.budget.spend((len(polynomial.terms) + 20) * (3 + (bits / 300) ** 1.5))
            with ctx.workprec(bits + 64):
                balls = {variable: enclosure(number, bits) for variable, number in numbers.items()}
                value = arb(0)
                for monomial, coefficient in polynomial.terms.items():
                    value += math.prod([balls[v] ** e for v, e in monomial], start=arb(coefficient))
                if not value.contains(0):
                    return 1 if value > 0 else -1
            bits *= 4
        return 0

    def degree(self, polynomial: Polynomial, variable: int) -> int:
        """The degree in the variable, once the others have their values; -1 if it vanishes."""
        return Parametric(variable, self.ring, self.sign).degree(polynomial)

    def roots(self, polynomial: Polynomial, variable: int) -> list[Real]:
        """The rising real roots in the one variable without a value; none if the polynomial vanishes."""
        if polynomial.dense is not None and (self.ring.single or polynomial.factors[0][0] is polynomial):
            return polynomial.roots()
        keeper = self._keeper(polynomial.variables)
        if (polynomial, variable) not in keeper.fibres:
            keeper.fibres[polynomial, variable] = keeper._compute_roots(polynomial, variable)
        return keeper.fibres[polynomial, variable]

    def _compute_roots(self, polynomial: Polynomial, variable: int) -> list[Real]:
        """The roots above this point: put in the rational coordinates, and sift the roots of the norm of the rest."""
        ring = self.ring
        ring.budget.spend(50 + 2 * len(polynomial.rational) * words(polynomial.rational))
        if polynomial.variables & self.assigned & ~self.irrational:
            rest = ring.intern(self.substituted(polynomial))[1]
            return self.roots(rest, variable) if rest and rest.variables >> variable & 1 else []
        if polynomial.dense is not None:
            return _sorted([root for factor, _ in polynomial.factors for root in factor.roots()])
        arithmetic = Parametric(variable, ring, self.sign)
        coefficients = arithmetic.trim(polynomial.coefficients(variable))[0]
        if len(coefficients) < 2:
            return []
        has_large_norm = len(coefficients) > 2 and (polynomial.variables & self.irrational).bit_count() > 1
        if has_large_norm and (roots := self._multiple_roots(polynomial, variable)) is not None:
            return roots
        trimmed = arithmetic.join(coefficients)
        norm = ring.intern_sparse(self._norm(self._solved(trimmed)))[1]
        roots = self._true_roots(polynomial, variable, self.roots(norm, variable)) if norm else []
        if len(coefficients) == 2 and isinstance(root := roots[0], Algebraic):
            self.equations.setdefault((variable, root), ring.intern_sparse(trimmed)[1] or polynomial)
        return roots

    def _multiple_roots(self, polynomial: Polynomial, variable: int) -> list[Real] | None:
        """The roots, if all are multiple, as they often are at an extreme value; else None.

        They are then the roots of the last polynomial of Sturm's sequence, which has a smaller norm.
        """
        arithmetic = Parametric(variable, self.ring, self.sign)
        count = cauchy_index(arithmetic.sequence(polynomial, ())[1])
        common = self.ring.intern_sparse(arithmetic.join(arithmetic.last))[1] if len(arithmetic.last) > 1 else None
        roots = self.roots(common, variable) if common and count else []
        return roots if len(roots) == count else None

    def _true_roots(self, polynomial: Polynomial, variable: int, candidates: list[Real]) -> list[Real]:
        """Those of the rising roots of the norm that are roots here, and not of a conjugate."""
        signs = [self.extend(variable, cut)._ball_sign(polynomial, math.inf) for cut in separators(candidates)]
        crossings = {place for place in range(len(candidates)) if signs[place] != signs[place + 1]}
        places, bits, count = list(range(len(candidates))), QUICK_BITS, None
        # Balls rule out more and more candidates. Only Sturm's count can tell that the rest are multiple roots.
        while True:
            samples = [(place, self.extend(variable, candidates[place])) for place in places]
            places = [place for place, at in samples if place in crossings or not at._ball_sign(polynomial, bits)]
            if count is None and len(places) > len(crossings):
                count = cauchy_index(Parametric(variable, self.ring, self.sign).sequence(polynomial, ())[1])
            if len(places) in (count, len(crossings)):
                return [candidates[place] for place in places]
            bits *= 4

    def _norm(self, f: fmpz_mpoly) -> fmpz_mpoly:
        """The product of those of f's conjugates that are not zero, up to a constant, by iterated resultants."""
        ring, spare = self.ring, len(self.ring.variables)
        degrees = f.degrees()
        numbers = {
            v: x for v in indices(self.irrational) if degrees[v] > 0 and isinstance(x := self.values[v], Algebraic)
        }

        def eliminate(g: fmpz_mpoly) -> fmpz_mpoly:
            for variable, number in numbers.items():
                size = number.polynomial.degree() * (words(g) + number.polynomial.height_bits() / 200)
                ring.budget.spend(20 + len(g) * size * number.polynomial.degree() ** 2 * int(g.total_degree()) / 30)
                if len(others := [int(d) for v, d in enumerate(g.degrees()) if d > 0 and v != variable]) > 1:
                    # With several variables left, the result's many terms are what takes the time.
                    terms = min(math.prod([number.polynomial.degree() * d + 1 for d in others]), len(g) ** 2)
                    ring.budget.spend((number.polynomial.degree() * terms) ** 2 / 1000)
                g = g.resultant(ring.lift(number.polynomial, variable), variable)
            return g

        norm = eliminate(f)
        if numbers and norm.is_zero():
            shifted = ring.split(eliminate(f + ring.integers.gen(spare)), spare)
            return next(coefficient for coefficient in shifted if not coefficient.is_zero())
        return norm


def _sorted(numbers: list[Real]) -> list[Real]:
    return sorted(numbers, key=cmp_to_key(compare))


def enclosure(number: Real, bits: int) -> arb:
    """A ball around the number, of about that precision if the working precision allows it."""
    if not isinstance(number, Algebraic):
        return arb(number)
    number.narrow(bits)
    return number.ball()


def sign_at(dense: fmpz_poly, number: Real) -> int:
    """The exact sign of a polynomial in one variable at a real algebraic number."""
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
        with ctx.workprec(bits + 64):
            value = dense(enclosure(number, bits))
            if not value.contains(0):
                return 1 if value > 0 else -1
        bits *= 2
