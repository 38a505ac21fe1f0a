"""Charts: the real roots of some polynomials in order, and the cells between them."""

from fractions import Fraction
from functools import partial
from itertools import pairwise, zip_longest
from typing import NamedTuple

from ..polynomial import Polynomial, Shape
from ..records import Chart, Sign, System
from . import Map, check_each, lookup, require
from .signs import ONLY, Case, Context
from .systems import CheckedSystem


class Point(NamedTuple):
    """The rational `lower` if it equals `upper`; else the root of the one `vanishing` between the two."""

    lower: Fraction
    upper: Fraction
    vanishing: list[Polynomial]


class CheckedChart:
    def __init__(self, context: Context, mapper: Map, chart: Chart) -> None:
        self.variable, self.context = lookup(range(context.variables), chart.variable, "variable"), context
        systems = check_each("systems", partial(check_chart_members, self.variable, context), chart.systems, mapper)
        self.members, self.shapes = [system.p for system in systems], {system.p.normal[0] for system in systems}
        self.points = points = self.check_chart_points(chart.points)
        for i, system in enumerate(systems):
            found = sum(system.p in point.vanishing for point in points)
            require(found == sum(system.steps[-1].counts), "chart-complete", f"systems[{i}] has other roots")
        inner = [(left.upper + right.lower) / 2 for left, right in pairwise(points)]
        samples, self.cells = [points[0].lower - 1, *inner, points[-1].upper + 1] if points else [Fraction()], []
        for sample, point in zip_longest(samples, points):
            facts = [(member, ONLY[member.sign_at(sample, context.limits)]) for member in self.members]
            self.cells.append(Case(context, facts))
            if point:
                self.cells.append(Case(context, [(m, ONLY[0] if m in point.vanishing else s) for m, s in facts]))
        self.check_chart_rows([context.polynomial(index) for index in chart.columns], chart.rows)

    def check_chart_points(self, pairs: list[tuple[Fraction, Fraction]]) -> list[Point]:
        in_order = all(left != right and left[1] <= right[0] for left, right in pairwise(pairs))
        require(in_order and all(a <= b for a, b in pairs), "chart-points", "the points are not in order")
        return check_each("points", self.check_point, pairs)

    def check_point(self, pair: tuple[Fraction, Fraction]) -> Point:
        (lower, upper), limits = pair, self.context.limits
        ends = [(m, m.sign_at(lower, limits) * m.sign_at(upper, limits)) for m in self.members]
        vanishing = [member for member, signs in ends if signs <= 0]
        require(vanishing, "chart-points", "no member vanishes here")
        is_isolated = len(vanishing) == 1 and all(signs for _, signs in ends)
        require(lower == upper or is_isolated, "chart-points", "the pair does not isolate one root")
        return Point(lower, upper, vanishing)

    def check_chart_rows(self, columns: list[Polynomial], rows: list[list[Sign]]) -> None:
        require(all(c.variables() <= {self.variable} for c in columns), "chart-rows", "a column has another variable")
        established = [[cell.established(column) for column in columns] for cell in self.cells] if columns else []
        require(rows == established, "chart-rows", "the rows are not the established signs of the columns")

    def order(self, shape: Shape, point: Point) -> int:
        if shape in self.shapes:
            return int(any(member.normal[0] == shape for member in point.vanishing))
        # It has a factorisation, or its sign would be unknown in every interval, and `solutions` would have failed.
        return sum([exponent * self.order(factor, point) for factor, exponent in self.context.factorisations[shape]])


def check_chart_members(x: int, context: Context, system: System) -> CheckedSystem:
    require(context.polynomial(system.p).variables() == {x}, "chart-members", "p is constant or has another variable")
    checked = CheckedSystem(x, Case(context), system)
    require(checked.find_query([])[1] == 0, "chart-members", "p has a multiple root")
    return checked
