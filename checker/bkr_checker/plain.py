"""The reader of the plain language, spec/plain.md. `untrusted.ambiguity` refuses the texts that might mislead."""

import re
from functools import reduce
from typing import NamedTuple
from unicodedata import category

from .formula import FORMULA, RELATIONS, SPACE, TERM, Node, Statement, Variable, connect
from .untrusted import ambiguity, diagnosis
from .untrusted.errors import Malformed

# Each group is a token and its other spellings.
_SPELLINGS = r"""forall ∀; exists ∃; . :; <-> <=> <==> ↔ ⇔ ⟺ iff; -> => ==> → ⇒ ⟹ implies; or || \/ ∨;
    and && & /\ ∧; not ! ~ ¬; <= ≤ ⩽; >= ≥ ⩾; = ==; != /= <> ≠; <; >; +; - − –; * × · ⋅ ∗; / ÷; ^ **;
    (; ); ,; true; false; if; then; else; ite; abs; min; max"""
_KINDS = {spelling: group.split()[0] for group in _SPELLINGS.split(";") for spelling in group.split()}
_TOKEN = re.compile(
    rf"(?:[{SPACE}]|#[^\n\u2028\u2029]*)*+(?:(?P<name>[A-Za-z_][A-Za-z0-9_'₀-₉]*)|(?P<end>\Z)"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<superscript>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    rf"|(?P<symbol>{'|'.join(map(re.escape, sorted(_KINDS, key=len, reverse=True)))}|.))"
)
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_LINE_ENDS = frozenset("\n\u2028\u2029")
_FUNCTIONS = ("abs", "min", "max", "ite")
_COMPARISON, _SUM, _PRODUCT = 4, 5, 6
_LEVELS = {"<->": 0, "->": 1, "or": 2, "and": 3, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_LEVELS |= dict.fromkeys(RELATIONS, _COMPARISON)


class Token(NamedTuple):
    kind: str
    text: str
    offset: int
    level: int  # how tightly it binds after an operand; -1 if it does not continue an expression


def tokenise(text: str) -> tuple[Token, ...]:
    # `re` has no class for the letters, so it sees an `a` for each of those outside ASCII.
    letters = {ord(c): "a" for c in set(text) if not c.isascii() and category(c) in ("Lu", "Ll", "Lt", "Lo")}
    masked, tokens, end = text.translate(letters), list[Token](), 0
    while (found := _TOKEN.match(masked, end)) and (group := found.lastgroup or "end") != "end":
        start, gap, end = found.start(group), text[end : found.start(group)], found.end()
        if text[start] == "." and not gap and tokens and tokens[-1].kind == "name":
            end = start + 1
        kind = _KINDS.get(text[start:end].lower(), group)
        starts_factor = kind in ("(", "name", *_FUNCTIONS) and text[start] != "_" and _LINE_ENDS.isdisjoint(gap)
        tokens.append(Token(kind, text[start:end], start, _PRODUCT if starts_factor else _LEVELS.get(kind, -1)))
    return *tokens, Token("end", "the end of the text", end, -1)


class PlainReader:
    """Precedence climbing. A bare name stays a `Variable` until its place gives it a sort."""

    def __init__(self, tokens: tuple[Token, ...], statement: Statement) -> None:
        self.statement, self.rest, self.next = statement, iter(tokens[1:]), tokens[0]
        self.bound: dict[str, Variable | None] = {}

    def accept(self, *kinds: str) -> Token | None:
        if (token := self.next).kind not in kinds:
            return None
        self.next = next(self.rest, token)
        return token

    def take(self, kind: str) -> Token:
        if token := self.accept(kind):
            return token
        raise Malformed(f"expected '{kind}', found '{self.next.text}'")

    def expression(self, least: int = 0) -> Node | Variable:
        is_negation = least <= _COMPARISON and self.accept("not")
        value = self.statement.apply("not", [self.expression(_COMPARISON)]) if is_negation else self.unary()
        while (level := self.next.level) >= least:
            sort = FORMULA if level < _COMPARISON else TERM
            first, links = self.statement.expect(sort, value), []
            while self.next.level == level:
                operator = self.take(self.next.kind).kind if self.next.kind in _LEVELS else "*"  # the * may be left out
                links.append((operator, self.statement.expect(sort, self.expression(level + 1))))
            value = self.join(level, first, links)
        return value

    def join(self, level: int, first: Node, links: list[tuple[str, Node]]) -> Node:
        """A run of operators of one level. Each link is an operator and the operand after it."""
        statement, operands = self.statement, [first, *[operand for _, operand in links]]
        if level == _PRODUCT:
            return reduce(lambda s, link: statement.arithmetic(link[0], s, link[1]), links, first)
        if level == _SUM:
            return statement.arithmetic("+", first, *[t if sign == "+" else statement.negative(t) for sign, t in links])
        if level == _COMPARISON:
            if len(links) > 1 and "!=" in dict(links):
                raise Malformed("a chain of comparisons cannot hold '!='")
            chain = [statement.compare(relation, operands[i], t) for i, (relation, t) in enumerate(links)]
            return chain[0] if len(chain) == 1 else connect("and", *chain)
        return statement.apply(links[0][0], operands)

    def unary(self) -> Node | Variable:
        if token := self.accept("-", "+"):
            return self.statement.apply(token.kind, [self.unary()])
        base = self.primary()
        if token := self.accept("superscript"):
            return self.statement.apply("^", [base, self.statement.number(token.text.translate(_SUPERSCRIPTS))])
        return self.statement.apply("^", [base, self.unary()]) if self.accept("^") else base

    def primary(self) -> Node | Variable:
        kind, text, _, _ = self.next
        if self.accept("number"):
            return self.statement.number(text)
        if self.accept("name"):
            if not self.bound.get(text) and text not in self.statement.free:
                self.statement.free[text] = self.statement.variable(text)
            return self.bound.get(text) or self.statement.free[text]
        if self.accept("("):
            value, _ = self.expression(), self.take(")")
            return value
        if self.accept("true", "false"):
            return connect("and" if kind == "true" else "or")
        if self.accept(*_FUNCTIONS) and self.take("("):
            arguments = [self.expression()]
            while self.accept(","):
                arguments.append(self.expression())
            self.take(")")
            return self.statement.apply(kind, arguments)
        if self.accept("if"):
            condition, _, then, _ = self.expression(), self.take("then"), self.expression(), self.take("else")
            otherwise = self.expression(_SUM if isinstance(then, Variable) or then.sort == TERM else 0)
            return self.statement.apply("ite", [condition, then, otherwise])
        if kind in ("forall", "exists"):
            return self.quantified(kind)
        raise Malformed(f"expected a term or a formula, found '{text}'")

    def quantified(self, kind: str) -> Node:
        block = []
        while self.accept(kind):
            block.append(self.statement.variable(self.take("name").text))
            while self.accept(",") or self.next.kind == "name":
                block.append(self.statement.variable(self.take("name").text))
            if self.next.kind not in ("forall", "exists"):
                self.take(".")
        hidden = {variable.name: self.bound.get(variable.name) for variable in block}
        self.bound |= {variable.name: variable for variable in block}
        body = self.statement.expect(FORMULA, self.expression())
        self.bound |= hidden
        return self.statement.quantify(kind, block, body)


def read_plain(source: str, text: str, sort: str, statement: Statement, other_text: str = "") -> Node:
    """The `source` names the text in errors. A range and its constraint are each other's `other_text`."""
    statement.limits.check_plain(text, other_text)
    reader = PlainReader(tokens := tokenise(text), statement)
    try:
        ambiguity.check(source, text, tokens, tokenise(other_text))
        value, _ = reader.expression(), reader.take("end")
        return statement.expect(sort, value)
    except Malformed as error:
        raise diagnosis.in_text(error, source, text, reader.next.offset) from None
