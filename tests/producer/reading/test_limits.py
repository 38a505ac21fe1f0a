import sys

import pytest

from bkr_producer.errors import LimitError
from bkr_producer.limits import Limits
from bkr_producer.reading.decoding import is_smtlib
from bkr_producer.reading.plain import read_plain
from bkr_producer.reading.smtlib import read_script, show
from producer.reading.rendering import commands

X = "(declare-const x Real)"


def read(text, **limits):
    return commands(text, **limits) if is_smtlib(text) else read_plain(text, Limits(**limits))


def squarings(first):
    steps = "".join(f"(define-fun a{i + 1} () Real (* a{i} a{i}))" for i in range(60))
    return f"{X}(define-fun a0 () Real {first}){steps}"


def functions(first, step):
    steps = "".join(f"(define-fun f{i + 1} ((a Real)) Real {step.replace('f', f'f{i}')})" for i in range(60))
    return f"{X}(define-fun f0 ((a Real)) Real {first}){steps}(assert (> (f60 x) 0))"


PAST_A_LIMIT = {
    "power of a variable": ("degree", "x^99999999999 > 0"),
    "product of powers": ("degree", "x^9999 * x^9999 > 0"),
    "power of a number": ("digits", "10^(10^12) > 0"),
    "tower": ("digits", "9^9^9^9 > 0"),
    "large literal": ("digits", "1e99999999999 > 0"),
    "small literal": ("digits", "1e-99999999999 > 0"),
    "long exponent": ("digits", f"1e{'9' * 5000} > 0"),
    "long literal": ("digits", "9" * 100_001 + " > 0"),
    "product of numbers": ("digits", "1e60000 * 1e60000 > 0"),
    "quotient of numbers": ("digits", "1e60000 / 1e-60000 > 0"),
    "sum of numbers": ("digits", "1e60000 + 1e-60000 > 0"),
    "many large numbers": ("digits", "1e99999*x*2 + " * 10_000 + "1 > 0"),
    "parentheses": ("nesting", "(" * 2_000_000),
    "signs": ("nesting", "-" * 60_000 + "x > 0"),
    "negations": ("nesting", "not " * 60_000 + "p"),
    "radicals": ("nesting", "√" * 60_000 + "x > 0"),
    "degree of a root": ("degree", "x^0.00001 > 0"),
    "form of a radicand": ("degree", "sqrt((x + 1)^99999) > 0"),
    "algebraic number": ("degree", "(assert (> (root-obj (- (^ x 99999999999) 2) 1) 0))"),
    "divisions": ("nesting", "x/" * 60_000 + "x > 0"),
    "long text": ("input", " " * 5_000_001),
    "long script": ("input", ";" * 5_000_001),
    "script's parentheses": ("nesting", "(assert " + "(" * 2_000_000),
    "squared variable": ("degree", squarings("x")),
    "squared number": ("digits", squarings("3")),
    "squared function": ("degree", functions("a", "(* (f a) (f a))")),
    "composed function": ("expansion", functions("(+ a 1)", "(f (f a))")),
    "distinct": ("expansion", f"{X}(assert (distinct {'x ' * 100_000}))"),
}

WITHIN_THE_LIMITS = {
    "long sum": " + ".join(f"{i}*x^{i}" for i in range(10_000)) + " > 0",
    "long sum on many lines": " +\n".join(f"{i}x(x + 1)" for i in range(10_000)) + " > 0",
    "deep parentheses": "(" * 49_000 + "x" + ")" * 49_000 + " > 0",
    "deep quantifiers": "forall x. exists y. " * 5_000 + "x > y",
    "deep bodies after commas": "∀ x > 0, (" * 5_000 + "x > 0" + ")" * 5_000,
    "nested roots": "sqrt(1 + " * 3_000 + "x" + ")" * 3_000 + " > 0",
    "many definitions": "".join(f"let a{i} = x\n" for i in range(5_000)) + "a0 > 0",
    "largest number": "10^99999 + 1e99999 > 2^300000",
    "nested lets": f"{X}(assert {'(let ((x (+ x x))) ' * 5_000}(> x 0){')' * 5_000})",
    "deep terms": f"{X}(assert (> {'(+ x ' * 49_000}x{')' * 49_000} 0))",
    "many functions": "".join(f"(define-fun f{i} ((a Real)) Real a)" for i in range(10_000)),
    "shared squares": squarings("(+ x 1)"),
    "shared applications": functions("(+ a 1)", "(* (f a) (f a))"),
}


@pytest.mark.parametrize("case", PAST_A_LIMIT)
def test_past_a_limit(case):
    limit, text = PAST_A_LIMIT[case]
    with pytest.raises(LimitError) as raised:
        read(text)
    assert raised.value.limit == limit


@pytest.mark.parametrize("case", WITHIN_THE_LIMITS)
def test_within_the_limits(case):
    assert read(WITHIN_THE_LIMITS[case])


@pytest.mark.parametrize(
    ("text", "limit", "needed"),
    [
        ("x + x^20000 > 0", "degree", 20_000),
        ("x + 2*x^7 > 0", "degree", 7),
        ("12345 > 0", "digits", 5),
        ("(((x))) > 0", "nesting", 3),
        (functions("a", "(f a)"), "nesting", 62),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_limit_can_be_set(text, limit, needed):
    assert read(text, **{limit: needed})
    with pytest.raises(LimitError):
        read(text, **{limit: needed - 1})


@pytest.mark.parametrize(
    "text",
    [
        "let a0 = x;" + "".join(f"let a{i + 1} = a{i}*a{i} + 1;" for i in range(60)) + "a60 > 0",
        "diff(" * 40 + "(x + 1)^9/(x + 2)" + ", x)" * 40 + " > 0",
    ],
    ids=["definitions", "derivatives"],
)
def test_what_doubles_at_each_step_meets_a_limit(text):
    with pytest.raises(LimitError, match="expansion"):
        read(text, expansion=50_000)


def test_a_deep_argument_can_be_shown():
    deep = "(" * 40_000 + ")" * 40_000
    assert show(commands(f"(echo {deep})")[0].arguments[0]) == deep


def test_the_recursion_limit_is_restored_between_commands():
    before = sys.getrecursionlimit()
    assert all(sys.getrecursionlimit() == before for _ in read_script(["(assert true)(check-sat)"], Limits()))
