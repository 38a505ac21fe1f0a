"""The solution set of a formula in one variable, by a counterexample-guided search.

The line is cut into cells, whose truth values are guessed from samples and bisection. Then one search either proves
them all, or gives another sample. An end that is not a simple rational gets a narrow *open* cell around it, of which
nothing is claimed.
"""

from itertools import pairwise
from typing import Literal

from attrs import evolve, frozen
from flint import arb, ctx, fmpq

from ..algebra.reals import simplest_between
from ..answers.enclosures import Enclosure
from ..answers.results import Answer, Options, unknown
from ..answers.sets import SolutionSet
from ..answers.tolerance import Tolerance
from ..claims.charts import to_fraction
from ..claims.proof import Proof
from ..claims.solutions import intervals_of
from ..definedness import Definedness
from ..optima.decimals import shortest_decimal
from ..reading.build import variable_term
from ..signs import NEGATIVE, POSITIVE, ZERO
from ..syntax import And, Compare, Exists, Formula, Monomial, Not, Or, Question, walk
from .balls import PRECISION, Balls, as_rational, recognised
from .finds import Find
from .sentences import Sentence

Cell = Literal["true", "false", "undefined", "open"]

CELLS: dict[bool | None, Cell] = {True: "true", False: "false", None: "undefined"}
MOST_CHANGES, MOST_ROUNDS, MOST_TOUCHES = 200, 30, 8
# A formula that still changes its value out here is taken never to stop.
FAR = 10**6
# An end is located this much more closely than its cell is wide, and so has room on both sides.
SHARPER = 1000
NO_QUANTIFIER = "out of scope: a set with exp, ln, sin or their kin has no quantifier; try minimize or maximize"
TOO_MANY = "the set seems to have infinitely many pieces, or very many; bound the variable, as in x in [0, 10] and ..."


class TooManyPieces(Exception):
    """The set seems to have infinitely many intervals, or more than the search allows."""


@frozen
class Change:
    """An interval in which the truth value may change. It is one exact point if its ends are equal."""

    low: fmpq
    high: fmpq


