"""The questions of the plain language (spec/plain.md)."""

from collections.abc import Iterator
from contextlib import contextmanager

from attrs import evolve
from flint import fmpq

from ...errors import InputError
from ...limits import Limits
from ...signs import ZERO
from ...syntax import And, Compare, Formula, Objective, Question, Range, Variable
from ..applications import FUNCTIONS
from ..build import Builder, as_number, truth, variable_term
from . import notes
from .definitions import read_definitions
from .objectives import DIRECTIONS, objective_end
from .parser import Parser
from .tokens import Tokens, folded


def read_plain(text: str, limits: Limits, range_term: str | None = None, abs_as_roots: bool = False) -> Question:
    """The text's question; with `range_term`, which values that term takes where the text holds."""
    builder = Builder(limits)
    builder.abs_as_roots = abs_as_roots
    tokens = Tokens(text, builder)
    if range_term is not None:
        return _range(tokens, range_term, builder)
    parser = _parser(tokens, builder)
    if end := objective_end(tokens, parser.at, parser.definitions):
        return _optimisation(parser, end)
    formula = parser.whole_formula()
    if parser.roots.outermost.definitions:
        formula = parser.roots.outermost.exists(builder.next_quantifier(), [], formula)
    free = [binding.variable for binding in parser.free.values()]
    return _question(formula, free, parser)


def _question(formula: Formula, free: list[Variable], parser: Parser, objective: Objective | None = None) -> Question:
    """The question that the parser has read, with its notes."""
    builder = parser.builder
    question = Question(formula, free, builder.made, builder.quantifiers, notes=_finish(parser), objective=objective)
    return builder.completed(question)


def read_constant(text: str, limits: Limits) -> fmpq:
    """The value of a term that is built from numbers, such as 2^-60."""
    builder = Builder(limits)
    value = as_number(Parser(Tokens(text, builder), builder, {}).whole_term())
    if value is None:
        raise InputError("expected a rational constant, such as 1e-9 or 2^-60")
    return value


def optimisation_text(direction: str, term: str, constraint: str, limits: Limits) -> str:
    """The question as one text. The constraint may start with definitions, which the term may use."""
    builder = Builder(limits)
    tokens, term_tokens = Tokens(constraint, builder), Tokens(term, builder)
    tokens.later_names = set(term_tokens.names)
    tokens.find_memberships()
    start = tokens.offset(read_definitions(tokens)[1])
    # The term may end in a comment.
    question = f"{direction} {term}" + (f"\nsubject to {constraint[start:]}" if constraint[start:] != "true" else "")
    if objective_end(Tokens(f"{direction} {term}", builder), 0, {}) is None:
        raise InputError(f"{direction} takes a term, such as x*y, and then the constraint")
    return constraint[:start] + question


def _optimisation(parser: Parser, end: int) -> Question:
    """Reads `minimize` or `maximize`, the objective up to token `end`, and the constraint if there is one."""
    builder, is_maximum = parser.builder, DIRECTIONS[folded(parser.words[parser.at])]
    parser.at += 1
    with parser.replaced(end, ""):
        term = parser.whole_term()
    parser.at += 2
    parser.top_of_constraint = set(parser.tokens.outside_brackets(parser.at))
    formula = parser.whole_formula() if parser.words[end] else truth(True)
    block = [binding.variable for binding in parser.free.values()]
    points = parser.roots.outermost.exists(builder.next_quantifier(), block, formula)
    return _question(points, [], parser, builder.objective(term, is_maximum))


def _parser(tokens: Tokens, builder: Builder) -> Parser:
    """One that stands at the formula, after the definitions."""
    tokens.find_memberships()
    definitions, start = read_definitions(tokens)
    parser = Parser(tokens, builder, definitions)
    parser.at = start
    return parser


def _finish(parser: Parser) -> tuple[str, ...]:
    """Judge the definitions that were never read, and give all the notes."""
    for name, definition in parser.definitions.items():
        if not definition.used:
            definition.refuse_swallowed_line(name)
            parser.notes.add(notes.UNUSED_DEFINITION, name)
        if definition.hides_function:
            parser.notes.add(notes.OWN_FUNCTION, name)
    _note_names(parser)
    return parser.notes.lines()


def _note_names(parser: Parser) -> None:
    """Note the variables that are named like a constant or a function."""
    for name in parser.free:
        if name in ("e", "E") and parser.builder.has_applications:
            parser.notes.add(notes.NOT_EULERS, name)
        if folded(name) in FUNCTIONS or folded(name) in ("sqrt", "cbrt"):
            parser.notes.add(notes.NOT_THE_FUNCTION, name)
    for variable in parser.builder.made:
        if not variable.hidden and ("π" in variable.name or folded(variable.name) == "pi"):
            parser.notes.add(notes.NOT_PI, variable.name)


def _range(tokens: Tokens, range_term: str, builder: Builder) -> Question:
    """The question whether some point satisfies the text and gives the term the value of a new free variable."""
    with _in_range_term():
        term_tokens = Tokens(range_term, builder)
        tokens.later_names = set(term_tokens.names)
        term_tokens.share_names(tokens)
        term_tokens.find_memberships()
    tokens.share_names(term_tokens)
    parser = _parser(tokens, builder)
    if objective_end(tokens, parser.at, parser.definitions):
        raise tokens.error("an optimisation question takes no range", parser.at)
    formula = parser.whole_formula()
    parser.move_to(term_tokens, 0)
    with _in_range_term():
        term = parser.whole_term()
    name = "value"
    while name in tokens.names:
        name += "'"
    value = builder.variable(name)
    block = [binding.variable for binding in parser.free.values()]
    body = And([formula, Compare(variable_term(value), term, ZERO)])
    question = parser.roots.outermost.exists(builder.next_quantifier(), block, body)
    feasible = parser.roots.outermost.exists(question.number, block, formula)
    return evolve(_question(question, [value], parser), range=Range(term, feasible))


@contextmanager
def _in_range_term() -> Iterator[None]:
    """Say of any `InputError` from within that its place is in the range's term."""
    try:
        yield
    except InputError as error:
        raise InputError(f"in the range term: {error.cause}", error.line, error.column) from None
