"""From SymPy to the plain language, which is what a certificate carries. SymPy is imported on first use."""

import re
from functools import reduce
from typing import Any

from attrs import frozen
from flint import fmpz

from ..errors import InputError
from ..limits import Limits
from .applications import FUNCTIONS
from .places import excerpt
from .plain.tokens import is_name, names_a_constant

# How tightly a text binds, loosest first.
_CONNECTIVE, _COMPARISON, _SUM, _PRODUCT, _POWER, _PRIMARY = range(6)

_SUPPORTED = (
    "supported are rational numbers, floats, symbols, + - * /, powers, E, pi, exp, log, the circular and hyperbolic "
    "functions, CRootOf, Poly, Abs, sign, Min, Max, Piecewise, comparisons, Contains, And, Or, Not, Implies, "
    "Equivalent, Xor and ITE"
)
# SymPy's functions, by the plain text that is defined just where they are real and finite.
_ELEMENTARY = {
    **{name: f"{name}({{0}})" for name in FUNCTIONS - {"ln", "log"}},
    "log": "ln({0})",
    "cot": "(cos({0})/sin({0}))",
    "sec": "(1/cos({0}))",
    "csc": "(1/sin({0}))",
    "coth": "(1/tanh({0}))",
    "sech": "(1/cosh({0}))",
    "csch": "(1/sinh({0}))",
    "asinh": "ln({0} + sqrt(({0})^2 + 1))",
    "acosh": "ln({0} + sqrt(({0})^2 - 1))",
    "atanh": "(ln((1 + {0})/(1 - ({0})))/2)",
}
_ADVICE = {
    **dict.fromkeys(("acot", "asec", "acsc", "atan2"), "write it by atan, asin or acos"),
    **dict.fromkeys(("Sum", "Product", "Integral", "Derivative", "Limit"), "let SymPy work it out first, with doit()"),
    **dict.fromkeys(("re", "im", "conjugate"), "make the symbols with real=True, and call expand(complex=True)"),
}
# The assumptions that say only which signs a symbol has, the strongest first.
_SIGNS = {"zero": "=", "positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=", "nonzero": "!="}


@frozen
class Statement:
    """A problem in the plain language, with the SymPy symbols that its names stand for."""

    text: str
    range_term: str | None
    symbols: dict[str, Any]


def is_sympy(value: object) -> bool:
    """Whether the value's class is one of SymPy's or derives from one. This does not import SymPy."""
    return any(kind.__module__.startswith("sympy.") for kind in type(value).__mro__)


def to_statement(formula: object, range_term: object = None, limits: Limits | None = None) -> Statement:
    """The problem as text. Either part may be text already, and the formula may be a list of formulas.

    Symbols are real variables, or Boolean ones. What is assumed of their signs becomes part of the formula.
    """
    writer = _Writer(limits or Limits())
    term = range_term if range_term is None or isinstance(range_term, str) else writer.whole(range_term)
    text = formula if isinstance(formula, str) else writer.whole(formula)
    pins = [pin for _, pin in writer.roots.values()]
    if pins and term is None:
        names = ", ".join(name for name, _ in writer.roots.values())
        text = f"exists {names}. {' and '.join(pins)} and ({text})"
        pins = []
    conditions = " and ".join(writer.conditions + pins)
    if conditions and text == "true":
        text = conditions
    elif conditions and isinstance(formula, str):
        # The text may end in a comment.
        text = f"({text}\n) and {conditions}"
    elif conditions:
        text = f"{conditions} and ({text})"
    return Statement(text, term, writer.symbols)


def to_text(expression: object, limits: Limits | None = None) -> str:
    """A SymPy formula or term in the plain language, without regard to what is assumed of its symbols' signs."""
    writer = _Writer(limits or Limits())
    text = writer.whole(expression)
    if writer.roots:
        raise InputError("a CRootOf can stand only in a whole problem")
    return text


def decimal_of(number: Any) -> str:
    """The decimal that a Float was made from: with as many digits as tell it from all others of its precision."""
    from mpmath import libmp

    digits = libmp.prec_to_dps(number._prec)
    while True:
        text: str = libmp.to_str(number._mpf_, digits)
        if libmp.from_str(text, number._prec, libmp.round_nearest) == number._mpf_:
            return text
        digits += 1


