"""Builds charts: the real roots of some polynomials in one variable, in order and with isolating intervals.

The polynomials are squarefree and pairwise coprime, and are called the chart's members. Their roots cut the line into
cells, which makes a cylindrical algebraic decomposition (CAD) in one dimension. With the signs of further polynomials
in each cell, a chart is a sign table.
"""

from fractions import Fraction
from functools import cmp_to_key

from attrs import Factory, define
from flint import fmpq, fmpz_poly

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..algebra.reals import Algebraic, Real, compare, floor, position, separators, sign
from ..answers.values import AlgebraicNumber, Number, SignChart
from ..bkr.systems import RootSystem
from ..ways.solver import Solver


def to_fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


@define(eq=False, repr=False)
class Root:
    """A root of a chart's member, with an isolating interval. For a rational root, both ends are the root itself."""

    member: Polynomial
    value: Real
    lower: fmpq
    upper: fmpq

    def exact(self) -> Number:
        """The root as the number that a user gets."""
        if self.lower == self.upper:
            return to_fraction(self.lower)
        coefficients = tuple(map(int, self.member.univariate.coeffs()))
        return AlgebraicNumber(coefficients, to_fraction(self.lower), to_fraction(self.upper))


@define(eq=False, repr=False)
class Chart:
    """The roots of the members from left to right, and for each member a root system that counts its roots.

    A sign table also has `columns`, which are polynomials, and `rows`, which are their signs in each cell.
    """

    variable: int
    systems: list[RootSystem]
    roots: list[Root]
    between: list[fmpq]  # one in each open interval
    columns: list[fmpz_poly] = Factory(list)
    rows: list[list[int]] = Factory(list)

    def cells(self) -> list[Real]:
        """A number in each cell, from left to right."""
        cells: list[Real] = [self.between[0]]
        for root, right in zip(self.roots, self.between[1:], strict=True):
            cells += [root.value, right]
        return cells

    def tabulate(self, columns: list[fmpz_poly]) -> None:
        """Fill in the signs of polynomials that are products of members."""
        self.columns = columns
        if not columns:
            return
        self.rows = [[sign(column(self.between[0])) for column in columns]]
        divides: dict[Polynomial, list[bool]] = {}
        for root, right in zip(self.roots, self.between[1:], strict=True):
            if root.member not in divides:
                divides[root.member] = [column.gcd(root.member.univariate).degree() > 0 for column in columns]
            at_root = [0 if zero else s for zero, s in zip(divides[root.member], self.rows[-1], strict=True)]
            self.rows += [at_root, [sign(column(right)) for column in columns]]

    def exact(self, name: str) -> SignChart:
        """The sign table that a user gets, for a variable with this name."""
        polynomials = tuple(tuple(map(int, column.coeffs())) for column in self.columns)
        points = tuple(root.exact() for root in self.roots)
        return SignChart(name, polynomials, points, tuple(map(tuple, self.rows)))


def chart_of(members: list[Polynomial], variable: int, solver: Solver, irreducible: bool = False) -> Chart:
    """The chart of squarefree, pairwise coprime polynomials.

    Unless they are known to be `irreducible`, each root is tested for being rational.
    """
    found = [(value, member) for member in members for value in member.roots()]
    if not irreducible:
        found = [(_rational_if_it_is(value), member) for value, member in found]
    order = cmp_to_key(compare)
    found.sort(key=lambda root: order(root[0]))
    between = separators([value for value, _ in found])
    roots = []
    for place, (value, member) in enumerate(found):
        if isinstance(value, Algebraic):
            whole = fmpq(floor(value))
            left, right = between[place : place + 2]
            roots.append(Root(member, value, max(left, whole), min(right, whole + 1)))
        else:
            roots.append(Root(member, value, value, value))
    origin = Point(solver.ring)
    systems = [RootSystem(p, [], variable, origin, "bkr", solver.queries) for p in members]
    return Chart(variable, systems, roots, between)


def locate(value: Algebraic, variable: int, solver: Solver) -> tuple[Chart, Root]:
    """The chart of the polynomial that defines an irrational number, and the root in it that is this number."""
    chart = chart_of([solver.ring.of_dense(value.polynomial, variable)], variable, solver, irreducible=True)
    return chart, chart.roots[position([root.value for root in chart.roots], value)[0]]


def _rational_if_it_is(value: Real) -> Real:
    rational = value.rational() if isinstance(value, Algebraic) else None
    return value if rational is None else rational
