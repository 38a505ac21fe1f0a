"""Cylindrical algebraic covering, the complete way.

The variables get sample values one at a time. Where the body is false, the reason rules out an interval around the
sample. Once such intervals cover all values of a variable, BKR proves a lemma that none works. The lemma's assumptions
take the place of CAD's projection: they are a reason for the previous variable.
"""

from collections import defaultdict
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, Protocol

from ..algebra.points import Point
from ..algebra.polynomials import indices
from ..algebra.reals import Algebraic
from ..bkr.conditions import Literals
from ..bkr.reasons import Lemma, Reason, resolved
from ..formulas.evaluation import OPEN, Evaluation
from ..formulas.nodes import Block, equations_of
from ..formulas.ordering import order_of
from ..projection.equations import Consequences, Equation, equation_of, stated_equations
from ..projection.lemmas import LemmaBuilder
from ..projection.line import Line
from ..projection.modulo import Moduli, moduli_of, reduced
from ..projection.term_signs import without_evident
from ..signs import NONZERO
from .goal import Model

if TYPE_CHECKING:
    from ..projection.splitting import Splitter

# A cover with no more polynomials than this needs no branches.
FEW_POLYNOMIALS = 2

# By variable and quantifier. What they know holds whatever the body is, so the claims of one question share it.
Splitters = dict[tuple[int, int | None], "Splitter"]


class Host(Protocol):
    """The solver, as covering and `nesting` need it. They call it back, since a body may have inner quantifiers."""

    origin: Point
    has_shortcuts: bool
    splitters: Splitters

    def evaluation(self, point: Point) -> Evaluation: ...

    def builder(self, variable: int, point: Point) -> LemmaBuilder: ...

    def judge(self, block: Block, point: Point) -> Model | Reason: ...

    def find_given(self, block: Block, given: Literals) -> Model | Lemma: ...


