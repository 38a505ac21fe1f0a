"""Translates formulas with undefined terms, such as 1/0, from Kleene's three-valued logic into two-valued logic.

The translations say where a term is defined, and where a formula is surely or possibly true (spec/statement.md,
"Undefined terms"). Call them inside `limits.deep_recursion()`.
"""

from flint import fmpq

from .signs import NONZERO
from .syntax import And, Compare, Exists, Formula, Iff, Ite, Monomial, Not, Or, Quotient, Term, parts

TRUE = And([])


def conjunction(formulas: list[Formula]) -> Formula:
    """The conjunction of the formulas, without `TRUE` and without repeats, which do not change its value."""
    kept = [formula for formula in dict.fromkeys(formulas) if formula is not TRUE]
    return And(kept) if len(kept) > 1 else kept[0] if kept else TRUE


class Definedness:
    """The three translations, for a statement that makes this many quantifiers. Shared nodes stay shared."""

    def __init__(self, quantifiers: int) -> None:
        self.quantifiers = quantifiers
        self._terms: dict[Term | Formula, Formula] = {}
        self._formulas: dict[tuple[Formula, bool], Formula] = {}

    def defined(self, term: Term) -> Formula:
        """The formula that the term is defined. It is the very node `TRUE` if the term holds no quotient and no ite."""
        if isinstance(term, Monomial):
            return TRUE
        if term not in self._terms:
            self._terms[term] = self._defined(term)
        return self._terms[term]

    def surely(self, formula: Formula) -> Formula:
        """The formula that this one is true, and so neither false nor undefined."""
        return self._translated(formula, True)

    def possibly(self, formula: Formula) -> Formula:
        """The formula that this one is not false: it is true or undefined."""
        return self._translated(formula, False)

    def _defined(self, term: Term) -> Formula:
        """`defined` for a compound term, without the cache. An ite needs only the branch that it takes."""
        if isinstance(term, Ite):
            then = conjunction([self.surely(term.condition), self.defined(term.then)])
            otherwise = conjunction([Not(self.possibly(term.condition)), self.defined(term.otherwise)])
            return Or([then, otherwise])
        conditions = [self.defined(part) for part in parts(term) if isinstance(part, Term)]
        if isinstance(term, Quotient):
            conditions.append(Compare(term.denominator, Monomial(fmpq(0)), NONZERO))
        return conjunction(conditions)

    def _translated(self, formula: Formula, surely: bool) -> Formula:
        """The translation `surely`, or else `possibly`, made only once for each node."""
        if (formula, surely) not in self._formulas:
            self._formulas[formula, surely] = self._translate(formula, surely)
        return self._formulas[formula, surely]

    def _translate(self, formula: Formula, surely: bool) -> Formula:
        """One step of that translation. Each quantifier's two translations get the numbers that the spec gives them."""
        match formula:
            case Compare(left, right):
                defined = conjunction([self.defined(left), self.defined(right)])
                if defined is TRUE:
                    return formula
                return And([defined, formula]) if surely else Or([Not(defined), formula])
            case Not(operand):
                return Not(self._translated(operand, not surely))
            case And(operands) | Or(operands):
                return type(formula)([self._translated(operand, surely) for operand in operands])
            case Iff(left, right):
                both = And([self._translated(side, surely) for side in (left, right)])
                neither = And([Not(self._translated(side, not surely)) for side in (left, right)])
                return Or([both, neither])
            case Exists(number, block, body):
                if number is not None:
                    number = self.quantifiers + 2 * number + (0 if surely else 1)
                return Exists(number, block, self._translated(body, surely))
