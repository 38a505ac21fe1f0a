"""Literals in floating point, in the coordinates z that make a box [-1, 1] in each variable.

A variable's *place* is its position among those whose interval is more than a point.
"""

import numpy as np
from flint import fmpq, fmpq_mpoly

from ...algebra.reals import simplest_between
from ...bkr.conditions import Literals
from ...signs import NEGATIVE, ZERO
from .box import Box
from .monomials import FloatTerms, exponents, monomial_of

GRID = np.linspace(-1, 1, 129)
# The least share of a variable's interval that is worth a cut.
LEAST_CUT = 0.35


class Frame:
    """The literals on one bounded box, both exactly (`scaled`) and as floats in the coordinates z (`terms`).

    Each is scaled so that its largest coefficient in z has size 1, and an inequality so that it is at least 0.
    """

    def __init__(self, literals: Literals, box: Box) -> None:
        self.box = box
        self.variables = [variable for variable in box.variables if box.width(variable)]
        self.is_equation = [signs == ZERO for signs in literals.values()]
        images = list(box.ring.rationals.gens())
        for variable in box.variables:
            images[variable] = box.middle(variable) + images[variable] * box.width(variable) / 2
        self.scaled: list[fmpq_mpoly] = []  # in the ring's own variables
        self.terms: list[FloatTerms] = []
        for f, signs in literals.items():
            terms = list(f.rational.compose(*images).terms())
            box.ring.budget.spend(150 + 12 * len(terms))
            scale = max([abs(c) for _, c in terms], default=fmpq(1)) * (-1 if signs & NEGATIVE else 1)
            self.scaled.append(f.rational / scale)
            self.terms.append({monomial_of(m[v] for v in self.variables): float(c / scale) for m, c in terms})

    def value_near(self, place: int, z: float, play: float) -> fmpq:
        """The simplest value of a variable whose coordinate is within `play` of z."""
        middle, radius = self.box.middle(self.variables[place]), self.box.width(self.variables[place]) / 2
        return simplest_between(*(middle + fmpq(*end.as_integer_ratio()) * radius for end in (z - play, z + play)))

    def evident_cut(self) -> tuple[int, float, bool] | None:
        """Range reduction: a split with a large side on which one literal seems to fail throughout, if there is one.

        Return a variable's place, a coordinate, and whether the side to keep is above it. Terms in one variable are
        sampled, and the others are bounded by their coefficients, so the other side has still to be refuted.
        """
        cuts = []
        for terms, is_equation in zip(self.terms, self.is_equation, strict=True):
            own, mixed = np.zeros((len(self.variables), len(GRID))), 0.0
            for monomial, coefficient in terms.items():
                if len(powers := exponents(monomial)) == 1:
                    [(place, exponent)] = powers.items()
                    own[place] += coefficient * GRID**exponent
                elif powers:
                    mixed += abs(coefficient)
            for side in (1, -1) if is_equation else (1,):
                tops = (side * own).max(axis=1)
                room = side * terms.get(0, 0.0) + mixed + tops.sum()
                if room < 0:
                    return None
                for place, is_met in enumerate(side * own + room >= tops[:, None]):
                    cuts += [(int(is_met.argmax()) - 2, place, 1), (int(is_met[::-1].argmax()) - 2, place, -1)]
        steps, place, side = max(cuts, default=(0, 0, 0))
        return (place, side * float(GRID[steps]), side > 0) if steps > LEAST_CUT * len(GRID) else None
