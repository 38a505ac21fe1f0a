"""The terms and sorts of SMT-LIB (spec/smtlib.md)."""

import re
from collections.abc import Callable
from itertools import combinations, pairwise
from typing import TypeVar

from attrs import define
from flint import fmpq

from ...errors import InputError
from ...signs import NONZERO, RELATIONS
from ...syntax import And, Compare, Formula, Iff, Ite, Monomial, Not, Or, Term, Variable
from .. import build
from ..applications import FUNCTIONS, Applications
from ..build import FORMULAS, TERMS, Builder
from ..places import LONGEST_EXCERPT, Lines
from ..roots import Roots
from .root_objects import RootObjects
from .scope import Foreign, Function, Scope
from .sexpr import NUMBER, Atom, Group, SExpr, describe, is_keyword, show, symbol_of

Node = Term | Formula
Operand = TypeVar("Operand")

# The fewest and the most arguments of each operator.
_STANDARD: dict[str, tuple[int, int | None]] = {
    "not": (1, 1),
    "ite": (3, 3),
    **dict.fromkeys(("and", "or"), (0, None)),
    **dict.fromkeys(("+", "-", "*"), (1, None)),
    **dict.fromkeys(("=>", "xor", "=", "<", "<=", ">=", ">", "distinct", "/"), (2, None)),
}
_OPERATORS = _STANDARD | {"abs": (1, 1), "to_real": (1, 1), "min": (2, None), "max": (2, None), "^": (2, 2)}
_ELEMENTARY = {name: name for name in FUNCTIONS} | {"arcsin": "asin", "arccos": "acos", "arctan": "atan"}
_OPERATORS |= {"sqrt": (1, 1), "pow": (2, 2), "root-obj": (2, 2)} | dict.fromkeys(_ELEMENTARY, (1, 1))
_PI = ("real.pi", "pi")
_COUNTING = {"at-most": "<=", "at-least": ">=", "pble": "<=", "pbge": ">=", "pbeq": "="}
_CONNECTIVES = frozenset(("not", "and", "or", "=>", "xor"))

