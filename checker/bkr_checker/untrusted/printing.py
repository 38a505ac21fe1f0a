"""Formulas and polynomials as text, in the notation of the plain language."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..formula import FORMULA, RELATIONS, Node, Statement
from ..polynomial import Polynomial, add
from ..verdict import rational_text
from .hints import powers

# How tightly a text binds, from loosest to tightest.
QUANTIFIER, IFF, IMPLIES, OR, AND, NOT, COMPARISON, SUM, PRODUCT, POWER, PRIMARY = range(11)
_INFIX = {"iff": (" <-> ", IFF), "or": (" or ", OR), "and": (" and ", AND), "^": ("^", POWER)}
_INFIX |= {"+": (" + ", SUM), "*": ("*", PRODUCT), "/": ("/", PRODUCT)}
_KEYWORDS = "forall exists iff implies or and not true false if then else ite abs min max"
_LONGEST_REPEATED = 40  # a shared text that is longer gets a name
_DEEPEST = 100  # so does one that is nested deeper, which keeps the work linear
# Other letters can pass for Latin ones, for operators or for exponents.
_GREEK, _SUBSCRIPTS = "αβγδεζηθλμξπρστφχψωΓΔΘΛΞΠΣΦΨΩ", "₀-₉"
_USUAL_NAME = re.compile(f"[A-Za-z_{_GREEK}][A-Za-z0-9_'{_GREEK}{_SUBSCRIPTS}]*")

Term = tuple[list[tuple[int, int]], int]  # variables with their exponents, and the coefficient


def variable_names(statement: Statement) -> list[str]:
    """Names that no reader confuses. Unusual ones are quoted, and those that may look alike get their numbers."""
    looks = [re.sub(f"[^ -~{_GREEK}{_SUBSCRIPTS}]+", "?", variable.name) for variable in statement.variables]
    uses = Counter(looks)
    return [_quoted(v.name) + (f"#{v.index}" if uses[looks[v.index]] > 1 else "") for v in statement.variables]


def _quoted(name: str) -> str:
    if _USUAL_NAME.fullmatch(name) and name.lower() not in _KEYWORDS.split():
        return name
    return "|" + name.replace("\\", "\\\\").replace(" ", "\\x20") + "|"


def polynomial_text(p: Polynomial, names: Sequence[str], denominator: int = 1) -> str:
    return sum_text([term_text(term, names, denominator) for term in ordered_terms(p)])


def ordered_terms(p: Polynomial) -> list[Term]:
    terms = [(sorted(powers(monomial).items()), int(c)) for monomial, c in p.items()]
    return sorted(terms, key=lambda term: (-sum(e for _, e in term[0]), [(x, -e) for x, e in term[0]]))


def term_text(
    term: Term, names: Sequence[str], denominator: int, number_text: Callable[[Fraction], str] = rational_text
) -> str:
    exponents, coefficient = term
    factors = [names[x] + (f"^{e}" if e > 1 else "") for x, e in exponents]
    if abs(coefficient) != denominator or not factors:
        factors.insert(0, number_text(Fraction(abs(coefficient), denominator)))
    return ("-" if coefficient < 0 else "") + "*".join(factors)


def sum_text(terms: list[str]) -> str:
    return " + ".join(terms).replace(" + -", " - ") or "0"


class Layout(NamedTuple):
    """A node's text: strings, and operands with the least binding that they need to go without brackets."""

    binding: int
    pieces: list[str | tuple[Node, int]]


class Printed(NamedTuple):
    text: str
    binding: int
    depth: int


def statement_lines(statement: Statement) -> list[str]:
    """A line for each question, and then one for each named part, such as `@1 := x + y`."""
    names = variable_names(statement)
    layouts: dict[Node, Layout] = {}
    uses: Counter[Node] = Counter()
    order: list[Node] = []
    stack = [(question, False) for question in reversed(statement.questions)]
    while stack:
        node, is_done = stack.pop()
        if is_done:
            order.append(node)
            continue
        uses[node] += 1
        if node not in layouts:
            layouts[node] = layout_of(node, statement, names)
            stack.append((node, True))
            stack += [(p[0], False) for p in reversed(layouts[node].pieces) if not isinstance(p, str)]
    printed: dict[Node, Printed] = {}
    definitions: list[str] = []
    for node in order:
        result = _fill(layouts[node], printed)
        if result.depth > _DEEPEST or uses[node] > 1 and len(result.text) > _LONGEST_REPEATED:
            definitions.append(f"@{len(definitions) + 1} := {result.text}")
            result = Printed(f"@{len(definitions)}", PRIMARY, 0)
        printed[node] = result
    return [printed[question].text for question in statement.questions] + definitions


