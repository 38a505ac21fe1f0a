"""From text to tokens, and from tokens to nested brackets (spec/plain.md, "Tokens")."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple
from unicodedata import category

from ...kernel.limits import Limits
from ..text import LINE_ENDS, SPACE, UNDECODABLE, Refusal, quoted

_OTHER_SPELLINGS = {
    "forall": "∀",
    "exists": "∃",
    ".": ":",
    "<->": "<=> <==> ↔ ⇔ ⟺ iff",
    "->": "=> ==> → ⇒ ⟹ implies",
    "or": r"|| \/ ∨",
    "and": r"&& & /\ ∧",
    "not": "! ~ ¬",
    "<=": "≤ ⩽",
    ">=": "≥ ⩾",
    "=": "==",
    "!=": "/= <> ≠",
    "-": "− –",
    "*": "× · ⋅ ∗",
    "/": "÷",
    "^": "**",
}
_SPELT_ONE_WAY = "< > + ( ) [ ] , ; ∈ ∞ √ ∛ true false if then else ite abs min max"

# The kind of a keyword or a symbol, for each of its spellings.
_KINDS = {kind: kind for kind in [*_OTHER_SPELLINGS, *_SPELT_ONE_WAY.split()]}
_KINDS |= {spelling: kind for kind, spellings in _OTHER_SPELLINGS.items() for spelling in spellings.split()}
KEYWORDS = frozenset(spelling for spelling in _KINDS if spelling.isalpha())

_LONGEST_FIRST = sorted(_KINDS.keys() - KEYWORDS, key=len, reverse=True)
_TOKEN = re.compile(
    rf"""(?P<gap> (?: [{SPACE}] | \# [^{LINE_ENDS}]* )*+ )
    (?: (?P<name>        [A-Za-z_] [A-Za-z0-9_'₀-₉]* )
      | (?P<number>      (?: [0-9]+ \.? [0-9]* | \. [0-9]+ ) (?: [eE] [+-]? [0-9]+ )? )
      | (?P<superscript> ⁻? [⁰¹²³⁴⁵⁶⁷⁸⁹]+ )
      | (?P<symbol>      {"|".join(map(re.escape, _LONGEST_FIRST))} )
      | (?P<stray>       . )
    )""",
    re.VERBOSE,
)
_LINE_END = re.compile(f"[{LINE_ENDS}]")

OPENING = ("(", "[")
CLOSING = (")", "]")
QUANTIFIERS = ("forall", "exists")
OPERAND_ENDS = ("number", "name", "superscript", *CLOSING, "true", "false")
_NESTING_OPERATORS = ("^", "-", "+", "not", "√", "∛", "if")
_NOT_AFTER_A_PLAIN_NAME = (*OPENING, ",", ".", *QUANTIFIERS, "name")


class Token(NamedTuple):
    """A token. Once brackets are nested, an opening one stands for all up to its closing one."""

    kind: str  # "name", "number", "superscript", "end", or the first spelling of a keyword or symbol
    text: str
    offset: int
    starts_line: bool = False
    inside: Sequence["Token"] = ()  # the tokens after an opening bracket, of which the closing one is the last

    def is_word(self, *words: str) -> bool:
        """Whether it is a name that spells one of these words, in any case."""
        return self.kind == "name" and self.text.lower() in words

    def is_number_with_stop(self) -> bool:
        """Whether it is a number such as `0.`, whose point may be meant to end a quantifier's groups."""
        return self.kind == "number" and self.text.endswith(".")


def tokenise(text: str, limits: Limits) -> list[Token]:
    """The tokens of a text, the last of which is its end. Each bracket is closed."""
    tokens: list[Token] = []
    open_brackets: list[Token] = []
    for token in _within_nesting(_scan(text), limits):
        tokens.append(token)
        if token.kind in OPENING:
            open_brackets.append(token)
            limits.check("nesting", len(open_brackets))
        elif token.kind in CLOSING:
            if not open_brackets:
                raise unexpected(token)
            open_brackets.pop()
        elif token.kind == "stray":
            raise unexpected(token)
    if open_brackets:
        raise Refusal(f"this '{open_brackets[-1].text}' is never closed", open_brackets[-1].offset)
    return tokens


def _scan(text: str) -> Iterator[Token]:
    """The longest token at each place."""
    # `re` has no class for letters, so it sees an `a` for each of those outside ASCII.
    masked = text.translate({ord(character): "a" for character in set(text) if _is_unusual_letter(character)})
    position = 0
    # The pattern fails only where no token is left. Its last group is the token's, and never None.
    while (found := _TOKEN.match(masked, position)) and found.lastgroup:
        offset = found.end("gap")
        position = found.end()
        spelling = text[offset:position]
        kind = _KINDS.get(spelling.lower(), found.lastgroup)
        yield Token(kind, spelling, offset, starts_line=bool(_LINE_END.search(found["gap"])))
        if kind == "name" and text.startswith(".", position):  # it is no part of a number, as in `forall x.5 > x`
            yield Token(".", ".", position)
            position += 1
    yield Token("end", "", position)


def _within_nesting(tokens: Iterator[Token], limits: Limits) -> Iterator[Token]:
    """The same tokens, unless a run such as `- - -x` or `2^2^2` nests too deeply.

    This only saves time and memory: the grammar would reach the same limit, but after all tokens are made.
    """
    depth = 0
    follows_operand = False
    for token in tokens:
        if follows_operand and token.kind != "^":
            depth = 0
        elif token.kind in _NESTING_OPERATORS:
            depth += 1
            limits.check("nesting", depth)
        follows_operand = token.kind in OPERAND_ENDS
        yield token


def _is_unusual_letter(character: str) -> bool:
    """Whether it is a letter outside ASCII."""
    return not character.isascii() and category(character) in ("Lu", "Ll", "Lt", "Lo")


def unexpected(token: Token) -> Refusal:
    """The refusal of a token that cannot stand where it does."""
    if token.text == UNDECODABLE:
        return Refusal("the file has a byte here that is not UTF-8", token.offset)
    return Refusal(f"unexpected {quoted(token.text)}", token.offset)


class Vocabulary(NamedTuple):
    """The names of a text, and of any other text that is read with it."""

    names: set[str]
    plain: set[str]  # those that stand somewhere as an operand does, and not only where a function's name could


def vocabulary_of(tokens: list[Token]) -> Vocabulary:
    """The names among these tokens, whose brackets are not yet nested."""
    vocabulary = Vocabulary(set(), set())
    for token, after in pairwise(tokens):
        if token.kind == "name":
            vocabulary.names.add(token.text)
            if after.kind not in _NOT_AFTER_A_PLAIN_NAME:
                vocabulary.plain.add(token.text)
    return vocabulary


def nest(tokens: list[Token], vocabulary: Vocabulary) -> list[Token]:
    """The tokens outside brackets, with the others inside these, and with `∈` for each `in` that means it."""
    outermost: list[Token] = []
    open_lists = [outermost]
    for token, after in pairwise(tokens):
        if token.is_word("in") and (after.kind == "[" or (after.kind == "(" and token.text not in vocabulary.plain)):
            open_lists[-1].append(token._replace(kind="∈"))
        elif token.kind in OPENING:
            inside: list[Token] = []
            open_lists[-1].append(token._replace(inside=inside))
            open_lists.append(inside)
        elif token.kind in CLOSING:
            open_lists.pop().append(token)
        else:
            open_lists[-1].append(token)
    end = tokens[-1]  # which the loop saw only as `after`
    return [*outermost, end]
