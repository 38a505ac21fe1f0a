"""Local optima of one case in floating point, by sequential quadratic programming (SciPy's SLSQP)."""

import math
import warnings
from typing import Any

import numpy as np
from attrs import define
from flint import fmpq, fmpq_mpoly
from numpy.typing import NDArray
from scipy.optimize import minimize

from ..algebra.intervals import EVERYTHING, box_of
from ..algebra.polynomials import Polynomial, Ring
from ..bkr.conditions import Literals
from ..signs import NEGATIVE, NONZERO, ZERO
from ..ways.boxes.box import Box, is_bound
from ..ways.penalty import BLAS

Floats = NDArray[np.float64]
Quotient = tuple[fmpq_mpoly, fmpq_mpoly]
Denominators = dict[Polynomial, fmpq_mpoly]

LARGEST = 1e9
PASSES, ITERATIONS = 4, 60
# As shares of the variables' sizes: how far a point may be from a constraint that it meets, and that it lies on.
MET, ACTIVE = 1e-9, 1e-7
LEAST_MARGIN = 1e-13
# A flat place must not be scaled up without end. The first is a share of the cost.
LEAST_COST_SLOPE, LEAST_SLOPE = 1e-6, 1e-12


@define
class Local:
    """A local optimum: a point that nearly satisfies a program's literals, with its cost."""

    program: "Program"
    cost: float
    x: Floats

    def values(self) -> dict[int, fmpq]:
        """The coordinates as exact rationals, by variable."""
        return {
            v: fmpq(*value.as_integer_ratio()) for v, value in zip(self.program.variables, self.x.tolist(), strict=True)
        }


