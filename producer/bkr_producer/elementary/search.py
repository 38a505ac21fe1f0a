"""Branch and bound over all the cases of a formula, as the theory solver of a CDCL(T) loop.

Conflict-driven clause learning gives a case, and a point that satisfies its linear part. The search halves a box
around that point until it can refute the case there, and learns that lemma. Where the case truly holds, or no box is
small enough, the point goes to the caller as a find.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from flint import fmpq

from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma
from ..signs import AT_LEAST, AT_MOST
from ..ways.cdcl.cubes import Cube, merged
from ..ways.cdcl.search import Cases
from ..ways.positivity.reduction import Undecided
from ..ways.solver import Solver
from .attempts import Case, Pieces
from .boxes import Box, Point, samples, widest
from .compass import descend
from .finds import Find
from .layout import Layout
from .problem import Problem
from .sides import Sides
from .workspace import OutOfReach, restated

CONSTANT_BITS = 32
MOST_SAMPLED_CASES = 24
# Descents start from every so many-th of the samples that fail least, and end where the failure is as good as 0.
DESCENTS, START_SPACING, MOST_MOVES, TINY = 3, 8, 150, fmpq(1, 2**200)
# Where a refutation is stuck, a box of this depth is skipped, since a witness may lie elsewhere. But not often.
SKIPPED_DEPTH, MOST_SETBACKS = 2, 3


class Search:
    """The search for a point of a problem. If it ends without a find, `lemma` refutes the problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.ring = problem, problem.ring
        self.lemma: Lemma | None = None
        self.boxes = 0
        self._known: dict[frozenset[object], Case] = {}
        self._pieces: Pieces = {}
        self._constants: Literals = {}

    def finds(self) -> Iterator[Find]:
        """The finds, as the search comes upon them."""
        return filter(None, self.steps())

    def steps(self) -> Iterator[Find | None]:
        """The finds, and None after each lemma, so that the caller may pause."""
        if not self.problem.has_quantifiers:
            # A witness in one case spares the refutation of all the others.
            yield from self._sampled()
        setbacks, is_complete = 0, True
        self._restart()
        while not isinstance(literals := self.cases.next_case(), Cube):
            with suppress(Undecided):
                case = self._case(literals)
                found, box = self._narrow(case)
                if isinstance(found, Lemma):
                    self.cases.exclude_by(found)
                    yield None
                    continue
                yield found
                is_complete = False
                setbacks += found.is_stuck
                if setbacks >= MOST_SETBACKS:
                    return
                self._skip(case.layout.literals, box.literals(self.ring) if found.is_stuck else {})
        if is_complete:
            self.lemma = self.cases.lemma(literals)

    def spreads(self) -> Iterator[tuple[Case, Box, list[Point]]]:
        """The first few cases, each with its box and sample points in it. This restarts clause learning."""
        self._restart()
        for _ in range(MOST_SAMPLED_CASES):
            if isinstance(literals := self.cases.next_case(), Cube):
                return
            with suppress(Undecided):
                case = self._case(literals)
                point = self._point(case)
                box = widest(case.layout.free, self._constants | case.layout.literals, point)
                yield case, box, [point, box.inner_point(), *map(box.at, samples(len(box)))]
                self._skip(case.layout.literals, {})

    def _sampled(self) -> Iterator[Find]:
        """Finds among the samples, and in several variables by compass search from those that fail least."""
        starts = []
        for case, box, points in self.spreads():
            for point in points:
                if (shortfall := case.layout.shortfall(point)) == 0:
                    yield Find(case.layout, point)
                    break
                if shortfall and len(box) > 1:
                    starts.append((shortfall, case, box, point))
        starts.sort(key=lambda start: start[0])
        for _, case, box, start in starts[: DESCENTS * START_SPACING : START_SPACING]:
            point, shortfall = descend(start, case.layout.shortfall, box, lambda own: own / 50, TINY, MOST_MOVES)
            if not shortfall:
                yield Find(case.layout, point)

    def _skip(self, case: Literals, region: Literals) -> None:
        """Exclude this region of the case without a proof. The search can then no longer end in a refutation."""
        self.cases.exclude(Cube(merged(self.cases.literal(*own) for own in chain(case.items(), region.items()))))

    def _restart(self) -> None:
        """Begin clause learning anew, with lemmas that bound each constant such as π or exp(1)."""
        self.cases = Cases(Solver(self.problem.compiler.expander, "bkr").goal(self.problem.block))
        for place, applied in self.problem.applied.items():
            if applied.argument.is_constant() and self.problem.block.body.variables >> place & 1:
                for side in 1, -1:
                    with suppress(OutOfReach):
                        position = applied.variables.index(self.ring.variables[place])
                        least, lemma = self.problem.constants.bound(applied, position, side, CONSTANT_BITS)
                        self.cases.exclude_by(restated(lemma(), self.ring))
                        self._constants[self.ring.with_root(place, side * least)] = AT_LEAST if side > 0 else AT_MOST

    def _case(self, literals: Literals) -> Case:
        """The case for these literals, with what is already known of it. `Undecided` if it needs more signs."""
        layout = Layout(self.problem, Sides(self.cases, literals))
        return self._known.setdefault(frozenset(layout.literals.items()), Case(layout, self._pieces))

    def _point(self, case: Case) -> Point:
        """The values that the simplex method now has for the case's free variables."""
        return {place: self.cases.linear.value(((place, 1),)) for place in case.layout.free}

    def _narrow(self, case: Case) -> tuple[Lemma | Find, Box]:
        """Halve the case's box around the point until an attempt gives a lemma or a find.

        Also return a wider box around the last one, to be skipped if the find is stuck.
        """
        point = self._point(case)
        box = surroundings = widest(case.layout.free, self._constants | case.layout.literals, point)
        while True:
            if box not in case.failed:
                self.boxes += 1
                if found := case.attempt(box, point):
                    return found, surroundings
                case.failed.add(box)
            box = box.half_with(point)
            surroundings = box if box.depth <= SKIPPED_DEPTH else surroundings
