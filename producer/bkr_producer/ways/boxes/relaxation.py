"""A box's moment relaxation: a semidefinite program (SDP), solved in floating point.

Each monomial is taken for an unknown of its own, its *moment*, which makes the conditions linear or semidefinite.
Clarabel finds the least *slack* by which the literals must be eased to meet them. If that is positive, the dual
solution, the *multipliers*, nearly makes a sum that refutes the literals. If not, the moments suggest a point, and
where to split the box.
"""

import math
from collections.abc import Iterator
from functools import cache

import clarabel
import numpy as np
from attrs import define
from flint import fmpq, fmpq_mpoly
from numpy.typing import NDArray
from scipy import sparse

from ...bkr.identities import Product
from .conditions import Condition, Conditions
from .frame import Frame
from .monomials import Monomial, exponents

Floats = NDArray[np.float64]

PRECISION = 1e-10
# The first literal gets the whole slack and the others this share of it, so the first is what is optimised.
SHARE = 1e-2


@define
class Solution:
    """What the solver found. `point` has the moments of the coordinates z themselves, clipped to the box."""

    slack: float
    moments: Floats
    multipliers: Floats
    point: list[float]


class Relaxation:
    """The conic program for some conditions, laid out once and solved for each box.

    The unknowns are the slack of the inequalities, the moments but that of 1, and the slack of the equations.
    """

    def __init__(self, conditions: Conditions) -> None:
        self.shape = conditions
        self.conditions = sorted(conditions, key=lambda condition: len(condition.basis))
        self.orders = [len(condition.basis) for condition in self.conditions if len(condition.basis) > 1]
        self.powers = np.array([list(m.to_bytes(len(conditions.units), "little")) for m in conditions.monomials])
        self.width, self.height = len(conditions.monomials) + 1, 0
        self._lay_out()
        self.work = 2000 + len(self.rows) + sum(order**4 for order in self.orders) / 4

    def _lay_out(self) -> None:
        """Work out the constraint matrix as far as it is the same for all boxes.

        An entry is a constant times a coefficient of a literal. Its *spot* is that coefficient's place in the list of
        them all, which ends with a 1 for the conditions without a literal.
        """
        shape, entries, owners, balanced = self.shape, [], [], []
        starts, last = np.cumsum([0, *map(len, shape.supports)]).tolist(), self.width - 1
        slacks: list[tuple[int, int, float]] = []
        for condition in self.conditions:
            literal, norm = condition.literal, condition.norm
            spots = [(-1, 0)] if literal is None else enumerate(shape.supports[literal], starts[literal])
            terms = [(spot, own + m, c) for spot, own in spots for m, c in condition.terms.items()]
            for column, right in enumerate(condition.basis):
                for left in condition.basis[: column + 1]:
                    row, scale = self.height, (1 if left == right else math.sqrt(2)) / norm
                    entries += [(row, shape.places[m + left + right], spot, c * scale) for spot, m, c in terms]
                    self.height += 1
                # The last row so far is on the diagonal.
                if literal is not None:
                    owners.append((literal, row))
                    if shape.is_equation[literal]:
                        slacks.append((row, last, SHARE))
                        balanced.append(row)
                    else:
                        slacks.append((row, 0, SHARE if literal or condition.faces else 1))
        # Two more rows keep the slack of the equations at least 0, and the other too if it eases nothing.
        slacks += [(self.height, last, 1), (self.height + 1, 0 if all(shape.is_equation) else last, 1)]
        self.height += 2
        table = np.array(entries).T
        (self.rows, self.columns, self.spots), self.constants = table[:3].astype(int), table[3]
        rows, columns, shares = zip(*slacks, strict=True)
        self.slacks = sparse.csc_matrix((shares, (rows, columns)), (self.height, self.width))
        self.owners, self.balanced = np.array(owners).T, np.array(balanced, int).reshape(-1, 2)

    def solve(self, frame: Frame) -> Solution | None:
        """Solve the program with this box's coefficients. None if the solver's numbers are not finite."""
        frame.box.ring.budget.spend(self.work)
        pairs = zip(frame.terms, self.shape.supports, strict=True)
        coefficients = np.array([*(terms.get(m, 0.0) for terms, support in pairs for m in support), 1.0])
        values = self.constants * coefficients[self.spots]
        right = np.bincount(self.rows, values * (self.columns == 0), self.height)
        matrix = sparse.csc_matrix((values * (self.columns > 0), (self.rows, self.columns)), self.slacks.shape)
        costs = np.zeros(self.width)
        costs[[0, -1]] = 1
        cones = [clarabel.NonnegativeConeT(len(self.conditions) - len(self.orders))]
        cones += [*map(clarabel.PSDTriangleConeT, self.orders), clarabel.NonnegativeConeT(2)]
        quadratic = sparse.csc_matrix((self.width, self.width))
        found = clarabel.DefaultSolver(quadratic, costs, -matrix - self.slacks, right, cones, _settings()).solve()
        moments, multipliers = np.array([1.0, *found.x[1:-1]]), np.array(found.z)
        if not np.isfinite(moments).all() or not np.isfinite(multipliers).all():
            return None
        multipliers[self.balanced] -= multipliers[self.balanced].min(axis=1, keepdims=True)
        point = moments[[self.shape.places[z] for z in self.shape.units]].clip(-1, 1).tolist()
        return Solution(float(-right @ multipliers), moments, multipliers, point)

    def blame(self, solution: Solution, frame: Frame) -> tuple[list[float], list[float]]:
        """For each variable, the size of the terms that hold it, and how far their moments are from true powers.

        Each literal counts as much as its multipliers do.
        """
        weights = np.bincount(self.owners[0], solution.multipliers[self.owners[1]], len(frame.terms))
        sizes = np.zeros(len(solution.moments))
        for weight, terms in zip(weights, frame.terms, strict=True):
            sizes[[self.shape.places[monomial] for monomial in terms]] += weight * np.abs(list(terms.values()))
        errors = abs(solution.moments - np.prod(np.array(solution.point) ** self.powers, axis=1))
        return (sizes @ self.powers).tolist(), (sizes * errors @ self.powers).tolist()

    def products(self, solution: Solution, frame: Frame, bits: int) -> Iterator[Product]:
        """The exact products that the multipliers stand for, once they are rounded to so many binary places."""
        box, one = frame.box, frame.box.ring.rationals.constant(1)
        faces = [{1: box.lower[variable].distance, -1: box.upper[variable].distance} for variable in frame.variables]
        scales = [2 / box.width(variable) for variable in frame.variables]
        z = [sides[1] * scale - 1 for sides, scale in zip(faces, scales, strict=True)]

        @cache
        def power(monomial: Monomial) -> fmpq_mpoly:
            return math.prod([z[place] ** exponent for place, exponent in exponents(monomial).items()], start=one)

        for condition, entries in self._multipliers(solution, 2.0**-bits):
            factors = [] if condition.literal is None else [(frame.scaled[condition.literal], 1)]
            factors += [(faces[place][side], exponent) for place, side, exponent in condition.faces]
            scale = math.prod([scales[place] ** e for place, _, e in condition.faces], start=fmpq(1, 2**bits))
            if len(entries) > 1:
                for root in _roots(entries, len(condition.basis), bits):
                    polynomial = sum((c * power(m) for c, m in zip(root, condition.basis, strict=True) if c), 0 * one)
                    yield scale / 2**bits, [*factors, (polynomial, 2)]
            elif condition.faces:
                yield scale * round(entries[0] * 2**bits), factors
            else:
                [(monomial, side)] = condition.terms.items()
                yield scale * round(side * entries[0] * 2**bits), [*factors, (power(monomial), 1)]

    def _multipliers(self, solution: Solution, least: float) -> Iterator[tuple[Condition, list[float]]]:
        """Each condition with the triangle of its multipliers, unless they are negligible."""
        start, multipliers = 0, solution.multipliers.tolist()
        for condition in self.conditions:
            end = start + math.comb(len(condition.basis) + 1, 2)
            if max(multipliers[start:end]) > least:
                yield condition, [entry / condition.norm for entry in multipliers[start:end]]
            start = end


def _settings() -> object:
    """Clarabel's settings for many small programs that are well scaled already."""
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.max_iter = False, 1, 50
    settings.tol_gap_abs = settings.tol_feas = PRECISION
    settings.tol_gap_rel = 1e-4
    settings.chordal_decomposition_enable = settings.equilibrate_enable = settings.iterative_refinement_enable = False
    return settings


def _roots(triangle: list[float], size: int, bits: int) -> list[list[int]]:
    """The rows of a triangular square root of a Gram matrix, times 2^bits and rounded."""
    gram = np.zeros((size, size))
    gram[np.tril_indices(size)] = np.array(triangle) / math.sqrt(2)
    gram[np.diag_indices(size)] *= math.sqrt(2)
    values, vectors = np.linalg.eigh(gram)
    kept = values > 2.0**-bits
    roots = np.fliplr(np.linalg.qr((vectors[::-1, kept] * np.sqrt(values[kept])).T)[1])
    return [row for root in (roots * 2.0**bits).tolist() if any(row := list(map(round, root)))]
