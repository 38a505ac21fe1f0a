"""The `Means` for an optimum without elementary functions.

Points come from multistart SLSQP (`examples`), bounds from deciding sentences (`challenges`), and exact optima from
cylindrical algebraic covering (`walk`).
"""

from contextlib import suppress

from flint import fmpq

from ..algebra.budget import Exhausted
from ..answers.results import Answer, Options
from ..claims.charts import to_fraction
from ..syntax import And
from ..ways.portfolio import SHORTCUTS, Shortcuts
from ..ways.solver import Model
from .challenges import OVERHEAD, WITH_ROOM, WITHOUT_ROOM, Challenges
from .examples import Candidate, Examples
from .findings import Exact, Example, Refutation
from .sentences import Sentences
from .walk import Walk

# The share of the work on an exact optimum that goes to guessing that it is a simple point's own value.
GUESSING = 0.7


class AlgebraicMeans:
    """Finds examples, refutations and exact optima. `best` is the point of the latest example."""

    def __init__(self, sentences: Sentences, options: Options, may_guard: bool) -> None:
        self.sentences, self.side = sentences, sentences.side
        self.challenges = Challenges(sentences, options, may_guard)
        self.budget, self.is_guarded = self.challenges.budget, self.challenges.is_guarded
        self.prover = self.challenges.prover(And([sentences.reached, sentences.approached]))
        self.examples = Examples(self.prover, sentences, options.tolerance)
        self.walk = Walk(self.prover, self.challenges)
        self.best: Candidate | None = None

    def explore(self) -> Example | None:
        """A better example than the best so far, if some more local descents find one."""
        candidate = self.examples.explore(self.best)
        return self._example(candidate) if candidate else None

    def challenge(self, cost: fmpq | None) -> Example | Refutation:
        """A point that costs less, or the proof that there is none. With None, any point will do."""
        found = self._against(cost, SHORTCUTS if cost is None else WITH_ROOM)
        return Refutation(cost, found) if isinstance(found, Answer) else found

    def solve(self) -> Exact | Example:
        """The exact optimum, or a better point that turns up on the way.

        Before the walk comes the guess that a best point with simple coordinates is optimal.
        """
        best = self.best
        if best and best.is_simple and best.is_sharp:
            with suppress(Exhausted), self.budget.limited(GUESSING * self.budget.left):
                found = self._against(best.cost, WITHOUT_ROOM)
                if isinstance(found, Example):
                    return found
                return Exact("attained", to_fraction(self.side * best.cost), self._reached(best, best.cost), found)
        return self.walk.finish(best.cost if best else None)

    def _against(self, cost: fmpq | None, ways: Shortcuts) -> Example | Answer:
        """The refutation of a lower cost, or else an example from the point that has one, after a local descent."""
        found = self.challenges.against(None if cost is None else self.side * cost, ways)
        if isinstance(found, Answer):
            return found
        candidate = self.examples.at({self.prover.ring.index[variable]: value for variable, value in found.items()})
        assert candidate is not None
        return self._example(self.examples.polished(candidate), cost if ways is WITH_ROOM else None)

    def _example(self, candidate: Candidate, at_most: fmpq | None = None) -> Example:
        """The example for a candidate that is better than `best`, which it replaces."""
        cost = self.examples.rounded_cost(candidate)
        cost = cost if at_most is None else min(cost, at_most)
        example = Example(cost, self._reached(candidate, cost))
        self.best = candidate
        return example

    def _reached(self, candidate: Candidate, cost: fmpq) -> Answer:
        """The certified answer that the candidate is feasible and costs at most this much."""
        prover = self.prover.about(self.sentences.reached)
        model = prover.solver.judge(prover.block(), candidate.point.extend(self.examples.y, self.side * cost))
        assert isinstance(model, Model)
        self.budget.charge(OVERHEAD)
        return prover.concluded(model)
