"""From text to trees, and the kinds of token (spec/smtlib.md, "Tokens")."""

import re
from collections.abc import Iterator, Sequence

from ...kernel.limits import Limits
from ..text import INVISIBLE, LINE_ENDS, SPACE, UNDECODABLE, Refusal, quoted

_RUN = rf'[^{SPACE}()";|]++'
_TOKEN = re.compile(
    rf""" ; [^\n]*                                     # a comment
        | " (?: [^"] | "" )*+ "                        # a string
        | \| [^|]* \|                                  # a quoted symbol
        | {_RUN} (?: [{INVISIBLE}]++ {_RUN} )*+        # what looks like one run is one
        | [()"|]                                       # a parenthesis, or a quote that is never closed
    """,
    re.VERBOSE,
)
_LINE_END = re.compile(f"[{LINE_ENDS}]")
_NUMBER = re.compile(r"[0-9]+(\.[0-9]*)?")
_RESERVED = ("let", "forall", "exists", "match", "par", "as", "!", "_")

STANDARD_OPERATORS = ("not", "and", "or", "=>", "xor", "=", "<", "<=", ">=", ">", "distinct", "ite", "+", "*", "-", "/")


class Atom(str):
    """A token other than a parenthesis, as it is written."""

    __slots__ = ("offset",)
    offset: int


class Group(list["Atom | Group"]):
    """What stands between two parentheses."""

    __slots__ = ("offset",)
    offset: int


Tree = Atom | Group


def commands_of(text: str, limits: Limits) -> Iterator[Group]:
    """Each outermost group. The text after one is not looked at until the next is asked for."""
    open_groups: list[Group] = []
    for token in _atoms(text):
        if token == "(":
            open_groups.append(Group())
            open_groups[-1].offset = token.offset
            limits.check("nesting", len(open_groups))
        elif not open_groups:
            raise Refusal(f"expected a command in parentheses, found {quoted(token)}", token.offset)
        elif token != ")":
            open_groups[-1].append(token)
        elif len(open_groups) > 1:
            group = open_groups.pop()
            open_groups[-1].append(group)
        else:
            yield open_groups.pop()
    if open_groups:
        raise Refusal("this '(' is never closed", open_groups[0].offset)


def _atoms(text: str) -> Iterator[Atom]:
    """The tokens, parentheses among them."""
    for found in _TOKEN.finditer(text):
        token = Atom(found[0])
        token.offset = found.start()
        if token in ('"', "|"):
            raise Refusal(f"this '{token}' is never closed", token.offset)
        if not token.startswith(";"):
            yield token
        elif line_end := _LINE_END.search(token):  # an editor may show the rest of the comment as a command
            raise Refusal("a comment cannot hold U+2028 or U+2029: end it with LF", token.offset + line_end.start())


def is_number(token: str) -> bool:
    """Whether the token is a number without a sign."""
    return bool(_NUMBER.fullmatch(token))


def is_keyword(tree: Tree) -> bool:
    """Whether the tree is a token such as `:named`."""
    return isinstance(tree, Atom) and tree.startswith(":")


def is_symbol(tree: Tree) -> bool:
    """Whether the tree is a symbol, and no reserved word."""
    return isinstance(tree, Atom) and tree[0] not in '0123456789#:"' and tree not in _RESERVED


def name_of(tree: Tree) -> str:
    """The name of a tree that must be a symbol. `|x|` and `x` have the same."""
    if not is_symbol(tree):
        raise Refusal(f"{quoted(written(tree))} is malformed or not supported", tree.offset)
    return str(tree).strip("|")


def new_name(tree: Tree, is_sort: bool = False) -> str:
    """The name of a symbol that can be declared, defined or bound."""
    name = name_of(tree)
    is_taken = name in (("Real", "Bool") if is_sort else ("true", "false", *STANDARD_OPERATORS))
    if is_taken or UNDECODABLE in name or _LINE_END.search(name):
        raise Refusal(f"{quoted(name)} cannot be declared, defined or bound", tree.offset)
    return name


def pairs_of(tree: Tree) -> dict[str, Tree]:
    """The list `((a x) (b y) …)`, whose names are new and distinct. It has at least one pair."""
    if not isinstance(tree, Group) or not tree:
        raise Refusal("expected a list of one or more pairs", tree.offset)
    pairs = {}
    for pair in tree:
        if not isinstance(pair, Group) or len(pair) != 2:
            raise Refusal("expected a pair in parentheses", pair.offset)
        name = new_name(pair[0])
        if name in pairs:
            raise Refusal(f"{quoted(name)} stands twice in one list", pair.offset)
        pairs[name] = pair[1]
    return pairs


def tokens_of(trees: Sequence[Tree]) -> Iterator[str]:
    """The tokens of some trees in order, parentheses among them."""
    pending: list[str | Group] = list(reversed(trees))
    while pending:
        tree = pending.pop()
        if isinstance(tree, Group):
            pending += [")", *reversed(tree), "("]
        else:
            yield tree


def written(tree: Tree) -> str:
    """The tokens of a tree with one space between them, but none after `(` or before `)`."""
    pieces = []
    previous = "("
    for token in tokens_of([tree]):
        pieces.append(token if previous == "(" or token == ")" else " " + token)
        previous = token
    return "".join(pieces)
