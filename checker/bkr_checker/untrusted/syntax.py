"""Refuse an SMT-LIB script that is ill-formed or past a limit, and say where.

The trusted reader would give a symbol like `1e3`, a repeated binding or a stray attribute the obvious meaning,
and knows no places. So a stricter heir of it reads the text first, into a statement that is thrown away.
"""

import re
from collections.abc import Callable, Iterator
from typing import Any

from ..formula import Node, Statement, Variable
from ..smtlib import TOKEN, SmtlibReader
from .diagnosis import Placed, in_text
from .errors import Malformed
from .limits import Limits

_NUMBER = re.compile(r"[0-9]+(\.[0-9]*)?")
_RESERVED = ("let", "forall", "exists", "match", "par", "as", "!", "_")
_STANDARD = ("not", "and", "or", "=>", "xor", "=", "<", "<=", ">=", ">", "distinct", "ite", "+", "*", "-", "/")
_EXTENSIONS = ("abs", "to_real", "min", "max", "^")
_EXPANSION_COST = 10  # of a term or formula that a definition or `distinct` expands to


def check(text: str, limits: Limits) -> None:
    limits.check("input", len(text))
    reader = _StrictReader(Statement(limits, is_smtlib=True))
    try:
        reader.read(reader.tokens(text))
    except Malformed as error:
        raise in_text(error, "statement", text, reader.offset) from None


class _Atom(str):
    offset: int


class _StrictReader(SmtlibReader):
    def __init__(self, statement: Statement) -> None:
        super().__init__(statement)
        self.offset, self.expanded, self.open_quantifiers = 0, 0, 0

    def tokens(self, text: str) -> Iterator[str]:
        depth = 0
        for found in TOKEN.finditer(text):
            atom = _Atom(found[0])
            atom.offset = found.start()
            if atom[0] != ";" and (not depth or atom in ('"', "|")):
                self.offset = atom.offset
            if atom[0] == ";" and (line_end := re.search("[\u2028\u2029]", atom)):
                raise Placed("a comment cannot hold U+2028 or U+2029: end it with LF", atom.offset + line_end.start())
            depth += (atom == "(") - (atom == ")")
            self.statement.limits.check("nesting", depth)
            yield atom

    def spend(self, terms: int) -> None:
        self.expanded += _EXPANSION_COST * terms
        self.statement.limits.check("expansion", self.expanded)

    def symbol(self, tree: Any) -> str:
        if not isinstance(tree, _Atom) or tree[0] in '0123456789#:"' or tree in _RESERVED:
            raise self.fault("this construct is malformed or not supported", tree)
        return tree.strip("|")

    def new_name(self, tree: Any, taken: tuple[str, ...] = (*_STANDARD, "true", "false")) -> str:
        if (name := self.symbol(tree)) in taken or re.search("[\ufffd\n\u2028\u2029]", name):
            raise self.fault(f"'{name}' cannot be declared or bound", tree)
        return name

    def bindings(self, pairs: list[Any]) -> None:
        names = {self.new_name(pair[0]) for pair in pairs if isinstance(pair, tuple) and len(pair) == 2}
        if not pairs or len(names) < len(pairs):
            raise self.fault("expected one or more pairs, with distinct names", tuple(pairs))

    def fault(self, cause: str, tree: Any) -> Malformed:
        """An error at the first token of a tree. An empty one leaves the place to the tree around it."""
        while isinstance(tree, tuple) and tree:
            tree = tree[0]
        return Placed(cause, tree.offset) if isinstance(tree, _Atom) else Malformed(cause)

    def placed(self, error: Malformed, tree: Any) -> Malformed:
        return error if isinstance(error, Placed) else self.fault(str(error), tree)

    def run(self, command: tuple[Any, ...]) -> None:
        match command:
            case ["declare-const", name, _] | ["declare-fun", name, [], _] | ["define-sort", name, [], _]:
                self.symbol(name)
            case ["get-value", *trees]:
                for tree in trees:  # the list grows, so that deep trees need no recursion
                    if isinstance(tree, tuple):
                        trees += tree
                    elif tree == ":named":
                        raise self.fault(":named cannot stand in a get-value", tree)
        super().run(command)

    def define(self, symbol: str, meaning: Any, variable: Variable | None = None, prefix: str = "") -> None:
        if prefix:  # sorts have names of their own
            self.new_name(symbol, taken=())
        else:
            self.new_name(symbol)
        try:
            super().define(symbol, meaning, variable, prefix)
        except Malformed as error:
            raise self.placed(error, symbol) from None

    def sort(self, symbol: str) -> str:
        self.symbol(symbol)
        try:
            return super().sort(symbol)
        except Malformed as error:
            raise self.placed(error, symbol) from None

    def function(self, parameters: list[Any], sort: str, body: Any) -> Callable[[list[Node]], Node]:
        self.bindings(parameters)
        return super().function(parameters, sort, body)

    def term(self, tree: Any) -> Node:
        if self.horizon is not None:
            self.spend(1)
        try:
            is_quantifier = self.check_term(tree)
            self.open_quantifiers += is_quantifier
            value = super().term(tree)
        except Malformed as error:
            raise self.placed(error, tree) from None
        self.open_quantifiers -= is_quantifier
        return value

    def check_term(self, tree: Any) -> bool:
        """Check the outermost construct, and tell whether it is a quantifier."""
        match tree:
            case str() if _NUMBER.fullmatch(tree):
                pass
            case ["let" | "forall" | "exists" as kind, [*pairs], _]:
                self.bindings(pairs)
                return bool(kind != "let")
            case ["!", _, *attributes] if attributes:
                self.check_attributes(attributes)
            case [head, *arguments]:
                meaning = self.lookup(name := self.symbol(head))
                if not (callable(meaning) if meaning else name in _STANDARD + _EXTENSIONS):
                    raise Malformed(f"'{name}' is not a supported operator or a defined function")
                if name == "distinct":
                    self.spend(len(arguments) * (len(arguments) - 1) // 2)
            case _:
                self.symbol(tree)
        return False

    def check_attributes(self, attributes: list[Any]) -> None:
        # In `shape`, a colon stands for a keyword and a v for a value.
        shape = "".join(":" if isinstance(a, str) and a[0] == ":" else "v" for a in attributes)
        if not re.fullmatch("(:v?)+", shape) or attributes[-1] == ":named":
            raise Malformed("an attribute is a keyword and at most one value, which :named needs")
        if ":named" in attributes and (self.open_quantifiers or self.horizon is not None):
            raise Malformed(":named cannot stand inside a quantifier or a function with parameters")
