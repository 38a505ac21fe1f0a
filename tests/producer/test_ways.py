"""Each way of proving decides what it is for, and the checker accepts its proofs."""

import itertools
import json
import random
import sys
from importlib import import_module
from types import SimpleNamespace

import pytest
from flint import fmpq

from bkr_checker import verify
from bkr_producer import Limits, decide, value_range
from bkr_producer.ways import nesting, portfolio
from bkr_producer.ways.by_cases import ByCases
from bkr_producer.ways.portfolio import Portfolio

IN_PROCESS = Limits(memory=0)


def lemmas_of(result, problem):
    assert verify(result.to_json(), problem).answer == result.answer
    return json.loads(result.to_json())["answers"][0]["lemmas"]


def has(lemmas, rule):
    return any(lemma.get(rule) for lemma in lemmas)


@pytest.fixture
def only(monkeypatch):
    """Decide by one way alone. The answer is None if it gives up."""

    class GaveUp(Exception):
        pass

    def decide_by(name, problem):
        def attempt(self):
            way = import_module(f"bkr_producer.ways.{name}").way_for(self.goal)
            if way is None or (found := way.attempt()) is None:
                raise GaveUp
            return found

        with monkeypatch.context() as patch:
            patch.setattr(Portfolio, "attempt", attempt)
            try:
                return decide(problem, limits=IN_PROCESS)
            except GaveUp:
                return None

    return decide_by


def pigeons(count):
    """That many numbers, at least 1 apart, in an interval that is too short."""
    names = [f"x{k}" for k in range(count)]
    inside = [f"0 <= {x} < {count - 1}" for x in names]
    apart = [f"({x} - {y} >= 1 or {y} - {x} >= 1)" for x, y in itertools.combinations(names, 2)]
    return f"exists {', '.join(names)}. {' and '.join(inside + apart)}"


def small_product(count):
    names = [f"x{k}" for k in range(count)]
    return f"exists {', '.join(names)}. {' + '.join(f'{x}^2' for x in names)} < 1 and {'*'.join(names)} > 1"


def real_roots(relation):
    """The discriminant of a cubic that changes its sign between 0, -k and -1."""
    cubic = "let p = a + b + k + 1 - t; let q = k + a - t + k*(b - t); let r = -k*t;"
    return f"{cubic} forall a, b, k, t > 0. 18*p*q*r - 4*p^3*r + p^2*q^2 - 4*q^3 - 27*r^2 {relation} 0"


@pytest.mark.parametrize(
    ("way", "problem", "answer"),
    [
        ("linearisation", pigeons(5), "false"),
        ("linearisation", small_product(12), "false"),
        ("linearisation", "exists a, b, c > 0. a*b^2 + 3*b*c + c^3*a + 2*a*b*c = 0", "false"),
        ("linearisation", "exists x, y, z. x < y < z and z < x + 1e-30 and x != 0 and x + y != 2z", "true"),
        ("linearisation", "exists p, q, x. (p <-> not q) and (p -> x > 1) and (q -> x < -1) and abs(x) <= 1", "false"),
        ("linearisation", "exists m, a, b. m >= 0 and m*a - b = 3 and m*b + a < 0 and b > -9", "true"),
        ("linearisation", "exists m, a. m*a = 6 and m = 2 and a != 3", "false"),
        ("inequalities", "forall a, b, c > 0. a/(b + c) + b/(c + a) + c/(a + b) >= 3/2", "true"),
        ("inequalities", "forall a, b, c >= 0. a*(a - b)*(a - c) + b*(b - c)*(b - a) + c*(c - a)*(c - b) >= 0", "true"),
        ("inequalities", "forall a, b, c > 0. a*b*c = 1 -> a^3 + b^3 + c^3 >= 3", "true"),
        ("inequalities", "forall a, b, c > 0. a^2 + b^2 + c^2 = 3 -> a + b + c <= 3", "true"),
        ("inequalities", "forall a, b, c >= 0. a + b + c = 1 -> a*b + b*c + c*a < 1/2", "true"),
        ("inequalities", "forall a, b > 0. sqrt(a) + sqrt(b) <= sqrt(2a + 2b)", "true"),
        ("inequalities", "forall a, b > 0. sqrt((a^2 + b^2)/(a + b)) * sqrt(a + b) >= (a + b)/2", "true"),
        ("inequalities", "forall x, y, z. 2x^4 + y^4 + z^4 - x*y*z + x - y + 1 > 0", "true"),
        ("inequalities", "forall x, y, z. (x^2 - y)^2 + (x*y - z)^2 + (z + x - 2y)^2 >= 0", "true"),
        ("inequalities", real_roots(">="), "true"),
        ("inequalities", "forall x, y, z. x > 1 and y < 0 -> (x - 1)*(z^2 + y - x)^2 - y > 0", "true"),
        ("descent", "exists x, y, z. x^2 + y^2 + z^2 = 7 and x*y*z > 3 and x > y + 0.1", "true"),
        ("descent", "exists x, y, z. x^2 + y^2 = 3 and z*x = y + 1 and z < -2", "true"),
    ],
)
def test_a_way_decides_alone(only, way, problem, answer):
    result = only(way, problem)
    assert result.answer == answer
    lemmas = lemmas_of(result, problem)
    is_refutation = (answer == "true") == ("forall" in problem)
    if is_refutation:
        assert has(lemmas, "sums") or has(lemmas, "branches")
        assert not has(lemmas, "systems")


