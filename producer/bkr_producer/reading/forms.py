"""The form of a term, which decides whether two roots are the same (spec/statement.md, "Roots")."""

from collections import Counter
from collections.abc import Hashable

from flint import fmpq

from ..limits import Limits
from ..syntax import Compare, Ite, Monomial, Power, Product, Quotient, Sum, Term, Variable
from .clock import Clock

# Variables and atoms are numbered together. A power product lists them, each with its exponent.
Powers = frozenset[tuple[int, int]]
Polynomial = dict[Powers, fmpq]
Form = tuple[Polynomial, frozenset[int]]

_CONSTANT: Powers = frozenset()


class Forms:
    """Call it inside `limits.deep_recursion()`. None is the form of a term that shares its form with no other."""

    def __init__(self, limits: Limits, clock: Clock) -> None:
        self.limits, self.clock = limits, clock
        self._numbers: dict[Hashable, int] = {}
        self._forms: dict[Term, Form | None] = {}

    def add_atom(self, term: Term, variable: Variable) -> None:
        """Let the term of a root or an application count as one atom, which its variable identifies."""
        self._forms[term] = self._atom(("made", variable))

    def of(self, term: Term) -> int | None:
        """A number that only terms of the same form have."""
        form = self._form(term)
        if form is None:
            return None
        polynomial, atoms = form
        return self._number((frozenset(polynomial.items()), atoms))

    def constant(self, term: Term) -> fmpq | None:
        """The term's value, if its form is a number without atoms."""
        form = self._form(term)
        if form is None or form[1] or form[0].keys() - {_CONSTANT}:
            return None
        return form[0].get(_CONSTANT, fmpq(0))

    def _number(self, thing: Hashable) -> int:
        """A number for the thing, which equal things share."""
        return self._numbers.setdefault(thing, len(self._numbers))

    def _atom(self, description: tuple[Hashable, ...]) -> Form | None:
        """The form that is just the atom so described. None if a part of it has no form."""
        if None in description:
            return None
        atom = self._number(description)
        return {frozenset([(atom, 1)]): fmpq(1)}, frozenset([atom])

    def _form(self, term: Term) -> Form | None:
        """The term multiplied out, and all the atoms that it holds, even those that cancel."""
        if term not in self._forms:
            self._forms[term] = self._new_form(term)
        return self._forms[term]

    def _new_form(self, term: Term) -> Form | None:
        """The rule for one node. A conditional has a form only if its condition is one comparison."""
        match term:
            case Monomial(coefficient, variable, exponent) if variable and variable.application:
                atom = self._number(("made", variable))
                return {frozenset([(atom, exponent)]): coefficient} if coefficient else {}, frozenset([atom])
            case Monomial(coefficient, variable, exponent):
                powers = frozenset([(self._number(variable), exponent)]) if variable else _CONSTANT
                return {powers: coefficient} if coefficient else {}, frozenset()
            case Sum(operands) | Product(operands):
                return self._joined(operands, isinstance(term, Sum))
            case Power(base, exponent):
                form = self._form(base)
                return form and (self._power(form[0], exponent), form[1])
            case Quotient(numerator, denominator):
                return self._quotient(numerator, denominator)
            case Ite(Compare(left, right, relation), then, otherwise):
                return self._atom(("ite", relation, *[self.of(part) for part in (left, right, then, otherwise)]))
        return None

    def _joined(self, operands: list[Term], adding: bool) -> Form | None:
        """The form of the operands' sum, or else of their product."""
        polynomial: Polynomial = {} if adding else {_CONSTANT: fmpq(1)}
        atoms: set[int] = set()
        for operand in operands:
            form = self._form(operand)
            if form is None:
                return None
            atoms |= form[1]
            if adding:
                for powers, coefficient in form[0].items():
                    self.clock.check()
                    _add(polynomial, powers, coefficient)
            else:
                polynomial = self._product(polynomial, form[0])
        return polynomial, frozenset(atoms)

    def _quotient(self, numerator: Term, denominator: Term) -> Form | None:
        """Division by a number other than 0 is multiplied out. Any other quotient is an atom."""
        top, bottom = self._form(numerator), self._form(denominator)
        if top and bottom and bottom[0].keys() == {_CONSTANT} and not bottom[1]:
            return self._product(top[0], {_CONSTANT: 1 / bottom[0][_CONSTANT]}), top[1]
        return self._atom(("/", self.of(numerator), self.of(denominator)))

    def _power(self, base: Polynomial, exponent: int) -> Polynomial:
        """The power for an exponent of at least 1, by repeated squaring."""
        self.limits.require("degree", exponent)
        result = base
        for bit in bin(exponent)[3:]:
            result = self._product(result, result)
            if bit == "1":
                result = self._product(result, base)
        return result

    def _product(self, left: Polynomial, right: Polynomial) -> Polynomial:
        """The product, if the limits `expansion` and `digits` allow it."""
        self.limits.require("expansion", len(left) * len(right))
        self.limits.require_bits(_bits(left) + _bits(right))
        product: Polynomial = {}
        for left_powers, left_coefficient in left.items():
            for right_powers, right_coefficient in right.items():
                self.clock.check()
                exponents = Counter(dict(left_powers))
                exponents.update(dict(right_powers))
                _add(product, frozenset(exponents.items()), left_coefficient * right_coefficient)
        return product


def _add(polynomial: Polynomial, powers: Powers, coefficient: fmpq) -> None:
    """Add one term to the polynomial in place, and keep no coefficient that is 0."""
    if total := polynomial.pop(powers, 0) + coefficient:
        polynomial[powers] = total


def _bits(polynomial: Polynomial) -> int:
    """The size of the longest coefficient."""
    return max([coefficient.height_bits() for coefficient in polynomial.values()], default=0)