class _Writer:
    """Writes the expressions of one problem. A pair that a method gives is a text and how tightly it binds."""

    def __init__(self, limits: Limits) -> None:
        import sympy

        self.sympy, self.limits = sympy, limits
        # By identity, since sharing can hide a huge text. Each node is kept, so that no other takes its identity.
        self.written: dict[int, tuple[Any, str, int]] = {}
        self.symbols: dict[str, Any] = {}
        self.functions: set[str] = set()  # the names of the elementary ones that have been written
        self.conditions: list[str] = []
        self.roots: dict[Any, tuple[str, str]] = {}  # for each CRootOf, a new variable and the formula that pins it

    def whole(self, expression: object) -> str:
        """The text of a whole formula or term. Refuses a symbol whose name the plain language would misread."""
        try:
            text = self.write(self.expression(expression))
        except RecursionError:
            raise InputError("the SymPy expression is nested too deeply") from None
        for name in self.symbols:
            if len(name) > 1 and all(character in self.symbols for character in name):
                raise InputError(f"the symbol {excerpt(name)} looks like a product of other symbols; rename it")
        if clashes := self.functions & self.symbols.keys():
            raise InputError(f"the symbol '{min(clashes)}' would hide the function of that name; rename it")
        for name, _ in self.roots.values():
            if name in self.symbols:
                raise InputError(f"the name {excerpt(name)} is needed for a CRootOf; rename the symbol")
        return text

    def expression(self, value: object) -> Any:
        """The value as a SymPy object. A collection of relations is their conjunction."""
        sympy = self.sympy
        if isinstance(value, list | tuple | set | frozenset | sympy.Tuple):
            for item in value:
                if isinstance(item, bool):
                    raise InputError(
                        f"the list holds Python's {item}, as `a == b` gives; write an equation as Eq(a, b)"
                    )
                if not isinstance(item, sympy.logic.boolalg.Boolean):
                    raise InputError(
                        f"the list holds {excerpt(str(item))}, which is no SymPy relation such as Eq(a, 0)"
                    )
            return sympy.And(*value)
        if isinstance(value, bool | int | float):
            return sympy.sympify(value)
        if not isinstance(value, sympy.Basic):
            raise InputError(f"expected a SymPy expression, found a {type(value).__name__}")
        return value

    def write(self, node: Any, loosest: int = _CONNECTIVE) -> str:
        """The node's text, in parentheses if it binds less tightly than `loosest`."""
        if id(node) not in self.written:
            self.written[id(node)] = node, *(self.formula(node) or self.term(node))
        _, text, level = self.written[id(node)]
        self.limits.require("input", len(text))
        return text if level >= loosest else f"({text})"

    def join(self, separator: str, nodes: Any, loosest: int) -> str:
        return separator.join([self.write(node, loosest) for node in nodes])

    def call(self, name: str, nodes: Any) -> tuple[str, int]:
        return f"{name}({self.join(', ', nodes, _CONNECTIVE)})", _PRIMARY

    def formula(self, node: Any) -> tuple[str, int] | None:
        """The node's text if it is a formula, and else None."""
        sympy = self.sympy
        if node is sympy.true or node is sympy.false:
            return str(node).lower(), _PRIMARY
        if isinstance(node, sympy.Rel):
            if node.rel_op in ("==", "!=") and any(map(self.is_formula, node.args)):
                text = self.join(" <-> ", node.args, _COMPARISON)
                return text if node.rel_op == "==" else f"not ({text})", _CONNECTIVE
            if any(side in (sympy.oo, -sympy.oo) for side in node.args):
                return self.with_infinity(node), _COMPARISON
            return self.join(f" {node.rel_op.replace('==', '=')} ", node.args, _SUM), _COMPARISON
        if isinstance(node, sympy.Contains):
            return self.membership(*node.args), _PRIMARY
        for kind, connective in (sympy.And, " and "), (sympy.Or, " or "), (sympy.Implies, " -> "):
            if isinstance(node, kind):
                return self.join(connective, node.args, _COMPARISON), _CONNECTIVE
        if isinstance(node, sympy.Not):
            return f"not {self.write(node.args[0], _PRIMARY)}", _COMPARISON
        if isinstance(node, sympy.Equivalent):  # all alike, which a chain of <-> does not say
            first, *rest = [self.write(operand, _COMPARISON) for operand in node.args]
            links = [f"{first} <-> {other}" for other in rest]
            return links[0] if len(links) == 1 else " and ".join(f"({link})" for link in links), _CONNECTIVE
        if isinstance(node, sympy.Xor):
            operands = [self.write(operand, _COMPARISON) for operand in node.args]
            return reduce(lambda left, right: f"not ({left} <-> {right})", operands), _COMPARISON
        if isinstance(node, sympy.ITE):
            condition, then, otherwise = node.args
            if then.is_Symbol and otherwise.is_Symbol:  # two bare branches would be read as terms
                return (
                    f"ite({self.write(condition)}, {self.write(then)} and true, {self.write(otherwise)})",
                    _PRIMARY,
                )
            return self.call("ite", node.args)
        return None

    def with_infinity(self, relation: Any) -> str:
        """Its truth is the same for every real number. The term stays, with its variables and where it is undefined."""
        sympy = self.sympy
        finite = [side for side in relation.args if side not in (sympy.oo, -sympy.oo)]
        holds = relation.func(*(sympy.S.Zero if side in finite else side for side in relation.args))
        term = self.write(finite[0], _SUM) if finite else "0"
        return f"{term} {'=' if holds else '!='} {term}"

    def membership(self, term: Any, members: Any) -> str:
        """`Contains` as comparisons. Refuses a set that does not consist of intervals and points."""
        sympy = self.sympy
        parts = members.args if isinstance(members, sympy.Union) else [members]
        if not all(isinstance(part, sympy.Interval | sympy.FiniteSet) for part in parts):
            raise InputError(
                f"the set {excerpt(str(members))} is not supported: it must consist of intervals and points"
            )
        return self.write(sympy.Or(*(part.as_relational(term) for part in parts)), _PRIMARY)

    def is_formula(self, node: Any) -> bool:
        """Whether the node is surely a formula. A symbol is not, although SymPy counts it as a Boolean."""
        return isinstance(node, self.sympy.logic.boolalg.Boolean) and not node.is_Symbol

    def term(self, node: Any) -> tuple[str, int]:
        """The text of a node that is no formula. Refuses whatever the plain language cannot say."""
        sympy = self.sympy
        if isinstance(node, sympy.Symbol):
            return self.name(node), _PRIMARY
        if isinstance(node, sympy.Rational):
            text = str(fmpz(node.p)) if node.q == 1 else f"{fmpz(node.p)}/{fmpz(node.q)}"
            return text, _PRIMARY if text.isdigit() else _PRODUCT
        if isinstance(node, sympy.Float):
            return self.decimal(node)
        if isinstance(node, sympy.Add):
            first, *rest = [self.write(term, _PRODUCT) for term in node.args]
            return first + "".join(f" - {text[1:]}" if text[0] == "-" else f" + {text}" for text in rest), _SUM
        if isinstance(node, sympy.Mul):
            first, *rest = node.args
            others = self.join("*", rest, _POWER)
            return (
                f"-{others}" if first is sympy.S.NegativeOne else f"{self.write(first, _PRODUCT)}*{others}",
                _PRODUCT,
            )
        if isinstance(node, sympy.Pow):
            return self.power(*node.args)
        if isinstance(node, sympy.Poly):
            if node.domain.is_FiniteField:
                raise InputError("a Poly with a modulus is not supported: variables range over the real numbers")
            return self.write(node.as_expr(), _PRIMARY), _PRIMARY
        if isinstance(node, sympy.CRootOf):
            return self.root(node), _PRIMARY
        if isinstance(node, sympy.AlgebraicNumber):
            return self.write(node.as_expr(), _PRIMARY), _PRIMARY
        if node is sympy.pi or node is sympy.E:
            return "pi" if node is sympy.pi else self.elementary("exp", sympy.S.One), _PRIMARY
        if (name := type(node).__name__) in _ELEMENTARY and type(node) is getattr(sympy, name):
            return self.elementary(name, *node.args), _PRIMARY
        if node is sympy.GoldenRatio:
            return "(1 + sqrt(5))/2", _PRODUCT
        if isinstance(node, sympy.sign):
            operand = self.write(node.args[0], _SUM)
            return f"ite({operand} > 0, 1, ite({operand} < 0, -1, 0))", _PRIMARY
        for kind, function in (sympy.Abs, "abs"), (sympy.Min, "min"), (sympy.Max, "max"):
            if isinstance(node, kind):
                return self.call(function, node.args)
        if isinstance(node, sympy.Piecewise):
            return self.piecewise(node)
        what = excerpt(str(node)) if node.is_Atom else type(node).__name__
        raise InputError(f"{what} is not supported: {_ADVICE.get(what, _SUPPORTED)}")

    def elementary(self, name: str, argument: Any, base: Any = None) -> str:
        """Only a logarithm that SymPy has not evaluated has a base."""
        text = _ELEMENTARY[name].format(self.write(argument))
        self.functions.update(re.findall(r"([a-z]+)\(", _ELEMENTARY[name]))
        return text if base is None else f"({text}/ln({self.write(base)}))"

    def power(self, base: Any, exponent: Any) -> tuple[str, int]:
        """The text of a power, which is defined only where SymPy's is real."""
        if base is self.sympy.E:
            return self.elementary("exp", exponent), _PRIMARY
        if exponent.is_Float:
            exponent = self.sympy.Rational(decimal_of(exponent))
        if not exponent.is_Rational:
            return f"{self.write(base, _PRIMARY)}^{self.write(exponent, _PRIMARY)}", _POWER
        top, bottom = fmpz(exponent.p), fmpz(exponent.q)
        if bottom == 1:
            return f"{self.write(base, _PRIMARY)}^{top}", _POWER
        if top == 1 and bottom == 2:
            return self.call("sqrt", [base])
        if bottom % 2 and not base.is_nonnegative:
            # In SymPy even an odd root of a negative number is not real. An even root is undefined just there.
            return f"({self.write(base, _PRIMARY)}^(1/{2 * bottom}))^{2 * top}", _POWER
        return f"{self.write(base, _PRIMARY)}^({top}/{bottom})", _POWER

    def root(self, root: Any) -> str:
        """The plain language has no term for it, so it becomes a variable that only this root satisfies."""
        if not root.is_real:
            raise InputError(f"{excerpt(str(root))} is not a real number")
        if root not in self.roots:
            name = f"root_{len(self.roots) + 1}"
            terms = [f"{fmpz(c.p)}*{name}^{k}" for (k,), c in root.poly.terms()]
            lower, upper = map(self.write, root.poly.intervals()[root.index][0])
            self.roots[root] = name, f"{' + '.join(terms).replace('+ -', '- ')} = 0 and {lower} <= {name} <= {upper}"
        return self.roots[root][0]

    def decimal(self, number: Any) -> tuple[str, int]:
        """A power of ten is spelled out, since 1e-7 is ambiguous beside a symbol e."""
        digits, _, exponent = decimal_of(number).partition("e")
        if "." in digits:
            digits = digits.rstrip("0").rstrip(".")
        if exponent:
            return f"{digits}*10^{int(exponent)}", _PRODUCT
        return digits, _PRODUCT if digits[0] == "-" else _PRIMARY

    def piecewise(self, node: Any) -> tuple[str, int]:
        """Nested `ite`s. Refuses a `Piecewise` whose last condition is not True."""
        *pieces, (last, condition) = node.args
        if condition is not self.sympy.true:
            raise InputError("a Piecewise must end with the condition True, so that it has a value everywhere")
        opened = [f"ite({self.write(condition)}, {self.write(value)}, " for value, condition in pieces]
        return "".join(opened) + self.write(last, _PRIMARY) + ")" * len(opened), _PRIMARY

    def name(self, symbol: Any) -> str:
        """The symbol's name, with its assumptions noted. Refuses one that no variable can have, or that two share."""
        name: str = symbol.name
        if not is_name(name) or names_a_constant(name):
            raise InputError(f"the symbol {excerpt(name)} cannot be a variable of the plain language; rename it")
        if name not in self.symbols:
            self.symbols[name] = symbol
            self.assume(symbol)
        if self.symbols[name] != symbol:
            raise InputError(f"two different symbols are called {excerpt(name)}")
        return name

    def assume(self, symbol: Any) -> None:
        """Note what the symbol's assumptions say of its sign. They may say nothing else, but that it is real."""
        assumed = symbol.assumptions0
        sign = next((word for word in _SIGNS if assumed.get(word)), None)
        understood = self.sympy.Symbol("x", **{sign or "real": True}).assumptions0.items()
        if not assumed.items() <= understood or assumed.get("complex") and not assumed.get("real"):
            stated = sorted(assumed.items() - understood, key=lambda fact: (not fact[1], len(fact[0]), fact))
            facts = ", ".join(f"{key}={value}" for key, value in stated[:4]) or "complex=True"
            raise InputError(
                f"the symbol {excerpt(symbol.name)} has assumptions ({facts}), but variables range over all real "
                "numbers; assume only that it is real or has a sign, and state other conditions in the formula"
            )
        if sign:
            self.conditions.append(f"{symbol.name} {_SIGNS[sign]} 0")