@pytest.mark.parametrize(
    ("way", "problem"),
    [
        ("linearisation", "exists x, y. x^2 = 2 and y = x"),
        ("inequalities", "forall a, b, c > 0. a/(b + c) + b/(c + a) + c/(a + b) > 3/2"),
        ("inequalities", "forall x, y. x^4 + y^4 - 4x*y + 1.999 >= 0"),
        ("inequalities", "forall x, y, z. x >= 0 -> x*(z^2 - y - 2)^2 + x^3 > 0"),
        ("inequalities", "forall a, b. a >= 0 -> 1/a + b^2 > 0"),
        ("descent", "exists x, y. x^2 + y^2 < 1 and x*y > 1"),
    ],
)
def test_a_way_gives_up_on_what_it_cannot_show(only, way, problem):
    assert only(way, problem) is None


@pytest.mark.parametrize("seed", range(30))
def test_clause_learning_agrees_with_a_truth_table(only, seed):
    chance, names = random.Random(seed), "abcdefgh"
    clauses = [[(name, chance.random() < 0.5) for name in chance.sample(names, 3)] for _ in range(38)]
    text = " and ".join(f"({' or '.join('not ' * negated + name for name, negated in clause)})" for clause in clauses)
    rows = (dict(zip(names, row, strict=True)) for row in itertools.product([False, True], repeat=len(names)))
    expected = any(all(any(row[name] != negated for name, negated in clause) for clause in clauses) for row in rows)
    problem = f"exists {', '.join(names)}. {text}"
    result = only("linearisation", problem)
    assert result.answer == str(expected).lower()
    assert lemmas_of(result, problem)


@pytest.mark.parametrize(
    ("problem", "answer"),
    [
        ("forall a. a > 0 -> forall b. b > 0 -> a^3 + b^3 >= a*b*(a + b)", "true"),
        ("forall a. a > 2 or a < -2 -> forall b. b^2 < 1 -> a^2 > b^2 + 3", "true"),
        ("forall a. a > 0 -> forall b. b > a -> b^2 > 2a*b", "false"),
    ],
)
def test_nested_quantifiers_of_one_kind_are_searched_together(monkeypatch, problem, answer):
    in_turns, found = Portfolio.attempt, []

    def attempt(self):
        if not (way := nesting.way_for(self.goal, self.covering.host)):
            return in_turns(self)
        found.append(way.attempt())
        return found[-1]

    monkeypatch.setattr(Portfolio, "attempt", attempt)
    result = decide(problem, limits=IN_PROCESS)
    assert result.answer == answer and found and lemmas_of(result, problem)


def test_a_new_way_only_has_to_decide_conjunctions(monkeypatch):
    class AllSevens(ByCases):
        def decide(self, case):
            return self.goal.point({0: fmpq(7), 1: fmpq(7)})

    monkeypatch.setitem(sys.modules, "bkr_producer.ways.sevens", SimpleNamespace(way_for=AllSevens))
    monkeypatch.setitem(portfolio.SHORTCUTS, "sevens", (1, 1e6))
    for name in "inequalities", "linearisation":
        monkeypatch.delitem(portfolio.SHORTCUTS, name)
    monkeypatch.setattr(portfolio, "FIRST_TURN", 1)
    problem = "exists x, y. x*y > 2 or x < -1"
    result = decide(problem, limits=IN_PROCESS)
    assert lemmas_of(result, problem) and result.witness == {"x": 7, "y": 7}


