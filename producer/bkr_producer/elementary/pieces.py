"""Refuting a case on one box by Taylor models.

A *piece* is a box with the models of all variables on it. They relax each inequality of the case to a polynomial one
in the units. If the relaxation has no solution, the case has none on the box.
"""

from contextlib import suppress
from functools import cache, partial

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ..algebra.budget import Exhausted
from ..algebra.isolation import real_roots
from ..algebra.polynomials import Polynomial
from ..algebra.reals import compare
from ..bkr.conditions import Literals
from ..bkr.identities import Inequality, contradiction, literals_of, zero_sum
from ..bkr.reasons import Lemma
from ..signs import ANY, AT_LEAST, NEGATIVE, POSITIVE, ZERO
from ..syntax import Variable
from ..ways.boxes.tree import refute_by_boxes
from ..ways.positivity.difference_substitution import refute_by_cones
from ..ways.rounding import approximation
from .boxes import Box, Point, samples
from .facts import Fact
from .functions import Functions
from .implicit import Equation, solve
from .layout import Definition, Layout
from .models import Accuracy, Bound, Model, at_corner, both
from .workspace import OutOfReach, Step, Workspace, restated

MOST_TERMS = 4_000
# In the units of `Budget`, for polynomials that no quicker way refutes.
WORK = 100_000
# From here on, root systems are too slow to be worth a try.
MANY_UNITS = 3


class Piece:
    """The Taylor models of a layout's variables on a box. They serve every case with the same definitions."""

    def __init__(self, layout: Layout, box: Box, accuracy: Accuracy) -> None:
        self.layout, self.ring, self.space = layout, layout.ring, Workspace(layout.problem.room)
        self._models: dict[Polynomial, Model | None] = {}
        space = self.space
        # Each unit runs from a corner, at which the models are exact, to the other.
        self.frames: dict[int, tuple[fmpq, fmpq]] = {}
        for side in box:
            if side.low is not None and side.high is not None:
                corner, far = sorted(
                    (side.low, side.high), key=lambda end: (end != 0, end != side.corner, end.height_bits())
                )
                self.frames[side.place] = corner, far - corner
        names = [
            space.apply("name", (space.variable(self.ring.variables[place]) - corner) / width)
            for place, (corner, width) in self.frames.items()
        ]
        functions = Functions(space, [name.variables[0] for name in names], accuracy, layout.problem.constants)
        self.arithmetic = functions.arithmetic
        for applied in layout.problem.applied.values():
            functions.tell(applied)
        for place, variable in enumerate(self.ring.variables):
            if place in layout.definitions:
                functions.makers[variable] = partial(self._defined, variable, layout.definitions[place])
            elif place not in layout.problem.applied:
                functions.makers[variable] = partial(_unbounded)
        for position, (place, name) in enumerate(zip(self.frames, names, strict=True)):
            self._frame(position, place, Fact("name", (name,)))

    def _frame(self, position: int, place: int, naming: Fact) -> None:
        """Derive that the unit at `position` lies in [0, 1], and give the variable at `place` its exact model."""
        space, unit, (corner, width) = self.space, self.arithmetic.units[position], self.frames[place]
        variable = space.variable(self.ring.variables[place])
        [clause], share = space.clauses(naming), (variable - corner) / width
        for f, root in self.layout.parameters.items():
            # In an argument, a root's variable stands for the root, which has that value where these hold.
            for claim in [(space.adopted(f.rational, self.ring), ZERO), (variable, AT_LEAST)] if root == place else ():
                space.assume(claim)
                clause.hypotheses.append(claim)
        equation = self.arithmetic.cite(naming, clause)
        for side, own, bound in (1, unit, share), (-1, 1 - unit, 1 - share):
            space.assume((bound, AT_LEAST))
            space.conclude(own, [(1, [(bound, 1)]), (side, [(equation, 1)])])
        line = corner + width * self.arithmetic.context.gen(position)
        self.arithmetic.models[self.ring.variables[place]] = both(
            lambda side: Bound(side * variable, side * line, lambda: -side * width * equation)
        )

    def _defined(self, variable: Variable, definition: Definition) -> Model:
        """The model of a variable that an equation defines. The equation becomes an assumption."""
        space, unknown = self.space, definition.side * self.space.variable(variable)
        lead, value = (space.adopted(raw, self.ring) for raw in (definition.lead, definition.value))
        equation = Equation(unknown, definition.degree, lead, value)
        space.assume((equation.raw, ZERO))
        if definition.degree > 1:
            space.assume((unknown, AT_LEAST))
        elif lead.is_constant():
            return self.arithmetic.solved(unknown, equation.raw / lead, lambda: None)
        return solve(self.arithmetic, equation).signed(definition.side)

    def relaxed(self, literals: Literals) -> "Relaxation":
        """The relaxation of those literals that have a model here. An equation counts as two inequalities."""
        bounds = {}
        for f, signs in literals.items():
            if model := self.model(f):
                for side, beyond in (1, NEGATIVE), (-1, POSITIVE):
                    if not signs & beyond:
                        bounds[Inequality(side * model.raw, not signs & ZERO)] = model.signed(side).negated
        return Relaxation(self, bounds)

    def model(self, f: Polynomial) -> Model | None:
        """The polynomial's model, or None if it has none on this box."""
        if f not in self._models:
            try:
                self._models[f] = self.arithmetic.enclose(self.space.adopted(f.rational, self.ring))
            except OutOfReach:
                self._models[f] = None
        return self._models[f]


