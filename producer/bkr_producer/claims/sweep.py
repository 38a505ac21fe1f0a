"""The value of a formula in one variable all along the line."""

from ..bkr.reasons import Reason
from ..search.formulas import Node
from ..search.line import Cover, Line
from ..search.solver import Solver


def sweep(formula: Node, variable: int, solver: Solver) -> tuple[Cover, dict[Reason, bool]]:
    """Pieces that cover the line, and whether the formula is true under each piece's reason."""
    line, truths = Line(), {}
    for value in line.samples():
        sample = solver.origin.extend(variable, value)
        evaluation = solver.evaluation(sample)
        truth = evaluation.truth(formula)
        reason = evaluation.explain(formula)
        truths[reason] = truth is True
        line.settle(sample, reason)
    return line.cover(), truths


def merged(cover: Cover) -> Reason:
    """The lemmas, factorisations and pole of all the pieces. Its literals only name their polynomials."""
    reason = Reason()
    for piece in cover.pieces:
        reason.include(piece.reason)
    return reason
