"""The statement that is printed under a verdict, read again, means what the problem means."""

import math
import re
from itertools import product
from random import Random

import pytest

from bkr_checker import Limits
from bkr_checker.kernel import formula as core
from bkr_checker.kernel.limits import Budget
from bkr_checker.report.formulas import Printer, variable_names
from checker.reading.shown import read

# Grammars. T is a term, F a formula and A a term without a quantifier; V is a variable, and E a function.
# The first rules end a tree.
PLAIN_TERMS = """
    V | V | V | 0 | 1 | 2 | 0.5 | 1e-200 ;
    (T + T) | (T - T) | (-T) | (T*T) | (T/T) | (2(T)) | (T^2) | (T^0) | (T^-1) | (T²) | abs(T) | min(T, T)
    | max(T, T, T) | ite(F, T, T) | (if F then T else T) | ite(T >= 0, T, 1/0) | sqrt(A) | cbrt(A) | (√(A))
    | (A^(1/4)) | (A^(-2/3)) | f(T) | g(x) | r | diff(x^3*sqrt(y) + abs(y)/x, x)
    | diff(sqrt(x^2 + y)*ln(y) + atan(1/x), x) | E(A) | E(A) | (A^(y*A)) | pi
"""
PLAIN_FORMULAS = """
    (V > 0) | (V <= V) | b | true | false ;
    (T < T) | (T = T) | (T != T) | (T >= T > T) | (T ∈ [T, T)) | (not F) | (F and F) | (F or F) | (F -> F)
    | (F <-> F) | (F and true, F and true) | (if F then F and true else F) | (forall x. F) | (exists y. F)
    | (forall z > 0. F or z < T) | (exists z ∈ (0, 2]. F and z < T) | (F -> sqrt(A)^2 = T) | h(F)
"""
PLAIN = "let f(t) = t*t - y; let g(t) = diff(t^3, t); let r = sqrt(x); let h(p) = (p or x > 0) and not p; F"
SCRIPT_TERMS = """
    V | V | V | 0 | 1 | -2 | 0.5 | R | sqrt ;
    (+ T T) | (- T) | (- T T T) | (* T T) | (* -1 T) | (/ T T) | (^ T 2) | (^ T 0) | (^ T -1) | (abs T) | (min T T)
    | (max T T) | (ite F T T) | (ite F R (/ 1 0)) | (^ A 0.5) | (^ A (/ 2 3)) | (^ A 0.25) | (f T) | r | (to_real T)
    | (let ((a T)) (* a (+ a 1))) | (E A) | (pow A y) | (arcsin A) | real.pi | ln
"""
SCRIPT_FORMULAS = """
    (> V 0) | (<= V V) | b | true | false ;
    (< T T) | (= T T T) | (distinct T T T) | (not F) | (and F F) | (or F F) | (or F) | (=> F F) | (=> F F F) | (xor F F)
    | (= F F) | (ite F F F) | (forall ((x Real)) F) | (exists ((y Real)) F) | (exists ((b Bool)) F)
    | (let ((p F)) (or (not p) (and p F))) | ((_ at-most 1) F F) | (=> F (= (^ R 2) T))
    | (=> F (and F (= (^ R 3) T)))
"""
SCRIPT = """
    (declare-const x Real) (declare-const y Real) (declare-const b Bool) (declare-const sqrt Real)
    (declare-const ln Real)
    (define-fun f ((t Real)) Real (- (* t t) y)) (define-const r Real (^ x 0.5))
    (assert F) (check-sat) (push) (assert F) (check-sat-assuming (F)) (pop) (check-sat)
"""
LANGUAGES = {
    "plain": (PLAIN, PLAIN_TERMS, PLAIN_FORMULAS),
    "smtlib": (SCRIPT, SCRIPT_TERMS, SCRIPT_FORMULAS),
    "minimize": (PLAIN.removesuffix("F") + "minimize T subject to F", PLAIN_TERMS, PLAIN_FORMULAS),
    "maximize": (SCRIPT.replace("(push)", "(push) (maximize T)"), SCRIPT_TERMS, SCRIPT_FORMULAS),
}
FUNCTIONS = "exp log sin cos tan atan asin acos sinh cosh tanh"
DOMAIN = [-1.0, 0.0, math.sqrt(2)]
RELATIONS = {"<": [-1], "<=": [-1, 0], "=": [0], "!=": [-1, 1], ">=": [0, 1], ">": [1]}