def _unbounded() -> Model:
    """Stands in for the model of a variable that has no bounds."""
    raise OutOfReach


class Relaxation:
    """Polynomial inequalities in the units that follow from those of a case.

    For an inequality g ≥ 0, `bounds` has a lower bound on -g, which cannot be positive where the inequality holds.
    Those that are negative at all the sample `points` are dropped, as unlikely to help.
    """

    def __init__(self, piece: Piece, bounds: dict[Inequality, Bound]) -> None:
        self.piece, self.space, self.arithmetic = piece, piece.space, piece.arithmetic
        self.points = list(_samples(len(piece.frames)))
        if len(piece.frames) == 1:
            # The worst place is often where a linear literal ends the case.
            lines = (bound.below for bound in bounds.values() if bound.below.total_degree() == 1)
            ends = [-at_corner(line) / line.leading_coefficient() for line in lines]
            step = fmpq(1, 2**self.arithmetic.accuracy.bits)
            self.points += [(near,) for end in ends for near in (end - step, end + step) if 0 < near < 1]
        self.values = {own: [bound.below(*point) for point in self.points] for own, bound in bounds.items()}
        self.bounds = {own: bound for own, bound in bounds.items() if max(self.values[own]) >= 0}

    def survivor(self) -> Point | None:
        """A point that satisfies the relaxed inequalities, if one is easily found."""
        if (found := self._best_sample()) is None and len(self.piece.frames) == 1:
            self._add_turning_points()
            return self._best_sample()
        return found

    def _add_turning_points(self) -> None:
        """Add samples at the critical points of each bound that is negative at no sample, as it may dip between two."""
        for own, bound in self.bounds.items():
            if bound.least <= 0 and bound.below.total_degree() > 1 and min(self.values[own]) >= 0:
                slope = fmpq_poly([bound.below[k,] * k for k in range(1, bound.below.total_degree() + 1)]).numer()
                for root in real_roots(slope // slope.gcd(slope.derivative())):
                    if compare(root, fmpq(0)) > 0 > compare(root, fmpq(1)):
                        self.points.append((approximation(root, self.arithmetic.accuracy.bits),))
        for own, bound in self.bounds.items():
            self.values[own] += [bound.below(*point) for point in self.points[len(self.values[own]) :]]

    def _best_sample(self) -> Point | None:
        """The sample that satisfies all relaxed inequalities with the most room, in the case's own variables."""
        sizes = {own: max(map(abs, self.values[own])) or 1 for own in self.bounds}
        places = [place for place in range(len(self.points)) if not any(self._fails(own, place) for own in sizes)]
        if not places:
            return None
        best = min(places, key=lambda place: max((self.values[own][place] / sizes[own] for own in sizes), default=0))
        frames = zip(self.piece.frames.items(), self.points[best], strict=False)
        return {place: corner + width * share for (place, (corner, width)), share in frames}

    def refutation(self) -> Lemma | None:
        """A lemma in the problem's ring that refutes the case on the box, if one is found."""
        try:
            steps, last = self._refuted()
        except OutOfReach:
            return None
        return restated(self.space.closed(last, steps), self.piece.ring)

    def _fails(self, inequality: Inequality, place: int) -> bool:
        """Whether the relaxed inequality fails at the sample with this index."""
        value = self.values[inequality][place]
        return value > 0 or (value == 0 and inequality.is_strict)

    def _refuted(self) -> tuple[list[Step], Lemma]:
        """The steps from some inequalities to their relaxed forms, and the lemma that refutes those.

        One constant bound may do. Else the linear inequalities and one other are chosen if they rule out all samples,
        and otherwise all. They go to difference substitution or real algebra, or with many units to `ways.boxes`.
        """
        by_size = sorted(self.bounds, key=lambda own: len(own.raw))
        for own in by_size:
            if (least := self.bounds[own].least) > 0 or (least == 0 and own.is_strict):
                return [], self._clash(own, self.arithmetic.flat(self.bounds[own]), 0 * own.raw)
        linear = [own for own in by_size if self.bounds[own].below.total_degree() == 1]
        for own in by_size:
            chosen = list(dict.fromkeys([*linear, own]))
            if all(any(self._fails(other, place) for other in chosen) for place in range(len(self.points))):
                if len(self.piece.frames) == 1 and (
                    last := refute_by_cones(self._literals(chosen), self.space.ring, None, MOST_TERMS)
                ):
                    return self._steps(chosen, last), last
                break
        else:
            chosen = by_size
        found: Lemma | bool | None = None
        if len(self.piece.frames) < MANY_UNITS:
            found = self.space.refute(self._literals(chosen), [], self.piece.layout.problem.limits, WORK)
        else:
            with suppress(Exhausted), self.space.ring.budget.limited(WORK):
                found = refute_by_boxes(self._literals(chosen), self.space.ring, None)
        if not isinstance(found, Lemma):
            raise OutOfReach
        return self._steps(chosen, found), found

    def _relaxed(self, inequality: Inequality) -> fmpq_mpoly:
        """The polynomial in units that is at least the inequality's own, in the workspace's ring."""
        return -self.arithmetic.lifted(self.bounds[inequality].below)

    def _literals(self, chosen: list[Inequality]) -> Literals:
        """The relaxed inequalities, with 0 ≤ u ≤ 1 for each unit u in them."""
        claims = [(self._relaxed(own), own.signs) for own in chosen]
        used = [unit for place, unit in enumerate(self.arithmetic.units) if self._has_unit(chosen, place)]
        literals = literals_of(
            [*claims, *((raw, AT_LEAST) for unit in used for raw in (unit, 1 - unit))], self.space.ring
        )
        if literals is None:
            raise OutOfReach
        return literals

    def _has_unit(self, chosen: list[Inequality], place: int) -> bool:
        return any(self.bounds[own].below.degrees()[place] > 0 for own in chosen)

    def _steps(self, chosen: list[Inequality], last: Lemma) -> list[Step]:
        """A step from each inequality to its relaxed form, if the last lemma assumes that."""
        steps = []
        for own in chosen:
            relaxed = self._relaxed(own)
            pivot = self.space.ring.intern(relaxed)[1]
            if pivot in last.reason.literals and relaxed != own.raw:
                steps.append((self._clash(own, self.bounds[own], relaxed), pivot))
        return steps

    def _clash(self, inequality: Inequality, bound: Bound, relaxed: fmpq_mpoly) -> Lemma:
        """The lemma that the inequality cannot hold where its relaxed form fails, or at all if that is given as 0."""
        gap, ring = bound.gap(), self.space.ring
        claims = [(inequality.raw, inequality.signs), (gap, AT_LEAST)]
        if not relaxed.is_zero():
            claims.append((relaxed, ANY ^ inequality.signs))
        products = [(1, [(raw, 1)]) for raw in (inequality.raw, gap, self.arithmetic.lifted(bound.below))]
        literals = literals_of(claims, ring)
        if literals is None:
            raise OutOfReach
        return contradiction(literals, zero_sum(products, ring), None)


@cache
def _samples(dimension: int) -> list[tuple[fmpq, ...]]:
    """Sample points of the unit cube. Without a unit, the polynomials still take one argument."""
    return samples(dimension) if dimension else [(fmpq(0),)]
