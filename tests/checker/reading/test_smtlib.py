"""What scripts mean."""

from fractions import Fraction

import pytest

from checker.reading.shown import read, show, shown

XY = "(declare-const x Real)(declare-fun y () Real)"


@pytest.mark.parametrize(
    ("commands", "core"),
    [
        ("(assert (let ((x y) (y x)) (< x y)))", "y < x"),
        ("(assert (and (let ((x 1)) (< x 2)) (< x 2)))", "(1 < 2 and x < 2)"),
        ("(assert (= (- x y 1) (/ x 2 -3) (^ |x| 2.)))", "((x + -y + -1) = ((x / 2) / -3) and ((x / 2) / -3) = x^2)"),
        ("(assert (=> (<= x 0) (>= y 0) false))", "(not x <= 0 or not y >= 0 or false)"),
        ("(assert (distinct (> x 0) true))", "not (x > 0 iff true)"),
        ("(assert (distinct x y 0))", "(x != y and x != 0 and y != 0)"),
        ("(assert (< (+ x) (* (to_real (as y Real)))))", "x < y"),
        ("(assert (xor (or) (= true and or)))", "not (false iff ((true iff true) and (true iff false)))"),
        ("(assert ((_ at-most 1) true false))", "(ite(true, 1, 0) + ite(false, 1, 0)) <= 1"),
        ("(assert ((_ at-least 2) true))", "ite(true, 1, 0) >= 2"),
        ("(assert ((_ pbeq 1 -2 3) true false))", "(ite(true, -2, 0) + ite(false, 3, 0)) = 1"),
        ("(define-fun f ((y Real)) Real (+ x y))(assert (let ((x 5)) (> (f x) 0)))", "(x + 5) > 0"),
        (
            "(define-fun f ((a Real)) Real (max a 1))(define-const max Real 2)(assert (> (f x) max))",
            "ite(x >= 1, x, 1) > 2",
        ),
        ("(define-fun f ((a Real)) Real (nonsense))", "true"),
        ("(define-fun -3 () Real 7)(assert (> -3 -4))", "7 > -4"),
        ("(assert (! (> x 0) :weight 1 :named n :flag))(assert (not n))", "(x > 0 and not x > 0)"),
        ("(push 2)(declare-const z Real)(assert (> z 0))(pop)(assert (> x 0))(push)(pop 1)", "x > 0"),
        ('(set-info :a |)|)(echo "a"")") ; (assert false)\n(get-value (nonsense))(get-model)', "true"),
        ("(define-sort x () Bool)(define-sort + () x)(assert (forall ((p +)) p))", "not (∃p. not p)"),
        ("(assert;\n\u200bfalse\u200b)", "false"),
        ("(declare-sort U 0)(declare-const u U)(declare-fun f (Real) Real)(define-sort S (X) (Array X X))", "true"),
        ("(define-const c Int (f 1))(define-fun f ((a (_ BitVec 8))) Real (g a))", "true"),
        ("(declare-datatypes ((L 1) (U 0)) ((par (T) (nil (cons (head T) (tail (L T))))) ((unit))))", "true"),
        ("(declare-datatypes (T) ((L nil (cons (head T)))))(declare-datatype U (unit))", "true"),
        (
            "(push)(declare-sort U 0)(declare-const abs U)(pop)(define-sort U () Real)(assert (> (abs 1) 0))",
            "ite(1 >= 0, 1, -1) > 0",
        ),
    ],
)
def test_question(commands, core):
    assert shown(f"{XY}{commands}(check-sat)(exit) |") == f"(∃x y. {core})"


def test_each_check_sat_asks_a_question():
    script = """(set-option :global-declarations true)(push)(declare-const p Bool)(pop)
        (check-sat-assuming (p))(assert false)(reset-assertions)(set-option :global-declarations true)
        (check-sat-using (then a b))(reset)(push)(declare-const q Bool)(reset-assertions)(check-sat)"""
    assert shown(script) == "(∃p. p); (∃p. true); (∃. true)"