def generated(language, random):
    start, terms, formulas = LANGUAGES[language]

    def expanded(text, depth):
        return re.sub(r"\b[TFAVRE](?![A-Za-z])", lambda found: rule(found[0], depth), text)

    def rule(symbol, depth):
        if symbol == "E":
            return random.choice(FUNCTIONS.split())
        if symbol in "VR":
            return random.choice("xy") if symbol == "V" else "(root-obj (- (^ x 2) 2) 2)"
        leaves, others = (part.split("|") for part in (formulas if symbol == "F" else terms).split(";"))
        text = random.choice(others if depth > 0 else leaves).strip()
        if symbol == "A":
            text = text.replace("T", "A").replace("F", "b")
        return expanded(text, depth - random.choice([1, 1, 2]))

    return expanded(start, 3)


def plain_name(shown):
    """A name of the plain language for one that is shown between bars or with its number."""
    return re.sub(r"\W", "_", shown)


def printed(statement):
    """The text of each question, with the shared parts put in."""
    lines = Printer(statement, Budget(Limits())).lines([each.objective or each.formula for each in statement.questions])
    count = len(statement.questions)
    parts = dict(line.split(" := ") for line in lines[count:])

    def whole(text):
        return re.sub(r"@\d+", lambda label: f"({whole(parts[label[0]])})", text)

    return [re.sub(r"\|.*?\||#", lambda found: plain_name(found[0]), whole(line)) for line in lines[:count]]


class Meaning:
    """Kleene's logic, with None for undefined. Quantifiers range over DOMAIN, but leave the `fixed` variables alone."""

    def __init__(self, statement, names, fixed):
        self.statement, self.names, self.fixed = statement, names, fixed

    def of(self, node, point):
        match node:
            case core.Number(value):
                return float(value)
            case core.Variable(x) if x in self.statement.applications:
                return self.applied(x, point)
            case core.Variable(x):
                return self.root(x, point) if x in self.statement.radicals else point[self.names[x]]
            case core.Ite(condition, then, otherwise):
                holds = self.of(condition, point)
                return None if holds is None else self.of(then if holds else otherwise, point)
            case core.And(operands) | core.Or(operands):
                return junction(isinstance(node, core.Or), (self.of(operand, point) for operand in operands))
            case core.Exists(block, body):
                names = {self.names[x] for x in block if x not in self.statement.radicals} - self.fixed
                rows = (dict(zip(names, row, strict=True)) for row in product(DOMAIN, repeat=len(names)))
                return junction(True, (self.of(body, point | row) for row in rows))
        operation, operands = strict_operation(node)
        values = [self.of(operand, point) for operand in operands]
        return None if None in values else operation(*values)

    def applied(self, x, point):
        application = self.statement.applications[x]
        t = self.of(application.argument, point) or 0.0
        circle = math.cos if x == application.variables[0] else math.sin
        functions = {"exp": lambda t: math.exp(min(t, 5)), "ln": lambda t: math.log(t) if t > 0 else 0.0}
        return (functions | {"circle": circle, "atan": math.atan, "pi": lambda _: math.pi})[application.kind](t)

    def root(self, x, point):
        """A value that satisfies the definition, which is evaluated like any other formula."""
        radical = self.statement.radicals[x]
        radicand = self.of(radical.radicand, point) or 0.0
        return math.copysign(abs(radicand) ** (1 / radical.index), radicand)


