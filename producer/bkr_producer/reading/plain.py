"""The questions of the plain language (spec/plain.md)."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import InputError
from ..limits import Limits
from ..signs import ZERO
from ..syntax import And, Compare, Exists, Question
from .build import Builder, variable_term
from .plain_parser import Binding, Parser


def read_plain(text: str, limits: Limits, range_term: str | None = None) -> Question:
    """The text's question; with `range_term`, which values that term takes where the text holds."""
    builder = Builder(limits)
    bindings: dict[str, Binding] = {}
    statement = Parser(text, builder, bindings)
    if range_term is None:
        formula = statement.whole_formula()
        return Question(formula, [binding.variable for binding in bindings.values()], builder.made, builder.quantifiers)

    with _in_range_term():
        second = Parser(range_term, builder, bindings)
        second.tokens.share_names(statement.tokens)
    statement.tokens.share_names(second.tokens)
    formula = statement.whole_formula()
    with _in_range_term():
        term = second.whole_term()
    name = "value"
    while name in statement.tokens.names:
        name += "'"
    value = builder.variable(name)
    block = [binding.variable for binding in bindings.values()]
    body = And([formula, Compare(variable_term(value), term, ZERO)])
    return Question(Exists(builder.next_quantifier(), block, body), [value], builder.made, builder.quantifiers)


@contextmanager
def _in_range_term() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"in the range term: {error.cause}", error.line, error.column) from None
