"""Models by multistart local search: minimise a penalty in floating point, then round to an exact point.

Inequalities are met with a margin, which rounding does not use up. Each equation is then solved exactly for a
variable of its own.
"""

import math
from collections.abc import Sequence

from flint import fmpq

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial, indices
from ..algebra.reals import Algebraic, Real
from ..algebra.terms import divided
from ..bkr.conditions import Literals
from ..numerics import can_load
from ..signs import ZERO
from .cdcl.cubes import Cube
from .cdcl.search import Cases
from .goal import Goal, Model, Way

STARTS = 60
DENOMINATORS = (1, 10, 1000, 10**5, 10**8)
LEAST_SLOPE = 1e-4
# Higher powers leave the range of floats.
MOST_DEGREE = 24


def way_for(goal: Goal) -> Way | None:
    way = Descent(goal)
    return way if 1 < max([f.degree for f in way.cases.atoms], default=0) <= MOST_DEGREE else None


class Descent:
    """Looks for a model in the first case that clause learning proposes. It refutes nothing."""

    def __init__(self, goal: Goal) -> None:
        self.goal, self.budget = goal, goal.ring.budget
        self.cases = Cases(goal)
        self.starts = 0

    def attempt(self) -> Model | None:
        case = self.cases.next_case()
        if isinstance(case, Cube) or not case or (solved := _solving_order(case)) is None:
            return None
        if not can_load("ways.penalty"):
            return None
        from .penalty import Penalty

        penalty = Penalty(case, list(indices(self.goal.block.body.variables)))
        while self.starts < STARTS:
            self.budget.spend(0)
            self.starts += 1
            if (values := penalty.descend(self.starts)) and (model := self._rounded(values, solved)):
                return model
        return None

    def _rounded(self, values: dict[int, float], solved: list[tuple[Polynomial, int]]) -> Model | None:
        """A model near the values, with the smallest of the denominators that gives one."""
        for denominator in DENOMINATORS:
            point = self._exact(values, solved, denominator)
            if point and isinstance(judged := self.goal.judge(point), Model):
                return judged
        return None

    def _exact(self, values: dict[int, float], solved: list[tuple[Polynomial, int]], denominator: int) -> Point | None:
        """The values rounded to this denominator, except that each equation is solved for one of its variables."""
        unknowns = {}
        for equation, candidates in solved:
            unknowns[equation] = max(indices(candidates), key=lambda v: _steepness(equation, v, values))
        rounded = [variable for variable in values if variable not in unknowns.values()]
        point = self.goal.point({v: fmpq(round(values[v] * denominator), denominator) for v in rounded})
        for equation, variable in unknowns.items():
            if not (roots := point.roots(equation, variable)):
                return None
            point = point.extend(variable, _nearest(roots, values[variable]))
        return point


def _solving_order(case: Literals) -> list[tuple[Polynomial, int]] | None:
    """The equations, each with the variables that no earlier one has. None if they are not triangular."""
    left = [f for f, signs in case.items() if signs == ZERO]
    order: list[tuple[Polynomial, int]] = []
    while left:
        once = twice = 0
        for equation in left:
            once, twice = once | equation.variables, twice | once & equation.variables
        last = [(equation, own) for equation in left if (own := equation.variables & ~twice)]
        if not last:
            return None
        order[:0] = last
        left = [equation for equation in left if not equation.variables & ~twice]
    return order


def _steepness(equation: Polynomial, variable: int, values: dict[int, float]) -> tuple[bool, float]:
    """How well the equation determines the variable. One in which it is linear keeps the point rational."""
    scale = max(map(abs, equation.terms.values()))
    slope, degree = 0.0, 0
    for monomial, coefficient in equation.terms.items():
        if exponent := dict(monomial).get(variable):
            powers = [values[v] ** e for v, e in divided(monomial, variable)]
            slope += exponent * float(fmpq(coefficient, scale)) * math.prod(powers)
            degree = max(degree, exponent)
    return degree == 1 and abs(slope) > LEAST_SLOPE, abs(slope)


def _nearest(roots: Sequence[Real], target: float) -> Real:
    def distance(root: Real) -> float:
        if isinstance(root, Algebraic):
            root.narrow(30)
        return abs(float(root.lower if isinstance(root, Algebraic) else root) - target)

    return min(roots, key=distance)