def junction(deciding, values):
    values = set(values)
    return deciding if deciding in values else None if None in values else not deciding


def strict_operation(node):
    match node:
        case core.Sum(operands):
            return lambda *values: sum(values), operands
        case core.Product(operands):
            return lambda *values: math.prod(values), operands
        case core.Quotient(dividend, divisor):
            return lambda a, b: a / b if order(b, 0) else None, [dividend, divisor]
        case core.Power(base, exponent):
            return lambda a: a**exponent, [base]
        case core.Comparison(relation, left, right):
            return lambda a, b: order(a, b) in RELATIONS[relation], [left, right]
        case core.Iff(left, right):
            return lambda a, b: a == b, [left, right]
    return lambda a: not a, [node.operand]


def order(a, b):
    return 0 if math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-9) else -1 if a < b else 1


def assert_same_meaning(statement, random):
    names = [plain_name(name) for name in variable_names(statement)]
    for question, text in zip(statement.questions, printed(statement), strict=True):
        again = read(text)
        own_names = [variable.name for variable in again.variables]
        # A script's own variables count as free, or there would be just one truth value to compare.
        fixed = {names[x] for x in (question.formula.block if statement.is_smtlib else statement.free)}
        if question.objective:
            fixed = {names[x] for x in question.objective.block}
            assert again.questions[0].objective.is_maximum == question.objective.is_maximum
        for _ in range(6):
            point = {name: DOMAIN[2] if "root_obj" in name else random.choice(DOMAIN) for name in sorted(fixed)}
            expected = Meaning(statement, names, fixed).of(question.formula, point)
            assert Meaning(again, own_names, fixed).of(again.questions[0].formula, point) == expected, (text, point)
            if question.objective:
                expected = Meaning(statement, names, fixed).of(question.objective.term, point)
                found = Meaning(again, own_names, fixed).of(again.questions[0].objective.term, point)
                assert found == pytest.approx(expected), (text, point)


@pytest.mark.parametrize(("language", "range_term"), [("plain", None), ("plain", "sqrt(x) - y"), ("smtlib", None)])
@pytest.mark.untraced
def test_it_means_what_the_problem_means(language, range_term):
    random = Random(0)
    for _ in range(25 if range_term else 150):
        assert_same_meaning(read(generated(language, random), range_term), random)


@pytest.mark.parametrize("language", ["minimize", "maximize"])
@pytest.mark.untraced
def test_so_does_an_optimisation_question(language):
    random = Random(1)
    for _ in range(40):
        assert_same_meaning(read(generated(language, random)), random)


@pytest.mark.parametrize("language", ["plain", "smtlib"])
@pytest.mark.untraced
def test_absolute_values_as_roots_mean_the_same_and_are_shown_as_written(language):
    random = Random(2)
    for _ in range(40):
        text = generated(language, random)
        usual, with_roots = read(text), read(text, abs_as_roots=True)
        assert_same_meaning(with_roots, random)
        assert list(map(without_numbers, printed(with_roots))) == list(map(without_numbers, printed(usual)))


def without_numbers(text):
    """Brackets come with shared parts, and numbers with variables. A root may be shown as another of its form."""
    return re.sub(r"[()]|_\d+", "", text)


def test_an_assertion_in_the_shape_of_a_definition_is_shown():
    script = "(declare-const y Real)(assert (=> (> y 0) (= (^ (root-obj (- (^ x 3) 2) 1) 3) 5)))(check-sat)"
    [text] = printed(read(script))
    assert text.startswith("exists y, _root_obj_. (y > 0 -> _root_obj_^3 = 5) and ")


def test_a_root_does_not_pass_for_a_product_with_a_variable():
    assert printed(read("(declare-const SQRT Real)(assert (> (sqrt 2) SQRT))(check-sat)")) == [
        "exists SQRT. 2^(1/2) > SQRT"
    ]
