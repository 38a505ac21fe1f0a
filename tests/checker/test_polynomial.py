"""The checker's arithmetic, against evaluation at rational points."""

from fractions import Fraction
from math import prod

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from bkr_checker import LimitReached, Limits
from bkr_checker.kernel.formula import ONE, Ite, Number, Power, Quotient, Sum, Variable
from bkr_checker.kernel.limits import Budget
from bkr_checker.kernel.monomial import FIELD, of_variable, pack, unpack
from bkr_checker.kernel.pairs import Expansion, Pair, calculate
from bkr_checker.kernel.polynomial import Polynomial, add, sign
from bkr_checker.kernel.substitution import substituted

BUDGET = Budget(Limits(work=10**15))
SALT = BUDGET.salt
X, Y = of_variable(0, SALT), of_variable(1, SALT)  # as monomials


def polynomial(terms):
    return Polynomial(terms, BUDGET)


few = settings(max_examples=60, phases=[Phase.generate])  # `mutate_source` has no time for shrinking
coefficients = st.integers(-(10**20), 10**20).filter(bool)
monomials = st.tuples(*[st.integers(0, 3)] * 3).map(lambda exponents: pack(tuple(enumerate(exponents)), SALT))
polynomials = st.dictionaries(monomials, coefficients, max_size=5).map(polynomial)
not_zero = polynomials.filter(lambda p: not p.is_zero())
points = st.tuples(*[st.fractions(-5, 5, max_denominator=7)] * 3)


def value(p, point):
    assert all(p.terms.values())
    return sum(c * prod(point[x] ** e for x, e in powers) for powers, c in p.written().items())


@few
@given(polynomials, polynomials, points)
def test_ring_operations(p, q, point):
    assert value(add([p, q, p], BUDGET), point) == 2 * value(p, point) + value(q, point)
    assert value(p * q, point) == value(p, point) * value(q, point)
    assert value(p.power(5), point) == value(p, point) ** 5
    assert add([p, p.scaled(-1)], BUDGET).is_zero()


@few
@given(polynomials, not_zero, polynomials)
def test_division_is_exact_or_refused(p, q, noise):
    assert (p * q).divided_by(q).terms == p.terms
    spoilt = add([p * q, noise], BUDGET)
    quotient = spoilt.divided_by(q)
    assert quotient is None or (quotient * q).terms == spoilt.terms


@pytest.mark.parametrize(
    ("dividend", "divisor", "quotient"),
    [
        ({Y: 1}, {X: 1}, None),  # no exponent borrows from another variable's
        ({2 * X: 1, 0: -1}, {X: 1, 0: 1}, {X: 1, 0: -1}),  # new terms appear on the way
        ({X: 3}, {0: 2}, None),
        ({X: 3}, {X: 2}, None),
        ({X: 4, 0: -6}, {0: -2}, {X: -2, 0: 3}),
        ({X: 1, 0: 1}, {X: 1}, None),
        ({2 * Y: 1, Y + X: -1}, {Y: 1, 3 * X: -1}, None),  # the rest's degree would rise
    ],
)
def test_quotients(dividend, divisor, quotient):
    found = polynomial(dividend).divided_by(polynomial(divisor))
    assert (found and found.terms) == quotient


@few
@given(polynomials, polynomials, st.integers(0, 2))
def test_product_rule(p, q, x):
    assert (p * q).derivative(x).terms == add([p.derivative(x) * q, p * q.derivative(x)], BUDGET).terms


@few
@given(not_zero, coefficients)
def test_alike_polynomials_share_a_shape(p, factor):
    shape, orientation = p.normal()
    assert p.scaled(factor).normal() == (shape, orientation * sign(factor))


@few
@given(st.dictionaries(st.integers(0, 9), st.integers(-3, 3).filter(bool)), points)
def test_sign_at_a_rational(terms, point):
    p = polynomial({e * Y: c for e, c in terms.items()})
    assert p.sign_at(point[1]) == sign(value(p, point))


@few
@given(polynomials, points, points)
def test_substitution_gives_a_positive_multiple(p, first, second):
    result = substituted(p, {0: first[0], 2: first[2]})
    assert result.variables() <= {1}
    expected = [value(p, (first[0], y, first[2])) for y in (first[1], second[1])]
    found = [value(result, point) for point in (first, second)]
    assert list(map(sign, found)) == list(map(sign, expected))
    assert found[0] * expected[1] == found[1] * expected[0]


