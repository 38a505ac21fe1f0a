"""The value of a formula at a sample point, and a reason from which the checker gets that same value.

The point may leave variables without a value, and a term may divide by zero, so the connectives are those of Kleene's
strong logic, with two kinds of unknown.
"""

from collections.abc import Callable, Iterable
from enum import Enum
from functools import reduce

from ..algebra.points import Point
from ..algebra.polynomials import Polynomial, Raw
from ..algebra.reals import sign
from ..bkr.reasons import Lemma, Pole, Reason
from ..signs import ANY, NEGATIVE, NONZERO, ONLY, POSITIVE, ZERO, mirrored
from .expansion import Expander, Fraction
from .nodes import WIDE, Atom, Block, Comparison, Equivalence, Expression, Junction, Node, Operation, Quantified


class Unknown(Enum):
    """Why a formula is neither true nor false at a point, or a term has no value there."""

    OPEN = "it depends on a variable that has no value yet"
    UNDEFINED = "it depends on a division by zero"


OPEN, UNDEFINED = Unknown.OPEN, Unknown.UNDEFINED
Truth = bool | Unknown
_COMPOUND = (Junction, Equivalence, Quantified, Comparison, Operation)


class Evaluation:
    """Evaluates at one point, remembers the values, and explains them on request.

    `decide` is called for each quantifier that is met once all its free variables have values.
    """

    def __init__(self, point: Point, expander: Expander, decide: Callable[[Block, Point], Lemma]) -> None:
        self.point, self.expander, self.decide = point, expander, decide
        self.missing = ~point.assigned
        self.truths: dict[Node, Truth] = {}
        self.fractions: dict[Operation, Fraction | Unknown] = {}
        self.deciders: dict[Junction, Node] = {}
        self.lemmas: dict[Quantified, Lemma] = {}
        self.visits = 0

    def truth(self, node: Node) -> Truth:
        """The formula's value. A comparison can have one before all its variables do, if its factors show it."""
        self.visits += 1
        if type(node) is Atom:
            if node.variables & self.missing:
                return _judge(self._possible_signs(node.polynomial), node.signs)
            return ONLY[self.point.sign(node.polynomial)] & node.signs != 0
        known = self.truths.get(node)
        if known is None:
            known = self.truths[node] = self._compound(node)
        return known

    def _compound(self, node: Node) -> Truth:
        """The value of a formula that is not an atom. For a quantifier, the lemma that gives it is kept."""
        if isinstance(node, Junction):
            return self._junction(node)
        if isinstance(node, Equivalence):
            left = self.truth(node.left)
            right = left if isinstance(left, Unknown) else self.truth(node.right)
            return right if isinstance(right, Unknown) else left == right
        if isinstance(node, Comparison):
            fraction = self.fraction(node.term)
            if isinstance(fraction, Unknown):
                return fraction
            return _judge(self._possible_raw_signs(fraction[0]), node.signs)
        if not isinstance(node, Quantified) or node.variables & self.missing:
            return OPEN
        lemma = self.lemmas[node] = self.decide(node.block, self.point)
        return UNDEFINED if lemma.reason.pole else lemma.holds == node.positive

    def _junction(self, node: Junction) -> Truth:
        """The junction's value. The first operand that decides it is noted, as it alone has to be explained."""
        operands, decisive = node.operands, node.decisive
        result: Truth = not decisive
        count = len(operands)
        for place in range(count) if count < WIDE else _outwards(node.last_decider, count):
            value = self.truth(operands[place])
            if value is decisive:
                self.deciders[node], node.last_decider = operands[place], place
                return value
            if value is OPEN or (value is UNDEFINED and result is not OPEN):
                result = value
        return result

    def _possible_signs(self, polynomial: Polynomial) -> int:
        """The signs that the polynomial can still have, judging by its factors."""
        if not polynomial.variables & self.missing:
            return ONLY[self.point.sign(polynomial)]
        signs = POSITIVE
        for factor, exponent in polynomial.factors:
            if factor.variables & self.missing:
                signs = ANY if exponent % 2 else signs | ZERO
            elif (side := self.point.sign(factor)) == 0:
                return ZERO
            elif side < 0 and exponent % 2:
                signs = mirrored(signs)
        return signs

    def _possible_raw_signs(self, raw: Raw) -> int:
        scale, polynomial = self.point.ring.intern(raw)
        if polynomial is None:
            return ONLY[sign(scale)]
        signs = self._possible_signs(polynomial)
        return signs if scale > 0 else mirrored(signs)

    def fraction(self, term: Expression) -> Fraction | Unknown:
        """The term as a numerator and a denominator that is positive here, or why it has no such form."""
        if not isinstance(term, Operation):
            return term, self.expander.one
        known = self.fractions.get(term)
        if known is None:
            known = self.fractions[term] = self._operate(term)
        return known

    def _operate(self, term: Operation) -> Fraction | Unknown:
        """An operation's fraction. The point only picks the branch of an `ite` and gives a divisor its sign."""
        if term.condition:
            chosen = self.truth(term.condition)
            return chosen if isinstance(chosen, Unknown) else self.fraction(term.operands[not chosen])
        fractions = []
        for operand in term.operands:
            fraction = self.fraction(operand)
            if isinstance(fraction, Unknown):
                return fraction
            fractions.append(fraction)
        if term.operator == "^":
            return self.expander.raised(fractions[0], term.exponent)
        if term.operator == "/":
            top, bottom = fractions[1]
            if (signs := self._possible_raw_signs(top)) & ZERO:
                return UNDEFINED if signs == ZERO else OPEN
            side = -1 if signs == NEGATIVE else 1
            fractions[1] = side * bottom, side * top
        return reduce(self.expander.added if term.operator == "+" else self.expander.multiplied, fractions)

    def explain(self, root: Node | Operation) -> Reason:
        """Why a formula that has been evaluated, and is not OPEN, has its value."""
        reason, seen = Reason(), set()
        pending: list[Node | Expression] = [root]
        while pending:
            node = pending.pop()
            if isinstance(node, Atom):
                signs = node.signs if self.truth(node) else ANY ^ node.signs
                reason.confine(node.polynomial, signs, self.point)
            elif isinstance(node, _COMPOUND) and node not in seen:
                seen.add(node)
                pending += self._grounds(node, reason)
        return reason

    def _grounds(self, node: Node | Operation, reason: Reason) -> Iterable[Node | Expression]:
        """Add what the node itself relies on, and return the parts whose values it relies on."""
        if isinstance(node, Junction):
            return [self.deciders[node]] if node in self.deciders else reversed(node.operands)
        if isinstance(node, Equivalence):
            return [node.left] if self.truth(node.left) is UNDEFINED else [node.left, node.right]
        if isinstance(node, Quantified):
            reason.use(self.lemmas[node])
        elif isinstance(node, Comparison):
            if not isinstance(fraction := self.fraction(node.term), Unknown):
                self._confine_raw(reason, fraction[0], node.signs if self.truth(node) else ANY ^ node.signs)
            return [node.term]
        elif isinstance(node, Operation):
            return self._operation_grounds(node, reason)
        return ()

    def _operation_grounds(self, term: Operation, reason: Reason) -> Iterable[Node | Expression]:
        """Like `_grounds`, for a term. A quotient relies on its divisor's sign, and is a pole if that is 0."""
        if term.condition:
            chosen = self.truth(term.condition)
            return [term.condition] if chosen is UNDEFINED else [term.condition, term.operands[not chosen]]
        for operand in term.operands:
            if isinstance(last := self.fraction(operand), Unknown):
                return [operand]
            divisor = last[0]
        if term.operator == "/":
            signs = self._possible_raw_signs(divisor)
            self._confine_raw(reason, divisor, signs)
            if not signs & NONZERO:
                reason.pole = reason.pole or Pole(self.point.ring.intern(divisor)[1], self.point, term.source)
        return term.operands

    def _confine_raw(self, reason: Reason, raw: Raw, signs: int) -> None:
        """Add literals to the reason that confine a raw polynomial to these signs. A constant needs none."""
        scale, polynomial = self.point.ring.intern(raw)
        if polynomial:
            reason.confine(polynomial, signs if scale > 0 else mirrored(signs), self.point)


def _judge(possible: int, wanted: int) -> Truth:
    """Whether all the possible signs are wanted (True), or none (False), or only some (OPEN)."""
    return False if not possible & wanted else OPEN if possible & ~wanted else True


def _outwards(start: int, count: int) -> Iterable[int]:
    """All the places below `count`, by rising distance from the start, wrapping around at the ends."""
    for step in range(count):
        yield (start + (step + 1) // 2 if step % 2 else start - step // 2) % count
