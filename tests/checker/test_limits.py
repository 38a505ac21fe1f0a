"""Input past a limit is refused by name, and large input below the limits works."""

import json
import sys

import pytest

from bkr_checker import LimitReached, Limits, Rejected, verify
from checker import handmade


def squares(first):
    steps = "".join(f"(define-const a{i + 1} Real (* a{i} a{i}))" for i in range(60))
    return f"(declare-const x Real)(define-const a0 Real {first}){steps}(assert (> a60 0))(check-sat)"


def true_without_cases(statement, word="sat"):
    proof = handmade.answer(word, lemmas=[handmade.lemma(0, True)], uses=[0])
    return json.dumps(handmade.certificate(statement, proof))


SMALL = Limits(expansion=20_000)
REFUSED = {
    "exponent": ("exists x. x^99999999999 > 0", "degree"),
    "tower": ("exists x. 10^(10^12) > 0", "digits"),
    "powers": ("exists x. (((2*x)^999)^999)^999 > 0", "degree"),
    "terms": ("exists a b c d e f. (a+b+c+d+e+f)^200 > 0", "expansion"),
    "variable squared": (squares("x"), "degree"),
    "number squared": (squares("3"), "digits"),
    "sum squared": (squares("(+ x 1)"), "expansion"),
    "branch squared": (squares("(ite true x 1)"), "degree"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name):
    statement, limit = REFUSED[name]
    with pytest.raises(LimitReached) as error:
        verify(true_without_cases(statement, "sat" if "check-sat" in statement else "true"), limits=SMALL)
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


ACCEPTED = {
    "sum": "exists x. " + " + ".join(f"{i}*x^{i}/7" for i in range(2_000)) + " > 0 or true",
    "power": "exists x. (x+1)^999 > 0 or true",
    "digits": f"exists x. {'9' * 20_000} > 10^19999",
    "lets": "(assert (let ((a true)) " + "(let ((a (and a a))) " * 5000 + "a" + ")" * 5002 + "(check-sat)",
    "negations": "(assert " + "(not " * 49_000 + "true" + ")" * 49_001 + "(check-sat)",
    "shared": squares("(ite true 1 0)"),
}


@pytest.mark.parametrize("name", ACCEPTED)
@pytest.mark.untraced
def test_accepted(name):
    statement = ACCEPTED[name]
    word = "sat" if statement[0] == "(" else "true"
    assert verify(true_without_cases(statement, word)).answer == word


@pytest.mark.parametrize(
    ("name", "size", "body"),
    [
        ("degree", 20_000, "x^20000 > 0"),
        ("degree", 5, "x^2 * x^3 > 0"),
        ("digits", 30, f"{2**50 - 1} * ({2**50 - 1} * x) > 0"),
        ("digits", 30, f"x/{2**50 - 1} + 1/{2**50 - 3} > 0"),
        ("expansion", 16, f"(x + {2**1023}) * (x + {2**1023}) > 0"),
        ("expansion", 900, f"({' + '.join(f'x^{k}' for k in range(30))})^2 > 0"),
    ],
)
def test_a_limit_is_the_largest_size_allowed(name, size, body):
    certificate = true_without_cases(f"exists x. {body}", "true")
    with pytest.raises(Rejected, match="rule cases"):
        verify(certificate, limits=Limits(**{name: size}))
    with pytest.raises(LimitReached, match=f"'{name}' is reached; --limit {name}=VALUE"):
        verify(certificate, limits=Limits(**{name: size - 1}))


def test_the_size_of_a_certificate_and_of_a_problem():
    certificate = true_without_cases("(check-sat)").ljust(800)
    assert verify(certificate, "(check-sat)".ljust(20), limits=Limits(input=20)).answer == "sat"
    for text, problem in (certificate + " ", None), (certificate, "(check-sat)".ljust(21)):
        with pytest.raises(LimitReached, match="'input'"):
            verify(text, problem, limits=Limits(input=20))
