"""The value of a formula in one variable all along the line."""

from collections.abc import Iterator

from ..algebra.points import Point
from ..bkr.reasons import Reason
from ..search.formulas import Node
from ..search.line import Cover, Line
from ..search.solver import Solver


def sweep(formula: Node, variable: int, solver: Solver) -> tuple[Cover, dict[Reason, bool]]:
    """Pieces that cover the line, and whether the formula is true under each piece's reason."""
    line = Line()
    truths = {reason: truth for _, reason, truth in walk(line, formula, variable, solver.origin, solver)}
    return line.cover(), truths


def walk(line: Line, formula: Node, variable: int, base: Point, solver: Solver) -> Iterator[tuple[Point, Reason, bool]]:
    """Cover the line above a point, and give each sample with its reason and whether the formula is true there."""
    for value in line.samples():
        sample = base.extend(variable, value)
        evaluation = solver.evaluation(sample)
        truth = evaluation.truth(formula)
        reason = evaluation.explain(formula)
        yield sample, reason, truth is True
        line.settle(sample, reason)


def merged(cover: Cover) -> Reason:
    """The lemmas, factorisations and pole of all the pieces. Its literals only name their polynomials."""
    reason = Reason()
    for piece in cover.pieces:
        reason.include(piece.reason)
    return reason
