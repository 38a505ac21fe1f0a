"""The commands of an SMT-LIB script, and the questions that it asks (spec/smtlib.md)."""

from collections.abc import Iterable, Iterator

from attrs import Factory, define

from ...errors import InputError, LimitError
from ...limits import Limits
from ...syntax import And, Exists, Formula, Question, Term, Variable
from ..build import Builder
from ..clock import Clock
from ..places import ELIMINATING, Lines
from .declarations import Declarations
from .scope import Scope, StandingObjective
from .sexpr import Atom, Group, SExpr, describe, find_atom, is_keyword, quote, read_groups, show, symbol_of
from .terms import TermReader

__all__ = [
    "HINTS",
    "Atom",
    "Command",
    "Group",
    "SExpr",
    "quote",
    "read_commands",
    "read_script",
    "require_question",
    "show",
]

_WITHOUT_EFFECT = frozenset(("set-logic", "set-info", "echo", "eval", "simplify", "display", "help", "exit"))
_NO_TIMEOUT = (0, 2**32 - 1)  # as z3 has it
_PIECE = 1 << 16

# For other solvers' commands whose job is done here in another way.
HINTS = dict.fromkeys(("eliminate-quantifiers", "get-qe", "get-qe-disjunct", "apply", "simplify"), ELIMINATING)

# The arguments of the commands that take a fixed number of them.
_ARGUMENTS = {
    "assert": ("formula",),
    "check-sat": (),
    "check-sat-assuming": ("(formulas)",),
    "declare-const": ("name", "sort"),
    "declare-datatype": ("name", "(constructors)"),
    "declare-datatypes": ("(sorts)", "(datatypes)"),
    "declare-fun": ("name", "()", "sort"),
    "define-const": ("name", "sort", "term"),
    "define-fun": ("name", "(parameters)", "sort", "term"),
    "define-sort": ("name", "()", "sort"),
    "exit": (),
    "reset": (),
    "reset-assertions": (),
}


@define(eq=False, repr=False)
class Command:
    """A command that has been read and has had its effect on the scope, with what a response to it needs."""

    name: str
    arguments: list[SExpr]
    line: int
    column: int
    end: int  # the offset just past the command, in the chunks joined together
    question: Question | None = None  # of check-sat and check-sat-assuming
    assumptions: range = range(0)  # the positions of those among the question's conjuncts
    objective: str | None = None  # the text of the question's, if it has one
    terms: list[tuple[str, Term | Formula]] = Factory(list)  # of get-value, each with its text
    roots: dict[Variable, Formula] = Factory(dict)  # those that these terms may hold, with their definitions
    timeout: float | None = None  # for their values
    error: InputError | None = None  # why the terms of a get-value could not be read


def read_script(chunks: Iterable[str], limits: Limits, seconds: float | None = None) -> Iterator[Command]:
    """Each command as soon as its closing parenthesis has arrived, up to and including `exit`.

    Reading may take so many seconds from one question to the next.
    """
    for command in read_commands(chunks, limits, seconds):
        if isinstance(command, InputError):
            raise command
        yield command


def read_commands(
    chunks: Iterable[str], limits: Limits, seconds: float | None = None
) -> Iterator[Command | InputError]:
    """The same, but it goes on after a command that cannot be read. The later questions then mean nothing."""
    lines, clock = Lines(), Clock(seconds)
    script = _Script(lines, limits, clock)
    for sexpr, end in read_groups(_timed(chunks, limits, clock), lines, limits):
        command: Command | InputError
        try:
            with limits.deep_recursion():
                command = script.run(sexpr, end)
        except InputError as error:
            script.reader.leave_term()
            command = error
        with clock.paused():
            yield command
        if isinstance(command, Command) and command.name == "exit":
            return
        if isinstance(command, Command) and (command.question or command.name == "get-value"):
            clock.restart()


def require_question(commands: list[Command]) -> None:
    """Establish that a script asks something."""
    if not any(command.question for command in commands):
        hints = (f"; {c.name} is not supported: {HINTS[c.name]}" for c in commands if c.name in HINTS)
        raise InputError(f"the script has no (check-sat), so it asks nothing{next(hints, '')}")


