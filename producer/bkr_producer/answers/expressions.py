"""Turns terms with elementary functions into plain data, and writes them in the plain language.

A term is a straight-line program: a list of steps, each made of earlier ones. So what the statement shares stays
shared, and nothing recurses when a term is printed, or is sent from one process to another.
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import groupby

from flint import fmpq

from .. import syntax
from ..signs import SYMBOLS
from .operations import Operation
from .values import Expression, Step, Value, show_value

# Definitions can make the text of a term exponentially longer than the statement.
LONGEST_TEXT = 100_000
MOST_FOLDED_BITS = 2_000

_CONNECTIVES = {syntax.And: "and", syntax.Or: "or", syntax.Not: "not", syntax.Iff: "<->"}
# How tightly a text binds, loosest first.
_CONNECTIVE, _COMPARISON, _SUM, _PRODUCT, _POWER, _PRIMARY = range(6)


class QuantifierError(Exception):
    """The term holds a quantifier, which no step can express."""


def expression(term: syntax.Term, approximation: str, values: Mapping[syntax.Variable, Value]) -> Expression:
    """The term's value, where its variables have these. Call it inside `limits.deep_recursion()`."""
    return Expression(plain_text(steps_of(term, {})), approximation, steps_of(term, values))


def steps_of(node: syntax.Term | syntax.Formula, values: Mapping[syntax.Variable, Value]) -> tuple[Step, ...]:
    """The steps of the node, which is the last, with these values put in and roots and applications written out."""
    steps = _Steps(values)
    last = steps.of(node)
    return tuple(steps.list[: last + 1])


class _Steps:
    """Builds the list of steps, and folds small constants. Each method that adds a step returns its place."""

    def __init__(self, values: Mapping[syntax.Variable, Value]) -> None:
        self.values = values
        self.list: list[Step] = []
        self._places: dict[syntax.Term | syntax.Formula | syntax.Variable, int] = {}

    def of(self, node: syntax.Term | syntax.Formula | syntax.Variable) -> int:
        """The place of the node's step, which is made only once."""
        if node not in self._places:
            self._places[node] = self._variable(node) if isinstance(node, syntax.Variable) else self._node(node)
        return self._places[node]

    def _add(self, step: Step) -> int:
        self.list.append(step)
        return len(self.list) - 1

    def _number(self, number: fmpq) -> int:
        return self._add(Fraction(int(number.p), int(number.q)))

    def _apply(self, name: str, *operands: int) -> int:
        return self._add(Operation(name, operands))

    def _variable(self, variable: syntax.Variable) -> int:
        """The step for what a variable stands for: a function's application, a root, its value, or else its name."""
        if application := variable.application:
            if application.kind == "pi":
                return self._apply("pi")
            names = ("cos", "sin") if application.kind == "circle" else (application.kind,)
            return self._apply(names[application.variables.index(variable)], self.of(application.argument))
        if variable.radicand:
            return self._apply("^", self.of(variable.radicand), self._number(fmpq(1, variable.degree)))
        if variable.root_object:
            coefficients, rank = variable.root_object
            x = syntax.Variable(-1, "x")
            terms: list[syntax.Term] = [syntax.Monomial(c, x if k else None, k) for k, c in enumerate(coefficients)]
            return self._apply("root-obj", self.of(syntax.Sum(terms[::-1])), self._add(rank))
        return self._add(self.values.get(variable, variable.name))

    def _node(self, node: syntax.Term | syntax.Formula) -> int:
        """The step for a term or a formula, after those of its parts."""
        match node:
            case syntax.Monomial(coefficient, variable, exponent):
                if variable is None or not coefficient and not variable.hidden:
                    return self._number(coefficient)
                return self._product([self._number(coefficient), self._power(self.of(variable), exponent)])
            case syntax.Sum(terms):
                return self._joined("+", [self.of(term) for term in terms])
            case syntax.Product(factors):
                return self._product([self.of(factor) for factor in factors])
            case syntax.Power(base, exponent):
                return self._power(self.of(base), exponent)
            case syntax.Quotient(numerator, denominator):
                return self._quotient(self.of(numerator), self.of(denominator))
            case syntax.Ite():
                variable = _guarded_variable(node)
                return self.of(variable) if variable else self._apply("ite", *map(self.of, syntax.parts(node)))
            case syntax.Compare(syntax.Monomial(variable=syntax.Variable(boolean=True) as boolean)):
                return self.of(boolean)
            case syntax.Compare(left, right, relation):
                return self._apply(SYMBOLS[relation], self.of(left), self.of(right))
            case syntax.And([]) | syntax.Or([]):
                return self._add(isinstance(node, syntax.And))
            case syntax.Exists():
                raise QuantifierError
        return self._apply(_CONNECTIVES[type(node)], *[self.of(part) for part in syntax.parts(node)])

    def _small_number(self, place: int) -> Fraction | None:
        """The step at this place, if it is a rational that is short enough to compute with."""
        step = self.list[place]
        return step if isinstance(step, Fraction) and _bits(step) <= MOST_FOLDED_BITS else None

    def _power(self, base: int, exponent: int) -> int:
        """The step for a power, which is computed if it is a small number."""
        number = self._small_number(base)
        if number is not None and _bits(number) * exponent <= MOST_FOLDED_BITS:
            return self._add(number**exponent)
        return base if exponent == 1 else self._apply("^", base, self._add(Fraction(exponent)))

    def _product(self, factors: list[int]) -> int:
        """The step for a product, in which a run of equal factors becomes a power."""
        return self._joined("*", [self._power(factor, len(list(run))) for factor, run in groupby(factors)])

    def _quotient(self, numerator: int, denominator: int) -> int:
        """The step for a quotient, which is computed for small numbers, and has no denominator of 1."""
        top, bottom = self._small_number(numerator), self._small_number(denominator)
        if top is not None and bottom:
            return self._add(top / bottom)
        return numerator if bottom == 1 else self._apply("/", numerator, denominator)

    def _joined(self, name: str, operands: list[int]) -> int:
        """The step for a sum or a product. Its small numbers are folded into the last summand, or the first factor."""
        numbers = [number for number in map(self._small_number, operands) if number is not None]
        others = [operand for operand in operands if self._small_number(operand) is None]
        number = Fraction(sum(numbers) if name == "+" else math.prod(numbers))
        if not others or number != (0 if name == "+" else 1):
            others.insert(len(others) if name == "+" else 0, self._add(number))
        return others[0] if len(others) == 1 else self._apply(name, *others)


