"""The reader of the plain language, spec/plain.md."""

import re
from functools import reduce
from typing import NamedTuple
from unicodedata import category

from .errors import Malformed
from .formula import FORMULA, RELATIONS, TERM, Node, Statement, Variable, connect
from .text import SPACE

# Each group is a token and its other spellings.
_SPELLINGS = r"""forall ∀; exists ∃; . :; <-> <=> <==> ↔ ⇔ ⟺ iff; -> => ==> → ⇒ ⟹ implies; or || | \/ ∨;
    and && & /\ ∧; not ! ~ ¬; <= ≤ ⩽; >= ≥ ⩾; = ==; != /= <> ≠; <; >; +; - − –; * × · ⋅ ∗; / ÷; ^ **;
    (; ); ,; true; false; if; then; else; ite; abs; min; max"""
_KINDS = {spelling: group.split()[0] for group in _SPELLINGS.split(";") for spelling in group.split()}
_TOKEN = re.compile(
    rf"(?:[{SPACE}]|#[^\n\u2028\u2029]*)*+(?:(?P<name>[A-Za-z_][A-Za-z0-9_'₀-₉]*)|(?P<end>\Z)"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<superscript>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    rf"|(?P<symbol>{'|'.join(map(re.escape, sorted(_KINDS, key=len, reverse=True)))}|.))"
)
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_FUNCTIONS = ("abs", "min", "max", "ite")
_LEVELS = (("<->",), ("->",), ("or",), ("and",), RELATIONS, ("+", "-"))  # from loosest to tightest
_COMPARISON, _SUM = 4, 5


class Token(NamedTuple):
    kind: str
    text: str
    offset: int
    gap: str  # the space and comments before it


def tokenise(text: str, statement: Statement) -> list[Token]:
    # `re` has no class for the letters, so it sees an `a` for each of those outside ASCII.
    letters = {ord(c): "a" for c in set(text) if not c.isascii() and category(c) in ("Lu", "Ll", "Lt", "Lo")}
    masked, tokens, end, brackets, prefixes = text.translate(letters), list[Token](), 0, 0, 0
    while (found := _TOKEN.match(masked, end)) and (group := found.lastgroup or "end") != "end":
        start, gap, end = found.start(group), text[end : found.start(group)], found.end()
        if text[start] == "." and not gap and tokens and tokens[-1].kind == "name":
            end = start + 1
        tokens.append(Token(_KINDS.get(text[start:end].lower(), group), text[start:end], start, gap))
        brackets += (text[start] in "([{") - (text[start] in ")]}")
        prefixes = prefixes + 1 if tokens[-1].kind in ("+", "-", "not") else 0
        statement.limits.check("nesting", brackets + prefixes)
    return [*tokens, Token("end", "the end of the text", end, "")]


