"""Tarski queries, by remainder sequences (spec/certificate.md, "Tarski queries")."""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import prod
from typing import NamedTuple

from .errors import Rejected, check_each, require
from .limits import length
from .polynomial import Polynomial, add, product, sign
from .records import Division, Natural, Query, Terms
from .signs import Case, Trimmed

Factors = tuple[Natural, ...]


class CheckedQuery(NamedTuple):
    """N(p, q), and the degree of a greatest common divisor of p and p′q."""

    value: int
    final_degree: int


class Queries:
    """The checked queries on one polynomial p in x. They hold wherever `case` does, which does not mention x."""

    def __init__(self, p: Polynomial, x: int, case: Case) -> None:
        self._p = p
        self._x = x
        self._case = case
        self._table = case.table
        self._trimmed = case.trim(p, x)
        require(self._trimmed.degree >= 0, "leading", "the trimmed p is zero")
        self._checked: dict[Factors, CheckedQuery] = {}
        self._sequences: dict[Factors, list[Trimmed]] = {}

    def find(self, factors: Iterable[Natural]) -> CheckedQuery:
        """Rule `query`: a query with these factors, in any order, has been checked."""
        key = tuple(sorted(factors))
        require(key in self._checked, "query", f"no query has the factors {list(key)}")
        return self._checked[key]

    def check(self, query: Query) -> None:
        """Establish one more query's value."""
        key = tuple(query.factors)
        require(query.factors == sorted(query.factors), "query", "the factors are not in rising order")
        require(key not in self._checked, "query", "an earlier query has the same factors")
        if query.sequence is None:
            sequence = self._check_split(query)
        else:
            replayed = self.remainder_sequence(query.factors, query.sequence)
            sequence = [f for f in replayed if f.degree >= 0]
            _check_query_value(query, sequence)
            self._sequences[key] = sequence
        self._checked[key] = CheckedQuery(query.value, final_degree=sequence[-1].degree)

    def remainder_sequence(self, factors: list[Natural], divisions: list[Division]) -> list[Trimmed]:
        """Rule `sequence-end`: the divisions lead to a constant or to zero, and stop there. Return f(0), f(1), ..."""
        derivative = self._trimmed.polynomial.derivative(self._x)
        before_first = product([derivative.scaled(-1), *map(self._table.polynomial, factors)])
        sequence = [self._trimmed]
        check_each("sequence", partial(self._extend, sequence, before_first), divisions)
        require(sequence[-1].degree <= 0, "sequence-end", "the sequence stops early")
        return sequence

    def _extend(self, sequence: list[Trimmed], before_first: Polynomial, division: Division) -> None:
        """Append the next polynomial to the sequence, before which stands f(-1)."""
        current = sequence[-1]
        require(current.degree > 0, "sequence-end", "the sequence goes on after its end")
        previous = sequence[-2].polynomial if len(sequence) > 1 else before_first
        sequence.append(self._check_remainder(previous, current, division))

    def _check_remainder(self, previous: Polynomial, current: Trimmed, division: Division) -> Trimmed:
        """Rule `remainder`: a · previous = quotient · current - b · r, where r has a lower degree. Return r."""
        a = self._check_multiplier(division.a)
        b = self._check_multiplier(division.b)
        quotient = self._table.load(division.quotient)
        difference = add([quotient * current.polynomial, a.scaled(-1) * previous], self._table.budget)
        remainder = difference.divided_by(b)
        if remainder is None:
            raise Rejected("remainder", "b does not divide exactly")
        following = self._case.trim(remainder, self._x)
        require(following.degree < current.degree, "remainder", "the degree does not fall")
        return following

    def _check_multiplier(self, terms: Terms) -> Polynomial:
        """Rule `multiplier`: as a polynomial in x it is a positive constant, so it changes no sign."""
        multiplier = self._table.load(terms)
        require(self._x not in multiplier.variables(), "multiplier", "a or b mentions the variable")
        require(self._case.established(multiplier) == 1, "multiplier", "a or b does not have the established sign +")
        return multiplier

    def _check_split(self, query: Query) -> list[Trimmed]:
        """Rule `split`: the value follows from the sequence of the factors that are not linear. Return that sequence.

        The roots of the linear factors cut the line into pieces. On each, their product has one sign, and the drop in
        sign changes is the part of the earlier query that comes from the roots of p there.
        """
        factors = [self._table.polynomial(index) for index in query.factors]
        linear = [factor for factor in factors if factor.degree == 1]
        others = tuple(index for index in query.factors if self._table.polynomial(index).degree != 1)
        require(others in self._sequences, "split", "no earlier query with a sequence has just the other factors")
        sequence = self._sequences[others]
        for polynomial in [self._p, *factors, *(f.polynomial for f in sequence)]:
            require(polynomial.variables() <= {self._x}, "split", "a polynomial has another variable")

        changes = [sign_changes(f.far_left for f in sequence)]
        for root in sorted(map(root_of_linear, linear)):
            signs = [f.polynomial.sign_at(root) for f in sequence]
            require(signs[0] != 0, "split", "a linear factor shares a root with p")
            changes.append(sign_changes(signs))
        changes.append(sign_changes(f.far_right for f in sequence))

        value = 0
        sign_on_piece = prod(-sign(_slope(factor)) for factor in linear)  # on the leftmost
        for at_left_end, at_right_end in pairwise(changes):
            value += sign_on_piece * (at_left_end - at_right_end)
            sign_on_piece = -sign_on_piece
        require(query.value == value, "split", f"the earlier sequence gives the value {value}")
        return sequence


def _check_query_value(query: Query, sequence: list[Trimmed]) -> None:
    """Rule `query-value`: the value is the one that the theorem of Sturm and Tarski gives."""
    far_left = sign_changes(f.far_left for f in sequence)
    far_right = sign_changes(f.far_right for f in sequence)
    value = far_left - far_right
    require(query.value == value, "query-value", f"the sequence gives the value {value}")


def sign_changes(signs: Iterable[int]) -> int:
    """How often the sign changes, with the zeros left out."""
    not_zero = [s for s in signs if s != 0]
    return sum(s != t for s, t in pairwise(not_zero))


def _slope(linear: Polynomial) -> int:
    """The a of ax + b."""
    return int(linear.terms[max(linear.terms)])


def root_of_linear(linear: Polynomial) -> Fraction:
    """The root of ax + b."""
    linear.budget.spend(length(linear.bits) ** 2)
    return Fraction(-int(linear.constant_term()), _slope(linear))
