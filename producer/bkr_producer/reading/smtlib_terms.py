"""The terms and sorts of SMT-LIB (spec/smtlib.md)."""

from collections.abc import Callable
from itertools import combinations, pairwise
from typing import TypeVar

from attrs import define

from ..errors import InputError
from ..signs import NONZERO, RELATIONS
from ..syntax import And, Compare, Formula, Iff, Ite, Not, Or, Term, Variable
from . import build
from .build import FORMULAS, TERMS, Builder
from .places import Lines
from .sexpr import NUMBER, Atom, Group, SExpr, describe, is_keyword, symbol_of
from .smtlib_scope import Function, Scope

Node = Term | Formula
Operand = TypeVar("Operand")

_EXPANSION_PER_NODE = 10

# The fewest and the most arguments of each operator.
_STANDARD: dict[str, tuple[int, int | None]] = {
    "not": (1, 1),
    "ite": (3, 3),
    **dict.fromkeys(("and", "or"), (0, None)),
    **dict.fromkeys(("+", "-", "*"), (1, None)),
    **dict.fromkeys(("=>", "xor", "=", "<", "<=", ">=", ">", "distinct", "/"), (2, None)),
}
_OPERATORS = _STANDARD | {"abs": (1, 1), "to_real": (1, 1), "min": (2, None), "max": (2, None), "^": (2, 2)}
_CONNECTIVES = frozenset(("not", "and", "or", "=>", "xor"))

_HINTS = {
    **dict.fromkeys(("div", "mod", "rem", "to_int", "is_int"), "integer arithmetic is not supported"),
    **dict.fromkeys(
        ("sin", "cos", "tan", "exp", "log", "arcsin", "arccos", "arctan", "pi", "real.pi"),
        "terms are built from rational numbers and variables by + - * / ^ abs min max and ite",
    ),
    "sqrt": "for a root of x, declare r and assert (and (>= r 0) (= (* r r) x))",
    "!=": "write distinct",
    "implies": "write =>",
    "iff": "write =",
}


@define
class _Context:
    """What a term sees besides the script's names."""

    bound: dict[str, list[Node]]  # the innermost meaning comes last
    defined_at: int | None = None  # inside a function's body, the time of its definition
    open_quantifiers: int = 0


def _sort_name(boolean: bool) -> str:
    return "Bool" if boolean else "Real"


def variable_node(variable: Variable) -> Node:
    return build.variable_formula(variable) if variable.boolean else build.variable_term(variable)


