"""The `Means` for an optimum whose objective or constraint has elementary functions.

Points come from multistart compass search, and bounds from branch and bound. The package `optima` runs the search, and
defines *cost*, *example*, *refutation* and *challenge*.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from attrs import evolve
from flint import fmpq

from ..algebra.budget import Budget
from ..algebra.reals import simplest_between
from ..answers.results import Answer, Options
from ..answers.tolerance import Tolerance
from ..claims.charts import to_fraction
from ..claims.proof import Proof
from ..optima.decimals import shortest_decimal
from ..optima.findings import Exact, Example, Refutation, Stuck
from ..optima.sentences import Sentences
from ..signs import ZERO
from ..syntax import Exists, Question
from .balls import as_rational
from .boxes import LARGEST_DENOMINATOR, Point, widest
from .compass import descend
from .finds import Find, simplified
from .search import Search
from .sentences import Sentence
from .witnesses import witness_at

WORDS = ("false", "true")
# In the units of `Budget`.
WORK_PER_BOX = 20_000
BOXES_FOR_EXACTNESS = 40
STARTS, MOST_MOVES = 4, 3_000
# The share of the tolerance that rounding a point and its cost may use up.
ALLOWANCE = fmpq(1, 10)
# The search for ever better points ends at this cost.
BOTTOM = -(fmpq(10) ** 100)


class ElementaryMeans:
    """Finds examples and refutations. `best` is the find behind the latest example, with its cost."""

    def __init__(self, question: Question, sentences: Sentences, options: Options, may_guard: bool) -> None:
        self.question, self.sentences, self.options, self.may_guard = question, sentences, options, may_guard
        self.budget, self.is_guarded = Budget(), False
        self.best: tuple[Find, fmpq] | None = None
        self.reaching = self._sentence(sentences.reached)
        self._challenges: dict[fmpq | None, tuple[Search, Iterator[Find | None]]] = {}
        self._is_explored = self._is_guessed = self._is_bounded = False

    def explore(self) -> Example | None:
        """On the first call, the best example that compass search reaches from a few good samples."""
        if self._is_explored:
            return None
        self._is_explored = True
        spreads = self._search(self.sentences.better(-self.sentences.side * BOTTOM)).spreads()
        finds = (Find(case.layout, point) for case, _, points in spreads for point in points)
        sampled = [find for find in finds if find.layout.holds(find.point)]
        costs = [(find, cost) for find in sampled if (cost := self._cost(find)) is not None]
        starts = sorted(costs, key=lambda start: start[1])
        descents = [self._descended(find) for find, _ in islice(_distinct(starts), STARTS)]
        return next(filter(None, (self._example(*end) for end in sorted(descents, key=lambda end: end[1]))), None)

    def challenge(self, cost: fmpq | None) -> Example | Refutation:
        """A point that costs less, or the proof that there is none. `Stuck` if branch and bound gives neither."""
        found = self._against(cost, None)
        if found is None:
            raise Stuck(self.reaching.why_not())
        self._is_bounded |= isinstance(found, Answer)
        return Refutation(cost, found) if isinstance(found, Answer) else found

    def solve(self) -> Exact | Example | Refutation | None:
        """Guess that the optimum is a simple rational next to the best cost, and try briefly to prove that.

        A guess that no point beats is still a bound, even if no point is found to attain it.
        """
        if self._is_guessed and self._is_bounded and self.options.tolerance == Tolerance(Fraction(0), Fraction(0)):
            raise Stuck("no exact optimum could be proved for these functions; give a tolerance")
        if not self.best or self._is_guessed:
            return None
        self._is_guessed = True
        find, near = self.best
        cost = simplest_between(near - self._allowance(near), near + self._allowance(near) / 2**40)
        found = self._against(cost, BOXES_FOR_EXACTNESS) if cost.q <= LARGEST_DENOMINATOR else None
        if not isinstance(found, Answer):
            return found
        if example := self._reached(find, cost) or self._attaining(cost):
            return Exact("attained", to_fraction(self.sentences.side * cost), example, found)
        self._is_bounded = True
        return Refutation(cost, found)

    def _attaining(self, cost: fmpq) -> Answer | None:
        """The answer that some point has this very cost, if a short search finds one, such as π/2."""
        search = self._search(self.sentences.better(self.sentences.side * cost, or_equal=True))
        for find in search.steps():
            if find or search.boxes > BOXES_FOR_EXACTNESS:
                return self._reached(find, cost) if find and (find.symbols or not find.is_stuck) else None
        return None

    def _sentence(self, formula: Exists) -> Sentence:
        """The question, with this sentence in place of its formula."""
        return Sentence(evolve(self.question, formula=formula), WORDS, self.options)

    def _search(self, sentence: Exists) -> Search:
        """The search for a point of the sentence, which leaves out undefined points once `is_guarded`."""
        search = self.reaching.search(self.sentences.definedness.surely(sentence) if self.is_guarded else sentence)
        if search is None:
            raise Stuck(self.reaching.why_not())
        return search

    def _against(self, cost: fmpq | None, most_boxes: int | None) -> Answer | Example | None:
        """The refutation of a lower cost, or a point that has one. None if the search is stuck or takes too long.

        A later call with the same cost resumes the search. An undefined point restarts it with guards, if allowed.
        """
        if cost not in self._challenges:
            sentences = self.sentences
            search = self._search(sentences.feasible() if cost is None else sentences.better(sentences.side * cost))
            self._challenges[cost] = search, search.steps()
        search, steps = self._challenges[cost]
        boxes = search.boxes
        for find in steps:
            is_better = find and (own := self._cost(find)) is not None and (cost is None or own < cost)
            if find and is_better and (example := self._example(*self._descended(find))):
                del self._challenges[cost]
                return example
            if find and _is_undefined(find) and self.may_guard and not self.is_guarded:
                self.is_guarded = True
                self._challenges.clear()
                return self._against(cost, most_boxes)
            self.reaching.finds += filter(None, [find])
            if most_boxes is not None and (find or search.boxes > most_boxes):
                return None
            work, boxes = WORK_PER_BOX * (search.boxes - boxes), search.boxes
            self.budget.spend(work)
        return self.reaching.written(Proof(WORDS[False]), search) if search.lemma else None

    def _cost(self, find: Find) -> fmpq | None:
        """The approximate cost at the find. None if it is undefined or huge."""
        ball = find.balls().value(self.sentences.term)
        return self.sentences.side * as_rational(ball) if ball.is_finite() and abs(ball) < 2**1000 else None

    def _allowance(self, cost: fmpq) -> fmpq:
        """How much rounding may add to this cost. It is never 0."""
        return ALLOWANCE * (self.options.tolerance.at(cost) or Tolerance().at(cost)) or ALLOWANCE**100

    def _descended(self, find: Find) -> tuple[Find, fmpq]:
        """The local optimum that compass search reaches from a find that has a cost, and the cost there."""

        def cost_at(point: Point) -> fmpq | None:
            return self._cost(evolve(find, point=point)) if point is find.point or find.layout.holds(point) else None

        box = widest(find.layout.free, find.layout.literals, find.point)
        point, cost = descend(find.point, cost_at, box, lambda own: self._allowance(own) / 10, BOTTOM, MOST_MOVES)
        return evolve(find, point=point), cost

    def _example(self, find: Find, cost: fmpq) -> Example | None:
        """The example at a simple point that is nearly as good as the find, if it can be proved."""
        if cost <= BOTTOM:
            raise Stuck("the term seems to have no bound, which cannot be proved for these functions")
        room = self._allowance(cost)

        def is_as_good(point: Point) -> bool:
            own = self._cost(evolve(find, point=point))
            return own is not None and own <= cost + room / 4 and find.layout.holds(point)

        simple, ceiling = simplified(find, is_as_good), shortest_decimal(cost + room / 2, cost + room)
        if answer := self._reached(simple, ceiling):
            self.best, self._is_guessed = (simple, cost), False
        return Example(ceiling, answer) if answer else None

    def _reached(self, find: Find, cost: fmpq) -> Answer | None:
        """The answer that the find is feasible and costs at most this much, if that can be proved."""
        if witness := witness_at(find):
            witness.values[self.sentences.y] = self.sentences.side * cost
        return self.reaching.witnessed(witness) if witness else None


def _is_undefined(find: Find) -> bool:
    """Whether a find that is no example seems to be an undefined point. At a pole such as π/2, the search is stuck."""
    return not find.is_stuck or ZERO in find.layout.conditions.values()


def _distinct(starts: list[tuple[Find, fmpq]]) -> Iterator[tuple[Find, fmpq]]:
    """The starts, given best first, that have no better one among their nearest: likely one for each basin."""
    for place, (find, cost) in enumerate(starts):
        others = [
            (_distance(find, other), rank) for rank, (other, _) in enumerate(starts) if other.layout is find.layout
        ]
        if all(rank >= place for _, rank in sorted(others)[: 2 * len(find.point) + 1]):
            yield find, cost


def _distance(first: Find, second: Find) -> float:
    """The Manhattan distance between two finds of one layout."""
    return sum(abs(float(value - second.point[place])) for place, value in first.point.items())
