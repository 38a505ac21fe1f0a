"""Defines the steps that apply an operator or a function (see `expressions`), and converts a list of steps to SymPy."""

import operator
from collections.abc import Sequence
from typing import Any, NamedTuple


class Operation(NamedTuple):
    """An operator or a function, applied to the steps at these places."""

    operator: str
    operands: tuple[int, ...]


def to_sympy(steps: Sequence[object]) -> Any:
    """The term in SymPy. A step that is a value converts itself."""
    import sympy

    def power(base: Any, exponent: Any) -> Any:
        """The real power for a rational exponent. SymPy's own odd root of a negative number is not real."""
        return sympy.real_root(base, exponent.q) if exponent.q > 1 and exponent.q % 2 else base**exponent

    functions: dict[str, Any] = {
        "+": sympy.Add,
        "*": sympy.Mul,
        "/": operator.truediv,
        "^": power,
        "<": sympy.Lt,
        "<=": sympy.Le,
        "=": sympy.Eq,
        "!=": sympy.Ne,
        ">=": sympy.Ge,
        ">": sympy.Gt,
        "not": sympy.Not,
        "and": sympy.And,
        "or": sympy.Or,
        "<->": sympy.Equivalent,
        **{name: getattr(sympy, name) for name in ("exp", "ln", "sin", "cos", "atan")},
        "pi": lambda: sympy.pi,
        "ite": lambda condition, then, otherwise: sympy.Piecewise((then, condition), (otherwise, True)),
        "root-obj": lambda polynomial, rank: sympy.real_roots(polynomial, radicals=False)[rank - 1],
    }
    results: list[Any] = []
    for step in steps:
        if isinstance(step, Operation):
            results.append(functions[step.operator](*(results[place] for place in step.operands)))
        else:
            results.append(sympy.Symbol(step) if isinstance(step, str) else sympy.sympify(step))
    return results[-1]