def _bits(number: Fraction) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()


def _guarded_variable(ite: syntax.Ite) -> syntax.Variable | None:
    """The variable of a root or an application, if the ite only says where that is defined."""
    match ite:
        case syntax.Ite(condition, syntax.Monomial(1, syntax.Variable() as variable, 1) as then, otherwise):
            if variable.radicand:
                return variable if isinstance(otherwise, syntax.Quotient) else None
            if variable.application and isinstance(condition, syntax.Compare):
                is_guard = condition.left is variable.application.argument
                return variable if is_guard and (variable.application.kind == "ln" or otherwise is then) else None
    return None


def plain_text(steps: tuple[Step, ...]) -> str:
    """The term in the plain language. Its only values are rational."""
    written: list[tuple[str, int]] = []
    for step in steps:
        if isinstance(step, Operation):
            text, level = _plain_operation(step.operator, [written[place] for place in step.operands])
        else:
            text = show_value(step) if isinstance(step, Fraction | bool) else str(step)
            level = _PRODUCT if isinstance(step, Fraction) and not text.isdigit() else _PRIMARY
        written.append((text if len(text) <= LONGEST_TEXT else f"{text[:LONGEST_TEXT]}...", level))
    return written[-1][0]


def _plain_operation(name: str, operands: list[tuple[str, int]]) -> tuple[str, int]:
    """The text of an operation, and how tightly it binds, from the same for its operands."""

    def texts(loosest: int) -> list[str]:
        """The operands' texts, in parentheses if they bind less tightly than this."""
        return [text if level >= loosest else f"({text})" for text, level in operands]

    match name:
        case "+":
            first, *rest = texts(_SUM)
            return first + "".join(f" - {text[1:]}" if text[0] == "-" else f" + {text}" for text in rest), _SUM
        case "*":
            first, *rest = texts(_PRODUCT)
            others = "*".join(f"({text})" if text[0] == "-" else text for text in rest)
            return f"-{others}" if first == "-1" else f"{first}*{others}", _PRODUCT
        case "/":
            return f"{texts(_PRODUCT)[0]}/{texts(_POWER)[1]}", _PRODUCT
        case "^":
            return (
                (f"sqrt({operands[0][0]})", _PRIMARY)
                if operands[1][0] == "1/2"
                else ("^".join(texts(_PRIMARY)), _POWER)
            )
        case "not":
            return f"not {texts(_PRIMARY)[0]}", _COMPARISON
        case "and" | "or" | "<->":
            return f" {name} ".join(texts(_COMPARISON)), _CONNECTIVE
        case _ if name in SYMBOLS.values():
            return f" {name} ".join(texts(_SUM)), _COMPARISON
    return f"{name}({', '.join(texts(_CONNECTIVE))})" if operands else name, _PRIMARY