def test_the_default_needs_no_flag():
    problem = small_product(16)
    result = decide(problem)
    assert result.answer == "false"
    assert has(lemmas_of(result, problem), "sums")


@pytest.mark.parametrize(
    ("problem", "options"),
    [
        (pigeons(3), {"method": "renegar"}),
        (pigeons(3), {"full": True}),
        ("exists x, y. x^2 + y^2 = 1 and x^2 - y = 3", {"method": "renegar"}),
        ("exists x, y. x + y = 3 and x*y = 2", {"method": "renegar"}),
        ("exists x. " + " and ".join(f"(x < {k} or x > {k + 2})" for k in range(300)) + " and 0 < x < 300", {}),
        ("exists x. 2x = 1", {}),
    ],
    ids=range(6),
)
def test_root_systems_alone(problem, options):
    lemmas = lemmas_of(decide(problem, **options), problem)
    assert has(lemmas, "systems")
    assert not any(has(lemmas, rule) for rule in ("sums", "branches", "values"))


def test_a_rational_witness_takes_one_lemma():
    names = [f"x{k}" for k in range(200)]
    problem = f"exists {', '.join(names)}. {' < '.join(names)}"
    [lemma] = lemmas_of(decide(problem), problem)
    assert len(lemma["values"]) == 200


def test_two_equations_assume_only_their_resultant():
    problem = "exists x. x^2 + a*x + 1 = 0 and x^2 + x + a = 0"
    result = decide(problem)
    assert result.answer == "{-2}"
    refutations = [lemma for lemma in lemmas_of(result, problem) if not lemma["holds"]]
    assert any(lemma.get("sums") for lemma in refutations)


@pytest.mark.parametrize(
    ("problem", "shortest"),
    [
        ("exists x, y. x < y and x^3 + p*x + q = 0 and y^3 + p*y + q = 0", "p < 0 and 4*p^3 + 27*q^2 <= 0"),
        ("exists u, v. u^2 + v^2 = 1 and (u - a)^2 + (v - b)^2 = 1", "a^2 + b^2 - 4 <= 0"),
        ("forall x. x^2 + b*x + c > 0 and a > 0", "a > 0 and b^2 - 4*c < 0"),
        ("x/y > 0 and y != 0", "(x > 0 and y > 0) or (x < 0 and y < 0)"),
        ("x > 0 and (x > 1 or x*y > x) and x > 2", "x - 2 > 0"),
    ],
)
def test_an_equivalent_is_short(problem, shortest):
    result = decide(problem)
    assert lemmas_of(result, problem)
    assert len(result.answer) <= len(shortest)


def test_the_range_of_a_polynomial_of_high_degree():
    """Coefficients of its sequences vanish inside the range and outside."""
    result = value_range("x^9 - 3x^6 + 2x^3 - x", "0 <= x <= 1.4")
    assert verify(result.to_json()).answer == result.answer
    [interval] = result.solutions.intervals
    values = [x**9 - 3 * x**6 + 2 * x**3 - x for x in (k / 10_000 for k in range(14_001))]
    assert (float(interval.lower), float(interval.upper)) == pytest.approx((min(values), max(values)), abs=1e-5)


@pytest.mark.parametrize(("power", "value"), [("10^(-6.35)", 10**-6.35), ("2^0.37", 2**0.37)])
def test_a_fractional_power_of_a_number(power, value):
    result = decide(f"x = {power}")
    assert verify(result.to_json()).answer == "{r1}"
    assert float(result.points[0]["x"]) == pytest.approx(value, rel=1e-9)


def summed(term):
    return " + ".join(term.format(name) for name in "abcdefghjk")


@pytest.mark.parametrize(
    ("claim", "answer"),
    [
        (f"abs({summed('{}')}) <= {summed('abs({})')}", "true"),
        (f"{summed('abs(2*{} - 1)')} <= 30", "true"),
        (f"{summed('abs(2*{} - 1)')} < 30", "false"),
        (f"{summed('max({}, 0)')} >= min(a, b, abs(c)) + diff(abs(d)*a, a) - abs(d)", "true"),
    ],
)
def test_many_absolute_values_need_few_cases(claim, answer):
    problem = f"forall a, b, c, d, e, f, g, h, j, k in [-1, 2]. {claim}"
    result = decide(problem, limits=IN_PROCESS)
    assert result.answer == answer
    assert len(lemmas_of(result, problem)) < 500
    assert json.loads(result.to_json())["abs_as_roots"]
    assert set(result.witness or ()) <= set("abcdefghjk")
