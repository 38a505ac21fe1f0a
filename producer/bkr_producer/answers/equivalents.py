"""Holds an equivalent, a formula without quantifiers, as text that can also become a SymPy formula."""

from collections.abc import Mapping
from typing import Any

from .. import syntax
from ..limits import Limits
from ..signs import SYMBOLS


class Equivalent(str):
    """A formula in the plain language. `symbols` are those of the problem, if that came from SymPy."""

    symbols: Mapping[str, Any] = {}

    def to_sympy(self) -> Any:
        """The formula in SymPy, with the problem's own symbols where it had any."""
        import sympy

        from ..reading.plain import read_plain

        return _Converter(sympy, self.symbols).formula(read_plain(str(self), Limits.unbounded()).formula)


class _Converter:
    """Turns the syntax tree of an equivalent into SymPy's formulas and expressions."""

    def __init__(self, sympy: Any, symbols: Mapping[str, Any]) -> None:
        self.sympy, self.symbols = sympy, symbols

    def symbol(self, variable: syntax.Variable) -> Any:
        """The problem's own symbol for the variable, or else a new one of that name."""
        return self.symbols.get(variable.name, self.sympy.Symbol(variable.name))

    def formula(self, node: syntax.Formula) -> Any:
        """The formula in SymPy. The definitions of its radicals are dropped, since `term` writes those out."""
        sympy = self.sympy
        match node:
            case syntax.And():
                return sympy.And(*map(self.formula, node.operands))
            case syntax.Or():
                return sympy.Or(*map(self.formula, node.operands))
            case syntax.Not():
                return sympy.Not(self.formula(node.operand))
            case syntax.Iff():
                return sympy.Equivalent(self.formula(node.left), self.formula(node.right))
            case syntax.Compare(left=syntax.Monomial(variable=syntax.Variable(boolean=True) as variable)):
                return self.symbol(variable)
            case syntax.Compare():
                relation = SYMBOLS[node.relation]
                return sympy.Rel(self.term(node.left), self.term(node.right), "==" if relation == "=" else relation)
            case syntax.Exists(body=syntax.And([*_, body])):
                # The quantifier is that of the roots, whose definitions come first.
                return self.formula(body)
        raise ValueError("an equivalent has no quantifier")

    def term(self, node: syntax.Term) -> Any:
        """The term in SymPy, with a radical in place of each variable that stands for one."""
        sympy = self.sympy
        match node:
            case syntax.Monomial():
                coefficient = sympy.Rational(int(node.coefficient.p), int(node.coefficient.q))
                return coefficient * self.symbol(node.variable) ** node.exponent if node.variable else coefficient
            case syntax.Sum():
                return sympy.Add(*map(self.term, node.terms))
            case syntax.Product():
                return sympy.Mul(*map(self.term, node.factors))
            case syntax.Power():
                return self.term(node.base) ** node.exponent
            case syntax.Quotient():
                return self.term(node.numerator) / self.term(node.denominator)
            case syntax.Ite(then=syntax.Monomial(variable=syntax.Variable(radicand=radicand) as root)) if radicand:
                return self.root(self.term(radicand), root.degree)
        raise ValueError("an equivalent has only polynomials, quotients and roots")

    def root(self, radicand: Any, degree: int) -> Any:
        """The real root of this degree. SymPy's odd root of a negative number is not real, so the sign is taken out."""
        sympy = self.sympy
        if degree % 2 == 0 or radicand.is_nonnegative:
            return sympy.root(radicand, degree)
        return sympy.sign(radicand) * sympy.root(sympy.Abs(radicand), degree)
