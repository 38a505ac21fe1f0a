"""Guesses at the two ends of a range, by multistart local optimisation in floating point."""

from contextlib import suppress
from fractions import Fraction

from ..algebra.budget import Exhausted
from ..answers.tolerance import Tolerance
from ..claims.ranges import End
from ..prover import Prover
from ..syntax import Objective, Question, Range
from .decimals import shortest_decimal
from .examples import Examples
from .sentences import Sentences

# Short decimals are near enough, and keep the proofs short.
TOLERANCE = Tolerance(Fraction(1, 10**9), Fraction(1, 10_000))
# In the units of `Budget`, for each end.
WORK = 400_000


def ends_of(prover: Prover, asked: Range) -> list[End]:
    """A point near the term's least value and one near its greatest, as far as they are found. Nothing is proved."""
    [value] = prover.question.free
    question = Question(asked.feasible, [], quantifiers=prover.question.quantifiers)
    ends = []
    for is_maximum in False, True:
        sentences = Sentences(question, Objective(asked.term, is_maximum, value, value))
        with suppress(Exhausted), prover.ring.budget.limited(WORK):
            if best := Examples(prover, sentences, TOLERANCE).explore(None):
                outer = inner = best.cost
                if not (best.is_simple and best.is_sharp):
                    room = TOLERANCE.at(best.cost)
                    outer = shortest_decimal(best.cost - 2 * room, best.cost - room)
                    inner = shortest_decimal(best.cost + room, best.cost + 2 * room)
                ends.append(End(sentences.side, best.point, sentences.side * outer, sentences.side * inner))
    return ends
