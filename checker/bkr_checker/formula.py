"""The core language of spec/statement.md, and what is short for it."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import reduce
from itertools import combinations, pairwise
from math import lcm

from attrs import Factory, define

from .polynomial import ONE, WIDTH, ZERO, Polynomial, add, sign
from .untrusted.errors import Malformed
from .untrusted.limits import Limits

SPACE = "".join(filter(str.isspace, map(chr, range(0x3001)))) + "\u200b\ufeff\x1a"
TERM, FORMULA = "term", "formula"
RELATIONS = ("<", "<=", "=", "!=", ">=", ">")
Pair = tuple[Polynomial, Polynomial]  # the (n, d) of spec/certificate.md, "Evaluation"


@define(eq=False, repr=False)
class Node:
    """A term or formula, shared and compared by identity. The operands of s < t are s, t and s - t."""

    sort: str
    operator: str  # polynomial + * / ^ ite; a relation, not, and, or, iff, exists
    operands: Sequence["Node"] = ()
    pair: Pair = (ZERO, ONE)  # of a `polynomial`; its denominator is constant
    block: frozenset[int] = frozenset()  # of an `exists`


@define(eq=False)
class Variable:
    name: str
    index: int
    term: Node
    sort: str | None = None  # set by its first use


def rational(numerator: int, denominator: int = 1) -> Node:
    return Node(TERM, "polynomial", (), (Polynomial({0: numerator}) if numerator else ZERO, ONE.scale(denominator)))


def connect(connective: str, *operands: Node) -> Node:
    """An `and` without operands is true, and such an `or` is false."""
    return Node(FORMULA, connective, operands)


def calculate(operator: str, pairs: list[Pair], limits: Limits, divisor_sign: int) -> Pair:
    """A sum of any length, a product, a quotient, or a power whose exponent is (k, 1). Only constants cancel."""
    if operator == "+":  # the polynomials are added all at once, so that a long sum takes linear time
        polynomials, common = [(n, d[0]) for n, d in pairs if d.is_constant()], 1
        for denominator in {d for _, d in polynomials}:
            common = lcm(common, denominator)
            limits.check("digits", common.bit_length() * 3 // 10)
        n1, d1 = add(ZERO, *[n.scale(common // d) for n, d in polynomials]), ONE.scale(common)
        for n2, d2 in [(n, d) for n, d in pairs if not d.is_constant()]:
            n1, d1 = add(n1.times(d2, limits), n2.times(d1, limits)), d1.times(d2, limits)
        return n1, d1
    (n1, d1), (n2, d2) = pairs
    if operator == "^":
        return n1.power(n2[0], limits), d1.power(n2[0], limits)
    if operator == "/":
        n2, d2 = d2.scale(divisor_sign), n2.scale(divisor_sign)
    return n1.times(n2, limits), d1.times(d2, limits)


@define(eq=False)
class Statement:
    """What a reader has built. Terms that are polynomials are multiplied out at once."""

    limits: Limits
    is_smtlib: bool = False
    questions: list[Node] = Factory(list)
    variables: list[Variable] = Factory(list)
    quantifiers: list[Node] = Factory(list)
    free: dict[str, Variable] = Factory(dict)

    def variable(self, name: str) -> Variable:
        index = len(self.variables)
        self.limits.check("expansion", index * index // 64)  # a monomial grows with its variable's number
        term = Node(TERM, "polynomial", (), (Polynomial({1 << WIDTH * index: 1}), ONE))
        self.variables.append(Variable(name, index, term))
        return self.variables[-1]

    def number(self, text: str) -> Node:
        self.limits.check_number(text)
        return rational(*Decimal(text).as_integer_ratio())  # exact, and unlike `int` for any number of digits

    def expect(self, sort: str, value: Node | Variable) -> Node:
        if isinstance(value, Node):
            if value.sort != sort:
                raise Malformed(f"a {value.sort} stands where a {sort} is needed")
            return value
        if value.sort not in (None, sort):
            raise Malformed(f"'{value.name}' is used both as a number and as a Boolean")
        value.sort = sort
        return value.term if sort == TERM else self.compare(">", value.term, rational(0))

    def quantify(self, kind: str, block: Iterable[Variable], body: Node) -> Node:
        body = body if kind == "exists" else connect("not", body)
        self.quantifiers.append(Node(FORMULA, "exists", [body], block=frozenset(v.index for v in block)))
        return self.quantifiers[-1] if kind == "exists" else connect("not", self.quantifiers[-1])

    def arithmetic(self, operator: str, *terms: Node) -> Node:
        last, _ = terms[-1].pair
        if {t.operator for t in terms} != {"polynomial"} or operator == "/" and last.keys() != {0}:
            return Node(TERM, operator, terms)
        pair = calculate(operator, [t.pair for t in terms], self.limits, sign(last.get(0, 0)))
        return Node(TERM, "polynomial", (), pair)

    def negative(self, t: Node) -> Node:
        return self.arithmetic("*", rational(-1), t)

    def power(self, base: Node, exponent: Node) -> Node:
        n, d = exponent.pair
        k, fraction = divmod(n.get(0, 0), d[0])
        if exponent.operator != "polynomial" or not n.is_constant() or fraction:
            raise Malformed("only a constant integer is supported as an exponent")
        result = self.arithmetic("^", base, rational(abs(k))) if k else rational(1)
        return result if k >= 0 else self.arithmetic("/", rational(1), result)

    def compare(self, relation: str, s: Node, t: Node) -> Node:
        if s.sort == FORMULA:
            return connect("iff", s, t) if relation == "=" else connect("not", connect("iff", s, t))
        return connect(relation, s, t, self.arithmetic("+", s, self.negative(t)))

    def apply(self, operator: str, arguments: Sequence[Node | Variable]) -> Node:
        """An operator of either language, on arguments whose sorts and number are yet to be checked."""
        sort = FORMULA if operator in ("not", "and", "or", "=>", "->", "xor", "<->") else TERM
        if operator in ("=", "distinct", "ite"):
            sort = next((a.sort for a in arguments[1:] if isinstance(a, Node)), TERM)
        nodes = [self.expect(FORMULA if (operator, i) == ("ite", 0) else sort, a) for i, a in enumerate(arguments)]
        match operator, nodes:
            case ("not", [_]) | ("and" | "or", _):
                return connect(operator, *nodes)
            case "=>" | "->", [*premises, conclusion] if premises:
                return connect("or", *[connect("not", premise) for premise in premises], conclusion)
            case "xor" | "<->", [_, _, *_]:
                return reduce(lambda s, t: self.compare("!=" if operator == "xor" else "=", s, t), nodes)
            case "=" | "<" | "<=" | ">=" | ">", [_, _, *_]:
                return connect("and", *[self.compare(operator, s, t) for s, t in pairwise(nodes)])
            case "distinct", [_, _, *_]:
                return connect("and", *[self.compare("!=", s, t) for s, t in combinations(nodes, 2)])
            case "ite", [condition, s, t] if sort == FORMULA:
                return connect("or", connect("and", condition, s), connect("and", connect("not", condition), t))
            case "ite", [_, _, _]:
                return Node(TERM, "ite", nodes)
            case "+" | "*" | "to_real", [t]:
                return t
            case "-", [t]:
                return self.negative(t)
            case "+" | "-", [s, *rest]:
                return self.arithmetic("+", s, *(rest if operator == "+" else map(self.negative, rest)))
            case "*" | "/", [_, _, *_]:
                return reduce(lambda s, t: self.arithmetic(operator, s, t), nodes)
            case "^", [base, exponent]:
                return self.power(base, exponent)
            case "abs", [t]:
                return Node(TERM, "ite", [self.compare(">=", t, rational(0)), t, self.negative(t)])
            case "min" | "max", [_, _, *_]:
                relation = "<=" if operator == "min" else ">="
                return reduce(lambda s, t: Node(TERM, "ite", [self.compare(relation, s, t), s, t]), nodes)
        raise Malformed(f"'{operator}' cannot take {len(nodes)} argument(s)")
