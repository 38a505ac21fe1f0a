"""How to write here what other tools write differently: LaTeX, Mathematica, Maple, SymPy, Lean and Coq."""

import re

from ..places import NOT_UTF_8

_SUPPORTED = (
    "terms are built from numbers and variables by + - * /, rational powers, sqrt, cbrt, abs, min, max, ite and diff"
)
LIST = "write a list of constraints without brackets, as x > 0, y > 0"
GROUPING = "only round brackets group"
UNION = "write x in [0, 1] or x in [2, 3]"

_QUANTIFIER = "write a quantifier as forall x, y. ... or as exists x, y. ..."
_SOLVING = "write just the formula: its free variables are solved for"
_DERIVATIVE = "write a derivative as diff(t, x)"
_INTERVAL = "write an interval as x in [0, 1) or x in (0, inf)"

# Functions of other tools, in lower case.
_FUNCTIONS = {
    "sin cos tan cot sec csc exp log ln sinh cosh tanh asin acos atan arcsin arccos arctan": _SUPPORTED,
    "floor ceil ceiling round mod gcd factorial": "every variable is real, and there is no integer arithmetic",
    "root surd nthroot real_root": "write the kth root of t as t^(1/k)",
    "pow power": "write a power as x^2",
    "fabs rabs realabs": "write abs(t)",
    "rmin rmax": "write min(s, t) or max(s, t)",
    "sign sgn signum": "write if t > 0 then 1 else if t < 0 then -1 else 0",
    "piecewise which": "write if c then s else t",
    "eq ne lt le gt ge equal unequal": "write a comparison between its sides, as s = t or s <= t",
    "xor equivalent": "write p <-> q, or not (p <-> q) for xor",
    "rational frac": "write a fraction as 1/3 or (a + b)/c",
    "derivative": _DERIVATIVE,
    "interval icc ico ioc ioo realrange element": _INTERVAL,
    "all ex": _QUANTIFIER,
    "solve solveset nsolve fsolve reduce resolve findinstance simplify fullsimplify is rlqe qe": _SOLVING,
    "minimize maximize minvalue maxvalue": "for extrema, give the constraint as the problem and the term with --range",
}
_FUNCTION_HINTS = {name: hint for names, hint in _FUNCTIONS.items() for name in names.split()}

_LATEX = {
    "frac dfrac tfrac": r"write \frac{a}{b} as (a)/(b)",
    "sqrt": r"write \sqrt{t} as sqrt(t)",
    "le leq leqslant ge geq geqslant ne neq lt gt": "write <=, >=, !=, < or >",
    "cdot times": "write *",
    "forall exists": _QUANTIFIER,
    "land wedge lor vee neg lnot": "write and, or, not",
    "to implies rightarrow Rightarrow iff leftrightarrow Leftrightarrow": "write -> or <->",
    "in infty mathbb": _INTERVAL + "; every variable is real",
    "left right": "write just the bracket",
}
_LATEX_HINTS = {name: hint for names, hint in _LATEX.items() for name in names.split()}

_CHARACTERS = {
    "\ufffd": NOT_UTF_8,
    "|": "write |x| as abs(x), and a disjunction with 'or'",
    "%": "write 5% as 0.05, and start a comment with '#'",
    "$": "LaTeX is not read; write the formula without it, as in forall x. x^2 >= 0",
    "∉": "write not x in [0, 1]",
    "∪": UNION,
    "∂": _DERIVATIVE,
    "∜": "write the fourth root of t as t^(1/4)",
    "≔": "write a definition as let V = ...",
    "±": "write the two cases with 'or'",
    "∄": "write not exists x. ...",
}


def function_hint(name: str, bracket: str) -> str | None:
    """For a name before this opening bracket."""
    if (name, bracket) == ("D", "["):
        return _DERIVATIVE
    if bracket == "[" and name.lower() in ("forall", "exists"):
        return _QUANTIFIER
    return _FUNCTION_HINTS.get(name.lower())


def character_hint(text: str, offset: int) -> str | None:
    """For a character that starts no token."""
    character, before = text[offset], text[max(offset - 40, 0) : offset].rstrip()
    if character == "\\" and (command := re.match("[A-Za-z]+", text[offset + 1 : offset + 20])):
        return "LaTeX is not read; " + _LATEX_HINTS.get(command[0], "write the formula as in forall x. x^2 >= 0")
    if character not in "{}":
        return _CHARACTERS.get(character)
    if call := re.search(r"(\w+)([(\[])$", before):
        return function_hint(call[1], call[2]) or _QUANTIFIER * (call[1].lower() in ("forall", "exists")) or GROUPING
    if before.endswith(("^", "_")):
        return "write x^{10} as x^10, and x_{1} as x_1"
    if re.search(r"(\bin|∈)$", before):
        return "write x in {1, 2} as x = 1 or x = 2"
    return f"{GROUPING}; {LIST}" if "," in text[offset:] else GROUPING
