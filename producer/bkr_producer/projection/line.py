"""The line of one variable above a sample point, and the intervals (pieces) of it that reasons have settled.

This is the bookkeeping of a cylindrical algebraic covering: sample outside the intervals so far, widen the sample to an
interval, and in the end pick a few intervals that cover the line.
"""

from collections.abc import Iterator
from functools import cmp_to_key

from attrs import define
from flint import fmpq

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial
from ..algebra.reals import Algebraic, Real, compare, position, simplest_between
from ..bkr.reasons import Reason
from ..signs import NONZERO, ZERO

# A place between numbers: just before (BEFORE) or just after (AFTER) one. With None, an end of the line.
Cut = tuple[Real | None, int]
BEFORE, AFTER = -1, 1
LEFT_END: Cut = (None, BEFORE)
RIGHT_END: Cut = (None, AFTER)

MANY_ROOTS = 4


def compare_cuts(left: Cut, right: Cut) -> int:
    """Negative, 0 or positive as the left cut is before, at or after the right one. (x, 0) stands for x itself."""
    if left[0] is None:
        return 0 if right[0] is None and left[1] == right[1] else left[1]
    if right[0] is None:
        return -right[1]
    return compare(left[0], right[0]) or left[1] - right[1]


CUT_ORDER = cmp_to_key(compare_cuts)


@define(eq=False, repr=False)
class Piece:
    """An interval, or a single point, throughout which the reason holds. No literal's polynomial has a root inside."""

    start: Cut
    end: Cut
    reason: Reason


def piece_around(sample: Point, reason: Reason) -> Piece:
    """The piece around the sample in which the reason holds, along the variable that the sample assigned last.

    It reaches to the nearest roots of the reason's polynomials. If the sample is such a root, it is just that point.
    """
    variable, start, end = sample.variable, LEFT_END, RIGHT_END
    value = sample.values[variable]
    for polynomial, signs in reason.literals.items():
        if polynomial.variables >> variable & 1:
            roots = sample.parent.roots(polynomial, variable)
            below, is_root = position(roots, value)
            if is_root:
                return Piece((value, BEFORE), (value, AFTER), reason)
            outwards = AFTER if signs & ZERO else BEFORE
            if below and compare_cuts(cut := (roots[below - 1], -outwards), start) > 0:
                start = cut
            if below < len(roots) and compare_cuts(cut := (roots[below], outwards), end) < 0:
                end = cut
    return Piece(start, end, reason)


