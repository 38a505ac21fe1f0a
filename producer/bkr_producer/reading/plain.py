"""The questions of the plain language (spec/plain.md)."""

import re

from ..errors import InputError
from ..limits import Limits
from ..signs import ZERO
from ..syntax import And, Compare, Exists, Formula, Question, Variable
from .build import Builder, variable_formula, variable_term
from .decoding import SPACE
from .places import Lines, excerpt
from .plain_parser import Binding, Parser


def read_plain(text: str, limits: Limits, range_term: str | None = None) -> Question:
    """The text's question; with `range_term`, which values that term takes where the text holds."""
    builder = Builder(limits)
    bindings: dict[str, Binding] = {}
    statement = Parser(text, builder, bindings)
    formula = statement.whole_formula()
    if range_term is None:
        return Question(formula, [binding.variable for binding in bindings.values()])

    try:
        second = Parser(range_term, builder, bindings)
        term = second.whole_term()
    except InputError as error:
        raise InputError(f"in the range term: {error.cause}", error.line, error.column) from None
    name = "value"
    while name in statement.tokens.names or name in second.tokens.names:
        name += "'"
    value = builder.variable(name)
    block = [binding.variable for binding in bindings.values()]
    body = And([formula, Compare(variable_term(value), term, ZERO)])
    return Question(Exists(builder.next_quantifier(), block, body), [value])


def read_over(text: str, free: list[Variable], limits: Limits) -> Formula:
    """The text of an `equivalent` (spec/certificate.md), as a formula in the given variables."""
    if forbidden := re.search(f"(?! )[#{SPACE}]", text):
        lines = Lines()
        lines.extend(text)
        raise lines.error(f"an equivalent formula cannot hold {excerpt(forbidden[0])}", forbidden.start())
    bindings = {v.name: Binding(v, variable_formula(v) if v.boolean else variable_term(v)) for v in free}
    return Parser(text, Builder(limits), bindings, closed=True).whole_formula()
