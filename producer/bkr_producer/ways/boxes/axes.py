"""A linear change of coordinates that makes linear constraints the faces of a box, if it shortens the polynomials.

The area of a triangle, in terms of its sides, is an example: it is nearly 0 all along the triangle inequalities, where
no box in the old coordinates could show its sign. The new coordinates borrow the variables that they replace, so the
search needs no ring of its own.
"""

from flint import fmpq, fmpq_mpoly

from ...algebra.points import Point
from ...algebra.polynomials import Polynomial, Ring, indices
from ...bkr.conditions import Literals
from ...bkr.identities import literals_of, zero_sum
from ...bkr.reasons import Lemma, Reason, Sum
from ...signs import ZERO
from ..rounding import approximation, on_equations
from .box import is_bound

# The other literals must keep at most this share of their terms.
SHORTER = 0.7
MOST_DEGREE = 8


class Axes:
    """New coordinates for some literals, and the way back to the old ones for a lemma or a point."""

    def __init__(self, literals: Literals, ring: Ring) -> None:
        """Each linear constraint in turn becomes a coordinate, unless the earlier ones determine it."""
        self.literals, self.ring = literals, ring
        generators = ring.rationals.gens()
        self.old, self.new = list(generators), list(generators)  # each in terms of the other
        replaced: set[int] = set()
        for f in [f for f in literals if f.degree == 1 and not is_bound(f)]:
            form = f.rational - f.terms.get((), 0)
            form /= form.leading_coefficient()
            current = form.compose(*self.old)
            if free := [v for v, degree in enumerate(current.degrees()) if degree and v not in replaced]:
                variable, images = free[0], list(generators)
                images[variable] += (generators[variable] - current) / current.derivative(
                    variable
                ).leading_coefficient()
                self.old, self.new[variable] = [image.compose(*images) for image in self.old], form
                replaced.add(variable)
        self.has_turned = bool(replaced)
        self.lemmas: dict[Lemma, Lemma] = {}
        self.images: dict[Polynomial, fmpq_mpoly] = {}

    def shorter_literals(self) -> Literals | None:
        """The literals in the new coordinates, if that makes them much shorter."""
        curved = [f for f in self.literals if f.degree > 1]
        if not self.has_turned or not curved or max(f.degree for f in curved) > MOST_DEGREE:
            return None
        if sum(len(f.rational.compose(*self.old)) for f in curved) > SHORTER * sum(len(f.terms) for f in curved):
            return None
        return literals_of([(f.rational.compose(*self.old), signs) for f, signs in self.literals.items()], self.ring)

    def lemma(self, lemma: Lemma) -> Lemma:
        """A lemma of sums and branches, translated from the new coordinates to the old."""
        if lemma not in self.lemmas:
            literals = literals_of([(self._image(f), signs) for f, signs in lemma.reason.literals.items()], self.ring)
            assert literals is not None
            reason = Reason(literals, lemmas=dict.fromkeys(map(self.lemma, lemma.reason.lemmas)))
            branches = [(self.lemma(side), self.ring.of_raw(self._image(pivot))) for side, pivot in lemma.branches]
            sums = list(map(self._sum, lemma.sums))
            self.lemmas[lemma] = Lemma(lemma.quantifier, False, reason, sums=sums, branches=branches)
        return self.lemmas[lemma]

    def _sum(self, entry: Sum) -> Sum:
        """A sum whose total is a constant, translated to the old coordinates."""
        products = [(fmpq(c), [(self._image(f), e) for f, e in factors]) for c, factors in entry.terms]
        return Sum(entry.total, zero_sum(products, self.ring).terms)

    def _image(self, f: Polynomial) -> fmpq_mpoly:
        """A polynomial in the new coordinates, written in the old."""
        if f not in self.images:
            self.images[f] = f.rational.compose(*self.new)
        return self.images[f]

    def point(self, point: Point) -> Point | None:
        """A point of the literals, translated to the old coordinates, or None if that fails.

        The coordinates are approximated, and then put back on the equations exactly.
        """
        near = [approximation(point.values.get(variable, fmpq(0)), 60) for variable in range(len(self.old))]
        values = {variable: self.old[variable](*near) for f in self.literals for variable in indices(f.variables)}
        equations = [f for f, signs in self.literals.items() if signs == ZERO]
        found = on_equations(values, equations, values, self.ring)
        return found if found and found.satisfies(self.literals) else None
