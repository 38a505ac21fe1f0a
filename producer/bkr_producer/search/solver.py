"""Deciding a quantifier: assign its variables in turn, and learn a lemma wherever one has no value left."""

from collections import defaultdict

from attrs import define

from ..algebra.points import Point
from ..algebra.reals import Algebraic
from ..bkr.queries import Queries
from ..bkr.reasons import Lemma, Reason
from ..bkr.systems import Method
from .evaluation import OPEN, Evaluation
from .expansion import Expander
from .formulas import Block
from .lemmas import LemmaBuilder
from .line import Line
from .ordering import order_of


@define
class Model:
    """A point at which a block's body is true, whatever the variables without a value are."""

    point: Point
    reason: Reason


class Solver:
    def __init__(self, expander: Expander, method: Method) -> None:
        self.ring, self.expander, self.method = expander.ring, expander, method
        self.origin = Point(self.ring)
        self.queries = Queries()
        self.searches: dict[Block, Search] = {}

    def evaluation(self, point: Point) -> Evaluation:
        return Evaluation(point, self.expander, self.decide)

    def builder(self, variable: int, point: Point) -> LemmaBuilder:
        return LemmaBuilder(variable, point, self.method, self.queries)

    def find(self, block: Block, point: Point) -> Model | Lemma:
        """Values of the block's variables that make its body true, or a lemma that there are none."""
        if block not in self.searches:
            self.searches[block] = Search(self, block, order_of(block, self.ring))
        found = self.searches[block].descend(point, 0)
        return found if isinstance(found, Model) else _as_lemma(block, False, found)

    def decide(self, block: Block, point: Point) -> Lemma:
        """A lemma that gives the quantifier's value at the point, and at as many others as come cheaply."""
        for lemma in block.lemmas:
            if lemma.reason.holds_at(point):
                return lemma
        found = self.find(block, point)
        block.lemmas.append(self._generalise(block, found, point) if isinstance(found, Model) else found)
        return block.lemmas[-1]

    def _generalise(self, block: Block, model: Model, outer: Point) -> Lemma:
        point, reason = model.point, model.reason
        while point is not outer:
            if _mentions(reason, point.variable):
                builder = self.builder(point.variable, point.parent)
                builder.exhibit(point.values[point.variable], reason)
                reason = builder.lemma(block.number, True).as_reason()
            point = point.parent
        return _as_lemma(block, True, reason)


class Search:
    """The search for one block in one order of its variables, with the lemmas that it has learnt."""

    def __init__(self, solver: Solver, block: Block, order: list[int]) -> None:
        self.solver, self.block, self.order = solver, block, order
        # By the number of variables that need a value before the lemma's assumptions can be tested.
        self.learnt: defaultdict[int, list[Lemma]] = defaultdict(list)

    def descend(self, point: Point, depth: int) -> Model | Reason:
        """Extend a point that assigns the first `depth` variables to a model, or say why there is none."""
        solver, body = self.solver, self.block.body
        solver.ring.budget.spend(30 + min(body.cost, 3000) / 4 + len(self.learnt[depth]))
        if point.assigned or not self.order:
            evaluation = solver.evaluation(point)
            truth = evaluation.truth(body)
            if truth is not OPEN:
                reason = evaluation.explain(body)
                return Model(point, reason) if truth is True else reason
        for lemma in self.learnt[depth]:
            if lemma.reason.holds_at(point):
                return lemma.as_reason()
        variable, line = self.order[depth], Line()
        for value in line.samples():
            sample = point.extend(variable, value)
            found = self.descend(sample, depth + 1)
            if isinstance(found, Model):
                # In one variable polynomials are not factored, so a rational root may still be among the points.
                is_plain = not solver.ring.single or not isinstance(value, Algebraic)
                return found if is_plain else self._rational_model(point, line) or found
            # A reason that does not depend on this variable rules out all its values: jump back.
            if not _mentions(found, variable):
                return found
            line.settle(sample, found)
        builder = solver.builder(variable, point)
        builder.refute(line.cover())
        lemma = builder.lemma(self.block.number, False)
        while depth and not _mentions(lemma.reason, self.order[depth - 1]):
            depth -= 1
        self.learnt[depth].append(lemma)
        return lemma.as_reason()

    def _rational_model(self, point: Point, line: Line) -> Model | None:
        for value in line.samples():
            rational = value.rational() if isinstance(value, Algebraic) else value
            if rational is not None and isinstance(found := self.descend(point.extend(0, rational), 1), Model):
                return found
        return None


def _mentions(reason: Reason, variable: int) -> bool:
    return any(polynomial.variables >> variable & 1 for polynomial in reason.literals)


def _as_lemma(block: Block, holds: bool, reason: Reason) -> Lemma:
    """The lemma about the block that the reason cites, or else one that evaluates the body directly."""
    for lemma in reason.lemmas:
        if lemma.quantifier == block.number:
            return lemma
    return Lemma(block.number, holds, reason)
