"""Sweeps the line of one variable: decides a formula at a sample, and goes on outside the interval that this settles.

The reason for the formula's value at a sample holds on an interval around it, called a piece. The sweep ends when the
pieces cover the line. This is cylindrical algebraic covering in one variable, but it keeps true pieces as well as false
ones.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import groupby

from flint import fmpq

from ..algebra.budget import Exhausted
from ..algebra.points import Point
from ..algebra.reals import Real
from ..bkr.reasons import Lemma, Reason
from ..formulas.nodes import Block, Node, Quantified
from ..projection.line import AFTER, BEFORE, LEFT_END, RIGHT_END, Cover, Line, Piece
from ..signs import AT_LEAST, AT_MOST
from ..ways.solver import Solver

# A stretch with so many single points is worth one refutation of its own, with this much work for each of them.
MANY_POINTS, WORK_PER_POINT = 3, 50_000

Sweep = Callable[[Node, int, Solver], tuple[Cover, dict[Reason, bool]]]


def sweep(formula: Node, variable: int, solver: Solver) -> tuple[Cover, dict[Reason, bool]]:
    """Pieces that cover the line, and whether the formula is true under each piece's reason."""
    line = Line()
    truths: dict[Reason, bool] = {}
    sectors: dict[fmpq, bool] = {}
    for sample, reason, truth in walk(line, formula, variable, solver.origin, solver, line.inner_samples()):
        truths[reason] = truth
        if isinstance(value := sample.values[variable], fmpq):
            sectors[value] = truth
    if isinstance(formula, Quantified) and solver.has_shortcuts:
        for low, high in _stretches(sectors, not formula.positive):
            if reason_there := _refute_stretch(line, formula.block, variable, low, high, solver):
                truths[reason_there] = not formula.positive
    truths.update((reason, truth) for _, reason, truth in walk(line, formula, variable, solver.origin, solver))
    return line.cover(), truths


def walk(
    line: Line, formula: Node, variable: int, base: Point, solver: Solver, values: Iterable[Real] | None = None
) -> Iterator[tuple[Point, Reason, bool]]:
    """Sweep the variable with the others fixed at `base`. Yield each sample, its reason, and the formula's truth.

    The samples are `values` if given, and else go on until the line is covered.
    """
    for value in line.samples() if values is None else values:
        sample = base.extend(variable, value)
        evaluation = solver.evaluation(sample)
        truth = evaluation.truth(formula)
        reason = evaluation.explain(formula)
        yield sample, reason, truth is True
        line.settle(sample, reason)


def _stretches(sectors: dict[fmpq, bool], wanted: bool) -> Iterator[tuple[fmpq | None, fmpq | None]]:
    """The first and last sample of each run of neighbours with the wanted truth value.

    An end is None, for infinite, if no other sample lies beyond it.
    """
    samples = sorted(sectors)
    for truth, group in groupby(samples, key=sectors.__getitem__):
        run = list(group)
        if truth == wanted:
            yield None if run[0] == samples[0] else run[0], None if run[-1] == samples[-1] else run[-1]


def _refute_stretch(
    line: Line, block: Block, variable: int, low: fmpq | None, high: fmpq | None, solver: Solver
) -> Reason | None:
    """Refute the block on all of [low, high] at once, if many single points there are unsettled. Return the reason.

    Those points are mostly roots of coefficients that say nothing about the formula, and each would cost long remainder
    sequences. This search is free to eliminate the variable first. None if it is not tried or fails.
    """
    ring = solver.ring
    start, end = LEFT_END if low is None else (low, BEFORE), RIGHT_END if high is None else (high, AFTER)
    count = len(line.points_within(start, end))
    ends = (low, AT_LEAST), (high, AT_MOST)
    given = {ring.with_root(variable, value): signs for value, signs in ends if value is not None}
    if count >= MANY_POINTS:
        with suppress(Exhausted), ring.budget.limited(count * WORK_PER_POINT):
            if isinstance(lemma := solver.find_given(block, given), Lemma) and not lemma.reason.pole:
                line.settle_points(Piece(start, end, reason := lemma.as_reason()))
                return reason
    return None


def merged(cover: Cover) -> Reason:
    """One reason with the lemmas, factorisations and pole of all the pieces.

    The pieces contradict each other, so its literals serve only to list their polynomials.
    """
    reason = Reason()
    for piece in cover.pieces:
        reason.include(piece.reason)
    return reason
