"""The exact optimum, by a cylindrical algebraic covering of the objective's values.

"Some point is better than y" is false up to the optimum and true beyond it. Deciding it at a sample of y gives a lemma
that holds on an interval around the sample. The *walk* takes each sample between the last false interval and the first
true one, until these meet at the optimum.
"""

from attrs import evolve
from flint import fmpq

from ..algebra.reals import Real, compare, simplest_between
from ..answers.optima import OptimumKind
from ..answers.results import Answer
from ..answers.values import AlgebraicNumber, Number, to_fmpq
from ..formulas.nodes import Block
from ..projection.line import piece_around
from ..prover import Prover
from ..ways.solver import Model
from .challenges import Challenges, decided
from .findings import Exact

# As shares of its size: how much better than the best point the first sample is, at most and at least.
FARTHEST, NEAREST = fmpq(1, 1000), fmpq(1, 10**6)


class Walk:
    """A walk that can be resumed. The optimum lies between `false_to` and `true_from`, where None is infinite."""

    def __init__(self, prover: Prover, challenges: Challenges) -> None:
        self.prover, self.solver, self.challenges = prover, prover.solver, challenges
        self.sentences = sentences = challenges.sentences
        self.y, self.side = prover.ring.index[sentences.y], sentences.side
        self.below_y = prover.about(challenges.guarded(sentences.below_y)).block()
        reached = prover.about(sentences.reached).block()
        self.at_y = Block(None, [variable for variable in reached.bound if variable != self.y], reached.body)
        self.false_to: Real | None = None
        self.true_from: Real | None = None
        self.everywhere: bool | None = None  # the value all along the line, if it has just one
        self.unreached: Real | None = None
        self.optimum: Exact | None = None  # so far without its refutation

    def finish(self, best: fmpq | None) -> Exact:
        """Walk on until the optimum is known. It is first sought near `best`, the least cost known of any point."""
        near = None
        if best is not None:
            size = max(abs(best), fmpq(1))
            near = self.side * (best - FARTHEST * size), self.side * (best - NEAREST * size)
        while self.optimum is None:
            self.challenges.budget.spend(300)
            end = self.false_to
            has_met = end is not None and self.true_from is not None and not compare(end, self.true_from)
            if self.everywhere:
                return Exact("unbounded", None, decided(self.prover.about(self.sentences.unbounded).sentence()), None)
            if self.everywhere is not None:
                return Exact("infeasible", None, None, self.challenges.refutation(None))
            if end is not None and end is not self.unreached and (has_met or near and self._is_before(near[1], end)):
                self._reach(end)
            elif end is not None and has_met:
                self._approach(end)
            else:
                self._step(near)
        return evolve(self.optimum, refutation=self._refutation(self.optimum))

    def _is_before(self, left: Real | None, right: Real | None) -> bool:
        """Whether the left value is better than the right. None is the infinite end that makes this true."""
        return left is None or right is None or self.side * compare(left, right) < 0

    def _step(self, near: tuple[fmpq, fmpq] | None) -> None:
        """Decide one more interval of y. Its sample lies between the ends of `near`, if all that is still undecided."""
        start, end = self.false_to, self.true_from
        if near and self._is_before(start, near[0]) and self._is_before(near[1], end):
            start, end = near
        sample = self.solver.origin.extend(self.y, simplest_between(*(start, end)[:: self.side]))
        lemma = self.solver.decide(self.below_y, sample)
        piece = piece_around(sample, lemma.reason)
        first, last = (piece.start[0], piece.end[0])[:: self.side]
        if lemma.holds:
            self.true_from = first
        else:
            self.false_to = last
        if (first if lemma.holds else last) is None:
            self.everywhere = lemma.holds

    def _reach(self, value: Real) -> None:
        """Settle on a value that no point beats as the optimum, if some point attains it."""
        found = self.solver.cover(self.at_y, self.solver.origin.extend(self.y, value))
        if isinstance(found, Model):
            self._settle("attained", self.prover.about(self.sentences.reached).concluded(found))
        self.unreached = value

    def _approach(self, value: Real) -> None:
        """Settle on the value as an optimum that points approach, but none attains."""
        prover = self.prover.about(self.sentences.approached)
        point = self.solver.origin.extend(prover.ring.index[self.sentences.z], value)
        model = self.solver.judge(prover.block(), point)
        assert isinstance(model, Model)
        self._settle("approached", prover.concluded(model))

    def _settle(self, kind: OptimumKind, example: Answer) -> None:
        """Record the optimum. Its value is the last of the example's witness, in the form that the certificate has."""
        *_, value = (example.witness or {}).values()
        assert isinstance(value, Number)
        self.optimum = Exact(kind, value, example, None)

    def _refutation(self, optimum: Exact) -> Answer:
        """The answer that no point beats the optimum, nor attains it if it is only approached."""
        value, or_equal = optimum.value, optimum.kind == "approached"
        if not isinstance(value, AlgebraicNumber):
            return self.challenges.refutation(None if value is None else to_fmpq(value), or_equal)
        return decided(self.prover.about(self.challenges.guarded(self.sentences.better(value, or_equal))).sentence())