class TermReader:
    """Reads terms in a scope. Call it inside `limits.deep_recursion()`.

    Unless it is `of_statement`, its quantifiers have no number.
    """

    def __init__(self, scope: Scope, builder: Builder, lines: Lines, of_statement: bool = True) -> None:
        self.scope, self.builder, self.lines, self.of_statement = scope, builder, lines, of_statement
        self.limits = builder.limits
        self._context = _Context({})
        self._numbers: dict[str, Term] = {}
        self._applications: dict[tuple[Function | Node, ...], Node] = {}
        self._expansion = 0

    def error(self, cause: str, sexpr: SExpr) -> InputError:
        return self.lines.error(cause, sexpr.offset)

    # Names and sorts.

    def _time(self) -> int:
        return self.scope.time if self._context.defined_at is None else self._context.defined_at

    def _find(self, name: str) -> Node | Function | None:
        meanings = self._context.bound.get(name)
        return meanings[-1] if meanings else self.scope.terms.find(name, self._time())

    def symbol(self, sexpr: SExpr) -> str:
        name = symbol_of(sexpr)
        if name is None or any(character in name for character in "\ufffd\r\n"):
            raise self.error(f"{describe(sexpr)} cannot be a name", sexpr)
        return name

    def bindable(self, sexpr: SExpr) -> str:
        name = self.symbol(sexpr)
        if name in _STANDARD or name in ("true", "false"):
            raise self.error(f"{describe(sexpr)} is built in, so it cannot be declared or bound", sexpr)
        return name

    def new_name(self, sexpr: SExpr) -> str:
        name = self.bindable(sexpr)
        if self._find(name) is not None:
            raise self.error(f"{describe(sexpr)} is already declared", sexpr)
        return name

    def is_boolean(self, sort: SExpr) -> bool:
        name = symbol_of(sort)
        boolean = None if name is None else self.scope.sorts.find(name, self._time())
        if boolean is None:
            cause = f"the sort {describe(sort)} is not supported: the sorts are Real and Bool"
            if name == "Int":
                cause += ", and reading an Int as a Real could change the answer"
            raise self.error(cause, sort)
        return boolean

    def _pairs(self, pairs: SExpr, shape: str) -> dict[str, SExpr]:
        """A list of distinct names, each with a sort or a term."""
        if not isinstance(pairs, Group):
            raise self.error(f"expected a list {shape}, found {describe(pairs)}", pairs)
        self._expand(len(pairs.items))
        found: dict[str, SExpr] = {}
        for pair in pairs.items:
            if not isinstance(pair, Group) or len(pair.items) != 2:
                raise self.error(f"expected a list {shape}, but it holds {describe(pair)}", pair)
            name = self.bindable(pair.items[0])
            if name in found:
                raise self.error(f"{describe(pair.items[0])} stands twice in this list", pair.items[0])
            found[name] = pair.items[1]
        return found

    def sorted_names(self, pairs: SExpr) -> dict[str, bool]:
        return {name: self.is_boolean(sort) for name, sort in self._pairs(pairs, "((name sort) ...)").items()}

    def _wrong_sort(self, sexpr: SExpr, boolean: bool) -> InputError:
        cause = f"expected a {_sort_name(boolean)}, but {describe(sexpr)} is a {_sort_name(not boolean)}"
        return self.error(cause, sexpr)

    def require_sort(self, node: Node, boolean: bool, sexpr: SExpr) -> None:
        if isinstance(node, FORMULAS) != boolean:
            raise self._wrong_sort(sexpr, boolean)

    def _as_term(self, node: Node, sexpr: SExpr) -> Term:
        if isinstance(node, TERMS):
            return node
        raise self._wrong_sort(sexpr, False)

    def _as_formula(self, node: Node, sexpr: SExpr) -> Formula:
        if isinstance(node, FORMULAS):
            return node
        raise self._wrong_sort(sexpr, True)

    # The `expansion` limit.

    def _expand(self, nodes: int) -> None:
        if self._context.defined_at is not None:
            self._charge(nodes)

    def _charge(self, nodes: int) -> None:
        self._expansion += nodes * _EXPANSION_PER_NODE
        self.limits.require("expansion", self._expansion)

    # Terms. `depth` counts the enclosing brackets, those of the definitions being expanded included.

    def formula(self, sexpr: SExpr, depth: int = 0) -> Formula:
        return self._as_formula(self.read(sexpr, depth), sexpr)

    def read(self, sexpr: SExpr, depth: int = 0) -> Node:
        if isinstance(sexpr, Atom):
            return self._atom(sexpr)
        self.limits.require("nesting", depth + 1)
        if not sexpr.items:
            raise self.error("expected a term, found '()'", sexpr)
        head, *rest = sexpr.items
        self._expand(len(rest))
        name = symbol_of(head)
        if name is None:
            return self._special_form(sexpr, depth + 1)
        meaning = self._find(name)
        if isinstance(meaning, Function):
            fewest, most = (len(meaning.parameters),) * 2
            self._require_arguments(sexpr, fewest, most)
        elif meaning is not None or name in ("true", "false"):
            raise self.error(f"{describe(head)} is not a function; write it without parentheses", head)
        elif name in _OPERATORS:
            self._require_arguments(sexpr, *_OPERATORS[name])
        else:
            raise self._unknown(head, name)
        arguments = [self.read(argument, depth + 1) for argument in rest]
        if meaning is not None:
            return self._apply(meaning, arguments, rest, depth + 1)
        return self._operate(name, arguments, rest)

    def _atom(self, atom: Atom) -> Node:
        name = atom.symbol
        if name is None:
            return self._number(atom, atom.text)
        meaning = self._find(name)
        if isinstance(meaning, Function) or meaning is None and name in _OPERATORS:
            raise self.error(f"{describe(atom)} is a function, so it needs arguments", atom)
        if meaning is not None:
            return meaning
        if name in ("true", "false"):
            return build.truth(name == "true")
        if atom.text[0] == "-" and NUMBER.fullmatch(atom.text, 1):
            return build.negative(self._number(atom, atom.text[1:]))
        raise self._unknown(atom, name)

    def _number(self, atom: Atom, literal: str) -> Term:
        if literal not in self._numbers:
            if not NUMBER.fullmatch(literal):
                hint = "; a number is written as 3, 2.5 or (/ 1 3)" if literal[0] in "0123456789#" else ""
                raise self.error(f"expected a term, found {describe(atom)}{hint}", atom)
            self._numbers[literal] = self.builder.number(literal)
        return self._numbers[literal]

    def _unknown(self, sexpr: SExpr, name: str) -> InputError:
        if name in _HINTS:
            return self.error(f"{describe(sexpr)} is not supported: {_HINTS[name]}", sexpr)
        hint = "; write .5 as 0.5" if name[:1] == "." and name[1:2].isdigit() else ""
        return self.error(f"{describe(sexpr)} is not declared{hint}", sexpr)

    def _require_arguments(self, group: Group, fewest: int, most: int | None) -> None:
        given = len(group.items) - 1
        if given < fewest or most is not None and given > most:
            wanted = f"{fewest} or more arguments" if most is None else f"{most} argument{'s' * (most > 1)}"
            raise self.error(f"{describe(group.items[0])} takes {wanted}, not {given}", group)

    def _apply(self, function: Function, arguments: list[Node], places: list[SExpr], depth: int) -> Node:
        for argument, boolean, place in zip(arguments, function.parameters.values(), places, strict=True):
            self.require_sort(argument, boolean, place)
        key = (function, *arguments)
        if key in self._applications:
            return self._applications[key]
        outer, quantifiers = self._context, self.builder.quantifiers
        bound = {name: [argument] for name, argument in zip(function.parameters, arguments, strict=True)}
        self._context = _Context(bound, function.defined_at)
        self._expand(1)
        node = self.read(function.body, depth)
        self.require_sort(node, function.boolean, function.body)
        self._context = outer
        if self.builder.quantifiers == quantifiers:
            self._applications[key] = node
        return node

    # Reserved words.

    def _special_form(self, group: Group, depth: int) -> Node:
        head = group.items[0]
        word = head.text if isinstance(head, Atom) else ""
        if word == "!":
            return self._annotated(group, depth)
        if word not in ("let", "forall", "exists"):
            raise self.error(f"expected a supported operator or a function, found {describe(head)}", head)
        if len(group.items) != 3 or isinstance(group.items[1], Group) and not group.items[1].items:
            raise self.error(f"{word} takes a list of at least one name, and then one term", group)
        _, pairs, body = group.items
        if word == "let":
            terms = self._pairs(pairs, "((name term) ...)")
            return self._within({name: self.read(term, depth) for name, term in terms.items()}, body, depth)
        block = [self.builder.variable(name, boolean) for name, boolean in self.sorted_names(pairs).items()]
        self._context.open_quantifiers += 1
        formula = self._as_formula(self._within({v.name: variable_node(v) for v in block}, body, depth), body)
        self._context.open_quantifiers -= 1
        number = self.builder.next_quantifier()
        return build.quantified(word == "forall", number if self.of_statement else None, block, formula)

    def _within(self, meanings: dict[str, Node], body: SExpr, depth: int) -> Node:
        bound = self._context.bound
        for name, node in meanings.items():
            bound.setdefault(name, []).append(node)
        node = self.read(body, depth)
        for name in meanings:
            bound[name].pop()
        return node

    def _annotated(self, group: Group, depth: int) -> Node:
        items = group.items
        if len(items) < 3:
            raise self.error("! takes a term and at least one attribute", group)
        node = self.read(items[1], depth)
        at = 2
        while at < len(items):
            keyword = items[at]
            if not isinstance(keyword, Atom) or not is_keyword(keyword):
                raise self.error(f"expected a keyword such as :named, found {describe(keyword)}", keyword)
            has_value = at + 1 < len(items) and not is_keyword(items[at + 1])
            if keyword.text == ":named":
                if not has_value:
                    raise self.error(":named takes a name", keyword)
                self._name(items[at + 1], node)
            at += 1 + has_value
        return node

    def _name(self, sexpr: SExpr, node: Node) -> None:
        if self._context.open_quantifiers or self._context.defined_at is not None:
            raise self.error(":named is not allowed inside a quantifier or a function with parameters", sexpr)
        self.scope.add(self.scope.terms, self.new_name(sexpr), node)

    # Operators.

    def _operate(self, name: str, arguments: list[Node], places: list[SExpr]) -> Node:
        if name == "ite":
            return self._ite(arguments, places)
        if name in _CONNECTIVES or name in ("=", "distinct") and isinstance(arguments[0], FORMULAS):
            return self._connect(name, list(map(self._as_formula, arguments, places)))
        terms = list(map(self._as_term, arguments, places))
        if name in RELATIONS:
            return build.all_of([Compare(left, right, RELATIONS[name]) for left, right in pairwise(terms)])
        if name == "distinct":
            return self._distinct(terms, lambda left, right: Compare(left, right, NONZERO))
        if name == "^":
            exponent = build.as_integer(terms[1])
            if exponent is None:
                raise self.error(build.NOT_AN_EXPONENT, places[1])
            return self.builder.power(terms[0], exponent)
        return self._calculate(name, terms)

    def _ite(self, arguments: list[Node], places: list[SExpr]) -> Node:
        condition, then = self._as_formula(arguments[0], places[0]), arguments[1]
        if isinstance(then, FORMULAS):
            return build.formula_ite(condition, then, self._as_formula(arguments[2], places[2]))
        return Ite(condition, then, self._as_term(arguments[2], places[2]))

    def _distinct(self, operands: list[Operand], differ: Callable[[Operand, Operand], Formula]) -> Formula:
        self._charge(len(operands) * (len(operands) - 1) // 2)
        return build.all_of([differ(left, right) for left, right in combinations(operands, 2)])

    def _connect(self, name: str, formulas: list[Formula]) -> Formula:
        if name == "and":
            return And(formulas)
        if name == "or":
            return Or(formulas)
        if name == "not":
            return Not(formulas[0])
        if name == "=>":
            return build.implication(formulas[:-1], formulas[-1])
        if name == "=":
            return build.all_of([Iff(left, right) for left, right in pairwise(formulas)])
        if name == "distinct":
            return self._distinct(formulas, build.exclusive_or)
        return self._group_left(formulas, build.exclusive_or)

    def _calculate(self, name: str, terms: list[Term]) -> Term:
        first, *rest = terms
        if name == "*":
            return self.builder.product(terms)
        if name == "+":
            return self.builder.sum(terms)
        if name == "-":
            return self.builder.sum([first, *map(build.negative, rest)]) if rest else build.negative(first)
        if name == "/":
            return self._group_left(terms, self.builder.quotient)
        if name == "abs":
            return build.absolute(first)
        return first if name == "to_real" else self.builder.extremum(name, terms)

    def _group_left(self, operands: list[Operand], combine: Callable[[Operand, Operand], Operand]) -> Operand:
        self.limits.require("nesting", len(operands) - 1)
        result = operands[0]
        for operand in operands[1:]:
            result = combine(result, operand)
        return result
