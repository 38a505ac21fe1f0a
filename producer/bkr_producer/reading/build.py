"""Constructors of the core language that both readers use: they desugar, and fold numbers and monomials.

No subterm is dropped, except the base of t^0: 0 * (1/x) has no known value where x is 0.
"""

from flint import fmpq, fmpz

from ..limits import Limits
from ..signs import POSITIVE, RELATIONS
from ..syntax import (
    And,
    Compare,
    Exists,
    Formula,
    Iff,
    Ite,
    Monomial,
    Not,
    Objective,
    Or,
    Power,
    Product,
    Question,
    Quotient,
    Sum,
    Term,
    Variable,
    holds_application,
)
from .clock import Clock

# Tuples, since isinstance is slower on the unions.
TERMS = (Monomial, Sum, Product, Quotient, Power, Ite)
FORMULAS = (Compare, Not, And, Or, Iff, Exists)

ONE = fmpq(1)
_ZERO_TERM, _ONE_TERM, _MINUS_ONE_TERM = Monomial(fmpq(0)), Monomial(ONE), Monomial(-ONE)

_SMALL_DIGITS, _SMALL_BITS = 18, 64
# A few characters can make a number of the largest size, so memory needs a bound on their total too.
_LARGEST_NUMBERS = 2_000
_EXPANSION_PER_NODE = 10


def variable_term(variable: Variable) -> Monomial:
    return Monomial(ONE, variable, 1)


def variable_formula(variable: Variable) -> Compare:
    """A Boolean variable as a formula: it is true where it is positive."""
    return Compare(variable_term(variable), _ZERO_TERM, POSITIVE)


def truth(value: bool) -> Formula:
    return And([]) if value else Or([])


def implication(premises: list[Formula], conclusion: Formula) -> Formula:
    """p -> q -> ... -> conclusion, grouped to the right."""
    return Or([*map(Not, premises), conclusion])


def exclusive_or(left: Formula, right: Formula) -> Formula:
    return Not(Iff(left, right))


def formula_ite(condition: Formula, then: Formula, otherwise: Formula) -> Formula:
    """The formula that is `then` where the condition holds, and `otherwise` elsewhere."""
    return Or([And([condition, then]), And([Not(condition), otherwise])])


def all_of(links: list[Formula]) -> Formula:
    """The conjunction of a chain's links. A single link is itself."""
    return links[0] if len(links) == 1 else And(links)


def negative(term: Term) -> Term:
    """The term times -1, which is folded into a monomial."""
    if type(term) is Monomial:
        return Monomial(-term.coefficient, term.variable, term.exponent)
    return Product([_MINUS_ONE_TERM, term])


def absolute(term: Term) -> Term:
    """`abs`, as a conditional on the term's sign."""
    return Ite(Compare(term, _ZERO_TERM, RELATIONS[">="]), term, negative(term))


def as_number(term: Term) -> fmpq | None:
    """The term's value if it has been folded to a number, and else None."""
    return term.coefficient if type(term) is Monomial and term.variable is None else None


