"""Challenges without elementary functions: deciding whether any feasible point is better than a rational value."""

from contextlib import suppress

from flint import fmpq

from ..algebra.budget import Budget, Exhausted
from ..algebra.reals import Algebraic, Real
from ..answers.results import Answer, Options
from ..prover import Prover
from ..syntax import Formula, Question, Variable
from ..ways.portfolio import SHORTCUTS, Shortcuts
from ..ways.solver import Model
from .findings import Undefined
from .sentences import Sentences
from .squares import refute_by_own_squares

# The portfolios for a challenge. Boxes suit a bound with room below the optimum, and exact identities one without.
# Neither has the numerical descent, since `examples` has already looked for points.
_REFUTING = {name: turn for name, turn in SHORTCUTS.items() if name != "descent"}
WITH_ROOM = {**_REFUTING, "branching": (1, 24.0)}
WITHOUT_ROOM = {**_REFUTING, "branching": (1, 1.0)}
# In the units of `Budget`: to show that no term is ever undefined, and to take up a sentence.
WORK_ON_GUARDS, OVERHEAD = 100_000, 3_000
MOST_OPEN = 4


def decided(answer: Answer) -> Answer:
    """The answer, unless it is `unknown`: then raise `Undefined` with its reason."""
    if answer.reason:
        raise Undefined(answer.reason)
    return answer


class Challenges:
    """Decides challenges on one budget.

    Each has a ring of its own, in the question's variables alone, which is faster if there is just one.
    """

    def __init__(self, sentences: Sentences, options: Options, may_guard: bool) -> None:
        self.sentences, self.options, self.budget = sentences, options, Budget()
        self.is_guarded = may_guard and self._may_be_undefined()
        self.open: dict[tuple[fmpq | None, bool], Prover] = {}

    def prover(self, sentence: Formula) -> Prover:
        """A prover for the sentence that pays from the common budget."""
        prover = Prover(Question(sentence, []), self.options)
        prover.ring.budget = self.budget
        self.budget.charge(OVERHEAD)
        return prover

    def guarded(self, sentence: Formula) -> Formula:
        """The sentence as a refutation answers it: without its undefined points, if `is_guarded`."""
        return self.sentences.definedness.surely(sentence) if self.is_guarded else sentence

    def _may_be_undefined(self) -> bool:
        """False if a short search proves that no undefined term matters at any point."""
        with suppress(Exhausted), self.budget.limited(WORK_ON_GUARDS):
            return isinstance(self.prover(self.sentences.undefined()).search(), Model)
        return True

    def against(self, value: fmpq | None, ways: Shortcuts, or_equal: bool = False) -> dict[Variable, Real] | Answer:
        """A point that is better than the value, or the refutation. With None, any feasible point will do.

        The last few searches are kept, so that a call after `Exhausted` resumes its own.
        """
        if not (prover := self.open.pop((value, or_equal), None)):
            sentence = self.sentences.feasible() if value is None else self.sentences.better(value, or_equal)
            prover = self.prover(self.guarded(sentence))
            prover.solver.shortcuts = ways
        self.open = dict([*self.open.items(), ((value, or_equal), prover)][-MOST_OPEN:])
        lemma = None
        if value is not None and not or_equal:
            lemma = refute_by_own_squares(prover, self.sentences.term, self.sentences.side, value)
        found = lemma or prover.search()
        if not isinstance(found, Model):
            return decided(prover.concluded(found))
        values = found.point.values.items()
        return {prover.ring.variables[v]: x.simplified() if isinstance(x, Algebraic) else x for v, x in values}

    def refutation(self, value: fmpq | None, or_equal: bool = False) -> Answer:
        """The refutation, where it is already known that no point is better than the value."""
        found = self.against(value, WITHOUT_ROOM, or_equal)
        assert isinstance(found, Answer)
        return found