_HINTS = {
    **dict.fromkeys(("div", "mod", "rem", "to_int", "is_int"), "integer arithmetic is not supported"),
    **dict.fromkeys(("cot", "sec", "csc"), "write it by sin and cos, as in (/ (cos t) (sin t))"),
    **dict.fromkeys(("arccot", "arcsec", "arccsc"), "write it by arctan, arccos or arcsin, as in (arccos (/ 1 t))"),
    **dict.fromkeys(("atan2", "arctan2"), "where x is positive, write (arctan (/ y x))"),
    **dict.fromkeys(("asinh", "acosh", "atanh"), "write it by log and sqrt"),
    "euler": "write (exp 1)",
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
    """The variable as a formula if it is Boolean, and else as a term."""
    return build.variable_formula(variable) if variable.boolean else build.variable_term(variable)


class TermReader:
    """Reads terms in a scope. Call it inside `limits.deep_recursion()`.

    Unless it is `of_statement`, its quantifiers have no number.
    """

    def __init__(self, scope: Scope, builder: Builder, lines: Lines, of_statement: bool = True) -> None:
        self.scope, self.builder, self.lines, self.of_statement = scope, builder, lines, of_statement
        self.roots = Roots(builder)
        self.applications = Applications(self.roots)
        self.limits = builder.limits
        self._context = _Context({})
        self._numbers: dict[str, Term] = {}
        self._applications: dict[tuple[Function | Node, ...], Node] = {}

    def error(self, cause: str, sexpr: SExpr) -> InputError:
        return self.lines.error(cause, sexpr.offset)

    def leave_term(self) -> None:
        """Forget the names that were bound where an error broke off the reading."""
        self._context = _Context({})
        self.roots.close_all_quantifiers()

    def items(self, sexpr: SExpr, what: str) -> list[SExpr]:
        """The items of a group. Refuses an atom, where a list of `what` is expected."""
        if not isinstance(sexpr, Group):
            raise self.error(f"expected a list of {what} in parentheses, found {describe(sexpr)}", sexpr)
        return sexpr.items

    # Names and sorts.

    def _time(self) -> int:
        """The time at which the script's names are looked up: now, or in a function's body that of its definition."""
        return self.scope.time if self._context.defined_at is None else self._context.defined_at

    def _find(self, name: str) -> Node | Function | Foreign | None:
        """The name's innermost bound meaning, or else the one that the script gave it, if any."""
        meanings = self._context.bound.get(name)
        return meanings[-1] if meanings else self.scope.terms.find(name, self._time())

    def symbol(self, sexpr: SExpr) -> str:
        """The symbol's name. Refuses what is no symbol, or holds a line end or a byte that could not be decoded."""
        name = symbol_of(sexpr)
        if name is None or any(character in name for character in "\ufffd\r\n"):
            raise self.error(f"{describe(sexpr)} cannot be a name", sexpr)
        return name

    def bindable(self, sexpr: SExpr) -> str:
        """The name of a symbol that is none of the standard operators, `true` or `false`."""
        name = self.symbol(sexpr)
        if name in _STANDARD or name in ("true", "false"):
            raise self.error(f"{describe(sexpr)} is built in, so it cannot be declared or bound", sexpr)
        return name

    def new_name(self, sexpr: SExpr) -> str:
        """The name of a symbol that can be bound and has no meaning yet."""
        name = self.bindable(sexpr)
        if self._find(name) is not None:
            raise self.error(f"{describe(sexpr)} is already declared", sexpr)
        return name

    def sort(self, sort: SExpr) -> bool | Foreign:
        """Whether it is Bool, if it is one of our two."""
        name = symbol_of(sort)
        meaning = None if name is None else self.scope.sorts.find(name, self._time())
        if isinstance(meaning, bool):
            return meaning
        cause = f"the sort {describe(sort)} is not supported: the sorts are Real and Bool"
        return Foreign(cause + ", and reading an Int as a Real could change the answer" * (name == "Int"))

    def is_boolean(self, sexpr: SExpr) -> bool:
        """Whether the sort is Bool rather than Real. Refuses any other."""
        sort = self.sort(sexpr)
        if isinstance(sort, Foreign):
            raise self.error(sort.cause, sexpr)
        return sort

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

    def sorted_names(self, pairs: SExpr) -> dict[str, SExpr]:
        """Reads `((name sort) ...)`, and gives each name's sort as it is written."""
        return self._pairs(pairs, "((name sort) ...)")

    def _wrong_sort(self, sexpr: SExpr, boolean: bool) -> InputError:
        """The error that the s-expression is not of the wanted sort, which is Bool if `boolean`."""
        cause = f"expected a {_sort_name(boolean)}, but {describe(sexpr)} is a {_sort_name(not boolean)}"
        return self.error(cause, sexpr)

    def require_sort(self, node: Node, boolean: bool, sexpr: SExpr) -> None:
        """Establish that the node is a formula if `boolean`, and else a term."""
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
        """Charge for these nodes if they are in a function's body, which is read again for each use."""
        if self._context.defined_at is not None:
            self.builder.charge(nodes)

    # Terms. `depth` counts the enclosing brackets, those of the definitions being expanded included.

    def term(self, sexpr: SExpr) -> Term:
        return self._as_term(self.read(sexpr), sexpr)

    def formula(self, sexpr: SExpr, depth: int = 0) -> Formula:
        return self._as_formula(self.read(sexpr, depth), sexpr)

    def read(self, sexpr: SExpr, depth: int = 0) -> Node:
        """The term or formula that is written, of either sort."""
        if isinstance(sexpr, Atom):
            return self._atom(sexpr)
        self.limits.require("nesting", depth + 1)
        self.builder.clock.check()
        if not sexpr.items:
            raise self.error("expected a term, found '()'", sexpr)
        head, *rest = sexpr.items
        self._expand(len(rest))
        name = symbol_of(head)
        if name is None:
            return self._special_form(sexpr, depth + 1)
        meaning = self._usable(name, head)
        if isinstance(meaning, Function):
            fewest, most = (len(meaning.parameters),) * 2
            self._require_arguments(sexpr, fewest, most)
        elif meaning is not None or name in ("true", "false", *_PI):
            raise self.error(f"{describe(head)} is not a function; write it without parentheses", head)
        elif name in _OPERATORS:
            self._require_arguments(sexpr, *_OPERATORS[name])
            if name == "root-obj":
                return RootObjects(self.roots, self.lines).term(*rest)
        else:
            raise self._unknown(head, name)
        arguments = [self.read(argument, depth + 1) for argument in rest]
        if meaning is not None:
            return self._apply(meaning, arguments, rest, depth + 1)
        return self._operate(name, arguments, sexpr)

    def _usable(self, name: str, place: SExpr) -> Node | Function | None:
        """The name's meaning, if it has one. Refuses a name that was declared with something unsupported."""
        meaning = self._find(name)
        if isinstance(meaning, Foreign):
            raise self.error(f"{describe(place)} cannot be used: {meaning.cause}", place)
        return meaning

    def _atom(self, atom: Atom) -> Node:
        """Reads a number, a constant or a name. Refuses a function without its arguments."""
        name = atom.symbol
        if name is None:
            return self._number(atom, atom.text)
        meaning = self._usable(name, atom)
        if meaning is None and name in ("true", "false", "and", "or"):
            return build.truth(name in ("true", "and"))
        if isinstance(meaning, Function) or meaning is None and name in _OPERATORS:
            raise self.error(f"{describe(atom)} is a function, so it needs arguments", atom)
        if meaning is not None:
            return meaning
        if name in _PI:
            return self.applications.pi()
        if atom.text[0] == "-" and NUMBER.fullmatch(atom.text, 1):
            return build.negative(self._number(atom, atom.text[1:]))
        raise self._unknown(atom, name)

    def _number(self, atom: Atom, literal: str) -> Term:
        """Reads a numeral or a decimal, and refuses any other literal."""
        if literal not in self._numbers:
            if not NUMBER.fullmatch(literal):
                hint = "; a number is written as 3, 2.5 or (/ 1 3)" if literal[0] in "0123456789#" else ""
                raise self.error(f"expected a term, found {describe(atom)}{hint}", atom)
            self._numbers[literal] = self.builder.number(literal)
        return self._numbers[literal]

    def _unknown(self, sexpr: SExpr, name: str) -> InputError:
        """The error for a name without a meaning, with a hint if other solvers know it."""
        if name in _HINTS:
            return self.error(f"{describe(sexpr)} is not supported: {_HINTS[name]}", sexpr)
        hint = "; write .5 as 0.5" if name[:1] == "." and name[1:2].isdigit() else ""
        return self.error(f"{describe(sexpr)} is not declared{hint}", sexpr)

    def _require_arguments(self, group: Group, fewest: int, most: int | None) -> None:
        """Establish that the operator has an allowed number of arguments. None is no upper bound."""
        given = len(group.items) - 1
        if given < fewest or most is not None and given > most:
            wanted = f"{fewest} or more arguments" if most is None else f"{most} argument{'s' * (most > 1)}"
            raise self.error(f"{describe(group.items[0])} takes {wanted}, not {given}", group)

    def _apply(self, function: Function, arguments: list[Node], places: list[SExpr], depth: int) -> Node:
        """The body, read for these arguments. It serves again unless it has a quantifier, root or application."""
        for argument, boolean, place in zip(arguments, function.parameters.values(), places, strict=True):
            self.require_sort(argument, boolean, place)
        key = (function, *arguments)
        if key in self._applications:
            return self._applications[key]
        outer, before = self._context, (self.builder.quantifiers, self.roots.uses)
        bound = {name: [argument] for name, argument in zip(function.parameters, arguments, strict=True)}
        self._context = _Context(bound, function.defined_at)
        self._expand(1)
        node = self.read(function.body, depth)
        self.require_sort(node, function.boolean, function.body)
        self._context = outer
        if (self.builder.quantifiers, self.roots.uses) == before:
            self._applications[key] = node
        return node

    # Reserved words.

    def _special_form(self, group: Group, depth: int) -> Node:
        """Reads a group whose head is no symbol: `let`, a quantifier, `!`, `as` or an indexed operator."""
        head = group.items[0]
        if isinstance(head, Group):
            return self._counting(head, group, depth)
        word = head.text
        if word == "!":
            return self._annotated(group, depth)
        if word == "as":
            return self._ascribed(group)
        if word not in ("let", "forall", "exists"):
            raise self.error(f"expected a supported operator or a function, found {describe(head)}", head)
        if len(group.items) != 3 or isinstance(group.items[1], Group) and not group.items[1].items:
            raise self.error(f"{word} takes a list of at least one name, and then one term", group)
        _, pairs, body = group.items
        if word == "let":
            terms = self._pairs(pairs, "((name term) ...)")
            return self._within({name: self.read(term, depth) for name, term in terms.items()}, body, depth)
        block = [self.builder.variable(name, self.is_boolean(sort)) for name, sort in self.sorted_names(pairs).items()]
        self._context.open_quantifiers += 1
        self.roots.open_quantifier()
        formula = self._as_formula(self._within({v.name: variable_node(v) for v in block}, body, depth), body)
        self._context.open_quantifiers -= 1
        number = self.builder.next_quantifier()
        return self.roots.close_quantifier().quantified(word, number if self.of_statement else None, block, formula)

    def _ascribed(self, group: Group) -> Node:
        """Reads `(as name sort)`, and refuses a name of the other sort."""
        match group.items:
            case [_, Atom() as symbol, sort] if symbol.symbol is not None:
                node = self._atom(symbol)
                self.require_sort(node, self.is_boolean(sort), symbol)
                return node
        raise self.error("expected (as name sort)", group)

    def _counting(self, head: Group, group: Group, depth: int) -> Formula:
        """z3's constraints on how many formulas hold, or on the sum of their weights."""
        match head.items:
            case [Atom("_"), Atom(symbol=str(name)), *indices] if name in _COUNTING:
                numbers = [self._index(index) for index in indices]
            case _:
                raise self.error(f"expected a supported operator or a function, found {describe(head)}", head)
        self._require_arguments(group, 1, None)
        operands, weighted = group.items[1:], name.startswith("pb")
        if len(numbers) != 1 + len(operands) * weighted:
            raise self.error(f"{name} takes a bound{', and then a weight for each formula' * weighted}", head)
        bound, *weights = numbers if weighted else numbers + [Monomial(build.ONE)] * len(operands)
        summands: list[Term] = [
            Ite(self.formula(operand, depth), weight, Monomial(fmpq(0)))
            for operand, weight in zip(operands, weights, strict=True)
        ]
        return Compare(self.builder.sum(summands), bound, RELATIONS[_COUNTING[name]])

    def _index(self, index: SExpr) -> Term:
        """Reads an index of a counting operator, which is an integer."""
        if not isinstance(index, Atom) or not re.fullmatch("-?[0-9]+", index.text):
            raise self.error(f"expected an integer, found {describe(index)}", index)
        number = self.builder.number(index.text.lstrip("-"))
        return build.negative(number) if index.text[0] == "-" else number

    def _within(self, meanings: dict[str, Node], body: SExpr, depth: int) -> Node:
        """Reads the body with these names bound."""
        bound = self._context.bound
        for name, node in meanings.items():
            bound.setdefault(name, []).append(node)
        node = self.read(body, depth)
        for name in meanings:
            bound[name].pop()
        return node

    def _annotated(self, group: Group, depth: int) -> Node:
        """Reads `(! term attribute ...)`. Only `:named` has an effect."""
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
        """Define a name for the node, as `:named` does. Refused inside a quantifier or a function with parameters."""
        if self._context.open_quantifiers or self._context.defined_at is not None:
            raise self.error(":named is not allowed inside a quantifier or a function with parameters", sexpr)
        self.scope.add(self.scope.terms, self.new_name(sexpr), node)

    # Operators.

    def _operate(self, name: str, arguments: list[Node], group: Group) -> Node:
        """A built-in operator on arguments that have been read. Refuses one of the wrong sort."""
        places = group.items[1:]
        if name == "ite":
            return self._ite(arguments, places)
        if name in _CONNECTIVES or name in ("=", "distinct") and isinstance(arguments[0], FORMULAS):
            return self._connect(name, list(map(self._as_formula, arguments, places)))
        terms = list(map(self._as_term, arguments, places))
        if name in RELATIONS:
            return build.all_of([Compare(left, right, RELATIONS[name]) for left, right in pairwise(terms)])
        if name == "distinct":
            return self._distinct(terms, lambda left, right: Compare(left, right, NONZERO))
        if name == "sqrt":
            return self._root(terms[0], 2, group)
        if name in ("^", "pow"):
            return self._power(terms[0], terms[1], group)
        if name in _ELEMENTARY:
            [written] = self._arguments_of_application(terms, group)
            return self.applications.call(_ELEMENTARY[name], terms[0], written)
        return self._calculate(name, terms)

    def _power(self, base: Term, exponent: Term, group: Group) -> Term:
        """A power: by a root if the exponent is a constant fraction, and by exp and ln if it is no constant."""
        number = self.applications.constant(exponent)
        if number is None:
            written_base, written_exponent = self._arguments_of_application([base, exponent], group)
            return self.applications.power(base, exponent, (written_base, written_exponent))
        return self.builder.power(base if number.q == 1 else self._root(base, int(number.q), group), int(number.p))

    def _arguments_of_application(self, terms: list[Term], group: Group) -> list[str]:
        """Their texts, once it is established that they hold no quantifier."""
        if any(map(self.roots.holds_quantifier, terms)):
            raise self.error(f"a quantifier cannot stand in an argument of {describe(group.items[0])}", group)
        return [show(argument, LONGEST_EXCERPT) for argument in group.items[1:]]

    def _root(self, radicand: Term, degree: int, group: Group) -> Term:
        """The term for a root. Refuses a quantifier under it."""
        if self.roots.holds_quantifier(radicand):
            raise self.error("a quantifier cannot stand under a root", group)
        return self.roots.root(radicand, degree, show(group, LONGEST_EXCERPT))

    def _ite(self, arguments: list[Node], places: list[SExpr]) -> Node:
        """A conditional of the sort of its first branch."""
        condition, then = self._as_formula(arguments[0], places[0]), arguments[1]
        if isinstance(then, FORMULAS):
            return build.formula_ite(condition, then, self._as_formula(arguments[2], places[2]))
        return Ite(condition, then, self._as_term(arguments[2], places[2]))

    def _distinct(self, operands: list[Operand], differ: Callable[[Operand, Operand], Formula]) -> Formula:
        """The formula that every two operands differ. The pairs count against the `expansion` limit."""
        self.builder.charge(len(operands) * (len(operands) - 1) // 2)
        return build.all_of([differ(left, right) for left, right in combinations(operands, 2)])

    def _connect(self, name: str, formulas: list[Formula]) -> Formula:
        """A connective, or `=` or `distinct` on formulas."""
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
        """An arithmetic operator that needs neither a root nor an application."""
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
        """The operands combined from the left. Each step counts against the `nesting` limit."""
        self.limits.require("nesting", len(operands) - 1)
        result = operands[0]
        for operand in operands[1:]:
            result = combine(result, operand)
        return result
