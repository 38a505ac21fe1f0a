"""Lists the real solutions of a formula that has only finitely many, such as a zero-dimensional system.

Partial solutions are extended one variable at a time, by a sweep for the values that the other variables can complete.
"""

from attrs import define, evolve

from ..algebra.basis import coprime_basis
from ..algebra.points import Point
from ..algebra.reals import FACTOR_DEGREE, Algebraic, Real, compare, position
from ..bkr.conditions import Literals
from ..bkr.reasons import Reason
from ..formulas.nodes import Block, Node, Quantified, atom, atoms, junction
from ..formulas.ordering import order_of
from ..projection.line import Line, piece_around
from ..signs import ANY, NEGATIVE, NONZERO, POSITIVE, ZERO
from ..ways.solver import Model, Solver
from .charts import Chart, Root, chart_of
from .sweep import walk


@define
class Listing:
    """Points in lexicographic order, with a chart for each variable. A coordinate is a root's place in its chart."""

    charts: list[Chart]
    places: list[tuple[int, ...]]
    order: list[int]  # of the variables, as the search took them

    def points(self) -> list[list[Root]]:
        """Each point as the roots that are its coordinates."""
        return [[chart.roots[place] for chart, place in zip(self.charts, point, strict=True)] for point in self.places]

    def elsewhere(self) -> Node:
        """The formula which says that the variables are at none of the points.

        Its operands keep the order of the search, so that evaluation cites the first variable that differs. A later one
        would bring its pin's polynomials into root systems with parameters, which cost far more.
        """
        misses: list[Node] = []
        for point in self.points():
            roots = {chart.variable: root for chart, root in zip(self.charts, point, strict=True)}
            pins = [_pin(variable, roots[variable]) for variable in self.order]
            differences: list[Node] = [atom(f, ANY ^ signs) for pin in pins for f, signs in pin.items()]
            misses.append(evolve(junction(True, differences), operands=differences))
        return junction(False, misses)


def _pin(variable: int, root: Root) -> Literals:
    """The pin of a root: x = r for a rational, and else that its polynomial is 0 and x is in its isolating interval."""
    lower, upper = (root.member.ring.with_root(variable, end) for end in (root.lower, root.upper))
    return {lower: ZERO} if lower is upper else {root.member: ZERO, lower: POSITIVE, upper: NEGATIVE}


def list_points(formula: Node, free: list[int], solver: Solver) -> Listing | None:
    """The solutions of a satisfiable formula of polynomial comparisons, or None if they are infinitely many."""
    order = order_of(Block(None, free, formula), solver.ring)
    if len(order) < len(free) or _has_interior(formula, free, solver):
        return None
    points = [solver.origin]
    for depth, variable in enumerate(order, 1):
        rest = Block(None, order[depth:], formula)
        extends = Quantified(rest, True, formula.variables & ~rest.mask) if rest.bound else formula
        longer = []
        for point in points:
            values = _values(extends, variable, point, solver)
            if values is None:
                return None
            longer += [point.extend(variable, value) for value in values]
        points = longer
    charts = [_chart([point.values[variable] for point in points], variable, solver) for variable in free]
    return Listing(charts, sorted(tuple(_place(point, chart) for chart in charts) for point in points), order)


def _has_interior(formula: Node, free: list[int], solver: Solver) -> bool:
    """Whether some solution makes none of the formula's polynomials 0, so that a whole neighbourhood solves it.

    This is a cheap test that detects most infinite solution sets.
    """
    generic: list[Node] = [atom(found.polynomial, NONZERO) for found in atoms(formula)]
    return isinstance(solver.find(Block(None, free, junction(False, [formula, *generic])), solver.origin), Model)


def _values(formula: Node, variable: int, base: Point, solver: Solver) -> list[Real] | None:
    """The values of the variable that make the formula true at the base point, or None if they fill an interval."""
    line = Line()
    true_reasons: set[Reason] = set()
    for sample, reason, truth in walk(line, formula, variable, base, solver):
        if truth:
            piece = piece_around(sample, reason)
            start, end = piece.start[0], piece.end[0]
            if start is None or end is None or compare(start, end):
                return None
            true_reasons.add(reason)
    # One reason can settle several roots, so not every value was a sample.
    starts = [piece.start[0] for piece in line.cover().pieces if piece.reason in true_reasons]
    return [start for start in starts if start is not None]


def _chart(values: list[Real], variable: int, solver: Solver) -> Chart:
    """A chart that has all these values among its roots."""
    ring = solver.ring
    polynomials = [
        ring.of_dense(value.polynomial, variable) if isinstance(value, Algebraic) else ring.with_root(variable, value)
        for value in values
    ]
    return chart_of(coprime_basis(polynomials, FACTOR_DEGREE)[0], variable, solver)


def _place(point: Point, chart: Chart) -> int:
    """Which of the chart's roots is the point's value of the chart's variable."""
    return position([root.value for root in chart.roots], point.values[chart.variable])[0]
