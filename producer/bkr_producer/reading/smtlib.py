"""The commands of an SMT-LIB script, and the questions that it asks (spec/smtlib.md)."""

from collections.abc import Iterable, Iterator

from attrs import Factory, define

from ..errors import InputError, LimitError
from ..limits import Limits
from ..syntax import And, Exists, Formula, Question, Term
from .build import Builder
from .places import Lines
from .sexpr import Atom, Group, SExpr, describe, quote, read_groups, show, symbol_of
from .smtlib_scope import Function, Scope
from .smtlib_terms import TermReader, variable_node

__all__ = ["Atom", "Command", "Group", "SExpr", "quote", "read_script", "show"]

_WITHOUT_EFFECT = frozenset(("set-logic", "set-info", "declare-sort", "echo", "eval", "simplify", "display", "help"))

# The arguments of the commands that take a fixed number of them.
_ARGUMENTS = {
    "assert": ("formula",),
    "check-sat": (),
    "check-sat-assuming": ("(formulas)",),
    "declare-const": ("name", "sort"),
    "declare-fun": ("name", "()", "sort"),
    "define-const": ("name", "sort", "term"),
    "define-fun": ("name", "(parameters)", "sort", "term"),
    "define-sort": ("name", "()", "sort"),
    "exit": (),
    "reset": (),
    "reset-assertions": (),
}


@define(eq=False)
class Command:
    name: str
    arguments: list[SExpr]
    line: int
    column: int
    end: int  # the offset just past the command, in the chunks joined together
    question: Question | None = None  # of check-sat and check-sat-assuming
    terms: list[tuple[str, Term | Formula]] = Factory(list)  # of get-value, each with its text
    error: InputError | None = None  # why the terms of a get-value could not be read


def read_script(chunks: Iterable[str], limits: Limits) -> Iterator[Command]:
    """Each command as soon as its closing parenthesis has arrived, up to and including `exit`."""
    lines = Lines()
    script = _Script(lines, limits)
    for group, end in read_groups(chunks, lines, limits):
        with limits.deep_recursion():
            command = script.run(group, end)
        yield command
        if command.name == "exit":
            return


