"""The bounding step of branch and bound: what is tried on one box of one case.

A few points come first, then Taylor models of rising degree. Where models cannot succeed, as on an unbounded box or at
a tight point, real algebra is given exact facts about the functions.
"""

from itertools import chain

from ..bkr.reasons import Lemma
from ..signs import ZERO
from .boxes import Box, Point
from .finds import Find
from .layout import Layout, Margin, Values
from .models import Accuracy
from .pieces import MANY_UNITS, Piece
from .tight import by_identities, by_series, by_thresholds, nearest_end, refute_by_facts, tight_point

# By layout, box and accuracy. The two cases of an `abs` share their models, and so most of their proofs.
Pieces = dict[tuple[object, Box, Accuracy], Piece]

GUARD_BITS, MOST_MODELS = 24, 4
# The highest degree by the number of bounded variables. With one, it grows with the bits that cancel.
FIRST_DEGREE, DEGREES = 2, {2: 6, 3: 4, 4: 3}
LEAST_DEGREE, BITS_PER_DEGREE, MOST_DEGREE = 6, 4, 41
# A series may converge so many times faster than its start suggests.
HOPE = 2
# The depths at which real algebra gets a turn at a tight point. Its work, in the units of `Budget`, doubles with each.
TURNS, FIRST_WORK, THRESHOLD_WORK = (0, 2, 4, 6, 9, 12), 200_000, 4_000_000
# The depths at which the search gives up: in general, with an equation, at a tight point, and on an unbounded box.
DEEPEST, DEEPEST_EQUATION, DEEPEST_TIGHT, DEEPEST_UNBOUNDED = 160, 30, 14, 9


class Case:
    """A conjunction of literals, with the boxes on which it could not be refuted."""

    def __init__(self, layout: Layout, pieces: Pieces) -> None:
        self.layout, self._pieces = layout, pieces
        self.failed: set[Box] = set()

    def attempt(self, box: Box, point: Point) -> Lemma | Find | None:
        """A refutation of the case on the box, or a find. None if the box has to be split.

        `point` is the one around which the search narrows its boxes. Once splitting is hopeless, it is a stuck find.
        """
        layout = self.layout
        if found := self._found(box.inner_point()) or self._found(point):
            return found
        margin = layout.margin(Values(layout, box.inner_point()))
        if (margin.polynomial or not box) and (found_by_models := self._by_models(box, margin)):
            return found_by_models
        is_large = len(box) >= MANY_UNITS and not any(side.splits for side in box)
        if is_large and (lemma := refute_by_facts(layout, box, by_thresholds(layout), THRESHOLD_WORK)):
            return lemma
        anchor = tight_point(layout, box) if box and box.is_bounded else nearest_end(layout, box)
        if anchor and anchor.margin.holds and not layout.problem.has_quantifiers:
            return Find(layout, anchor.point, bool(anchor.symbols), anchor.symbols)
        if anchor and (lemma := self._by_algebra(box, anchor.values, is_identity=not margin.polynomial)):
            return lemma
        deepest = DEEPEST_EQUATION if ZERO in layout.conditions.values() else DEEPEST
        if anchor:
            deepest = DEEPEST_TIGHT if box.is_bounded else DEEPEST_UNBOUNDED
        return Find(layout, point, is_stuck=True) if not box or box.depth >= deepest else None

    def _found(self, point: Point) -> Find | None:
        """A find, if the case holds at the point. Never if a quantifier remains, as the literals leave that out."""
        is_found = not self.layout.problem.has_quantifiers and self.layout.holds(point)
        return Find(self.layout, point) if is_found else None

    def _by_algebra(self, box: Box, anchor: Values, is_identity: bool) -> Lemma | None:
        """A refutation by real algebra, from identities or from Taylor's theorem about the anchor.

        It is tried once all sides are split equally often, and on a bounded box only at the depths in `TURNS`.
        Taylor's theorem waits for the first split, unless some side is a half-line or there is no side.
        """
        is_new_depth = sum(side.splits for side in box) == box.depth * len(box)
        if not is_new_depth or (box.is_bounded and box.depth not in TURNS):
            return None
        is_half_line = any((side.low is None) != (side.high is None) for side in box)
        choices = chain(
            by_identities(self.layout, box) if box.depth <= TURNS[1] or is_identity or not box.is_bounded else (),
            by_series(self.layout, anchor, not box.is_bounded) if box.depth or is_half_line or not box else (),
        )
        work = FIRST_WORK << sum(box.depth > turn for turn in TURNS)
        return refute_by_facts(self.layout, box, choices, work)

    def _by_models(self, box: Box, margin: Margin) -> Lemma | Find | None:
        """A refutation by Taylor models, or a find that they suggest.

        A low degree comes first. The bits that it gets right tell which degree the margin needs, if any will do.
        """
        layout, dimension = self.layout, sum(side.low is not None and side.high is not None for side in box)
        degree, bits = FIRST_DEGREE if dimension else 0, 0
        for _ in range(MOST_MODELS):
            bits = max(bits, margin.bits)
            piece = self._piece(box, Accuracy(degree, bits + GUARD_BITS + -bits % 8))
            relaxation = piece.relaxed(layout.conditions)
            if (survivor := relaxation.survivor()) is None:
                if lemma := relaxation.refutation():
                    return lemma
            elif (there := layout.margin(Values(layout, box.inner_point() | survivor))).holds:
                return self._found(box.inner_point() | survivor)
            elif there.polynomial:
                margin = there
            model = piece.model(margin.polynomial) if margin.polynomial else None
            if not model or not model.width or piece.arithmetic.has_singularity:
                return None
            if dimension:
                right = margin.size - (model.width.p.bit_length() - model.width.q.bit_length())
                wanted = max((degree + 1) * (margin.bits + 2) // max(right, 1), degree + 1)
                most = _highest_degree(dimension, margin.bits)
                if degree >= most or wanted > HOPE * most:
                    return None
                degree = min(wanted, most)
        return None

    def _piece(self, box: Box, accuracy: Accuracy) -> Piece:
        """The Taylor models on the box, shared by all cases that have the same defining equations."""
        key = self.layout.key, box, accuracy
        if key not in self._pieces:
            self._pieces[key] = Piece(self.layout, box, accuracy)
        return self._pieces[key]


def _highest_degree(dimension: int, bits: int) -> int:
    """The highest degree worth trying in so many bounded variables, where so many bits cancel."""
    if dimension > 1:
        return DEGREES.get(dimension, FIRST_DEGREE)
    return min(LEAST_DEGREE + bits // BITS_PER_DEGREE, MOST_DEGREE)