class PlainReader:
    """Recursive descent. A bare name stays a `Variable` until its place gives it a sort."""

    def __init__(self, text: str, statement: Statement, is_equivalent: bool = False, other: str = "") -> None:
        self.statement, self.is_equivalent = statement, is_equivalent
        self.tokens, self.position = tokenise(text, statement), 0
        self.both = self.tokens + tokenise(other, statement)  # a range's two texts share their names
        self.names = {token.text for token in self.both if token.kind == "name"}
        self.bound: dict[str, Variable | None] = {}

    @property
    def offset(self) -> int:
        return self.tokens[self.position].offset

    def accept(self, *kinds: str) -> Token | None:
        if (token := self.tokens[self.position]).kind not in kinds:
            return None
        self.position += 1
        return token

    def take(self, kind: str) -> Token:
        if token := self.accept(kind):
            return token
        raise Malformed(f"expected '{kind}', found '{self.tokens[self.position].text}'")

    def read(self, sort: str) -> Node:
        uncalled = {t.text for i, t in enumerate(self.both[:-1]) if self.both[i + 1].kind != "("}
        for self.position, (kind, text, _, _) in enumerate(self.tokens):  # noqa: B020
            if kind == "name" and text not in uncalled:
                raise Malformed(f"unknown function '{text}': only abs, min, max and ite are supported")
            if kind == "number" and (letter := re.search("[eE](?=[+-])", text)) and letter[0] in self.names:
                raise Malformed(f"'{text}' is ambiguous, since '{letter[0]}' is also a name")
        self.position = 0
        value = self.expression()
        if self.tokens[self.position].kind != "end":
            raise Malformed(f"unexpected '{self.tokens[self.position].text}'")
        return self.statement.expect(sort, value)

    def expression(self, level: int = 0) -> Node | Variable:
        if level == _COMPARISON and self.accept("not"):
            return connect("not", self.statement.expect(FORMULA, self.expression(level)))
        operators, operands = list[str](), list[Node]()
        while True:
            operand = self.product() if level == _SUM else self.expression(level + 1)
            if not operators and self.tokens[self.position].kind not in _LEVELS[level]:
                return operand
            operands.append(self.statement.expect(FORMULA if level < _COMPARISON else TERM, operand))
            if not (token := self.accept(*_LEVELS[level])):
                return self.join(operators, operands)
            operators.append(token.kind)

    def join(self, operators: list[str], operands: list[Node]) -> Node:
        if operators[0] in ("+", "-"):
            signed = zip(["+", *operators], operands, strict=True)
            return self.statement.apply("+", [t if s == "+" else self.statement.negative(t) for s, t in signed])
        if operators[0] in RELATIONS:
            if len(operators) > 1 and "!=" in operators:
                raise Malformed("a chain of comparisons cannot hold '!='")
            links = [self.statement.compare(r, operands[i], operands[i + 1]) for i, r in enumerate(operators)]
            return links[0] if len(links) == 1 else connect("and", *links)
        if operators[0] == "<->":
            return reduce(lambda left, right: connect("iff", left, right), operands)
        return self.statement.apply(operators[0].replace("->", "=>"), operands)

    def product(self) -> Node | Variable:
        value, operator = self.unary(), "*"
        while True:
            kind, text, _, gap = self.tokens[self.position]
            if self.accept("*", "/"):
                operator = kind
            elif kind not in ("(", "name", *_FUNCTIONS) or text[0] == "_" or re.search("[\n\u2028\u2029]", gap):
                return value
            elif operator == "/":
                raise Malformed("a product without '*' after a divisor is ambiguous: add '*' or parentheses")
            elif kind == self.tokens[self.position - 1].kind == "name":
                raise Malformed("a name follows a name: add '*'; the only functions are abs, min, max and ite")
            left, right = self.statement.expect(TERM, value), self.statement.expect(TERM, self.unary())
            value = self.statement.arithmetic(operator, left, right)

    def unary(self) -> Node | Variable:
        if token := self.accept("-", "+"):
            return self.statement.apply(token.kind, [self.unary()])
        base = self.primary()
        if not (token := self.accept("^", "superscript")):
            return base
        exponent = self.unary() if token.kind == "^" else self.statement.number(token.text.translate(_SUPERSCRIPTS))
        return self.statement.power(self.statement.expect(TERM, base), self.statement.expect(TERM, exponent))

    def primary(self) -> Node | Variable:
        kind, text, _, _ = self.tokens[self.position]
        if self.accept("number"):
            return self.statement.number(text)
        if kind == "name":
            value: Node | Variable = self.bound.get(text) or self.free_variable(text)
            self.take("name")
            return value
        if self.accept("("):
            value = self.expression()
            self.take(")")
            return value
        if self.accept("true", "false"):
            return connect("and" if kind == "true" else "or")
        if self.accept(*_FUNCTIONS):
            return self.call(kind)
        if self.accept("if"):
            condition, _, then, _ = self.expression(), self.take("then"), self.expression(), self.take("else")
            otherwise = self.expression(_SUM if isinstance(then, Variable) or then.sort == TERM else 0)
            return self.statement.apply("ite", [condition, then, otherwise])
        if kind in ("forall", "exists"):
            return self.quantified(kind)
        raise Malformed(f"expected a term or a formula, found '{text}'")

    def free_variable(self, name: str) -> Variable:
        if name.lower() in ("pi", "π", "inf", "infinity", "oo", "nan"):
            raise Malformed(f"the constant '{name}' is not supported: only rational numbers are")
        if len(name) > 1 and set(name) <= self.names and not self.is_equivalent:
            raise Malformed(f"'{name}' is ambiguous: write '{'*'.join(name)}', or rename it")
        if name not in self.statement.free:
            self.statement.free[name] = self.statement.variable(name)
        return self.statement.free[name]

    def call(self, function: str) -> Node:
        self.take("(")
        arguments, has_decimal_comma = [self.expression()], False
        while self.accept(","):
            before, comma, after = self.tokens[self.position - 2 : self.position + 1]
            has_decimal_comma |= before.kind == after.kind == "number" and not comma.gap + after.gap
            arguments.append(self.expression())
        if has_decimal_comma and len(arguments) != {"ite": 3, "abs": 1}.get(function, 2):
            raise Malformed("a comma between digits is ambiguous: write a decimal point, or add a space")
        self.take(")")
        return self.statement.apply(function, arguments)

    def quantified(self, kind: str) -> Node:
        block, hidden = list[Variable](), dict[str, Variable | None]()
        while self.accept(kind):
            names = [self.take("name").text]
            while self.accept(",") or self.tokens[self.position].kind == "name":
                names.append(self.take("name").text)
            if len(set(names)) < len(names):
                raise Malformed("a name stands twice in a quantifier's list")
            for name in names:
                hidden.setdefault(name, self.bound.get(name))
                block.append(self.statement.variable(name))
                self.bound[name] = block[-1]
            if self.tokens[self.position].kind not in ("forall", "exists"):
                self.take(".")
        body = self.statement.expect(FORMULA, self.expression())
        self.bound.update(hidden)
        return self.statement.quantify(kind, block, body)
