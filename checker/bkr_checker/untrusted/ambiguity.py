"""Plain texts that the grammar gives a meaning, but perhaps not the one that their author had in mind.

This is the table "What is ambiguous, and so an error" of spec/plain.md, and its rule against a name that stands
twice in a quantifier's list. Texts that the grammar refuses are left to the reader.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from attrs import Factory, define

from .diagnosis import Placed

if TYPE_CHECKING:
    from ..plain import Token

Tokens = tuple["Token", ...]  # the last one is the end of the text
_CONSTANTS = ("pi", "π", "inf", "infinity", "oo", "nan")
_STRUCTURE = frozenset(["name", "forall", "exists", "(", ")", ",", "if", "then", "else"])
_NO_USE = ("(", ",", ".", "forall", "exists", "name")  # a name before these may be only called or bound
_ARGUMENTS = {"abs": 1, "min": 2, "max": 2, "ite": 3}  # with just so many, no comma can be a decimal one


def check(source: str, text: str, tokens: Tokens, other_tokens: Tokens) -> None:
    """The names in `other_tokens` count as the text's."""
    if source == "equivalent":
        _check_equivalent(text, tokens)
    both = tokens + other_tokens
    uses = [(token.text, both[i + 1].kind) for i, token in enumerate(both) if token.kind == "name"]
    names, uncalled = {name for name, _ in uses}, {name for name, after in uses if after not in _NO_USE}
    if names != uncalled or any(name[0] in "eE" for name in names):
        _check_calls_and_exponents(tokens, names, uncalled)
    walk = _Walk(tokens)
    for _, name, offset, _ in walk.free_names():
        if name.lower() in _CONSTANTS:
            raise Placed(f"the constant '{name}' is not supported: only rational numbers are", offset)
        if len(name) > 1 and set(name) <= names and source != "equivalent":
            raise Placed(f"'{name}' is ambiguous: write '{'*'.join(name)}', or rename it", offset)
    for position, token in enumerate(tokens):
        if (
            token.kind == "/"
            and (after := _after_divisor(tokens, position + 1, walk.closing))
            and _starts_factor(after)
        ):
            cause = "a product without '*' after a divisor is ambiguous: add '*' or parentheses"
            raise Placed(cause, after.offset)


def _check_equivalent(text: str, tokens: Tokens) -> None:
    """The text is printed after VERIFIED, where it must not pass for a truth value."""
    if space := re.search("^ |  | $", text):
        raise Placed("a space is doubled, or stands at an end", space.start())
    for token in tokens:
        if token.kind in ("true", "false") and len(tokens) > 2:
            raise Placed(f"'{token.text}' can only be the whole text", token.offset)


def _check_calls_and_exponents(tokens: Tokens, names: set[str], uncalled: set[str]) -> None:
    for (kind, text, offset, _), after in pairwise(tokens):
        if kind == "name" and after.kind == "(" and text not in uncalled:
            raise Placed(f"unknown function '{text}': only abs, min, max and ite are supported", offset)
        if kind == "number" and (exponent := re.search("[eE][0-9]*", text)) and exponent[0] in names:
            raise Placed(f"'{text}' is ambiguous, since '{exponent[0]}' is also a name", offset)


def _starts_factor(token: "Token") -> bool:
    """Whether, after an operand, the token starts a product without `*`."""
    return token.level >= 0 and token.kind in ("(", "name", *_ARGUMENTS)


@define
class _Bracket:
    """An open `(`, an `if` that waits for its `else`, or the whole text."""

    position: int
    bound: list[str] = Factory(list)  # by the quantifiers that stand directly in it
    commas: int = 0
    decimal_comma: int | None = None  # the offset of a comma that touches a number on each side


class _Walk:
    """One pass that follows the brackets and the quantifiers' scopes."""

    def __init__(self, tokens: Tokens) -> None:
        self.tokens, self.brackets, self.bound = tokens, [_Bracket(-1)], Counter[str]()
        self.closing: dict[int, int] = {}  # the position of each bracket's other end

    def free_names(self) -> Iterator["Token"]:
        listed: set[str] | None = None  # the names so far, in a quantifier's list
        for position, token in enumerate(self.tokens):
            if token.kind not in _STRUCTURE and listed is None:
                continue
            if listed is not None and token.kind in ("name", ","):
                self._bind(token, listed)
                continue
            listed = set() if token.kind in ("forall", "exists") else None
            if token.kind == "name":
                if _starts_factor(token) and self.tokens[position - 1].kind == "name":
                    cause = "a name follows a name: add '*'; the only functions are abs, min, max and ite"
                    raise Placed(cause, token.offset)
                if not self.bound[token.text]:
                    yield token
            elif token.kind in ("(", "if"):
                self.brackets.append(_Bracket(position))
            elif token.kind in (")", ",", "then", "else") and len(self.brackets) > 1:
                self._end_operand(position)

    def _bind(self, token: "Token", listed: set[str]) -> None:
        if token.kind == "name":
            if token.text in listed:
                raise Placed("a name stands twice in a quantifier's list", token.offset)
            listed.add(token.text)
            self.bound[token.text] += 1
            self.brackets[-1].bound.append(token.text)

    def _end_operand(self, position: int) -> None:
        bracket, (before, token, after) = self.brackets[-1], self.tokens[position - 1 : position + 2]
        while bracket.bound:  # a quantifier's body reaches no further
            self.bound[bracket.bound.pop()] -= 1
        if token.kind == ",":
            bracket.commas += 1
            if before.kind == after.kind == "number" and before.offset + len(before.text) + 1 == after.offset:
                bracket.decimal_comma = token.offset
        elif token.kind != "then":
            self.closing[self.brackets.pop().position] = position
            arguments = _ARGUMENTS.get(self.tokens[bracket.position - 1].kind)
            if bracket.decimal_comma is not None and arguments and bracket.commas + 1 != arguments:
                cause = "a comma between digits is ambiguous: write a decimal point, or add a space"
                raise Placed(cause, token.offset)


def _after_divisor(tokens: Tokens, position: int, closing: dict[int, int]) -> "Token | None":
    """The token after the `unary` at `position`; None if that is unreadable, or takes in every factor after it."""
    while True:
        while tokens[position].kind in ("+", "-"):
            position += 1
        position += tokens[position].kind in _ARGUMENTS
        if tokens[position].kind == "(" and position in closing:
            position = closing[position]
        elif tokens[position].kind not in ("name", "number"):
            return None
        position += 1
        if tokens[position].kind != "^":
            return tokens[position + (tokens[position].kind == "superscript")]
        position += 1
