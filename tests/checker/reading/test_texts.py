"""Bytes, the choice of language, the text of an equivalent, and oversized texts."""

from pathlib import Path

import pytest

from bkr_checker import LimitReached, Limits, Malformed
from bkr_checker.kernel.limits import Budget
from bkr_checker.reading import Equivalents, decode
from checker.reading.shown import read, show, shown

PROBLEMS = Path(__file__).resolve().parents[4] / "shared" / "problems"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_decoding(encoding):
    assert decode("\ufeffx ≥\r\n0\r".encode(encoding)) == "x ≥\n0\n"
    if "32" not in encoding:
        assert decode("x ≥ 0".encode(encoding)) == "x ≥ 0"


def test_bad_bytes():
    assert shown(decode(b"x > 0 # caf\xe9")) == "x > 0"
    with pytest.raises(Malformed, match="not valid utf-16"):
        decode(b"\xff\xfex")


@pytest.mark.parametrize(
    ("text", "is_smtlib"),
    [("; x\n(check-sat)", True), (" ( ; x\npush)(check-sat)", True), ("(asserted)", False), ("(set - 1) > 0", False)],
)
def test_which_language(text, is_smtlib):
    assert read(text).is_smtlib == is_smtlib


def equivalent(text, **limits):
    statement = read("p or x > e1")
    return show(Equivalents(statement, Budget(Limits(**limits))).read(text), statement)


@pytest.mark.parametrize(("text", "core"), [("TRUE", "true"), ("p and x(e1) > 0", "(p and (x * e1) > 0)")])
def test_an_equivalent(text, core):
    assert equivalent(text) == core


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" true", "space"),
        ("true ", "space"),
        ("0  < 1", "space"),
        ("0 <\n1", "space"),
        ("0 <\u200b1", "space"),
        ("0 < 1 # or not", "comment"),
        ("true or x > 0", "only be the whole text"),
        ("not FALSE", "only be the whole text"),
        ("(true)", "only be the whole text"),
        ("0 < 2e1", "ambiguous"),
        ("y > 0", "makes a variable, 'y'"),
        ("exists x. x > 0", "makes a variable, 'x'"),
        ("exp(x) > 0", "makes a variable"),
        ("sqrt(x) > pi", "makes a variable"),
        ("p > 0", "used both"),
        ("x", "used both"),
        ("x > 0, x < 1", "unexpected ','"),
        ("let a = 1; a > 0", "a name follows a name"),
    ],
)
def test_an_equivalent_that_could_mislead(text, cause):
    with pytest.raises(Malformed, match=f"equivalent, line 1, column [0-9]+: .*{cause}"):
        equivalent(text)


def test_an_oversized_equivalent():
    with pytest.raises(LimitReached, match="input"):
        equivalent("x > 0", input=4)


def doubling(first, step, last):
    return first + "".join(step.format(i, i + 1) for i in range(60)) + last


OVERSIZED = {
    "length": ("x > 0", "input", {"input": 4}),
    "numeral": ("1234 > 0", "digits", {"digits": 3}),
    "scientific": ("1e99999999999 > 0", "digits", {}),
    "tiny": ("1e-99999999999 > 0", "digits", {}),
    "many huge numbers": (" and ".join(["1e99990 > 0"] * 100), "work", {"work": 100_000}),
    "exponent": ("2^10^10^12 > 0", "digits", {}),
    "parentheses": ("(" * 2_000_000, "nesting", {}),
    "brackets": ("[" * 2_000_000, "nesting", {}),
    "signs": ("-" * 2_000_000, "nesting", {}),
    "tower": ("1^" * 2_400_000 + "1 > 0", "nesting", {}),
    "conditions": ("if p then 1 else " * 2000 + "1 > 0", "nesting", {"nesting": 100}),
    "definitions": (doubling("let a0 = 1;", "let a{1} = a{0} + a{0};", "a60 > 0"), "expansion", {"expansion": 10_000}),
    "derivatives": ("diff(" * 60 + "1/x" + ", x)" * 60 + " > 0", "expansion", {"expansion": 10_000}),
    "nested roots": ("√" * 2000 + "x > 0", "work", {"work": 100_000}),
    "script parentheses": ("(assert " + "(" * 2_000_000, "nesting", {}),
    "distinct": (f"(assert (distinct {'1 ' * 1000}))", "expansion", {}),
    "functions": (
        doubling(
            "(define-fun f0 ((a Real)) Real a)",
            "(define-fun f{1} ((a Real)) Real (+ (f{0} (+ a 1)) (f{0} (- a 1))))",
            "(assert (> (f60 0) 0))",
        ),
        "expansion",
        {"expansion": 10_000},
    ),
    "questions": ("(assert true)(check-sat)" * 1000, "memory", {"memory": 1}),
    "algebraic number": ("(assert (> (root-obj (- (^ x 9999) x 1) 1) 0))", "work", {"work": 100_000}),
}


@pytest.mark.parametrize("name", OVERSIZED)
def test_oversized(name):
    text, limit, limits = OVERSIZED[name]
    with pytest.raises(LimitReached) as error:
        read(text, **limits)
    assert error.value.name == limit


@pytest.mark.parametrize(
    ("opening", "middle", "closing"),
    [
        ("(", "true", ")"),
        ("p <-> q or r and not (", "true", ")"),
        ("true -> false or 0 < 1 + 2 * ite(", "true", ", 1, 2)"),
        ("exists x in [0, ite(", "true", ", 1, 2)]. true"),
        ("(not ", "true", ")"),
    ],
)
@pytest.mark.untraced
def test_a_text_may_nest_as_deeply_as_the_limit_says(opening, middle, closing):
    depth = 1000 // (opening.count("(") + opening.count("["))
    assert read(opening * depth + middle + closing * depth, nesting=1000).questions


def test_operators_side_by_side_do_not_nest():
    assert read("not true or " * 50 + "-x^2 y^-1 + " * 50 + "1 > 0", nesting=3).questions


def test_a_script_may_nest_as_deeply_as_the_limit_says():
    assert read("(assert " + "(not " * 1999 + "true" + ")" * 2000 + "(check-sat)", nesting=2000).questions


@pytest.mark.skipif(not PROBLEMS.is_dir(), reason="the problem collection is absent")
@pytest.mark.parametrize("folder", ["faults", "written", "everyday"])
def test_every_collected_problem_is_read_unless_it_is_to_be_refused(folder):
    for row in (PROBLEMS / folder / "expected.tsv").read_text().splitlines()[1:]:
        name, answer = row.split("\t")[:2]
        text = decode((PROBLEMS / folder / name).read_bytes())
        if answer == "refused":
            with pytest.raises(Malformed):
                read(text)
        else:
            assert read(text).questions, name
