"""Finds the shape of the solutions for one unknown at one sample of the parameters.

At the sample, the solutions are points and intervals with real algebraic ends, found as in the lifting phase of a CAD.
The shape names each end by a `Value`, an expression in the parameters, and so has a meaning at other parameters too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cmp_to_key
from itertools import combinations, groupby

from attrs import evolve, frozen

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial, Ring
from ..algebra.reals import Real, compare, position, separators
from ..formulas.nodes import Node, atom, atoms, junction
from ..projection.equations import remainders
from ..signs import NEGATIVE, POSITIVE, ZERO
from ..ways.solver import Solver
from .ratios import coefficients
from .values import Value, roots_of


@frozen
class Stretch:
    """An interval or a single point, without the inner points in `holes`. An end that is None is infinite."""

    lower: Value | None = None
    upper: Value | None = None
    has_lower: bool = False
    has_upper: bool = False
    holes: tuple[Value, ...] = ()

    @staticmethod
    def at(value: Value) -> Stretch:
        """The stretch that is just this point."""
        return Stretch(value, value, True, True)

    @property
    def point(self) -> Value | None:
        """The stretch's only value, if it is a single point."""
        return self.lower if self.lower == self.upper else None

    def values(self) -> list[Value]:
        """The finite ends and the holes."""
        return [value for value in (self.lower, self.upper, *self.holes) if value]

    def mapped(self, change: Callable[[Value], Value]) -> Stretch:
        """The stretch with `change` applied to each of its values."""
        if self.point:
            return Stretch.at(change(self.point))
        lower, upper = (end and change(end) for end in (self.lower, self.upper))
        return evolve(self, lower=lower, upper=upper, holes=tuple(map(change, self.holes)))

    def formula(self, unknown: int, ring: Ring) -> Node:
        """A formula without radicals which says that the unknown lies in the stretch, where the values are defined."""

        def on(value: Value, *sides: int) -> Node:
            """That unknown - value has one of these signs."""
            return junction(True, [value.compared(unknown, side, ring) for side in sides])

        if self.point:
            return on(self.point, ZERO)
        conditions = [on(hole, NEGATIVE, POSITIVE) for hole in self.holes]
        for end, side, is_in in (self.lower, POSITIVE, self.has_lower), (self.upper, NEGATIVE, self.has_upper):
            if end:
                conditions.append(on(end, side, ZERO) if is_in else on(end, side))
        return junction(False, conditions)


@frozen
class Shape:
    """The solutions for one unknown: it lies in one of the stretches, and satisfies the literals in `implicit`.

    Those are on polynomials whose roots have no expression, and are left unsolved.
    """

    unknown: int
    stretches: tuple[Stretch, ...]
    implicit: tuple[tuple[Polynomial, int], ...] = ()

    @property
    def is_finite(self) -> bool:
        """Whether every stretch is a single point."""
        return all(stretch.point for stretch in self.stretches)

    @property
    def is_free(self) -> bool:
        """Whether the unknown may have any value."""
        return self.stretches == (Stretch(),) and not self.implicit

    def values(self) -> list[Value]:
        return [value for stretch in self.stretches for value in stretch.values()]

    def guards(self, ring: Ring) -> list[Node]:
        """The conditions under which all the shape's values are defined."""
        return [guard for value in self.values() for guard in value.guards(ring)]

    def formula(self, ring: Ring) -> Node:
        """A formula without radicals that says what the shape does, where the guards hold."""
        inside = junction(True, [stretch.formula(self.unknown, ring) for stretch in self.stretches])
        return junction(False, [inside, *(atom(f, signs) for f, signs in self.implicit)]) if self.implicit else inside

    def mapped(self, change: Callable[[Value], Value]) -> Shape:
        """The shape with `change` applied to each of its values."""
        return evolve(self, stretches=tuple(stretch.mapped(change) for stretch in self.stretches))


class Nameless(Exception):
    """An end of the solutions is a root of `factor` that no `Value` expresses."""

    def __init__(self, factor: Polynomial) -> None:
        self.factor = factor


def factors_with(formula: Node, unknown: int) -> list[Polynomial]:
    """The irreducible factors of the formula's polynomials that mention the unknown."""
    factors = dict.fromkeys(f for found in atoms(formula) for f, _ in found.polynomial.factors)
    return [f for f in factors if f.variables >> unknown & 1]


