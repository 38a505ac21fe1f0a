import pytest
from flint import fmpq

from bkr_producer.errors import InputError
from bkr_producer.limits import Limits
from bkr_producer.reading.plain import read_plain
from producer.reading.rendering import plain, render

TERMS = {
    "-x^2": "-1*x^2",
    "(-x)^2": "x^2",
    "2^3^2": "512",
    "2^-1^2": "1/2",
    "2/x/x": "((2 / x) / x)",
    "a - b - c": "(a + -1*b + -1*c)",
    "a - (b - c)": "(a + (-1 * (b + -1*c)))",
    "a + b*c": "(a + (b * c))",
    "a/b*c": "(c * (a / b))",
    "a*b/c": "((a * b) / c)",
    "1 + x + 2": "(x + 3)",
    "x + -((51*x^2)/10)": "(x + -51/10*x^2)",
    "x + (2*x)^3 + (2*x^2)^2 + 2*x^2^3": "(x + 8*x^3 + 4*x^4 + 2*x^8)",
    "x + 3*x² + (2*x)(x) + 2*x^2 y": "(x + 3*x^2 + 2*x^2 + (2*x^2 * y))",
    "x + 1/2*x + x/2*x": "(x + 1/2*x + 1/2*x^2)",
    "(x + 1)/2": "(1/2 * (x + 1))",
    "x/0": "(x / 0)",
    "0*(1/x)": "(0 * (1 / x))",
    "(1/x)^0 + 0^0": "2",
    "0^-1": "(1 / 0)",
    "x^-2": "(1 / x^2)",
    "x⁻¹²": "(1 / x^12)",
    "x^2²": "x^4",
    "(x + 1)^(6/3)": "(x + 1)^2",
    "(-1)^(10^30 + 1) + 0^(10^30)": "-1",
    "+-+x": "-1*x",
    "3x": "3*x",
    "2^3x": "8*x",
    "2(x + 1)(x - 1)": "(2 * (x + 1) * (x + -1))",
    "x(x + 1)": "(x * (x + 1))",
    "1/2*3x": "3/2*x",
    "2e + 2e1": "(2*e + 20)",
    "12 + 1.5 + 2. + .5 + 1e3 + 25E-2 + 2.e+1 + 007.00": "4173/4",
    "x₁' + _y + Ωμ": "(x₁' + _y + Ωμ)",
    "2 abs(x)": "(2 * ite((x >= 0), x, -1*x))",
    "max(1,5)": "ite((1 >= 5), 1, 5)",
    "min(a, b, c)": "ite((ite((a <= b), a, b) <= c), ite((a <= b), a, b), c)",
    "ite(p,1,5)": "ite(p, 1, 5)",
    "2 * if p then a else b + 1": "(2 * ite(p, a, (b + 1)))",
    "if p then (a) else b": "ite(p, a, b)",
}

FORMULAS = {
    "((x < 1))": "(x < 1)",
    "a < b <= c = d": "((a < b) and (b <= c) and (c = d))",
    "p or q and r": "(p or (q and r))",
    "p and q or r": "((p and q) or r)",
    "not p and q": "(not p and q)",
    "not not x > 0": "not not (x > 0)",
    "p -> q -> r": "(not p or not q or r)",
    "(p -> q) -> r": "(not (not p or q) or r)",
    "p or q -> r <-> s": "((not (p or q) or r) iff s)",
    "(p <-> q) <-> r": "((p iff q) iff r)",
    "p <-> q -> r and s or t": "(p iff (not q or ((r and s) or t)))",
    "TRUE aNd False": "(true and false)",
    "p and exists x. x > 0 or q": "(p and E0[x]((x > 0) or q))",
    "forall x. x > 0": "not E0[x]not (x > 0)",
    "exists x.5 < x": "E0[x](5 < x)",
    "exists x.5.5 < x and.5 < x": "E0[x]((11/2 < x) and (1/2 < x))",
    "exists pi xy, x y. pi > xy": "E0[pi xy x y](pi > xy)",
    "if p then x > 0 else q or r": "((p and (x > 0)) or (not p and (q or r)))",
    "if p then q else true or r": "(((p and q) or (not p and true)) or r)",
    "ite(p, x > 0, q)": "((p and (x > 0)) or (not p and q))",
    "\ufeffx\u00a0>\u200b0 # é\ufffd\ror # c\u2028p\r\n\x1a": "((x > 0) or p)",
    "# c\n2x > 0 # d": "(2*x > 0)",
}