class Builder:
    """Numbers variables and quantifiers, and makes the terms whose size the limits bound.

    Literals and powers are bounded before they are computed. One sum, product or quotient of numbers
    within the limit is at most twice as long, so it is measured exactly, afterwards.
    """

    def __init__(self, limits: Limits, variables: int = 0, clock: Clock | None = None) -> None:
        self.limits, self.clock = limits, clock or Clock()
        self.variables = variables
        self.made: list[Variable] = []
        self.quantifiers = 0
        self.has_applications = False
        self.abs_as_roots = False  # see absolutes.py
        self._small_bits = min(_SMALL_BITS, limits.digits * 3)
        self._small_digits = min(_SMALL_DIGITS, limits.digits)
        self._large_bits_made = 0
        self._expansion = 0

    def variable(self, name: str, boolean: bool = False) -> Variable:
        """A new variable with the next number."""
        self.made.append(Variable(self.variables, name, boolean))
        self.variables += 1
        return self.made[-1]

    def next_quantifier(self) -> int:
        """The number for a new quantifier."""
        self.quantifiers += 1
        return self.quantifiers - 1

    def objective(self, term: Term, is_maximum: bool) -> Objective:
        """Makes the two variables of an optimisation question, and the two quantifiers after its first."""
        self.quantifiers += 2
        return Objective(term, is_maximum, self.variable("value"), self.variable("limit"))

    def completed(self, question: Question) -> Question:
        """The question that has just been read, with what an elementary answer must know of it."""
        question.variable_count = self.variables
        if self.has_applications:
            in_objective = question.objective is not None and holds_application(question.objective.term)
            question.is_elementary = in_objective or holds_application(question.formula)
        return question

    def charge(self, nodes: int) -> None:
        """Count nodes that the text does not spell out against the `expansion` limit."""
        self._expansion += nodes * _EXPANSION_PER_NODE
        self.limits.require("expansion", self._expansion)

    def number(self, literal: str) -> Monomial:
        """The value of a literal that a reader has matched: ASCII digits, a point, an exponent."""
        if len(literal) <= self._small_digits and literal.isdigit():
            return Monomial(fmpq(int(literal)))
        mantissa, _, exponent = literal.lower().partition("e")
        whole, _, fraction = mantissa.partition(".")
        fraction = fraction.rstrip("0")
        digits = (whole + fraction).lstrip("0") or "0"
        shift = int(fmpz(exponent.lstrip("+") or "0")) - len(fraction)
        self.limits.require("digits", max(len(digits) + max(shift, 0), 1 - shift))
        return self._monomial(fmpq(fmpz(digits)) * fmpq(10) ** shift)

    def sum(self, terms: list[Term]) -> Term:
        """The sum, with its numbers added up into one."""
        numbers = [term.coefficient for term in terms if type(term) is Monomial and term.variable is None]
        if len(numbers) > 1:
            total = numbers[0]
            for number in numbers[1:]:
                self.clock.check()
                total += number
                self.limits.require_bits(total.height_bits())
            terms = [term for term in terms if type(term) is not Monomial or term.variable is not None]
            terms.append(self._monomial(total))
        return terms[0] if len(terms) == 1 else Sum(terms)

    def product(self, factors: list[Term]) -> Term:
        """The product, with its numbers multiplied into one coefficient, and one power for each variable."""
        if len(factors) == 1:
            return factors[0]
        coefficient = ONE
        exponents: dict[Variable, int] = {}
        others: list[Term] = []
        for factor in factors:
            if type(factor) is not Monomial:
                others.append(factor)
                continue
            if factor.coefficient is not ONE:
                self.clock.check()
                coefficient = coefficient * factor.coefficient
                self.limits.require_bits(coefficient.height_bits())
            if factor.variable is not None:
                exponents[factor.variable] = exponents.get(factor.variable, 0) + factor.exponent
        folded: list[Term] = []
        for variable, exponent in exponents.items():
            self.limits.require("degree", exponent)
            folded.append(self._monomial(ONE if folded else coefficient, variable, exponent))
        if not folded and (coefficient is not ONE or not others):
            folded.append(self._monomial(coefficient))
        folded += others
        return folded[0] if len(folded) == 1 else Product(folded)

    def quotient(self, numerator: Term, denominator: Term) -> Term:
        """The quotient. Division by a number other than 0 becomes a product."""
        if type(denominator) is not Monomial or denominator.variable or not denominator.coefficient:
            return Quotient(numerator, denominator)
        if type(numerator) is Monomial:
            coefficient = numerator.coefficient / denominator.coefficient
            return self._monomial(coefficient, numerator.variable, numerator.exponent)
        return Product([self._monomial(ONE / denominator.coefficient), numerator])

    def power(self, base: Term, exponent: int) -> Term:
        """The power, worked out if the base is a monomial. A negative exponent makes a quotient, and t^0 is 1."""
        if exponent < 0:
            return self.quotient(_ONE_TERM, self.power(base, -exponent))
        if exponent == 0:
            return _ONE_TERM
        if type(base) is not Monomial:
            return base if exponent == 1 else Power(base, exponent)
        degree = base.exponent * exponent
        self.limits.require("degree", degree)
        bits = base.coefficient.height_bits()
        if bits <= 1:  # 0, 1 or -1, whose exponent may be too large for FLINT
            coefficient = base.coefficient if exponent % 2 or base.coefficient is ONE else abs(base.coefficient)
            return Monomial(coefficient, base.variable, degree)
        self.limits.require_bits((bits - 1) * exponent)
        return self._monomial(base.coefficient**exponent, base.variable, degree)

    def extremum(self, name: str, terms: list[Term]) -> Term:
        """`min` or `max`, grouped to the left."""
        self.limits.require("nesting", len(terms) - 1)
        relation = RELATIONS["<=" if name == "min" else ">="]
        best = terms[0]
        for term in terms[1:]:
            best = Ite(Compare(best, term, relation), best, term)
        return best

    def _monomial(self, coefficient: fmpq, variable: Variable | None = None, exponent: int = 0) -> Monomial:
        """The monomial, once its coefficient is within `digits`, alone and with all the large ones before it."""
        bits = coefficient.height_bits()
        if bits > self._small_bits:
            self.clock.check()
            self.limits.require_bits(bits)
            self._large_bits_made += bits
            self.limits.require_bits(self._large_bits_made // _LARGEST_NUMBERS)
        return Monomial(coefficient, variable, exponent)
