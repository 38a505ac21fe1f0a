"""Reads a task as Why3 prints it with whole.drv. Why3 has checked its sorts, and puts the negated goal last."""

from fractions import Fraction

from attrs import frozen

from ..errors import InputError
from ..limits import Limits
from ..reading.places import Lines
from ..reading.smtlib.sexpr import NUMBER, Atom, Group, SExpr, describe, read_groups, show
from .terms import BOOL, INT, REAL, Bound, Symbol, Term, formula, make, number

SQRT = Symbol("sqrt", REAL)
POWER = Symbol("power", REAL)
INTEGER_POWER = Symbol("power", INT)
POW = Symbol("pow", REAL)
_LIBRARY = {"why3.sqrt": SQRT, "why3.power": POWER, "why3.integer_power": INTEGER_POWER, "why3.pow": POW}
LOG = Symbol("log", REAL)
# The elementary functions that have a value everywhere, each with its name in a script.
TOTAL = {Symbol(name, REAL): name for name in ("exp", "sin", "cos", "atan", "pi")}
_LIBRARY |= {f"why3.{symbol.name}": symbol for symbol in (LOG, *TOTAL)}
_WITHOUT_EFFECT = ("set-logic", "set-info", "set-option", "declare-sort", "check-sat", "get-info")

Scope = dict[str, Term]


@frozen
class Task:
    """The goal is valid if these formulas are contradictory."""

    hypotheses: list[Term]
    negated_goal: Term


def read_task(text: str) -> Task:
    """The task's assertions, with `let` expanded, and with `=>`, `xor`, `exists`, `>` and `>=` rewritten."""
    reader = _Reader()
    for command, _ in read_groups([text], Lines(), Limits()):
        reader.run(command)
    if not reader.assertions:
        raise InputError("the task has no goal")
    return Task(reader.assertions[:-1], reader.assertions[-1])


class _Reader:
    """Collects the symbols and assertions of a task, one command at a time."""

    def __init__(self) -> None:
        self.symbols = dict(_LIBRARY)
        self.assertions: list[Term] = []

    def run(self, command: SExpr) -> None:
        """Take in a declaration, a definition or an assertion."""
        match command:
            case Group([Atom("assert"), body]):
                self.assertions.append(self.term(body, {}))
            case Group([Atom("declare-fun"), Atom(name), Group(), sort] | [Atom("declare-const"), Atom(name), sort]):
                self.symbols[name] = Symbol(name, show(sort))
            case Group([Atom("define-fun"), Atom(name), Group(parameters), sort, body]):
                scope = _variables(parameters)
                self.symbols[name] = Symbol(name, show(sort), tuple(scope.values()), self.term(body, scope))
            case Group([Atom(name), *_]) if name in _WITHOUT_EFFECT:
                pass
            case _:
                raise _unreadable(command)

    def term(self, text: SExpr, scope: Scope) -> Term:
        """The term that the text means, where the scope gives its local names."""
        match text:
            case Atom(name) if name in scope:
                return scope[name]
            case Atom(digits) if NUMBER.fullmatch(digits):
                return number(Fraction(digits), REAL if "." in digits else INT)
            case Atom(name):
                return self.application(name, (), text)
            case Group([Atom("!"), body, *_]):
                return self.term(body, scope)
            case Group([Atom("let"), Group(bindings), body]):
                values = {name: self.term(value, scope) for name, value in map(_pair, bindings)}
                return self.term(body, scope | values)
            case Group([Atom("forall"), Group(binders), body]):
                variables = _variables(binders)
                return _for_all(variables, self.term(body, scope | variables))
            case Group([Atom("exists"), Group(binders), body]):
                variables = _variables(binders)
                return formula("not", _for_all(variables, formula("not", self.term(body, scope | variables))))
            case Group([Atom(name), *arguments]):
                return self.application(name, tuple(self.term(argument, scope) for argument in arguments), text)
        raise _unreadable(text)

    def application(self, name: str, arguments: tuple[Term, ...], text: SExpr) -> Term:
        """A symbol of the task or an operator, applied to its arguments."""
        if symbol := self.symbols.get(name):
            return make(symbol, arguments, symbol.sort)
        match name, arguments:
            case ("true" | "false", []) | ("not", [_]) | ("and" | "or", _) | ("=" | "<" | "<=", [_, _]):
                return formula(name, *arguments)
            case ">" | ">=", [left, right]:
                return formula(name.replace(">", "<"), right, left)
            case "=>", [premise, conclusion]:
                return formula("or", formula("not", premise), conclusion)
            case "xor", [left, right]:
                return formula("not", formula("=", left, right))
            case ("+" | "-" | "*", [_, last]) | ("-", [last]) | ("ite", [_, _, last]):
                return make(name, arguments, last.sort)
            case ("/", [_, _]) | ("to_real", [_]):
                return make(name, arguments, REAL)
        raise _unreadable(text)


def _for_all(variables: Scope, body: Term) -> Term:
    """The `forall` over these variables, merged with one that directly follows."""
    rest = body.arguments if body.head == "forall" else (body,)
    return make("forall", (*variables.values(), *rest), BOOL)


def _variables(binders: list[SExpr]) -> Scope:
    """A new bound variable for each `(name sort)`, by name."""
    return {name: make(Bound(name), (), show(sort)) for name, sort in map(_pair, binders)}


def _pair(text: SExpr) -> tuple[str, SExpr]:
    """The two parts of a binder `(name sort)` or a binding `(name value)`."""
    match text:
        case Group([Atom(name), value]):
            return name, value
    raise _unreadable(text)


def _unreadable(text: SExpr) -> InputError:
    return InputError(f"{describe(text)} is not expected in a task of Why3")
