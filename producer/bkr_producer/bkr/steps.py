"""BKR's base, combine and reduce steps on matrix equations (section 2.3 of Cordwell, Tan and Platzer's paper).

The equation is M*w = v. Each column stands for a *candidate*, which gives a sign to each polynomial, and w counts the
roots of p that have those signs. Each row stands for a *subset* of the polynomials, and v has the Tarski query of its
product. An entry of M is the sign of the row's product under the column's candidate.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from attrs import define
from flint import fmpq_mat, fmpz_mat

from ..algebra.polynomials import Polynomial

Rows = Sequence[tuple[int, ...]]


@define(eq=False, repr=False)
class Step:
    """One matrix equation: its candidates (`signs`), its subsets, and M, whose inverse is inverse/denominator."""

    kind: str
    children: Sequence[Step]
    polynomials: tuple[Polynomial, ...]
    subsets: Rows
    signs: Rows
    matrix: Rows
    inverse: Rows
    denominator: int
    counts: Sequence[int] = ()


def base(q: Polynomial, coprime: bool) -> Step:
    """The step for one polynomial. Its candidates are + and -, and 0 too unless it is known to be coprime to p."""
    if coprime:
        matrix = ((1, 1), (1, -1))
        return Step("base", (), (q,), ((), (0,)), ((1,), (-1,)), matrix, matrix, 2)
    subsets, signs = ((), (0,), (0, 0)), ((1,), (0,), (-1,))
    inverse = ((0, 1, 1), (2, 0, -2), (0, -1, 1))
    return Step("base", (), (q,), subsets, signs, ((1, 1, 1), (1, 0, -1), (1, 0, 1)), inverse, 2)


def _kronecker(left: Rows, right: Rows) -> Rows:
    if right == ((1,),) or left == ((1,),):
        return left if right == ((1,),) else right
    return [tuple([a * b for a in upper for b in lower]) for upper in left for lower in right]


def combine(children: Sequence[Step]) -> Step:
    """The step for all the children's polynomials together, whose matrix is the Kronecker product of theirs."""
    step = Step("combine", children, (), ((),), ((),), ((1,),), ((1,),), 1)
    for child in children:
        shift = len(step.polynomials)
        if child.subsets != ((),):
            shifted = [tuple([k + shift for k in subset]) for subset in child.subsets]
            step.subsets = [left + right for left in step.subsets for right in shifted]
        step.polynomials += child.polynomials
        step.signs = [left + right for left in step.signs for right in child.signs]
        step.matrix = _kronecker(step.matrix, child.matrix)
        step.inverse = _kronecker(step.inverse, child.inverse)
        step.denominator *= child.denominator
    return step


def reduce(child: Step, values: Sequence[int]) -> Step:
    """Solve M*w = v for the counts w, drop the candidates that no root has, and keep a basis of the rows."""
    counts = [sum(map(mul, row, values)) // child.denominator for row in child.inverse]
    kept = [column for column, count in enumerate(counts) if count]
    signs = [child.signs[column] for column in kept]
    step = Step("reduce", (child,), child.polynomials, (), signs, (), (), 1, counts)
    if len(kept) == 1:
        step.subsets, step.matrix, step.inverse = ((),), ((1,),), ((1,),)
    elif len(kept) == len(counts):
        step.subsets, step.matrix = child.subsets, child.matrix
        step.inverse, step.denominator = child.inverse, child.denominator
    elif kept:
        rows = _independent_rows(child, kept)
        step.subsets = [child.subsets[row] for row in rows]
        step.matrix = [tuple([child.matrix[row][column] for column in kept]) for row in rows]
        numerators, denominator = fmpq_mat(fmpz_mat(step.matrix)).inv().numer_denom()
        step.inverse, step.denominator = [tuple(map(int, row)) for row in numerators.tolist()], int(denominator)
    return step


def _independent_rows(step: Step, columns: list[int]) -> list[int]:
    """A basis of the rows on these columns. Subsets of low degree come first, as their queries are cheap."""
    degrees = [sum([step.polynomials[k].degree for k in subset]) for subset in step.subsets]
    order = sorted(range(len(degrees)), key=degrees.__getitem__)
    echelon = fmpz_mat([[step.matrix[row][column] for row in order] for column in columns]).rref()[0]
    pivots, place = [], 0
    for line in range(len(columns)):
        while not echelon[line, place]:
            place += 1
        pivots.append(order[place])
    return pivots
