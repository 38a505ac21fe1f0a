"""The checker's arithmetic, against evaluation at rational points."""

from fractions import Fraction
from math import prod

import pytest
from bkr_checker import LimitReached, Limits
from bkr_checker import polynomial as poly
from bkr_checker.polynomial import WIDTH, Polynomial
from hypothesis import given, settings
from hypothesis import strategies as st

LIMITS = Limits()
seeded = settings(derandomize=True, deadline=None, max_examples=60)
coefficients = st.integers(-(10**20), 10**20).filter(bool)
monomials = st.tuples(*[st.integers(0, 3)] * 3).map(lambda es: sum(e << WIDTH * x for x, e in enumerate(es)))
polynomials = st.dictionaries(monomials, coefficients, max_size=5).map(Polynomial)
points = st.tuples(*[st.fractions(-5, 5, max_denominator=7)] * 3)


def value(p, point):
    assert all(p.values())
    return sum(c * prod(point[x] ** e for x, e in poly.powers(m).items()) for m, c in p.items())


@seeded
@given(polynomials, polynomials, points)
def test_ring_operations(p, q, point):
    assert value(poly.add(p, q, p), point) == 2 * value(p, point) + value(q, point)
    assert value(poly.multiply(p, q, LIMITS), point) == value(p, point) * value(q, point)
    assert value(poly.power(p, 3, LIMITS), point) == value(p, point) ** 3
    assert not poly.add(p, poly.scale(p, -1))


@seeded
@given(polynomials, polynomials.filter(bool), polynomials)
def test_division_is_exact_or_refused(p, q, noise):
    whole = poly.multiply(p, q, LIMITS)
    assert poly.divide(whole, q, LIMITS) == p
    quotient = poly.divide(poly.add(whole, noise), q, LIMITS)
    assert quotient is None or poly.multiply(quotient, q, LIMITS) == poly.add(whole, noise)


def test_division_does_not_borrow_from_another_variable():
    assert poly.divide(Polynomial({1 << WIDTH: 1}), Polynomial({1: 1}), LIMITS) is None


@seeded
@given(polynomials, polynomials, st.integers(0, 2))
def test_product_rule(p, q, x):
    parts = [poly.multiply(poly.derivative(f, x), g, LIMITS) for f, g in [(p, q), (q, p)]]
    assert poly.derivative(poly.multiply(p, q, LIMITS), x) == poly.add(*parts)


@seeded
@given(polynomials.filter(bool), coefficients)
def test_alike_polynomials_share_a_shape(p, factor):
    shape, orientation = p.normal
    assert poly.scale(p, factor).normal == (shape, orientation * poly.sign(factor))


@seeded
@given(st.dictionaries(st.integers(0, 9), st.integers(-3, 3).filter(bool)), points)
def test_sign_at_a_rational(terms, point):
    p = Polynomial({e << WIDTH: c for e, c in terms.items()})
    assert poly.sign_at(p, Fraction(point[1]), LIMITS) == poly.sign(value(p, point))


def test_leading_coefficient():
    p = Polynomial({2 + (1 << WIDTH): 3, 2: -1, 5 << WIDTH: 7})
    assert poly.leading(p, 0) == (2, {1 << WIDTH: 3, 0: -1})
    assert poly.leading(poly.ZERO, 0) == (-1, {})


def test_no_limit_lets_an_exponent_overflow():
    limits, half = Limits(degree=10**30), Polynomial({2 ** (WIDTH - 1): 1})
    with pytest.raises(LimitReached):
        poly.multiply(half, half, limits)
    with pytest.raises(LimitReached):
        poly.power(Polynomial({1: 1}), 2**WIDTH, limits)