def test_a_sum_of_fractions_cancels_nothing():
    def reciprocals(*monomials):
        pairs = [Pair(polynomial({0: 1}), polynomial({monomial: 1})) for monomial in monomials]
        return [part.terms for part in calculate(Sum([]), pairs)]

    assert reciprocals(X, Y) == [{X: 1, Y: 1}, {X + Y: 1}]
    assert reciprocals(X, X) == [{X: 2}, {2 * X: 1}]


def test_the_value_of_a_constant_term():
    half, x, constant = Number(Fraction(1, 2)), Variable(0), Expansion(BUDGET).constant
    assert constant(Sum([Power(half, 2), Quotient(half, Number(Fraction(-3)))])) == Fraction(1, 12)
    for term in x, Quotient(ONE, x), Quotient(ONE, Number(Fraction(0))), Sum([Ite(None, ONE, ONE)]):
        assert constant(term) is None


def test_sign_at_a_root():
    p = polynomial({3 * X: 3, 2 * X: -14, X: -7, 0: 10})  # (3x - 2)(x - 5)(x + 1)
    assert [p.sign_at(Fraction(n, 3)) for n in (-4, -3, 1, 2, 3, 15, 16)] == [-1, 0, 1, 0, -1, 0, 1]


def test_a_shape_is_exact():
    assert polynomial({X: 2, 0: 2**61 + 2}).normal() == (frozenset([(X, 1), (0, 2**60 + 1)]), 1)
    assert polynomial({}).normal() == (frozenset(), 0)


def test_leading_terms():
    p = polynomial({2 * X + Y: 3, 2 * X: -1, X: 4, 5 * Y: 7})
    degree, coefficient = p.leading(0)
    assert (degree, coefficient.terms) == (2, {Y: 3, 0: -1})
    assert p.below(0, 2).terms == {X: 4, 5 * Y: 7}


def test_variables_and_degrees():
    powers = ((0, 3), (2, 2**31))
    assert unpack(pack(powers, SALT)) == powers
    p = polynomial({pack(powers, SALT): 1, of_variable(5, SALT): -1})
    assert (p.variables(), p.degree, p.is_constant()) == ({0, 2, 5}, 2**31 + 3, False)
    for constant in Polynomial.constant(0, BUDGET), Polynomial.constant(1, BUDGET):
        assert (constant.variables(), constant.degree, constant.is_constant()) == (set(), 0, True)


def test_monomials_do_not_share_a_hash():
    """As bare fields, all these are 1 modulo 2^61 - 1."""
    assert len({hash(of_variable(61 * k, SALT)) for k in range(20)}) > 10
    assert of_variable(0, b"a") != of_variable(0, b"b")


def test_a_term_of_too_high_a_degree_is_refused_before_it_is_made():
    dividend, divisor = polynomial({2 * Y: 1}), polynomial({Y: 1, 2 * X: 1})
    steps = BUDGET.steps_left
    assert dividend.divided_by(divisor) is None
    assert BUDGET.steps_left == steps


def test_as_written():
    terms = {((0, 2), (3, 1)): -4, (): 1}
    assert Polynomial.of(terms, BUDGET).written() == terms
    assert Polynomial.of({((1, 1),): 1}, BUDGET).terms == {Y: 1}
    assert Polynomial.constant(0, BUDGET).is_zero()


def test_powers_of_one_term():
    powers = [polynomial({2 * X: c}).power(k).terms for c in (2, -1) for k in (2, 3)]
    assert powers == [{4 * X: 4}, {6 * X: 8}, {4 * X: 1}, {6 * X: -1}]


@pytest.mark.parametrize("terms", [{}, {0: 1}, {0: -1}])
def test_a_power_that_does_not_grow_takes_no_product(terms):
    assert polynomial(terms).power(10**100 + 1, times=None).terms == terms


def test_a_total_degree_never_fills_its_field():
    x = polynomial({X: 1})
    highest = x.power(FIELD - 1)
    assert highest.degree == FIELD - 1
    for overflow in lambda: x.power(FIELD), lambda: highest * x, lambda: pack(((0, FIELD - 1), (1, 1)), SALT):
        with pytest.raises(LimitReached, match="'degree' is reached; no total degree"):
            overflow()
