"""A problem as the SMT-LIB script that the peers get."""

from attrs import Factory, define, frozen
from flint import fmpq

from bkr_producer import Limits, syntax
from bkr_producer.definedness import Definedness
from bkr_producer.reading.decoding import is_smtlib
from bkr_producer.reading.plain import read_plain
from bkr_producer.signs import SYMBOLS


@frozen
class Script:
    text: str
    meanings: dict[str, str] = Factory(dict)
    """What `sat` and `unsat` say about the plain sentence that the script came from."""

    def answers(self, responses: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(self.meanings.get(response, response) for response in responses)


def to_script(text: str) -> Script | None:
    """None for a formula with a free variable, since the peers only decide.

    The outermost quantifiers become constants, so that a sentence without alternation is in QF_NRA. SMT-LIB gives a
    quotient by zero some value, so the script asks if the sentence is surely true, and its "false" covers "undefined".
    """
    if is_smtlib(text):
        return Script(text)
    question = read_plain(text, Limits())
    if question.free:
        return None
    formula = question.formula
    if _has_quotient(formula):
        formula = Definedness(question.quantifiers).surely(formula)
    core, negated = _without_negations(formula)
    constants = []
    while isinstance(core, syntax.Exists):
        constants += core.block
        inner, inner_negated = _without_negations(core.body)
        core = syntax.Not(inner) if inner_negated else inner
    scope = Scope()
    assertion = scope.closed(core)
    lines = [
        f"(set-logic {'NRA' if scope.has_quantifier else 'QF_NRA'})",
        *(f"(declare-fun {_name(variable)} () Real)" for variable in constants),
        f"(assert {assertion})",
        "(check-sat)\n",
    ]
    meanings = {"sat": "false", "unsat": "true"} if negated else {"sat": "true", "unsat": "false"}
    return Script("\n".join(lines), meanings)


@define
class Scope:
    """The body of one quantifier, with the `let` bindings that share its powers."""

    names: dict[str, str] = Factory(dict)
    written: dict[object, str] = Factory(dict)
    has_quantifier: bool = False

    def closed(self, formula: syntax.Formula) -> str:
        body = self.write(formula)
        bindings = "".join(f"(let (({name} {term}))\n" for term, name in self.names.items())
        return bindings + body + ")" * len(self.names)

    def write(self, node: syntax.Formula | syntax.Term) -> str:
        if node not in self.written:
            self.written[node] = self._write_anew(node)
        return self.written[node]

    def _write_anew(self, node: syntax.Formula | syntax.Term) -> str:
        if isinstance(node, syntax.Exists):
            self.has_quantifier = True
            block = " ".join(f"({_name(variable)} Real)" for variable in node.block)
            return f"(exists ({block}) {Scope().closed(node.body)})"
        parts = [self.write(part) for part in syntax.parts(node)]
        match node:
            case syntax.Monomial(variable=None):
                return _number(node.coefficient)
            case syntax.Monomial():
                power = self._power(_name(node.variable), node.exponent)
                return power if node.coefficient == 1 else f"(* {_number(node.coefficient)} {power})"
            case syntax.Power():
                return self._power(self._shared(parts[0]), node.exponent)
            case syntax.Ite(then=syntax.Monomial(variable=syntax.Variable(hidden=True))):
                # A root. Its definition fixes the variable, and where it is undefined no comparison looks at it.
                return parts[1]
            case syntax.Ite():
                # Nested abs, min and max use their operands twice, and would double at each level.
                return self._shared(_apply("ite", parts))
            case syntax.Compare():
                return _apply(SYMBOLS[node.relation].replace("!=", "distinct"), parts)
            case syntax.And() | syntax.Or() if not parts:
                return "true" if isinstance(node, syntax.And) else "false"
            case syntax.And() | syntax.Or() | syntax.Sum() | syntax.Product() if len(parts) == 1:
                return parts[0]
        return _apply(OPERATORS[type(node)], parts)

    def _power(self, base: str, exponent: int) -> str:
        if exponent == 1:
            return base
        if exponent % 2:
            return self._shared(f"(* {base} {self._power(base, exponent - 1)})")
        root = self._power(base, exponent // 2)
        return self._shared(f"(* {root} {root})")

    def _shared(self, term: str) -> str:
        return self.names.setdefault(term, f"t{len(self.names)}")


OPERATORS = {
    syntax.Sum: "+",
    syntax.Product: "*",
    syntax.Quotient: "/",
    syntax.Not: "not",
    syntax.And: "and",
    syntax.Or: "or",
    syntax.Iff: "=",
}


def _has_quotient(formula: syntax.Formula) -> bool:
    """A root holds one too."""
    pending, seen = [formula], set()
    while pending:
        node = pending.pop()
        if isinstance(node, syntax.Quotient):
            return True
        if node not in seen:
            seen.add(node)
            pending += syntax.parts(node)
    return False


def _without_negations(formula: syntax.Formula) -> tuple[syntax.Formula, bool]:
    negated = False
    while isinstance(formula, syntax.Not):
        formula, negated = formula.operand, not negated
    return formula, negated


def _apply(operator: str, operands: list[str]) -> str:
    return f"({operator} {' '.join(operands)})"


def _name(variable: syntax.Variable) -> str:
    return f"x{variable.number}"


def _number(value: fmpq) -> str:
    magnitude = f"{abs(value.p)}" if value.q == 1 else f"(/ {abs(value.p)} {value.q})"
    return f"(- {magnitude})" if value < 0 else magnitude
