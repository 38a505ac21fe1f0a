"""Both readers, seen through the statement as it is printed."""

from pathlib import Path

import pytest

from bkr_checker import LimitReached, Limits, Malformed, verify
from bkr_checker.cli import escape
from bkr_checker.reading import decode, read_statement
from bkr_checker.untrusted.printing import statement_lines

PROBLEMS = Path(__file__).resolve().parents[3] / "shared" / "problems"
XY = "(declare-const x Real)(declare-const y Real)"


def read(text, range_text=None):
    with Limits().deep_stack():
        return "; ".join(statement_lines(read_statement(text, range_text, Limits())))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x^2 < 2^3^2", "-x^2 < 512"),
        ("a - b - c = 2^-1", "a - b - c = 1/2"),
        ("2/x/x > 1/(x/x)", "2/x/x > 1/(x/x)"),
        ("p -> q -> r", "not p or not q or r"),
        ("p <-> q <-> r and s", "(p <-> q) <-> r and s"),
        ("not x < 1 or p", "x < 1 -> p"),
        ("0 <= x < 1", "0 <= x and x < 1"),
        ("∀x: x² ≥ −1.5e1 ∧ TRUE # comment", "forall x. x^2 >= -15 and true"),
        ("forall x.5>x⁻¹", "forall x. 5 > 1/x"),
        ("3x(x + 1) = x^2 y", "3*x^2 + 3*x = x^2*y"),
        ("1/(if p then 1 else 2) > 1/if p then 1 else 2", "1/ite(p, 1, 2) > 1/ite(p, 1, 2)"),
        ("(1/x)^0 = .5 + 2.", "1 = 5/2"),
        ("abs(x) = min(x, 1, y) - max(1,5)", "abs(x) = min(min(x, 1), y) - max(1, 5)"),
        ("if p then x else y + 1 < 2", "ite(p, x, y + 1) < 2"),
        ("ite(p, x, y) > 0", "ite(p, x, y) > 0"),
        ("x/2 + y/3 + 1/5 > 0", "1/2*x + 1/3*y + 1/5 > 0"),
        ("if p then x > 0 else q", "p and x > 0 or not p and q"),
        ("exists x. exists y z. x = y", "exists x, y, z. x = y"),
        ("exists x. (exists y. x = y)", "exists x. exists y. x = y"),
        ("x > 0 and (exists x. x < 0) and x > 1", "x#0 > 0 and (exists x#1. x#1 < 0) and x#0 > 1"),
        ("forall ε exists δ₁'. ε < δ₁'", "forall ε. exists δ₁'. ε < δ₁'"),
    ],
)
def test_plain(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1/2x > 0", "line 1, column 4: .*divisor"),
        ("x > 0 and\r\n  sin(x) > 0", "line 2, column 3: unknown function"),
        ("1/-(x + 1)^2 y > 0", "column 14: .*divisor"),
        ("sin x > 0", "a name follows a name"),
        ("x > 1,5", "decimal comma"),
        ("max(x, 1,5) > 0", "comma between digits"),
        ("forall e. 2e-1 > e", "ambiguous"),
        ("x^2 + y^2 >= 2xy", "ambiguous"),
        ("x < PI", "not supported"),
        ("x^0.5 > 0", "exponent"),
        ("2^x > 0", "exponent"),
        ("0 < x != 1", "chain"),
        ("x and x > 0", "both"),
        ("x + 1", "a term stands where a formula"),
        ("(x > 0) = (y > 0)", "a formula stands where a term"),
        ("forall x, x. x > 0", "twice"),
        ("2\nx > 0", "unexpected"),
        ("2_x > 0", "unexpected"),
        ("if p then q else not r", "expected a term or a formula"),
        ("abs(x, y) > 0", "cannot take 2"),
        ("x > \ufffd", "not UTF-8"),
        ("(x > 0", "the end of the text"),
        ("", "the end of the text"),
    ],
)
def test_plain_errors(text, message):
    with pytest.raises(Malformed, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "name", "size"),
    [
        (f"x/{2**200} + 1/{3**127} > 0", "digits", 120),  # the common denominator has 402 bits
        (f"exists {' '.join(f'x{i}' for i in range(101))}. true", "expansion", 156),
    ],
    ids=["denominator", "variables"],
)
def test_a_limit_is_the_largest_size_allowed(text, name, size):
    assert read_statement(text, None, Limits(**{name: size})).questions
    with pytest.raises(LimitReached, match=name):
        read_statement(text, None, Limits(**{name: size - 1}))


def test_range():
    assert read("x < y", "x*z") == "exists x, y#1, z. x < y#1 and y#3 = x*z"


def test_the_texts_of_a_range_share_their_names():
    assert read("x > 0", "x(1 + 1)") == "exists x. x > 0 and y = 2*x"
    for text, range_text, source in [("x < y", "xy", "range"), ("xy > 0", "x + y", "statement"), ("e > 0", "2e-1", "")]:
        with pytest.raises(Malformed, match=f"{source}, line 1, column 1: .* is ambiguous"):
            read(text, range_text)