def _timed(chunks: Iterable[str], limits: Limits, clock: Clock) -> Iterator[str]:
    """The same text, in pieces between which the clock is read. It stands still while the text is awaited."""
    source = iter(chunks)
    while True:
        with clock.paused():
            chunk = next(source, None)
        if chunk is None:
            return
        limits.require("input", len(chunk))
        for start in range(0, len(chunk), _PIECE):
            clock.check()
            yield chunk[start : start + _PIECE]


class _Script:
    """The state of a script between its commands."""

    def __init__(self, lines: Lines, limits: Limits, clock: Clock) -> None:
        self.lines, self.limits = lines, limits
        self.builder = Builder(limits, clock=clock)
        self.scope = Scope()
        self.reader = TermReader(self.scope, self.builder, self.lines)
        self.timeout: float | None = None

    def reset(self) -> None:
        """The reader stays, since an application never leaves scope."""
        self.scope = self.reader.scope = Scope()
        self.forget_roots()
        self.timeout = None

    def error(self, cause: str, sexpr: SExpr) -> InputError:
        return self.lines.error(cause, sexpr.offset)

    def run(self, group: SExpr, end: int) -> Command:
        """Carry out one command. One that asks something gets its question or its terms, but no answer."""
        if not isinstance(group, Group):
            raise self.error(f"expected '(' to start a command, found {describe(group)}", group)
        name = symbol_of(group.items[0]) if group.items else None
        if name is None or show(group.items[0]) != name:
            raise self.error(f"expected a command, found {describe(group)}", group)
        arguments = group.items[1:]
        if name in _ARGUMENTS and len(arguments) != len(_ARGUMENTS[name]):
            raise self.error(f"expected ({' '.join((name, *_ARGUMENTS[name]))})", group)
        command = Command(name, arguments, *self.lines.place(group.offset), end)
        match name:
            case "assert":
                self.scope.add_assertion(self.reader.formula(arguments[0]), _label(arguments[0]))
            case "check-sat" | "check-sat-using":
                self.ask(command, [])
            case "check-sat-assuming":
                self.ask(command, self.reader.items(arguments[0], "formulas"))
            case "minimize" | "maximize":
                self.set_objective(group, name == "maximize")
            case "push":
                self.scope.level += self.levels(group)
            case "pop":
                self.pop(group)
            case "reset-assertions":
                self.scope.reset_assertions()
                self.forget_roots()
            case "reset":
                self.reset()
            case "set-option":
                self.set_option(group)
            case "get-value":
                self.read_values(command, group)
            case _ if name not in _WITHOUT_EFFECT and not name.startswith("get-"):
                self.declare(name, arguments, group)
        self.adopt_roots()
        return command

    def adopt_roots(self) -> None:
        """Bring the newest nameless variables into scope."""
        for variable in reversed(self.reader.roots.outermost.definitions):
            if variable in self.scope.variables:
                break
            self.scope.add_nameless(variable)

    def forget_roots(self) -> None:
        """Those whose level has been closed, which are the newest."""
        definitions = self.reader.roots.outermost.definitions
        while definitions and (newest := next(reversed(definitions))) not in self.scope.variables:
            self.reader.roots.forget(newest)

    def declare(self, name: str, arguments: list[SExpr], group: Group) -> None:
        """Carry out a declaration or a definition. Refuses any other command as unsupported."""
        declarations = Declarations(self.reader)
        match name:
            case "declare-const":
                declarations.declare_const(*arguments)
            case "declare-fun":
                declarations.declare_fun(*arguments)
            case "define-const":
                declarations.define_const(*arguments)
            case "define-fun":
                declarations.define_fun(*arguments)
            case "define-sort":
                declarations.define_sort(*arguments)
            case "declare-sort":
                if not arguments:
                    raise self.error("expected (declare-sort name arity)", group)
                declarations.declare_sort(arguments[0])
            case "declare-datatype":
                declarations.declare_datatype(*arguments)
            case "declare-datatypes":
                declarations.declare_datatypes(*arguments)
            case _:
                hint = f": {HINTS[name]}" if name in HINTS else ""
                raise self.error(f"the command {describe(group.items[0])} is not supported{hint}", group.items[0])

    def levels(self, group: Group) -> int:
        """The number of levels of a `push` or a `pop`, which is 1 if none is given."""
        match group.items[1:]:
            case []:
                return 1
            case [Atom(text)] if _is_numeral(text):
                return int(text)
        raise self.error(f"{describe(group.items[0])} takes one whole number of levels", group)

    def pop(self, group: Group) -> None:
        """Close levels, with their names, assertions and roots. Refuses more than are open."""
        levels = self.levels(group)
        if levels > self.scope.level:
            raise self.error("pop closes more levels than push has opened", group)
        self.scope.pop(levels)
        self.forget_roots()

    def set_option(self, group: Group) -> None:
        """Heed `:global-declarations` and `:timeout`. No other option matters to the reader."""
        match group.items[1:]:
            case [Atom(":global-declarations"), Atom("true" | "false" as value)]:
                if self.scope.global_declarations != (value == "true") and self.scope.has_names():
                    raise self.error("set :global-declarations before any declaration or definition", group)
                self.scope.global_declarations = value == "true"
            case [Atom(":global-declarations"), *_]:
                raise self.error(":global-declarations takes true or false", group)
            case [Atom(":timeout"), Atom(text)] if _is_numeral(text):
                self.timeout = None if int(text) in _NO_TIMEOUT else int(text) / 1000

    def set_objective(self, group: Group, is_maximum: bool) -> None:
        """Read the term of `minimize` or `maximize`. Refuses a second objective while one stands."""
        command, *arguments = group.items
        match arguments:
            case [_]:
                pass
            case [_, Atom(":id"), name] if symbol_of(name) is not None:
                pass
            case _:
                raise self.error(f"expected ({show(command)} term); the only attribute is :id, with a name", group)
        if self.scope.objective:
            raise self.error("there is an objective already, and a question has only one; put each after a push", group)
        term = self.reader.term(arguments[0])
        self.scope.objective = StandingObjective(term, is_maximum, show(arguments[0]), self.scope.level)

    def ask(self, command: Command, written: list[SExpr]) -> None:
        """Give the command its question: whether some point satisfies the assertions and these assumptions."""
        assumptions = [self.reader.formula(sexpr) for sexpr in written]
        self.adopt_roots()
        scope, pins = self.scope, self.reader.roots.outermost.definitions
        block = sorted(scope.variables, key=lambda variable: variable.number)
        body = And([*scope.assertions, *assumptions, *pins.values()])
        formula = Exists(self.builder.next_quantifier(), block, body, list(pins.values()))
        labels = [*scope.labels, *map(show, written), *[None] * len(pins)]
        objective = None
        if standing := scope.objective:
            objective, command.objective = self.builder.objective(standing.term, standing.is_maximum), standing.text
        question = Question(formula, [], None, self.builder.quantifiers, labels, self.timeout, objective=objective)
        command.question = self.builder.completed(question)
        command.assumptions = range(len(scope.assertions), len(scope.assertions) + len(assumptions))

    def read_values(self, command: Command, group: Group) -> None:
        """The terms are no part of the statement, so they get a reader and counts of their own."""
        if named := find_atom(group, ":named"):
            raise self.error(":named is not allowed in get-value", named)
        builder = Builder(self.limits, self.builder.variables, self.builder.clock)
        reader = TermReader(self.scope, builder, self.lines, of_statement=False)
        try:
            match command.arguments:
                case [Group([_, *_] as terms)]:
                    command.terms = [(show(term), reader.read(term)) for term in terms]
                    command.roots = self.reader.roots.outermost.definitions | reader.roots.outermost.definitions
                    command.timeout = self.timeout
                case _:
                    raise self.error("expected (get-value (terms))", group)
        except InputError as error:
            command.error = error
        except LimitError as error:
            command.error = self.error(str(error), group)


def _is_numeral(text: str) -> bool:
    """Whether the text is ASCII digits, and few enough to convert at once."""
    return text.isascii() and text.isdigit() and len(text) < 100


def _label(assertion: SExpr) -> str | None:
    """The name of an assertion that has been read, as a symbol."""
    match assertion:
        case Group([Atom("!"), _, *attributes]):
            for keyword, value in zip(attributes, attributes[1:], strict=False):
                if is_keyword(keyword) and show(keyword) == ":named":
                    return quote(symbol_of(value) or "")
    return None
