"""A sentence with elementary functions as a script for cvc5, in the logic QF_NRAT.

A logarithm or a root is a constant with its defining equation.
"""

from attrs import Factory, define

from bkr_checker.coq.written import Written

from .reading import Sentence, simplified
from .translation import Script

_OPERATORS = {
    "Plus": "+",
    "Minus": "-",
    "Opposite": "-",
    "Times": "*",
    "Divide": "/",
    "Abs": "abs",
    "If": "ite",
    "Not": "not",
    "And": "and",
    "Or": "or",
    "Implies": "=>",
    "Iff": "=",
    **{name: name for name in ("exp", "sin", "cos", "tan")},
    **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan")},
}
_CONSTANTS = {"Truth": "true", "Falsity": "false", "pi": "real.pi"}


class _InnerQuantifier(Exception):
    """A constant cannot stand for a logarithm or a root there."""


def to_transcendental_script(sentence: Sentence) -> Script | None:
    """It asks if the sentence is surely true. None unless all quantifiers stand in front, and are of one kind."""
    writer = _Writer()
    formula = sentence.guarded
    kind = formula.constructor
    while formula.constructor == kind and kind in ("Forall", "Exists"):
        _, block, formula = formula.arguments
        writer.constants += [f"x{variable}" for variable in block]
    try:
        body = writer.write(formula)
    except _InnerQuantifier:
        return None
    is_negated = kind != "Exists"
    lines = [
        "(set-logic QF_NRAT)",
        *(f"(declare-fun {name} () Real)" for name in writer.constants),
        *(f"(assert {text})" for text in [*writer.definitions, f"(not {body})" if is_negated else body]),
        "(check-sat)\n",
    ]
    meanings = {"sat": "false", "unsat": "true"} if is_negated else {"sat": "true", "unsat": "false"}
    return Script("\n".join(lines), meanings)


@define
class _Writer:
    """cvc5 has no logarithm and no higher root, so logarithms and roots are constants with definitions."""

    constants: list[str] = Factory(list)
    definitions: list[str] = Factory(list)
    _defined: dict[tuple[str, str], str] = Factory(dict)

    def write(self, node: Written) -> str:
        name, *operands = simplified(node)
        match name, *[self.write(operand) if isinstance(operand, Written) else operand for operand in operands]:
            case "Integer", number:
                return _integer(number)
            case "Decimal", digits, places:
                return f"(/ {_integer(digits)} {_integer(10**places)})"
            case "Real", variable:
                return f"x{variable}"
            case "Power", base, exponent:
                return _power(base, exponent)
            case "Min" | "Max", left, right:
                return f"(let ((s {left}) (t {right})) (ite ({'<' if name == 'Min' else '>'} s t) s t))"
            case "ln", argument:
                return self._constant("(=> (> {t} 0) (= (exp {v}) {t}))", argument)
            case "Root", index, radicand:
                equation = f"(= {_power('{v}', index)} {{t}})"
                return self._constant(
                    equation if index % 2 else f"(=> (>= {{t}} 0) (and (>= {{v}} 0) {equation}))", radicand
                )
            case "Compare", relation, left, right:
                return f"({relation.replace('!=', 'distinct')} {left} {right})"
            case _, *texts if name in _OPERATORS:
                return f"({_OPERATORS[name]} {' '.join(texts)})"
            case [_]:
                return _CONSTANTS[name]
        raise _InnerQuantifier

    def _constant(self, definition: str, argument: str) -> str:
        """The constant v that the definition ties to the argument t."""
        if (definition, argument) not in self._defined:
            name = self._defined[definition, argument] = f"v{len(self._defined)}"
            self.constants.append(name)
            self.definitions.append(definition.format(v=name, t=argument))
        return self._defined[definition, argument]


def _integer(number: int) -> str:
    return f"(- {-number}.0)" if number < 0 else f"{number}.0"


def _power(base: str, exponent: int) -> str:
    return f"(let ((t {base})) (* 1.0 1.0{' t' * exponent}))"
