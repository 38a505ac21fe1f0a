"""The translations defined, surely and possibly of spec/statement.md, "Undefined terms"."""

from typing import assert_never

from .formula import (
    TRUE,
    ZERO,
    And,
    Comparison,
    Exists,
    Formula,
    Iff,
    Ite,
    Not,
    Number,
    Or,
    Power,
    Product,
    Quotient,
    Sum,
    Term,
    Variable,
)


class Definedness:
    """Translates each node once. So shared nodes stay shared, and each quantifier has just two translations."""

    def __init__(self) -> None:
        self._defined: dict[Term, Formula] = {}
        self._surely: dict[Formula, Formula] = {}
        self._possibly: dict[Formula, Formula] = {}

    def defined(self, term: Term) -> Formula:
        """The formula which says that the term's value rests on no division by zero."""
        if term not in self._defined:
            self._defined[term] = self._translate_defined(term)
        return self._defined[term]

    def surely(self, formula: Formula) -> Formula:
        """The formula which says that this one is true in Kleene's logic."""
        if formula not in self._surely:
            self._surely[formula] = self._translate_surely(formula)
        return self._surely[formula]

    def possibly(self, formula: Formula) -> Formula:
        """The formula which says that this one is true or undefined in Kleene's logic."""
        if formula not in self._possibly:
            self._possibly[formula] = self._translate_possibly(formula)
        return self._possibly[formula]

    def _translate_defined(self, term: Term) -> Formula:
        """The table of defined(t)."""
        match term:
            case Number() | Variable():
                return TRUE
            case Sum(operands) | Product(operands):
                return _all_of([self.defined(operand) for operand in operands])
            case Power(base):
                return self.defined(base)
            case Quotient(dividend, divisor):
                return _all_of([self.defined(dividend), self.defined(divisor), Comparison("!=", divisor, ZERO)])
            case Ite(condition, then, otherwise):
                takes_then = And([self.surely(condition), self.defined(then)])
                takes_otherwise = And([Not(self.possibly(condition)), self.defined(otherwise)])
                return Or([takes_then, takes_otherwise])
        assert_never(term)  # pragma: no cover

    def _translate_surely(self, formula: Formula) -> Formula:
        """The column surely(φ) of the table."""
        match formula:
            case Comparison(_, left, right):
                return _all_of([self.defined(left), self.defined(right), formula])
            case Not(operand):
                return Not(self.possibly(operand))
            case And(operands):
                return And([self.surely(operand) for operand in operands])
            case Or(operands):
                return Or([self.surely(operand) for operand in operands])
            case Iff(left, right):
                both_true = And([self.surely(left), self.surely(right)])
                both_false = And([Not(self.possibly(left)), Not(self.possibly(right))])
                return Or([both_true, both_false])
            case Exists(block, body):
                return Exists(block, self.surely(body))
        assert_never(formula)  # pragma: no cover

    def _translate_possibly(self, formula: Formula) -> Formula:
        """The column possibly(φ) of the table."""
        match formula:
            case Comparison(_, left, right):
                is_defined = _all_of([self.defined(left), self.defined(right)])
                return Or([Not(is_defined), formula])
            case Not(operand):
                return Not(self.surely(operand))
            case And(operands):
                return And([self.possibly(operand) for operand in operands])
            case Or(operands):
                return Or([self.possibly(operand) for operand in operands])
            case Iff(left, right):
                neither_false = And([self.possibly(left), self.possibly(right)])
                neither_true = And([Not(self.surely(left)), Not(self.surely(right))])
                return Or([neither_false, neither_true])
            case Exists(block, body):
                return Exists(block, self.possibly(body))
        assert_never(formula)  # pragma: no cover


def _all_of(formulas: list[Formula]) -> Formula:
    """The conjunction, without operands that are just `true`. So defined(t) is `true` for most terms."""
    operands = [formula for formula in formulas if formula is not TRUE]
    return And(operands) if operands else TRUE