class Program:
    """A nonlinear program: minimise a quotient of polynomials where the literals hold.

    Bounds on one variable go into `box`, and the other equations and inequalities into `rows`. A literal that came
    from a comparison of quotients is divided by their denominator again. Else it would seem nearly met wherever that
    is small.
    """

    def __init__(
        self, cost: Quotient, literals: Literals, denominators: Denominators, variables: list[int], ring: Ring
    ) -> None:
        self.variables, self.box, self.budget = variables, Box.of(literals, literals, ring), ring.budget
        self.rows = {f: signs for f, signs in literals.items() if signs != NONZERO and not is_bound(f)}
        self.is_equation = np.array([signs == ZERO for signs in self.rows.values()], bool)
        polynomials = [part / _height(cost[1]) for part in cost]
        for f, signs in self.rows.items():
            top, bottom = f.rational * (-1 if signs & NEGATIVE else 1), denominators.get(f, ring.rationals.constant(1))
            polynomials += [top / _height(top), bottom / _height(bottom)]
        entries = [g for f in polynomials for g in (f, *(f.derivative(variable) for variable in variables))]
        places: dict[tuple[int, ...], int] = {}
        terms = [(row, places.setdefault(m, len(places)), c) for row, g in enumerate(entries) for m, c in g.terms()]
        self.budget.charge(10 * len(terms))
        self.matrix = np.zeros((len(entries), len(places)))
        for row, column, coefficient in terms:
            self.matrix[row, column] = _float(coefficient)
        self.powers = np.array([[int(monomial[variable]) for variable in variables] for monomial in places])
        self.last: tuple[bytes, Floats] = b"", self.matrix
        likely = box_of(literals)
        self.likely = np.array([likely.get(((variable, 1),), EVERYTHING) for variable in variables]).T

    def table(self, x: Floats) -> Floats:
        """The values and the Jacobian at x: a row for the cost and each of `rows`, with its value first."""
        if self.last[0] != x.tobytes():
            self.budget.charge(60 + self.powers.size / 10)
            rows = (self.matrix @ np.prod(x**self.powers, axis=1)).reshape(-1, len(x) + 1)
            tops, bottoms = rows[::2], rows[1::2]
            bottoms[1:] *= np.sign(bottoms[1:, :1])
            values = tops[:, :1] / bottoms[:, :1]
            table = (tops - values * bottoms) / bottoms[:, :1]
            table[:, :1] = values
            self.last = x.tobytes(), table
        return self.last[1]

    def random_start(self, seed: int) -> Floats:
        """A start with each variable anywhere between its two bounds, or at a random distance from one, or from 0."""
        random, (low, high) = np.random.default_rng(seed), self.likely
        steps = random.normal(size=len(low)) * (1, 3, 1, 30)[seed % 4]
        with np.errstate(all="ignore"):
            outwards = np.where(
                np.isfinite(low), low + abs(steps), np.where(np.isfinite(high), high - abs(steps), steps)
            )
            return np.where(np.isfinite(high - low), low + random.random(len(low)) * (high - low), outwards)

    def descend(self, start: Any, margin: float = 0.0) -> Local | None:
        """A local optimum from this start, if a feasible one is reached. SLSQP is rerun, rescaled, while it gains.

        The point keeps the margin from each inequality but the weak bounds.
        """
        x, best = np.array(start, float), None
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"), BLAS.limit(limits=1):
            for _ in range(PASSES):
                x = self._pass(x, margin)
                table = self.table(x)
                if not np.isfinite(table).all():
                    break
                if (self._distances(x) >= -MET).all():
                    if best and table[0, 0] > best.cost - 1e-13 * max(abs(best.cost), 1e-3):
                        break
                    best = Local(self, float(table[0, 0]), x)
        return best

    def sizes(self, x: Floats) -> Floats:
        """The scale of each variable: the larger of 1 and its absolute value, capped by the width of its interval."""
        widths = self.likely[1] - self.likely[0]
        most = np.where(widths > 0, np.maximum(widths, abs(x) * MET), 1)
        return np.array(np.maximum(abs(x), 1).clip(max=most), float)

    def _slopes(self, x: Floats) -> Floats:
        """For each row of the table, how much it changes as the variables change by their sizes."""
        slopes = np.linalg.norm(self.table(x)[:, 1:] * self.sizes(x), axis=1)
        slopes[0] = max(slopes[0], LEAST_COST_SLOPE * abs(self.table(x)[0, 0]))
        return np.array(slopes.clip(min=LEAST_SLOPE), float)

    def _distances(self, x: Floats) -> Floats:
        """How far the point is inside each of `rows`, to first order. It is negative where the row fails."""
        distances = (self.table(x)[:, 0] / self._slopes(x))[1:]
        return np.where(self.is_equation, -abs(distances), distances)

    def active(self, x: Floats) -> list[Polynomial]:
        """The active constraints: the literals, other than bounds, that the point lies on."""
        with np.errstate(all="ignore"):
            return [f for f, distance in zip(self.rows, self._distances(x), strict=True) if distance < ACTIVE]

    def _bounds(self, x: Floats, margin: float) -> Floats:
        """The lower and upper bounds for SLSQP. Strict ones are moved inwards, and missing ones are far out."""
        bounds = np.array([[-LARGEST], [LARGEST]]) * np.maximum(abs(x) / LARGEST, 1)
        for ends, faces, inwards in (bounds[0], self.box.lower, 1), (bounds[1], self.box.upper, -1):
            for place, (variable, size) in enumerate(zip(self.variables, self.sizes(x), strict=True)):
                if face := faces.get(variable):
                    ends[place] = _float(face.value) + inwards * face.is_strict * max(margin, LEAST_MARGIN) * size
        return np.sort(bounds, axis=0)

    def _pass(self, start: Floats, margin: float) -> Floats:
        """The result of one run of SLSQP, with variables and rows scaled at the start."""
        bounds = self._bounds(start, margin)
        start = start.clip(*bounds)
        # A margin is reached by a step of its own order, which must not be lost among the solver's tolerances.
        reach = min(100 * margin, 1) or 1
        sizes, slopes = reach * self.sizes(start), reach * self._slopes(start)

        def scaled(step: Floats) -> Floats:
            return self.table(start + sizes * step) / slopes[:, None]

        def constraint(kind: str, rows: Any, shift: float) -> dict[str, Any]:
            return {
                "type": kind,
                "fun": lambda s: scaled(s)[rows, 0] - shift,
                "jac": lambda s: scaled(s)[rows, 1:] * sizes,
            }

        equations, inequalities = 1 + np.flatnonzero(self.is_equation), 1 + np.flatnonzero(~self.is_equation)
        constraints = [constraint("eq", equations[: len(start)], 0), constraint("ineq", inequalities, margin / reach)]
        self.budget.charge(1000)
        found = minimize(
            lambda step: scaled(step)[0, 0],
            np.zeros(len(start)),
            jac=lambda step: scaled(step)[0, 1:] * sizes,
            method="SLSQP",
            bounds=((bounds - start) / sizes).T,
            constraints=constraints,
            options={"maxiter": ITERATIONS, "ftol": 1e-14},
        )
        return np.asarray((start + sizes * found.x).clip(*bounds), float)


def _height(polynomial: fmpq_mpoly) -> fmpq:
    """The largest absolute value of a coefficient."""
    return max(map(abs, polynomial.coeffs()))


def _float(number: fmpq) -> float:
    """The number as a float, clamped to ±2^1000."""
    return float(number) if abs(number) < 2**1000 else math.copysign(2.0**1000, 1 if number > 0 else -1)
