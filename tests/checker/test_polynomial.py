"""The checker's arithmetic, against evaluation at rational points."""

from fractions import Fraction
from math import prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bkr_checker import LimitReached, Limits
from bkr_checker import polynomial as poly
from bkr_checker.formula import calculate
from bkr_checker.polynomial import WIDTH, Polynomial
from bkr_checker.records import LOADER, Answer
from bkr_checker.rules.signs import Context
from bkr_checker.untrusted import hints
from checker import handmade

LIMITS = Limits()
seeded = settings(derandomize=True, deadline=None, max_examples=60)
coefficients = st.integers(-(10**20), 10**20).filter(bool)
monomials = st.tuples(*[st.integers(0, 3)] * 3).map(lambda es: sum(e << WIDTH * x for x, e in enumerate(es)))
polynomials = st.dictionaries(monomials, coefficients, max_size=5).map(Polynomial)
points = st.tuples(*[st.fractions(-5, 5, max_denominator=7)] * 3)


def value(p, point):
    assert all(p.values())
    return sum(c * prod(point[x] ** e for x, e in hints.powers(m).items()) for m, c in p.items())


def divide(p, divisor, limits):
    """The hinted quotient, as the rules load it."""
    context = Context(LOADER.structure(handmade.answer("unknown"), Answer), 3, limits, int)
    quotient = context.load(hints.quotient(p.items(), divisor.items(), limits))
    return quotient if quotient or not p else None


@seeded
@given(polynomials, polynomials, points)
def test_ring_operations(p, q, point):
    assert value(poly.add(p, q, p), point) == 2 * value(p, point) + value(q, point)
    assert value(p.times(q, LIMITS), point) == value(p, point) * value(q, point)
    assert value(p.power(3, LIMITS), point) == value(p, point) ** 3
    assert not poly.add(p, p.scale(-1))


@seeded
@given(polynomials, polynomials.filter(bool), polynomials)
def test_division_is_exact_or_refused(p, q, noise):
    whole = p.times(q, LIMITS)
    assert divide(whole, q, LIMITS) == p
    quotient = divide(poly.add(whole, noise), q, LIMITS)
    assert quotient is None or quotient.times(q, LIMITS) == poly.add(whole, noise)


def test_division_does_not_borrow_from_another_variable():
    assert divide(Polynomial({1 << WIDTH: 1}), Polynomial({1: 1}), LIMITS) is None


def test_a_quotient_with_new_terms_on_the_way():
    assert divide(Polynomial({2: 1, 0: -1}), Polynomial({1: 1, 0: 1}), LIMITS) == {1: 1, 0: -1}


@seeded
@given(polynomials, polynomials, st.integers(0, 2))
def test_product_rule(p, q, x):
    parts = [f.derivative(x).times(g, LIMITS) for f, g in [(p, q), (q, p)]]
    assert p.times(q, LIMITS).derivative(x) == poly.add(*parts)


@seeded
@given(polynomials.filter(bool), coefficients)
def test_alike_polynomials_share_a_shape(p, factor):
    shape, orientation = p.normal
    assert p.scale(factor).normal == (shape, orientation * poly.sign(factor))


@seeded
@given(st.dictionaries(st.integers(0, 9), st.integers(-3, 3).filter(bool)), points)
def test_sign_at_a_rational(terms, point):
    p = Polynomial({e << WIDTH: c for e, c in terms.items()})
    assert p.sign_at(Fraction(point[1]), LIMITS) == poly.sign(value(p, point))


def test_a_sum_of_fractions_cancels_nothing():
    x, y = Polynomial({1: 1}), Polynomial({1 << WIDTH: 1})
    assert calculate("+", [(poly.ONE, x), (poly.ONE, y)], LIMITS, 1) == (x | y, {1 + (1 << WIDTH): 1})
    assert calculate("+", [(poly.ONE, x), (poly.ONE, x)], LIMITS, 1) == ({1: 2}, {2: 1})


def test_sign_at_a_root():
    p = Polynomial({3: 3, 2: -14, 1: -7, 0: 10})  # (3x - 2)(x - 5)(x + 1)
    assert [p.sign_at(Fraction(n, 3), LIMITS) for n in (-4, -3, 1, 2, 3, 15, 16)] == [-1, 0, 1, 0, -1, 0, 1]


def test_a_shape_is_exact():
    assert Polynomial({1: 2, 0: 2**61 + 2}).normal == (frozenset([(1, 1), (0, 2**60 + 1)]), 1)


def test_leading_coefficient():
    p = Polynomial({2 + (1 << WIDTH): 3, 2: -1, 5 << WIDTH: 7})
    assert p.leading(0) == (2, {1 << WIDTH: 3, 0: -1})
    assert poly.ZERO.leading(0) == (-1, {})


def test_no_limit_lets_an_exponent_overflow():
    limits, half = Limits(degree=10**30), Polynomial({2 ** (WIDTH - 1): 1})
    with pytest.raises(LimitReached):
        half.times(half, limits)
    with pytest.raises(LimitReached):
        Polynomial({1: 1}).power(2**WIDTH, limits)


def test_variables_and_degrees():
    p = Polynomial({3 + (2 << 2 * WIDTH): 1, 1 << 5 * WIDTH: -1})
    assert (p.variables(), p.total_degree(), p.is_constant()) == ({0, 2, 5}, 5, False)
    for constant in poly.ZERO, poly.ONE:
        assert (constant.variables(), constant.total_degree(), constant.is_constant()) == (set(), 0, True)
    assert poly.ZERO.normal == (frozenset(), 0)


def test_powers_of_one_term():
    assert Polynomial({2: 1}).power(3, LIMITS) == {6: 1}
    assert [Polynomial({2: c}).power(k, LIMITS) for c in (2, -1) for k in (2, 3)] == [{4: 4}, {6: 8}, {4: 1}, {6: -1}]
    assert [poly.ZERO.power(k, LIMITS) for k in (0, 1)] == [poly.ONE, poly.ZERO]


@pytest.mark.parametrize("terms", [{}, {0: 1}, {0: -1}])
def test_a_power_that_no_limit_bounds_takes_no_product(terms, monkeypatch):
    monkeypatch.delattr(Polynomial, "times")
    assert Polynomial(terms).power(10**100 + 1, LIMITS) == terms


@pytest.mark.parametrize(
    ("name", "size", "compute"),
    [
        ("degree", 5, lambda limits: Polynomial({2: 1}).times(Polynomial({3: 1}), limits)),
        ("degree", 6, lambda limits: Polynomial({2: 1}).power(3, limits)),
        ("digits", 300, lambda limits: Polynomial({10: 1}).sign_at(Fraction(-(2**100), 3), limits)),
        ("digits", 30, lambda limits: Polynomial({1: 1}).sign_at(Fraction(2**101), limits)),
        ("digits", 300, lambda limits: Polynomial({10: 1}).sign_at(Fraction(3, 2**100), limits)),
    ],
)
def test_a_limit_is_the_largest_size_allowed(name, size, compute):
    assert compute(Limits(**{name: size}))
    with pytest.raises(LimitReached) as error:
        compute(Limits(**{name: size - 1}))
    assert error.value.name == name


def test_a_total_degree_never_fills_its_field():
    limits = Limits(degree=10**30)
    assert Polynomial({1: 1}).power(poly.MASK - 1, limits).total_degree() == poly.MASK - 1
    with pytest.raises(LimitReached):
        Polynomial({1: 1}).power(poly.MASK, limits)
