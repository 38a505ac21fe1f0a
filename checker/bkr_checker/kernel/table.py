"""The polynomials of one answer, with their checked factorisations."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .errors import check_each, lookup, require
from .limits import Budget, length
from .monomial import Monomial, pack
from .polynomial import Polynomial, Shape, product
from .records import Answer, Factorisation, Natural, Powers, Terms

Integer = Callable[[int], int]  # the type of the coefficients: `int` or `gmpy2.mpz`


class Factor(NamedTuple):
    """A power of a polynomial."""

    base: Polynomial
    exponent: int


class Table:
    """Building one checks the answer's `polynomials` and `factorisations`."""

    def __init__(self, answer: Answer, variable_count: int, budget: Budget, integer: Integer = int) -> None:
        self.budget = budget
        self._variable_count = variable_count
        self._integer = integer
        self._monomials: dict[Powers, Monomial] = {}
        self.polynomials = check_each("polynomials", self.load, answer.polynomials)
        # For a shape, the shapes of its factors with their exponents. All shapes have positive leading coefficients,
        # so the whole has the sign of that product.
        self.factorisations: dict[Shape, list[tuple[Shape, int]]] = {}
        check_each("factorisations", self._check_factorisation, answer.factorisations)

    def polynomial(self, index: int) -> Polynomial:
        """Rule `index`: the polynomial exists."""
        return lookup(self.polynomials, index, "polynomial")

    def variable(self, number: int) -> int:
        """Rule `index`: the variable is one of the statement's."""
        return lookup(range(self._variable_count), number, "variable")

    def factors(self, factors: Sequence[tuple[Natural, Natural]]) -> list[Factor]:
        """The powers that a record lists by index and exponent."""
        return [Factor(self.polynomial(index), exponent) for index, exponent in factors]

    def load(self, terms: Terms) -> Polynomial:
        """The polynomial that a record writes out."""
        for powers in terms:
            if powers not in self._monomials:
                self._monomials[powers] = self._pack(powers)
        packed = {self._monomials[powers]: self._integer(coefficient) for powers, coefficient in terms.items()}
        return Polynomial(packed, self.budget)

    def _pack(self, powers: Powers) -> Monomial:
        """Rule `index`: the monomial's variables are the statement's."""
        for variable, _ in powers:
            self.variable(variable)
        monomial = pack(powers, self.budget.salt)
        self.budget.hold(monomial.bit_length() // 8)
        self.budget.spend(len(powers) * length(monomial.bit_length()))
        return monomial

    def _check_factorisation(self, record: Factorisation) -> None:
        """Rule `factorisation`. Each factor has a lower degree than the whole, so no factorisation rests on itself."""
        whole = self.polynomial(record.polynomial)
        factors = self.factors(record.factors)
        for base, exponent in factors:
            require(not base.is_constant(), "factorisation", "a factor is constant")
            require(exponent >= 1, "factorisation", "an exponent is 0")
        require(sum(exponent for _, exponent in factors) >= 2, "factorisation", "the exponents add up to less than 2")
        degree = sum(base.degree * exponent for base, exponent in factors)
        require(degree == whole.degree, "factorisation", "wrong degree")  # before a huge power is multiplied out
        expanded = product([base.power(exponent) for base, exponent in factors])
        require(expanded.is_alike(whole), "factorisation", "the product is not alike to the polynomial")
        shape = whole.normal().shape
        require(shape not in self.factorisations, "factorisation", "an alike polynomial already has one")
        self.factorisations[shape] = [(base.normal().shape, exponent) for base, exponent in factors]
