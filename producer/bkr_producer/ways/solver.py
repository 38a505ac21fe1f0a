"""Deciding quantifiers: the outermost by the portfolio, and inner ones by covering, at each sample of the outer."""

from collections import Counter

from ..algebra.points import Point
from ..algebra.polynomials import indices
from ..algebra.reals import Algebraic
from ..bkr.conditions import Literals
from ..bkr.queries import Queries
from ..bkr.reasons import Lemma, Reason
from ..bkr.systems import Method
from ..formulas.evaluation import Evaluation
from ..formulas.expansion import Expander
from ..formulas.nodes import QUANTIFIER_COST, Block, atom, junction
from ..projection.bernstein import near_root
from ..projection.lemmas import LemmaBuilder
from ..projection.modulo import reduced
from ..projection.term_signs import without_evident
from .covering import Covering, Splitters
from .goal import Goal, Model, judge
from .portfolio import SHORTCUTS, Portfolio

__all__ = ["Model", "Solver"]


class Solver:
    """All searches for one question. They share Tarski queries and lemmas, and each can be taken up again."""

    def __init__(self, expander: Expander, method: Method, shortcuts: bool = True) -> None:
        self.ring, self.expander, self.method = expander.ring, expander, method
        # Without shortcuts, every lemma is proved by root systems alone.
        self.has_shortcuts = shortcuts and method == "bkr" and not self.ring.single
        self.origin = Point(self.ring)
        self.queries = Queries()
        self.coverings: dict[Block, Covering] = {}
        self.splitters: Splitters = {}
        self.shortcuts = SHORTCUTS
        self.portfolios: dict[Block, Portfolio] = {}
        self.searches_given: dict[tuple[Block, frozenset[object]], tuple[Solver, Block]] = {}
        self.done = Counter[str]()

    def progress(self) -> dict[str, int]:
        return {"lemmas": self.done["lemmas"]}

    def evaluation(self, point: Point) -> Evaluation:
        """The values of formulas at the point, for which this solver decides their quantifiers."""
        return Evaluation(point, self.expander, self.decide)

    def judge(self, block: Block, point: Point) -> Model | Reason:
        """The point as a model of the block's body, or why it is none."""
        return judge(block, self.evaluation(point))

    def builder(self, variable: int, point: Point) -> LemmaBuilder:
        """The start of a lemma that eliminates the variable by root systems, with assumptions true at the point."""
        self.done["lemmas"] += 1
        return LemmaBuilder(variable, point, self.method, self.queries)

    def find(self, block: Block, point: Point) -> Model | Lemma:
        """Values of the block's variables that make its body true, or a lemma that there are none."""
        has_choice = block.body.variables.bit_count() > 1 or block.body.cost >= QUANTIFIER_COST
        if self.has_shortcuts and has_choice and not point.assigned:
            if block not in self.portfolios:
                self.portfolios[block] = Portfolio(self.goal(block), self._covering(block), self.shortcuts)
            return self.portfolios[block].attempt()
        return self.cover(block, point)

    def cover(self, block: Block, point: Point) -> Model | Lemma:
        """The same, by covering alone."""
        return self._covering(block).find(point)

    def find_given(self, block: Block, given: Literals) -> Model | Lemma:
        """A point that satisfies the literals and the block's body, or a lemma that assumes just those literals.

        The block's parameters are searched like its own variables, so any of them may be eliminated first.
        """
        key = block, frozenset(given.items())
        if key not in self.searches_given:
            body = junction(False, [*(atom(f, signs) for f, signs in given.items()), block.body])
            whole = Block(block.number, list(indices(body.variables)), body)
            # A solver of its own, since the lemmas that it finds are changed below.
            own = Solver(self.expander, self.method)
            own.done = self.done
            self.searches_given[key] = own, whole
        own, whole = self.searches_given[key]
        found = own.find(whole, own.origin)
        if isinstance(found, Model):
            return found
        # Where the search found one of the literals false, the case is empty for a lemma that assumes them.
        pending = [found]
        while pending:
            lemma = pending.pop()
            if lemma.quantifier == block.number and not lemma.given:
                lemma.given = given
                pending += lemma.premises()
        return Lemma(block.number, False, Reason(dict(given), lemmas={found: None}, pole=found.reason.pole))

    def _covering(self, block: Block) -> Covering:
        if block not in self.coverings:
            self.coverings[block] = Covering(block, self)
        return self.coverings[block]

    def goal(self, block: Block) -> Goal:
        return Goal(block, self.origin, self.expander, self.done)

    def decide(self, block: Block, point: Point) -> Lemma:
        """A lemma that gives the quantifier's value at the point, and at as many others as come cheaply."""
        # Neighbouring samples mostly have the same lemma, so the one that served last is tried first.
        for place in reversed(range(len(block.lemmas))):
            if block.lemmas[place].reason.holds_at(point):
                block.lemmas.append(block.lemmas.pop(place))
                return block.lemmas[-1]
        found = self.find(block, point)
        lemma = self.generalise(block, found, point) if isinstance(found, Model) else found
        if (
            self.has_shortcuts
            and len(point.values) == 1
            and isinstance(root := point.values[point.variable], Algebraic)
        ):
            lemma = near_root(lemma, point.variable, root)
        block.lemmas.append(lemma)
        return lemma

    def generalise(self, block: Block, model: Model, outer: Point) -> Lemma:
        """The lemma that the block is true, with assumptions that hold at the outer point, which the model extends."""
        point, reason = model.point, model.reason
        while point.assigned != outer.assigned:
            if reason.mentions(point.variable):
                builder = self.builder(point.variable, point.parent)
                if equation := model.equations.get(point.variable):
                    builder.exhibit_root(equation, reason)
                else:
                    builder.exhibit(point.values[point.variable], reason)
                lemma = reduced(builder.lemma(block.number, True), self._covering(block).moduli, point.parent)
                reason = (without_evident(lemma) if self.has_shortcuts else lemma).as_reason()
            point = point.parent
        return reason.as_lemma(block.number, True)
