"""Derivatives that cancel nothing, so that poles stay poles (spec/statement.md, "Derivatives")."""

from flint import fmpq

from ..syntax import Formula, Ite, Monomial, Power, Product, Quotient, Sum, Term, Variable, parts
from .build import ONE, Builder, negative

Fraction = tuple[Term, Term]

_ZERO_TERM, _ONE_TERM = Monomial(fmpq(0)), Monomial(ONE)


class NotRationalError(Exception):
    """The variable occurs in a condition, as it does under abs, min, max and a root."""


def derivative(term: Term, variable: Variable, builder: Builder, at_zero: bool = False) -> Term:
    """The derivative by the variable, perhaps with 0 put for it. Call it inside `limits.deep_recursion()`."""
    rules = _Rules(variable, builder)
    numerator, denominator = rules.fraction(term)
    rising = rules.product(rules.prime(numerator), denominator)
    falling = rules.product(numerator, rules.prime(denominator))
    top = rising if falling is _ZERO_TERM else rules.sum(rising, negative(falling))
    if at_zero:
        top, denominator = rules.at_zero(top), rules.at_zero(denominator)
    return top if denominator is _ONE_TERM else builder.quotient(top, builder.power(denominator, 2))


class _Rules:
    """Only the very nodes `_ZERO_TERM` and `_ONE_TERM`, which these rules make, are simplified away."""

    def __init__(self, variable: Variable, builder: Builder) -> None:
        self.variable, self.builder = variable, builder
        self._fractions: dict[Term, Fraction] = {}
        self._primes: dict[Term, Term] = {}
        self._at_zero: dict[Term, Term] = {}
        self._without_variable: set[Term | Formula] = set()

    def sum(self, *terms: Term) -> Term:
        kept = [term for term in terms if term is not _ZERO_TERM]
        self.builder.charge(len(kept))
        return self.builder.sum(kept) if kept else _ZERO_TERM

    def product(self, *factors: Term) -> Term:
        if _ZERO_TERM in factors:
            return _ZERO_TERM
        kept = [factor for factor in factors if factor is not _ONE_TERM]
        self.builder.charge(len(kept))
        return self.builder.product(kept) if kept else _ONE_TERM

    def fraction(self, term: Term) -> Fraction:
        """A numerator and a denominator without quotients."""
        if term not in self._fractions:
            self._fractions[term] = self._fraction(term)
        return self._fractions[term]

    def _fraction(self, term: Term) -> Fraction:
        match term:
            case Monomial(coefficient, variable, exponent):
                # A copy: as the result of an inner derivative, the node might be one that is simplified away.
                return Monomial(coefficient, variable, exponent), _ONE_TERM
            case Sum(terms):
                return self._fraction_sum([self.fraction(part) for part in terms])
            case Product(factors):
                numerators, denominators = zip(*[self.fraction(factor) for factor in factors], strict=True)
                return self.product(*numerators), self.product(*denominators)
            case Power(base, exponent):
                top, bottom = self.fraction(base)
                power = self.builder.power
                return power(top, exponent), bottom if bottom is _ONE_TERM else power(bottom, exponent)
            case Quotient(numerator, denominator):
                (n1, d1), (n2, d2) = self.fraction(numerator), self.fraction(denominator)
                return self.product(n1, d2, d2), self.product(d1, n2, d2)
            case Ite(condition, then, otherwise):
                self._require_absent(condition)
                (n1, d1), (n2, d2) = self.fraction(then), self.fraction(otherwise)
                return Ite(condition, n1, n2), Ite(condition, d1, d2)

    def _fraction_sum(self, fractions: list[Fraction]) -> Fraction:
        top = self.sum(*[numerator for numerator, denominator in fractions if denominator is _ONE_TERM])
        bottom: Term = _ONE_TERM
        for numerator, denominator in fractions:
            if denominator is not _ONE_TERM:
                top = self.sum(self.product(top, denominator), self.product(numerator, bottom))
                bottom = self.product(bottom, denominator)
        return top, bottom

    def _require_absent(self, condition: Formula) -> None:
        pending: list[Term | Formula] = [condition]
        for node in pending:
            if isinstance(node, Monomial) and node.variable is self.variable:
                raise NotRationalError
            if node not in self._without_variable:
                self._without_variable.add(node)
                pending += parts(node)

    def prime(self, term: Term) -> Term:
        """The derivative of a term without quotients."""
        if term not in self._primes:
            self._primes[term] = self._prime(term)
        return self._primes[term]

    def _prime(self, term: Term) -> Term:
        match term:
            case Monomial(coefficient, self.variable, exponent):
                return Monomial(coefficient * exponent, self.variable if exponent > 1 else None, exponent - 1)
            case Sum(terms):
                return self.sum(*[self.prime(part) for part in terms])
            case Product([so_far, *rest]):
                prime = self.prime(so_far)
                for factor in rest:
                    prime = self.sum(self.product(prime, factor), self.product(so_far, self.prime(factor)))
                    so_far = self.product(so_far, factor)
                return prime
            case Power(base, exponent):
                return self.product(Monomial(fmpq(exponent)), self.builder.power(base, exponent - 1), self.prime(base))
            case Ite(condition, then, otherwise):
                then, otherwise = self.prime(then), self.prime(otherwise)
                return _ZERO_TERM if then is otherwise is _ZERO_TERM else Ite(condition, then, otherwise)
        return _ZERO_TERM

    def at_zero(self, term: Term) -> Term:
        """A term without quotients, with 0 for the variable. Nothing is dropped."""
        if term not in self._at_zero:
            self._at_zero[term] = self._substituted(term)
        return self._at_zero[term]

    def _substituted(self, term: Term) -> Term:
        match term:
            case Monomial(_, self.variable):
                return Monomial(fmpq(0))
            case Sum(terms):
                return self.builder.sum([self.at_zero(part) for part in terms])
            case Product(factors):
                return self.builder.product([self.at_zero(factor) for factor in factors])
            case Power(base, exponent):
                return self.builder.power(self.at_zero(base), exponent)
            case Ite(condition, then, otherwise):
                return Ite(condition, self.at_zero(then), self.at_zero(otherwise))
        return term
