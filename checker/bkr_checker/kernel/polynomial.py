"""Exact, sparse polynomials over the integers, which pay for their work and memory."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from heapq import heappop, heappush
from math import gcd
from operator import mul, or_
from typing import NamedTuple

from .limits import Budget, length
from .monomial import UNIT, Monomial, check_degree, exponent_of, of_variable, pack, total_degree, unpack
from .records import Terms

Shape = frozenset[tuple[Monomial, int]]

_ONE = {UNIT: 1}
_STEPS_PER_POLYNOMIAL = 20
_BYTES_PER_POLYNOMIAL = 600
_BYTES_PER_TERM = 150


class Normal(NamedTuple):
    """A polynomial is a positive multiple of `orientation` times `shape`. Alike polynomials have the same shape."""

    shape: Shape  # the terms of the multiple whose coefficients are coprime, and whose highest one is positive
    orientation: int


class Polynomial:
    """Monomials with their coefficients, none of which is zero. It never changes.

    It holds its size in the budget for as long as it lives, and its operations spend from that budget.
    """

    __slots__ = ("terms", "budget", "degree", "bits", "width", "_held", "_normal", "_variables")

    def __init__(self, terms: dict[Monomial, int], budget: Budget) -> None:
        self.terms = terms
        self.budget = budget
        self._held = 0  # in case the budget refuses it
        self._normal: Normal | None = None
        self._variables: frozenset[int] | None = None
        self.degree = 0  # the total degree, which is 0 for zero too
        self.bits = 0  # of the longest coefficient
        self.width = 0  # the bits of the longest monomial
        if len(terms) == 1:  # as most are, and this is three times as fast
            [(monomial, coefficient)] = terms.items()
            self.degree = total_degree(monomial)
            self.bits = coefficient.bit_length()
            self.width = monomial.bit_length()
        elif terms:
            self.degree = max(map(total_degree, terms))
            self.bits = max(map(abs, terms.values())).bit_length()
            self.width = max(terms).bit_length()
        budget.spend(_STEPS_PER_POLYNOMIAL + len(terms) * length(self.bits + self.width))
        size = _size(len(terms), self.bits + self.width)
        budget.hold(size)
        self._held = size

    def __del__(self) -> None:
        self.budget.release(self._held)

    @staticmethod
    def constant(number: int, budget: Budget) -> "Polynomial":
        """An integer as a polynomial."""
        return Polynomial({UNIT: number} if number else {}, budget)

    @staticmethod
    def variable(x: int, budget: Budget) -> "Polynomial":
        """A variable as a polynomial."""
        return Polynomial({of_variable(x, budget.salt): 1}, budget)

    @staticmethod
    def of(terms: Terms, budget: Budget) -> "Polynomial":
        """The polynomial that a record writes out. `Table.load` is for those whose variables are yet to be checked."""
        return Polynomial({pack(powers, budget.salt): coefficient for powers, coefficient in terms.items()}, budget)

    def written(self) -> Terms:
        """The polynomial as a record has it."""
        return {unpack(monomial): int(coefficient) for monomial, coefficient in self.terms.items()}

    def is_zero(self) -> bool:
        """Whether it has no term."""
        return not self.terms

    def is_constant(self) -> bool:
        """Whether it mentions no variable."""
        return self.degree == 0

    def is_one(self) -> bool:
        """Whether it is the constant 1."""
        return self.terms == _ONE

    def constant_term(self) -> int:
        """The coefficient of the monomial 1."""
        return self.terms.get(UNIT, 0)

    def variables(self) -> frozenset[int]:
        """The variables that it mentions."""
        if self._variables is None:
            occupied_fields = reduce(or_, self.terms, UNIT)
            self._variables = frozenset(variable for variable, _ in unpack(occupied_fields))
        return self._variables

    def normal(self) -> Normal:
        """Its shape and orientation. Zero has the empty shape, which it shares with no other."""
        if self._normal is None:
            self.budget.spend(len(self.terms) * length(self.bits) ** 2)
            orientation = sign(self.terms[max(self.terms)]) if self.terms else 0
            content = orientation * gcd(*self.terms.values())
            shape = frozenset([(monomial, coefficient // content) for monomial, coefficient in self.terms.items()])
            self._normal = Normal(shape, orientation)
        return self._normal

    def is_alike(self, other: "Polynomial") -> bool:
        """Whether one is a non-zero rational multiple of the other."""
        return self.normal().shape == other.normal().shape

    def scaled(self, factor: int) -> "Polynomial":
        """The product with an integer."""
        if factor == 1:
            return self
        if factor == 0:
            return Polynomial({}, self.budget)
        self._pay_for_products(len(self.terms), factor.bit_length())
        self.budget.need(_size(len(self.terms), self.bits + factor.bit_length()))
        return Polynomial({monomial: coefficient * factor for monomial, coefficient in self.terms.items()}, self.budget)

    def __mul__(self, other: "Polynomial") -> "Polynomial":
        """The product."""
        if other.is_constant():
            return self.scaled(other.constant_term())
        if self.is_constant():
            return other.scaled(self.constant_term())
        check_degree(self.degree + other.degree)
        self._pay_for_products(len(self.terms) * len(other.terms), other.bits + other.width)
        term_bits = self.bits + other.bits + max(self.width, other.width)
        terms: dict[Monomial, int] = {}
        for left_monomial, left_coefficient in self.terms.items():
            self.budget.need(_size(len(terms) + len(other.terms), term_bits))
            for right_monomial, right_coefficient in other.terms.items():
                monomial = left_monomial + right_monomial
                terms[monomial] = terms.get(monomial, 0) + left_coefficient * right_coefficient
        return Polynomial(_without_zeros(terms), self.budget)

    def power(self, exponent: int, times: Callable[["Polynomial", "Polynomial"], "Polynomial"] = mul) -> "Polynomial":
        """The power with an exponent of at least 1, by repeated squaring with `times`."""
        check_degree(self.degree * exponent)
        if self.is_zero() or self.is_one():
            return self
        if list(self.terms.values()) in ([1], [-1]):  # its coefficient does not grow, so any exponent is cheap
            [(monomial, coefficient)] = self.terms.items()
            return Polynomial({monomial * exponent: coefficient if exponent % 2 == 1 else 1}, self.budget)
        result = self
        bits_after_the_first = f"{exponent:b}"[1:]
        for bit in bits_after_the_first:
            result = times(result, result)
            if bit == "1":
                result = times(result, self)
        return result

    def divided_by(self, divisor: "Polynomial") -> "Polynomial | None":
        """The quotient over the integers, or None if the division is not exact. The divisor is not zero.

        This is long division. At each turn, self = quotient · divisor + rest, and the rest's highest term goes.
        """
        if divisor.is_constant():  # always so in one variable
            return self._divided_by_integer(divisor.constant_term())
        lead = max(divisor.terms)
        lead_powers = unpack(lead)
        lower_terms = [term for term in divisor.terms.items() if term[0] != lead]
        quotient: dict[Monomial, int] = {}
        rest = dict(self.terms)
        pending = sorted(-monomial for monomial in rest)  # negated, since a heap gives up its least entry first
        while pending:
            highest = -heappop(pending)
            coefficient = rest.pop(highest)
            if coefficient == 0:
                continue
            for variable, exponent in lead_powers:
                if exponent_of(variable, highest) < exponent:
                    return None
            shift = highest - lead
            # No exact quotient has a term of higher degree. This test also keeps the fields below from overflowing.
            if total_degree(shift) + divisor.degree > self.degree:
                return None
            divisor._pay_for_products(2 * len(divisor.terms), coefficient.bit_length() + self.width)
            factor, remainder = divmod(coefficient, divisor.terms[lead])
            if remainder != 0:
                return None
            quotient[shift] = factor
            term_bits = factor.bit_length() + divisor.bits + self.width + divisor.width
            self.budget.need(_size(len(quotient) + len(rest) + len(lower_terms), term_bits))
            for monomial, lower_coefficient in lower_terms:
                target = shift + monomial
                if target not in rest:
                    heappush(pending, -target)
                rest[target] = rest.get(target, 0) - factor * lower_coefficient
        return Polynomial(quotient, self.budget)

    def _divided_by_integer(self, divisor: int) -> "Polynomial | None":
        """The quotient, or None unless the integer divides every coefficient."""
        self._pay_for_products(len(self.terms), divisor.bit_length())
        quotient = {}
        for monomial, coefficient in self.terms.items():
            quotient[monomial], remainder = divmod(coefficient, divisor)
            if remainder != 0:
                return None
        return Polynomial(quotient, self.budget)

    def derivative(self, x: int) -> "Polynomial":
        """The derivative with respect to x."""
        x_itself = of_variable(x, self.budget.salt)
        terms = {}
        for monomial, coefficient in self.terms.items():
            if exponent := exponent_of(x, monomial):
                terms[monomial - x_itself] = exponent * coefficient
        self.budget.spend(len(self.terms))
        return Polynomial(terms, self.budget)

    def leading(self, x: int) -> tuple[int, "Polynomial"]:
        """The degree in x of a polynomial that is not zero, and the coefficient of that power of x."""
        self.budget.spend(2 * len(self.terms) * length(self.width))
        exponents = {monomial: exponent_of(x, monomial) for monomial in self.terms}
        degree = max(exponents.values())
        power = degree * of_variable(x, self.budget.salt)
        terms = {monomial - power: self.terms[monomial] for monomial in exponents if exponents[monomial] == degree}
        return degree, Polynomial(terms, self.budget)

    def below(self, x: int, degree: int) -> "Polynomial":
        """The terms whose degree in x is less than this."""
        terms = {monomial: self.terms[monomial] for monomial in self.terms if exponent_of(x, monomial) < degree}
        return Polynomial(terms, self.budget)

    def sign_at(self, point: Fraction) -> int:
        """The sign at n/d, which is that of d^degree times the value, by Horner's rule.

        The caller has made sure that the polynomial has at most one variable.
        """
        n, d = point.as_integer_ratio()
        self._pay_for_value(bits_of(point))
        value = 0
        power_of_d = 1
        previous_degree = self.degree
        for monomial in sorted(self.terms, reverse=True):
            gap = previous_degree - total_degree(monomial)
            power_of_d *= d**gap
            value = value * n**gap + self.terms[monomial] * power_of_d
            previous_degree -= gap
        return sign(value * n**previous_degree)

    def _pay_for_value(self, point_bits: int) -> None:
        """Pay for Horner's rule: a few long-by-short products for each term, and one long product for the gaps."""
        long = length(self.degree * point_bits + self.bits)
        short = length(point_bits + self.bits)
        self.budget.spend(5 * len(self.terms) * long * short + long * long)

    def _pay_for_products(self, count: int, other_bits: int) -> None:
        """Pay for so many products of one of its terms with a term of so many bits."""
        self.budget.spend(count * (length(self.bits) * length(other_bits) + length(self.width)))


