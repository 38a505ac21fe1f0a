"""Roots and applications as a derivative sees them: each with its argument (spec/statement.md, "Derivatives")."""

from collections.abc import Collection
from typing import NamedTuple

from flint import fmpq

from ..syntax import Formula, Ite, Monomial, Power, Product, Quotient, Sum, Term, Variable, parts
from .build import Builder


class NotDifferentiableError(Exception):
    """The variable occurs in a condition, as it does under abs, min and max."""


class Link(NamedTuple):
    """One use of the variable that a root or an application made."""

    variable: Variable
    argument: Term
    reading: object = None  # tells apart the uses whose arguments hold an increment


class Links:
    """Call it inside `limits.deep_recursion()`.

    The increment of a derivative by a parameter is 0 in what a root or an application makes. So where an argument
    holds one, the use gets a node of its own, which remembers the argument with the increment.
    """

    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.increments: list[Variable] = []  # of the derivatives that are being read
        self.terms: dict[Variable, Term] = {}  # what each variable's root or application is short for
        self.root_conditions: set[Formula] = set()
        self._links: dict[Term | Variable, Link] = {}

    def add(self, term: Term, variable: Variable, argument: Term) -> None:
        """Record the term that a new root or application is short for, with its variable and its argument."""
        self.terms[variable] = term
        self._links[term] = self._links[variable] = Link(variable, argument)
        if variable.radicand and isinstance(term, Ite):
            self.root_conditions.add(term.condition)

    def of(self, term: Term) -> Link | None:
        """The link that the term is, or that it is a multiple of a power of."""
        if isinstance(term, Monomial):
            return self._links.get(term.variable) if term.variable else None
        return self._links.get(term)

    def settled(self, argument: Term) -> Term:
        """The argument with 0 for every increment."""
        return Dependence(self.increments, self).at_zero(argument) if self.increments else argument

    def use(self, term: Term, argument: Term) -> Term:
        """The term of a root or an application that has just been read with this argument."""
        return self.term(Link(self._links[term].variable, argument, object())) if self.increments else term

    def term(self, link: Link) -> Term:
        """The link's term: the shared one, or a node of its own if the argument holds an increment."""
        shared = self.terms[link.variable]
        if link.reading is None or not Dependence(self.increments, self).is_in(link.argument):
            return shared
        own = Product([shared])
        self._links[own] = link
        return own


class Dependence:
    """Where some variables occur, also in the arguments of links."""

    def __init__(self, variables: Collection[Variable], links: Links) -> None:
        self.variables, self.links = variables, links
        self._is_in: dict[Term | Formula, bool] = {}
        self._at_zero: dict[Term, Term] = {}

    def is_in(self, node: Term | Formula) -> bool:
        """Whether one of the variables occurs in the node. The condition that guards a root does not count."""
        if node not in self._is_in:
            link = self.links.of(node) if isinstance(node, Term) else None
            if link:
                self._is_in[node] = self.is_in(link.argument)
            elif isinstance(node, Monomial):
                self._is_in[node] = node.variable in self.variables
            else:
                self._is_in[node] = node not in self.links.root_conditions and any(map(self.is_in, parts(node)))
        return self._is_in[node]

    def require_absent(self, condition: Formula) -> None:
        """Establish that none of the variables occurs in the condition."""
        if self.is_in(condition):
            raise NotDifferentiableError

    def at_zero(self, term: Term) -> Term:
        """The term with 0 for the variables, which are increments. Nothing is dropped."""
        if term not in self._at_zero:
            self._at_zero[term] = self._substituted(term) if self.is_in(term) else term
        return self._at_zero[term]

    def _substituted(self, term: Term) -> Term:
        """The rule of `at_zero` for one node in which a variable occurs."""
        builder = self.links.builder
        if link := self.links.of(term):
            return self.links.term(link._replace(argument=self.at_zero(link.argument)))
        match term:
            case Monomial():
                return Monomial(fmpq(0))
            case Sum(terms):
                return builder.sum([self.at_zero(part) for part in terms])
            case Product(factors):
                return builder.product([self.at_zero(factor) for factor in factors])
            case Power(base, exponent):
                return builder.power(self.at_zero(base), exponent)
            case Quotient(numerator, denominator):
                return builder.quotient(self.at_zero(numerator), self.at_zero(denominator))
            case Ite(condition, then, otherwise):
                self.require_absent(condition)
                return Ite(condition, self.at_zero(then), self.at_zero(otherwise))
