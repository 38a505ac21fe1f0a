"""Exact sums of squares from a semidefinite program (SDP), by Peyrl and Parrilo's rounding and projection.

A sum of squares over a basis b is b'Gb for a positive semidefinite Gram matrix G. Clarabel finds Gram matrices whose
least eigenvalue, the *margin*, is as large as can be. Those are rounded, and projected back onto the identity in exact
arithmetic. If the margin is about 0, the bases first shrink to a guess at the matrices' ranges, which is a numerical
facial reduction.
"""

from __future__ import annotations

from fractions import Fraction
from typing import TypeVar

import clarabel
import numpy as np
from flint import fmpq, fmpq_mat, fmpq_mpoly
from numpy.typing import NDArray
from scipy import sparse

from ...algebra.budget import Budget
from ...algebra.reals import sign

Basis = list[fmpq_mpoly]
# Positive weights, each with the polynomial whose square it weighs.
Squares = list[tuple[fmpq, fmpq_mpoly]]
Floats = NDArray[np.float64]
Entry = TypeVar("Entry")

SHRINKINGS = 3
# A least eigenvalue between these may be 0.
INSIDE, OUTSIDE = 1e-10, -1e-6
# Guesses at a range: up to where an eigenvalue counts as 0, and the largest denominator to round to.
RANGES = ((1e-4, 60), (3e-2, 4))


def squares_for(target: fmpq_mpoly, weights: Basis, bases: list[Basis], budget: Budget) -> list[Squares] | None:
    """For each weight a sum of squares over its basis, such that the weighted sums add up to the target, or None."""
    scale, *scales = (max(map(abs, polynomial.coeffs())) for polynomial in (target, *weights))
    weights = [weight / own for weight, own in zip(weights, scales, strict=True)]
    pending = [(bases, SHRINKINGS)]
    while pending:
        bases, shrinkings = pending.pop(0)
        identity = Identity(target / scale, weights, bases)
        budget.spend(5000 + len(identity.columns) * (100 + len(identity.columns) / 5))
        margin, entries = identity.solve()
        if margin > INSIDE and (sums := _exact(identity, entries, margin, bases)) is not None:
            return [[(c * scale / own, root) for c, root in found] for found, own in zip(sums, scales, strict=True)]
        if margin > OUTSIDE and shrinkings:
            matrices = identity.matrices(list(entries))
            for guess in RANGES:
                smaller = [_range(matrix, basis, *guess) for matrix, basis in zip(matrices, bases, strict=True)]
                pending.append((smaller, shrinkings - 1))
    return None


def _exact(identity: Identity, entries: Floats, margin: float, bases: list[Basis]) -> list[Squares] | None:
    """The exact squares for the solver's entries, or None if they do not survive rounding and projection."""
    denominator = 1 << int(np.log2(10_000 / margin))
    exact = identity.projected(entries, denominator)
    if exact is None:
        return None
    blocks = zip(identity.matrices(exact), bases, strict=True)
    sums = [_squares(matrix, basis, margin, denominator) for matrix, basis in blocks]
    return None if None in sums else [squares or [] for squares in sums]