def sign(number: int) -> int:
    """-1, 0 or 1."""
    if number > 0:
        return 1
    return -1 if number < 0 else 0


def bits_of(number: Fraction) -> int:
    """About how many bits a product gains from this factor."""
    return max(abs(number.numerator), number.denominator).bit_length() - 1


def add(summands: Iterable[Polynomial], budget: Budget) -> Polynomial:
    """The sum. All are added at once, so that a long sum takes linear time."""
    terms: dict[Monomial, int] = {}
    for summand in summands:
        budget.spend(len(summand.terms) * length(summand.bits + summand.width))
        budget.need(_size(len(terms) + len(summand.terms), summand.bits + summand.width))
        for monomial, coefficient in summand.terms.items():
            terms[monomial] = terms.get(monomial, 0) + coefficient
    return Polynomial(_without_zeros(terms), budget)


def product(factors: Sequence[Polynomial]) -> Polynomial:
    """The product of one or more polynomials."""
    return reduce(mul, factors)


def _without_zeros(terms: dict[Monomial, int]) -> dict[Monomial, int]:
    """The terms that have not cancelled."""
    if all(terms.values()):
        return terms
    return {monomial: coefficient for monomial, coefficient in terms.items() if coefficient != 0}


def _size(terms: int, bits_per_term: int) -> int:
    """An estimate in bytes of a polynomial, together with its shape."""
    return _BYTES_PER_POLYNOMIAL + terms * (_BYTES_PER_TERM + bits_per_term // 4)