class Regions:
    """Finds the cells for a question with one free variable, `x`."""

    def __init__(self, question: Question, options: Options) -> None:
        [self.x] = question.free
        self.question, self.tolerance = question, options.tolerance
        self.sentence = Sentence(question, ("false", "true"), options)
        top = question.formula
        self.definitions: list[Formula] = []
        if isinstance(top, Exists) and all(variable.hidden for variable in top.block):
            self.definitions, top = list(top.definitions), top.body
        self.formula = top
        self.plain = top.operands[-1] if self.definitions and isinstance(top, And) else top
        sizes = [*(fmpq(k, 8) for k in range(1, 64)), *(fmpq(3, 2) ** k for k in range(6, 14))]
        self.samples = {fmpq(0), *sizes, *(-size for size in sizes)}
        self.touches: list[Change] = []  # where a proof was stuck, as at a double root

    def answer(self) -> Answer:
        """The solution set, an inner and an outer set if some cell is open, or `unknown`."""
        if any(isinstance(node, Exists) for node in walk(self.formula)):
            return unknown(NO_QUANTIFIER)
        try:
            return self._refined()
        except TooManyPieces:
            return unknown(TOO_MANY)

    def _refined(self) -> Answer:
        """Guess cells and try to prove them, with one more sample after each failure."""
        if any(len({self._cell(side * (FAR + fmpq(step * step, 7))) for step in range(20)}) > 1 for side in (1, -1)):
            raise TooManyPieces
        for _ in range(MOST_ROUNDS):
            known = len(self.samples)
            points, cells = self._guess()
            search = self.sentence.search(self._mistake(points, cells))
            assert search
            if (find := next(search.finds(), None)) is None:
                answer = self.sentence.written(Proof("solutions"), search, regions=(points, cells))
                return self._written(answer, points, cells)
            self._learn(find)
            if len(self.samples) == known or len(self.touches) > MOST_TOUCHES:
                self.sentence.finds = [find]
                return unknown(self.sentence.why_not())
        raise TooManyPieces

    def _learn(self, find: Find) -> None:
        """Add the sample at which the guess is wrong or cannot be proved. The latter also gets an open cell."""
        ball = find.balls().value(self.x)
        simple = recognised(ball)
        sample = as_rational(ball) if simple is None else simple
        self.samples.add(sample)
        # Only the approach to a double root leads to so long a number.
        if find.is_stuck or sample.height_bits() > PRECISION // 4:
            self.touches.append(self._around(sample))
            self.samples.update((self.touches[-1].low, self.touches[-1].high))

    def _at(self, x: fmpq) -> Balls:
        """The formula evaluated at x, with the signs of all its tests."""
        with ctx.workprec(PRECISION):
            balls = Balls({self.x: arb(x)})
        balls.truth(self.plain)
        return balls

    def _cell(self, x: fmpq) -> Cell:
        return CELLS[self._at(x).truth(self.plain)]

    def _guess(self) -> tuple[list[fmpq], list[Cell]]:
        """Rising points, and a value for each cell that they make. No point has the value of both its neighbours."""
        changes = [*self.touches]
        for low, high in pairwise(sorted(self.samples)):
            self._bisect(low, high, changes)
        points = sorted({end for change in changes for end in (change.low, change.high)})
        inner = [points[0] - 1, *((a + b) / 2 for a, b in pairwise(points)), points[-1] + 1] if points else [fmpq(0)]
        self.samples.update(inner)
        places = [x for pair in zip(inner, points, strict=False) for x in pair] + inner[-1:]
        cells = ["open" if any(change.low < x < change.high for change in changes) else self._cell(x) for x in places]
        kept = [i for i in range(len(points)) if len(set(cells[2 * i : 2 * i + 3])) > 1]
        return [points[i] for i in kept], [cells[0], *(cells[2 * i + k] for i in kept for k in (1, 2))]

    def _bisect(self, low: fmpq, high: fmpq, changes: list[Change]) -> None:
        """Add to `changes` the places between two samples where a test's sign changes, found by bisection.

        A place is exact if the test is 0 at a simple number. Else it is added only if the truth value changes there.
        """
        before, after = self._at(low), self._at(high)
        if before.signs == after.signs:
            return
        if len(changes) > MOST_CHANGES:
            raise TooManyPieces
        if high - low > self._width(max(abs(low), abs(high))) / SHARPER:
            middle = (low + high) / 2
            self._bisect(low, middle, changes)
            self._bisect(middle, high, changes)
            return
        changing = [test for test, sign in before.signs.items() if {sign, after.signs.get(test)} >= {1, -1}]
        for x in low, high, simplest_between(low, high):
            signs = self._at(x).signs
            if 0 in signs.values() and all(signs.get(test) == 0 for test in changing):
                changes.append(Change(x, x))
                return
        with ctx.workprec(PRECISION):
            between = Balls({self.x: arb(low if before.truth(self.plain) is not None else high)}, changing)
        if len({balls.truth(self.plain) for balls in (before, between, after)}) > 1:
            changes.append(self._around(low))

    def _width(self, x: fmpq) -> fmpq:
        """How wide an open cell at x may be. With a tolerance of 0, the default one applies."""
        return self.tolerance.at(x) or Tolerance().at(x)

    def _around(self, x: fmpq) -> Change:
        """An interval around x that is within the tolerance and has short decimals for ends."""
        width = self._width(x)
        return Change(
            shortest_decimal(x - width / 2, x - width / 100), shortest_decimal(x + width / 100, x + width / 2)
        )

    def _mistake(self, points: list[fmpq], cells: list[Cell]) -> Formula:
        """The formula χ of the specification: x lies in a cell, and the question has another truth value there."""
        formula, translation = self.formula, Definedness(self.question.quantifiers)
        wrong: dict[Cell, Formula] = {"true": Not(formula), "false": formula}
        if "undefined" in cells:
            surely, possibly = translation.surely(formula), translation.possibly(formula)
            wrong = {"true": Not(surely), "false": possibly, "undefined": Or([surely, Not(possibly)])}

        def inside(place: int) -> Formula:
            ends = [(place // 2, ZERO)] if place % 2 else [(place // 2 - 1, POSITIVE), (place // 2, NEGATIVE)]
            x = variable_term(self.x)
            return And([Compare(x, Monomial(points[i]), signs) for i, signs in ends if 0 <= i < len(points)])

        mistakes: list[Formula] = [
            And([inside(place), wrong[cell]]) for place, cell in enumerate(cells) if cell != "open"
        ]
        return And([*self.definitions, Or(mistakes)])

    def _written(self, answer: Answer, points: list[fmpq], cells: list[Cell]) -> Answer:
        """The proved answer, with its cells as a solution set, or as an enclosure if some are open."""

        def where(*kinds: Cell) -> SolutionSet:
            return SolutionSet(
                self.x.name, intervals_of([*map(to_fraction, points)], [cell in kinds for cell in cells])
            )

        undefined = where("undefined") if "undefined" in cells else None
        answer = evolve(answer, free_variables=(self.x.name,), undefined=undefined)
        if "open" in cells:
            enclosure = Enclosure(where("true"), where("true", "open"), where("open"), undefined)
            return evolve(answer, text=str(enclosure), kind="enclosure", enclosure=enclosure)
        solutions = evolve(where("true"), undefined=undefined)
        return evolve(answer, text=str(solutions), kind="solutions", solutions=solutions, points=solutions.points())