class Line:
    """The pieces found so far, and what they leave uncovered: gaps, which are intervals, and single points."""

    def __init__(self) -> None:
        self.pieces: list[Piece] = []
        self._gaps: list[tuple[Cut, Cut]] = [(LEFT_END, RIGHT_END)]
        self._points: list[Real] = []
        self.equation: Polynomial | None = None  # if there is one, all the points are its roots
        self.confinement: Reason | None = None  # why they are

    def samples(self) -> Iterator[Real]:
        """Values outside all pieces so far. The caller settles each before it takes the next.

        Simple rationals inside the gaps come first, then single points in order of their degree.
        """
        yield from self.inner_samples()
        self._points.sort(key=lambda x: x.polynomial.degree() if isinstance(x, Algebraic) else 1)
        while self._points:
            yield self._points.pop(0)

    def inner_samples(self) -> Iterator[fmpq]:
        """The simplest rational inside a gap, for as long as there is one. The caller settles each in turn."""
        while self._gaps:
            start, end = self._gaps[-1]
            yield simplest_between(start[0], end[0])

    def points_within(self, start: Cut, end: Cut) -> list[Real]:
        """The single points between two cuts that are still to be settled."""
        return [x for x in self._points if compare_cuts(start, (x, 0)) < 0 < compare_cuts(end, (x, 0))]

    def settle_points(self, piece: Piece) -> None:
        """Add a piece, once only single points are left."""
        inside = self.points_within(piece.start, piece.end)
        self._points = [x for x in self._points if not any(x is other for other in inside)]
        self.pieces.append(piece)

    def settle(self, sample: Point, reason: Reason) -> None:
        """Add the piece around the last sample in which the reason holds."""
        moving = [f for f in reason.literals if f.variables >> sample.variable & 1]
        if self._gaps and len(moving) == 1 and reason.literals[moving[0]] == NONZERO:
            self.confine(sample.parent, sample.variable, reason)
            return
        value = sample.values[sample.variable]
        # Among the roots of an equation, nothing is gained by finding the roots of the reason's polynomials.
        piece = Piece((value, BEFORE), (value, AFTER), reason) if self.equation else piece_around(sample, reason)
        self.pieces.append(piece)
        if self._gaps:
            start, end = self._gaps.pop()
            self._leave(piece.end, end)
            self._leave(start, piece.start)
        elif (
            self.equation
            and len(self._points) >= MANY_ROOTS
            and all(_holds_at_all_roots(self.equation, q, reason.literals[q]) for q in moving)
        ):
            self.pieces += [Piece((point, BEFORE), (point, AFTER), reason) for point in self._points]
            self._points = []

    def confine(self, point: Point, variable: int, reason: Reason) -> None:
        """Settle all but the roots of one polynomial, given a reason whose only moving literal is that it is not 0."""
        self.confinement = reason
        self.equation = next(f for f in reason.literals if f.variables >> variable & 1)
        roots = point.roots(self.equation, variable)
        ends = [None, *roots, None]
        for low, high in zip(ends, ends[1:], strict=False):
            start, end = LEFT_END if low is None else (low, AFTER), RIGHT_END if high is None else (high, BEFORE)
            self.pieces.append(Piece(start, end, reason))
        self._points = [point for point in self._points if position(roots, point)[1]]
        for start, end in self._gaps:
            self._points += [
                root for root in roots if compare_cuts(start, (root, 0)) < 0 < compare_cuts(end, (root, 0))
            ]
        self._gaps = []

    def _leave(self, start: Cut, end: Cut) -> None:
        """Note what lies between two cuts as still uncovered: a gap, a single point, or nothing."""
        if start[0] is None or end[0] is None:
            if compare_cuts(start, end) < 0:
                self._gaps.append((start, end))
        elif (side := compare(start[0], end[0])) < 0:
            self._gaps.append((start, end))
        elif side == 0 and start[1] < end[1]:
            self._points.append(start[0])

    def cover(self) -> "Cover":
        """Few pieces that cover the line, chosen greedily from the left, once there are no more samples."""
        waiting = sorted(self.pieces, key=lambda piece: CUT_ORDER(piece.start), reverse=True)
        chosen: list[Piece] = []
        reached = LEFT_END
        usable: list[Piece] = []
        while reached != RIGHT_END:
            while waiting and compare_cuts(waiting[-1].start, reached) <= 0:
                usable.append(waiting.pop())
            usable = [piece for piece in usable if compare_cuts(piece.end, reached) > 0]
            # Between the roots of an equation, that equation is the reason with the fewest consequences.
            best = max(usable, key=lambda piece: (_is_equation(piece.reason), CUT_ORDER(piece.end)))
            if reached[1] == BEFORE and reached[0] is not None:
                after: Cut = (reached[0], AFTER)
                if waiting and _is_equation(waiting[-1].reason) and not compare_cuts(waiting[-1].start, after):
                    best = Piece(reached, after, best.reason)
            chosen.append(best)
            reached = best.end
        return Cover(chosen)


def _holds_at_all_roots(p: Polynomial, q: Polynomial, signs: int) -> bool:
    """Whether a literal on q that holds at one root of p does at all, as far as a gcd or one Tarski query shows.

    A proof needs that query anyway.
    """
    if p.dense is None or q.variables != p.variables:
        return False
    if signs == NONZERO:
        return p.dense.gcd(q.univariate).degree() == 0
    return q.degree > 1 and abs(p.remainders((q,)).index) == p.remainders().index


def _is_equation(reason: Reason) -> bool:
    """Whether the reason only says that polynomials are not 0, as it does where an equation fails."""
    return not reason.lemmas and all(signs == NONZERO for signs in reason.literals.values())


@define(eq=False, repr=False)
class Cover:
    """Pieces from left to right, each in charge from the end of the one before to its own end."""

    pieces: list[Piece]

    def place_after(self, cut: Cut) -> int:
        """The place of the piece in charge of what directly follows the cut."""
        low, high = 0, len(self.pieces) - 1
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if compare_cuts(self.pieces[middle].end, cut) > 0 else (middle + 1, high)
        return low

    def at_and_after(self, value: Real) -> tuple[Piece, Piece]:
        """The piece in charge of the value, and the one in charge of what lies just right of it."""
        place = self.place_after((value, BEFORE))
        ends_here = compare_cuts(self.pieces[place].end, (value, AFTER)) == 0
        return self.pieces[place], self.pieces[place + ends_here]

    def wide(self) -> list[Piece]:
        """The pieces that are in charge of more than one point."""
        wide, previous = [], None
        for piece in self.pieces:
            if previous is None or piece.end[0] is None or compare(previous, piece.end[0]):
                wide.append(piece)
            previous = piece.end[0]
        return wide