def test_only_a_free_name_is_ambiguous():
    assert read("forall pi xy. x*y < xy + pi")
    for text in "(forall pi. pi > 0) or pi > 0", "if forall xy. xy > 0 then xy > x else y > 0":
        with pytest.raises(Malformed, match="column 2[47]"):
            read(text)


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("(assert (let ((x y) (y x)) (< x y)))", "y < x"),
        ("(assert (and (let ((x 1)) (< x 2)) (< x 2)))", "1 < 2 and x < 2"),
        ("(assert (= (- x y 1) (/ x 2 -3) (^ |x| 2.)))", "x - y - 1 = -1/6*x and -1/6*x = x^2"),
        ("(assert (=> (<= x 0) (>= y 0) false))", "not (x <= 0) or not (y >= 0) or false"),
        ("(assert (distinct (> x 0) true))", "not (x > 0 <-> true)"),
        ("(assert (distinct x y 0))", "x != y and x != 0 and y != 0"),
        ("(assert (< (+ x) (* y) (to_real 1)))", "x < y and y < 1"),
        ("(assert (xor (> x 0) (= true (or))))", "not (x > 0 <-> (true <-> false))"),
        ("(define-fun f ((y Real)) Real (+ x y))(assert (let ((x 5)) (> (f x) 0)))", "x + 5 > 0"),
        (
            "(define-fun f ((a Real)) Real (abs a))(define-const abs Real 1)(assert (> (f x) abs))",
            "abs(x) > 1",
        ),
        ("(define-fun f ((a Real)) Real (nonsense))", "true"),
        ("(define-const -3 Real 7)(assert (> -3 -4))", "7 > -4"),
        ("(assert (! (> x 0) :weight 1 :named n :flag))(assert (not n))", "x > 0 and not (x > 0)"),
        ("(push 2)(declare-const z Real)(assert (> z 0))(pop)(assert (> x 0))", "x > 0"),
        ('(set-info :a |)|)(echo "a"")") ; (assert false)\n(get-value (nonsense))', "true"),
        ("(define-sort x () Bool)(assert (forall ((p x)) p))", "forall p. p"),
    ],
)
def test_smtlib(commands, expected):
    assert read(f"{XY}{commands}(check-sat)(exit) |") == f"exists x, y. {expected}"


def test_each_check_sat_asks_a_question():
    script = """(set-option :global-declarations true)(push)(declare-const p Bool)(pop)
        (check-sat-assuming (p))(assert false)(reset-assertions)(check-sat)(reset)(check-sat)"""
    assert read(script) == "exists p. p; exists p. true; true"


def test_each_application_makes_its_own_quantifier():
    script = f"{XY}(define-fun f ((a Real)) Bool (exists ((z Real)) (< z a)))(assert (or (f x) (f x)))(check-sat)"
    assert [sorted(q.block) for q in read_statement(script, None, Limits()).quantifiers] == [[2], [3], [0, 1]]


def test_an_application_without_a_quantifier_is_shared():
    script = f"{XY}(define-fun f ((a Real)) Bool (> a 0))(assert (or (f x) (f x) (f y)))(check-sat)"
    (question,) = read_statement(script, None, Limits()).questions
    first, second, third = question.operands[0].operands[0].operands
    assert first is second and first is not third


@pytest.mark.parametrize(
    "commands",
    [
        "(declare-const n Int)",
        "(declare-fun f (Real) Real)",
        "(declare-const x Real)",
        "(declare-const + Real)",
        "(declare-const let Real)",
        "(declare-const |\ufffd| Real)",
        "(assert x)",
        "(assert (> z 0))",
        "(assert (> (x) 0))",
        "(assert (= x true))",
        "(assert (> x))",
        "(assert (> x 1e3))",
        "(assert ())",
        "(assert (let () true))",
        "(assert (let ((a 1) (a 2)) true))",
        "(assert (! true))",
        "(assert (! true :named))",
        "(assert (forall ((z Real)) (! true :named n)))",
        "(define-fun f ((a Real)) Real (f a))(assert (> (f x) 0))",
        "(define-fun f ((a Real)) Real z)(declare-const z Real)(assert (> (f x) 0))",
        "(define-fun f ((a Real)) Real a)(assert (> (f x y) 0))",
        "(push)(define-const c Real 1)(pop)(assert (> c 0))",
        "(pop)",
        "(set-option :global-declarations 1)",
        "(set-option :global-declarations true)",
        "(assert (<-> true true))",
        "(declare-const (z) Real)",
        "(minimize x)",
        "()",
        ")",
        "x",
        "(assert (> x 0)",
        '(echo "a)',
    ],
)
def test_smtlib_errors(commands):
    with pytest.raises(Malformed, match=r"statement, line 2, column \d+: "):
        read(f"{XY}\n{commands}(check-sat)")


@pytest.mark.parametrize(("text", "range_text"), [(XY, None), (XY + "(check-sat)", "x")])
def test_smtlib_needs_a_question_and_no_range(text, range_text):
    with pytest.raises(Malformed):
        read(text, range_text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_decoding(encoding):
    assert decode("\ufeffx ≥\r\n0\r".encode(encoding)) == "x ≥\n0\n"
    if "32" not in encoding:
        assert decode("x ≥ 0".encode(encoding)) == "x ≥ 0"


def test_bad_bytes():
    assert read(decode(b"x > 0 # caf\xe9")) == "x > 0"
    with pytest.raises(Malformed, match="not valid utf-16"):
        verify(b"\xff\xfex")


def test_escape():
    assert escape("é\n\x1b\u202e\u05d0\u3164\u0338\ud800") == r"é\n\x1b\u202e\u05d0\u3164\u0338\ud800"


@pytest.mark.skipif(not PROBLEMS.is_dir(), reason="the problem collection is absent")
def test_every_collected_problem_is_read():
    for path in [*PROBLEMS.rglob("*.txt"), *PROBLEMS.rglob("*.smt2")]:
        assert read(decode(path.read_bytes())), path
