"""Charts: the real roots of some polynomials in order, and the cells between them (spec/certificate.md, "Charts")."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from .errors import check_each, require
from .evaluation import Context
from .records import Chart, System
from .signs import ONLY, Case, Fact
from .systems import check_system, check_systems, number_of_roots
from .table import Table
from .values import Real, Root, SignChart


class Point(NamedTuple):
    """A root of a chart's members."""

    value: Real
    vanishing: frozenset[int]  # the positions of the members that are 0 there


class CheckedChart:
    """Building one checks a chart. Then `points` are all the real roots of the `members`, in rising order."""

    def __init__(self, context: Context, chart: Chart) -> None:
        self._table = context.table
        self._chart = chart
        self.variable = self._table.variable(chart.variable)
        check_member = partial(_check_chart_members, self.variable, self._table)
        check_systems(check_member, chart.systems, self._table.budget, context.map_systems)
        self.members = [self._table.polynomial(system.p) for system in chart.systems]
        self._written = [member.written() for member in self.members]
        self.points = self._check_chart_points()
        self._check_chart_complete()
        self._check_chart_rows()

    def _check_chart_points(self) -> list[Point]:
        """Rule `chart-points`: the pairs stand in order, do not overlap, and each holds a root."""
        pairs = self._chart.points
        for lower, upper in pairs:
            require(lower <= upper, "chart-points", "a pair is the wrong way round")
        for (lower, upper), (next_lower, next_upper) in pairwise(pairs):
            require(upper <= next_lower, "chart-points", "the points are not in order")
            require(lower != next_upper, "chart-points", "a rational is listed twice")  # all four ends would be equal
        return check_each("points", self._check_point, pairs)

    def _check_point(self, pair: tuple[Fraction, Fraction]) -> Point:
        """The root that a pair stands for. That it is the only one there follows from `chart-complete`."""
        lower, upper = pair
        if lower == upper:
            vanishing = [i for i, member in enumerate(self.members) if member.sign_at(lower) == 0]
            require(len(vanishing) > 0, "chart-points", "no member vanishes here")
            return Point(lower, frozenset(vanishing))
        at_lower = [member.sign_at(lower) for member in self.members]
        at_upper = [member.sign_at(upper) for member in self.members]
        require(0 not in at_lower + at_upper, "chart-points", "a member is 0 at an end of the pair")
        changing = [i for i in range(len(self.members)) if at_lower[i] != at_upper[i]]
        require(len(changing) == 1, "chart-points", "not exactly one member changes its sign here")
        return Point(Root(self._written[changing[0]], lower, upper), frozenset(changing))

    def _check_chart_complete(self) -> None:
        """Rule `chart-complete`: each member has one root at each point where it vanishes, and no other."""
        for position, system in enumerate(self._chart.systems):
            found = sum(position in point.vanishing for point in self.points)
            require(found == number_of_roots(system), "chart-complete", f"systems[{position}] has other roots")

    def _check_chart_rows(self) -> None:
        """Rule `chart-rows`: each row has the signs of the columns in its cell."""
        columns = [self._table.polynomial(index) for index in self._chart.columns]
        rows = self._chart.rows
        if not columns:
            require(not rows, "chart-rows", "there are rows but no columns")
            return
        for column in columns:
            require(column.variables() <= {self.variable}, "chart-rows", "a column has another variable")
        require(len(rows) == self.cell_count(), "chart-rows", "there is not one row for each cell")
        for row, cell in zip(rows, self.cells(), strict=True):
            established = [cell.established(column) for column in columns]
            require(row == established, "chart-rows", "the rows are not the established signs of the columns")

    def cell_count(self) -> int:
        """The number of points, and of the open intervals around them."""
        return 2 * len(self.points) + 1

    def cells(self) -> Iterator[Case]:
        """The signs of the members on each cell, from left to right: interval, point, interval, and so on."""
        for position, sample in enumerate(self._samples()):
            signs = [member.sign_at(sample) for member in self.members]
            yield self._case(signs)
            if position < len(self.points):
                # A member that is not 0 at the point has no root between it and the sample, so it keeps its sign.
                vanishing = self.points[position].vanishing
                yield self._case([0 if i in vanishing else sign for i, sign in enumerate(signs)])

    def _samples(self) -> list[Fraction]:
        """A rational in each open interval. Where two pairs touch, their common end is no root, so it will do."""
        pairs = self._chart.points
        if not pairs:
            return [Fraction(0)]
        first_lower, _ = pairs[0]
        _, last_upper = pairs[-1]
        middles = [(upper + next_lower) / 2 for (_, upper), (next_lower, _) in pairwise(pairs)]
        return [first_lower - 1, *middles, last_upper + 1]

    def _case(self, signs: list[int]) -> Case:
        """The case that gives each member its sign."""
        return Case(self._table, [Fact(member, ONLY[sign]) for member, sign in zip(self.members, signs, strict=True)])

    def has_columns(self) -> bool:
        """Whether it tabulates any signs."""
        return len(self._chart.columns) > 0

    def sign_chart(self) -> SignChart:
        """The chart as a value."""
        columns = [self._table.polynomial(index).written() for index in self._chart.columns]
        return SignChart(self.variable, [point.value for point in self.points], columns, self._chart.rows)


def _check_chart_members(x: int, table: Table, system: System) -> None:
    """Rule `chart-members`: p is a polynomial in the chart's variable, and its roots are simple."""
    require(table.polynomial(system.p).variables() == {x}, "chart-members", "p is constant or has another variable")
    queries = check_system(x, Case(table), system)
    require(queries.find([]).final_degree == 0, "chart-members", "p has a multiple root")
