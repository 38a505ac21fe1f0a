"""What roots and derivatives are short for."""

from fractions import Fraction
from math import prod

import pytest

from bkr_checker.kernel import formula as core
from bkr_checker.kernel.limits import Budget, Limits
from bkr_checker.kernel.pairs import Expansion
from checker.reading.shown import read, shown


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sqrt(x) < 2", "(∃√. ((not (true and x >= 0) or (√ >= 0 and √^2 = x)) and [√] < 2))"),
        ("∛(1/x) < 2", "(∃√. ((not x != 0 or √^3 = (1 / x)) and [√] < 2))"),
        ("forall x. x^(-4/6) < 2", "not (∃x √. ((not true or √^3 = x) and not (1 / [√]^2) < 2))"),
    ],
)
def test_a_root_joins_the_innermost_quantifier(text, expected):
    assert shown(text) == expected


def test_a_root_is_undefined_where_its_variable_is_no_root():
    [question] = read("cbrt(x) < 2").questions
    definition, comparison = question.formula.body.operands
    assert comparison.left.condition is definition.operands[1]
    assert comparison.left.otherwise.divisor.value == 0


def test_the_roots_of_a_range_join_its_quantifier():
    statement = read("sqrt(x) < 2", "√x + ∛x")
    assert [sorted(quantifier.block) for quantifier in statement.quantifiers] == [[0, 1, 2]]


@pytest.mark.parametrize(
    ("text", "roots"),
    [
        ("sqrt(x*y) = (y*x)^0.5", 1),
        ("sqrt((x + 1)^2/2) = sqrt(x^2/2 + x + 0.5)", 1),
        ("sqrt(1 + √x) = sqrt(√x + 1)", 2),
        ("sqrt(abs(x)/y) = sqrt(abs(x)/y)", 1),
        ("sqrt(x) > 0 and exists y. y > sqrt(x)", 1),
        ("x²√y = x² √y", 1),
        ("sqrt(x) = cbrt(x)", 2),
        ("sqrt(x) = sqrt(y)", 2),
        ("sqrt(x) = sqrt(2x)", 2),
        ("sqrt(x) = sqrt(x/2)", 2),
        ("sqrt(x) = sqrt(x + 0/y)", 2),
        ("sqrt(x) = sqrt(x + 0/0)", 2),
        ("sqrt(x) = sqrt(x/(1 + 0/y))", 2),
        ("sqrt(x/y) = sqrt(y/x)", 2),
        ("sqrt(min(x, y)) = sqrt(max(x, y))", 2),
        ("sqrt(∛x) = sqrt(∛y)", 4),
        ("let f(u) = √u - √u; f(ite(p and q, 1, 2)) = 0", 2),
        ("sqrt(x) > 0 and exists x. sqrt(x) > 0", 2),
        ("(exists y. y > sqrt(2)) and sqrt(2) > 0", 2),
    ],
)
def test_only_the_same_root_in_scope_is_shared(text, roots):
    assert sum(variable.is_root for variable in read(text).variables) == roots


def value(term, point):
    """The exact value; raises ZeroDivisionError where the term is undefined."""
    match term:
        case core.Number(number):
            return number
        case core.Variable(number):
            return Fraction(point[number])
        case core.Sum(operands):
            return sum(value(operand, point) for operand in operands)
        case core.Product(operands):
            return prod(value(operand, point) for operand in operands)
        case core.Quotient(dividend, divisor):
            return value(dividend, point) / value(divisor, point)
        case core.Power(base, exponent):
            return value(base, point) ** exponent
        case core.Ite(core.Comparison(">=", left, right), then, otherwise):
            return value(then if value(left, point) >= value(right, point) else otherwise, point)


def sides(definitions, left, right):
    [question] = read(f"{definitions} x + y > 0 and {left} = {right}").questions
    equation = question.formula.operands[1]
    return equation.left, equation.right


@pytest.mark.parametrize(
    ("definitions", "derivative", "expected"),
    [
        ("", "diff(x^3*y - x^1/2 + y, x)", "3x^2 y - 1/2"),
        ("", "diff(y^2, x)", "0"),
        ("", "diff((x + 1)/(x - y) + 1/x^2, x)", "-(y + 1)/(x - y)^2 - 2/x^3"),
        ("", "diff((1/x)^3/(y/x), x)", "-2/(x^3 y)"),
        ("", "diff(abs(y)*x^2, x)", "2abs(y)*x"),
        ("", "DIFF(diff(x^3 y^2, x), y)", "6x^2 y"),
        ("let V = x^2 + y^2; let square(u) = u*u;", "diff(square(V), y)", "4y(x^2 + y^2)"),
        ("let g(u) = diff(u^3, u);", "g(2) + g(1/x)", "12 + 3/x^2"),
        ("let g(u) = diff(u^2*y^2, u);", "g(y)", "2y^3"),
        ("let g(u) = diff(diff(u^4, u), u);", "g(x/y)", "12(x/y)^2"),
        ("let g(u) = diff(u^3, u);", "diff(g(x^2), x)", "12x^3"),
        ("let g(u) = diff(u^3, u); let h(w) = diff(g(w^2), w);", "h(1/y)", "12/y^3"),
    ],
)
def test_a_derivative_has_the_right_values(definitions, derivative, expected):
    left, right = sides(definitions, derivative, expected)
    for point in (2, 3), (-5, 7), (Fraction(1, 3), -4):
        assert value(left, point) == value(right, point)


@pytest.mark.parametrize("term", ["x + 1/y", "x/(1/y)", "x + 0*(1/y)", "x + ite(1/y >= 0, 1, 1)"])
def test_a_derivative_is_undefined_where_its_term_is(term):
    derivative, _ = sides("", f"diff({term}, x)", "0")
    assert value(derivative, (5, 1)) == 1
    with pytest.raises(ZeroDivisionError):
        value(derivative, (5, 0))


def test_the_derivative_of_a_long_sum_expands_within_little_memory():
    polynomial = " + ".join(f"x^{i}/3" for i in range(1, 1001))
    derivative, _ = sides("", f"diff({polynomial}, x)", "0")
    numerator, _ = Expansion(Budget(Limits(memory=60))).pair(derivative)
    assert len(numerator.terms) == 1000
