"""The tokens and s-expressions of SMT-LIB (spec/smtlib.md), read from a text that arrives in pieces."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator

from attrs import define

from ...limits import Limits
from ..decoding import SPACE
from ..places import NOT_UTF_8, Lines, excerpt

RESERVED = frozenset(("let", "forall", "exists", "match", "par", "as", "!", "_"))
# The standard reserves these too. Reading them as symbols does no harm, but other readers need them in bars.
_ALSO_RESERVED = re.compile(
    r"BINARY|DECIMAL|HEXADECIMAL|NUMERAL|STRING|assert|echo|exit|pop|push|reset|(?:check|declare|define|get|reset|set)-.*"
)
NUMBER = re.compile(r"[0-9]+(?:\.[0-9]*)?")

# A string, a quoted symbol or a comment also matches when its end has not arrived yet.
_RUN = rf'[^{SPACE}()"|;]++'
_TOKEN = re.compile(rf'[()]|{_RUN}(?:[\u200b\ufeff\x1a]++{_RUN})*+|"(?:[^"]++|"")*+"?|\|[^|]*+\|?|;[^\r\n]*+')
_SIMPLE_SYMBOL = re.compile(r"(?!-?[0-9])[A-Za-z0-9~!@$%^&*_+=<>.?/-]+")


@define(eq=False, repr=False)
class Atom:
    """A token other than a parenthesis, with its offset in the script."""

    text: str  # as written, with any bars or quotes
    offset: int

    @property
    def symbol(self) -> str | None:
        """The symbol's name. None for a number, a string, a keyword or a reserved word."""
        text = self.text
        if text[0] == "|":
            return text[1:-1]
        return None if text[0] in '0123456789#:"' or text in RESERVED else text


@define(eq=False, repr=False)
class Group:
    """A list in parentheses, with the offset of the opening one."""

    items: list[SExpr]
    offset: int


SExpr = Atom | Group


def symbol_of(sexpr: SExpr) -> str | None:
    """The name, if the s-expression is a symbol."""
    return sexpr.symbol if isinstance(sexpr, Atom) else None


def is_keyword(sexpr: SExpr) -> bool:
    return isinstance(sexpr, Atom) and sexpr.text[0] == ":"


def quote(name: str) -> str:
    """The name as a symbol, in bars where it needs them."""
    is_reserved = name in RESERVED or _ALSO_RESERVED.fullmatch(name)
    return name if _SIMPLE_SYMBOL.fullmatch(name) and not is_reserved else f"|{name}|"


def show(sexpr: SExpr, most_pieces: float = math.inf) -> str:
    """The s-expression's text, without comments and with single spaces."""
    pieces: list[str] = []
    waiting: list[SExpr | None] = [sexpr]  # None closes a group
    while waiting:
        if len(pieces) > most_pieces:
            return "".join(pieces) + "..."
        item = waiting.pop()
        if item is None:
            pieces.append(")")
            continue
        if pieces and pieces[-1] != "(":
            pieces.append(" ")
        if isinstance(item, Atom):
            pieces.append(item.text)
        else:
            pieces.append("(")
            waiting += [None, *reversed(item.items)]
    return "".join(pieces)


def find_atom(sexpr: SExpr, text: str) -> Atom | None:
    """An atom with this text at any depth, if there is one."""
    pending = [sexpr]
    for part in pending:
        if isinstance(part, Group):
            pending += part.items
        elif part.text == text:
            return part
    return None


def describe(sexpr: SExpr) -> str:
    """The s-expression as it appears in a message."""
    text = show(sexpr)
    return excerpt(text) + (f" ({NOT_UTF_8})" if isinstance(sexpr, Atom) and "\ufffd" in text else "")


def _stand_in(token: str) -> str:
    """A token of at most two characters that the same text would continue in the same way."""
    first = token[0]
    return first * 2 if first in '"|' and token.count(first) % 2 == 0 else first


def _tokens(chunks: Iterable[str], lines: Lines, limits: Limits) -> Iterator[tuple[str, int]]:
    """Tokens and comments with their offsets. One that touches the end of a chunk waits for the next.

    Only its stand-in is scanned again, so a long token in many chunks takes linear time.
    """
    held: list[str] = []
    held_offset, stand_in = 0, ""
    for chunk in chunks:
        base = lines.length - len(stand_in)
        limits.require("input", lines.length + len(chunk))
        lines.extend(chunk)
        text = stand_in + chunk
        for match in _TOKEN.finditer(text):
            token = match[0]
            if match.end() == len(text) and token not in "()":
                if not held:
                    held_offset = base + match.start()
                held.append(token[len(stand_in) :])
                stand_in = _stand_in(token)
            elif held:
                yield "".join(held) + token[len(stand_in) :], held_offset
                held, stand_in = [], ""
            else:
                yield token, base + match.start()
    if stand_in in ('"', "|"):
        raise lines.error(f"this {stand_in} is never closed", held_offset)
    if held:
        yield "".join(held), held_offset


def read_groups(chunks: Iterable[str], lines: Lines, limits: Limits) -> Iterator[tuple[SExpr, int]]:
    """Each outermost group or stray token, with the offset just past it, as soon as it is complete."""
    unclosed: list[Group] = []
    for token, offset in _tokens(chunks, lines, limits):
        if token == "(":
            unclosed.append(Group([], offset))
            if len(unclosed) > limits.nesting:
                raise limits.exceeded("nesting")
        elif token[0] == ";":
            if hidden := re.search("[\u2028\u2029]", token):
                cause = f"a comment holds {excerpt(hidden[0])}, which may look like a line end but is none"
                raise lines.error(cause, offset + hidden.start())
        elif not unclosed:
            yield Atom(token, offset), offset + len(token)
        elif token != ")":
            unclosed[-1].items.append(Atom(token, offset))
        elif len(unclosed) > 1:
            group = unclosed.pop()
            unclosed[-1].items.append(group)
        else:
            yield unclosed.pop(), offset + 1
    if unclosed:
        raise lines.error("this command is never closed: a ')' is missing", unclosed[0].offset)
