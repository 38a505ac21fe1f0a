"""Random formulas with irrational roots and several variables, against z3 and exact evaluation."""

import random
from collections import Counter
from fractions import Fraction

import pytest

from bkr_checker import verify
from bkr_producer import AlgebraicNumber, decide, value_range
from bkr_producer.ways.portfolio import SHORTCUTS
from crosscheck.formulas import ConstraintGenerator, ExtremeGenerator, Generator, evaluate, plain, smtlib
from crosscheck.sentences import cross_check, going_first, z3_decides


@pytest.mark.parametrize("names", ["x", "xy", "xyz"])
def test_random_sentences(names):
    outcomes = Counter()
    for seed in range(150):
        outcomes.update(cross_check(Generator(random.Random(seed), names)))
    assert outcomes["verified"] == 150
    assert outcomes["z3 agrees"] >= 140
    assert outcomes["systems: uses"] > outcomes["systems: certificates"] > 0


@pytest.mark.parametrize(("names", "count"), [("x", 40), ("xy", 15)])
def test_random_sentences_with_extreme_coefficients(names, count):
    outcomes = Counter()
    for seed in range(count):
        outcomes.update(cross_check(ExtremeGenerator(random.Random(seed), names)))
    assert outcomes["verified"] == count
    assert outcomes["z3 agrees"] >= count - 5


@pytest.mark.parametrize("shortcut", SHORTCUTS)
def test_random_constraints_with_a_shortcut_first(shortcut):
    outcomes = Counter()
    with going_first(shortcut):
        for seed in range(40):
            outcomes.update(cross_check(ConstraintGenerator(random.Random(seed), "xyz"[: 2 + seed % 2])))
    assert outcomes["verified"] == 40
    assert outcomes["z3 agrees"] >= 36
    assert outcomes["branches: certificates"] and outcomes["values: certificates"]
    assert outcomes["sums: certificates"] or shortcut == "descent"


@pytest.mark.parametrize(
    "sentence",
    [
        # Leading coefficients that vanish.
        "(forall ((a Real) (b Real)) (exists ((x Real)) (= (+ (* a x x) (* b x) 1.0) 0.0)))",
        "(forall ((a Real)) (exists ((x Real)) (= (+ (* a x x x) x) 1.0)))",
        # Polynomials that vanish identically at a sample, which is irrational in the second.
        "(exists ((a Real) (b Real)) (forall ((x Real)) (= (+ (* (- a 1.0) x x) (* (- b a) x)) 0.0)))",
        "(exists ((a Real) (b Real)) (and (= (* a a) 2.0) (= (* b b) 2.0)"
        " (forall ((x Real)) (= (+ (* (- a b) x) (- (* a b) 2.0)) 0.0))))",
        # A conjugate of the sample makes the polynomial vanish identically.
        "(exists ((a Real) (b Real) (x Real)) (and (= (* a a) 2.0) (= (* b b) 2.0) (< a 0.0) (> b 0.0)"
        " (= (+ (* (- a b) x) (- (* a b) 2.0)) 0.0)))",
        # Shared and multiple roots.
        "(forall ((a Real) (x Real)) (=> (= (* x x) (* a a)) (= (* x x x x) (* a a a a))))",
        "(forall ((a Real)) (exists ((x Real)) (and (= (* x x x) a) (> (+ x (* a a)) 0.0))))",
        "(exists ((a Real)) (forall ((x Real)) (= (> (+ (* x x x) a) 0.0) (> x 0.0))))",
        # Alternation, and a sample that is irrational in three coordinates.
        "(forall ((x Real)) (exists ((y Real)) (forall ((z Real)) (> (+ (* z z) (* x z) y) 0.0))))",
        "(exists ((x Real) (y Real) (z Real)) (and (= (* x x) 2.0) (= (* y y) 3.0) (= (* z z) 6.0) (= (* x y) z)))",
    ],
)
@pytest.mark.parametrize("negated", [False, True])
def test_degenerate_sentences(sentence, negated):
    script = f"(assert (not {sentence}))(check-sat)" if negated else f"(assert {sentence})(check-sat)"
    result = decide(script)
    assert verify(result.to_json()).answer == result.answer == {True: "sat", False: "unsat"}[z3_decides(script)]


def as_smtlib(number, name):
    if not isinstance(number, AlgebraicNumber):
        return f"(= {name} {smtlib(number)})"
    terms = " ".join(smtlib(("*", Fraction(c), ("^", name, Fraction(k)))) for k, c in enumerate(number.coefficients))
    return f"(and (= (+ {terms}) 0.0) (< {smtlib(number.lower)} {name} {smtlib(number.upper)}))"


@pytest.mark.parametrize("seed", range(40))
def test_a_solution_set_has_the_right_value_on_its_ends(seed):
    formula = Generator(random.Random(seed), "xy"[: 1 + seed % 2]).formula(free=1)
    result = decide(f"x = x and {plain(formula)}")
    assert verify(result.to_json()).answer == result.answer
    for interval in result.solutions.intervals:
        for end, closed in [(interval.lower, interval.lower_closed), (interval.upper, interval.upper_closed)]:
            if end is not None:
                script = f"(declare-const x Real)(assert {as_smtlib(end, 'x')})(assert {smtlib(formula)})"
                assert z3_decides(script) in (closed, None)


@pytest.mark.parametrize("seed", range(25))
def test_an_equivalent_has_the_value_of_its_formula(seed):
    body = Generator(random.Random(seed), "xy").body(["x", "y"], 3)
    result = decide(f"x = x and y = y and {plain(body)}")
    assert verify(result.to_json()).answer == result.equivalent
    for x, y in [(0, 0), (1, 0), (-1, 2), (3, -1)]:
        at_point = decide(f"forall x, y. x = {x} and y = {y} -> {result.equivalent}")
        assert at_point.answer == str(evaluate(body, {"x": Fraction(x), "y": Fraction(y)})).lower()


@pytest.mark.parametrize(
    ("formula", "textbook"),
    [
        ("exists x. a*x^2 + b*x + c = 0", "a != 0 and b^2 >= 4*a*c or a = 0 and (b != 0 or c = 0)"),
        ("forall x. x^4 + p*x + q > 0", "256*q^3 > 27*p^4"),
        ("exists x. (p or x > a) and x < b and not p", "a < b and not p"),
    ],
)
def test_quantifier_elimination(formula, textbook):
    result = decide(formula)
    assert verify(result.to_json()).answer == result.equivalent
    assert len(result.equivalent) < 2 * len(textbook)
    assert decide(f"forall a, b, c, p, q. ({result.equivalent}) <-> ({textbook})").answer == "true"


@pytest.mark.parametrize(
    ("term", "constraint", "expected"),
    [
        ("x*y", "x^2 + y^2 < 1", "(-1/2, 1/2)"),
        ("x + 1/x", "x != 0", "(-inf, -2] U [2, inf)"),
        ("abs(x) + abs(x - 1)", "true", "[1, inf)"),
        ("x", "x^2 < 0", "{}"),
        ("x^4/2 - 2*x^2 - x/4", "true", "[r1, inf)"),
    ],
)
def test_ranges(term, constraint, expected):
    result = value_range(term, constraint)
    assert verify(result.to_json(), constraint).answer == result.answer == f"range {expected}"


def test_an_irrational_infimum():
    infimum = value_range("x^4/2 - 2*x^2 - x/4").solutions.intervals[0].lower
    least = min(x**4 / 2 - 2 * x**2 - x / 4 for x in (k / 100_000 for k in range(140_000, 150_000)))
    assert float(infimum) == pytest.approx(least, abs=1e-9)
