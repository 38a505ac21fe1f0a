"""From SymPy to the plain language, which is what a certificate carries. SymPy is imported on first use."""

from functools import reduce
from typing import Any

from flint import fmpz

from ..errors import InputError
from ..limits import Limits
from .places import excerpt
from .plain_tokens import is_name, names_a_constant

# How tightly a text binds, loosest first.
_CONNECTIVE, _COMPARISON, _SUM, _PRODUCT, _POWER, _PRIMARY = range(6)

_SUPPORTED = (
    "supported are rational numbers, floats, symbols, + - * /, integer powers, Abs, Min, Max, Piecewise, "
    "comparisons, And, Or, Not, Implies, Equivalent, Xor and ITE"
)


def to_text(expression: object, limits: Limits | None = None) -> str:
    """A SymPy formula or term in the plain language. Symbols are real variables, or Boolean ones."""
    import sympy

    if isinstance(expression, bool | int | float):
        expression = sympy.sympify(expression)
    if not isinstance(expression, sympy.Basic):
        raise InputError(f"expected a SymPy expression, found a {type(expression).__name__}")
    writer = _Writer(sympy, limits or Limits())
    try:
        text = writer.write(expression)
    except RecursionError:
        raise InputError("the SymPy expression is nested too deeply") from None
    for name in writer.symbols:
        if len(name) > 1 and all(character in writer.symbols for character in name):
            raise InputError(f"the symbol {excerpt(name)} looks like a product of other symbols; rename it")
    return text


class _Writer:
    def __init__(self, sympy: Any, limits: Limits) -> None:
        self.sympy, self.limits = sympy, limits
        self.written: dict[int, tuple[str, int]] = {}  # by identity, since sharing can hide a huge text
        self.symbols: dict[str, Any] = {}
        self.of_every_real = sympy.Symbol("x", real=True).assumptions0.items()

    def write(self, node: Any, loosest: int = _CONNECTIVE) -> str:
        """The node's text, in parentheses if it binds less tightly than `loosest`."""
        if id(node) not in self.written:
            self.written[id(node)] = self.formula(node) or self.term(node)
        text, level = self.written[id(node)]
        self.limits.require("input", len(text))
        return text if level >= loosest else f"({text})"

    def join(self, separator: str, nodes: Any, loosest: int) -> str:
        return separator.join([self.write(node, loosest) for node in nodes])

    def call(self, name: str, nodes: Any) -> tuple[str, int]:
        return f"{name}({self.join(', ', nodes, _CONNECTIVE)})", _PRIMARY

    def formula(self, node: Any) -> tuple[str, int] | None:
        sympy = self.sympy
        if node is sympy.true or node is sympy.false:
            return str(node).lower(), _PRIMARY
        if isinstance(node, sympy.Rel):
            if node.rel_op in ("==", "!=") and any(map(self.is_formula, node.args)):
                text = self.join(" <-> ", node.args, _COMPARISON)
                return text if node.rel_op == "==" else f"not ({text})", _CONNECTIVE
            return self.join(f" {node.rel_op.replace('==', '=')} ", node.args, _SUM), _COMPARISON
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

    def is_formula(self, node: Any) -> bool:
        return isinstance(node, self.sympy.logic.boolalg.Boolean) and not node.is_Symbol

    def term(self, node: Any) -> tuple[str, int]:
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
            if not node.exp.is_Integer:
                cause = f"the exponent {excerpt(str(node.exp))} is not supported: it must be an integer"
                raise InputError(cause)
            return f"{self.write(node.base, _PRIMARY)}^{fmpz(node.exp.p)}", _POWER
        for kind, function in (sympy.Abs, "abs"), (sympy.Min, "min"), (sympy.Max, "max"):
            if isinstance(node, kind):
                return self.call(function, node.args)
        if isinstance(node, sympy.Piecewise):
            return self.piecewise(node)
        what = excerpt(str(node)) if node.is_Atom else type(node).__name__
        raise InputError(f"{what} is not supported: {_SUPPORTED}")

    def decimal(self, number: Any) -> tuple[str, int]:
        """A power of ten is spelled out, since 1e-7 is ambiguous beside a symbol e."""
        digits, _, exponent = str(number).partition("e")
        if "." in digits:
            digits = digits.rstrip("0").rstrip(".")
        if exponent:
            return f"{digits}*10^{int(exponent)}", _PRODUCT
        return digits, _PRODUCT if digits[0] == "-" else _PRIMARY

    def piecewise(self, node: Any) -> tuple[str, int]:
        *pieces, (last, condition) = node.args
        if condition is not self.sympy.true:
            raise InputError("a Piecewise must end with the condition True, so that it has a value everywhere")
        opened = [f"ite({self.write(condition)}, {self.write(value)}, " for value, condition in pieces]
        return "".join(opened) + self.write(last, _PRIMARY) + ")" * len(opened), _PRIMARY

    def name(self, symbol: Any) -> str:
        name: str = symbol.name
        if not is_name(name) or names_a_constant(name):
            raise InputError(f"the symbol {excerpt(name)} cannot be a variable of the plain language; rename it")
        if self.symbols.setdefault(name, symbol) != symbol:
            raise InputError(f"two different symbols are called {excerpt(name)}")
        assumed = symbol.assumptions0
        if not assumed.items() <= self.of_every_real or assumed.get("complex") and not assumed.get("real"):
            stated = sorted(assumed.items() - self.of_every_real, key=lambda fact: (not fact[1], len(fact[0]), fact))
            facts = ", ".join(f"{key}={value}" for key, value in stated[:4]) or "complex=True"
            raise InputError(
                f"the symbol {excerpt(name)} has assumptions ({facts}), but variables range over all real "
                "numbers; use a plain or a real symbol, and state conditions in the formula"
            )
        return name
