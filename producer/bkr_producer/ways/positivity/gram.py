"""Exact Gram matrices from a semidefinite program (Peyrl and Parrilo).

Clarabel finds matrices as far inside the cone as can be. Those are rounded, and projected back onto the
identity in exact arithmetic. If they all lie on the cone's boundary, the bases shrink to their ranges first.
"""

from fractions import Fraction
from typing import TypeVar

import clarabel
import numpy as np
from flint import fmpq, fmpq_mat, fmpq_mpoly
from numpy.typing import NDArray
from scipy import sparse

from ...algebra.budget import Budget

Basis = list[fmpq_mpoly]
# Positive weights, each with the polynomial whose square it weighs.
Squares = list[tuple[fmpq, fmpq_mpoly]]
Floats = NDArray[np.float64]
Entry = TypeVar("Entry")

SHRINKINGS = 4
INSIDE, OUTSIDE, ZERO_EIGENVALUE = 1e-7, -1e-6, 1e-4
RANGE_DENOMINATOR = 60


def squares_for(target: fmpq_mpoly, weights: Basis, bases: list[Basis], budget: Budget) -> list[Squares] | None:
    """For each weight a sum of squares over its basis, so that their products add up to the target."""
    scale = max(abs(coefficient) for coefficient in target.coeffs())
    for _ in range(SHRINKINGS):
        identity = Identity(target / scale, weights, bases)
        budget.spend(5000 + len(identity.columns) * (100 + len(identity.columns) / 2))
        margin, entries = identity.solve()
        if margin > INSIDE:
            exact = identity.projected(entries, 1 << int(np.log2(1000 / margin)))
            if exact is None:
                return None
            sums = [_squares(matrix, basis) for matrix, basis in zip(identity.matrices(exact), bases, strict=True)]
            found = [[(weight * scale, root) for weight, root in squares] for squares in sums if squares is not None]
            return found if len(found) == len(sums) else None
        if not margin > OUTSIDE:
            return None
        matrices = identity.matrices(list(entries))
        bases = [
            _range(np.array(matrix), basis) if basis else [] for matrix, basis in zip(matrices, bases, strict=True)
        ]
    return None


class Identity:
    """The linear equations, one for each monomial, on the upper triangles of the Gram matrices, column by column."""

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
        return {self.rows.setdefault(monomial, len(self.rows)): c for monomial, c in polynomial.terms()}

    def solve(self) -> tuple[float, Floats]:
        """Entries that satisfy the equations, and their least eigenvalue, which is as large as can be up to 1."""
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
        objective = sparse.csc_matrix((count + 1, count + 1)), -last.toarray()[0]
        solution = clarabel.DefaultSolver(*objective, matrix, right, cones, settings).solve()
        values = np.array(solution.x)
        return float(values[-1]) if "Solved" in str(solution.status) else -np.inf, values[:-1]

    def projected(self, entries: Floats, denominator: int) -> list[fmpq] | None:
        """Rounded entries, moved the least that satisfies the equations exactly."""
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
        matrices, start = [], 0
        for size in self.sizes:
            places = [[max(i, j) * (max(i, j) + 1) // 2 + min(i, j) for j in range(size)] for i in range(size)]
            matrices.append([[entries[start + place] for place in row] for row in places])
            start += size * (size + 1) // 2
        return matrices


def _squares(matrix: list[list[fmpq]], basis: Basis) -> Squares | None:
    """Complete the squares one by one. None if the matrix is not positive definite."""
    squares = []
    for place, row in enumerate(matrix):
        pivot = row[place]
        if not pivot > 0:
            return None
        root = basis[place]
        for other in range(place + 1, len(matrix)):
            ratio = row[other] / pivot
            root = root + ratio * basis[other]
            matrix[other] = [entry - ratio * above for entry, above in zip(matrix[other], row, strict=True)]
        squares.append((pivot, root))
    return squares


def _range(matrix: Floats, basis: Basis) -> Basis:
    """Polynomials with simple coefficients that span the range of a singular Gram matrix, or so it seems."""
    values, vectors = np.linalg.eigh(matrix)
    rows = vectors[:, values > ZERO_EIGENVALUE].T.copy()
    for place in range(len(rows)):
        column = int(np.argmax(abs(rows[place])))
        rows[place] /= rows[place, column]
        for other in range(len(rows)):
            if other != place:
                rows[other] -= rows[other, column] * rows[place]
    spanning = []
    for row in rows:
        simple = [Fraction(entry).limit_denominator(RANGE_DENOMINATOR) for entry in row]
        parts = [fmpq(c.numerator, c.denominator) * element for c, element in zip(simple, basis, strict=True)]
        spanning.append(sum(parts[1:], parts[0]))
    return spanning
