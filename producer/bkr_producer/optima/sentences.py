"""The sentences whose answers certify an optimum (spec/optima.md, "The record")."""

from fractions import Fraction

from flint import fmpq

from ..answers.values import AlgebraicNumber, Number, to_fmpq
from ..definedness import Definedness
from ..signs import NEGATIVE, POSITIVE, ZERO, mirrored
from ..syntax import And, Compare, Exists, Formula, Monomial, Not, Objective, Question, Sum, Term, Variable


def pin(variable: Variable, value: Number) -> Formula:
    """The formula that the variable has this value. An algebraic one is given by its polynomial and interval."""

    def compare(number: Fraction, signs: int) -> Formula:
        return Compare(_term(variable), Monomial(to_fmpq(number)), signs)

    if not isinstance(value, AlgebraicNumber):
        return compare(value, ZERO)
    terms: list[Term] = [Monomial(fmpq(c), variable if k else None, k) for k, c in enumerate(value.coefficients)]
    root = Compare(Sum(terms), Monomial(fmpq(0)), ZERO)
    return And([root, compare(value.lower, POSITIVE), compare(value.upper, NEGATIVE)])


def _term(variable: Variable) -> Term:
    return Monomial(fmpq(1), variable, 1)


class Sentences:
    """The sentences for one objective. In those for a maximum, each comparison with the objective is turned round.

    `reached`, `approached` and `unbounded` are as in the specification, and `below_y` says that some point is better
    than y. A quantifier with the same body is the same node in all of them, so that its lemmas serve again.
    """

    def __init__(self, question: Question, objective: Objective) -> None:
        assert isinstance(question.formula, Exists) and question.formula.number is not None
        self.number, self.block, self.constraint = (
            question.formula.number,
            question.formula.block,
            question.formula.body,
        )
        self.term, self.y, self.z = objective.term, objective.y, objective.z
        self.side = -1 if objective.is_maximum else 1
        self.less = mirrored(NEGATIVE) if objective.is_maximum else NEGATIVE
        self.definedness = Definedness(question.quantifiers)
        self.below_y = self._some(self.less, _term(self.y))
        body = self._some(self.less | ZERO, _term(self.y)).body
        self.reached = Exists(self.number, [*self.block, self.y], body, question.formula.definitions)
        self.unbounded = Not(Exists(self.number + 1, [self.y], Not(self.below_y)))
        beyond_z = And([Compare(_term(self.z), _term(self.y), self.less), Not(self.below_y)])
        self.approached = Exists(self.number + 2, [self.z], Not(Exists(self.number + 1, [self.y], beyond_z)))

    def _some(self, relation: int, other: Term) -> Exists:
        """That at some feasible point the objective has this relation to the other term."""
        return Exists(self.number, self.block, And([self.constraint, Compare(self.term, other, relation)]))

    def feasible(self) -> Exists:
        """That some point satisfies the constraint, with the objective defined there."""
        return self._some(ZERO, self.term)

    def better(self, value: fmpq | AlgebraicNumber, or_equal: bool = False) -> Exists:
        """That some feasible point is better than the value, or with `or_equal` at least as good."""
        relation = self.less | ZERO * or_equal
        if isinstance(value, fmpq):
            return self._some(relation, Monomial(value))
        inner = self._some(relation, _term(self.y)) if or_equal else self.below_y
        return Exists(self.number + 1, [self.y], And([pin(self.y, value), inner]))

    def undefined(self) -> Exists:
        """That at some point the constraint is not false, but it or the objective is undefined.

        This only tells whether refutations need guards, and is in no certificate.
        """
        sure = And([self.definedness.surely(self.constraint), self.definedness.defined(self.term)])
        return Exists(None, self.block, And([self.definedness.possibly(self.constraint), Not(sure)]))