def _fill(layout: Layout, printed: dict[Node, Printed]) -> Printed:
    texts, depth = [], 0
    for piece in layout.pieces:
        if isinstance(piece, str):
            texts.append(piece)
            continue
        operand = printed[piece[0]]
        text = operand.text if operand.binding >= piece[1] else f"({operand.text})"
        if texts and texts[-1] == " + " and text.startswith("-"):
            texts[-1], text = " - ", text[1:]
        texts.append(text)
        depth = max(depth, operand.depth + 1)
    return Printed("".join(texts), layout.binding, depth)


def layout_of(node: Node, statement: Statement, names: list[str]) -> Layout:
    operator, operands = node.operator, node.operands
    if operator == "polynomial":
        return _polynomial(node, names)
    if operator in RELATIONS:
        booleans = [x for x in operands[0].pair[0].variables() if statement.variables[x].sort == FORMULA]
        if booleans and operator == ">":  # the other comparison of a Boolean is a witness's pin
            return Layout(PRIMARY, [names[booleans[0]]])
        return Layout(COMPARISON, [(operands[0], SUM), f" {operator} ", (operands[1], SUM)])
    if operator == "exists":
        return _quantifier("exists", node, operands[0], names)
    if operator == "not":
        (inner,) = operands
        if inner.operator == "exists" and inner.operands[0].operator == "not":
            return _quantifier("forall", inner, inner.operands[0].operands[0], names)
        return Layout(NOT, ["not ", (inner, SUM)])
    if operator == "ite":
        function, arguments = _function(node)
        return Layout(PRIMARY, [function + "(", *_separated(", ", arguments, QUANTIFIER), ")"])
    if not operands:
        return Layout(PRIMARY, ["true" if operator == "and" else "false"])
    if len(operands) == 1:
        return layout_of(unwrapped(node), statement, names)
    if operator == "or" and len(operands) == 2 and operands[0].operator == "not":
        return Layout(IMPLIES, [(operands[0].operands[0], OR), " -> ", (operands[1], OR)])
    if _is_negative(node):
        return Layout(SUM, ["-", (operands[1], POWER)])
    separator, binding = _INFIX[operator]
    if operator in ("*", "/"):
        return Layout(binding, [(operands[0], PRODUCT), separator, (operands[1], POWER)])
    return Layout(binding, _separated(separator, operands, SUM if operator == "+" else binding + 1))


def unwrapped(node: Node) -> Node:
    """An `and` or `or` of one operand is that operand."""
    while node.operator in ("and", "or") and len(node.operands) == 1:
        node = node.operands[0]
    return node


def _separated(separator: str, operands: Sequence[Node], binding: int) -> list[str | tuple[Node, int]]:
    pieces: list[str | tuple[Node, int]] = []
    for operand in operands:
        pieces += [separator, (unwrapped(operand), binding)]
    return pieces[1:]


def _polynomial(node: Node, names: list[str]) -> Layout:
    n, d = node.pair
    text = polynomial_text(n, names, d[0])
    if len(n) > 1 or text.startswith("-"):
        return Layout(SUM, [text])
    is_variable = n.total_degree() == 1 and list(n.values()) == [d[0]]
    return Layout(PRIMARY if is_variable or text.isdecimal() else PRODUCT, [text])


def _quantifier(kind: str, node: Node, body: Node, names: list[str]) -> Layout:
    block = ", ".join(names[x] for x in sorted(node.block))
    return Layout(QUANTIFIER, [f"{kind} {block}. " if block else "", (unwrapped(body), QUANTIFIER)])


def _is_negative(node: Node) -> bool:
    return node.operator == "*" and node.operands[0].pair == ({0: -1}, {0: 1})


def _function(node: Node) -> tuple[str, Sequence[Node]]:
    """Recognise what abs, min and max are short for."""
    condition, then, otherwise = node.operands
    if condition.operator in ("<=", ">=") and condition.operands[0] is then:
        right = condition.operands[1]
        if right is otherwise:
            return "min" if condition.operator == "<=" else "max", [then, otherwise]
        is_zero = right.operator == "polynomial" and not right.pair[0]
        if condition.operator == ">=" and is_zero and _are_opposite(then, otherwise):
            return "abs", [then]
    return "ite", node.operands


def _are_opposite(s: Node, t: Node) -> bool:
    if s.operator == t.operator == "polynomial":
        return not add(s.pair[0].scale(t.pair[1][0]), t.pair[0].scale(s.pair[1][0]))
    return _is_negative(t) and t.operands[1] is s
