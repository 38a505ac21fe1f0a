"""One step of branch and bound on a bounded box: relax, and get a lemma, a point of the literals, or a split.

The relaxation's multipliers are rounded to a sum. Products of the faces absorb the rounding error exactly, so no linear
system is solved in rationals.
"""

import math

from flint import fmpq

from ...algebra.points import Point
from ...algebra.polynomials import Polynomial, indices
from ...bkr.conditions import Literals
from ...bkr.reasons import Lemma
from ...signs import AT_LEAST, NEGATIVE, ZERO
from ..penalty import BLAS
from ..rounding import on_equations
from .box import Box
from .conditions import Conditions
from .frame import Frame
from .handelman import from_centre
from .relaxation import Relaxation, Solution

# A pivot, and its signs in the part that is more likely to hold a point.
Split = tuple[Polynomial, int]

MOST_DEGREE, MOST_SIZE = 40, 300_000
LEAST_SLACK = 1e-13
# Multipliers are rounded to so many more binary places than the slack has. Fewer make a shorter sum.
EXTRA_BITS = (8, 14, 22)
# Moments whose errors are below this share of the terms' size are those of a point.
POINTLIKE = 1e-4
# A slack that is nearer to 0 may be lost in the solver's errors.
FAINT_SLACK = 1e-6
# Equations such as x * y = 0 would be cut for ever.
CUTS_PER_VARIABLE = 3


class Relaxer:
    """Examines the boxes of one tree. A point must satisfy `literals`, while a relaxation has just `relaxed`."""

    def __init__(self, literals: Literals, relaxed: Literals, quantifier: int | None) -> None:
        self.literals, self.relaxed, self.quantifier = literals, relaxed, quantifier
        self.relaxations: dict[tuple[int, ...], Relaxation] = {}
        self.widest: dict[int, fmpq] = {}
        self.cuts = 0  # since the last relaxation

    def examine(self, box: Box) -> Lemma | Point | Split | None:
        """A lemma that refutes the box, a point, or a split. None if the relaxation is too large or fails.

        A split that cuts off a large, plainly infeasible part is tried before any relaxation.
        """
        if max(f.degree for f in self.relaxed) > MOST_DEGREE:
            return None
        frame = Frame(self.relaxed, box)
        if self.cuts < CUTS_PER_VARIABLE * len(frame.variables) and (cut := frame.evident_cut()):
            self.cuts += 1
            return _split(frame, *cut, play=1 / 128)
        with BLAS.limit(limits=1):
            if not (relaxation := self._relaxation(frame)) or not (solution := relaxation.solve(frame)):
                return None
            self.cuts = 0
            return self._lemma(relaxation, solution, frame) or self._point_or_split(relaxation, solution, frame)

    def _relaxation(self, frame: Frame) -> Relaxation | None:
        """The relaxation that all boxes with these variables share, or None if it is too large or has no variable."""
        key = tuple(frame.variables)
        if key and key not in self.relaxations and (conditions := Conditions(frame)).size() <= MOST_SIZE:
            frame.box.ring.budget.spend(3 * conditions.size())
            self.relaxations[key] = Relaxation(conditions)
        return self.relaxations.get(key)

    def _lemma(self, relaxation: Relaxation, solution: Solution, frame: Frame) -> Lemma | None:
        """The exact refutation that the rounded multipliers give, if they do.

        Rounding leaves a small polynomial over, which `from_centre` has to show is outweighed by the slack.
        """
        box, zero = frame.box, frame.box.ring.rationals.constant(0)
        for extra in EXTRA_BITS if solution.slack > LEAST_SLACK else ():
            products = list(relaxation.products(solution, frame, max(extra - math.frexp(solution.slack)[1], extra)))
            box.ring.budget.charge(60 * len(products))
            total = sum((math.prod([f**e for f, e in powers], start=zero + c) for c, powers in products), zero)
            if rest := from_centre(-total, box):
                return box.refutation(products + rest, self.relaxed, self.quantifier)
        return None

    def _point_or_split(self, relaxation: Relaxation, solution: Solution, frame: Frame) -> Point | Split:
        """A point of the literals if the moments suggest one, and else a split of the variable most to blame."""
        z, (sizes, errors) = solution.point, relaxation.blame(solution, frame)
        is_pointlike = max(errors) < POINTLIKE * max(sizes)
        if (is_pointlike or not any(frame.is_equation)) and (point := self._point(solution, frame)):
            return point
        if is_pointlike or abs(solution.slack) < FAINT_SLACK:
            # Only the precision falls short, and a smaller box around the point has more.
            place = sizes.index(max(sizes))
            return _split(frame, place, z[place] - math.copysign(1 / 8, z[place]), z[place] > 0, play=1 / 32)
        # The error of a product falls on all its variables alike, so the one that was split least goes first.
        widths = [frame.box.width(variable) for variable in frame.variables]
        shares = [
            float(width / self.widest.setdefault(v, width)) for v, width in zip(frame.variables, widths, strict=True)
        ]
        place = max(range(len(z)), key=lambda place: errors[place] * shares[place] ** 2)
        return _split(frame, place, z[place] * 3 / 4, z[place] > 0, play=1 / 16)

    def _point(self, solution: Solution, frame: Frame) -> Point | None:
        """The point that the moments suggest, if it satisfies the literals once it is put on the equations."""
        if solution.slack > 0 and not all(frame.is_equation):
            return None
        values = {variable: frame.box.middle(variable) for f in self.literals for variable in indices(f.variables)}
        play = min(max(abs(solution.slack) / 1000, 1e-12), 1e-3)
        values |= {v: frame.value_near(place, solution.point[place], play) for place, v in enumerate(frame.variables)}
        equations = [f for f, signs in self.relaxed.items() if signs == ZERO]
        point = on_equations(values, equations, frame.variables, frame.box.ring)
        return point if point and point.satisfies(self.literals) else None


def _split(frame: Frame, place: int, z: float, is_above_first: bool, play: float) -> Split:
    """The split of a variable at a simple rational, whose coordinate in the frame is within `play` of z."""
    pivot = frame.box.ring.with_root(frame.variables[place], frame.value_near(place, z, play))
    return pivot, AT_LEAST if is_above_first else NEGATIVE
