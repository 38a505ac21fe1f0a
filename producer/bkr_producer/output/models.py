"""Models and values, as SMT-LIB writes them."""

from fractions import Fraction
from typing import cast

from flint import fmpz

from .. import syntax
from ..answers.operations import Operation
from ..answers.optima import Optimum
from ..answers.results import Answer, Options
from ..answers.values import AlgebraicNumber, Expression, Number, Step, Value
from ..optima.sentences import pin
from ..questions import answer_question
from ..reading.build import variable_formula, variable_term
from ..reading.smtlib import quote, read_script
from ..signs import ZERO
from .console import printable

Model = dict[syntax.Variable, Value]  # of the declared constants

# Operators that SMT-LIB, as cvc5 and dReal write it, spells differently from the plain language.
_SPELLINGS = {"ln": "log", "atan": "arctan", "pi": "real.pi", "!=": "distinct", "<->": "="}
# A longer term gets a name, so that a term that shares its parts stays as short as it is.
LONGEST_OPERAND = 1000


def value_in(
    model: Model, term: syntax.Term | syntax.Formula, roots: dict[syntax.Variable, syntax.Formula], options: Options
) -> Value | None:
    """Decide which value a new variable must have to equal the term, which may hold these roots."""
    if isinstance(term, syntax.Monomial) and term.variable in model and term.coefficient == 1 == term.exponent:
        return model[term.variable]
    is_algebraic = not any(isinstance(value, Expression) for value in model.values())
    if not is_algebraic or any(map(syntax.holds_application, [term, *roots.values()])):
        return _elementary_value(model, term, options)
    result = syntax.Variable(2**53 - 1, "", isinstance(term, syntax.Formula))
    if isinstance(term, syntax.Formula):
        definition: syntax.Formula = syntax.Iff(variable_formula(result), term)
    else:
        definition = syntax.Compare(variable_term(result), term, ZERO)
    body = syntax.And([*(_pin(variable, value) for variable, value in model.items()), *roots.values(), definition])
    block = sorted([*model, *roots, result], key=lambda variable: variable.number)
    return _last_value(_answer(syntax.Question(syntax.Exists(None, block, body), []), options))


def _elementary_value(model: Model, term: syntax.Term | syntax.Formula, options: Options) -> Value | None:
    """The same, with the model's values put into the term. So equal applications become one, and need no proof."""
    from ..answers.expressions import QuantifierError, steps_of

    try:
        with options.limits.deep_recursion():
            closed = _term_text(steps_of(term, model))
    except QuantifierError:
        return None
    is_formula = isinstance(term, syntax.Formula)
    script = f"(assert {closed})" if is_formula else f"(declare-const value Real) (assert (= value {closed}))"
    *_, asked = read_script([script, "(check-sat)"], options.limits, options.timeout)
    assert asked.question
    answer = _answer(asked.question, options)
    return {"sat": True, "unsat": False}.get(answer.text) if is_formula else _last_value(answer)


def _answer(question: syntax.Question, options: Options) -> Answer:
    """Decide a side question as a check-sat, with the run's limits and none of its other options."""
    return answer_question(question, True, Options(limits=options.limits, timeout=options.timeout))


def _last_value(answer: Answer) -> Value | None:
    """The value of the witness's last variable, or None if there is no witness."""
    return None if answer.witness is None else list(answer.witness.values())[-1]


def _pin(variable: syntax.Variable, value: Value) -> syntax.Formula:
    """A formula that holds just where the variable has this value."""
    assert not isinstance(value, Expression)
    return pin(variable, Fraction(value) if isinstance(value, bool) else value)


def model_lines(model: Model) -> list[str]:
    """The response to get-model: a define-fun for each constant."""
    lines = [
        f"  (define-fun {printable(quote(v.name))} () {'Bool' if v.boolean else 'Real'} {show_value(value)})"
        for v, value in model.items()
    ]
    return ["(", *lines, ")"]


def show_value(value: Value) -> str:
    """An exact value as an SMT-LIB term."""
    if isinstance(value, Expression):
        return _term_text(value.steps)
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


def show_optimum(optimum: Optimum) -> str:
    """As z3 writes one, where `epsilon` is a number just above 0."""

    def end(value: Number | float) -> str:
        return show_value(value) if not isinstance(value, float) else "oo" if value > 0 else "(* (- 1) oo)"

    if optimum.kind == "enclosed":
        return f"(interval {end(optimum.lower)} {end(optimum.upper)})"
    if optimum.kind == "approached":
        return f"(+ {end(optimum.lower)} {'(* (- 1.0) epsilon)' if optimum.is_maximum else 'epsilon'})"
    return end(optimum.lower)


def _term_text(steps: tuple[Step, ...]) -> str:
    """The term that these steps compute, with a `let` for each long operand."""
    texts: list[str] = []
    bindings = []
    for step in steps:
        if isinstance(step, Operation):
            operator = _SPELLINGS.get(step.operator, step.operator)
            text = f"({operator} {' '.join(texts[place] for place in step.operands)})" if step.operands else operator
        else:
            text = str(step) if type(step) in (str, int) else show_value(cast(Value, step))
        texts.append(text)
        if len(text) > LONGEST_OPERAND and len(texts) < len(steps):
            texts[-1] = f"?{len(texts)}"
            bindings.append(f"(let (({texts[-1]} {text})) ")
    return "".join(bindings) + texts[-1] + ")" * len(bindings)


def _signed(magnitude: str, sign: int) -> str:
    """SMT-LIB has no negative literals, so a negative number is a negation."""
    return f"(- {magnitude})" if sign < 0 else magnitude