SPELLINGS = {
    "{} x. x > 0": ["forall ∀ FORALL", "exists ∃ Exists"],
    "exists x {} x > 0": [". :"],
    "{} p": ["not ! ~ ¬ NOT"],
    "p {} q": ["<-> <=> <==> ↔ ⇔ ⟺ iff", "-> => ==> → ⇒ ⟹ implies", "or || \\/ ∨", "and && & /\\ ∧"],
    "x{}y": ["<= ≤ ⩽", ">= ≥ ⩾", "= ==", "!= /= <> ≠"],
    "x{}2 > 0": ["- − –", "* × · ⋅ ∗", "/ ÷", "^ **"],
}

NUMBERINGS = {
    "a > 0 and exists x. x > b": "((a#0 > 0) and E0[x#1](x#1 > b#2))",
    "exists x. exists y exists z. x > y": "E0[x#0 y#1 z#2](x#0 > y#1)",
    "exists x. (exists y. x > y)": "E1[x#0]E0[y#1](x#0 > y#1)",
    "exists x forall y. x > y": "E1[x#0]not E0[y#1]not (x#0 > y#1)",
    "(exists x. exists x. x > 0) and x > 0": "(E0[x#0 x#1](x#1 > 0) and (x#2 > 0))",
    "x > 0 and (exists x. x) and 2*x > 0": "((x#0 > 0) and E0[x#1]x#1 and (2*x#0 > 0))",
    "ite(exists y. y > 0, a, 1)^0 > 0 and exists x. x > 0": "((1 > 0) and E1[x#2](x#2 > 0))",
}


@pytest.mark.parametrize(("text", "expected"), TERMS.items())
def test_terms(text, expected):
    assert plain(f"{text} = 0") == f"({expected} = 0)"


@pytest.mark.parametrize(("text", "expected"), FORMULAS.items())
def test_formulas(text, expected):
    assert plain(text) == expected


@pytest.mark.parametrize(("frame", "spellings"), [(f, s) for f, groups in SPELLINGS.items() for s in groups])
def test_spellings_agree(frame, spellings):
    assert len({plain(frame.format(spelling)) for spelling in spellings.split()}) == 1


@pytest.mark.parametrize(("text", "expected"), NUMBERINGS.items())
def test_numbering_and_scope(text, expected):
    assert plain(text, numbered=True) == expected


def test_free_variables_rise_and_have_sorts():
    free = read_plain("y > 0 and (exists z. p) and x > y", Limits()).free
    assert [(v.number, v.name, v.boolean) for v in free] == [(0, "y", False), (2, "p", True), (3, "x", False)]


def test_a_number_past_pythons_conversion_limit():
    assert read_plain(f"1{'0' * 5000} > 0", Limits()).formula.left.coefficient == fmpq(10) ** 5000


def test_range():
    question = read_plain("exists value. x > value", Limits(), "x + y")
    assert render(question.formula, True) == "E1[x#1 y#2](E0[value#0](x#1 > value#0) and (value'#3 = (x#1 + y#2)))"
    assert [variable.name for variable in question.free] == ["value'"]


@pytest.mark.parametrize("term", ["x > 0", "p", "x +", "f(1)", "xp", ""])
def test_an_error_in_the_range_term_says_so(term):
    with pytest.raises(InputError, match="in the range term"):
        read_plain("p and x > 0", Limits(), term)
