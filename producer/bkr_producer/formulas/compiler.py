"""Compiling a question's syntax to the formulas that the search evaluates: negation normal form, expanded terms."""

from operator import add

from .. import syntax
from ..algebra.polynomials import Ring
from ..limits import Limits
from ..signs import ANY
from .expansion import Expander
from .nodes import (
    Block,
    Comparison,
    Expression,
    Node,
    Operation,
    Quantified,
    compared,
    equivalence,
    is_constant,
    junction,
)


def variables_of(question: syntax.Question) -> list[syntax.Variable]:
    """The free variables and those that a quantifier of the question binds, in rising order."""
    if question.variables is not None:
        return question.variables
    found, seen = set(question.free), set()
    pending: list[syntax.Formula | syntax.Term] = [question.formula]
    while pending:
        node = pending.pop()
        if type(node) is syntax.Monomial or node in seen:
            continue
        seen.add(node)
        pending += syntax.parts(node)
        if isinstance(node, syntax.Exists):
            found.update(node.block)
    return sorted(found, key=lambda variable: variable.number)


class Compiler:
    """Compiles formulas and terms. What the syntax shares is compiled once, and stays shared."""

    def __init__(self, ring: Ring, limits: Limits) -> None:
        self.ring, self.expander = ring, Expander(ring, limits)
        self.formulas: dict[tuple[syntax.Formula, bool], Node] = {}
        self.terms: dict[syntax.Term, Expression] = {}
        self.blocks: dict[syntax.Exists, Block] = {}

    def formula(self, formula: syntax.Formula, positive: bool = True) -> Node:
        """The node for the formula, or for its negation unless `positive`."""
        node = self.formulas.get((formula, positive))
        if node is None:
            node = self.formulas[formula, positive] = self._formula(formula, positive)
        return node

    def _formula(self, formula: syntax.Formula, positive: bool) -> Node:
        """Push the negation inwards. A quantifier has one block, whichever polarities it occurs in."""
        if isinstance(formula, syntax.Compare):
            signs = formula.relation if positive else ANY ^ formula.relation
            return self._comparison(self.difference(formula), signs)
        if isinstance(formula, syntax.Not):
            return self.formula(formula.operand, not positive)
        if isinstance(formula, syntax.Iff):
            return equivalence(self.formula(formula.left), self.formula(formula.right, positive))
        if isinstance(formula, syntax.Exists):
            if formula not in self.blocks:
                bound = [self.ring.index[variable] for variable in formula.block]
                self.blocks[formula] = Block(formula.number, bound, self.formula(formula.body))
            block = self.blocks[formula]
            return Quantified(block, positive, block.body.variables & ~block.mask)
        return self._junction(formula, positive)

    def _junction(self, formula: syntax.And | syntax.Or, positive: bool) -> Node:
        """One flat junction for a conjunction or disjunction and all those of its kind that are nested in it."""
        decisive = isinstance(formula, syntax.Or) == positive
        operands, seen = [], set()
        pending: list[tuple[syntax.Formula, bool]] = [(formula, positive)]
        while pending:
            part, polarity = entry = pending.pop()
            if entry in seen:
                continue
            seen.add(entry)
            if isinstance(part, syntax.Not):
                pending.append((part.operand, not polarity))
            elif isinstance(part, (syntax.And, syntax.Or)) and (isinstance(part, syntax.Or) == polarity) == decisive:
                pending += [(operand, polarity) for operand in reversed(part.operands)]
            else:
                operands.append(self.formula(part, polarity))
        # A constant that decides nothing would hide an equation, such as that of a number's root.
        operands = [operand for operand in operands if not is_constant(operand, not decisive)]
        return operands[0] if len(operands) == 1 else junction(decisive, operands)

    def _comparison(self, term: Expression, signs: int) -> Node:
        """The formula that the term has one of these signs."""
        if isinstance(term, Operation):
            return Comparison(term, signs, term.variables)
        return compared(term, signs, self.ring)

    def difference(self, comparison: syntax.Compare) -> Expression:
        """The comparison's left side less its right."""
        left, other = self.term(comparison.left), comparison.right
        if isinstance(other, syntax.Monomial) and other.variable is None and not isinstance(left, Operation):
            return left - other.coefficient
        right = self.term(other)
        negated = self._operation("*", [-self.expander.one, right]) if isinstance(right, Operation) else -right
        return self._fold("+", [left, negated])

    def term(self, term: syntax.Term) -> Expression:
        """The term as an expanded polynomial, or as an `Operation` if it has an `ite` or a true quotient."""
        expression = self.terms.get(term)
        if expression is None:
            expression = self.terms[term] = self._term(term)
        return expression

    def _term(self, term: syntax.Term) -> Expression:
        if isinstance(term, syntax.Monomial):
            return self.expander.monomials([term])
        if isinstance(term, syntax.Sum):
            monomials = [part for part in term.terms if isinstance(part, syntax.Monomial)]
            others = [self.term(part) for part in term.terms if not isinstance(part, syntax.Monomial)]
            polynomial = self.expander.monomials(monomials)
            return self._fold("+", [polynomial, *others]) if others else polynomial
        if isinstance(term, syntax.Product):
            return self._fold("*", [self.term(factor) for factor in term.factors])
        if isinstance(term, syntax.Power):
            base = self.term(term.base)
            if isinstance(base, Operation):
                return Operation("^", [base], base.variables, exponent=term.exponent)
            return self.expander.power(base, term.exponent)
        if isinstance(term, syntax.Ite):
            branch = self._operation("ite", [self.term(term.then), self.term(term.otherwise)])
            branch.condition = self.formula(term.condition)
            branch.variables |= branch.condition.variables
            return branch
        numerator, denominator = self.term(term.numerator), self.term(term.denominator)
        if not isinstance(denominator, Operation) and denominator.is_constant() and not denominator.is_zero():
            return self._fold("*", [numerator, self.expander.one / denominator.leading_coefficient()])
        quotient = self._operation("/", [numerator, denominator])
        quotient.source = term
        return quotient

    def _fold(self, operator: str, operands: list[Expression]) -> Expression:
        """A sum or a product, with the operands that are polynomials made into one."""
        join = add if operator == "+" else self.expander.multiply
        polynomial = None
        others: list[Expression] = []
        for operand in operands:
            if isinstance(operand, Operation):
                others.append(operand)
            else:
                polynomial = operand if polynomial is None else join(polynomial, operand)
        if polynomial is not None:
            others.append(polynomial)
        return others[0] if len(others) == 1 else self._operation(operator, others)

    def _operation(self, operator: str, operands: list[Expression]) -> Operation:
        """The operation on these operands, with the mask of all their variables."""
        variables = 0
        for operand in operands:
            variables |= operand.variables if isinstance(operand, Operation) else self.expander.variables(operand)
        return Operation(operator, operands, variables)