class Identity:
    """The identity "the weighted sums of squares add up to the target", as a linear equation for each monomial.

    The unknowns are the upper triangles of the Gram matrices, column by column.
    """

    def __init__(self, target: fmpq_mpoly, weights: Basis, bases: list[Basis]) -> None:
        self.sizes = [len(basis) for basis in bases]
        self.rows: dict[tuple[int, ...], int] = {}
        self.target = self._column(target)
        self.columns: list[dict[int, fmpq]] = []
        self.is_diagonal: list[bool] = []
        for weight, basis in zip(weights, bases, strict=True):
            for j, right in enumerate(basis):
                for i, left in enumerate(basis[: j + 1]):
                    self.columns.append(self._column(weight * left * right * (1 if i == j else 2)))
                    self.is_diagonal.append(i == j)

    def _column(self, polynomial: fmpq_mpoly) -> dict[int, fmpq]:
        """The polynomial's coefficients by the rows of their monomials. A new monomial gets a new row."""
        return {self.rows.setdefault(monomial, len(self.rows)): c for monomial, c in polynomial.terms()}

    def solve(self) -> tuple[float, Floats]:
        """The greatest margin up to 1, or minus infinity if the solver fails, and entries that attain it."""
        count, diagonal = len(self.columns), np.array(self.is_diagonal, float)
        equations = sparse.lil_matrix((len(self.rows), count + 1))
        for place, column in enumerate(self.columns):
            for row, coefficient in column.items():
                equations[row, place] = float(coefficient)
        last = sparse.csr_matrix(([1.0], ([0], [count])), (1, count + 1))
        scaled = sparse.diags(np.where(diagonal, -1, -np.sqrt(2)), shape=(count, count))
        matrix = sparse.vstack([equations, last, sparse.hstack([scaled, diagonal.reshape(-1, 1)])], "csc")
        right = np.array([*(float(self.target.get(row, 0)) for row in range(len(self.rows))), 1, *np.zeros(count)])
        cones = [clarabel.ZeroConeT(len(self.rows)), clarabel.NonnegativeConeT(1)]
        cones += [clarabel.PSDTriangleConeT(size) for size in self.sizes if size]
        settings = clarabel.DefaultSettings()
        settings.verbose, settings.max_threads = False, 1
        settings.tol_gap_abs = settings.tol_feas = INSIDE
        objective = sparse.csc_matrix((count + 1, count + 1)), -last.toarray()[0]
        solution = clarabel.DefaultSolver(*objective, matrix, right, cones, settings).solve()
        values = np.array(solution.x)
        return float(values[-1]) if "Solved" in str(solution.status) else -np.inf, values[:-1]

    def projected(self, entries: Floats, denominator: int) -> list[fmpq] | None:
        """The entries, rounded and projected orthogonally onto the equations. None if these have no solution."""
        exact = [fmpq(round(entry * denominator), denominator) for entry in entries]
        size = len(self.rows)
        normal = fmpq_mat(size, size + 1)
        for row, coefficient in self.target.items():
            normal[row, size] = coefficient
        for entry, column in zip(exact, self.columns, strict=True):
            for row, coefficient in column.items():
                normal[row, size] -= coefficient * entry
                for other, factor in column.items():
                    normal[row, other] += coefficient * factor
        echelon, rank = normal.rref()
        shifts, pivot = {}, 0
        for row in range(rank):
            while not echelon[row, pivot]:
                pivot += 1
            if pivot == size:
                return None
            shifts[pivot] = echelon[row, size]
        moves = [sum(c * shifts.get(row, 0) for row, c in column.items()) for column in self.columns]
        return [entry + move for entry, move in zip(exact, moves, strict=True)]

    def matrices(self, entries: list[Entry]) -> list[list[list[Entry]]]:
        """The full symmetric Gram matrices that have these entries."""
        matrices, start = [], 0
        for size in self.sizes:
            places = [[max(i, j) * (max(i, j) + 1) // 2 + min(i, j) for j in range(size)] for i in range(size)]
            matrices.append([[entries[start + place] for place in row] for row in places])
            start += size * (size + 1) // 2
        return matrices


def _squares(matrix: list[list[fmpq]], basis: Basis, margin: float, denominator: int) -> Squares | None:
    """The Gram matrix as exact weighted squares, or None if its least eigenvalue falls too far short of the margin.

    A rounded square root gives most of the matrix, and leaves a diagonally dominant rest, which is a sum of squares of
    one or two elements of the basis. An exact LDL factorisation would have far longer numbers.
    """
    size = len(basis)
    if not size:
        return []
    values, vectors = np.linalg.eigh(np.array([[float(entry) for entry in row] for row in matrix]))
    if values[0] < margin / 2:
        return None
    roots = (vectors * np.sqrt(values - margin / 2)).T
    factor = fmpq_mat([[fmpq(round(entry * denominator), denominator) for entry in root] for root in roots])
    rest = fmpq_mat(matrix) - factor.transpose() * factor
    squares = [(fmpq(1), _combination(row, basis)) for row in factor.tolist()]
    for i in range(size):
        excess = 2 * rest[i, i] - sum(abs(rest[i, j]) for j in range(size))
        if not excess > 0:
            return None
        squares.append((excess, basis[i]))
        squares += [(abs(rest[i, j]), basis[i] + sign(rest[i, j]) * basis[j]) for j in range(i) if rest[i, j]]
    return squares


def _combination(coefficients: list[fmpq], basis: Basis) -> fmpq_mpoly:
    return sum((c * element for c, element in zip(coefficients, basis, strict=True)), 0 * basis[0])


def _range(matrix: list[list[float]], basis: Basis, negligible: float, denominator: int) -> Basis:
    """Polynomials with simple coefficients that span the range of a singular Gram matrix, or so it seems."""
    if not basis:
        return []
    values, vectors = np.linalg.eigh(np.array(matrix))
    rows = vectors[:, values > negligible].T.copy()
    for place in range(len(rows)):
        column = int(np.argmax(abs(rows[place])))
        rows[place] /= rows[place, column]
        for other in range(len(rows)):
            if other != place:
                rows[other] -= rows[other, column] * rows[place]
    spanning = []
    for row in rows:
        simple = [Fraction(entry).limit_denominator(denominator) for entry in row]
        spanning.append(_combination([fmpq(c.numerator, c.denominator) for c in simple], basis))
    return spanning