def test_conjuncts_are_the_assertions_the_assumptions_and_the_definitions():
    script = f"""{XY}(assert (! (> (sqrt x) 0) :named |a b| :named c))(assert (! true :weight 1))
        (assert (not (! false :named d)))(check-sat-assuming (c (not ; comment
        ( > y 0 ))))"""
    [question] = read(script).questions
    labels = [(conjunct.label, conjunct.is_assumption) for conjunct in question.conjuncts]
    assert labels == [
        ("|a b|", False),
        (None, False),
        (None, False),
        ("c", True),
        ("(not (> y 0))", True),
        (None, False),
    ]
    assert question.formula.body.operands == [conjunct.formula for conjunct in question.conjuncts]


def blocks(commands):
    return [sorted(quantifier.block) for quantifier in read(commands).quantifiers]


def test_each_application_makes_its_own_quantifier():
    function = "(define-fun f ((a Real)) Bool (exists ((z Real)) (< z a)))"
    assert blocks(f"{XY}{function}(assert (or (f x) (f x)))(check-sat)") == [[2], [3], [0, 1]]


def test_an_application_without_a_quantifier_is_shared():
    [question] = read(f"{XY}(define-fun f ((a Real)) Bool (> a 0))(check-sat-assuming ((f x) (f x) (f y)))").questions
    first, second, third = question.formula.body.operands
    assert first is second and first is not third


@pytest.mark.parametrize("term", ["(sqrt 2)", "(^ 2 (/ 1 3))", "(root-obj (- (* x x) 2) 2)"])
def test_a_nameless_variable_lives_as_long_as_a_name(term):
    start = f"(declare-const a Real)(define-fun f ((b Real)) Bool (> b {term}))"
    ask = "(assert (f a))(check-sat)"
    assert blocks(f"{start}(push){ask}{ask}(pop)(check-sat){ask}(reset)(check-sat)") == [
        [0, 1],
        [0, 1],
        [0],
        [0, 2],
        [],
    ]
    assert blocks(f"(set-option :global-declarations true){start}(push){ask}(pop)(check-sat)") == [[0, 1], [0, 1]]


def test_a_root_joins_a_quantifier_and_an_algebraic_number_does_not():
    assert blocks("(assert (exists ((z Real)) (< (sqrt z) (root-obj x 1))))(check-sat)") == [[0, 1], [2]]


@pytest.mark.parametrize(
    ("arguments", "pin"),
    [
        ("(- (^ x 2) 2) 1", "(((-2 * 1) + (1 * v^2)) = 0 and -4 < v and v <= 0)"),
        ("(- (^ x 2) 2) 2", "(((-2 * 1) + (1 * v^2)) = 0 and 0 < v and v <= 4)"),
        ("(/ (+ x -1) 2) 1", "(((-1/2 * 1) + (1/2 * v^1)) = 0 and -2 < v and v <= 2)"),
    ],
)
def test_the_pin_of_an_algebraic_number(arguments, pin):
    statement = read(f"(define-const x Real (root-obj {arguments}))(check-sat)")
    assert show(statement.questions[0].formula.body, statement).replace("root-obj", "v") == pin


@pytest.mark.parametrize("k", range(1, 7))
def test_a_pin_holds_just_the_kth_root(k):
    roots = [Fraction(-7), Fraction(0), Fraction(1, 1000), Fraction(1, 999), Fraction(1), Fraction(2)]
    factors = " ".join(f"(- x (/ {root.numerator} {root.denominator}))" for root in roots)
    [question] = read(f"(define-const r Real (root-obj (* -3 (+ (* x x) 1) {factors}) {k}))(check-sat)").questions
    _, above, below = question.conjuncts[0].formula.operands
    assert [root for root in roots if above.left.value < root <= below.right.value] == [roots[k - 1]]