class _Script:
    def __init__(self, lines: Lines, limits: Limits) -> None:
        self.lines, self.limits = lines, limits
        self.builder = Builder(limits)
        self.scope = Scope()
        self.reader = TermReader(self.scope, self.builder, lines)

    def error(self, cause: str, sexpr: SExpr) -> InputError:
        return self.lines.error(cause, sexpr.offset)

    def run(self, group: Group, end: int) -> Command:
        name = symbol_of(group.items[0]) if group.items else None
        if name is None or show(group.items[0]) != name:
            raise self.error(f"expected a command, found {describe(group)}", group)
        arguments = group.items[1:]
        if name in _ARGUMENTS and len(arguments) != len(_ARGUMENTS[name]):
            raise self.error(f"expected ({' '.join((name, *_ARGUMENTS[name]))})", group)
        command = Command(name, arguments, *self.lines.place(group.offset), end)
        match name:
            case "assert":
                self.scope.add_assertion(self.reader.formula(arguments[0]))
            case "check-sat" | "check-sat-using":
                command.question = self.question([])
            case "check-sat-assuming":
                command.question = self.question(self.items(arguments[0], "formulas"))
            case "declare-const":
                self.declare(*arguments)
            case "declare-fun":
                self.refuse_parameters(arguments[1], "uninterpreted functions are not supported; use define-fun")
                self.declare(arguments[0], arguments[2])
            case "define-const":
                self.define(arguments[0], {}, *arguments[1:])
            case "define-fun":
                self.define(arguments[0], self.reader.sorted_names(arguments[1]), *arguments[2:])
            case "define-sort":
                self.define_sort(*arguments)
            case "push":
                self.scope.level += self.levels(group)
            case "pop":
                self.pop(group)
            case "reset-assertions":
                self.scope.reset_assertions()
            case "reset":
                self.scope = self.reader.scope = Scope()
            case "set-option":
                self.set_option(group)
            case "get-value":
                self.read_values(command, group)
            case _ if name != "exit" and name not in _WITHOUT_EFFECT and not name.startswith("get-"):
                raise self.error(f"the command {describe(group.items[0])} is not supported", group.items[0])
        return command

    def items(self, sexpr: SExpr, what: str) -> list[SExpr]:
        if not isinstance(sexpr, Group):
            raise self.error(f"expected a list of {what} in parentheses, found {describe(sexpr)}", sexpr)
        return sexpr.items

    def refuse_parameters(self, parameters: SExpr, cause: str) -> None:
        if self.items(parameters, "parameters"):
            raise self.error(cause, parameters)

    def declare(self, symbol: SExpr, sort: SExpr) -> None:
        variable = self.builder.variable(self.reader.new_name(symbol), self.reader.is_boolean(sort))
        self.scope.add(self.scope.terms, variable.name, variable_node(variable), variable)

    def define(self, symbol: SExpr, parameters: dict[str, bool], sort: SExpr, body: SExpr) -> None:
        name, boolean = self.reader.new_name(symbol), self.reader.is_boolean(sort)
        if parameters:
            self.scope.add(self.scope.terms, name, Function(parameters, boolean, body, self.scope.time))
            return
        node = self.reader.read(body)
        self.reader.require_sort(node, boolean, body)
        self.scope.add(self.scope.terms, self.reader.new_name(symbol), node)  # :named may have taken it since

    def define_sort(self, symbol: SExpr, parameters: SExpr, sort: SExpr) -> None:
        name = self.reader.symbol(symbol)
        if self.scope.sorts.find(name, self.scope.time) is not None:
            raise self.error(f"the sort {describe(symbol)} is already defined", symbol)
        self.refuse_parameters(parameters, "sorts with parameters are not supported")
        self.scope.add(self.scope.sorts, name, self.reader.is_boolean(sort))

    def levels(self, group: Group) -> int:
        match group.items[1:]:
            case []:
                return 1
            case [Atom(text)] if text.isascii() and text.isdigit() and len(text) < 100:
                return int(text)
        raise self.error(f"{describe(group.items[0])} takes one whole number of levels", group)

    def pop(self, group: Group) -> None:
        levels = self.levels(group)
        if levels > self.scope.level:
            raise self.error("pop closes more levels than push has opened", group)
        self.scope.pop(levels)

    def set_option(self, group: Group) -> None:
        match group.items[1:]:
            case [Atom(":global-declarations"), Atom("true" | "false" as value)]:
                if self.scope.global_declarations != (value == "true") and self.scope.has_names():
                    raise self.error("set :global-declarations before any declaration or definition", group)
                self.scope.global_declarations = value == "true"
            case [Atom(":global-declarations"), *_]:
                raise self.error(":global-declarations takes true or false", group)

    def question(self, assumptions: list[SExpr]) -> Question:
        body = And(self.scope.assertions + [self.reader.formula(sexpr) for sexpr in assumptions])
        formula = Exists(self.builder.next_quantifier(), list(self.scope.variables), body)
        return Question(formula, [])

    def read_values(self, command: Command, group: Group) -> None:
        """The terms are no part of the statement, so they get a reader and counts of their own."""
        pending: list[SExpr] = [group]
        for part in pending:
            if isinstance(part, Group):
                pending += part.items
            elif part.text == ":named":
                raise self.error(":named is not allowed in get-value", part)
        builder = Builder(self.limits, self.builder.variables)
        reader = TermReader(self.scope, builder, self.lines, of_statement=False)
        try:
            match command.arguments:
                case [Group([_, *_] as terms)]:
                    command.terms = [(show(term), reader.read(term)) for term in terms]
                case _:
                    raise self.error("expected (get-value (terms))", group)
        except InputError as error:
            command.error = error
        except LimitError as error:
            command.error = self.error(str(error), group)