class Fibre:
    """The line of the unknown above a sample of the parameters, where a formula without quantifiers has solutions."""

    def __init__(self, formula: Node, unknown: int, sample: Point, solver: Solver) -> None:
        self.formula, self.unknown, self.sample, self.solver = formula, unknown, sample, solver
        self.ring = solver.ring
        # Each polynomial whose roots cut the line, with the formula's factor that it comes from.
        self.cutting = {part: f for f in factors_with(formula, unknown) for part in self._parts(f)}

    def shape(self) -> Shape:
        """The shape of the solutions on this line. Raises `Nameless` if an end has no expression."""
        roots = self._roots()
        between = separators(roots)
        cells = [*(number for pair in zip(between, roots, strict=False) for number in pair), between[-1]]
        truths = [self._holds(self.formula, number) for number in cells]
        # Cells at odd places are roots. A false one between two true intervals does not end a stretch.
        holes = [place for place in range(1, len(cells), 2) if truths[place - 1 : place + 2] == [True, False, True]]
        stretches = []
        for is_inside, run in groupby(range(len(cells)), key=lambda place: truths[place] or place in holes):
            places = list(run)
            if is_inside:
                first, last = places[0], places[-1]
                lower = self._name(roots[(first - 1) // 2]) if first else None
                upper = self._name(roots[last // 2]) if last < len(cells) - 1 else None
                missing = tuple(self._name(cells[place]) for place in places if place in holes)
                stretches.append(Stretch(lower, upper, first % 2 == 1, last % 2 == 1, missing))
        return Shape(self.unknown, tuple(stretches))

    def _parts(self, f: Polynomial) -> list[Polynomial]:
        """The factors of f that mention the unknown, once the leading terms that vanish at the sample are dropped."""
        generator = self.ring.rationals.gen(self.unknown)
        kept = coefficients(f.rational, self.unknown)[: self.sample.degree(f, self.unknown) + 1]
        if len(kept) < 2:
            return []
        trimmed = self.ring.of_raw(sum((c * generator**k for k, c in enumerate(kept)), generator * 0))
        return [part for part, _ in trimmed.factors if part.variables >> self.unknown & 1]

    def _roots(self) -> list[Real]:
        """The distinct real roots of the cutting polynomials at the sample, in rising order."""
        roots = [root for f in self.cutting for root in self.sample.roots(f, self.unknown)]
        roots.sort(key=cmp_to_key(compare))
        return [root for place, root in enumerate(roots) if place == 0 or compare(roots[place - 1], root)]

    def _holds(self, formula: Node, number: Real) -> bool:
        """Whether the formula is true at the sample, with this number for the unknown."""
        return self.solver.evaluation(self.sample.extend(self.unknown, number)).truth(formula) is True

    def _name(self, root: Real) -> Value:
        """The simplest value that equals this root at the sample.

        A common root of two polynomials is also one of their Euclidean remainders, which may give it without a radical.
        """
        vanishing = [f for f in self.cutting if position(self.sample.roots(f, self.unknown), root)[1]]
        names = list(self._names(vanishing, root))
        if all(name.degree > 1 for name in names):
            for f, g in combinations(vanishing, 2):
                lower = [part for rest, _ in remainders(f, g, self.unknown) if rest for part in self._parts(rest)]
                names += self._names(lower, root)
        if not names:
            raise Nameless(self.cutting[vanishing[0]])
        return min(names, key=_intricacy)

    def _names(self, polynomials: list[Polynomial], root: Real) -> Iterator[Value]:
        """The expressions for roots of these polynomials that are defined and equal to this root at the sample."""
        for f in polynomials:
            values = roots_of(f, self.unknown) or []
            # The centre is the simpler name of a multiple root.
            for value in [*values, *(Value.rational(value.centre) for value in values[1:])]:
                is_it = [*value.guards(self.ring), value.compared(self.unknown, ZERO, self.ring)]
                if self._holds(junction(False, is_it), root):
                    yield value


def _intricacy(value: Value) -> tuple[int, int, int]:
    """A key that sorts simple values first: by the degree of the radical, then of the denominators, then by length.

    A denominator counts since it makes a case of its own where it vanishes.
    """
    parts = value.centre, value.scale, value.radicand
    return value.degree, sum(int(part.bottom.total_degree()) for part in parts), sum(len(part.top) for part in parts)
