"""What a solver says to each command of an SMT-LIB script."""

from fractions import Fraction

from flint import fmpq, fmpz

from .. import syntax
from ..answers.results import Answer, Options
from ..answers.values import AlgebraicNumber, Number
from ..errors import LimitError
from ..prover import answer_question
from ..reading.build import variable_formula, variable_term
from ..reading.smtlib import Command, quote, show
from ..signs import NEGATIVE, POSITIVE, ZERO
from .console import printable
from .report import charts

INFO = {":name": '"bkr-cert"', ":authors": '"the bkr-cert authors"', ":error-behavior": "immediate-exit"}
# Options whose values no set-option changes.
FIXED_OPTIONS = {
    ":produce-models": "true",
    ":regular-output-channel": '"stdout"',
    ":diagnostic-output-channel": '"stderr"',
}
# Commands after which the last model still stands.
QUERIES = ("get-", "echo", "set-info", "set-option", "eval", "simplify", "display", "help")
UNSUPPORTED = ("get-", "eval", "simplify", "display", "help")


def _string(text: str) -> str:
    return '"' + printable(text).replace('"', '""') + '"'


def error_response(cause: str) -> str:
    return f"(error {_string(cause)})"


class Responder:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.answers: list[Answer] = []
        self.model: dict[syntax.Variable, Number | bool] | None = None
        self.print_success = False

    def respond(self, command: Command) -> list[str]:
        """The lines to print."""
        words = [show(argument) for argument in command.arguments] if command.name.startswith(QUERIES) else []
        if not command.name.startswith(QUERIES):
            self.model = None
        if command.question:
            return self._check_sat(command.question)
        if command.name in ("get-model", "get-value"):
            if self.model is None:
                return [error_response("there is no model: the last command was not a check-sat that gave sat")]
            return _model(self.model) if command.name == "get-model" else [self._values(command, self.model)]
        match command.name, words:
            case "echo", [text]:
                return [printable(text) if text.startswith('"') else _string(text)]
            case "echo", _:
                return [error_response("echo takes one string")]
            case "get-info", [key]:
                return [self._info(key)]
            case "get-option", [":print-success"]:
                return [_show(self.print_success)]
            case "get-option", [key] if key in FIXED_OPTIONS:
                return [FIXED_OPTIONS[key]]
            case "set-option", [":print-success", "true" | "false" as value]:
                self.print_success = value == "true"
            case "set-option", [":print-success", *_]:
                return [error_response(":print-success takes true or false")]
            case name, _ if name.startswith(UNSUPPORTED):
                return ["unsupported"]
        return ["success"] if self.print_success else []

    def _info(self, key: str) -> str:
        if key == ":version":
            from .version import version

            return f"(:version {_string(version())})"
        if key == ":reason-unknown":
            if not self.answers or not (reason := self.answers[-1].reason):
                return error_response("no check-sat has just given unknown")
            return "(:reason-unknown timeout)" if reason.startswith("limit 'time'") else "(:reason-unknown incomplete)"
        return f"({key} {INFO[key]})" if key in INFO else "unsupported"

    def _check_sat(self, question: syntax.Question) -> list[str]:
        answer = answer_question(question, True, self.options)
        self.answers.append(answer)
        if answer.witness is not None and isinstance(question.formula, syntax.Exists):
            self.model = dict(zip(question.formula.block, answer.witness.values(), strict=True))
        return [answer.text, *(f"; {printable(line)}" for line in charts(answer))]

    def _values(self, command: Command, model: dict[syntax.Variable, Number | bool]) -> str:
        if command.error:
            return error_response(str(command.error))
        pairs = []
        for text, term in command.terms:
            try:
                value = self._value(term, model)
            except LimitError as error:  # the term is no part of the statement, so the answers stand
                return error_response(f"the value of {text} is unknown: {error}")
            if value is None:
                return error_response(f"the value of {text} is unknown")
            pairs.append(f"({printable(text)} {_show(value)})")
        return f"({' '.join(pairs)})"

    def _value(
        self, term: syntax.Term | syntax.Formula, model: dict[syntax.Variable, Number | bool]
    ) -> Number | bool | None:
        """Decide which value a new variable must have to equal the term in the model."""
        if isinstance(term, syntax.Monomial) and term.variable and term.coefficient == 1 == term.exponent:
            return model[term.variable]
        result = syntax.Variable(2**53 - 1, "", isinstance(term, syntax.Formula))
        if isinstance(term, syntax.Formula):
            definition: syntax.Formula = syntax.Iff(variable_formula(result), term)
        else:
            definition = syntax.Compare(variable_term(result), term, ZERO)
        body = syntax.And([*(_pin(variable, value) for variable, value in model.items()), definition])
        question = syntax.Question(syntax.Exists(None, [*model, result], body), [])
        options = Options(limits=self.options.limits, timeout=self.options.timeout)
        witness = answer_question(question, True, options).witness
        return None if witness is None else list(witness.values())[-1]


def _pin(variable: syntax.Variable, value: Number | bool) -> syntax.Formula:
    def compare(number: Fraction, signs: int) -> syntax.Formula:
        return syntax.Compare(variable_term(variable), syntax.Monomial(fmpq(*number.as_integer_ratio())), signs)

    if not isinstance(value, AlgebraicNumber):
        return compare(Fraction(value), ZERO)
    terms: list[syntax.Term] = [
        syntax.Monomial(fmpq(c), variable if k else None, k) for k, c in enumerate(value.coefficients)
    ]
    root = syntax.Compare(syntax.Sum(terms), syntax.Monomial(fmpq(0)), ZERO)
    return syntax.And([root, compare(value.lower, POSITIVE), compare(value.upper, NEGATIVE)])


def _model(model: dict[syntax.Variable, Number | bool]) -> list[str]:
    lines = [
        f"  (define-fun {printable(quote(v.name))} () {'Bool' if v.boolean else 'Real'} {_show(value)})"
        for v, value in model.items()
    ]
    return ["(", *lines, ")"]


def _show(value: Number | bool) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, AlgebraicNumber):
        # SMT-LIB has no notation for these. This is z3's: a polynomial, and the root's place from the left.
        terms = [
            _signed(str(abs(fmpz(c))), c) if k == 0 else f"(* {_signed(str(abs(fmpz(c))), c)} (^ x {k}))"
            for k, c in enumerate(value.coefficients)
            if c
        ]
        return f"(root-obj (+ {' '.join(reversed(terms))}) {value.rank() + 1})"
    top = f"{abs(fmpz(value.numerator))}.0"
    return _signed(top if value.denominator == 1 else f"(/ {top} {fmpz(value.denominator)}.0)", value.numerator)


def _signed(magnitude: str, sign: int) -> str:
    return f"(- {magnitude})" if sign < 0 else magnitude
