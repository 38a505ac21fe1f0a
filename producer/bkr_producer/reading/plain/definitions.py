"""The definitions at the start of a plain text, and where each ends (spec/plain.md, "Definitions")."""

from collections.abc import Iterator

from attrs import define

from ...signs import RELATIONS
from ..applications import FUNCTIONS
from ..places import excerpt
from . import errors
from .tokens import CLOSING, NAMED_FUNCTIONS, QUANTIFIERS, Tokens, folded

_STARTING = frozenset(("(", "√", "∛", "not", *QUANTIFIERS, "true", "false", "if", "ite", "abs", "min", "max"))


@define(eq=False, repr=False)
class Definition:
    """Its body is the tokens from `start` up to `end`."""

    parameters: dict[str, int]  # each with its token
    tokens: Tokens
    start: int
    end: int
    hides_function: bool  # it has an elementary function's name, and no `let` says that this is meant
    being_read: bool = False
    used: bool = False

    def refuse_swallowed_line(self, name: str) -> None:
        """Establish that no line of the body looks like a comparison of its own. Reading it would have told."""
        tokens, line = self.tokens, None
        if tokens.list[self.end] == ";":
            return
        for at, is_after_gap in _outline(tokens, self.start):
            word = tokens.list[at]
            if at >= self.end or line and word == "if":
                return
            if is_after_gap and word in ("+", "-"):
                line = line or at
            elif line and (word in RELATIONS or word == "∈") and tokens.is_mid_line(at):
                raise errors.swallowed_line(tokens, line, name)


def read_definitions(tokens: Tokens) -> tuple[dict[str, Definition], int]:
    """The definitions by name, and the formula's first token."""
    words, at = tokens.list, 0
    definitions: dict[str, Definition] = {}
    while True:
        with_let = folded(words[at]) == "let" and words[at + 1] in tokens.names
        if not with_let and (not _starts_without_let(tokens, at, definitions) or _is_equation(tokens, at)):
            _refuse_hiding(tokens, definitions)
            return definitions, at
        at += with_let
        name = words[at]
        if name in definitions:
            raise tokens.error(f"{excerpt(name)} is already defined", at)
        parameters, start = _head(tokens, at)
        ends = _possible_ends(tokens, start)
        if len(ends) > 1:
            cause = "this line may go on with the definition, or start the formula; end the definition with ';'"
            raise tokens.error(cause, ends[0])
        if not with_let and not (ends and _stands_from(tokens, name, ends[0])):
            raise errors.unknown_function(tokens, at)
        if not ends:
            raise errors.endless_definition(tokens, at, start)
        [end] = ends
        _require_one_body(tokens, start, end)
        definitions[name] = Definition(parameters, tokens, start, end, not with_let and folded(name) in FUNCTIONS)
        at = end + (words[end] == ";")


def _refuse_hiding(tokens: Tokens, definitions: dict[str, Definition]) -> None:
    """Establish that no parameter has the name of a definition."""
    for definition in definitions.values():
        for name, at in definition.parameters.items():
            if name in definitions:
                raise tokens.error(f"{excerpt(name)} has a definition, so it cannot be a parameter; rename one", at)


def _starts_without_let(tokens: Tokens, at: int, definitions: dict[str, Definition]) -> bool:
    """Whether the tokens look like `f(x, y) =`, with a name that is neither defined yet nor a plain term anywhere."""
    words, name = tokens.list, tokens.list[at]
    if name not in tokens.names or words[at + 1] != "(":
        return False
    if name in definitions or folded(name) in NAMED_FUNCTIONS or name in tokens.plain_names:
        return False
    at += 2
    while words[at] in tokens.names and words[at + 1] == ",":
        at += 2
    return words[at] in tokens.names and words[at + 1 : at + 3] == [")", "="]


def _is_equation(tokens: Tokens, at: int) -> bool:
    """Whether these tokens, which look like the head of a definition, apply an elementary function instead."""
    if folded(tokens.list[at]) not in FUNCTIONS:
        return False
    ends = _possible_ends(tokens, tokens.closers[at + 1] + 2)
    return len(ends) != 1 or not _stands_from(tokens, tokens.list[at], ends[0])


def _stands_from(tokens: Tokens, name: str, start: int) -> bool:
    """Whether the name occurs from token `start` on, or in a term that is given apart from the text."""
    return name in tokens.list[start:] or name in tokens.later_names


def _head(tokens: Tokens, at: int) -> tuple[dict[str, int], int]:
    """The parameters of the name at `at`, and the body's first token."""
    words = tokens.list
    parameters: dict[str, int] = {}
    at += 1
    if words[at] == "(":
        while not parameters or words[at] == ",":
            name = words[at + 1]
            if name not in tokens.names:
                raise errors.unexpected(tokens, at + 1, "the name of a parameter")
            if name in parameters:
                raise tokens.error(f"{excerpt(name)} stands twice in this list of parameters", at + 1)
            parameters[name] = at + 1
            at += 2
        if words[at] != ")":
            raise errors.unexpected(tokens, at, "')'")
        at += 1
    if words[at] != "=":
        raise errors.unexpected(tokens, at, "'=', as in 'let V = x^2' or 'let f(x) = x^2'")
    return parameters, at + 1


def _outline(tokens: Tokens, start: int) -> Iterator[tuple[int, bool]]:
    """The tokens outside brackets from a body's start on, each with whether a gap stands before it."""
    quantified = False
    for at in tokens.outside_brackets(start):
        before = tokens.list[at - 1]
        quantified = quantified or before in QUANTIFIERS
        ends_groups = quantified and before.endswith(".")  # as in "forall x > 0."
        yield at, not ends_groups and tokens.is_after_gap(at)


def _possible_ends(tokens: Tokens, start: int) -> list[int]:
    """The tokens before which the body that starts here may end. It has an end if there is just one."""
    before_signs = []
    for at, is_after_gap in _outline(tokens, start):
        word = tokens.list[at]
        if word == ";" or is_after_gap and (word in _STARTING or tokens.is_operand(word)):
            return [at]
        if word in CLOSING:
            raise tokens.error("this bracket closes none", at)
        if is_after_gap and word in ("+", "-"):
            before_signs.append(at)
    return before_signs


def _require_one_body(tokens: Tokens, start: int, end: int) -> None:
    """A body that is never used is not read, and `let a = 1, b = 2` must not leave b free."""
    if start == end:
        raise errors.unexpected(tokens, start, "a term or a formula")
    for at in tokens.outside_brackets(start):
        if at == end or tokens.list[at] in QUANTIFIERS:
            return
        if tokens.list[at] == ",":
            if tokens.looks_like_decimal_comma(at):
                raise errors.decimal_comma(tokens, at)
            raise tokens.error("give each definition a line of its own, and put a list of formulas in parentheses", at)
