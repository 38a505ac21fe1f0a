"""What `decide` answers, and what it says when it cannot."""

import json
import re
from fractions import Fraction

import pytest
import sympy

import bkr_producer
from bkr_checker import verify
from bkr_producer import AlgebraicNumber, InputError, LimitError, Limits, decide, signs_at_roots, tarski_query


def certified(problem, **options):
    result = decide(problem, **options)
    assert verify(result.to_json()).answer == result.answer
    return result


def test_the_seven_sign_assignments_of_the_paper():
    [chart] = certified("exists x. x^2 - 2 = 0 and 3x > 0", full=True).charts
    assert chart.polynomials == ((-2, 0, 1), (0, 3))
    assert chart.assignments == [(1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1), (0, 1), (1, 1)]


def test_the_combination_and_reduction_of_the_paper():
    assert signs_at_roots("x^3 - x", ["3x^3 + 2", "2x^2 - 1"]) == {(1, 1): 1, (1, -1): 1, (-1, 1): 1}
    result = certified("forall x. x^3 - x = 0 -> 3x^3 + 2 > 0 or 2x^2 - 1 > 0", full=True)
    steps = json.loads(result.to_json())["answers"][0]["lemmas"][0]["systems"][0]["steps"]
    place = [step["kind"] for step in steps].index("combine")
    assert steps[place]["matrix"] == [[1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]]
    assert steps[place + 1]["counts"] == [1, 1, 1, 0]


@pytest.mark.parametrize(("factors", "halving"), [(3, 31), (7, 180), (9, 298)])
def test_query_counts_for_linear_factors_are_those_of_the_paper(factors, halving):
    text = f"forall x. ({'*'.join(f'(x - {k})' for k in range(factors))})^2 >= 0"
    assert certified(text, method="paper").stats["queries"] == halving
    if factors < 9:
        assert certified(text, method="naive").stats["queries"] == (factors + 2) * 2 ** (factors - 1)


def test_the_naive_method_refuses_a_huge_matrix():
    with pytest.raises(LimitError, match=r"2\^12 by 2\^12"):
        decide(f"forall x. {'*'.join(f'(x - {k})' for k in range(12))} > 0", method="naive")


@pytest.mark.parametrize("text", ["forall x, y. x > y", "x > 0"])
def test_the_method_of_the_paper_is_for_sentences_in_one_variable(text):
    with pytest.raises(InputError, match="--method paper decides"):
        decide(text, method="paper")


@pytest.mark.parametrize(
    ("text", "witness"),
    [
        ("exists x. 0.3 < x < 0.4", {"x": Fraction(1, 3)}),
        ("exists x. x^2 = 2 or x > 5", {"x": 6}),
        ("exists x. (x^2 - 2)(7x - 30)(x^2 - 50) = 0", {"x": Fraction(30, 7)}),
        ("exists x. (x^70 - 2)(7x - 3) = 0", {"x": Fraction(3, 7)}),
        ("forall x. (x - 1/3)^2 > 0", {"x": Fraction(1, 3)}),
        ("exists x. exists p, unused. p and x + 1 = 0", {"x": -1, "p": True, "unused": 0}),
        ("exists x. x^3 = 2", {"x": AlgebraicNumber((-2, 0, 0, 1), Fraction(1), Fraction(2))}),
    ],
)
def test_witnesses_are_simple(text, witness):
    assert certified(text).witness == witness


@pytest.mark.parametrize(
    ("text", "solutions"),
    [
        ("x != 0 and (x^2 + 4x - 3)/x < 2", "(-inf, -3) U (0, 1)"),
        ("abs(x) + abs(x - 1) = 1", "[0, 1]"),
        ("x^2 (x - 1)^2 (x^2 - 2) >= 0", "(-inf, r1] U {0, 1} U [r2, inf)"),
        ("x = x", "(-inf, inf)"),
        ("exists y. y^2 + x*y + 1 = 0", "(-inf, -2] U [2, inf)"),
        ("(x^70 - 2)(7x - 3) = 0 and (x^70 - 2)(x^3 - 5) = 0", "{r1, r2}"),
    ],
)
def test_solution_sets(text, solutions):
    assert certified(text).answer == solutions


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("forall x. (x^2 - 1)/(x - 1) = x + 1", "denominator x - 1 vanishes at x = 1; add the guard x - 1 != 0"),
        ("forall x. 1/(x^2 - 2) != 0", "vanishes at x = -?√2;"),
        ("forall x. exists y. y = 1/x", "denominator x vanishes at x = 0"),
        ("forall x, y. x/y = x/y", "denominator y vanishes at y = 0"),
        ("forall x. x/0 = 0", "always 0"),
    ],
)
@pytest.mark.parametrize("full", [False, True])
def test_an_answer_that_depends_on_a_division_by_zero_is_unknown(text, reason, full):
    result = decide(text, full=full)
    assert (result.answer, result.decided) == ("unknown", False)
    assert re.search(reason, result.reason)