class Covering:
    """The search for one block in one order of its variables, with the lemmas that it has learnt."""

    def __init__(self, block: Block, host: Host) -> None:
        self.block, self.host, self.ring = block, host, host.origin.ring
        self.order = order_of(block, self.ring)
        self.depths = {variable: depth for depth, variable in enumerate(self.order, 1)}
        # By the number of variables that need a value before the lemma's assumptions can be tested.
        self.learnt: defaultdict[int, list[Lemma]] = defaultdict(list)
        self.equations: defaultdict[int, dict[frozenset[object], Equation]] = defaultdict(dict)
        self.consequences = Consequences()
        self.has_equations = False
        self.moduli: Moduli = {}

    def attempt(self) -> Model | Lemma:
        return self.find(self.host.origin)

    def find(self, point: Point) -> Model | Lemma:
        """Decide the block at a point that assigns its parameters."""
        if self.host.has_shortcuts and not self.has_equations:
            for lemma in list(stated_equations(self.block, point)):
                if depth := self._depth(lemma.reason):
                    self._note_equation(lemma.as_reason(), self.order[depth - 1])
            self.has_equations = True
            self.moduli = moduli_of(equations_of(self.block.body), self.order)
        found = self.descend(point, 0)
        return found if isinstance(found, Model) else found.as_lemma(self.block.number, False)

    def descend(self, point: Point, depth: int) -> Model | Reason:
        """Extend a point that assigns the first `depth` variables to a model, or say why there is none."""
        budget, body = self.ring.budget, self.block.body
        budget.spend(40 + depth + 2 * len(self.learnt[depth]))
        if point.assigned or not self.order:
            evaluation = self.host.evaluation(point)
            truth = evaluation.truth(body)
            budget.charge(1.5 * evaluation.visits)
            if truth is not OPEN:
                reason = evaluation.explain(body)
                return Model(point, reason) if truth is True else reason
        for lemma in self.learnt[depth]:
            if lemma.reason.holds_at(point):
                return lemma.as_reason()
        while (found := self._cover(point, depth)) is None:
            pass
        return found

    def _cover(self, point: Point, depth: int) -> Model | Reason | None:
        """Try the values of the next variable. None if a new equation makes it worth starting again."""
        variable, line = self.order[depth], Line()
        equation = self._strongest_equation(point, variable)
        if isinstance(equation, Reason):
            return equation
        if equation:
            line.confine(point, variable, equation.lemma.as_reason())
        for value in line.samples():
            sample = point.extend(variable, value)
            found = self.descend(sample, depth + 1)
            if isinstance(found, Model):
                if equation:
                    found.equations[variable] = equation.polynomial
                # In one variable polynomials are not factored, so a rational root may still be among the points.
                is_plain = not point.ring.single or not isinstance(value, Algebraic)
                return found if is_plain else self._rational_model(point, line) or found
            # A reason that does not depend on this variable rules out all its values: jump back.
            if not found.mentions(variable):
                return found
            if self.host.has_shortcuts and self._note_equation(found, variable) and line.equation:
                return None
            line.settle(sample, found)
        return self._learn(self._refute(line, variable, point), point)

    def _refute(self, line: Line, variable: int, point: Point) -> Lemma:
        """The lemma that no value of the variable works, from intervals that cover them all."""
        cover = line.cover()
        reasons = list(dict.fromkeys(piece.reason for piece in cover.pieces))
        moving = [f for reason in reasons for f in reason.literals if f.variables >> variable & 1]
        if self.host.has_shortcuts and len(moving) > min(len(set(moving)), FEW_POLYNOMIALS):
            from ..projection.splitting import Splitter

            key = variable, self.block.number
            equation = equation_of(line.confinement, *key) if line.confinement else None
            splitter = self.host.splitters.setdefault(key, Splitter(*key, self.host.builder))
            return splitter.refute(reasons, point, equation)
        builder = self.host.builder(variable, point)
        builder.refute(cover)
        return builder.lemma(self.block.number, False)

    def _depth(self, reason: Reason) -> int:
        """How many of the variables need a value before the reason's literals have one."""
        mask = reduce(or_, [f.variables for f in reason.literals], 0)
        return max([self.depths.get(variable, 0) for variable in indices(mask)], default=0)

    def _learn(self, lemma: Lemma, point: Point) -> Reason:
        """Keep the lemma, with as few and as short assumptions as come cheaply, and give it as a reason."""
        if self.host.has_shortcuts:
            if (shorter := reduced(lemma, self.moduli, point)) is not lemma:
                needed = [e for e in shorter.reason.literals if e in self.moduli]
                lemma = resolved([(Lemma(lemma.quantifier, False, Reason({e: NONZERO})), e) for e in needed], shorter)
            lemma = without_evident(lemma)
        self.learnt[self._depth(lemma.reason)].append(lemma)
        return lemma.as_reason()

    def _note_equation(self, reason: Reason, variable: int) -> bool:
        """Keep the reason if it gives an equation for the variable, and say whether that is a new one."""
        equation, known = equation_of(reason, variable, self.block.number), self.equations[variable]
        return equation is not None and known.setdefault(frozenset(reason.literals.items()), equation) is equation

    def _strongest_equation(self, point: Point, variable: int) -> Equation | Reason | None:
        """An equation of least degree that the known ones imply above the point, or why they have no common root."""
        degrees = {
            equation: degree
            for equation in self.equations[variable].values()
            if equation.applies_at(point) and (degree := point.degree(equation.polynomial, variable)) > 0
        }
        if not degrees:
            return None
        best, *others = sorted(degrees, key=lambda e: (degrees[e], e.polynomial.degree, len(e.lemma.reason.literals)))
        for other in others:
            if other.polynomial is not best.polynomial:
                lemma = self.consequences.lowest(best, other, variable, point)
                if lemma and not lemma.reason.mentions(variable):
                    return self._learn(lemma, point)
                lower = lemma and equation_of(lemma.as_reason(), variable, self.block.number)
                best = lower or best
        return best

    def _rational_model(self, point: Point, line: Line) -> Model | None:
        """A model at one of the remaining samples that is rational, since that makes the plainer witness."""
        for value in line.samples():
            rational = value.rational() if isinstance(value, Algebraic) else value
            if rational is not None and isinstance(found := self.descend(point.extend(0, rational), 1), Model):
                return found
        return None
