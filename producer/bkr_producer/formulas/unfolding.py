"""Comparisons with quotients and `ite`, unfolded into clauses of comparisons of polynomials.

A *case* of a term picks a branch for each `ite` and a sign for each divisor, which makes the term one fraction with a
positive denominator. Its *ways out* are formulas of which one is true wherever the case does not apply.
"""

from ..algebra.polynomials import Raw
from ..errors import LimitError
from ..signs import ANY, NEGATIVE, POSITIVE
from .expansion import Expander, Fraction
from .nodes import (
    Atom,
    Comparison,
    Equivalence,
    Expression,
    Junction,
    Node,
    Operation,
    Quantified,
    compared,
    junction,
)

# A comparison with more cases than this stays folded.
MOST_CASES = 64

# Formulas, and the value of a term where they are all false.
Case = tuple[list[Node], Fraction]


class TooManyCases(Exception):
    """A term has more than `MOST_CASES` cases."""


class Unfolder:
    """Unfolds comparisons so that, where the checker finds the unfolded formula false, it finds the original false."""

    def __init__(self, expander: Expander) -> None:
        self.expander = expander
        self.negations: dict[Node, Node] = {}
        self.known: dict[Operation, list[Case]] = {}

    def unfolded(self, comparison: Comparison) -> Node:
        """A conjunction with a clause for each case: a way out is true, or the numerator has the wanted sign.

        It is true where the comparison is undefined, and everywhere if the cases are too many or too large.
        """
        try:
            cases = self._cases(comparison.term)
        except (TooManyCases, LimitError):
            cases = []
        ring, signs = self.expander.ring, comparison.signs
        return junction(
            False, [junction(True, [*ways_out, compared(top, signs, ring)]) for ways_out, (top, _) in cases]
        )

    def negation(self, node: Node) -> Node:
        """The negation, in negation normal form. It is the same object each time."""
        if node not in self.negations:
            self.negations[node] = self._negated(node)
        return self.negations[node]

    def _negated(self, node: Node) -> Node:
        match node:
            case Atom():
                return Atom(node.polynomial, ANY ^ node.signs, node.scale, node.variables, node.cost)
            case Comparison():
                return Comparison(node.term, ANY ^ node.signs, node.variables)
            case Junction():
                return junction(not node.decisive, [self.negation(operand) for operand in node.operands])
            case Equivalence():
                return Equivalence(node.left, self.negation(node.right), node.variables, node.cost)
        return Quantified(node.block, not node.positive, node.variables)

    def _cases(self, term: Expression) -> list[Case]:
        """The term's cases, which cover all the points where it is defined."""
        if not isinstance(term, Operation):
            return [([], (term, self.expander.one))]
        if term not in self.known:
            self.known[term] = self._branches(term, term.condition) if term.condition else self._results(term)
        if len(self.known[term]) > MOST_CASES:
            raise TooManyCases
        return self.known[term]

    def _branches(self, term: Operation, condition: Node) -> list[Case]:
        """The cases of an `ite`: those of each branch, with one more way out, that the other branch is taken."""
        cases = []
        for way_out, branch in zip((self.negation(condition), condition), term.operands, strict=True):
            cases += [([way_out, *ways_out], value) for ways_out, value in self._cases(branch)]
        return cases

    def _results(self, term: Operation) -> list[Case]:
        """The cases of an arithmetic operation: one for each choice of a case for each operand."""
        cases = self._cases(term.operands[0])
        if term.operator == "^":
            return [(ways_out, self.expander.raised(value, term.exponent)) for ways_out, value in cases]
        for operand in term.operands[1:]:
            others = self._cases(operand)
            if term.operator == "/":
                others = [inverse for case in others for inverse in self._inverses(case)]
            if len(cases) * len(others) > MOST_CASES:
                raise TooManyCases
            join = self.expander.added if term.operator == "+" else self.expander.multiplied
            cases = [([*first, *second], join(left, right)) for first, left in cases for second, right in others]
        return cases

    def _inverses(self, case: Case) -> list[Case]:
        """The cases of a divisor's reciprocal: one where the divisor is positive, and one where it is negative."""
        ways_out, (top, bottom) = case
        inverses: list[Case] = []
        for signs, side in (POSITIVE, 1), (NEGATIVE, -1):
            if (way_out := self._way_out(top, signs)) is not None:
                inverses.append(([*ways_out, way_out], (side * bottom, side * top)))
        return inverses

    def _way_out(self, divisor: Raw, signs: int) -> Node | None:
        """The formula that the divisor has other signs, unless it is a constant that does."""
        way_out = compared(divisor, ANY ^ signs, self.expander.ring)
        return None if isinstance(way_out, Junction) and not way_out.decisive else way_out
