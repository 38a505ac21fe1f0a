"""Finds the range of a term in several variables, guided by numerical estimates of its least and greatest value.

The range is the solution set of "some point gives the term the value y". A plain sweep of y eliminates all the other
variables, and meets every root of every coefficient that this brings up. Here one refutation excludes all values beyond
an end. Those between the ends are shown to be taken on a few paths: curves on which most variables are fixed.
"""

from attrs import define
from flint import fmpq

from ..algebra.points import Point
from ..algebra.polynomials import Ring
from ..algebra.reals import Algebraic, Real, compare
from ..bkr.reasons import Lemma, Reason
from ..formulas.nodes import Block, Node, atom, equations_of, junction
from ..formulas.ordering import order_of
from ..projection.bernstein import within
from ..projection.line import Cover, Line
from ..signs import AT_MOST, NEGATIVE, ONLY, ZERO, mirrored
from ..ways.solver import Model, Solver

# Values may go on being found one path at a time for ever, as at an end that is not attained.
MOST_POINTS = 8


@define
class End:
    """An estimate of one end of the range: the least value if `side` is 1, and the greatest if it is -1.

    `point` seems to come near it. The end seems to lie between the rationals `outer`, beyond which there is no value,
    and `inner`. The two are equal if the end seems to be that very number.
    """

    side: int
    point: Point
    outer: fmpq
    inner: fmpq

    def beyond(self) -> int:
        """The signs of y - `outer` for the values y that seem to lie outside the range."""
        signs = NEGATIVE if self.outer == self.inner else AT_MOST
        return signs if self.side > 0 else mirrored(signs)

    def surrounds(self, value: Real) -> bool:
        """Whether the value lies strictly between `outer` and `inner`."""
        return compare(value, self.outer) * compare(value, self.inner) < 0


def dimension(block: Block, ring: Ring) -> int:
    """The number of the block's variables less that of its equations, leaving out hidden variables and theirs.

    It is the dimension of the solution set if the equations are independent.
    """
    named = sum(1 << variable for variable in block.bound if not ring.variables[variable].hidden)
    return (named & block.body.variables).bit_count() - sum(not f.variables & ~named for f in equations_of(block.body))


class RangeSweep:
    """A sweep of `variable`, the term's value, where `block` says that some point gives the term that value.

    The ends only guide the search. Where they mislead, a sample is decided as in any sweep.
    """

    def __init__(self, block: Block, variable: int, ends: list[End], solver: Solver) -> None:
        self.block, self.variable, self.solver, self.ring = block, variable, solver, solver.ring
        self.ends, self.unproved = ends, list(ends)
        self.order = order_of(block, self.ring)
        self.paths: dict[frozenset[tuple[int, fmpq]], Block] = {}
        self.points = 0
        for end in ends:
            self._add_paths(end.point)

    def sweep(self) -> tuple[Cover, dict[Reason, bool]]:
        """Pieces that cover the line, and for each piece's reason whether the term takes the values there."""
        line, truths = Line(), {}
        for value in line.samples():
            sample = self.solver.origin.extend(self.variable, value)
            lemma = self._on_a_path(sample) or self._beyond(value) or self._anywhere(sample)
            truths[reason := lemma.as_reason()] = lemma.holds
            line.settle(sample, reason)
        return line.cover(), truths

    def _beyond(self, value: Real) -> Lemma | None:
        """A lemma that refutes all values beyond an end, if this value is one of them. Each end is tried only once."""
        for end in [end for end in self.unproved if ONLY[compare(value, end.outer)] & end.beyond()]:
            self.unproved.remove(end)
            found = self.solver.find_given(self.block, {self.ring.with_root(self.variable, end.outer): end.beyond()})
            if isinstance(found, Lemma):
                return found
        return None

    def _on_a_path(self, sample: Point) -> Lemma | None:
        """A lemma that the term takes the sample's value on one of the paths, if it does."""
        for path in self.paths.values():
            if (lemma := self.solver.decide(path, sample)).holds and not lemma.reason.pole:
                return lemma
        return None

    def _anywhere(self, sample: Point) -> Lemma:
        """A lemma that decides a value which no path and no end has settled.

        Close to an end, all the variables are eliminated. Elsewhere a new path through a model is tried first.
        """
        value = sample.values[self.variable]
        for end in self.ends:
            if end.surrounds(value):
                low, high = sorted([end.outer, end.inner])
                return within(self.solver.decide(self.block, sample), self.variable, low, high)
        if not isinstance(value, Algebraic) and self.points < MOST_POINTS:
            found = self.solver.find(self.block, sample)
            if isinstance(found, Model) and self._add_paths(found.point) and (lemma := self._on_a_path(sample)):
                return lemma
        return self.solver.decide(self.block, sample)

    def _add_paths(self, point: Point) -> bool:
        """Add paths through the point, with as many variables fixed as the equations allow. Return if any is new."""
        known = len(self.paths)
        named = [variable for variable in self.order if not self.ring.variables[variable].hidden]
        for start in range(len(named)):
            staying = (named[start:] + named[:start])[: dimension(self.block, self.ring) - 1]
            fixed = {v: value for v in staying if isinstance(value := point.values.get(v, fmpq(0)), fmpq)}
            if len(fixed) == len(staying):
                self.paths.setdefault(frozenset(fixed.items()), self._path(fixed))
        self.points += 1
        return len(self.paths) > known

    def _path(self, fixed: dict[int, fmpq]) -> Block:
        """The block with these variables fixed, and eliminated first. A lemma that it is true serves the whole one."""
        pins: list[Node] = [atom(self.ring.with_root(variable, value), ZERO) for variable, value in fixed.items()]
        path = Block(self.block.number, self.block.bound, junction(False, [*pins, self.block.body]))
        path.order = [*(variable for variable in self.order if variable not in fixed), *fixed]
        return path
