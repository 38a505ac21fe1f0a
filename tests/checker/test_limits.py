"""Input past a limit is refused by name, and large input below the limits works."""

import json
import sys

import pytest

from bkr_checker import LimitReached, Limits, Undecided, verify
from bkr_checker.untrusted import report
from checker import handmade


def squares(first):
    steps = "".join(f"(define-const a{i + 1} Real (* a{i} a{i}))" for i in range(60))
    return f"(declare-const x Real)(define-const a0 Real {first}){steps}(assert (> a60 0))(check-sat)"


def doubling_functions():
    step = "(define-fun f{1} ((a Real)) Real (+ (f{0} (+ a 1)) (f{0} (- a 1))))"
    steps = "".join(step.format(i, i + 1) for i in range(60))
    return f"(define-fun f0 ((a Real)) Real a){steps}(assert (> (f60 0) 0))(check-sat)"


def true_without_cases(statement, word="sat"):
    proof = handmade.answer(word, lemmas=[handmade.lemma(0, True)], uses=[0])
    return json.dumps(handmade.certificate(statement, proof))


REFUSED = {
    "exponent": ("x^99999999999 > 0", "degree"),
    "tower": ("10^(10^12) > 0", "digits"),
    "scientific": ("1e99999999999 > 0", "digits"),
    "powers": ("(((x+1)^999)^999)^999 > 0", "degree"),
    "terms": ("(a+b+c+d+e+f)^200 > 0", "expansion"),
    "parentheses": ("(" * 2_000_000, "nesting"),
    "brackets": ("[" * 2_000_000, "nesting"),
    "signs": ("-" * 2_000_000, "nesting"),
    "smtlib parentheses": ("(assert " + "(" * 2_000_000, "nesting"),
    "variable squared": (squares("x"), "degree"),
    "number squared": (squares("3"), "digits"),
    "sum squared": (squares("(+ x 1)"), "expansion"),
    "branch squared": (squares("(ite true x 1)"), "degree"),
    "functions": (doubling_functions(), "expansion"),
    "distinct": (f"(assert (distinct {'1 ' * 1000}))(check-sat)", "expansion"),
    "length": (" " * 5_000_001, "input"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name):
    statement, limit = REFUSED[name]
    with pytest.raises(LimitReached) as error:
        verify(true_without_cases(statement))
    assert error.value.name == limit


@pytest.mark.parametrize("opening", ["[", '{"a":'])
def test_deep_json_under_a_high_recursion_limit(opening):
    previous = sys.getrecursionlimit()
    sys.setrecursionlimit(10**7)
    try:
        with pytest.raises(LimitReached, match="nesting"):
            verify(opening * 2_000_000)
        assert sys.getrecursionlimit() == 10**7
    finally:
        sys.setrecursionlimit(previous)


def test_a_long_chain_of_operators():
    with pytest.raises(LimitReached, match="nesting"):
        verify(handmade.unknown("1^" * 20_000 + "1 > 0"), limits=Limits(nesting=100))


ACCEPTED = {
    "sum": "exists x. true or " + " + ".join(f"{i}*x^{i}/7" for i in range(10_000)) + " > 0",
    "power": "exists x. true or (x+1)^999 > 0",
    "digits": f"exists x. {'9' * 20_000} > 10^19999",
    "parentheses": "exists x. " + "(" * 49_000 + "true" + ")" * 49_000,
    "lets": "(assert (let ((a true)) " + "(let ((a (and a a))) " * 5000 + "a" + ")" * 5002 + "(check-sat)",
    "negations": "(assert " + "(not " * 49_000 + "true" + ")" * 49_001 + "(check-sat)",
    "shared": squares("(ite true 1 0)"),
}


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepted_and_printed(name):
    statement = ACCEPTED[name]
    verdict = verify(true_without_cases(statement, "sat" if statement[0] == "(" else "true"))
    printed = report.data(verdict)["statement"]
    assert sum(map(len, printed)) < 500_000


def test_a_limit_can_be_raised():
    with pytest.raises(Undecided):
        verify(handmade.unknown("x^20000 > 0"), limits=Limits(degree=20_000))
