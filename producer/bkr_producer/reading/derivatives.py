"""Derivatives that cancel nothing, so that poles stay poles (spec/statement.md, "Derivatives")."""

from flint import fmpq

from ..syntax import Ite, Monomial, Power, Product, Quotient, Sum, Term, Variable, parts
from .build import ONE, negative
from .links import Dependence, Link, Links

Fraction = tuple[Term, Term]

_ZERO_TERM, _ONE_TERM = Monomial(fmpq(0)), Monomial(ONE)


def derivative(term: Term, variable: Variable, links: Links, at_zero: bool = False) -> Term:
    """The derivative by the variable, perhaps with 0 put for it. Call it inside `limits.deep_recursion()`."""
    rules = _Rules(variable, links)
    result = rules.derivative(term)
    return rules.dependence.at_zero(result) if at_zero else result


class _Rules:
    """Only the very nodes `_ZERO_TERM` and `_ONE_TERM`, which these rules make, are simplified away."""

    def __init__(self, variable: Variable, links: Links) -> None:
        self.variable, self.links, self.builder = variable, links, links.builder
        self.dependence = Dependence([variable], links)
        self._fractions: dict[Term, Fraction] = {}
        self._primes: dict[tuple[Term, Variable | Link], Term] = {}

    def derivative(self, term: Term) -> Term:
        """Each link's derivative stands once, so its denominator does too, however the sums are grouped."""
        _, denominator = fraction = self.fraction(term)
        summands, links = [self._cross(fraction, self.variable)], self._links_in(fraction)
        for link in links:
            if self.dependence.is_in(link.argument):
                summands.append(self.builder.product([self._cross(fraction, link), self._link_prime(link)]))
        if links:
            # No link is lost: it may be undefined, and a later derivative counts it.
            summands.append(self.product(Monomial(fmpq(0)), *fraction))
        top = self.sum(*summands)
        return top if denominator is _ONE_TERM else self.builder.quotient(top, self.builder.power(denominator, 2))

    def sum(self, *terms: Term) -> Term:
        """The sum without its `_ZERO_TERM`s, charged to the `expansion` limit."""
        kept = [term for term in terms if term is not _ZERO_TERM]
        self.builder.charge(len(kept))
        return self.builder.sum(kept) if kept else _ZERO_TERM

    def product(self, *factors: Term) -> Term:
        """The product without its `_ONE_TERM`s, or `_ZERO_TERM` if that is a factor."""
        if _ZERO_TERM in factors:
            return _ZERO_TERM
        kept = [factor for factor in factors if factor is not _ONE_TERM]
        self.builder.charge(len(kept))
        return self.builder.product(kept) if kept else _ONE_TERM

    def fraction(self, term: Term) -> Fraction:
        """A numerator and a denominator without quotients outside their links."""
        if term not in self._fractions:
            self._fractions[term] = self._fraction(term)
        return self._fractions[term]

    def _fraction(self, term: Term) -> Fraction:
        """The rule for one node. A quotient keeps its divisor's denominator on both sides, so that no pole is lost."""
        if not isinstance(term, Monomial) and (link := self.links.of(term)):
            return self._link_fraction(term, link)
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
                self.dependence.require_absent(condition)
                (n1, d1), (n2, d2) = self.fraction(then), self.fraction(otherwise)
                return Ite(condition, n1, n2), Ite(condition, d1, d2)

    def _fraction_sum(self, fractions: list[Fraction]) -> Fraction:
        """The sum of the fractions, over the product of their denominators."""
        top = self.sum(*[numerator for numerator, denominator in fractions if denominator is _ONE_TERM])
        bottom: Term = _ONE_TERM
        for numerator, denominator in fractions:
            if denominator is not _ONE_TERM:
                top = self.sum(self.product(top, denominator), self.product(numerator, bottom))
                bottom = self.product(bottom, denominator)
        return top, bottom

    def _link_fraction(self, term: Term, link: Link) -> Fraction:
        """A root in which the variable does not occur is taken apart, so that it is still undefined where it was."""
        root = self.links.terms[link.variable]
        if link.variable.radicand and isinstance(root, Ite) and not self.dependence.is_in(term):
            value = root.then if term is root else term
            return Ite(root.condition, value, Monomial(ONE)), Ite(root.condition, Monomial(ONE), Monomial(fmpq(0)))
        return term, _ONE_TERM

    def _links_in(self, terms: Fraction) -> list[Link]:
        """The distinct links that stand outside conditions and outside other links."""
        found: dict[Link, None] = {}
        pending, seen = list(terms), set(terms)
        for term in pending:
            if link := self.links.of(term):
                found[link] = None
            else:
                fresh = [part for part in parts(term) if isinstance(part, Term) and part not in seen]
                seen.update(fresh)
                pending += fresh
        return list(found)

    def _cross(self, fraction: Fraction, by: Variable | Link) -> Term:
        """The numerator of the fraction's partial derivative."""
        numerator, denominator = fraction
        rising = self.product(self.prime(numerator, by), denominator)
        falling = self.product(numerator, self.prime(denominator, by))
        return rising if falling is _ZERO_TERM else self.sum(rising, negative(falling))

    def prime(self, term: Term, by: Variable | Link) -> Term:
        """The partial derivative of a term without quotients, in which each link is a variable of its own."""
        if (term, by) not in self._primes:
            self._primes[term, by] = self._prime(term, by)
        return self._primes[term, by]

    def _prime(self, term: Term, by: Variable | Link) -> Term:
        """The rule for one node: that of sums, products or powers, or each branch of a conditional apart."""
        link = self.links.of(term)
        match term:
            case Monomial(coefficient, variable, exponent) if by == (link or variable):
                return Monomial(coefficient * exponent, variable if exponent > 1 else None, exponent - 1)
            case _ if link:
                return Monomial(ONE) if by == link else _ZERO_TERM
            case Sum(terms):
                return self.sum(*[self.prime(part, by) for part in terms])
            case Product([so_far, *rest]):
                prime = self.prime(so_far, by)
                for factor in rest:
                    prime = self.sum(self.product(prime, factor), self.product(so_far, self.prime(factor, by)))
                    so_far = self.product(so_far, factor)
                return prime
            case Power(base, exponent):
                outer = self.builder.power(base, exponent - 1)
                return self.product(Monomial(fmpq(exponent)), outer, self.prime(base, by))
            case Ite(condition, then, otherwise):
                then, otherwise = self.prime(then, by), self.prime(otherwise, by)
                return _ZERO_TERM if then is otherwise is _ZERO_TERM else Ite(condition, then, otherwise)
        return _ZERO_TERM

    def _link_prime(self, link: Link) -> Term:
        """The derivative of a link in which the variable occurs."""
        builder, argument, application = self.builder, link.argument, link.variable.application
        term, inner = self.links.term(link), self.derivative(argument)
        if inner is _ZERO_TERM:
            inner = Monomial(fmpq(0))
        if application is None:
            degree = link.variable.degree
            return builder.quotient(inner, self.product(Monomial(fmpq(degree)), builder.power(term, degree - 1)))
        if application.kind == "ln":
            return builder.quotient(inner, argument)
        if application.kind == "atan":
            return builder.quotient(inner, self.sum(Monomial(ONE), builder.power(argument, 2)))
        if application.kind == "circle":
            cosine, sine = (self.links.term(link._replace(variable=variable)) for variable in application.variables)
            return self.product(negative(sine) if link.variable is application.variables[0] else cosine, inner)
        return self.product(term, inner)