def test_a_division_by_zero_that_does_not_matter():
    assert certified("exists x. 1/x > 2").answer == "true"
    assert certified("forall x. 1/x > 0").answer == "false"


def test_sympy_in_and_out():
    x = sympy.Symbol("x")
    [interval] = certified(sympy.And(x**2 < 2, x >= sympy.Rational(1, 2))).solutions.intervals
    assert (interval.lower, interval.lower_closed) == (Fraction(1, 2), True)
    assert sympy.minimal_polynomial(interval.upper.to_sympy(), x) == x**2 - 2 and interval.upper.to_sympy() > 0


def test_jobs_give_the_same_bytes(monkeypatch):
    monkeypatch.setattr("bkr_producer.writer.PARALLEL_WORK", 0)
    text = "forall x. " + " or ".join(f"x^3 - {k}x + 1 > 0" for k in range(6))
    assert decide(text, full=True, jobs=3).to_json() == certified(text, full=True).to_json()


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("forall x. (((x+1)^999)^999)^999 > 0", "degree"),
        ("forall x. (x + 10^999)^999 > 0", "expansion"),
        ("forall a, b, c, d, x. (a + b + c + d + x)^99 > 0", "expansion"),
        ("forall x. abs(x)^99999999999 > 1", "degree"),
        ("forall x. (if x > 0 then 2 else 3)^99999999999 > 1", "digits"),
        (
            "(declare-const x Real)(define-const t0 Real (+ x 1))"
            + "".join(f"(define-const t{k + 1} Real (* t{k} t{k}))" for k in range(60))
            + "(assert (> t60 0))(check-sat)",
            "expansion",
        ),
    ],
    ids=range(6),
)
def test_limits_on_expansion(text, limit):
    with pytest.raises(LimitError) as refusal:
        decide(text)
    assert refusal.value.limit == limit


def test_a_limit_can_be_raised():
    assert decide("exists x. x^20000 = 1", limits=Limits(degree=20000)).answer == "true"


LETS = 5000
LARGE = {
    "a long sum": "forall x. " + " + ".join(f"{k}*x^{2 * (k % 5)}" for k in range(10_000)) + " > 0",
    "nested lets": "(declare-const x Real)(assert (let ((t0 x)) "
    + "".join(f"(let ((t{k + 1} (+ t{k} t{k} (- t{k}) 1))) " for k in range(LETS))
    + f"(< t{LETS} x)"
    + ")" * (LETS + 2)
    + "(check-sat)",
    "shared formulas": "(declare-const x Real)(assert (let ((f0 (> x 0))) "
    + "".join(f"(let ((f{k + 1} (or (and f{k} (< x 9)) (and f{k} (> x 1))))) " for k in range(LETS))
    + f"(and f{LETS} (< x 0))"
    + ")" * (LETS + 2)
    + "(check-sat)",
    "nested abs": "forall x. " + "abs(" * 2000 + "x" + ")" * 2000 + " >= 0",
}


@pytest.mark.parametrize(("name", "answer"), list(zip(LARGE, ["true", "unsat", "unsat", "true"], strict=True)))
def test_large_input_below_the_limits(name, answer):
    assert certified(LARGE[name]).answer == answer


@pytest.mark.parametrize(
    "call",
    [
        lambda: decide(3),
        lambda: decide("true", method="cad"),
        lambda: decide("(assert true)"),
        lambda: tarski_query("0", "x"),
        lambda: tarski_query("x", "y"),
        lambda: tarski_query("1/x", "x"),
        lambda: tarski_query([0.5, 1], [1]),
    ],
)
def test_misuse_raises_our_own_exception(call):
    with pytest.raises(InputError):
        call()


def test_every_public_name_is_there():
    assert all(getattr(bkr_producer, name).__name__ == name for name in bkr_producer.__all__)
