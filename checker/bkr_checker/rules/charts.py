"""Charts: the real roots of some polynomials in order, and the cells between them."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..polynomial import Polynomial, sign_at, variables
from ..records import Chart
from . import at, lookup, require
from .signs import ONLY, Case, Context
from .systems import check_system, find_query


class Point(NamedTuple):
    """The rational `lower` if it equals `upper`; else the root of the one `vanishing` between the two."""

    lower: Fraction
    upper: Fraction
    vanishing: list[Polynomial]


class Line(NamedTuple):
    """What a checked chart says."""

    variable: int
    members: list[Polynomial]
    points: list[Point]
    cells: list[Case]


def check_chart(chart: Chart, context: Context) -> Line:
    x = lookup(range(context.variables), chart.variable, "variable")
    members = check_chart_members(chart, x, context)
    points = check_chart_points(chart, members, context)
    for i, (member, system) in enumerate(zip(members, chart.systems, strict=True)):
        found = sum(member in point.vanishing for point in points)
        require(found == sum(system.steps[-1].counts), "chart-complete", f"systems[{i}] has other roots")
    inner = [(left.upper + right.lower) / 2 for left, right in pairwise(points)]
    cells = []
    for i, sample in enumerate([points[0].lower - 1, *inner, points[-1].upper + 1] if points else [Fraction()]):
        facts = [(member, ONLY[sign_at(member, sample, context.limits)]) for member in members]
        cells.append(Case(context).adding(facts))
        if i < len(points):
            cells.append(Case(context).adding((m, ONLY[0] if m in points[i].vanishing else s) for m, s in facts))
    check_chart_rows(chart, cells, context)
    return Line(x, members, points, cells)


def check_chart_members(chart: Chart, x: int, context: Context) -> list[Polynomial]:
    members = []
    for i, system in enumerate(chart.systems):
        with at(f"systems[{i}]"):
            members.append(context.polynomial(system.p))
            require(variables(members[-1]) == {x}, "chart-members", "p is constant or has another variable")
            queries = check_system(system, x, Case(context))
            require(find_query(queries, []).final_degree == 0, "chart-members", "p has a multiple root")
    return members


def check_chart_points(chart: Chart, members: list[Polynomial], context: Context) -> list[Point]:
    in_order = all(left != right and left[1] <= right[0] for left, right in pairwise(chart.points))
    require(in_order and all(a <= b for a, b in chart.points), "chart-points", "the points are not in order")
    points = []
    for i, (lower, upper) in enumerate(chart.points):
        with at(f"points[{i}]"):
            ends = [(m, sign_at(m, lower, context.limits) * sign_at(m, upper, context.limits)) for m in members]
            vanishing = [member for member, signs in ends if signs <= 0]
            require(vanishing, "chart-points", "no member vanishes here")
            is_isolated = len(vanishing) == 1 and all(signs for _, signs in ends)
            require(lower == upper or is_isolated, "chart-points", "the pair does not isolate one root")
        points.append(Point(lower, upper, vanishing))
    return points


def check_chart_rows(chart: Chart, cells: list[Case], context: Context) -> None:
    columns = [context.polynomial(index) for index in chart.columns]
    require(all(variables(c) <= {chart.variable} for c in columns), "chart-rows", "a column has another variable")
    rows = [[cell.established(column) for column in columns] for cell in cells] if columns else []
    require(chart.rows == rows, "chart-rows", "the rows are not the established signs of the columns")
